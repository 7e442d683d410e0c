"""The chapters in JupyterLab. Chapter 8 has every kind of control."""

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
    open_notebook,
    sample,
    save,
    use_every_control,
)
from tests.numbering import numbers_due, numbers_in

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]


@pytest.mark.parametrize("name", sample(PAGES, "08"))
def test_a_chapter_runs_by_itself_and_every_control_responds(watched, server, name):
    page, faults = watched
    open_notebook(page, server, name)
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


LINKED = {"slides": "Teaching", "glossary": "Reference", "01-selfish-routing": "Inside the equilibrium solver"}


@pytest.mark.parametrize("chapter", sample(LINKED, "glossary"))
def test_a_page_of_the_docs_opens_from_its_chapter_without_a_question(watched, server, chapter):
    page, _ = watched
    title = LINKED[chapter]
    open_notebook(page, server, chapter)
    page.get_by_role("link", name=title).first.click()
    expect(page.locator(".jp-Notebook:visible .myst h1")).to_contain_text(title)
    expect_idle_kernel(page)
    expect(page.locator(".jp-Dialog")).to_have_count(0)
