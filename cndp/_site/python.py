"""The website's Python: its files, and what each page tells it about its cells."""

import ast
import html
import json
import os
import shutil
from collections.abc import Collection
from pathlib import Path
from typing import Any

from docutils import nodes
from myst_nb.core.read import create_nb_reader
from sphinx.util import logging

from .._browser.programs import lacking, needed, statements
from .._formats.files import checksum
from .answers import withheld_answers
from .edition import ROOM_TO_WORK, published
from .packing import NotFetched, fetched_parts
from .shown import UNPUBLISHED, Code, public_code
from .wheel import library_wheel

STUDIO = "notebooks/studio"


def publish_python(app: Any) -> None:
    """Fill _static/python. Its parts.js lists the files, each with its size and a version for the browser's cache."""
    if app.builder.format != "html":
        return
    folder = Path(app.outdir, "_static/python")
    folder.mkdir(parents=True)
    parts = None
    try:
        shutil.copytree(fetched_parts(), folder, dirs_exist_ok=True)
        (folder / "cndp.zip").write_bytes(library_wheel(withheld_answers(app)))
        files = [path for path in sorted(folder.iterdir()) if path.is_file()]
        parts = {path.name: {"size": path.stat().st_size, "version": checksum(path.read_bytes(), 12)} for path in files}
    except NotFetched as error:
        if os.environ.get("CNDP_NEEDS_PYTHON"):
            raise
        logging.getLogger(__name__).info(f"This website has no Python, since its parts could not be fetched: {error}")
    (folder / "parts.js").write_text(f"window.cndpParts = {json.dumps(parts)};\n")


def marker(code: Code, index: int) -> str:
    """What stands in a cell for `cells.js` and for its explorers. The reader's own code is kept under the `key`."""
    cells = code.cells
    is_exercise = bool(code.exercise(index))
    lacks = UNPUBLISHED if index in code.stranded else lacking(cells, index)
    needs = sorted({each.cell for each in needed(cells, index)})
    data = {"index": index, "key": code.key(index), "isExercise": is_exercise, "lacks": lacks, "needs": needs}
    data["isOpen"] = is_exercise or cells[index] == ROOM_TO_WORK
    return f'<div class="cndp-cell" data-cell="{html.escape(json.dumps(data))}"></div>'


def page_data(app: Any, page: str, cells: list[str], shown: Collection[int]) -> str:
    """A page's public code. Of the cells that are not `shown`, only that is sent which the others need."""
    wanted = {each.node for index in shown for each in needed(cells, index)}
    published = []
    for index, source in enumerate(cells):
        kept = [ast.unparse(each.node) for each in statements(index, source) if each.node in wanted]
        published.append(source if index in shown else "\n".join(kept))
    studio = app.builder.get_relative_uri(page, STUDIO) if STUDIO in app.env.found_docs else ""
    data = json.dumps({"name": page, "cells": published, "studio": studio}).replace("<", "\\u003c")
    return f'<script type="application/json" class="cndp-page">{data}</script>'


def mark_cells(app: Any, doctree: nodes.document, page: str) -> None:
    """Give each cell of a page its marker, after its code if that is shown."""
    containers = list(doctree.findall(nodes.container))
    outer = {each["cell_index"]: each for each in containers if each.get("nb_element") == "cell_code"}
    if not outer or app.builder.format != "html":
        return
    path = Path(app.env.doc2path(page))
    text = published(app, path)
    reader: Any = create_nb_reader(str(path), app.env.myst_config, app.env.mystnb_config, text)
    code = public_code(app, page, reader.read(text))
    shown = []
    for index, cell in outer.items():
        inputs = [each for each in cell.findall(nodes.container) if each.get("nb_element") == "cell_code_source"]
        if inputs or "cndp-explorer" in cell.astext():
            shown.append(index)
            place = inputs[0] if inputs else cell
            place += nodes.raw("", marker(code, index), format="html")
    doctree += nodes.raw("", page_data(app, page, code.cells, shown), format="html")
