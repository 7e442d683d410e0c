"""Cells on the website: edited, run, stopped and found again."""

import pytest
from playwright.sync_api import expect

from tests.browsing import practise, redrawn, watched_page

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]


def cell_with(page, text):
    """The cell whose code had this text in the book."""
    return page.locator(".cell", has=page.locator(".cell_input > .notranslate", has_text=text))


def run(cell, code):
    if not cell.locator("textarea").count():
        cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill(code)
    cell.page.keyboard.press("Shift+Enter")


def test_mu_is_derived_for_a_latency_of_ones_own(browser, address):
    with watched_page(browser, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/notebooks/04-the-number-mu.html")
        share, limit, power = (cell_with(page, text) for text in ("def share", "mu_affine = ", "share(x**Delta)"))
        expect(cell_with(page, "Imports, and")).to_contain_text("This cell needs matplotlib")
        share.get_by_role("button", name="Edit").click()
        book = share.locator("textarea").input_value()
        run(share, book.replace("a + b * x", "a + b * x**2"))
        limit.get_by_role("button", name="Run").click()  # the cell between them has not been run
        expect(limit.locator(".cndp-result math")).to_have_text("μ=3(1−13)(1+13)3")  # √3(1 − 1/√3)(1 + 1/√3)/3 = 2√3/9
        expect(limit.locator(".cell_output").first).to_be_hidden()

        run(power, "print('<b>one</b>')\ndisplay(examples.braess())\nshare(x) / nothing")
        expect(power.locator(".cndp-result pre").first).to_have_text("<b>one</b>")
        expect(power.locator(".cndp-result svg")).to_be_visible()
        expect(power.get_by_role("alert")).to_contain_text("Line 3: share(x) / nothing\nNameError")
        run(power, "import scipy.optimize as so\nso.brentq")
        expect(power.get_by_role("alert")).to_contain_text("This needs scipy, which is not on the website")
        run(power, "explorers.studio(examples.pigou())")
        with redrawn(power):
            power.get_by_role("button", name="Add node").click()
        expect(power).to_contain_text("No road touches")

        run(share, "x = (")
        expect(share.get_by_role("alert")).to_contain_text("SyntaxError")
        limit.get_by_role("button", name="Run").click()
        expect(limit).to_contain_text("A cell above has an error")
        share.get_by_role("button", name="Back to the book's code").click()
        expect(share.locator("textarea")).to_have_value(book)
        page.reload()
        share.get_by_role("button", name="Back to my code").click()
        expect(share.locator("textarea")).to_have_value("x = (")
        expect(power).to_contain_text("This result is out of date")

        share.get_by_role("button", name="Back to the book's code").click()
        share.locator("textarea").press("z")  # a slip, while the reader's own code is aside
        share.locator("textarea").press("Backspace")
        page.reload()
        share.get_by_text("Your earlier code").click()
        expect(share.locator(".cndp-earlier pre")).to_have_text(["x = ("])
        expect(share.get_by_role("button", name="Edit")).to_be_visible()
        assert not faults


@pytest.mark.sweep
def test_a_network_is_an_answer(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/11-how-tight.html")
        cell = cell_with(page, "These are the three towns")
        cell.get_by_role("button", name="Run and check").click()
        expect(cell.locator(".cndp-result")).to_contain_text("Not yet.")
        expect(cell.locator(".cndp-result svg")).to_contain_text("5 + x")
        book = cell.locator("textarea").input_value()
        mine = book.replace('"x", 4', '"x", 1').replace('"5 + x", 1', "3, 0").replace('"C", 2)]', '"C", 1.2)]')
        run(cell, mine)  # the solution's network, with twice its demands
        expect(cell.locator(".cndp-result")).to_have_text("Right.")
        assert not faults


def test_a_program_is_typed_stopped_and_kept_on_a_tablet(browser, address):
    with watched_page(browser, 820, 1100, has_touch=True, is_mobile=True, reduced_motion="reduce") as (page, faults):
        page.goto(f"{address}/notebooks/11-how-tight.html")
        cell = cell_with(page, "Change them, or start afresh")
        editor = cell.get_by_role("textbox", name="Your answer, in Python")
        skeleton = editor.input_value()
        editor.tap()
        page.keyboard.press("Control+a")
        page.keyboard.type("while True:\nprint(1)")
        expect(editor).to_have_value("while True:\n    print(1)")
        page.keyboard.press("Escape")
        page.keyboard.press("Enter")
        expect(cell.locator(".cndp-result")).to_contain_text("The rest is left out")
        cell.get_by_role("button", name="Stop").tap()
        expect(cell).to_contain_text("Stopped.")
        editor.fill(skeleton)
        cell.get_by_role("button", name="Run and check").tap()
        expect(cell).to_contain_text("Not yet.")
        answer = skeleton.replace('"x", 4', '"x", 1').replace('"5 + x", 1', "3, 0").replace('"C", 2)]', '"C", 1.2)]')
        editor.fill(answer)
        cell.get_by_role("button", name="Run and check").tap()
        expect(cell).to_contain_text("Right.")

        other = page.context.new_page()
        page.evaluate("""localStorage["cndp cell notebooks/11-how-tight 0f 0"] = '{"version": 1, "code": "old"}'""")
        other.goto(page.url)
        expect(other.get_by_role("textbox", name="Your answer, in Python")).to_have_value(answer)
        expect(other.locator(".cndp-left-over pre")).to_have_text("old")
        editor.fill("newer")
        expect(other.get_by_role("textbox", name="Your answer, in Python")).to_have_value("newer")
        assert not faults


def test_another_problem_is_asked_for_on_a_phone_and_outlives_a_reload(browser, address):
    with watched_page(browser, width=375, height=700) as (page, faults):
        page.goto(f"{address}/notebooks/04-the-number-mu.html")
        explorer = page.locator("#another-one-like-this .cndp-explorer")
        problem = practise(explorer)
        page.reload()
        expect(explorer.locator(".cndp-scene > p")).to_have_text(problem)
        assert not faults
