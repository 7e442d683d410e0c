"""Run a cell of the website. Each run starts afresh from the code on the page, so a stopped Python loses nothing."""

import ast
import contextlib
import io
import json
import linecache
import textwrap
import traceback
from collections.abc import Callable, Mapping
from typing import Any

from .programs import needed

Recipe = Mapping[str, Any]  # the page's `cells`, the `index` of this one, those that are `edited`, and `studios`
Tell = Callable[[str], None]
_FILE = "<cell {}>"


def _compiled(node: ast.stmt, cell: int) -> Any:
    return compile(ast.Module([node], []), _FILE.format(cell), "exec")


def _resume_studio(source: str, state: str, names: dict[str, Any]) -> None:
    """If a cell ends with the name of its studio, that name now stands for what the reader has drawn there."""
    from ..explorers import studio

    name = source.strip().rpartition("\n")[2]
    if name in names:
        names[name] = studio(json.loads(state)["drawing"])


def _prepare(recipe: Recipe, names: dict[str, Any], tell: Tell) -> list[BaseException]:
    """Carry out what the cell needs of those above, in silence. Returns the errors on the way."""
    cells = recipe["cells"]
    errors: list[BaseException] = []
    chosen = needed(cells, recipe["index"], recipe.get("edited", ()))
    for cell, source in enumerate(cells[: recipe["index"]]):
        try:
            if cell in recipe.get("edited", ()):
                ast.parse(source, _FILE.format(cell))
        except SyntaxError as error:
            errors.append(error)
        for statement in [each for each in chosen if each.cell == cell]:
            if cell in recipe.get("edited", ()):
                tell(f"First running your code above. {_place(_FILE.format(cell), statement.node.lineno, -1)}.")
            try:
                with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                    exec(_compiled(statement.node, cell), names)
            except (Exception, SystemExit) as error:
                errors.append(error)
        if str(cell) in recipe.get("studios", {}):
            _resume_studio(source, recipe["studios"][str(cell)], names)
    return errors


def run(
    recipe: Recipe, display: Callable[..., None], warn: Callable[[BaseException], None], tell: Tell = lambda _: None
) -> None:
    """Run the cell. `display` gets what it shows, `warn` the first error in a cell above, and `tell` what runs."""
    for cell, source in enumerate(recipe["cells"]):  # for the lines in tracebacks
        linecache.cache[_FILE.format(cell)] = (len(source), None, source.splitlines(keepends=True), _FILE.format(cell))
    index = recipe["index"]
    source = recipe["cells"][index]
    nodes = ast.parse(source, _FILE.format(index)).body
    names: dict[str, Any] = {"__name__": "__main__", "display": lambda *_: None}
    errors = _prepare(recipe, names, tell)
    tell("Computing…")
    absent = [error for error in errors if isinstance(error, ModuleNotFoundError | ConnectionError)]
    faults = [error for error in errors if error not in absent and not (absent and isinstance(error, NameError))]
    if faults:
        warn(faults[0])
    names["display"] = display
    try:
        for node in nodes:
            if node is nodes[-1] and isinstance(node, ast.Expr) and not source.rstrip().endswith(";"):
                display(eval(compile(ast.Expression(node.value), _FILE.format(index), "eval"), names))
            else:
                _execute(node, index, names, absent)
    except NameError:
        if absent:  # which is why the name was never set
            raise absent[0] from None
        raise


def _execute(node: ast.stmt, cell: int, names: dict[str, Any], absent: list[Any]) -> None:
    """A chapter's imports stand together. One that fails matters only if its name is used."""
    try:
        exec(_compiled(node, cell), names)
    except ModuleNotFoundError as error:
        if not isinstance(node, ast.Import | ast.ImportFrom):
            raise
        absent.append(error)
        print(f"Left out, since {error.name} is not on the website: {ast.unparse(node)}")


def _place(file: str | None, line: int | None, here: int) -> str:
    """Cells have no numbers on the page, so another cell is named by its first words."""
    if file == _FILE.format(here) or not linecache.getlines(file or ""):
        return f"Line {line}"
    first = "".join(linecache.getlines(file or "")).strip().partition("\n")[0]
    return f"In the cell that begins “{textwrap.shorten(first, 50, placeholder=' …')}”, line {line}"


def in_words(error: BaseException, here: int) -> str:
    """The error, after the reader's own lines that led to it. It is shown at the cell `here`."""
    if isinstance(error, ModuleNotFoundError) and error.name:
        return f"This needs {error.name.partition('.')[0]}, which is not on the website. It runs in JupyterLab."
    if isinstance(error, ConnectionError):
        return str(error)
    report = traceback.TracebackException.from_exception(error)
    frames = [frame for frame in report.stack if frame.filename.startswith("<cell ")]
    lines = [f"{_place(frame.filename, frame.lineno, here)}: {frame.line}\n" for frame in frames[-6:]]
    ending = [line for line in report.format_exception_only() if not line.startswith('  File "<cell')]
    if isinstance(error, SyntaxError) and error.lineno:
        lines.append(f"{_place(error.filename, error.lineno, here)}:\n")
    return "".join(lines + ending).replace("cndp._engine.errors.", "").strip()
