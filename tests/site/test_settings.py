"""`cndp book` in a reader's own folder, with Jupyter Book's settings."""

import pytest

from cndp._lab import course
from cndp._lab.saving import HEADERS
from tests.site.test_links import run_book

pytestmark = pytest.mark.book


def notebook(code, text=""):
    return f"{HEADERS[0]}\n# A page\n\n{text}\n\n```{{code-cell}} ipython3\n{code}\n```\n"


def build(folder, pages, *changes):
    """A book of these pages, with some pieces of _config.yml replaced. The first page leads it."""
    course.copy_to(folder)
    for name, text in pages.items():
        (folder / "notebooks" / name).write_text(text)
    root, *others = (f"notebooks/{name}" for name in pages if "/" not in name)
    chapters = ", ".join(f"{{file: {name}}}" for name in others)
    (folder / "_toc.yml").write_text(f"format: jb-book\nroot: {root}\nchapters: [{chapters}]\n")
    settings = (folder / "_config.yml").read_text()
    for old, new in changes:
        assert old in settings
        settings = settings.replace(old, new)
    (folder / "_config.yml").write_text(settings)
    result = run_book(folder)
    assert result.returncode == 0, result.stderr[-2000:]
    return folder / "_build/html/notebooks"


def test_nothing_runs_if_execution_is_off_in_a_folder_of_any_name(tmp_path):
    folder = tmp_path / "Networks [winter]"
    folder.mkdir()
    (folder / "random.py").write_text("raise SystemExit")
    pages = {
        "mine.md": notebook("open('ran', 'w')", "[A deck](lectures/deck.md)"),
        "lectures/deck.md": notebook("open('ran', 'w')"),
        "old.rst": "An old page\n===========\n\nIt is *kept*.\n",
    }
    site = build(folder, pages, ("execute_notebooks: cache", 'execute_notebooks: "off"'))
    assert not list(folder.rglob("ran"))
    assert "<em>kept</em>" in (site / "old.html").read_text()
    assert sorted(path.name for path in site.rglob("*.html")) == ["deck.html", "mine.html", "old.html"]


def test_excluded_pages_do_not_run_and_allowed_errors_are_shown(tmp_path):
    pages = {
        "mine.md": notebook("print('once', file=open('log', 'a'), flush=True)\n1 / 0", "[A deck](lectures/draft.md)"),
        "slow.md": notebook("open('ran', 'w')"),
        "lectures/draft.md": notebook("open('ran', 'w')"),
    }
    execute = ("  timeout: 300", "  timeout: 300\n  allow_errors: true\n  exclude_patterns: ['slow*']")
    site = build(tmp_path, pages, execute, ("[_build,", "[_build, '**/draft.md',"))
    assert not list(tmp_path.rglob("ran"))
    assert (tmp_path / "notebooks/log").read_text() == "once\n"
    assert "ZeroDivisionError" in (site / "mine.html").read_text()
    assert not list(site.rglob("draft*"))
