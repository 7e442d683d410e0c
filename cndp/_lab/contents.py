"""Save a notebook as text without losing any of it. Our settings name this class as the server's contents manager.

Text has no place for a pasted picture, and a block that a note leaves open would swallow the cells after it.
"""

import base64
import mimetypes
import re
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote, unquote

import jupytext
import nbformat
from markdown_it import MarkdownIt
from tornado import web

from .._engine import excerpt
from .._formats.files import checksum
from .saving import without_defaults

PICTURES = "pasted"  # the folder beside the notebook
_LINE_ENDS = re.compile("[\r\v\f\x1c-\x1e\x85\u2028\u2029]")  # for Python, and not for an editor


def with_closed_fence(note: str) -> str:
    """The end of a cell closes a code fence, and the end of a note in a file does not. So close it in writing."""
    tokens = MarkdownIt().parse(f"{note}\n\n# the end")
    is_open = tokens[-1].type == "fence"
    return f"{note.rstrip()}\n{tokens[-1].markup}" if is_open else note


def _written(cells: list[Any]) -> list[tuple[str, str]]:
    """A file keeps no blank space at the ends of a cell, and no empty note."""
    texts = [(cell.cell_type, cell.source.strip()) for cell in cells]
    return [text for text in texts if text != ("markdown", "")]


def _comes_back(cells: list[Any], metadata: Any, suffix: str) -> bool:
    """Whether a file of these cells reads back as the same cells. One more is added to test the end of the last."""
    cells = [*cells, nbformat.v4.new_code_cell("the_end")]
    try:
        text = jupytext.writes(nbformat.v4.new_notebook(cells=cells, metadata=metadata), suffix)
        return _written(jupytext.reads(text, suffix).cells) == _written(cells)
    except Exception:  # jupytext has no error of its own
        return False


def _cause(source: str) -> str:
    for number, line in enumerate(source.split("\n"), 1):
        unseen = _LINE_ENDS.search(line)
        if unseen:
            return f"has the invisible character U+{ord(unseen[0]):04X} in line {number}. Delete that"
    return (
        "opens a block that it does not close, such as <!-- or <pre>, or has a line that the file would take for the "
        "start of a cell, such as +++ or ```{code-cell}, or for its settings. Change that"
    )


def refuse_a_loss(notebook: Any, suffix: str) -> None:
    """Name the first cell that would not come back from the file."""
    if _comes_back(notebook.cells, notebook.metadata, suffix):
        return
    cells = notebook.cells
    count = next(n for n in range(1, len(cells) + 1) if not _comes_back(cells[:n], notebook.metadata, suffix))
    source = cells[count - 1].source
    fault = f"Cell {count}, {excerpt(source)}, {_cause(source)}"
    raise web.HTTPError(400, f"Not saved, because cells would be lost. {fault}, and save again.")


class Contents(jupytext.AsyncTextFileContentsManager):
    """The file gets the changes. The notebook on the screen stays as the reader wrote it."""

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        file = PurePosixPath(path.strip("/"))
        if model.get("type") != "notebook" or "content" not in model or file.suffix == ".ipynb":
            return await super().save(model, path)
        notebook = nbformat.v4.to_notebook(model["content"])
        notes = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
        for cell in notebook.cells:
            cell.metadata = without_defaults(cell.metadata)
        for note in notes:
            note.source = with_closed_fence(note.source) if file.suffix == ".md" else note.source
            await self._move_pictures(note, file.parent / PICTURES)
        refuse_a_loss(notebook, file.suffix)
        return await super().save(model | {"content": notebook}, path)

    async def _move_pictures(self, note: Any, folder: PurePosixPath) -> None:
        """Each pasted picture becomes a file, which is named after its content, and to which the note then links."""
        links = {}
        for name, bundle in note.pop("attachments", {}).items():
            for kind, content in bundle.items():
                is_svg_text = content.lstrip().startswith("<")
                data = content.encode() if is_svg_text else base64.b64decode(content)
                file = checksum(data, 12) + (mimetypes.guess_extension(kind) or "")
                await super().save({"type": "directory"}, str(folder))
                picture = {"type": "file", "format": "base64", "content": base64.b64encode(data).decode()}
                await super().save(picture, str(folder / file))
                links[name] = quote(f"{PICTURES}/{file}")
        for name in sorted(links, key=len, reverse=True):
            spellings = "|".join(map(re.escape, (name, quote(name), unquote(name))))
            note.source = re.sub(f"attachment:(?:{spellings})", links[name], note.source)
