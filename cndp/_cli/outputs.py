"""A Jupyter server extension that keeps the outputs of MyST notebooks, whose own files hold none.

They lie in `.cndp/outputs/`, as ordinary .ipynb files of the code cells. They are signed as Jupyter signs notebooks, so
outputs that came with somebody else's folder run no script. Deleting them loses nothing that a run cannot bring back.
"""

import json
import os
from pathlib import Path

import nbformat
from jupyter_core.utils import ensure_async
from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado import web

from .._scene import STYLE
from . import course

FOLDER = ".cndp/outputs"


class Outputs(APIHandler):
    """GET says whether a notebook is one of the book's, and gives its outputs. PUT replaces them."""

    auth_resource = "contents"

    async def places(self, path: str) -> tuple[Path, Path]:
        """The notebook's file, and the file of its outputs."""
        if not await ensure_async(self.contents_manager.file_exists(path)):
            raise web.HTTPError(404, f"There is no notebook {path}.")
        root = Path(self.contents_manager.root_dir)
        name = os.path.relpath(root / path.strip("/"), root)
        return root / name, root / FOLDER / f"{name}.ipynb"

    @web.authenticated
    @authorized
    async def get(self, path: str) -> None:
        source, store = await self.places(path)
        try:
            notebook = nbformat.read(store, 4)
        except Exception:  # missing or damaged, for which nbformat has no one error
            notebook = nbformat.v4.new_notebook()
        answer = {
            "original": course.is_the_books(source),
            "cells": notebook.cells,
            "trusted": self.contents_manager.notary.check_signature(notebook),
            "style": STYLE.read_text(encoding="utf-8"),  # for the still pictures of explorers
        }
        self.finish(json.dumps(answer))

    @web.authenticated
    @authorized
    async def put(self, path: str) -> None:
        _, store = await self.places(path)
        cells = json.loads(self.request.body)
        notebook = nbformat.v4.new_notebook()
        for cell in cells:
            kept = nbformat.v4.new_code_cell(cell["source"], execution_count=cell["execution_count"])
            kept.outputs = nbformat.from_dict(cell["outputs"])
            notebook.cells.append(kept)
        if all(cell["trusted"] or not cell["outputs"] for cell in cells):
            self.contents_manager.notary.sign(notebook)
        course.write_whole(store, nbformat.writes(notebook).encode())
        self.finish("{}")


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: ServerApp) -> None:
    server.web_app.add_handlers(".*$", [(url_path_join(server.base_url, "/cndp/outputs/(.+)"), Outputs)])
