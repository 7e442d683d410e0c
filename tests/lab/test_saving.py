"""What a reader has typed, pasted or computed in JupyterLab is still there after a reload."""

import base64
from pathlib import Path

import jupytext
import pytest
from playwright.sync_api import expect

from tests.browsing import ROOT, expect_state, open_notebook, run_all, save, write_notebook

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]
PASTE = """async (editor, address) => {
  const clipboardData = new DataTransfer();
  clipboardData.items.add(new File([await (await fetch(address)).blob()], "image.png", { type: "image/png" }));
  editor.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_an_output_outlives_a_newline_at_the_end_of_its_cell_and_a_discarded_change(watched, server):
    page, _ = watched
    write_notebook(server, "solved", "from cndp.exercises import check", "0")
    open_notebook(page, server, "solved")
    run_all(page)
    editor = page.locator(".jp-CodeCell").last.get_by_role("textbox")
    output = page.locator(".jp-OutputArea-output")

    def run(code, result):
        editor.fill(code)
        with page.expect_response(lambda reply: "/outputs/" in reply.url and result in (reply.request.post_data or "")):
            page.keyboard.press("Control+Enter")

    run('check("two-roads", 2)\n', "Right.")
    assert save(page).ok
    page.reload()
    expect(output).to_have_text("Right.")
    expect_state(page, "alive")

    run('check("two-roads", 3)', "Not yet.")
    page.locator(".lm-TabBar-tab.jp-mod-current .lm-TabBar-tabCloseIcon").click()
    page.get_by_role("button", name="Discard").click()
    expect(page.locator(".jp-NotebookPanel")).to_have_count(0)
    page.locator(".jp-DirListing-item", has_text="solved.md").dblclick()
    expect(output).to_have_text("Right.")


def note_of(page, server, name):
    """The editor of a note that stands above a code cell."""
    write_notebook(server, name, "6 * 7")
    open_notebook(page, server, name)
    expect_state(page, "waiting")
    page.locator(".jp-Notebook .myst h1").dblclick()
    return page.locator(".jp-MarkdownCell").get_by_role("textbox")


def test_a_picture_that_is_pasted_into_a_note_is_saved(watched, server):
    page, _ = watched
    picture = (ROOT / "figures/berlin.png").read_bytes()
    note = note_of(page, server, "pasting")
    note.fill("# Cells\n\n")
    note.evaluate(PASTE, f"data:image/png;base64,{base64.b64encode(picture).decode()}")
    expect(note).to_contain_text("attachment:")
    assert save(page).ok
    page.reload()
    expect(page.locator(".jp-MarkdownCell img")).not_to_have_js_property("naturalWidth", 0)
    [file] = Path(server["root_dir"], "notebooks/pasted").iterdir()
    assert file.read_bytes() == picture


def test_a_note_that_leaves_a_fence_open_swallows_no_cell(watched, server):
    page, _ = watched
    file = Path(server["root_dir"], "notebooks/fenced.md")
    note = note_of(page, server, "fenced")
    note.fill("# Cells\n\n```python\nx = 1")
    assert save(page).ok
    assert [cell.source for cell in jupytext.read(file).cells] == ["# Cells\n\n```python\nx = 1\n```", "6 * 7"]


def test_a_save_that_would_lose_a_cell_is_refused_with_the_reason(watched, server):
    page, _ = watched
    file = Path(server["root_dir"], "notebooks/remark.md")
    note = note_of(page, server, "remark")
    before = file.read_text()
    note.fill("# Cells\n\n<!-- a remark")
    assert not save(page).ok
    expect(page.locator(".jp-Dialog")).to_contain_text("Not saved, because cells would be lost. Cell 1")
    assert file.read_text() == before
    page.keyboard.press("Escape")
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def test_a_chapter_that_is_looked_at_in_the_property_inspector_is_saved_as_it_was(watched, server):
    page, _ = watched
    file = Path(server["root_dir"], "notebooks/laboratory.md")
    before = file.read_bytes()
    open_notebook(page, server, "laboratory")
    expect_state(page, "alive")
    page.locator(".jp-mod-right .lm-TabBar-tab").first.click()
    page.get_by_text("Common Tools").click()
    page.locator(".jp-Notebook .myst h1").click()
    cells = "[...jupyterapp.shell.currentWidget.model.cells].map((cell) => cell.metadata)"
    page.wait_for_function(f"{cells}.some((metadata) => metadata.editable)")
    expect(page.locator(".lm-TabBar-tab.jp-mod-dirty")).to_have_count(0)
    assert save(page).ok
    page.evaluate("jupyterapp.shell.collapseRight()")
    assert file.read_bytes() == before


def test_a_right_verdict_goes_when_its_code_is_changed(watched, server):
    page, _ = watched
    write_notebook(server, "changed", 'from cndp.exercises import check\ncheck("two-roads", 2)')
    open_notebook(page, server, "changed")
    run_all(page)
    expect(page.get_by_text("Right.")).to_be_visible()
    page.locator(".jp-CodeCell").get_by_role("textbox").fill('check("two-roads", 3)')
    expect(page.get_by_text("Right.")).to_be_hidden()
