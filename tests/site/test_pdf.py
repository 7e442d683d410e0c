"""The printed book."""

import re

import pytest
from pypdf import PdfReader

from cndp._cli.launch import find_browser
from cndp._site import printing
from tests.browsing import DOCS, PAGES, ROOT, explorers_in
from tests.numbering import numbers_due

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.sweep, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def book(browser, site):
    return PdfReader(site / "cndp.pdf")


@pytest.fixture(scope="module")
def pages(book):
    """The text of each page, by its number, without spaces."""
    return {number: "".join(page.extract_text().split()) for number, page in enumerate(book.pages, 1)}


def test_the_formulas_are_typeset_and_every_explorer_has_its_picture(pages):
    text = "".join(page for page in pages.values() if "Aneditionofyourown" not in page)  # which shows pages' source
    assert not re.search(r"\\\(|\\\[|\\gamma|\\sum|:::|Youranswer(?!s)|Runandcheck|StartPython", text)
    explorers = sum(explorers_in(ROOT / f"notebooks/{name}.md") for name in PAGES)
    practice = sum("explorers.practice(" in (ROOT / f"notebooks/{name}.md").read_text() for name in PAGES)
    assert text.count("Anexplorer,whichmoves") == explorers - practice
    assert "Clicktheplustogive" not in text  # the empty workbench
    assert "seetheredpath" in text
    assert "capacityofeachtownroad" in pages[3]  # a label in the first explorer's picture


def test_the_contents_give_the_page_of_each_chapters_heading(book, pages):
    _contents, *headings = (entry for entry in book.outline if not isinstance(entry, list))
    assert len(headings) == len(PAGES) - 1 + len(DOCS) + 2  # less My work, and with the solutions and the index
    start = [heading.title for heading in headings].index("Reference") + 1
    del headings[start : start + sum("/" in name for name in DOCS)]  # its subjects, which the contents leave out
    for heading in headings:
        assert "".join(heading.title.split()) + str(book.get_destination_page_number(heading) + 1) in pages[2]


def test_each_exercise_names_the_page_at_the_back_that_has_its_solution(pages):
    text = "".join(pages.values())
    back = int(re.search(r"Solutions(\d{3})", pages[2])[1])
    exercises = [each.replace(" ", "") for name in PAGES for each in numbers_due(name) if each.startswith("Exercise")]
    named = [int(number) for number in re.findall(r"Solutiononpage(\d{3})", text)]
    for exercise, number in zip(exercises, named, strict=True):
        assert number >= back
        assert f"Solutionto{exercise}(" in pages[number]
    assert text.count("SolutiontoExercise") == len(exercises)


def test_the_index_has_both_vocabularies_and_the_authors_at_their_pages(book, pages):
    first = int(re.search(r"Index(\d{3})", pages[2])[1])
    text = "\n".join(page.extract_text() for page in book.pages[first - 1 :])
    entries = {name: numbers.split(", ") for name, numbers in re.findall(r"^(\D+), ([\d, ]+)$", text, re.MULTILINE)}
    assert len(entries) > 100
    assert all(int(number) < first for numbers in entries.values() for number in numbers)
    assert entries["Link (edge)"] == entries["Edge"]
    for name in ("Externality", "Best load", "Discount", "Supremum", "Hoeffding", "Marcotte"):
        assert all(name.replace(" ", "").lower() in pages[int(number)].lower() for number in entries[name])


def test_no_link_leads_to_a_file_and_the_site_links_to_the_book(book, site):
    notes = (note.get_object() for page in book.pages for note in page.get("/Annots", []))
    addresses = [note["/A"]["/URI"] for note in notes if "/A" in note]
    assert "https://doi.org/10.1007/BF01918335" in addresses
    assert all(address.startswith("https://") for address in addresses)
    assert 'href="../cndp.pdf"' in (site / "notebooks/00-welcome.html").read_text()


def test_a_page_that_never_gets_ready_is_refused(browser, tmp_path):
    (tmp_path / "book.html").write_text(r"<p>\(x\)</p>")
    with pytest.raises(printing.PrintingError, match="not ready"):
        printing._print(find_browser(), tmp_path / "book.html", "The book")


def test_the_map_of_the_theorems_is_on_one_page_and_the_summaries_follow(pages):
    [first] = [number for number, text in pages.items() if "Lemma1.1Variationalinequality" in text]
    assert "Theorem10.24/3isbestpossible" in pages[first]
    assert "Shrinkeachedgeuntilitstimeequalsitsweight" in "".join(pages[first + i] for i in range(3))
