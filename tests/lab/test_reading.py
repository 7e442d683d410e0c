"""Every chapter, one after another in the same JupyterLab, which takes longer to load than a chapter to run."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browsing import (
    PAGES,
    ROOT,
    expect_idle_kernel,
    expect_state,
    expect_that,
    explorers_in,
    from_the_menu,
    kernels,
    open_notebook,
    save,
    stop_kernels,
    use_every_control,
    watched_page,
)
from tests.numbering import numbers_due, numbers_in

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]


@pytest.fixture(scope="module")
def window(browser, server):
    with watched_page(browser, height=720, reduced_motion="reduce") as (page, faults):
        yield page, faults
        stop_kernels(page, server)


@pytest.fixture
def reader(window, server):
    """JupyterLab with no notebook open. It is loaded anew only if the last test could not leave it so."""
    page, faults = window
    if page.url == "about:blank" or page.locator(".jp-NotebookPanel").count() or kernels(page, server):
        stop_kernels(page, server)
        open_notebook(page, server, "notation")
        close_all(page)
    faults.clear()
    yield page, faults
    close_all(page)


def close_all(page):
    panels = page.locator(".jp-NotebookPanel")
    for left in reversed(range(panels.count())):
        expect_state(page, "alive")
        expect_idle_kernel(page)
        from_the_menu(page, "File", "Close and Shut Down")
        page.locator(".jp-Dialog .jp-mod-accept").click()
        expect(panels).to_have_count(left)


def choose(page, name):
    page.locator(".jp-DirListing-item", has_text=f"{name}.md").dblclick()
    page.locator(".jp-Notebook .myst h1").wait_for()


@pytest.mark.parametrize("name", PAGES)
def test_a_chapter_runs_by_itself_and_every_control_responds(reader, server, name):
    page, faults = reader
    choose(page, name)
    expect_state(page, "alive")
    expect(page.locator(".jp-Notebook .myst h1")).to_be_in_viewport()
    expect_idle_kernel(page)
    assert save(page).ok
    assert Path(server["root_dir"], f"notebooks/{name}.md").read_bytes() == (ROOT / f"notebooks/{name}.md").read_bytes()
    expect(page.locator(".cndp-live")).to_have_count(explorers_in(ROOT / f"notebooks/{name}.md"))
    for explorer in page.locator(".cndp-live").all():
        use_every_control(explorer)
    prose = page.locator(".jp-MarkdownCell .myst")
    raw = re.compile(r":::|\{prf|\{eq\}|\$|\b(?:thm|lem|eq|alg|def|ex)-[a-z]")
    expect_that(page, lambda: raw.findall(" ".join(prose.all_inner_texts())), [])
    captions = page.locator(""".myst-proof-title, .myst-exercise-title, .myst [title="Link to this Equation"]""")
    expect_that(page, lambda: numbers_in(captions.all_text_contents()), numbers_due(name))
    expect(page.locator(".katex-error, mjx-merror, [data-mime-type$=stderr], [data-mime-type$=error]")).to_have_count(0)
    assert not faults


@pytest.mark.parametrize(
    ("chapter", "title"),
    [("01-selfish-routing", "Inside the equilibrium solver"), ("12-real-roads", "Reference"), ("slides", "Teaching")],
)
def test_a_page_of_the_docs_opens_from_its_chapter_without_a_question(reader, chapter, title):
    page, _ = reader
    choose(page, chapter)
    page.get_by_role("link", name=title).first.click()
    expect(page.locator(".jp-Notebook:visible .myst h1")).to_contain_text(title)
    expect_idle_kernel(page)
    expect(page.locator(".jp-Dialog")).to_have_count(0)
