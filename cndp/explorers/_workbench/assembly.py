"""A gadget as far as the reader has built it, right or wrong, and what of the proof holds for it."""

import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ... import Design, InputError, Network, Permanent
from ..._engine import Paths, bushes_on_paths, incidence, nx, wardrop_flow
from ...gadgets.formulas import Clauses, literals_of, variables_of
from ...gadgets.rows_and_columns import narrowed_load
from ...network import arrays_of

Node = tuple[Any, ...]
MOST_VARIABLES = 5
MOST_CLAUSES = 4


class Work(NamedTuple):
    """What the reader has done. First come the variables' rows, and then the clauses, each in its turn."""

    variables: int = 0  # how many have their rows
    detours: tuple[tuple[int, ...], ...] = ()  # for each clause that has its edge, the literals that were clicked
    true: frozenset[int] = frozenset()
    by_the_book: bool = False  # whether all is built already, whatever the formula


class Numbers(NamedTuple):
    """A clause edge has the latency a + x and the price ε²/4. A literal edge has the latency x and this price."""

    a: float
    eps: float
    price: float


class Check(NamedTuple):
    holds: bool | None  # None while the pieces that it speaks of are missing
    claim: str
    detail: str


def within_limits(clauses: Clauses) -> Clauses:
    """The clauses, if there is room for them."""
    if len(clauses) > MOST_CLAUSES or len(variables_of(clauses)) > MOST_VARIABLES:
        raise InputError(f"The workbench takes {MOST_VARIABLES} variables and {MOST_CLAUSES} clauses at most.")
    return clauses


def spelled_out(work: Work, clauses: Clauses) -> Work:
    """The work, with the book's own pieces in the place of `by_the_book`."""
    if not work.by_the_book:
        return work
    detours = tuple(tuple(sorted(clause, key=abs)) for clause in clauses)
    return Work(len(variables_of(clauses)), detours, work.true)


def misplaced(work: Work, clauses: Clauses) -> list[int]:
    """The literals on the newest detour that its clause does not hold."""
    if not work.detours:
        return []
    return [literal for literal in work.detours[-1] if literal not in clauses[len(work.detours) - 1]]


def stage(work: Work, clauses: Clauses) -> str:
    """What comes next: "rows", "clause", "detour", "undo" after a wrong literal, or "done"."""
    if work.variables < len(variables_of(clauses)):
        return "rows"
    if misplaced(work, clauses):
        return "undo"
    if work.detours and len(work.detours[-1]) < 3:
        return "detour"
    return "clause" if len(work.detours) < len(clauses) else "done"


