"""The notebooks that the site offers, for plain Jupyter, Binder and Colab."""

import os
import re
import subprocess
import zipfile
from types import SimpleNamespace

import nbformat
import pytest
from bs4 import BeautifulSoup
from sphinx.errors import ConfigError

import cndp
from cndp._site.downloads import check_repository
from cndp._site.wheel import WHEEL
from tests.browsing import PAGES, ROOT, watched_page
from tests.cli.test_install import environment, run
from tests.numbering import numbers_due
from tests.site.building import build

pytestmark = [pytest.mark.book, pytest.mark.xdist_group("site")]


@pytest.mark.parametrize("name", PAGES)
def test_a_download_has_the_chapters_cells_and_numbers_and_no_myst(site, name):
    notebook = nbformat.read(site / f"_sources/notebooks/{name}.ipynb", 4)
    nbformat.validate(notebook)
    install, *cells = (cell for cell in notebook.cells if cell.cell_type == "code")
    assert install is notebook.cells[0]
    assert len(cells) == (ROOT / f"notebooks/{name}.md").read_text().count("{code-cell}")
    text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.search(
        r":::|\{prf|\{eq\}|^:\w+:|\b(thm|lem|eq|alg|def|ex|cor)-[a-z]|\.md\b|\]\(\.\.", text, re.MULTILINE
    )
    shown = re.findall(r"^\*\*([A-Z]\w+ \d+(?:\.\d+)?)|\\tag\{(.*?)\}", text, re.MULTILINE)
    assert [caption or f"({tag})" for caption, tag in shown] == numbers_due(name)
    page = (site / f"notebooks/{name}.html").read_text()
    assert f"{name}.ipynb" in page
    assert not re.search("mybinder|colab.research", page)  # no repository was named


@pytest.mark.browser
@pytest.mark.install
@pytest.mark.sweep
def test_a_downloaded_notebook_installs_the_library_from_the_site_and_runs(browser, site, address, uv, tmp_path):
    with watched_page(browser) as (page, faults):
        page.goto(f"{address}/notebooks/12-real-roads.html")
        page.get_by_role("button", name="Download this page").click()
        with page.expect_download() as download:
            page.get_by_role("link", name=".ipynb").click()
        file = tmp_path / download.value.suggested_filename
        download.value.save_as(file)
        assert not faults
    scripts = environment(uv, tmp_path / "env", "3.11", "pip", "nbclient", "ipykernel", "matplotlib", "scipy", "sympy")
    options = {"cwd": tmp_path, "env": os.environ | {"JUPYTER_PREFER_ENV_PATH": "1", "no_proxy": "127.0.0.1"}}

    # The file as it lies on the site knows no address, and says what to do.
    (tmp_path / "raw.ipynb").write_bytes((site / "_sources/notebooks/00-welcome.ipynb").read_bytes())
    refused = subprocess.run([scripts / "jupyter-execute", "raw.ipynb"], capture_output=True, text=True, **options)
    assert f"Get {WHEEL} from the book's download menu" in refused.stderr

    # The last release's library is there, and is replaced.
    with zipfile.ZipFile(tmp_path / "cndp-1.0.0-py3-none-any.whl", "w") as old:
        old.writestr("cndp/__init__.py", "")
        old.writestr("cndp-1.0.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: cndp\nVersion: 1.0.0\n")
        old.writestr("cndp-1.0.0.dist-info/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
        old.writestr("cndp-1.0.0.dist-info/RECORD", "")
    run(scripts / "python", "-m", "pip", "install", old.filename)
    run(scripts / "jupyter-execute", "--inplace", "12-real-roads.ipynb", **options)
    assert f"cndp-{cndp.__version__}-" in run(scripts / "python", "-m", "pip", "freeze")
    assert "application/vnd.jupyter.widget-view+json" in file.read_text()
    assert "jupyterlab==" not in run(scripts / "python", "-m", "pip", "freeze")


def test_with_a_repository_the_buttons_lead_to_the_notebooks_that_the_workflow_pushes(tmp_path, monkeypatch):
    folder, remote = tmp_path / "course", tmp_path / "remote.git"
    monkeypatch.setenv("CNDP_REPOSITORY", "https://github.com/OWNER/NAME.git")
    build(folder, toc={"root": "notebooks/notation"})
    page = BeautifulSoup((folder / "_build/html/notebooks/notation.html").read_text(), "html.parser")
    file = "notebooks/notation.ipynb"
    assert [link["href"] for link in page.select(".btn-binder, .btn-colab")] == [
        f"https://mybinder.org/v2/gh/OWNER/NAME/generated-notebooks?urlpath=lab/tree/{file}",
        f"https://colab.research.google.com/github/OWNER/NAME/blob/generated-notebooks/{file}",
    ]
    assert all((folder / "_build/html/notebooks" / image["src"]).is_file() for image in page.select(".btn img"))

    run("git", "init", "--bare", remote)
    run("git", "init", folder)
    run("git", "remote", "add", "origin", remote, cwd=folder)
    (folder / ".gitignore").write_text("*.ipynb\n")
    run("bash", ROOT / "scripts/push_notebooks.sh", cwd=folder)
    pushed = run("git", "ls-tree", "-r", "--name-only", "generated-notebooks", cwd=remote).split()
    assert pushed == [WHEEL, file, "requirements.txt", "runtime.txt"]
    notebook = nbformat.reads(run("git", "show", f"generated-notebooks:{file}", cwd=remote), 4)
    assert f"https://github.com/OWNER/NAME/raw/generated-notebooks/{WHEEL}" in notebook.cells[0].source
    assert run("git", "ls-files", cwd=folder) == ""


def test_an_address_that_is_not_githubs_is_refused():
    with pytest.raises(ConfigError, match="CNDP_REPOSITORY is 'OWNER/NAME'"):
        check_repository(None, SimpleNamespace(cndp_repository="OWNER/NAME"))
