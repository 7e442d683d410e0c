"""From a formula to a network. Each literal is a row of edges, and each clause a column."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import Design, InputError, Network, Permanent
from .._engine import Paths, amount, bisect, bushes_on_paths, excerpt, incidence
from ..algorithms.relaxation import with_loads
from ..network import arrays_of
from .formulas import check_balanced, check_size, checked, literals_of, true_literals, variables_of

# The five kinds of wire, as Chapter 9 numbers them. Their latencies keep commodities from straying on two-way edges.
END_OF_ROW, WITHIN_ROW, END_OF_DETOUR, WITHIN_DETOUR, BEFORE_CLAUSE = 1, 2, 3, 4, 5
UNDIRECTED_WIRES = {END_OF_ROW: 50, WITHIN_ROW: 100, END_OF_DETOUR: 0, WITHIN_DETOUR: 20, BEFORE_CLAUSE: 40}


class FormulaGadget:
    """The network of a formula. Build one with `sat` or `max_sat`.

    A variable's commodity travels the row of its *false* literal. The edge of literal l in clause k (from 1) runs from
    ("in", l, k) to ("out", l, k). See Chapter 8.

    Attributes
    ----------
    network
        Its commodities are those of the variables, and then those of the clauses.
    threshold
        The network's optimum equals this if the formula is satisfiable, and is larger if it is not.
    clauses
        The formula.
    variables
        Their numbers, in ascending order.
    eps
        The ε of the clause edges.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadget = gadgets.sat([[1, -2, 3]])
    >>> len(gadget.network.commodities)
    4
    """

    def __init__(self, clauses: Any, eps: float, *, sparse: bool, directed: bool, zero_latency: bool) -> None:
        self.clauses = checked(clauses)
        if sparse:
            check_balanced(self.clauses)
        self.eps = amount(eps, "ε (eps), which lies between 0 and 1/8,", positive=True)
        if self.eps >= 1 / 8:
            raise InputError(f"ε (eps) is {self.eps:g}. It must lie strictly between 0 and 1/8.")
        self.variables = variables_of(self.clauses)
        self._check_size(sparse, directed, zero_latency)
        self._edges: list[tuple[Any, Any, Any, float]] = []
        self._kind: list[int | str] = []  # "literal", "clause", or the kind of wire
        self._positions: dict[Any, tuple[float, float]] = {}
        self._literal_edge: dict[tuple[int, int], int] = {}
        self._directed = directed
        self._row = {literal: self._add_row(literal, sparse) for literal in literals_of(self.variables)}
        self._direct: list[list[int]] = []
        self._detour: list[list[int]] = []
        names = [f"x{i}" for i in self.variables]
        for k in range(1, len(self.clauses) + 1):
            self._add_column(k)
            names.append(f"C{k}")
        commodities = [(("source", name), ("sink", name), 1.0) for name in names]
        self._kept: list[int] = []
        if not zero_latency:
            commodities += self._replace_wires()
        self.network = Network(self._edges, commodities, directed, positions=self._positions)
        self.threshold = arrays_of(self.network).lower_bound

    def _check_size(self, sparse: bool, directed: bool, zero_latency: bool) -> None:
        rows = 2 * len(self.variables)
        columns = len(self.clauses)
        priced = rows * (2 if sparse else columns) + columns
        wires = priced + rows + columns * (3 if directed else 4)
        check_size(priced + wires, len(self.variables) + columns + (0 if zero_latency else wires))

    def _edge(self, tail: Any, head: Any, kind: int | str) -> int:
        """Add a wire, a literal edge or a clause edge. Returns its number."""
        if isinstance(kind, int):
            self._edges.append((tail, head, Permanent(0 if self._directed else UNDIRECTED_WIRES[kind]), 0))
        elif kind == "literal":
            self._edges.append((tail, head, "x", 1))
        else:
            self._edges.append((tail, head, "4 + x", self.eps**2 / 4))
        self._kind.append(kind)
        return len(self._edges) - 1

    def _add_row(self, literal: int, sparse: bool) -> list[int]:
        """The path from a variable's source to its sink. If `sparse`, it meets only the literal's own clauses."""
        source = ("source", f"x{abs(literal)}")
        sink = ("sink", f"x{abs(literal)}")
        middle = -1.6 - 2.2 * self.variables.index(abs(literal))
        height = middle + (0.45 if literal > 0 else -0.45)
        self._positions |= {source: (0.25, middle), sink: (len(self.clauses) + 0.75, middle)}
        here: Any = source
        row = []
        for k, clause in enumerate(self.clauses, 1):
            if literal in clause or not sparse:
                start = ("in", literal, k)
                end = ("out", literal, k)
                self._positions |= {start: (k - 0.2, height), end: (k + 0.2, height)}
                # The wire keeps consecutive literal edges apart, or one clause's detour could switch to another's.
                row.append(self._edge(here, start, END_OF_ROW if here == source else WITHIN_ROW))
                row.append(self._edge(start, end, "literal"))
                self._literal_edge[literal, k] = row[-1]
                here = end
        row.append(self._edge(here, sink, END_OF_ROW))
        return row

    def _add_column(self, k: int) -> None:
        """The two routes of clause k: directly by its clause edge, and the detour through its three literal edges."""
        source = ("source", f"C{k}")
        middle = ("middle", f"C{k}")
        sink = ("sink", f"C{k}")
        self._positions |= {source: (k - 0.34, 0), sink: (k + 0.34, 0), middle: (k - 0.08, 0)}
        if self._directed:
            self._direct.append([self._edge(source, sink, "clause")])
        else:
            self._direct.append([self._edge(source, middle, BEFORE_CLAUSE), self._edge(middle, sink, "clause")])
        here: Any = source
        detour = []
        for literal in sorted(self.clauses[k - 1], key=abs):  # always downward, so no path can return to a row
            detour.append(self._edge(here, ("in", literal, k), END_OF_DETOUR if here == source else WITHIN_DETOUR))
            detour.append(self._literal_edge[literal, k])
            here = ("out", literal, k)
        detour.append(self._edge(here, sink, END_OF_DETOUR))
        self._detour.append(detour)

    def _replace_wires(self) -> list[tuple[Any, Any, float]]:
        """Turn each wire into an ordinary edge, kept wide by a demand M of its own at a cost of ε."""
        demand = float(len(self.clauses) * (2 * len(self.variables) + 5))
        self._kept = [e for e, kind in enumerate(self._kind) if isinstance(kind, int)]
        commodities = []
        for e in self._kept:
            tail, head, _, _ = self._edges[e]
            self._edges[e] = (tail, head, "x", (self.eps / (2 * demand)) ** 2)
            commodities.append((tail, head, demand))
        return commodities

    def violated(self, assignment: Mapping[int, bool]) -> list[int]:
        """The clauses that an assignment leaves false.

        See Chapter 8.

        Parameters
        ----------
        assignment
            True or False for the number of each variable.

        Returns
        -------
        list
            Their numbers, from 1.

        Examples
        --------
        >>> from cndp import gadgets
        >>> gadget = gadgets.sat([[1, -2, 3]])
        >>> gadget.violated({1: False, 2: True, 3: False})
        [1]
        """
        true = true_literals(self.variables, assignment)
        return [k for k, clause in enumerate(self.clauses, 1) if true.isdisjoint(clause)]

    def witness(self, assignment: Mapping[int, bool]) -> Design:
        """The equilibrium design for any assignment, satisfying or not.

        The three literal edges of a violated clause are all open. They are narrowed until the detour is as slow as the
        clause edge, whose load x is the one that makes this cheapest. See Chapter 8.

        Parameters
        ----------
        assignment
            True or False for the number of each variable.

        Returns
        -------
        Design
            It costs the threshold if the assignment satisfies the formula, and otherwise more.

        Examples
        --------
        >>> from cndp import gadgets
        >>> gadget = gadgets.sat([[1, -2, 3]])
        >>> round(gadget.witness({1: True, 2: True, 3: False}).cost, 9)
        10.1
        """
        arrays = arrays_of(self.network)
        violated = self.violated(assignment)
        rows = [self._row[-i if assignment[i] else i] for i in self.variables]
        routes = [*rows, *self._direct] + [[e] for e in self._kept]
        paths = Paths(incidence(routes, len(self._edges)), np.arange(len(routes)), arrays.demand)
        x = narrowed_load(4, self.eps, 1)
        load = arrays.best_load.copy()
        for k in violated:
            clause_edge = self._direct[k - 1][-1]
            literal_edges = [self._literal_edge[literal, k] for literal in self.clauses[k - 1]]
            load[clause_edge] = x
            load[literal_edges] = (4 + x) / 3
        return with_loads(self.network, bushes_on_paths(arrays.graph, paths), load, "Witness")

    def assignment(self, design: Design) -> dict[int, bool]:
        """Read an assignment from a design: a literal is true if its variable's commodity mostly avoids its row.

        See Chapter 8.

        Parameters
        ----------
        design
            Any design for the gadget's network.

        Returns
        -------
        dict
            True or False for the number of each variable.

        Examples
        --------
        >>> from cndp import gadgets
        >>> gadget = gadgets.sat([[1, -2, 3]])
        >>> gadget.assignment(gadget.witness({1: True, 2: True, 3: False}))
        {1: True, 2: True, 3: False}
        """
        if not isinstance(design, Design) or design.network.edges != self.network.edges:
            raise InputError(f"{excerpt(design)} is not a design for this gadget's network.")
        entering = {literal: design.flow[row[0]] for literal, row in self._row.items()}
        return {i: bool(entering[i] <= entering[-i]) for i in self.variables}


@functools.lru_cache(maxsize=64)
def narrowed_load(a: float, eps: float, price: float) -> float:
    """The load x of a violated clause's edge a + x at which that edge and its three literal edges cost least."""
    share = bisect(lambda s: 9 * price / (a + eps * s) ** 2 + 1 / (4 * s**2) > 2, np.array(0.1), np.array(1.0))
    return eps * float(share)


