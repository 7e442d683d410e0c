"""A reader's own table of contents may leave out pages that the chapters link to, and never lists a deck."""

import pytest
from playwright.sync_api import expect

from tests.browsing import watched_page
from tests.explorers.test_own import EXAMPLE
from tests.paging import EVERY_TYPE, expect_every_type_is_obeyed
from tests.serving import serving
from tests.site.building import build, cell, notebook

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("links")]
LINKS = "See [the *solver*](../docs/solver.md), [my deck](lectures/mine.md) and [all types](lectures/types.md)."
PAGES = {
    "mine.md": notebook(f"{LINKS}\n\n{cell(EXAMPLE)}"),
    "lectures/mine.md": notebook("![A map](my%20map.png)\n\n" + cell("print('<one>')") + cell("1 / 0")),
    "lectures/my map.png": "a picture",
    "lectures/types.md": EVERY_TYPE,
}


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    build(folder, PAGES, publish_notes=True)
    return folder / "_build/html/notebooks"


def test_a_link_to_a_page_that_is_left_out_becomes_text(own):
    page = (own / "mine.html").read_text()
    assert "the <em>solver</em>" in page
    assert "solver.html" not in page


def test_a_misspelt_link_fails_the_build(tmp_path):
    assert "sovler" in build(tmp_path, {"mine.md": "# Mine\n\nSee [this](../docs/sovler.md)."}, fails=True)


def test_a_lecturers_deck_is_on_the_site_once_a_page_links_to_it(own):
    assert 'href="lectures/mine.html"' in (own / "mine.html").read_text()
    assert sorted(path.name for path in (own / "lectures").iterdir()) == ["mine.html", "my map.png", "types.html"]
    page = (own / "lectures/mine.html").read_text()
    assert "&lt;one&gt;" in page
    assert "ZeroDivisionError" in page


@pytest.mark.browser
def test_a_deck_obeys_every_slide_type_and_outlives_a_reload(browser, own):
    assert "skipped" not in (own / "lectures/types.html").read_text()
    with serving(own.parent) as address, watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/lectures/types.html")
        expect_every_type_is_obeyed(page)
        assert not faults


@pytest.mark.browser
def test_the_manuals_explorer_moves_on_a_lecturers_site(browser, own):
    with watched_page(browser) as (page, faults):
        page.goto((own / "mine.html").as_uri())
        page.get_by_role("slider").press("ArrowRight")
        expect(page.locator(".cndp-sentence")).to_have_text("The narrow road carries 0.60.")
        expect(page.locator(".cndp-sheet svg")).to_contain_text("flow 0.4")
        assert not faults
