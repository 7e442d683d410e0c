"""The website, built with warnings as errors, and read in a browser with no kernel and no other host."""

import re
from urllib.parse import unquote, urldefrag

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbclient import NotebookClient
from playwright.sync_api import expect

import cndp
from tests.browsing import PAGES, ROOT, expect_picture, explorers_in, picture, watched_page

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]
ALL_PAGES = [f"notebooks/{name}.html" for name in PAGES]
ALL_PAGES += ["docs/solver.html", "docs/reference.html", "docs/teaching.html"]


def use_every_control(explorer):
    start = picture(explorer)
    scene = explorer.locator(".cndp-scene")
    for control in explorer.locator("form").locator("input:visible, select, [type=button]:enabled").all():
        expect(control).to_have_accessible_name(re.compile(r"\S"))
        if control.get_attribute("type") in ("checkbox", "button"):
            control.press("Space")
        else:
            first = control.evaluate("input => (input.selectedIndex ?? +input.value) === 0")
            slider = control.get_attribute("type") == "range"
            control.press(("ArrowRight" if first else "ArrowLeft") if slider else "ArrowDown" if first else "ArrowUp")
        expect_picture(explorer, start, same=False)
        explorer.get_by_role("button", name="Reset").click()
        expect_picture(explorer, start)
    for part in scene.locator("svg[role=group], [data-use]").all()[:12]:
        expect(part).to_have_attribute("aria-label", re.compile(r"\S"))


@pytest.mark.browser
@pytest.mark.parametrize("name", ALL_PAGES)
def test_a_page_is_typeset_and_every_control_responds(browser, address, name):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/{name}")
        explorers = page.locator(".cndp-explorer")
        assert explorers.count() == explorers_in((ROOT / name).with_suffix(".md"))
        for explorer in explorers.all():
            use_every_control(explorer)
        expect(page.locator(".math:not(:has(mjx-container)), mjx-merror, img:not([alt])")).to_have_count(0)
        assert not re.search(r"VBox|\\\(|\$|:::|<Picture|Traceback", page.locator("article").inner_text())
        page.set_viewport_size({"width": 375, "height": 700})
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth", timeout=5000)
        assert not faults


@pytest.mark.browser
def test_the_site_works_from_disk(browser, site):
    with watched_page(browser, color_scheme="dark") as (page, faults):
        page.goto((site / "notebooks/04-the-number-mu.html").as_uri())
        use_every_control(page.locator(".cndp-explorer"))
        expect(page.locator(".cndp-formulas mjx-container")).to_have_count(3)
        assert not faults


@pytest.mark.browser
def test_search_finds_a_chapter(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/search.html?q=bypass")
        expect(page.locator("#search-results")).to_contain_text("How tight are the guarantees?")
        assert not faults


@pytest.mark.browser
def test_the_copy_button_leaves_out_prompts_and_output(browser, address):
    with watched_page(browser, permissions=["clipboard-read", "clipboard-write"]) as (page, _):
        page.goto(f"{address}/docs/solver.html")
        page.locator(".copybtn").first.click()
        copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("import numpy as np\nimport cndp\n")
    assert copied.strip().endswith("net.nodes")


def test_every_link_within_the_site_has_its_target(site):
    pages = {site / name: BeautifulSoup((site / name).read_text(), "html.parser") for name in ALL_PAGES}
    for path, page in pages.items():
        for link in page.select("article a[href]:not([href^=http])"):
            file, anchor = urldefrag(unquote(link["href"]))
            target = pages[(path.parent / file).resolve() if file else path]
            assert not anchor or target.find(id=anchor), (path.name, link["href"])


def test_the_reference_has_every_public_name(site):
    page = (site / "docs/reference.html").read_text()
    for module in (cndp, cndp.gadgets, cndp.examples, cndp.datasets, cndp.explorers, cndp.exercises):
        assert [name for name in module.__all__ if f'id="{module.__name__}.{name}"' not in page] == []


def test_each_download_holds_the_chapters_cells_and_runs_anywhere(site, tmp_path):
    for name in PAGES:
        notebook = nbformat.read(site / f"_sources/notebooks/{name}.ipynb", 4)
        cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
        assert len(cells) == (ROOT / f"notebooks/{name}.md").read_text().count("{code-cell}")
        assert f"{name}.ipynb" in (site / f"notebooks/{name}.html").read_text()
    notebook = nbformat.read(site / "_sources/notebooks/12-real-roads.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert "application/vnd.jupyter.widget-view+json" in str(notebook.cells)
