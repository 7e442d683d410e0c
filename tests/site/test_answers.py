"""The boxes under the exercises."""

import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from cndp.exercises import check
from cndp.exercises._answers import ANSWERS
from tests.browsing import PAGES, ROOT, sample, watched_page
from tests.exercises.spellings import SPELLINGS

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("site")]


def has_exercises(name):
    return "{exercise}" in (ROOT / f"notebooks/{name}.md").read_text()


def answer(page, name, *texts):
    """Type an answer. Gives what the box then says."""
    form = page.locator(f"#ex-{name} form")
    for box, text in zip(form.get_by_role("textbox").all(), texts, strict=True):
        box.fill(text)
    box.press("Enter")
    expect(form.get_by_role("status")).not_to_be_empty()  # typing has emptied it
    return form.get_by_role("status").inner_text()


def test_every_exercise_with_numbers_or_a_formula_has_a_box(site):
    articles = [BeautifulSoup((site / f"notebooks/{name}.html").read_text(), "html.parser").article for name in PAGES]
    assert not any(re.search(r"\bEnter (the|them|it)\b|three dots", article.text) for article in articles)
    boxed = {each["id"].removeprefix("ex-") for article in articles for each in article.select(".exercise:has(form)")}
    assert set(ANSWERS) - boxed == {"relaxation-gap"}  # its answer is a network


@pytest.mark.parametrize("chapter", sample([name for name in PAGES if has_exercises(name)], "02", "10"))
def test_each_box_knows_its_answer_and_its_hint(browser, address, chapter):
    with watched_page(browser) as (page, faults):
        page.route(re.compile(r"/(tex-chtml|explorer)\.js"), lambda route: route.fulfill(body=""))  # they are slow
        page.goto(f"{address}/notebooks/{chapter}.html")
        exercises = page.locator(".exercise:has(form)").all()
        assert exercises
        for name in [exercise.get_attribute("id").removeprefix("ex-") for exercise in exercises]:
            hint = ANSWERS[name].hint
            texts = ["0.688", "0.688", "2.47"] if name == "beat-towns" else ANSWERS[name].values
            assert answer(page, name, *texts).startswith("✓ Right."), name
            wrong = answer(page, name, *texts[:-1], f"1.3*({texts[-1]})")
            assert wrong.startswith("Not yet. Read as"), name
            assert wrong.endswith(f"Hint: {hint.replace('`', '')}"), name
            example = page.locator(f"#ex-{name} input").first.get_attribute("placeholder")
            example = example.removeprefix("as in ").split(" or ")[0]
            assert "Hint" in answer(page, name, *[example] * len(texts)), name  # it can be read, and is no answer
        assert not faults


@pytest.mark.parametrize("name", sample(SPELLINGS, "threshold", "one-road"))
def test_a_box_marks_what_people_write_just_as_check_does(browser, site, address, name):
    with watched_page(browser) as (page, faults):
        page.route(re.compile(r"/(tex-chtml|explorer)\.js"), lambda route: route.fulfill(body=""))
        [file] = (file for file in site.glob("notebooks/*.html") if f'id="ex-{name}"' in file.read_text())
        page.goto(f"{address}/notebooks/{file.name}")
        for verdict, texts in SPELLINGS[name].items():
            for text in texts:
                said = answer(page, name, text).removeprefix("✓ ")
                assert said.startswith(verdict), text
                assert check(name, text).text.replace("`", "").endswith(said), text
        assert not faults


def test_an_answer_in_several_boxes_needs_all_in_their_order(browser, address):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/10-budgets.html")
        assert "every box" in answer(page, "budget-series", "2", "")
        assert "Hint" in answer(page, "budget-series", "1", "2")
        page.goto(f"{address}/notebooks/02-designing-a-network.html")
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
        expect(page.locator("#ex-write-frank-wolfe form")).to_have_count(0)  # its answer is written in a cell


def test_answers_that_the_second_release_stored_come_back(browser, address):
    with watched_page(browser) as (page, _):
        page.add_init_script("""localStorage.setItem("cndp answer budget-series", '["2","1,0"]')""")
        page.goto(f"{address}/notebooks/10-budgets.html")
        expect(page.locator("#ex-budget-series input").last).to_have_value("1,0")
        expect(page.locator("#ex-budget-series [role=status]")).to_contain_text("Right")
