"""What runs when a notebook is opened in JupyterLab, and what is there when it is opened again."""

from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browsing import (
    close_notebooks,
    expect_idle_kernel,
    expect_state,
    expect_that,
    kernels,
    open_notebook,
    redrawn,
    run_all,
    stop_kernels,
    stored,
    with_token,
    write_notebook,
)

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]


def close(page):
    """Close the tab. That must ask no question, and must store what has not been stored yet."""
    page.locator(".lm-TabBar-tab.jp-mod-current .lm-TabBar-tabCloseIcon").click()
    expect(page.locator(".jp-NotebookPanel")).to_have_count(0)


@pytest.mark.parametrize("name", ["studio", "brought"])
def test_a_changed_or_brought_notebook_runs_only_on_a_click(watched, server, name):
    page, faults = watched
    folder = Path(server["root_dir"], "notebooks")
    chapter = (folder / "studio.md").read_text()
    trace = folder / f"{name}.ran"
    (folder / f"{name}.md").write_text(f"{chapter}\n```{{code-cell}} ipython3\nopen('{trace.name}', 'w')\n```\n")
    try:
        open_notebook(page, server, name)
        expect_state(page, "waiting")
        expect_idle_kernel(page)
        assert not trace.exists()
        expect(page.get_by_role("button", name="Run this notebook")).to_be_in_viewport()
        run_all(page)
        assert trace.exists()
        expect(page.locator(".jp-Notebook .myst h1")).to_be_in_viewport()
        assert not faults
    finally:
        (folder / "studio.md").write_text(chapter)


def test_a_reopened_chapter_is_as_it_was_left_and_does_not_run_again(watched, server):
    page, faults = watched
    open_notebook(page, server, "00-welcome")
    expect_state(page, "alive")
    explorer = page.locator(".cndp-live")
    with redrawn(explorer):
        explorer.locator(".noUi-handle").press("End")
    sentence = explorer.locator(".cndp-sentence").inner_text()
    with stored(page):
        close(page)
    page.locator(".jp-DirListing-item", has_text="00-welcome").dblclick()
    expect_state(page, "alive")
    expect(explorer.locator(".cndp-sentence")).to_have_text(sentence)
    expect(page.locator(".jp-CodeCell .jp-InputPrompt")).to_have_text("[1]:")
    with redrawn(explorer):
        explorer.get_by_role("button", name="Reset").click()
    assert not faults


def test_results_and_pictures_outlive_the_kernel_and_stay_with_their_code(watched, server):
    page, faults = watched
    cells = ["import cndp\ncndp.examples.pigou()", "cndp.explorers.welcome()", "6 * 7", "1000 + 1"]
    write_notebook(server, "my work é", *cells)
    file = Path(server["root_dir"], "notebooks/my work é.md")
    text = file.read_text()
    open_notebook(page, server, "my work é")
    run_all(page)
    sentence = page.locator(".cndp-sentence").inner_text()
    with stored(page):
        page.locator(".cndp-live .noUi-handle").press("End")
        expect(page.locator(".cndp-sentence")).not_to_have_text(sentence)
        sentence = page.locator(".cndp-sentence").inner_text()
        close(page)
    assert file.read_text() == text
    close_notebooks(page, server)

    file.write_text(text.replace("1000 + 1", "1000 + 2"))
    open_notebook(page, server, "my work é")
    expect_state(page, "waiting")
    expect(page.locator(".cndp-picture > *")).to_be_visible()
    expect(page.locator(".cndp-still .cndp-sentence")).to_have_text(sentence)
    expect(page.locator(".cndp-still .cndp-sheet > svg")).to_have_count(2)
    expect(page.locator(".jp-OutputArea-output pre")).to_have_text(["42"])
    assert not faults


def test_a_link_to_a_heading_of_another_chapter_stays_there_while_the_pictures_arrive(watched, server):
    page, faults = watched
    write_notebook(server, "linking")
    with open(Path(server["root_dir"], "notebooks/linking.md"), "a") as notebook:
        notebook.write("\n[Onward](05-bring-to-equilibrium.md#its-weakness)\n")
    open_notebook(page, server, "linking")
    page.get_by_role("link", name="Onward").click()
    page.locator(".cndp-live").last.wait_for(state="attached")
    expect_state(page, "alive")
    expect(page.get_by_role("heading", name="Its weakness")).to_be_in_viewport()
    assert not faults


