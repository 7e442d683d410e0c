"""A visitor's own latency, plot and network, from one page of the website to the next."""

import re

import pytest
from playwright.sync_api import expect

from tests.browsing import click, redrawn, type_in, watched_page
from tests.site.test_cells import cell_with, run

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]


def test_a_drawing_from_the_studio_is_stepped_through_and_followed(browser, address):
    with watched_page(browser, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/notebooks/05-bring-to-equilibrium.html")
        stepper = page.locator(".cndp-explorer").first
        stepper.get_by_role("button", name="z ← γ z*").click()
        expect(stepper.locator("tr.cndp-current td")).to_have_text(["A → C", "6 + x", *"228", "1", "0.5", "1"])
        stepper.get_by_label("Network").select_option("My network")
        expect(stepper).to_contain_text("You have not drawn a network yet")
        expect(stepper.locator("svg, table")).to_have_count(0)

        with page.context.expect_page() as opened:
            stepper.get_by_role("link", name="in the studio").click()
        studio = opened.value.locator(".cndp-explorer")
        click(studio, "Road A → B")
        type_in(studio, "Latency", "x^3")
        page.bring_to_front()
        page.mouse.move(0, 0)
        stepper.locator(".cndp-scene").hover()
        expect(stepper.locator("tbody tr").first).to_contain_text("x³")
        with redrawn(stepper):
            stepper.get_by_role("slider", name="Step").press("End")
        expect(stepper.locator("tbody tr").first).to_contain_text(f"{4 ** (-1 / 3):.4g}")
        page.reload()
        expect(stepper.locator("[aria-current]")).to_have_text("return (v*, z)")
        expect(stepper.locator("tbody tr").first).to_contain_text("x³")
        assert not faults


def test_a_result_is_marked_until_it_follows_the_changed_cell_above(browser, address):
    with watched_page(browser, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/notebooks/07-the-best-of-two.html")
        plot, difference, table = (cell_with(page, text) for text in ("values = {", "in_r = ", "run_both=False), "))
        stale = page.locator(".cndp-stale:visible")
        expect(stale).to_have_count(0)
        plot.get_by_role("button", name="Edit").click()
        book = plot.locator("textarea").input_value()
        run(plot, book.replace("1 + gamma * (1 - p)", "2 + gamma * (1 - p)"))
        expect(plot.locator(".cndp-result [role=img]")).to_have_attribute("aria-label", re.compile("from 2.5 to 2"))
        expect(plot.locator(".cndp-stale")).to_be_hidden()
        expect(table.locator(".cndp-stale")).to_be_hidden()  # which does not depend on it
        difference.get_by_role("button", name="Bring it up to date").click()
        expect(difference.locator(".cndp-result math")).to_be_attached()
        expect(difference.locator(".cndp-stale")).to_be_hidden()
        plot.get_by_role("button", name="Back to the book's code").click()
        expect(stale).to_have_count(1)

        run(plot, book.replace("** 2", "^ 2"))
        expect(plot).to_contain_text("Write x**3")
        room = cell_with(page, "# Room to work").first
        run(room, "help(cndp.mu)\ncndp.derive_mu('a + b x^n')")
        expect(room).to_contain_text("In the cell that begins “mu, gamma, p = sp.symbols(")
        expect(room.locator(".cndp-result pre")).to_contain_text("the largest share of xS(x)")
        expect(room.locator(".cndp-derivation li mjx-container")).to_have_count(11)
        expect(page.locator("mjx-merror")).to_have_count(0)
        assert not faults
