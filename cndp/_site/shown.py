"""The cells that a page shows. Its downloads, and the code for the website's Python, are made of these alone."""

import ast
import re
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from .._browser.programs import Statement, is_import, sources_of, statements
from .._formats.files import checksum
from ..exercises._answers import ANSWERS
from .answers import boxes_of, calls_of
from .edition import has_tag, is_removed, parsed, published, written

_EXPLORER = re.compile(r"\bexplorers\.|\bExplorer\(")
_SETTINGS = ("jupytext", "kernelspec", "mystnb")  # a notebook's other metadata may hold the state of removed widgets
UNPUBLISHED = "the code of a removed cell"


class Code(NamedTuple):
    cells: list[str]  # for each cell, the code that may be published
    stranded: set[int]  # the cells that cannot run with that alone

    def exercise(self, index: int) -> str:
        """The name of the exercise that the cell checks, if any."""
        found = re.search(r'^check\(\s*"([\w-]+)"', self.cells[index], re.MULTILINE)
        return found[1] if found else ""

    def key(self, index: int) -> str:
        """The name under which a browser keeps the reader's own code for the cell."""
        source = self.cells[index]
        return self.exercise(index) or f"{checksum(source.encode(), 12)} {self.cells[:index].count(source)}"


def _hides_its_code(app: Any, page: str, notebook: Any, cell: Any) -> bool:
    settings = notebook.metadata.get("mystnb", {}) | cell.metadata.get("mystnb", {})
    is_hidden = settings.get("remove_code_source", app.env.mystnb_config.remove_code_source)
    return is_hidden or has_tag(cell, "remove-input") or is_removed(page, cell)


def _stands_for_a_box(app: Any, page: str, cell: list[Statement]) -> list[Statement]:
    """An `Answer`, whose values are in its box anyway, or a `check` with dots for the answer, and its symbols."""
    if page in app.cndp.withhold_solutions or page not in app.env.found_docs:
        return []

    def is_an_empty_check(each: Statement) -> bool:
        for call in calls_of("check", each.node):
            if len(call.args) > 1 and "..." in ast.unparse(call.args[1]):
                name = call.args[0]
                return not isinstance(name, ast.Constant) or bool(boxes_of(app, page).get(f"ex-{name.value!s}"))
        return False

    cell = [each for each in cell if isinstance(each.node, ast.Assign | ast.Expr)]  # and no whole function or loop
    checks = list(filter(is_an_empty_check, cell))
    symbols = [each for each in cell if checks and calls_of("symbols", each.node)]
    return [each for each in cell if calls_of("Answer", each.node)][:1] + checks + symbols


def public_code(app: Any, page: str, notebook: Any) -> Code:
    """Of hidden code, only this is published: what stands for a box or starts an explorer, and imports in use."""
    sources = [cell.source if cell.cell_type == "code" else "" for cell in notebook.cells]
    hidden = {i for i, cell in enumerate(notebook.cells) if sources[i] and _hides_its_code(app, page, notebook, cell)}
    public = []
    for i, source in enumerate(sources):
        moves = _EXPLORER.search(source) and not is_removed(page, notebook.cells[i])
        cell = statements(i, source)
        public += _stands_for_a_box(app, page, cell) if i in hidden and not moves else cell
    used = {name for each in public if not is_import(each) for name in each.uses}
    public += [each for i in hidden for each in statements(i, sources[i]) if is_import(each) and each.changes & used]
    nodes = {each.node for each in public}

    cells = list(sources)
    for i in hidden:
        cells[i] = "\n".join(_text_of(each, sources[i]) for each in statements(i, sources[i]) if each.node in nodes)
    running = [i for i, code in enumerate(cells) if code and hidden]
    return Code(cells, {i for i in running if any(each.node not in nodes for each in sources_of(sources, i, nodes))})


def _text_of(statement: Statement, source: str) -> str:
    """As it was written, unless there may be a comment within it."""
    text = ast.get_source_segment(source, statement.node) or ""
    return ast.unparse(statement.node) if "#" in text else text + _legend(text)


def _legend(code: str) -> str:
    """What the website says beside the boxes of one of the book's exercises, as a comment."""
    name = re.match(r'check\("([\w-]+)"', code)
    answer = ANSWERS.get(name[1]) if name else None
    if answer and len(answer.boxes) > 1:
        return f"  # {', '.join(answer.boxes)}"
    return f"  # a formula in {' and '.join(answer.symbols)}" if answer and answer.symbols else ""


def shown_notebook(app: Any, path: Path, has_keys: bool = False) -> Any:
    """The page as a notebook without outputs. By a cell's key, download.js finds the reader's code for it."""
    notebook = parsed(path, published(app, path))
    code = public_code(app, app.env.path2doc(str(path)), notebook)
    cells = []
    for i, cell in enumerate(notebook.cells):
        if cell.cell_type == "code":
            cell.update(source=code.cells[i], outputs=[], execution_count=None)
            cell.metadata.update({"cndp": code.key(i)} if has_keys else {})
        if i in code.stranded:
            cells.append(nbformat.v4.new_markdown_cell(f"*The next cell needs {UNPUBLISHED}, which is not published.*"))
        for name in [name for name in cell.get("attachments", {}) if f"attachment:{name}" not in cell.source]:
            del cell.attachments[name]
        if cell.source.strip() or len(notebook.cells) == 1:
            cells.append(cell)
    notebook.cells = cells
    notebook.metadata = {name: value for name, value in notebook.metadata.items() if name in _SETTINGS}
    return notebook


def write_sources(app: Any, error: Exception | None) -> None:
    """Sphinx offers each page's file as it is."""
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        copy = Path(app.outdir, "_sources", source.relative_to(app.srcdir))
        if copy.exists() and source.suffix in (".md", ".ipynb"):
            notebook = shown_notebook(app, source, has_keys=source.suffix == ".ipynb")  # which is its own download
            copy.write_text(written(source, notebook), encoding="utf-8")
