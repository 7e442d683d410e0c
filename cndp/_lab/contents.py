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

PICTURES = "pasted"  # the folder beside the notebook


def with_closed_fence(note: str) -> str:
    """The end of a cell closes a code fence, and the end of a note in a file does not. So close it in writing."""
    tokens = MarkdownIt().parse(f"{note}\n\n# the end")
    is_open = tokens[-1].type == "fence"
    return f"{note.rstrip()}\n{tokens[-1].markup}" if is_open else note


def _code(cells: list[Any]) -> list[str]:
    return [cell.source.strip() for cell in cells if cell.cell_type == "code" and cell.source.strip()]


def _comes_back(cells: list[Any], metadata: Any) -> bool:
    """Whether a file of these cells can be read, and has all their code cells. One more is added to test the last."""
    cells = [*cells, nbformat.v4.new_code_cell("the_end")]
    try:
        text = jupytext.writes(nbformat.v4.new_notebook(cells=cells, metadata=metadata), "md")
        found = _code(jupytext.reads(text, "md").cells)
    except Exception:  # jupytext has no error of its own
        return False
    return all(found.count(source) >= _code(cells).count(source) for source in _code(cells))


def refuse_a_loss(notebook: Any) -> None:
    """Name the first cell that would spoil the Markdown file."""
    if _comes_back(notebook.cells, notebook.metadata):
        return
    for count, cell in enumerate(notebook.cells, 1):
        if not _comes_back(notebook.cells[:count], notebook.metadata):
            raise web.HTTPError(
                400,
                f"Not saved, because cells would be lost. Cell {count}, {excerpt(cell.source)}, opens a block that "
                "it does not close, such as <!-- or <pre>, or has a line that starts with +++. Mend it and save again.",
            )


class Contents(jupytext.AsyncTextFileContentsManager):
    """The file gets the changes. The notebook on the screen stays as the reader wrote it."""

    async def save(self, model: dict[str, Any], path: str = "") -> Any:
        file = PurePosixPath(path.strip("/"))
        if model.get("type") != "notebook" or "content" not in model or file.suffix == ".ipynb":
            return await super().save(model, path)
        notebook = nbformat.v4.to_notebook(model["content"])
        notes = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
        if file.suffix == ".md":
            for note in notes:
                note.source = with_closed_fence(note.source)
            refuse_a_loss(notebook)
        for note in notes:
            await self._move_pictures(note, file.parent / PICTURES)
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
