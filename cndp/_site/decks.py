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
from sphinx.util import logging

from .._lab.myst import make_plain, slide_type
from .._scene import SCRIPTS, STYLE
from .edition import NOT_WITHHELD, has_tag, is_private_note, is_removed, parsed
from .pages import DECKS, is_omitted, linked_page
from .python import marker, page_data
from .shown import public_code
from .withholding import SOLUTION

SHARED = [
    Path(__file__).parents[1] / "_lab/jupyter/voila/templates/cndp" / name for name in ("slides.css", "slides.js")
]
EXPLORING = [  # the scripts that explorers need, on any page
    *(script.name for script in SCRIPTS),
    *("python/parts.js", "page.js", "work.js", "python.js"),
    *("frames.js", "controls.js", "drawings.js", "keeping.js", "explorer.js"),
]
_LINK = re.compile(r'<a href="([^":#]+)\.md(#[^"]*)?"[^>]*>(.*?)</a>', re.DOTALL)
_PAGE = Path(__file__).with_name("deck.html").read_text(encoding="utf-8")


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


def _outputs(cell: NotebookNode) -> str:
    return "" if has_tag(cell, "remove-output") else "".join(map(_output, cell.get("outputs", [])))


def _cell(cell: NotebookNode, ending: str) -> str:
    """The same outer markup as in the template for Voilà."""
    slide = slide_type(cell)
    inner = _MARKDOWN.render(cell.source) if cell.cell_type == "markdown" else _outputs(cell) + ending
    return f'<div cell-index><div data-kind="{cell.cell_type}" data-slide="{html.escape(slide)}">{inner}</div></div>'


def _relinked(app: Any, link: re.Match[str]) -> str:
    """A link to a page's file leads to the page, and is text if that is not on the site."""
    target, anchor, text = link.groups("")
    page = linked_page(f"{DECKS}/deck", html.unescape(target))
    if is_omitted(app, page):
        return text
    if not Path(app.srcdir, f"{page}.md").is_file():
        logging.getLogger(__name__).warning(f"A deck links to {page}.md, which does not exist.")
    return f'<a href="{target}.html{anchor.replace("#eq-", "#equation-eq-")}">{text}</a>'


def write_deck(app: Any, path: Path, notebook: NotebookNode) -> None:
    """Write the page of a deck that has been run, and copy the lecturer's own pictures."""
    name = f"{DECKS}/{path.stem}"
    private = sum(is_private_note(app, cell) for cell in parsed(path, path.read_text(encoding="utf-8")).cells)
    if private:
        whose = "The speaker's" if app.cndp.withhold_solutions else "Your own"
        app.cndp_notices.append(f"{path.name}: {whose} notes, {private} in all, are not published. See publish_notes.")
    if name in app.cndp.withhold_solutions and any(SOLUTION.search(cell.source) for cell in notebook.cells):
        logging.getLogger(__name__).warning(f"{path.name}: {NOT_WITHHELD}")
    make_plain(notebook.cells, chapters=path.parent.parent)
    code = public_code(app, name, notebook)
    shown = {i: cell for i, cell in enumerate(notebook.cells) if not is_removed(name, cell)}
    markers = {i: marker(code, i) for i, cell in shown.items() if "cndp-explorer" in _outputs(cell)}
    cells = "\n".join(_cell(cell, markers.get(i, "")) for i, cell in shown.items())
    cells = _LINK.sub(lambda link: _relinked(app, link), cells)
    folder = Path(app.outdir, DECKS)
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
        styles="\n".join(f'<link rel="stylesheet" href="../../_static/{style}">' for style in styles),
        cells=cells + page_data(app, name, code.cells, markers),
        scripts="\n".join(f'<script defer src="../../_static/{script}"></script>' for script in scripts),
    )
    (folder / f"{path.stem}.html").write_text(page, encoding="utf-8")
