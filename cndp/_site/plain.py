"""A chapter as a notebook for plain Jupyter and Colab, which know no MyST. The numbers are those of the website."""

import base64
import mimetypes
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat

from .._lab.myst import chapter_of, make_plain

_LISTING = re.compile(r"^```\{eval-rst\}.*?^```$", re.MULTILINE | re.DOTALL)
_LINK = re.compile(r"(!?)\[([^\[\]]*)\]\((?!\w+:|#)([^)#\s]+)(#[^)\s]*)?\)")


def _link(link: re.Match[str], folder: Path) -> str:
    """A picture goes into the notebook, and another chapter is a notebook too. Any other link leads nowhere."""
    is_picture, text, target, anchor = link.groups("")
    file = folder / unquote(target)
    if is_picture and file.is_file():
        return f"![{text}](data:{mimetypes.guess_type(file)[0]};base64,{base64.b64encode(file.read_bytes()).decode()})"
    if file.suffix == ".md" and file.parent == folder:
        return f"[{text}]({target.removesuffix('.md')}.ipynb{anchor})"
    return text


def plain_notebook(path: Path, notebook: nbformat.NotebookNode, installation: str) -> nbformat.NotebookNode:
    """The chapter without outputs, and with the code of the installation as its first cell."""
    notebook.metadata.pop("jupytext", None)
    make_plain(notebook.cells, chapter_of(path))
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _LISTING.sub("*(Listed on the website.)*", cell.source)
            cell.source = _LINK.sub(lambda link: _link(link, path.parent), cell.source)
        elif cell.metadata.get("jupyter", {}).get("source_hidden") and cell.source.startswith("# "):
            cell.metadata["cellView"] = "form"  # this is how Colab folds a cell
            cell.source = f"# @title {cell.source[2:]}"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(installation))
    notebook.nbformat_minor = 5
    for place, cell in enumerate(notebook.cells):
        cell.id = f"cell-{place}"  # random ones would change the file with every build
    return notebook