def test_an_error_stops_the_run_and_the_strip_says_so(watched, server):
    page, _ = watched
    write_notebook(server, "broken", "1 / 0", "6 * 7")
    open_notebook(page, server, "broken")
    page.get_by_role("button", name="Run this notebook").click()
    expect(page.locator(".cndp-strip")).to_contain_text("A cell has stopped the run")
    expect(page.locator(".jp-OutputArea-output")).to_contain_text("ZeroDivisionError")


def test_outputs_that_came_with_the_folder_run_no_script_and_damaged_ones_are_ignored(watched, server):
    page, _ = watched
    store = Path(server["root_dir"], ".cndp/outputs/notebooks/foreign.md.ipynb")
    store.parent.mkdir(parents=True, exist_ok=True)
    output = nbformat.v4.new_output("display_data", {"text/html": "<b>shown</b><script>window.ran = true</script>"})
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("0", outputs=[output])]), store)
    write_notebook(server, "foreign", "0")
    open_notebook(page, server, "foreign")
    expect(page.locator(".jp-OutputArea-output b")).to_have_text("shown")
    assert page.evaluate("window.ran") is None
    close_notebooks(page, server)
    store.write_text("{")
    open_notebook(page, server, "foreign")
    run_all(page)
    expect(page.locator(".jp-OutputArea-output")).to_have_text("0")


def test_the_outputs_need_the_token_and_a_notebook_within_the_folder(fresh, server):
    request = fresh[0].request
    route = f"{server['url']}cndp/outputs/"
    assert request.get(f"{route}notebooks/00-welcome.md").status == 403
    assert request.put(f"{route}notebooks/00-welcome.md", data="[]").status == 403
    assert request.get(f"{route}notebooks/00-welcome.md", headers=with_token(server)).json()["original"]
    for path in ("missing.md", "..%2Fserver.log"):
        assert request.put(route + path, data="[]", headers=with_token(server)).status == 404


def test_coming_back_opens_a_chapter_in_one_tab_and_runs_it_once(fresh, server):
    page, faults = fresh
    address = f"{server['url']}lab/workspaces/returning/tree/notebooks/studio.md?token={server['token']}"

    def expect_one_studio():
        expect_state(page, "alive")
        expect_idle_kernel(page)
        expect(page.locator(".jp-CodeCell .jp-InputPrompt")).to_have_text(["[1]:", "[2]:"])
        expect(page.locator(".cndp-live")).to_have_count(1)
        expect(page.locator(".jp-NotebookPanel")).to_have_count(1)

    with page.expect_response(
        lambda reply: "workspaces" in reply.url and "studio.md" in (reply.request.post_data or "")
    ):
        page.goto(address)
    expect_one_studio()
    page.reload()
    expect_one_studio()
    stop_kernels(page, server)  # as when `cndp lab` is started again
    page.goto(address)
    expect_one_studio()
    expect_that(page, lambda: len(kernels(page, server)), 1)
    assert not faults


def test_a_kernel_that_aborts_the_probe_counts_as_used(fresh, server):
    """A kernel aborts what waits behind a cell that fails, and such a reply has no count."""
    page, _ = fresh

    def abort_the_probe(route):
        script = route.fetch().text()
        aborted = "({ content: { status: 'aborted' } })"
        probe = 'await kernel.requestExecute({ code: "", silent: true }).done'
        assert probe in script
        route.fulfill(body=script.replace(probe, aborted), content_type="text/javascript")

    page.route("**/opening.js*", abort_the_probe)
    open_notebook(page, server, "02-designing-a-network")
    expect_state(page, "waiting")
    expect(page.locator(".cndp-strip")).to_contain_text("Some cells have not run yet")


def test_on_a_phone_the_list_of_files_makes_room_for_a_chapter(watched, server):
    page, faults = watched
    page.set_viewport_size({"width": 390, "height": 800})
    open_notebook(page, server, "glossary")
    expect_that(page, lambda: page.locator(".jp-Notebook").bounding_box()["width"] > 300, True)
    assert not faults


def test_only_a_chapter_of_the_book_gets_an_early_kernel_and_only_one(watched, server):
    page, _ = watched
    write_notebook(server, "not the book's", "import this")

    def warm(name, **headers):
        return page.request.post(f"{server['url']}cndp/warming/notebooks/{name}.md", headers=headers)

    assert warm("laboratory").status == 403
    assert warm("not the book's", **with_token(server)).ok
    assert kernels(page, server) == []
    assert warm("laboratory", **with_token(server)).ok
    early = kernels(page, server)
    open_notebook(page, server, "laboratory")
    expect_state(page, "alive")
    assert kernels(page, server) == early != []
