"""From `pip install` to a published edition, by the steps of docs/edition.md."""

import re

import pytest
import yaml
from bs4 import BeautifulSoup
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browsing import jupyter, open_notebook, run_all, watched_page
from tests.lecturer.manual import blocks, shell
from tests.numbering import numbers_due, numbers_in
from tests.serving import serving

pytestmark = [pytest.mark.install, pytest.mark.book, pytest.mark.browser, pytest.mark.sweep]
pytestmark.append(pytest.mark.xdist_group("lecturer"))
OURS = ["Revision", "My work"]
CHAPTERS = ["1. Selfish routing", "4. The number μ", "7. The best of two", "20. Our town"]


@pytest.fixture(scope="module")
def server(browser, desk):
    _, lab, _ = blocks("edition", "sh")
    command, *arguments = lab.split()
    with jupyter(desk, *arguments, command=[desk / "cndp-env/bin" / command]) as server:
        folder = desk / "my-course"
        settings, toc = blocks("edition", "yaml")
        settings = yaml.safe_load((folder / "_config.yml").read_text()) | yaml.safe_load(settings)
        (folder / "_config.yml").write_text(yaml.safe_dump(settings))
        (folder / "_toc.yml").write_text(toc)
        for name, text in zip(["20-our-town.md", "lectures/7-bridges.md"], blocks("edition", "md"), strict=True):
            (folder / "notebooks" / name).write_text(text)
        yield server


@pytest.fixture(scope="module")
def site(desk, server):
    (desk / "my-course/notebooks/05-bring-to-equilibrium.md").unlink()
    shell(desk, blocks("edition", "sh")[2])
    assert not (desk / "my-course/notebooks/05-bring-to-equilibrium.md").exists()
    return desk / "public_html/networks"


def page_of(site, name):
    return BeautifulSoup((site / f"notebooks/{name}.html").read_text(), "html.parser")


def expect_the_theorems(page):
    """Gives the links below the deck's own theorem."""
    page.keyboard.press("End")
    expect(page.locator(".present .cndp-block")).to_contain_text("Theorem 1 (Parallel bridges)")
    expect(page.locator(".present")).to_contain_text("Compare Theorem 1 with Braess's paradox, and with Theorem 4.1.")
    return page.locator(".present .steps p a")


def test_the_page_and_the_deck_work_in_jupyter(browser, server):
    with watched_page(browser) as (page, faults):
        open_notebook(page, server, "20-our-town")
        run_all(page)
        notebook = page.locator(".jp-Notebook")
        expect(notebook).to_contain_text("Exercise 20.1")
        expect(notebook).to_contain_text("Put your answer in the place of the three dots")
        expect(notebook).not_to_contain_text("7/3", use_inner_text=True)
        open_notebook(page, server, "lectures/7-bridges")
        expect(notebook).to_contain_text("Theorem 1 (Parallel bridges)")
        with page.expect_popup() as deck:
            page.get_by_role("link", name="Show as slides").click()
        expect(deck.value.locator(".present h1")).to_be_visible()
        with deck.value.expect_popup() as chapter:
            expect_the_theorems(deck.value).first.click()
        expect(chapter.value.locator("#braesss-paradox")).to_be_in_viewport()
        assert all("was not found: thm-anarchy" in each for each in faults)  # the editor knows one notebook's labels


def test_the_chapters_keep_their_numbers_and_the_welcome_lists_them(site):
    welcome = page_of(site, "00-welcome")
    assert [each.text for each in welcome.select("#ways-through td:first-child")] == CHAPTERS
    assert [each.text.strip() for each in welcome.select(".bd-sidebar-primary li a")][1:] == [*CHAPTERS, *OURS]
    assert not re.search(r"1 to 17|hardness piece|lecture hall", " ".join(welcome.article.text.split()))
    assert welcome.select_one(".logo__title").get_text("|") == "Networks & Games|Notes for the winter term"
    for name in ("01-selfish-routing", "04-the-number-mu", "07-the-best-of-two"):
        page = page_of(site, name)
        assert numbers_in(each.text for each in page.select("article .caption-number, .eqno")) == numbers_due(name)
        assert not page.select("h2 .section-number")
    assert "Exercise 7.1" in (site / "_sources/notebooks/07-the-best-of-two.ipynb").read_text()


def test_the_pdf_has_the_lecturers_cover_and_only_the_solutions_that_are_published(site):
    cover, contents, *others = (" ".join(page.extract_text().split()) for page in PdfReader(site / "cndp.pdf").pages)
    assert cover == "Networks & Games Notes for the winter term The Institute of Transport"
    assert all(title in contents for title in CHAPTERS)
    assert set(re.findall(r"Solution to Exercise (\d+)", " ".join(others))) == {"1", "7", "20"}
    assert "Exercise 4.1" in " ".join(others)


def test_no_published_file_holds_what_is_withheld(desk, site):
    solutions = re.findall(r":class: dropdown\n\n(.{40})", (desk / "cndp/notebooks/04-the-number-mu.md").read_text())
    for words in [*solutions, "This will be in the exam"]:
        assert not [path for path in site.rglob("*.*") if words.encode() in path.read_bytes()], words
    assert not page_of(site, "04-the-number-mu").select(".solution, .tag_hide-cell")
    assert page_of(site, "07-the-best-of-two").select(".solution")


def test_the_lecturers_exercise_and_deck_work_on_the_site(browser, site):
    with serving(site) as address, watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/20-our-town.html")
        for typed, verdict in (("2", "Hint: Both bridges take the same time."), ("2,333", "Right.")):
            page.get_by_label("Your answer").fill(typed)
            page.keyboard.press("Enter")
            expect(page.locator(".cndp-answer [role=status]")).to_contain_text(verdict)
        page.get_by_role("link", name="these slides").click()
        expect(page.locator(".present h1")).to_be_visible()
        expect_the_theorems(page).last.click()
        expect(page.locator("#thm-anarchy")).to_be_in_viewport()
        assert not faults
