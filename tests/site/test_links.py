"""A reader's own table of contents may leave out pages that the chapters link to."""

import subprocess
import sys

import pytest

from cndp._cli import course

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
