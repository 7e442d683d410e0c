"""From two disjoint paths to the budgeted problem."""

import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .. import Design, InputError, Network
from .._engine import excerpt, nx, wardrop_flow
from ..design import BudgetedDesign
from ..network import arrays_of

NEW_EDGES = 4  # which join the graph to the new source and sink


class PathsGadget:
    """A graph between a new source and a new sink. Build one with `disjoint_paths`.

    See Chapter 10.

    Attributes
    ----------
    network
        Its first four edges are the new ones, and the graph's own follow.
    per_edge
        The budgets, as `budgeted` takes them.

    Examples
    --------
    >>> from cndp import gadgets
    >>> import networkx
    >>> graph = networkx.DiGraph([("a", "b"), ("c", "d")])
    >>> gadget = gadgets.disjoint_paths(graph, "a", "b", "c", "d")
    >>> gadget.per_edge[:3]
    [1.0, 1.0, inf]
    """

    def __init__(self, graph: Any, s1: Hashable, t1: Hashable, s2: Hashable, t2: Hashable) -> None:
        if not isinstance(graph, nx.DiGraph):
            raise InputError(f"The graph must be a networkx DiGraph, not {excerpt(graph)}.")
        self._ends = ((s1, t1), (s2, t2))
        for node in (s1, t1, s2, t2):
            if node not in graph or (s1, t1, s2, t2).count(node) > 1:
                raise InputError(f"s1, t1, s2 and t2 must be four different nodes of the graph. Check {excerpt(node)}.")
        s = _unused("s", graph)
        t = _unused("t", graph)
        edges = [(s, s1, "x", 1), (t2, t, "x", 1), (s, s2, "1 + x", 0), (t1, t, "1 + x", 0)]
        edges += [(tail, head, "x", 0) for tail, head in graph.edges()]
        self.network = Network(edges, [(s, t, 1)])
        self.per_edge = [1.0, 1.0] + [np.inf] * (len(edges) - 2)

    def witness(self, path1: Sequence[Hashable], path2: Sequence[Hashable]) -> Design:
        """The design that opens just two paths.

        See Chapter 10.

        Parameters
        ----------
        path1
            The nodes of a path from s1 to t1.
        path2
            Those of a path from s2 to t2.

        Returns
        -------
        Design
            It costs 3/2 if the paths are disjoint, and otherwise 2.

        Examples
        --------
        >>> from cndp import gadgets
        >>> import networkx
        >>> graph = networkx.DiGraph([("a", "b"), ("c", "d")])
        >>> gadget = gadgets.disjoint_paths(graph, "a", "b", "c", "d")
        >>> round(gadget.witness(["a", "b"], ["c", "d"]).cost, 9)
        1.5
        """
        number = {(edge.tail, edge.head): e for e, edge in enumerate(self.network.edges) if e >= NEW_EDGES}
        capacity = np.zeros(len(self.network.edges))
        capacity[:NEW_EDGES] = [1, 1, np.inf, np.inf]
        for path, (start, end) in zip((list(path1), list(path2)), self._ends):
            if not path or path[0] != start or path[-1] != end:
                raise InputError(f"The path {excerpt(path)} must lead from {excerpt(start)} to {excerpt(end)}.")
            for tail, head in itertools.pairwise(path):
                if (tail, head) not in number:
                    raise InputError(f"The graph has no edge {excerpt(tail)} → {excerpt(head)}.")
                capacity[number[tail, head]] = np.inf
        bushes = wardrop_flow(arrays_of(self.network), capacity)
        # The relaxation sends half along each path, whether or not they meet, and so costs 3/2.
        return BudgetedDesign(self.network, capacity, bushes, None, 3 / 2, method="Witness")


def _unused(name: str, graph: "nx.DiGraph") -> str:
    """The name, with as many primes as it takes to differ from all nodes."""
    while name in graph:
        name += "′"
    return name


def disjoint_paths(graph: Any, s1: Hashable, t1: Hashable, s2: Hashable, t2: Hashable) -> PathsGadget:
    """The reduction from two disjoint paths to the budgeted problem.

    See Chapter 10.

    Parameters
    ----------
    graph
        A networkx DiGraph.
    s1, t1
        The ends of the first path.
    s2, t2
        The ends of the second.

    Returns
    -------
    PathsGadget
        Its optimum is 3/2 if the graph has node-disjoint paths s1 → t1 and s2 → t2, and otherwise 2.

    Examples
    --------
    >>> from cndp import gadgets
    >>> import networkx
    >>> graph = networkx.DiGraph([("a", "b"), ("c", "d")])
    >>> gadget = gadgets.disjoint_paths(graph, "a", "b", "c", "d")
    >>> len(gadget.network.edges)
    6
    """
    return PathsGadget(graph, s1, t1, s2, t2)
