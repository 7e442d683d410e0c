"""Maps, listings and a lecturer's own explorer in JupyterLab."""

import pytest
from playwright.sync_api import expect

from tests.browsing import expect_state, redrawn, run_cells, stored
from tests.explorers.test_own import EXAMPLE

pytestmark = [pytest.mark.browser, pytest.mark.xdist_group("lab")]
NAMES = r"""import cndp
cndp.Network([("$a$", "<b>\\(b\\)", "x", 1)], [("$a$", "<b>\\(b\\)", 2)])"""


def test_a_map_keeps_its_names_as_text_and_the_manuals_explorer_moves(watched, server):
    page, faults = watched
    explorer = run_cells(page, server, NAMES, "cndp.draw.source(cndp.relax)", EXAMPLE)
    with stored(page), redrawn(explorer):
        explorer.get_by_role("slider").press("ArrowRight")
    expect(explorer).to_contain_text("The narrow road carries 0.60.")
    expect(explorer.locator("svg")).to_contain_text("flow 0.4")
    listing = page.locator(".cndp-source")
    expect(listing.locator("pre")).to_be_hidden()
    listing.locator("summary").click()
    expect(listing.locator("pre")).to_contain_text("flow = all_or_nothing(paths)")
    page.reload()
    expect_state(page, "alive")
    expect(page.locator(".cndp-picture svg")).to_contain_text("demand $a$ → <b>\\(b\\): 2")
    expect(page.locator(".cndp-picture mjx-container")).to_have_count(0)
    assert not faults
