"""`cndp book` in a reader's own folder, with Jupyter Book's settings."""

import pytest

from tests.site.building import build, cell, notebook

pytestmark = pytest.mark.book
RUNS = cell("open('ran', 'w')")


def test_nothing_runs_if_execution_is_off_in_a_folder_of_any_name(tmp_path):
    folder = tmp_path / "Networks [winter]"
    folder.mkdir()
    (folder / "random.py").write_text("raise SystemExit")
    pages = {
        "mine.md": notebook(f"[A deck](lectures/deck.md)\n\n{RUNS}"),
        "lectures/deck.md": notebook(RUNS),
        "old.rst": "An old page\n===========\n\nIt is *kept*.\n",
    }
    build(folder, pages, execute={"execute_notebooks": "off"})
    site = folder / "_build/html/notebooks"
    assert not list(folder.rglob("ran"))
    assert "<em>kept</em>" in (site / "old.html").read_text()
    assert sorted(path.name for path in site.rglob("*.html")) == ["deck.html", "mine.html", "old.html"]


def test_excluded_pages_do_not_run_and_allowed_errors_are_shown(tmp_path):
    failing = cell("print('once', file=open('log', 'a'), flush=True)\n1 / 0")
    pages = {
        "mine.md": notebook(f"[A deck](lectures/draft.md)\n\n{failing}"),
        "slow.md": notebook(RUNS),
        "lectures/draft.md": notebook(RUNS),
    }
    execute = {"execute_notebooks": "cache", "allow_errors": True, "exclude_patterns": ["slow*"]}
    build(tmp_path, pages, execute=execute, exclude_patterns=["_build", "**/draft.md"])
    site = tmp_path / "_build/html/notebooks"
    assert not list(tmp_path.rglob("ran"))
    assert (tmp_path / "notebooks/log").read_text() == "once\n"
    assert "ZeroDivisionError" in (site / "mine.html").read_text()
    assert not list(site.rglob("draft*"))
