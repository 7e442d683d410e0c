"""The course from a source archive and from a git URL. tests/lecturer/ installs it from its folder."""

import json
import shutil
import subprocess
import urllib.request
import zipfile

import pytest

from cndp._lab import course
from tests.browsing import ROOT, jupyter

pytestmark = pytest.mark.install
LIBRARY_TESTS = [
    "latency",
    "theory",
    "arrays",
    "model",
    "routing/test_equilibrium.py",
    "algorithms/test_algorithms.py",
    "formats/test_files.py",
    "formats/test_graphs.py",
    "draw",
    "test_datasets.py",
    "test_promises.py",
]


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout


def environment(uv, folder, python, *packages):
    run(uv, "venv", "--python", python, folder)
    run(uv, "pip", "install", "--python", folder / "bin/python", *packages)
    return folder / "bin"


def test_a_wheel_has_every_file_of_the_library_and_of_the_course(uv, tmp_path):
    run(uv, "build", "--wheel", "--out-dir", tmp_path, ROOT)
    [wheel] = tmp_path.glob("*.whl")
    library = [path for path in ROOT.glob("cndp/**/*.*") if "__pycache__" not in path.parts]
    pages = [path for pattern in course.CONTENTS for path in ROOT.glob(pattern)]
    wanted = {path.relative_to(ROOT).as_posix() for path in library}
    wanted |= {f"cndp/_course/{path.relative_to(ROOT).as_posix()}" for path in pages}
    assert wanted - set(zipfile.ZipFile(wheel).namelist()) == set()


@pytest.mark.sweep
def test_a_wheel_brings_the_course_the_slides_and_the_site(uv, tmp_path):
    run(uv, "build", "--out-dir", tmp_path, ROOT)
    cndp = environment(uv, tmp_path / "env", "3.11", *tmp_path.glob("*.whl")) / "cndp"
    folder = tmp_path / "mon cours é"
    with jupyter(tmp_path, "lecture", "4", folder.name, command=[cndp]) as server:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.addheaders = [("Authorization", f"token {server['token']}")]
        assert json.load(opener.open(f"{server['url']}api/contents/notebooks/laboratory.md"))["type"] == "notebook"
        deck = opener.open(server["url"])
        assert deck.url.endswith("4-hardness.md")
        assert 'data-slide="slide"' in deck.read().decode()
    assert not (tmp_path / ".jupyter").exists()

    # The reader shortens the book, and adds to it. Building must respect both.
    (folder / "_toc.yml").write_text("format: jb-book\nroot: notebooks/00-welcome\n")
    welcome = folder / "notebooks/00-welcome.md"
    welcome.write_text(welcome.read_text().partition("This is the **")[0] + "My own note.\n")
    run(cndp, "book", folder, cwd=tmp_path)
    page = (folder / "_build/html/notebooks/00-welcome.html").read_text()
    assert "My own note." in page
    assert "cndp-explorer" in page


@pytest.mark.sweep
def test_a_git_url_installs_and_the_library_passes_on_python_3_13(uv, tmp_path):
    versions = (
        subprocess.run(["pyenv", "prefix", "3.13"], capture_output=True, text=True) if shutil.which("pyenv") else None
    )
    python = (
        f"{versions.stdout.strip()}/bin/python" if versions and not versions.returncode else shutil.which("python3.13")
    )
    if not python:
        pytest.skip("Install Python 3.13, with pyenv or as python3.13 on the PATH.")
    packages = [f"cndp @ git+{ROOT.as_uri()}", "pytest", "hypothesis", "playwright", "pandas", "openpyxl"]
    scripts = environment(uv, tmp_path / "env", python, *packages)
    assert list(tmp_path.glob("env/lib/*/site-packages/cndp/py.typed"))
    shutil.copytree(ROOT / "tests", tmp_path / "tests")
    code = "from cndp._lab import course; import pathlib; course.copy_to(pathlib.Path('course'))"
    run(scripts / "python", "-c", code, cwd=tmp_path)
    assert (tmp_path / "course/figures/signature.png").exists()
    tests = [f"tests/{name}" for name in LIBRARY_TESTS]
    chosen = ["-m", "not browser", "-k", "not type_checker"]  # mypy would take longer than all the rest
    run(scripts / "python", "-m", "pytest", "-q", *chosen, *tests, cwd=tmp_path)
