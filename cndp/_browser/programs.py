"""What a cell needs of the cells above it.

On the website a cell can be run at any time, and all that is above it would take long. So only those statements run
that set a name which the cell uses, or that change what such a name holds. The build reads the same to tell which
cells cannot run in a browser.
"""

import ast
import copy
import functools
import symtable
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

LACKING = ("scipy", "matplotlib", "IPython", "ipywidgets", "pandas")
_NEEDS = {  # for the library's own names
    "draw.axes": "matplotlib",
    "datasets.load": "a data file",
    "datasets.fetch": "a data file",
}
_HARMLESS = {"cndp", "draw", "explorers", "check", "print"}  # a call of these changes nothing that a later cell reads


class Statement(NamedTuple):
    cell: int
    node: ast.stmt
    sets: set[str]  # in any case
    changes: set[str]  # perhaps
    uses: set[str]
    calls: set[str]  # the functions that it calls for their effect


class _OwnScopes(ast.NodeTransformer):
    """Comprehensions become generators. From Python 3.12 on, symtable would take their variables for the cell's."""

    def visit(self, node: ast.AST) -> ast.AST:
        self.generic_visit(node)
        if isinstance(node, ast.DictComp):
            return ast.GeneratorExp(ast.Tuple([node.key, node.value]), node.generators)
        return ast.GeneratorExp(node.elt, node.generators) if isinstance(node, ast.ListComp | ast.SetComp) else node


def _globals(table: symtable.SymbolTable) -> set[str]:
    used = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_referenced() and symbol.is_global()}
    return used.union(*map(_globals, table.get_children()))


def _names(*nodes: ast.AST) -> set[str]:
    return {part.id for node in nodes for part in ast.walk(node) if isinstance(part, ast.Name)}


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all within it that runs at once, which the body of a function does not."""
    yield node
    if not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from _parts(child)


def _statement(cell: int, node: ast.stmt, is_last: bool) -> Statement:
    table = symtable.symtable(ast.unparse(_OwnScopes().visit(copy.deepcopy(node))), "", "exec")
    bound = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned() or symbol.is_imported()}
    changes = set(bound)
    calls = set()
    for part in _parts(node):
        if isinstance(part, ast.Subscript | ast.Attribute) and not isinstance(part.ctx, ast.Load):
            changes |= _names(part.value)
        if isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
            callee = _names(part.value.func)
            if _HARMLESS.isdisjoint(callee):
                changes |= callee | {each.id for each in part.value.args[:1] if isinstance(each, ast.Name)}
                calls |= set() if is_last else callee
    sets = set()
    if isinstance(node, ast.Assign):
        sets = {target.id for target in node.targets if isinstance(target, ast.Name)}
    elif isinstance(node, ast.FunctionDef | ast.ClassDef):
        sets = bound
    return Statement(cell, node, sets, changes, _globals(table) | (changes - sets), calls)


@functools.lru_cache(maxsize=256)
def statements(cell: int, source: str) -> list[Statement]:
    """None, if the source is no Python."""
    try:
        nodes = ast.parse(source).body
        return [_statement(cell, node, node is nodes[-1]) for node in nodes]
    except (SyntaxError, ValueError):
        return []


def _has_function(node: ast.AST) -> bool:
    return any(isinstance(part, ast.FunctionDef | ast.Lambda) for part in ast.walk(node))


def _is_star_import(node: ast.AST) -> bool:
    return isinstance(node, ast.ImportFrom) and node.names[0].name == "*"


def needed(cells: Sequence[str], index: int, whole: Collection[int] = ()) -> list[Statement]:
    """The statements above a cell that it needs, in their order. The cells `whole` count with all of theirs."""
    every = [each for i, source in enumerate(cells[: index + 1]) for each in statements(i, source)]
    own = {each.node.name for each in every if isinstance(each.node, ast.FunctionDef)}
    late: set[str] = set()  # what functions look up when they are called, which may be set after their definition
    while True:
        chosen = []
        wanted: set[str] = set()
        for each in reversed(every):
            is_due = each.cell == index or each.cell in whole or _is_star_import(each.node) or each.calls & own
            if is_due or each.changes & (wanted | late):
                chosen.append(each)
                wanted = (wanted - each.sets) | each.uses
        more = {name for each in chosen if _has_function(each.node) for name in each.uses}
        if more <= late:
            return [each for each in reversed(chosen) if each.cell != index]
        late |= more


def _need_of(node: ast.AST) -> str:
    if isinstance(node, ast.Import | ast.ImportFrom):
        modules = [node.module or ""] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
        return next((name for name in LACKING for module in modules if module.partition(".")[0] == name), "")
    if isinstance(node, ast.Attribute) and node.attr == "figure":
        return "matplotlib"
    if isinstance(node, ast.Call):
        return _NEEDS.get(".".join(ast.unparse(node.func).split(".")[-2:]), "")
    return ""


def lacking(cells: Sequence[str], index: int) -> str:
    """What the browser lacks for this cell, as far as the code shows it. An import counts where its name is used."""
    own = statements(index, cells[index])
    used = {name for each in own if not _is_import(each) for name in each.uses}
    counted = [each for each in own if not _is_import(each) or each.changes & used] + needed(cells, index)
    needs = (_need_of(part) for each in counted for part in ast.walk(each.node))
    return next(filter(None, needs), "")


def _is_import(statement: Statement) -> bool:
    return isinstance(statement.node, ast.Import | ast.ImportFrom)
