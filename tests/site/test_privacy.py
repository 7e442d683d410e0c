"""All private text of an edition is marked, and no file of its site may hold a mark."""

import re
import shutil
import subprocess
import sys

import jupytext
import nbformat
import pytest
from bs4 import BeautifulSoup

from cndp._site.wheel import WHEEL
from tests.browsing import ROOT
from tests.site.building import build, cell, holding, notebook, unpacked
from tests.site.test_edition import NOTE, TWO_ROADS

pytestmark = [pytest.mark.book, pytest.mark.browser, pytest.mark.xdist_group("privacy")]


def exercise(label, value, hint):
    answer = f'from cndp.exercises import Answer, check\nmine = Answer("{value}", "{hint}")  # XYZZY\nwhy = "XYZZY"'
    question = f":::{{exercise}}\n:label: {label}\n\nHow many?\n:::\n"
    return question + cell(answer, "remove-cell") + cell("check(mine, ...)  # XYZZY", "remove-cell")


UNSHOWN = f"""
<!-- XYZZY, or is it?

:::{{exercise}}
XYZZY
:::
-->

% XYZZY

+++ {{"tags": ["remove-cell"]}}

XYZZY ![](xyzzy.png)

+++

{cell("import math  # XYZZY", "remove-cell")}
{cell('length = len("XYZZY")', "remove_cell")}
{cell('print(len("XYZZY"))', "remove-input")}
{cell('def later(): print("XYZZY"); check(later, ...)', "remove-cell")}
{cell("math.pi")}
{cell("length + 1")}
"""
SOLUTIONS = f"""
:::{{solution}} LABEL
XYZZY[^why] ![](xyzzy.png) {{download}}`xyzzy.png`
:::

[^why]: XYZZY

{cell('print("XYZZY")', "hide-cell")}

```{{solution-start}} LABEL
```

XYZZY

{cell('print("XYZZY")')}

XYZZY

```{{solution-end}}
```

{cell('print("XYZZY")', "hide-cell")}

The end.
"""
EXPLORER = """\
from cndp import draw, examples
from cndp.explorers import Explorer, Slider, View

Explorer(lambda a: View(draw.network(examples.pigou()), "XYZZY"), {"a": Slider("a", 1, [1, 2])})"""
OPEN = cell(EXPLORER, "remove-cell") + exercise("ex-a", 4711, "Count.")
CLOSED = exercise("ex-b", 918273645, "XYZZY") + "\n" + SOLUTIONS.replace("LABEL", "ex-b")
PAGES = {
    "mine.md": f"[Slides](lectures/deck.md)\n{UNSHOWN}\n{OPEN}",
    "closed.md": f"{UNSHOWN}\n{TWO_ROADS}\n{CLOSED}",
    "lectures/deck.md": f"{UNSHOWN}\n{SOLUTIONS}\n{NOTE}XYZZY\n\n{NOTE.replace('notes', 'skip')}XYZZY\n",
}
TOC = {
    "root": "notebooks/00-welcome",
    "chapters": [{"file": f"notebooks/{name}"} for name in ("mine", "closed", "saved")],
}


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("edition")
    (folder / "notebooks/lectures").mkdir(parents=True)
    for place in ("notebooks", "notebooks/lectures"):
        shutil.copy(ROOT / "docs/growth.png", folder / place / "xyzzy.png")
    saved = jupytext.reads(f"# Saved\n{UNSHOWN}", "md:myst")
    saved.metadata = {"kernelspec": {"name": "python3", "display_name": "Python 3"}, "note": "XYZZY"}
    saved.cells[-1].outputs = [nbformat.v4.new_output("stream", text="XYZZY")]
    nbformat.write(saved, folder / "notebooks/saved.ipynb")
    pages = {name: notebook(text) for name, text in PAGES.items()}
    build(folder, pages, TOC, ["--pdf"], withhold_solutions=["closed", "lectures/deck"])
    return folder


def test_no_file_of_the_site_holds_anything_private(folder):
    files = [path for path in (folder / "_build/html").rglob("*") if path.is_file()]
    assert [path for path in files if re.search(b"xyzzy|918273645", path.name.encode() + unpacked(path).lower())] == []
    assert {"cndp.pdf", "closed.html", "closed.ipynb", "closed.md", "deck.html"} <= set(holding(folder, "The end."))
    drawn, published = (len(list(folder.glob(f"_build/{place}frames/*.js"))) for place in ("", "html/_static/"))
    assert published == drawn - 1  # which are compressed. Those of the removed explorer are missing.


def test_a_withheld_page_has_no_answers_in_boxes_downloads_or_the_library(folder, tmp_path):
    site = folder / "_build/html"
    assert not BeautifulSoup((site / "notebooks/closed.html").read_text(), "html.parser").select("form.cndp-answer")
    assert "check(" not in (site / "_sources/notebooks/closed.ipynb").read_text()
    assert holding(folder, "Put v on one road") == []
    code = "from cndp.exercises import check; print(check('two-roads', 2).text, bool(check('dijkstra', 4)))"
    shutil.unpack_archive(site / "_sources" / WHEEL, tmp_path, "zip")
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path)
    assert said.decode().strip() == "This edition does not give this answer. True"


def test_a_download_has_the_cells_that_stand_for_a_box_and_says_what_it_lacks(folder):
    cells = nbformat.read(folder / "_build/html/_sources/notebooks/mine.ipynb", 4).cells
    assert [cell.source for cell in cells[2:] if "How many?" not in cell.source] == [
        "import math",
        "math.pi",
        "*The next cell needs the code of a removed cell, which is not published.*",
        "length + 1",
        'from cndp.exercises import Answer, check\nmine = Answer("4711", "Count.")',
        "check(mine, ...)",
    ]


def test_a_build_that_fails_leaves_the_last_good_site_and_no_other(folder):
    def files():
        return {path: path.read_bytes() for path in (folder / "_build/html").rglob("*") if path.is_file()}

    before = files()
    for pages in ({"failing.md": notebook(cell("XYZZY", "remove-cell"))}, None):  # Sphinx would read it only once
        build(folder, pages, fails=True)
        assert files() == before
    assert list((folder / "_build").rglob("index.html")) == [folder / "_build/html/index.html"]
