"""The studio in JupyterLab, used carelessly."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from cndp._lab.saving import HEADERS
from tests.browsing import (
    click,
    expect_picture,
    expect_state,
    from_the_menu,
    kernel_unheard,
    middle,
    open_drawing,
    picture,
    redrawn,
    run_all,
    run_cells,
    type_in,
    type_tolls,
)

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]
TOWNS = "studio = explorers.studio(examples.three_towns())\nstudio"


def test_a_half_built_drawing_outlives_reruns_and_restarts_and_goes_into_a_file(watched, server, tmp_path):
    page, faults = watched
    studio = run_cells(page, server, TOWNS, "0")
    start = picture(studio)
    with redrawn(studio):
        studio.get_by_label("Task").select_option("widen what exists")
    with redrawn(studio):
        studio.get_by_role("button", name="Add node").click()
    click(studio, "Road A → B")
    type_in(studio, "Added", "0.75")
    type_in(studio, "Latency", "1 +")
    click(studio, "Road A → B")
    drawn = picture(studio)

    def bring_it_back():
        expect(studio.locator(".cndp-sentence")).to_contain_text("Your design costs")
        expect_picture(studio, start)
        studio.get_by_role("button", name="Bring back my last drawing").click()
        expect_picture(studio, drawn)

    page.keyboard.press("Shift+Enter")
    bring_it_back()
    from_the_menu(page, "Kernel", "Restart Kernel…")
    page.locator(".jp-Dialog .jp-mod-accept").click()
    expect_state(page, "waiting")
    run_all(page)
    bring_it_back()

    with page.expect_download() as download:
        studio.get_by_role("button", name="Save", exact=True).click()
    download.value.save_as(tmp_path / "mine.json")
    studio.get_by_role("button", name="Reset").click()
    expect_picture(studio, start)
    open_drawing(studio, tmp_path / "mine.json")
    expect_picture(studio, drawn)
    click(studio, "Road A → B")
    expect(studio.get_by_label("Added", exact=True)).to_have_value("0.75")
    assert not faults


def test_typing_in_a_picture_goes_into_the_box_and_never_to_jupyterlab(watched, server):
    page, faults = watched
    studio, welcome = run_cells(page, server, TOWNS, "explorers.welcome()").all()
    latency = studio.get_by_label("Latency", exact=True)
    click(studio, "Road A → B")
    page.keyboard.type("2x + 1")
    expect(latency).to_have_value("2x + 1")
    with redrawn(studio):
        page.keyboard.press("Enter")
    with kernel_unheard(page):  # the typing comes before the box
        page.mouse.click(*middle(studio.get_by_role("button", name="Road A → C", exact=True)))
        page.keyboard.type("x^2\n")
    expect(studio.locator(".cndp-code")).to_contain_text("('A', 'B', '2x + 1', 4)")
    expect(studio.locator(".cndp-code")).to_contain_text("('A', 'C', 'x^2', 1)")
    road, reset = welcome.get_by_role("img", name="Road A → C"), welcome.get_by_role("button", name="Reset")
    for place in (road, reset, welcome.locator(".cndp-sentence"), welcome.get_by_text("Town roads", exact=True)):
        page.mouse.click(*middle(place))
        page.keyboard.type("xm2ddab")
    with redrawn(welcome):
        welcome.locator(".noUi-handle").press("End")
    expect(page.locator(".jp-CodeCell")).to_have_count(3)
    expect(page.locator(".jp-MarkdownCell")).to_have_count(1)
    assert not faults


def test_a_double_click_adds_one_node_and_renaming_two_lays_no_road(watched, server):
    page, faults = watched
    page.set_viewport_size({"width": 1366, "height": 650})
    studio = run_cells(page, server, "explorers.studio()")
    x, y = middle(studio.get_by_role("img", name="The ground"))
    for right in (-100, 100):
        with redrawn(studio):
            page.mouse.dblclick(x + right, y)
    for old, new in (("A", "home"), ("B", "work")):
        click(studio, f"Node {old}")
        type_in(studio, "Name", new)
    expect(studio.get_by_role("button", name="Node work")).to_be_visible()
    expect(studio.get_by_role("group", name="A drawing of 2 nodes, 0 roads")).to_be_visible()
    assert not faults


def test_the_reason_for_a_fault_is_on_a_small_screen_with_its_box(watched, server):
    page, _ = watched
    page.set_viewport_size({"width": 1366, "height": 650})
    studio = run_cells(page, server, TOWNS)
    studio.evaluate("studio => studio.scrollIntoView({behavior: 'instant'})")
    click(studio, "Road A → B")
    type_in(studio, "Latency", "3")
    expect(studio.locator(".cndp-sentence")).to_contain_text("must have price 0")
    expect(studio.locator(".cndp-sentence")).to_be_in_viewport(ratio=1)
    expect(studio.get_by_label("Latency", exact=True)).to_be_in_viewport(ratio=1)


def test_an_explorers_link_opens_the_studio_whose_drawing_it_then_steps_through(watched, server):
    page, faults = watched
    run_cells(page, server, "explorers.shrinking(examples.valley())")
    shown = page.locator(".jp-NotebookPanel:visible .cndp-live").first
    shown.get_by_role("link", name="in the studio").click()
    expect(page.locator(".jp-Notebook:visible .myst h1")).to_contain_text("Studio")
    expect_state(page, "alive")
    click(shown, "Road A → B")
    type_in(shown, "Latency", "x^3")
    page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab", has_text="cells-").click()
    with redrawn(shown):
        shown.get_by_label("Network").select_option("My network")
    with redrawn(shown):
        shown.get_by_role("button", name="return").click()
    expect(shown.locator(".cndp-readout input")).to_have_value("10")  # the valley goes up to 13
    expect(shown.locator("tbody tr").first).to_contain_text(f"{4 ** (-1 / 3):.4g}")
    with redrawn(shown):
        shown.get_by_label("Network").select_option("valley")
    with redrawn(shown):
        shown.locator(".noUi-handle").press("End")
    expect(shown.locator(".cndp-readout input")).to_have_value("13")
    assert not faults


def test_save_waits_for_what_is_typed_without_enter_and_a_number_is_typed_beside_a_slider(watched, server):
    page, faults = watched
    shown = run_cells(page, server, TOWNS, "explorers.tolls()")
    click(shown.first, "Road A → C")
    shown.first.get_by_label("Price", exact=True).fill("7")
    with page.expect_download() as download, kernel_unheard(page):
        shown.first.get_by_role("button", name="Save", exact=True).click()
    assert json.loads(download.value.path().read_text())["roads"][2]["price"] == 7
    with kernel_unheard(page):
        page.mouse.click(*middle(shown.first.get_by_role("button", name="Node A", exact=True)))
        with page.expect_download():
            shown.first.get_by_role("button", name="Save", exact=True).click()
    type_tolls(shown.last)
    assert not faults


CUT_OFF = """slide => [...slide.querySelectorAll("button, input, select")].filter((each) => each.offsetParent)
  .filter((each) => {
    const { x, bottom, width } = each.getBoundingClientRect();
    return each.scrollWidth > each.clientWidth + 1 || document.elementFromPoint(x + width / 2, bottom - 3) !== each;
  }).map((each) => each.textContent || each.value)"""


def test_a_studio_on_a_slide_shows_all_its_controls_and_outlives_a_reload(fresh, server):
    page, faults = fresh
    code = "from cndp import examples, explorers\nexplorers.studio(examples.valley())"
    deck = f"{HEADERS[0]}\n## Draw\n\nA line of text.\n\n```{{code-cell}} ipython3\n{code}\n```\n"
    Path(server["root_dir"], "notebooks/lectures/drawing.md").write_text(deck)
    page.set_viewport_size({"width": 1024, "height": 768})
    page.goto(f"{server['url']}voila/render/notebooks/lectures/drawing.md?token={server['token']}")
    studio = page.locator(".cndp-live")
    with redrawn(studio):
        studio.get_by_role("button", name="Add node").click()
    drawn = picture(studio)
    page.reload()
    expect_picture(studio, drawn)
    page.evaluate("sessionStorage.clear()")  # as at the next lecture
    page.reload()
    expect(studio.get_by_role("button", name="Bring back my last drawing")).to_be_visible()
    with redrawn(studio):
        studio.get_by_label("Task").select_option("widen what exists")
    click(studio, "Road a → c")
    expect(studio.get_by_label("Added")).to_be_visible()
    assert page.locator(".present").evaluate(CUT_OFF) == []
    assert not faults
