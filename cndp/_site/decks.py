"""The decks that the book links to, as pages of the site. They share their script and style with the live ones."""

import html
import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from sphinx.util.matching import get_matching_files

from .._scene import SCRIPTS, STYLE
from .python import marker, page_data

FOLDER = "notebooks/lectures"
SHARED = [
    Path(__file__).parents[1] / "_cli/jupyter/voila/templates/cndp" / name for name in ("slides.css", "slides.js")
]
EXPLORING = [  # the scripts that explorers need, on any page
    *(script.name for script in SCRIPTS),
    *("python/parts.js", "page.js", "python.js", "frames.js", "controls.js", "drawings.js", "explorer.js"),
]
_PAGE = Path(__file__).with_name("deck.html").read_text(encoding="utf-8")


def published(app: Any) -> list[Path]:
    """The decks that `exclude_patterns` in _config.yml does not keep from the site."""
    names = get_matching_files(app.srcdir, [f"{FOLDER}/*.md"], app.config.cndp_excluded)
    return [Path(app.srcdir, name) for name in sorted(names)]


def _formula(latex: str, options: dict[str, Any]) -> str:
    return rf"\[{html.escape(latex)}\]" if options["display_mode"] else rf"\({html.escape(latex)}\)"


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, renderer=_formula, double_inline=True)


def _output(output: NotebookNode) -> str:
    """The richest form of a cell's output."""
    if output.output_type == "error":
        return f'<pre role="alert">{html.escape(output.ename)}: {html.escape(output.evalue)}</pre>'
    data = output.get("data", {})
    if "text/html" in data:
        return data["text/html"]
    if "image/png" in data:
        return f'<img alt="{html.escape(data.get("text/plain", ""))}" src="data:image/png;base64,{data["image/png"]}">'
    for kind in ("text/latex", "text/markdown"):
        if kind in data:
            return _MARKDOWN.render(data[kind])
    return f"<pre>{html.escape(data.get('text/plain', output.get('text', '')))}</pre>"


def _slide_type(cell: NotebookNode) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type", ""))


def _has_an_explorer(cell: NotebookNode) -> bool:
    return _slide_type(cell) != "skip" and any("cndp-explorer" in _output(each) for each in cell.get("outputs", []))


def _cell(cell: NotebookNode, ending: str) -> str:
    """The same outer markup as in the template for Voilà. A cell that is skipped is not published."""
    slide = _slide_type(cell)
    if slide == "skip":
        return ""
    if cell.cell_type == "markdown":
        inner = _MARKDOWN.render(cell.source)
    else:
        inner = "".join(map(_output, cell.get("outputs", []))) + ending
    return f'<div cell-index><div data-kind="{cell.cell_type}" data-slide="{html.escape(slide)}">{inner}</div></div>'


def write_deck(app: Any, path: Path, notebook: NotebookNode) -> None:
    """Write the page of a deck that has been run, and copy the lecturer's own pictures."""
    code = [cell.source if cell.cell_type == "code" else "" for cell in notebook.cells]
    markers = {i: marker(code, i) for i, cell in enumerate(notebook.cells) if _has_an_explorer(cell)}
    cells = "\n".join(_cell(cell, markers.get(i, "")) for i, cell in enumerate(notebook.cells))
    folder = Path(app.outdir, FOLDER)
    folder.mkdir(parents=True, exist_ok=True)
    for source in re.findall(r'<img src="(?!\w+:)([^"]+)"', cells):
        picture = path.parent / unquote(html.unescape(source))
        if picture.is_file():
            shutil.copyfile(picture, folder / picture.name)
            cells = cells.replace(f'<img src="{source}"', f'<img src="{source.rpartition("/")[2]}"')
    title = re.search(r"<h1>(.*?)</h1>", cells)
    styles = ["cndp.css", STYLE.name, "slides.css"]
    scripts = ["mathjax/tex-chtml.js", *EXPLORING]
    page = _PAGE.format(
        title=title[1] if title else html.escape(path.stem),
        home=f"../../{app.config.root_doc}.html",
        styles="\n".join(f'<link rel="stylesheet" href="../../_static/{name}">' for name in styles),
        cells=cells + page_data(app, f"{FOLDER}/{path.stem}", code, markers),
        scripts="\n".join(f'<script defer src="../../_static/{name}"></script>' for name in scripts),
    )
    (folder / f"{path.stem}.html").write_text(page, encoding="utf-8")
