"""The route that keeps the outputs of MyST notebooks, whose own files hold none.

They lie in `.cndp/outputs/`, as ordinary .ipynb files of the code cells. They are signed as Jupyter signs notebooks, so
outputs that came with somebody else's folder run no script. Deleting them loses nothing that a run cannot bring back.
"""

import json
import os
import re
from collections import Counter
from pathlib import Path
from typing import Any

import nbformat
from jupyter_core.utils import ensure_async
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from tornado import web

from .._formats.files import write_whole
from .._scene import STYLE
from . import course

FOLDER = ".cndp/outputs"


def _read(store: Path) -> Any:
    try:
        return nbformat.read(store, 4)
    except Exception:  # missing or damaged, for which nbformat has no one error
        return nbformat.v4.new_notebook()


def _only_in_the_file(stored: list[Any], shown: list[Any], text: str) -> list[Any]:
    """The stored cells that the reader has changed or deleted, but not yet in the file. Discard brings them back."""
    counts = Counter(cell.source.strip() for cell in shown)
    cells = []
    for cell in stored:
        code = cell.source.strip()
        if counts[code] < len(re.findall(rf"\n\s*{re.escape(code)}\s*\n```", text)):
            counts[code] += 1
            cells.append(cell)
    return cells


class NotebookHandler(APIHandler):
    """A route whose address ends with the path of a notebook."""

    async def file_of(self, path: str) -> Path:
        if not await ensure_async(self.contents_manager.file_exists(path)):
            raise web.HTTPError(404, f"There is no notebook {path}.")
        return Path(os.path.normpath(Path(self.contents_manager.root_dir, path.strip("/"))))

    def may_run(self, file: Path) -> bool:
        """Whether it is the book's or, on a class server, the lecturer's."""
        edition = self.settings.get("cndp_edition")
        return course.is_the_books(file) or bool(edition and edition.has(file))


class Outputs(NotebookHandler):
    """GET says whether a notebook is one of the book's, and gives its outputs. PUT takes those on the screen."""

    auth_resource = "contents"

    async def places(self, path: str) -> tuple[Path, Path]:
        """The notebook's file, and the file of its outputs."""
        source = await self.file_of(path)
        root = Path(self.contents_manager.root_dir)
        return source, root / FOLDER / f"{os.path.relpath(source, root)}.ipynb"

    @web.authenticated
    @authorized
    async def get(self, path: str) -> None:
        source, store = await self.places(path)
        notebook = _read(store)
        answer = {
            "original": self.may_run(source),
            "cells": notebook.cells,
            "trusted": self.contents_manager.notary.check_signature(notebook),
            "style": STYLE.read_text(encoding="utf-8"),  # for the still pictures of explorers
        }
        self.finish(json.dumps(answer))

    @web.authenticated
    @authorized
    async def put(self, path: str) -> None:
        source, store = await self.places(path)
        cells = json.loads(self.request.body)
        notebook = nbformat.v4.new_notebook()
        for cell in cells:
            kept = nbformat.v4.new_code_cell(cell["source"], execution_count=cell["execution_count"])
            kept.outputs = nbformat.from_dict(cell["outputs"])
            notebook.cells.append(kept)
        notary = self.contents_manager.notary
        before = _read(store)
        with_outputs = [cell for cell in before.cells if cell.get("outputs")]
        saved = _only_in_the_file(with_outputs, notebook.cells, source.read_text(encoding="utf-8", errors="replace"))
        notebook.cells += saved
        is_trusted = all(cell["trusted"] or not cell["outputs"] for cell in cells)
        if is_trusted and (not saved or notary.check_signature(before)):
            notary.sign(notebook)
        write_whole(store, nbformat.writes(notebook).encode())
        self.finish("{}")
