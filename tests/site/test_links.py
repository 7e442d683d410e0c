"""A reader's own table of contents may leave out pages that the chapters link to, and never lists a deck."""

import subprocess
import sys

import pytest
from playwright.sync_api import expect

from cndp._lab import course
from cndp._lab.saving import HEADERS
from tests.browsing import watched_page
from tests.explorers.test_own import EXAMPLE
from tests.paging import EVERY_TYPE, expect_every_type_is_obeyed
from tests.serving import serving

pytestmark = pytest.mark.book


def run_book(folder, *options):
    return subprocess.run([sys.executable, "-m", "cndp", "book", folder, *options], capture_output=True, text=True)


def build(folder, link, settings=""):
    course.copy_to(folder)
    with open(folder / "_config.yml", "a") as file:
        file.write(settings)
    (folder / "_toc.yml").write_text("format: jb-book\nroot: notebooks/mine\n")
    (folder / "notebooks/mine.md").write_text(f"# Mine\n\nSee [the *solver*]({link}) too.\n")
    return run_book(folder)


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


@pytest.mark.browser
@pytest.mark.xdist_group("site")
def test_a_deck_obeys_every_slide_type_and_outlives_a_reload(browser, tmp_path):
    (tmp_path / "notebooks/lectures").mkdir(parents=True)
    (tmp_path / "notebooks/lectures/types.md").write_text(EVERY_TYPE)
    result = build(tmp_path, "lectures/types.md", "publish_notes: true\n")
    assert result.returncode == 0, result.stderr[-2000:]
    assert "skipped" not in (tmp_path / "_build/html/notebooks/lectures/types.html").read_text()
    with serving(tmp_path / "_build/html") as address, watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/lectures/types.html")
        expect_every_type_is_obeyed(page)
        assert not faults


@pytest.mark.browser
def test_the_manuals_explorer_moves_on_a_lecturers_site(browser, tmp_path):
    course.copy_to(tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: notebooks/mine\n")
    (tmp_path / "notebooks/mine.md").write_text(f"{HEADERS[0]}\n# Mine\n\n```{{code-cell}} ipython3\n{EXAMPLE}```\n")
    assert run_book(tmp_path).returncode == 0
    with watched_page(browser) as (page, faults):
        page.goto((tmp_path / "_build/html/notebooks/mine.html").as_uri())
        page.get_by_role("slider").press("ArrowRight")
        expect(page.locator(".cndp-sentence")).to_have_text("The narrow road carries 0.60.")
        expect(page.locator(".cndp-sheet svg")).to_contain_text("flow 0.4")
        assert not faults
