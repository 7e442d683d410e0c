"""The server of `cndp lab`, and every deck, in a browser with a live kernel."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cndp._lab import saving
from tests.browsing import (
    DECKS,
    ROOT,
    SLOW_LINK,
    expect_picture,
    expect_that,
    explorers_in,
    kernel_unheard,
    kernels,
    picture,
    redrawn,
    run_cells,
    use_every_control,
    write_notebook,
)
from tests.paging import (
    EVERY_TYPE,
    expect_a_handout,
    expect_a_reload_keeps_the_place,
    expect_every_type_is_obeyed,
    page_through,
)

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]


def test_the_course_opens_on_the_welcome_and_chapters_open_as_notebooks(watched, server):
    page, _ = watched
    with page.expect_response("**/extensions/cndp/*/opening.js") as reply:
        page.goto(f"{server['url']}?token={server['token']}")
    assert reply.value.headers["cache-control"] == "no-cache"  # or a browser would keep it through an upgrade
    title = page.locator(".jp-Notebook:visible .myst h1")
    expect(title).to_contain_text("How wide should a road be?")
    page.get_by_role("link", name="3. The relaxation").click()
    expect(title).to_contain_text("The relaxation")
    page.locator(".jp-DirListing-item", has_text="notation").dblclick()
    expect(title).to_contain_text("Notation")


def test_jupyter_keeps_its_token_and_listens_on_loopback(fresh, server):
    assert server["hostname"] == "127.0.0.1"
    assert fresh[0].request.get(f"{server['url']}api/contents").status == 403


SECRET_NOTEBOOK = saving.HEADERS[0] + "\n# secret\n"


@pytest.mark.parametrize(
    ("route", "name"),
    [
        *[("voila/files/{}", f"mine.{ending}") for ending in ("png", "svg", "jpg", "gif", "PNG", "csv")],
        ("voila/render/{}", "mine.png"),
        ("voila/render/{}", "mine.md"),
        ("voila/api/contents/", "secret.md"),
        ("files/{}", "mine.png"),
        ("api/contents/{}", "mine.csv"),
        ("nbconvert/markdown/{}", "mine.md"),
    ],
)
def test_a_route_serves_the_readers_files_only_with_the_token(fresh, server, route, name):
    page, _ = fresh
    Path(server["root_dir"], name).write_text(SECRET_NOTEBOOK)
    address = server["url"] + route.format(name)
    stranger = page.request.get(address)
    assert "secret" not in stranger.text()
    assert stranger.status == 403 or "/login" in stranger.url
    assert page.request.head(address, max_redirects=0).status != 200
    assert "secret" in page.request.get(address, headers={"Authorization": f"token {server['token']}"}).text()


def test_the_routes_for_the_programs_own_files_do_not_reach_the_course(fresh, server):
    page, _ = fresh
    Path(server["root_dir"], "mine.png").write_text("secret")
    routes = ["static", "static/lab", "custom", "kernelspecs/python3", "lab/extensions", "lab/api/themes", "view"]
    routes += ["voila/static", "voila/templates/cndp/static", "voila/labextensions", "voila/api/themes", "voila/tree"]
    for route in routes:
        reply = page.request.get(f"{server['url']}{route}/mine.png")
        assert reply.status in (403, 404) or "/login" in reply.url, route


def test_a_lecturers_own_picture_shows_on_a_slide(fresh, server):
    page, faults = fresh
    folder = Path(server["root_dir"], "notebooks/lectures")
    (folder / "my map.png").write_bytes((ROOT / "figures/berlin.png").read_bytes())
    slide = (
        '\n+++ {"slideshow": {"slide_type": "slide"}}\n\n# Mine\n\n![A map](my%20map.png)\n\n```python\nx = 1\n```\n'
    )
    (folder / "mine.md").write_text(saving.HEADERS[0] + slide)
    page.goto(f"{server['url']}voila/render/notebooks/lectures/mine.md?token={server['token']}", timeout=120_000)
    expect(page.get_by_alt_text("A map")).not_to_have_js_property("naturalWidth", 0)
    assert not faults


def open_deck(page, server, name):
    page.goto(f"{server['url']}voila/render/notebooks/lectures/{name}.md?token={server['token']}", timeout=120_000)
    expect(page.locator(".present h1")).to_be_visible()
    expect(page.locator(".cndp-live")).to_have_count(explorers_in(ROOT / f"notebooks/lectures/{name}.md"))
    expect(page.locator(".drawn .figure:not(:has(img, svg, table, .cndp-scene))")).to_have_count(0)


@pytest.mark.sweep
@pytest.mark.parametrize("name", DECKS)
def test_a_deck_fits_the_screen_and_each_kind_of_control_responds(fresh, server, name):
    page, faults = fresh
    open_deck(page, server, name)
    page_through(page, lambda explorer: use_every_control(explorer, 1))  # the chapters' test uses all the others
    if name == DECKS[1]:
        expect_a_handout(page)
    assert not faults


def test_a_deck_shows_its_first_slide_while_its_cells_still_run(fresh, server):
    page, faults = fresh
    gate = Path(server["root_dir"], "notebooks/go on")
    waits = "import os, time\nwhile not os.path.exists('go on'):\n    time.sleep(0.1)\nprint('the cell is done')"
    write_notebook(server, "slow deck", waits)
    page.goto(f"{server['url']}voila/render/notebooks/slow deck.md?token={server['token']}")
    expect(page.locator(".present h1")).to_be_visible()
    gate.touch()
    expect(page.locator(".present")).to_contain_text("the cell is done")
    assert not faults


@pytest.mark.sweep
def test_reloading_a_deck_keeps_the_place_and_stops_the_old_kernel(fresh, server):
    page, _ = fresh
    open_deck(page, server, DECKS[1])
    [old] = kernels(page, server)
    expect_a_reload_keeps_the_place(page)
    expect(page.locator(".cndp-live")).to_have_count(explorers_in(ROOT / f"notebooks/lectures/{DECKS[1]}.md"))
    expect_that(page, lambda: old in kernels(page, server), False)


def test_a_deck_obeys_every_slide_type_and_outlives_a_reload(fresh, server):
    page, faults = fresh
    Path(server["root_dir"], "notebooks/lectures/types.md").write_text(EVERY_TYPE)
    page.goto(f"{server['url']}voila/render/notebooks/lectures/types.md?token={server['token']}", timeout=120_000)
    expect_that(page, lambda: len(kernels(page, server)), 1)
    [old] = kernels(page, server)
    expect_every_type_is_obeyed(page)
    expect_that(page, lambda: old in kernels(page, server), False)
    assert not faults


def open_builder(page, server):
    write_notebook(server, "builder", "import cndp\ncndp.explorers.formula_builder()")
    page.goto(f"{server['url']}voila/render/notebooks/builder.md?token={server['token']}", timeout=120_000)
    page.locator(".cndp-scene[data-drawn]").wait_for()
    return page.locator(".cndp-live")


def test_no_change_is_lost_on_a_slow_link(fresh, server):
    page, faults = fresh
    page.add_init_script(SLOW_LINK)
    builder = open_builder(page, server)
    page.evaluate("window.lag = 12")
    use_every_control(builder, 1)
    with redrawn(builder):
        builder.get_by_role("checkbox", name="x1").check()
    with kernel_unheard(page):
        builder.get_by_role("button", name="Reset").click()
        builder.get_by_role("checkbox", name="x3").check()
        builder.get_by_role("combobox", name="Clause").select_option("3")
    expect(builder.locator(".cndp-sentence")).to_contain_text("every clause is satisfied. The direct route of C3")
    expect(builder.get_by_role("checkbox", name="x1")).not_to_be_checked()
    expect(builder.get_by_role("checkbox", name="x3")).to_be_checked()
    with kernel_unheard(page):
        builder.get_by_role("combobox", name="Clause").select_option("2")
        builder.get_by_role("combobox", name="or", exact=True).first.select_option("¬x4")
    expect(builder.get_by_role("textbox", name="Formula")).to_have_value(
        re.compile(r"x3\) ∧ \(x1 ∨ ¬x4 ∨ ¬x3\) ∧ \(¬x1 ∨ x2 ")
    )
    assert not faults


def test_a_formula_is_typed_clicked_together_and_flipped(watched, server):
    page, faults = watched
    builder = run_cells(page, server, "explorers.formula_builder()")
    box, sentence = builder.get_by_role("textbox", name="Formula"), builder.locator(".cndp-sentence")

    def type_in(text):
        box.fill(text)
        box.press("Enter")

    with redrawn(builder):
        type_in("(x1 | x2 | x4) & (~x1 | x2 | x3)")
    expect(sentence).to_contain_text("Violated: C1. Each adds 0.270 to the threshold 24.200.")
    builder.get_by_role("checkbox", name="x4").click()
    expect(sentence).to_contain_text("every clause is satisfied")
    builder.get_by_role("button", name="Add clause").click()
    expect(sentence).to_contain_text("Violated: C3")
    builder.get_by_role("combobox", name="is", exact=True).select_option("¬x1")
    expect(box).to_have_value(re.compile(r"∧ \(¬x1 ∨ x2 ∨ x3\) ∧ \(¬x1 ∨ x2 ∨ x3\)$"))
    expect(sentence).to_contain_text("every clause is satisfied")

    last_good = picture(builder)
    type_in("x1 | <b>$a_")
    expect(builder.get_by_role("alert")).to_contain_text("'<' is not understood")
    expect_picture(builder, last_good)
    assert not faults
