"""The website, built with warnings as errors, and read in a browser with no kernel and no other host."""

import json
import re
from urllib.parse import unquote, urldefrag

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.browsing import DECKS, DOCS, PAGES, ROOT, expect_picture, explorers_in, picture, sample, watched_page
from tests.numbering import numbers_due, numbers_in
from tests.paging import expect_a_handout, expect_a_reload_keeps_the_place, page_through

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]
ALL_PAGES = [f"notebooks/{name}.html" for name in PAGES]
ALL_PAGES += [f"docs/{name}.html" for name in DOCS]
# The formulas that are too wide for a laptop, and those whose punctuation could slip onto the next line.
MISFITS = """() => [...document.querySelectorAll("article :is(div, span).math")]
  .filter(formula => formula.matches("div")
    ? [formula, formula.querySelector("mjx-container")].some(box => box.scrollWidth > box.clientWidth + 3)
    : formula.matches("p *") && /^[.,]/.test(formula.nextSibling?.data))
  .map(formula => formula.textContent)"""


def use_every_control(explorer):
    """Each that has frames, so that Python does not start."""
    start = picture(explorer)
    scene = explorer.locator(".cndp-scene")
    data = json.loads(explorer.locator("script").text_content())
    axes = dict(data["axes"])
    described = [control for control in data["controls"] if control["kind"] != "field"]
    for control, element in zip(described, explorer.locator(".cndp-controls:not(.cndp-fields) > *").all(), strict=True):
        name, kind = control["name"], control["kind"]
        if name not in data["framed"] or name == "reset" or control.get("disabled"):
            continue
        used = element if kind == "button" else element.locator("select" if kind in ("menu", "text") else "input").first
        expect(used).to_have_accessible_name(re.compile(r"\S"))
        if kind == "slider":
            used.press("ArrowRight" if control["value"] == axes[name][0] else "ArrowLeft")
        elif kind in ("menu", "text"):
            used.select_option(next(value for value in axes[name] if value != used.input_value()))
        else:
            used.press("Space")
        expect_picture(explorer, start, same=False)
        explorer.get_by_role("button", name="Reset").click()
        expect_picture(explorer, start)
    expect(explorer).not_to_have_class(re.compile("cndp-awake"))
    for part in scene.locator("svg[role=group], [data-use]").all()[:12]:
        expect(part).to_have_attribute("aria-label", re.compile(r"\S"))


@pytest.mark.browser
@pytest.mark.parametrize("name", sample(ALL_PAGES, "notebooks/04", "notebooks/08", "docs/reference/solvers"))
def test_a_page_is_typeset_and_every_control_responds(browser, address, name):
    with watched_page(browser, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/{name}")
        explorers = page.locator(".cndp-explorer")
        expect(explorers).to_have_count(explorers_in((ROOT / name).with_suffix(".md")))
        for explorer in explorers.all():
            use_every_control(explorer)
        expect(page.locator(".math:not(:has(mjx-container)), mjx-merror, img:not([alt])")).to_have_count(0)
        assert page.evaluate(MISFITS) == []
        page.set_viewport_size({"width": 375, "height": 700})
        page.wait_for_function("document.documentElement.scrollWidth <= innerWidth")
        page.locator(".highlight-md").evaluate_all("sources => sources.forEach(source => source.remove())")
        raw = re.compile(r"VBox|\\\(|\$|:::|<Picture|Traceback")
        expect(page.locator("article")).not_to_contain_text(raw, use_inner_text=True)
        assert not faults


@pytest.mark.browser
def test_the_site_works_from_disk(browser, site):
    with watched_page(browser, color_scheme="dark") as (page, faults):
        page.goto((site / "notebooks/04-the-number-mu.html").as_uri())
        use_every_control(page.locator(".cndp-explorer").first)
        expect(page.locator(".cndp-formulas mjx-container")).to_have_count(10)
        assert not faults


@pytest.mark.browser
@pytest.mark.parametrize(
    ("query", "title"), [("bypass", "How tight are the guarantees?"), ("49/41", "The best of two")]
)
def test_search_finds_a_chapter_and_typesets_its_excerpt(browser, address, query, title):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/search.html?q={query}")
        results = page.locator("#search-results")
        expect(results).to_contain_text("Search finished")
        expect(results.get_by_role("link", name=title).first).to_be_visible()
        expect(results.locator("li:not(:has(.context, span))")).to_have_count(0)
        expect(results.locator("mjx-container").first).to_be_visible()
        expect(results).not_to_contain_text(re.compile(r"\\|\$"), use_inner_text=True)
        assert not faults


@pytest.mark.browser
def test_the_copy_button_leaves_out_prompts_and_output(browser, address):
    with watched_page(browser, permissions=["clipboard-read", "clipboard-write"]) as (page, _):
        page.goto(f"{address}/docs/solver.html")
        page.locator(".copybtn").first.click()
        expect(page.locator(".copybtn.success")).to_be_attached()
        copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.startswith("import numpy as np\nimport cndp\n")
    assert copied.strip().endswith("net.nodes")


def test_every_link_within_the_site_has_its_target(site):
    pages = {site / name: BeautifulSoup((site / name).read_text(), "html.parser") for name in ALL_PAGES}
    for path, page in pages.items():
        for link in page.select("article a[href]:not([href^=http])"):
            file, anchor = urldefrag(unquote(link["href"]))
            if file.startswith("lectures/"):
                assert (path.parent / file).is_file()
                continue
            target = pages[(path.parent / file).resolve() if file else path]
            assert not anchor or target.find(id=anchor), (path.name, link["href"])


@pytest.mark.parametrize("name", PAGES)
def test_a_page_has_the_numbers_that_jupyterlab_has(site, name):
    page = BeautifulSoup((site / f"notebooks/{name}.html").read_text(), "html.parser")
    assert numbers_in(each.text for each in page.select("article .caption-number, .eqno")) == numbers_due(name)


@pytest.mark.browser
@pytest.mark.parametrize("name", sample(DECKS, "2"))
def test_a_deck_fits_the_screen_and_every_control_responds(browser, address, name):
    with watched_page(browser, height=720, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/notebooks/slides.html")
        page.get_by_role("link", name=f"{name[0]}. ").filter(visible=True).and_(page.locator("td a")).click()
        expect(page.locator(".present h1")).to_be_visible()
        page.wait_for_load_state()
        page.evaluate("MathJax.startup.promise")
        expect(page.locator(".cndp-explorer")).to_have_count(explorers_in(ROOT / f"notebooks/lectures/{name}.md"))
        page_through(page, use_every_control)
        if name == DECKS[1]:
            expect_a_handout(page)
        assert not faults


@pytest.mark.browser
def test_reloading_a_deck_keeps_the_place_also_from_disk(browser, site):
    with watched_page(browser) as (page, faults):
        page.goto((site / f"notebooks/lectures/{DECKS[1]}.html").as_uri())
        expect_a_reload_keeps_the_place(page)
        page.get_by_role("link", name="Back to the book").click()
        expect(page.locator("article h1")).to_contain_text("How wide")
        assert not faults
