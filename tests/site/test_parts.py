"""The build and the parts of the website's Python."""

import shutil
import subprocess

import pytest

from cndp._site import packing
from tests.browsing import ROOT, watched_page
from tests.serving import serving
from tests.site.building import build, cell, notebook

pytestmark = pytest.mark.book


@pytest.mark.browser
def test_a_build_with_no_network_has_frames_and_says_so_unless_it_is_to_be_published(browser, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    folder = tmp_path / "course"
    said = build(folder, {"mine.md": notebook(cell("import cndp\ncndp.explorers.studio()"))})
    assert said.count("This website has no Python") == 1
    with serving(folder / "_build/html") as address, watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/mine.html")
        page.get_by_text("This copy of the website has no Python. So you cannot draw here.").wait_for()
        assert not faults
    monkeypatch.setenv("CNDP_NEEDS_PYTHON", "1")
    assert "The website has no Python" in build(folder, fails=True)


def test_a_new_edition_replaces_the_scripts_of_a_site_whose_pages_are_unchanged(tmp_path, monkeypatch):
    package = shutil.copytree(ROOT / "cndp", tmp_path / "edition/cndp")
    monkeypatch.setenv("PYTHONPATH", str(package.parent))
    build(tmp_path / "course", {"mine.md": "# Mine"})
    pages = tmp_path / "course/_build/html/notebooks"
    before = (pages / "mine.html").read_text()
    (package / "_site/static/page.js").write_text("// new")
    build(tmp_path / "course")
    assert (pages.parent / "_static/page.js").read_text() == "// new"
    assert (pages / "mine.html").read_text() != before  # it names the script's version, for the browser's cache


def test_a_machine_with_only_python_gets_npm_by_pip(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    _, npm = packing._node(tmp_path)
    assert int(subprocess.check_output([*npm, "--version"], text=True).partition(".")[0]) >= 10


def test_a_download_with_another_checksum_is_refused(tmp_path):
    (tmp_path / "numpy.whl").write_bytes(b"something else")
    with pytest.raises(packing.NotFetched, match="numpy.whl has not the checksum"):
        packing._check([tmp_path / "numpy.whl"])


@pytest.mark.xdist_group("site")
def test_the_site_is_small_and_names_the_licences(site):
    assert sum(path.stat().st_size for path in site.rglob("*") if path.is_file()) < 70e6
    notices = (site / "_static/python/licences.txt").read_text()
    for part in ("Pyodide", "highs/", "prism-code-editor/", "numpy/", "sympy/", "mpmath", "networkx/", "contourpy/"):
        assert part in notices