class Parts(NamedTuple):
    """What a gadget's edges are for. The lists of routes start with clause 1."""

    kind: Sequence[int | str]  # of each edge: "literal", "clause", or the kind of wire
    row: Mapping[int, list[int]]  # the edges of each literal's row
    direct: Sequence[list[int]]  # the edges of each clause's direct route
    detour: Sequence[list[int]]


def parts_of(gadget: FormulaGadget) -> Parts:
    """For the pictures of a gadget."""
    return Parts(gadget._kind, gadget._row, gadget._direct, gadget._detour)  # noqa: SLF001


def sat(clauses: Any, eps: float = 0.1, *, zero_latency: bool = True) -> FormulaGadget:
    """The reduction from 3-SAT.

    See Chapter 8.

    Parameters
    ----------
    clauses
        Lists of three signed integers, or text as `parse` takes it.
    eps
        The ε by which a clause edge weighs more than 4. It lies between 0 and 1/8.
    zero_latency
        If false, every wire is replaced by an ordinary edge that has a commodity of its own, and the threshold rises by
        what these cost.

    Returns
    -------
    FormulaGadget
        With κ clauses and ν variables, its threshold is 2κν + (4+ε)κ.

    Examples
    --------
    >>> from cndp import gadgets
    >>> round(gadgets.sat([[1, -2, 3]]).threshold, 9)
    10.1
    """
    return FormulaGadget(clauses, eps, sparse=False, directed=True, zero_latency=zero_latency)


def max_sat(clauses: Any, eps: float = 0.1, directed: bool = True) -> FormulaGadget:
    """The reduction from MAX-3-SAT.

    See Chapter 9.

    Parameters
    ----------
    clauses
        As for `sat`, with each literal exactly twice.
    eps
        The ε by which a clause edge weighs more than 4. It lies between 0 and 1/8.
    directed
        If false, all edges run both ways.

    Returns
    -------
    FormulaGadget
        With κ clauses, its threshold is (7+ε)κ, or (197+ε)κ if it is undirected.

    Examples
    --------
    >>> from cndp import gadgets
    >>> round(gadgets.max_sat(gadgets.balanced_formula(3)).threshold, 9)
    28.4
    """
    return FormulaGadget(clauses, eps, sparse=True, directed=directed, zero_latency=True)