class Assembly:
    """The graph of the pieces. Without `wires`, each literal edge starts where the last one ends."""

    def __init__(self, clauses: Clauses, work: Work, numbers: Numbers, wires: bool, lean: bool) -> None:
        self.clauses = clauses
        self.work = work
        self.numbers = numbers
        self.wires = wires
        self.variables = variables_of(clauses)[: work.variables]
        self.graph = nx.DiGraph()
        self.merged: dict[Node, Node] = {}  # the start of a literal edge, and the end of the last one
        self.literal_edge: dict[tuple[int, int], tuple[Node, Node]] = {}
        self.meant: dict[str, list[list[Node]]] = {}  # each commodity's intended paths, as far as they are built
        for literal in literals_of(self.variables):
            columns = [k for k, clause in enumerate(clauses, 1) if literal in clause or not lean]
            self._add_row(literal, columns)
        for k, detour in enumerate(work.detours, 1):
            self._add_column(k, detour)

    def _add_path(self, name: str, path: list[Node]) -> None:
        """Wires join whatever is not joined yet."""
        self.meant.setdefault(name, []).append(path)
        for tail, head in itertools.pairwise(path):
            if not self.graph.has_edge(tail, head):
                self.graph.add_edge(tail, head, latency=Permanent(0), price=0, weight=0, kind="wire")

    def _add_row(self, literal: int, columns: list[int]) -> None:
        name = f"x{abs(literal)}"
        price = self.numbers.price
        path: list[Node] = [("source", name)]
        for k in columns:
            if self.wires or k == columns[0]:
                path.append(("in", literal, k))
            else:
                self.merged["in", literal, k] = path[-1]
            path.append(("out", literal, k))
            self.literal_edge[literal, k] = (path[-2], path[-1])
            self.graph.add_edge(*path[-2:], latency="x", price=price, weight=2 * math.sqrt(price), kind="literal")
        if not columns:
            path.append(("in", literal, 1))  # so that the bare wire runs along its own row
        self._add_path(name, [*path, ("sink", name)])

    def _add_column(self, k: int, detour: Sequence[int]) -> None:
        a, eps, _ = self.numbers
        source = ("source", f"C{k}")
        sink = ("sink", f"C{k}")
        self.graph.add_edge(source, sink, latency=f"{a:g} + x", price=eps**2 / 4, weight=a + eps, kind="clause")
        self._add_path(f"C{k}", [source, sink])
        path = [source, *(node for literal in detour for node in self.literal_edge[literal, k])]
        self._add_path(f"C{k}", [*path, sink] if len(detour) == 3 else path)

    def stray(self) -> tuple[str, list[Node]] | None:
        """A commodity and a path that was not meant for it: the lightest, against that commodity's first path."""
        strays = []
        for name, meant in self.meant.items():
            paths = nx.shortest_simple_paths(self.graph, ("source", name), ("sink", name), "weight")
            path = next((path for path in paths if path not in meant), None)
            if path:
                strays.append((self.weight(path) - self.weight(meant[0]), name, path))
        return min(strays, key=lambda stray: stray[0])[1:] if strays else None

    def weight(self, path: list[Node]) -> float:
        return nx.path_weight(self.graph, path, "weight")

    def network(self) -> Network:
        edges = [(tail, head, data["latency"], data["price"]) for tail, head, data in self.graph.edges(data=True)]
        return Network(edges, [(("source", name), ("sink", name), 1) for name in self.meant])

    def violated(self) -> list[int]:
        true = {i if i in self.work.true else -i for i in self.variables}
        return [k for k, clause in enumerate(self.clauses, 1) if true.isdisjoint(clause)]

    def design(self) -> Design:
        """Build the rows of the false literals and the clause edges, as the proof does, and let the drivers choose.

        If a violated clause's detour tempts, its edges are narrowed until it does not, as cheaply as can be.
        """
        a, eps, price = self.numbers
        load = {ends: math.sqrt(price) for (literal, _), ends in self.literal_edge.items() if self._is_false(literal)}
        for k, clause in enumerate(self.clauses, 1):
            x = eps / 2
            if k in self.violated() and 3 * math.sqrt(price) < a + x - 1e-9:
                x = narrowed_load(a, eps, price)
                load |= {self.literal_edge[literal, k]: (a + x) / 3 for literal in clause}
            load[("source", f"C{k}"), ("sink", f"C{k}")] = x
        capacity = []
        for tail, head, kind in self.graph.edges(data="kind"):
            capacity.append(math.inf if kind == "wire" else 1 / load.get((tail, head), math.inf))
        net = self.network()
        arrays = arrays_of(net)
        intended = bushes_on_paths(arrays.graph, self._intended_paths())
        return Design(net, np.array(capacity), wardrop_flow(arrays, np.array(capacity), start=intended))

    def _intended_paths(self) -> Paths:
        """Each variable on the row of its false literal, and each clause on its edge."""
        number = {ends: e for e, ends in enumerate(self.graph.edges)}
        paths = [self.meant[f"x{i}"][1 if i in self.work.true else 0] for i in self.variables]
        paths += [self.meant[f"C{k}"][0] for k in range(1, len(self.clauses) + 1)]
        edges = [[number[ends] for ends in itertools.pairwise(path)] for path in paths]
        return Paths(incidence(edges, len(number)), np.arange(len(paths)), np.ones(len(paths)))

    def _is_false(self, literal: int) -> bool:
        return (abs(literal) in self.work.true) != (literal > 0)
