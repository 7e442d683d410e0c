"""The reference: a short index, and a page for each subject."""

import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.browsing import ROOT, watched_page
from tests.test_docstrings import NAMED

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]


def anchors(*paths):
    return {each["id"] for path in paths for each in BeautifulSoup(path.read_text(), "html.parser").select("[id]")}


def test_every_public_name_has_its_entry(site):
    pages = list(site.glob("docs/reference/*.html"))
    assert (set(NAMED) | {"cndp.Design.capacity", "cndp.Network.edges"}) - anchors(*pages) == set()
    assert not any("Alias for field" in path.read_text() for path in pages)


def test_the_index_has_every_anchor_that_the_one_long_page_had(site):
    released = (ROOT / "tests/stored/reference-anchors.txt").read_text().split()
    there = anchors(site / "docs/reference.html")
    fields = re.compile(r"(?<=Slider)\.\w+|(?<=View)\.\w+")  # which now stand in their class's entry
    assert {fields.sub("", anchor) for anchor in released} - there == set()


@pytest.mark.browser
def test_a_name_in_the_index_and_an_old_link_both_lead_to_the_entry(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/docs/reference.html#cndp.Design.table")
        expect(page.locator("dt[id='cndp.Design.table']")).to_be_in_viewport()
        page.goto(f"{address}/docs/reference.html#cndp.explorers.View.sentence")
        expect(page.locator("dt[id='cndp.explorers.View']")).to_be_in_viewport()
        page.goto(f"{address}/docs/reference.html#limits")
        expect(page.get_by_role("link", name="The largest inputs")).to_be_in_viewport()
        page.get_by_role("link", name="best_of_many", exact=True).click()
        expect(page.locator("dt[id='cndp.best_of_many']")).to_be_in_viewport()
        assert not faults
