"""A reader's own table of contents may leave out pages that the chapters link to, and never lists a deck."""

import subprocess
import sys

import pytest

from cndp._cli import course
from cndp._cli.saving import HEADERS

pytestmark = pytest.mark.book


def build(folder, link):
    course.copy_to(folder)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: notebooks/mine\n")
    (folder / "notebooks/mine.md").write_text(f"# Mine\n\nSee [the *solver*]({link}) too.\n")
    return subprocess.run([sys.executable, "-m", "cndp", "book", folder], capture_output=True, text=True)


def test_a_link_to_a_page_that_is_left_out_becomes_text(tmp_path):
    result = build(tmp_path, "../docs/solver.md")
    assert result.returncode == 0, result.stderr[-2000:]
    page = (tmp_path / "_build/html/notebooks/mine.html").read_text()
    assert "the <em>solver</em>" in page
    assert "solver.html" not in page


def test_a_misspelt_link_fails_the_build(tmp_path):
    result = build(tmp_path, "../docs/sovler.md")
    assert result.returncode != 0
    assert "sovler" in result.stderr


def test_a_lecturers_deck_is_on_the_site_once_a_page_links_to_it(tmp_path):
    decks = tmp_path / "notebooks/lectures"
    decks.mkdir(parents=True)
    (decks / "my map.png").write_bytes(b"a picture")
    cells = "```{code-cell} ipython3\nprint('<one>')\n```\n\n```{code-cell} ipython3\n1 / 0\n```\n"
    (decks / "mine.md").write_text(f"{HEADERS[0]}\n# My deck\n\n![A map](my%20map.png)\n\n{cells}")
    result = build(tmp_path, "lectures/mine.md")
    assert result.returncode == 0, result.stderr[-2000:]
    site = tmp_path / "_build/html/notebooks"
    assert 'href="lectures/mine.html"' in (site / "mine.html").read_text()
    assert sorted(path.name for path in (site / "lectures").iterdir()) == ["mine.html", "my map.png"]
    page = (site / "lectures/mine.html").read_text()
    assert "&lt;one&gt;" in page
    assert "ZeroDivisionError" in page
