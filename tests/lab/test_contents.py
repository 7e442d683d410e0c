"""Whatever JupyterLab saves as text reads back as the same cells, or the save is refused."""

import asyncio
import random
from concurrent.futures import ThreadPoolExecutor

import jupytext
import nbformat
import pytest
from tornado import web

from cndp._lab.contents import Contents
from cndp._lab.saving import HEADERS
from tests.browsing import ROOT

PLAIN = ["Some text.", "x = 1", "", "  indented", "# A title", "$$", "- an item", "é\t→", "```python\nx\n```"]
AWKWARD = ["a\u2028b", "a\u2029b", "a\x85b", "a\fb", "a\rb", "+++", "+++ {}", "---", ":tags: [a]", "<!--", "<pre>"]
AWKWARD += ["````", "```{code-cell}\n1\n```", "```{raw-cell}\n1\n```", "~~~", ":::"]
KINDS = [nbformat.v4.new_markdown_cell, nbformat.v4.new_code_cell, nbformat.v4.new_raw_cell]


def save(folder, cells):
    notebook = nbformat.v4.new_notebook(cells=cells, metadata=jupytext.reads(HEADERS[0], "md").metadata)
    manager = Contents(root_dir=str(folder))
    manager.notary.db_file = ":memory:"
    manager.notary.secret = b"any"
    with ThreadPoolExecutor() as pool:  # since Playwright may have a loop in this thread
        pool.submit(asyncio.run, manager.save({"type": "notebook", "content": notebook}, "page.md")).result()
    return jupytext.reads((folder / "page.md").read_bytes().decode(), "md").cells


def test_generated_cells_come_back_or_are_refused_and_plain_ones_always_come_back(tmp_path):
    rng = random.Random(0)
    refused = 0
    for turn in range(200):
        lines = PLAIN * 4 + (AWKWARD if turn % 2 else [])
        texts = ["\n".join(rng.choices(lines, k=rng.randrange(1, 4))) for _ in range(rng.randrange(1, 4))]
        cells = [rng.choice(KINDS)(text) for text in texts]
        due = [cell for cell in cells if cell.source.strip() or cell.cell_type != "markdown"]
        try:
            found = save(tmp_path, cells)
        except web.HTTPError:
            assert any(each in text for each in AWKWARD for text in texts), cells
            refused += 1
            continue
        assert [cell.cell_type for cell in found] == [cell.cell_type for cell in due]
        for cell, wanted in zip(found, due):
            assert cell.source.strip().startswith(wanted.source.strip())
            assert set(cell.source.strip().removeprefix(wanted.source.strip())) <= set("\n`~")  # a fence is closed
    assert 10 < refused < 90


def test_an_invisible_line_end_is_named_with_its_place_and_the_file_stays(tmp_path):
    cells = jupytext.read(ROOT / "notebooks/05-bring-to-equilibrium.md").cells
    assert [cell.source for cell in save(tmp_path, cells)] == [cell.source for cell in cells]
    before = (tmp_path / "page.md").read_bytes()
    cells.insert(2, nbformat.v4.new_markdown_cell("My note.\nPasted\u2028from a PDF"))
    with pytest.raises(web.HTTPError, match=r"Cell 3, .* U\+2028 in line 2"):
        save(tmp_path, cells)
    assert (tmp_path / "page.md").read_bytes() == before
