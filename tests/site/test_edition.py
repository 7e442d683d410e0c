"""What a lecturer's edition leaves out, and which exercises get the book's answers."""

import jupytext
import nbformat
import pytest
from bs4 import BeautifulSoup

from cndp._browser.programs import statements
from cndp._site.withholding import drop_what_nothing_refers_to, without_comments, without_solutions
from tests.browsing import ROOT
from tests.site.building import build, holding, notebook

TWO_ROADS = """\
:::{exercise} Two congested roads
:label: ex-two-roads

Two parallel roads of capacity 1 have the latencies $2x$ and $1 + x$. The demand is 2. How long does a trip take in
equilibrium? Give four significant digits, or the exact value.
:::
"""
SOLVED = """\
````{exercise}
:label: ex-mine

A question.
````

```{solution} ex-mine
A quokka.
```

```{code-cell} ipython3
:tags: [hide-cell]

print("quokka")
```
"""
NOTE = '+++ {"slideshow": {"slide_type": "notes"}}\n\n'


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/[01][0-9]-*.md"))[1:], ids=lambda path: path.stem)
def test_a_chapter_loses_its_solutions_and_nothing_that_its_other_cells_need(path):
    whole = jupytext.read(path).cells
    kept = without_solutions(jupytext.read(path).cells)
    text = "\n".join(cell.source for cell in kept)
    assert "{solution}" not in text and "The solution's code" not in text
    assert text.count("{exercise}") == path.read_text().count("{exercise}") == len(whole) - len(kept)

    def names(cells, role):
        code = [cell.source for cell in cells if cell.cell_type == "code"]
        return {name for source in code for each in statements(0, source) for name in getattr(each, role)}

    assert not names(kept, "uses") & (names(whole, "changes") - names(kept, "changes"))


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("a <!-- b\n\n```\nc\n```\n--> d", "a  d"),
        ("a\n% b\n  % c\n> % d\n5% e", "a\n5% e"),
        ("```{note}\n% a\nb\n```\n% c\n:::{note}\n<!-- d -->\n:::", "```{note}\nb\n```\n:::{note}\n\n:::"),
        ("a\n\n<!-- never closed\n\nb", "a\n\n"),
        ("`<!-- a -->`\n\n```python\n%timeit b\n```\n\n~~~html\n<!-- c -->\n~~~", None),
        ("a[^1]\n\n[^1]: b <!-- c -->\n\n[^2]: d[^3]\n\n    e\n\nf\n\n[^3]: g", "a[^1]\n\n[^1]: b \n\n\n\nf\n\n"),
        ("As follows[^1]: a\n\n[^1]: b", None),
        ("a\n\n[^1]:b", "a\n\n"),
        ("[a][B]\n\n[b]: b.md\n[c]: c.md\n[//]: # (d)", "[a][B]\n\n[b]: b.md\n\n"),
    ],
)
def test_comments_and_unused_footnotes_go_and_code_stays(text, kept):
    cell = nbformat.v4.new_markdown_cell(without_comments(text))
    drop_what_nothing_refers_to([cell])
    assert cell.source == (kept or text)


@pytest.mark.book
def test_what_is_taken_back_leaves_a_site_that_was_built_before(tmp_path):
    toc = {"root": "notebooks/mine", "chapters": [{"file": "notebooks/other"}, {"file": "notebooks/notation"}]}
    books = "80 minutes, for chapters 4 to 6. The number mu takes 30, and each algorithm 25."
    pages = {
        "mine.md": notebook(f"[A deck](lectures/deck.md), [the symbols](notation.md)\n\n{SOLVED}"),
        "other.md": notebook(SOLVED.replace("ex-mine", "ex-other").replace("quokka", "llama")),
        "lectures/deck.md": notebook(f"[Symbols](../notation.md)\n\n{NOTE}A gecko.\n\n{NOTE}{books}\n"),
    }
    build(tmp_path, pages, toc, publish_notes=True)
    assert holding(tmp_path, "quokka") == ["mine.html", "mine.ipynb", "mine.ipynb.bin", "mine.md", "searchindex.js"]
    assert holding(tmp_path, "gecko") == ["deck.html"]
    site = tmp_path / "_build/html"
    assert "Exercise 1" in (site / "notebooks/other.html").read_text()  # as in JupyterLab, though it is the second
    (site / "cndp.pdf").write_text("quokka")
    (site / "CNAME").write_text("my host")

    (tmp_path / "notebooks/notation.md").unlink()
    said = build(tmp_path, withhold_solutions=["mine"])
    assert holding(tmp_path, "quokka") == holding(tmp_path, "gecko") == holding(tmp_path, "notation.html") == []
    assert "other.html" in holding(tmp_path, "llama")
    assert holding(tmp_path, books) == []
    assert "The speaker's notes, 2 in all, are not published" in said
    assert (site / "CNAME").exists()
    assert not list(site.rglob("notation*")) and not (tmp_path / "notebooks/notation.md").exists()

    assert "Your own notes, 1 in all, are not published" in build(tmp_path)
    assert (holding(tmp_path, "gecko"), holding(tmp_path, books)) == ([], ["deck.html"])


@pytest.mark.book
def test_the_numbers_are_those_of_the_files_also_in_a_second_build(tmp_path):
    parts = [{"numbered": True, "chapters": [{"file": "notebooks/7-a"}]}, {"chapters": [{"file": "notebooks/b"}]}]
    others = {"7-a.md": notebook(f"## Roads\n\n{SOLVED}"), "b.md": "# Another"}
    for pages in ({"mine.md": "# First", **others}, {"mine.md": "# Second"}):
        build(tmp_path, pages, {"root": "notebooks/mine", "parts": parts})
        page = BeautifulSoup((tmp_path / "_build/html/notebooks/7-a.html").read_text(), "html.parser")
        numbers = [each.text.strip() for each in page.select("article .section-number, .exercise .caption-number")]
        assert numbers == ["7.", "7.1.", "Exercise 7.1"]


@pytest.mark.book
def test_a_label_of_the_book_gets_its_answer_only_with_its_question(tmp_path):
    changed = TWO_ROADS.replace("two-roads", "one-road")
    own = TWO_ROADS.replace("two-roads", "bpr-load") + '\n```{code-cell}\nAnswer = max\nAnswer("5", "<i>Mine")\n```\n'
    said = build(tmp_path, {"mine.md": notebook(f"{TWO_ROADS}\n{changed}\n{own}")})
    page = BeautifulSoup((tmp_path / "_build/html/notebooks/mine.html").read_text(), "html.parser")
    assert "Put v on one road" in page.select_one("#ex-two-roads form")["data-exercise"]
    assert not page.select("#ex-one-road form")
    assert '"<i>Mine"' in page.select_one("#ex-bpr-load form")["data-exercise"]
    assert said.count("is the label of an exercise of the book") == 1
    assert "ex-one-road is the label" in said


@pytest.mark.book
@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"withold_solutions": [4]}, "Did you mean withhold_solutions?"),
        ({"withhold_solutions": [40]}, "has 40, which is not in notebooks/"),
        ({"withhold_solutions": ["mine"]}, "A solution could not be withheld"),
    ],
)
def test_a_solution_that_would_be_published_against_the_lecturers_wish_fails_the_build(tmp_path, settings, cause):
    page = notebook(f"{TWO_ROADS}\n- A list\n\n  :::{{solution}} ex-two-roads\n  Two.\n  :::\n")
    assert cause in build(tmp_path, {"mine.md": page}, fails=True, **settings)
