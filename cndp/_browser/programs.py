"""What a cell needs of the cells above it.

On the website a cell can be run at any time, and all that is above it would take long. So only those statements run
that set a name which the cell uses, or that change what such a name holds. Once a statement may have effects that the
code does not show, all that follow it run. The build reads the same to tell which cells cannot run in a browser.
"""

import ast
import copy
import functools
import symtable
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

LACKING = ("scipy", "matplotlib", "IPython", "ipywidgets", "pandas")
_NEEDS = {  # for the library's own names
    "draw.axes": "matplotlib",
    "datasets.load": "a data file",
    "datasets.fetch": "a data file",
}
_HARMLESS = {"cndp", "draw", "explorers", "check", "print"}  # a call of these changes nothing that a later cell reads
_STATEFUL = {"random", "pop", "popitem", "popleft", "setdefault", "iter", "open", "globals", "exec", "eval", "setattr"}
_STATEFUL |= {"heappop", "heappushpop", "heapreplace"}
_FRESH = ast.Call | ast.List | ast.Dict | ast.Set | ast.ListComp | ast.DictComp | ast.SetComp | ast.BinOp


class Statement(NamedTuple):
    cell: int
    node: ast.stmt
    sets: set[str]  # in any case
    changes: set[str]  # perhaps
    uses: set[str]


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


def _root(node: ast.AST) -> str:
    """The name with which an expression such as ``table[key].append(1)`` begins."""
    while not isinstance(node, ast.Name):
        node = next(ast.iter_child_nodes(node), ast.Name(""))
    return node.id


def _parts(node: ast.AST) -> Iterator[ast.AST]:
    """The node and all within it that runs at once, which the body of a function does not."""
    yield node
    if not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Lambda):
        for child in ast.iter_child_nodes(node):
            yield from _parts(child)


def _mutated(parts: Iterable[ast.AST]) -> set[str]:
    """The names whose objects these parts change, as in ``rows[0] = 1``, ``rows.sort()`` or ``shuffle(rows)``."""
    names = set()
    for part in parts:
        if isinstance(part, ast.Subscript | ast.Attribute) and not isinstance(part.ctx, ast.Load):
            names.add(_root(part))
        if isinstance(part, ast.Expr) and isinstance(part.value, ast.Call) and _root(part.value) not in _HARMLESS:
            names |= {each.id for each in part.value.args[:1] if isinstance(each, ast.Name)}
            names |= {_root(part.value)} if isinstance(part.value.func, ast.Attribute) else set()
    return names


def _statement(cell: int, node: ast.stmt) -> Statement:
    table = symtable.symtable(ast.unparse(_OwnScopes().visit(copy.deepcopy(node))), "", "exec")
    bound = {symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned() or symbol.is_imported()}
    changes = bound | _mutated(_parts(node))
    sets = set()
    if isinstance(node, ast.Assign):
        sets = {target.id for target in node.targets if isinstance(target, ast.Name)}
    elif isinstance(node, ast.FunctionDef | ast.ClassDef):
        sets = bound
    return Statement(cell, node, sets, changes, _globals(table) | (changes - sets))


@functools.lru_cache(maxsize=4096)  # callers compare nodes by identity, so it must hold all cells of a page
def statements(cell: int, source: str) -> list[Statement]:
    """None, if the source is no Python."""
    try:
        return [_statement(cell, node) for node in ast.parse(source).body]
    except (SyntaxError, ValueError):
        return []


def _has_function(node: ast.AST) -> bool:
    return any(isinstance(part, ast.FunctionDef | ast.Lambda) for part in ast.walk(node))


def _assigned(parts: Iterable[ast.AST]) -> set[str]:
    """The names that these parts give a new object, which no other name holds."""
    fresh = [part for part in parts if isinstance(part, ast.Assign) and isinstance(part.value, _FRESH)]
    return {target.id for part in fresh for target in part.targets if isinstance(target, ast.Name)}


def _has_state(node: ast.AST) -> bool:
    """Whether it names something that may give another result each time, or that changes other names."""
    words = {getattr(part, key, None) for part in ast.walk(node) for key in ("id", "attr", "name", "module")}
    return bool(words & _STATEFUL) or any(isinstance(part, ast.Global) for part in ast.walk(node))


def _first_opaque(every: list[Statement]) -> int:
    """The place of the first statement that may change more than its `changes`."""
    own: set[str] = set()
    for place, each in enumerate(every):
        parts = list(ast.walk(each.node))
        inner = _assigned(parts)
        own = (own - each.sets) | _assigned(_parts(each.node)) | (each.changes if is_import(each) else set())
        reachable = inner if isinstance(each.node, ast.FunctionDef | ast.ClassDef) else own
        if _has_state(each.node) or _mutated(parts) - reachable:
            return place
    return len(every)


def _is_a_check(statement: Statement) -> bool:
    return isinstance(statement.node, ast.Expr | ast.Assert) and "check" in statement.uses


def needed(cells: Sequence[str], index: int, whole: Collection[int] = ()) -> list[Statement]:
    """The statements above a cell that it needs, in their order. The cells `whole` count with all of theirs.

    An exercise's cell does not, and its check never runs for another cell: the answer may still hold an endless loop.
    """
    every = _up_to(cells, index)
    exercises = {each.cell for each in every if "check" in each.uses}
    every = [each for each in every if each.cell == index or not _is_a_check(each)]
    counted = {index} | (set(whole) - exercises)
    due = {each.node for each in every if each.cell in counted}
    chosen = _traced(every, due)
    is_standalone = all(is_import(each) or each.cell == index for each in chosen)
    if not is_standalone or any(_has_state(each.node) for each in chosen):
        chosen = _traced(every, due | {each.node for each in every[_first_opaque(every) :]})
    return [each for each in chosen if each.cell != index]


def sources_of(cells: Sequence[str], index: int, among: Collection[ast.stmt]) -> list[Statement]:
    """Those of a cell's statements that are `among` these, and all that set what they use."""
    every = _up_to(cells, index)
    return _traced(every, {each.node for each in every if each.cell == index and each.node in among})


def _up_to(cells: Sequence[str], index: int) -> list[Statement]:
    return [each for i, source in enumerate(cells[: index + 1]) for each in statements(i, source)]


def _traced(every: list[Statement], due: set[ast.stmt]) -> list[Statement]:
    """The statements that are `due`, and those that they depend on."""
    late: set[str] = set()  # what functions look up when they are called, which may be set after their definition
    while True:
        chosen = []
        wanted: set[str] = set()
        for each in reversed(every):
            is_starred = isinstance(each.node, ast.ImportFrom) and each.node.names[0].name == "*"
            if each.node in due or is_starred or each.changes & (wanted | late):
                chosen.append(each)
                wanted = (wanted - each.sets) | each.uses
        more = {name for each in chosen if _has_function(each.node) for name in each.uses}
        if more <= late:
            return chosen[::-1]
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
    every = _up_to(cells, index)
    counted = _traced(every, {each.node for each in every if each.cell == index and not is_import(each)})
    needs = (_need_of(part) for each in counted for part in ast.walk(each.node))
    return next(filter(None, needs), "")


def is_import(statement: Statement) -> bool:
    return isinstance(statement.node, ast.Import | ast.ImportFrom)
