"""The boxes under the exercises."""

import re

import pytest
import sympy
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from cndp.exercises._answers import ANSWERS
from tests.browsing import PAGES, watched_page

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]


def answer(page, name, *texts):
    """Type an answer. Gives what the box then says."""
    form = page.locator(f"#ex-{name} form")
    for box, text in zip(form.get_by_role("textbox").all(), texts, strict=True):
        box.fill(text)
    box.press("Enter")
    return form.get_by_role("status").inner_text()


def test_every_exercise_with_numbers_or_a_formula_has_a_box_that_knows_its_answer_and_hint(browser, site, address):
    seen = set()
    with watched_page(browser) as (page, faults):
        page.route(re.compile(r"/(tex-chtml|cndp)\.js"), lambda route: route.fulfill(body=""))  # slow, and not needed
        for chapter in PAGES:
            markup = BeautifulSoup((site / f"notebooks/{chapter}.html").read_text(), "html.parser")
            assert not re.search(r"\bEnter (the|them|it)\b|three dots", markup.select("article")[0].text)
            names = [each["id"].removeprefix("ex-") for each in markup.select(".exercise:has(form)")]
            if names:
                page.goto(f"{address}/notebooks/{chapter}.html")
            for name in names:
                right, hint = ANSWERS[name]
                right = [0.688, 0.688, 2.47] if name == "beat-towns" else right
                parts = right if isinstance(right, list) else [right]
                texts = [str(part) if isinstance(part, sympy.Expr) else f"{part:.4g}" for part in parts]
                assert answer(page, name, *texts) == "✓ Right.", name
                wrong = answer(page, name, *texts[:-1], f"1.3*({texts[-1]})")
                assert wrong == f"Not yet. Hint: {hint.replace('`', '')}", name
                example = page.locator(f"#ex-{name} input").first.get_attribute("placeholder")
                example = example.removeprefix("as in ").split(" or ")[0]
                assert "Hint" in answer(page, name, *[example] * len(texts)), name  # it can be read, and is no answer
                seen.add(name)
        assert not faults
    assert set(ANSWERS) - seen == {"relaxation-gap"}  # its answer is a network


def test_a_box_takes_numbers_as_people_write_them(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/10-budgets.html")
        for text in ("4/3", "1.333", "1,333", " 1,33333 ", "1 + 1/3", "2²/3", "13.33e-1", "1/(1 − 1/4)", "√(16/9)"):
            assert "Right" in answer(page, "budget-tight", text), text
        for text in ("1.33", "1333", "3/4", "1/0", "0/0", "-4/3", "-2^2/-4"):
            assert "Hint" in answer(page, "budget-tight", text), text
        for text in ("1 1/3", "4/", "(4/3", "4/3)", "x", "<b>", "constructor", "1.3.3"):
            assert "cannot be read as a number" in answer(page, "budget-tight", text), text
        assert "every box" in answer(page, "budget-series", "2", "")
        assert "Hint" in answer(page, "budget-series", "1", "2")
        page.goto(f"{address}/notebooks/08-np-hardness.html")
        for text in ("4013.1", "4013,1", "4,013.1", "4.013,1", "4,013"):
            assert "Right" in answer(page, "threshold", text), text
        page.goto(f"{address}/notebooks/02-designing-a-network.html")
        for text in ("2d√ℓ", "2 d sqrt(l)", "sqrt(4 d^2 ell)"):
            assert "Right" in answer(page, "one-road", text), text
        assert "Hint" in answer(page, "one-road", "2 l sqrt(d)")
        assert "Hint" in answer(page, "beat-towns", "-1", "-1", "-1")
        assert not faults


def test_progress_is_kept_in_the_browser(browser, address):
    with watched_page(browser) as (page, _):
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        answer(page, "two-roads", "2")
        answer(page, "useful-shortcut", "0,5")
        page.reload()
        expect(page.locator(".cndp-answer [role=status]")).to_contain_text(["Right", "Hint"])
        expect(page.locator("#ex-useful-shortcut input")).to_have_value("0,5")
        expect(page.locator("#ex-write-frank-wolfe")).to_contain_text("takes Python")


def test_a_box_works_where_the_browser_keeps_nothing(browser, address):
    with watched_page(browser) as (page, _):
        page.goto(f"{address}/notebooks/01-selfish-routing.html")
        page.evaluate("() => { Storage.prototype.setItem = () => { throw new Error('full') } }")
        assert answer(page, "two-roads", "2") == "✓ Right. This browser keeps nothing for your next visit."
