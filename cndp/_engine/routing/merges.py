"""The places where an origin's travellers have a choice, and the flows that their choices imply.

Take the five edges of docs/solver.md, with all six travellers on s → a → b → t, and the two other edges just added:

>>> from cndp._engine.arrays.graph import Graph
>>> ends = np.array([[0, 1], [1, 2], [0, 3], [3, 2], [1, 3]])  # s, a, t and b are 0, 1, 2 and 3
>>> no_zones = np.zeros(4, bool)
>>> graph = Graph(ends, np.array([[0, 2]]), np.array([6.0]), no_zones, directed=True, closed=np.zeros(5, bool))
>>> bushes = Bushes(graph, np.array([2, 3, 1, 2, 3]), arc=np.array([4, 3, 0, 2, 1]), flow=np.array([6, 6, 6, 0, 0.0]))
>>> merges = Merges(bushes, tau=np.array([6, 2, 4, 6, 7.0]))

Two arcs enter t, which is merge 0, and two enter b, which is merge 1. The origin s counts as merge 2. The four ways are
b → t, s → a → t, s → a → b and s → b. The two full ones are the bases:

>>> merges.tail, merges.head, merges.flow
(array([1, 2, 2, 2]), array([0, 0, 1, 1]), array([6., 0., 6., 0.]))
>>> merges.base
array([0, 2])

If the two detours ask for 3 and 2, the bases carry what is left:

>>> merges.feasible(np.array([0, 3, 0, 2.0]))
array([3., 3., 1., 2.])
"""

import functools
import itertools

import numpy as np

from ..arrays import Bushes
from ..arrays.forest import climb, sums_above, sums_below
from ..arrays.matrices import Matrix, from_rows
from ..arrays.searches import on_cycles
from ..floats import Array


@functools.lru_cache(maxsize=4)
def _fingerprints(edges: int) -> Array:
    """A random whole number for each edge, small enough for the sum along a path to be exact."""
    return np.random.default_rng(0).integers(2**42, size=edges).astype(float)


def labels(bushes: Bushes) -> tuple[Array, int]:
    """A label for each place, and the number of merges.

    A place that a single row enters has the number of that row. The labels of the merges follow those of the rows, and
    the origins share the last label.
    """
    rows = len(bushes.place)
    label = np.full(bushes.graph.places, -1, dtype=np.int32)
    label[bushes.place] = np.arange(rows)  # of several rows into one place, just one is remembered
    entries = np.bincount(label[bushes.place], minlength=rows)  # and so all of them count toward that one
    merges = bushes.place[entries > 1]
    label[merges] = rows + np.arange(len(merges))
    label[label < 0] = rows + len(merges)
    return label, len(merges)


class Merges:
    """Bushes, contracted to their merges: the places that more than one arc enters.

    Each such arc ends a way. Followed backwards, a way offers no choice until it meets another merge or its origin.
    So way i leads from merge `tail[i]` to merge `head[i]`, where all origins count as one last merge. The `flow` on the
    ways, with the demands, fixes that on all other arcs. The fullest way into merge j is its `base[j]`, and the others
    are detours.
    """

    def __init__(self, bushes: Bushes, tau: Array) -> None:
        """Of the empty arcs into merges, those are kept that save time at the travel times τ and close no cycle."""
        graph = bushes.graph
        rows = len(bushes.arc)
        self._bushes = bushes
        self._edge = graph.edge[bushes.arc].astype(np.int32)

        # Hang each row from the label of the place that it leaves. That makes a forest whose roots are the merges.
        label, self.count = labels(bushes)
        roots = self.count + 1
        self._parent = label[graph.start_of(bushes.place, bushes.arc)]
        root, time, fingerprint = sums_above(
            self._parent, roots, tau[self._edge], _fingerprints(graph.edges)[self._edge]
        )

        entered = label[bushes.place]
        self._row = (entered >= rows).nonzero()[0]  # the last row of each way
        self.tail = root[self._row]
        self.head = entered[self._row].astype(int) - rows
        self.flow = bushes.flow[self._row]
        self.fingerprint = fingerprint[self._row]

        # Demand ends either at a row, or at a merge. `_ending` gathers it at the last merge that it passes.
        demand = np.bincount(label[graph.goal], graph.demand, rows + roots)
        self._demand = demand[:rows]
        self._ending = demand[rows:] + np.bincount(root, self._demand, roots)

        self._drop_useless_ways(time[self._row])
        self._levels = self._sort_into_levels()
        self.rebase()

    def _keep(self, ways: Array) -> None:
        """Keep only these ways, in this order."""
        self._row = self._row[ways]
        self.tail = self.tail[ways]
        self.head = self.head[ways]
        self.flow = self.flow[ways]
        self.fingerprint = self.fingerprint[ways]

    def _drop_useless_ways(self, time: Array) -> None:
        """Drop each empty way that is no quicker than its base, or that lies on a cycle."""
        self.rebase()
        arrival = self.from_origin(time)
        by_base = np.concatenate([arrival[self.base], [-np.inf]])  # at each merge
        self._keep((self.flow > 0) | (arrival < by_base[self.head] * (1 - 1e-15)))
        if (by_base[self.tail] < by_base[self.head]).all():  # every way leads to a later merge, so none leads back
            return
        self._keep((self.flow > 0) | ~on_cycles(self.tail, self.head, len(by_base)))

    def _sort_into_levels(self) -> list[slice]:
        """Order the ways so that those into a merge share a level, which comes after the levels of those out of it."""
        height = np.zeros(self.count + 1, dtype=np.int32)  # the most ways that can follow each merge
        ways = np.arange(len(self.tail))
        level = 0
        while len(ways):
            level += 1
            height[self.tail[ways]] = level
            ways = ways[height[self.head[ways]] == level]
        self._keep(height[self.head].argsort(kind="stable"))
        begins = height[self.head].searchsorted(np.arange(level + 1))
        return [slice(begin, end) for begin, end in itertools.pairwise(begins.tolist())]

    def rebase(self) -> None:
        """Make the fullest way into each merge its base."""
        most = np.zeros(self.count)
        np.maximum.at(most, self.head, self.flow)
        fullest = (self.flow == most[self.head]).nonzero()[0]
        self.base = np.zeros(self.count, dtype=int)
        self.base[self.head[fullest]] = fullest
        self.is_base = np.zeros(len(self.flow), dtype=bool)
        self.is_base[self.base] = True

    def from_origin(self, per_way: Array) -> Array:
        """The sum over each way and the bases that lead to it."""
        _, to_merge = sums_above(self.tail[self.base], 1, per_way[self.base])
        return np.concatenate([to_merge, [0]])[self.tail] + per_way

    def differences(self, ways: Array, others: Array) -> Matrix:
        """The way-by-edge matrix of the paths along bases that end in `ways`, minus that of `others`."""
        # Join the forest into one tree: a row that leaves a merge now hangs from the last row of that merge's base.
        rows = len(self._parent)
        parent = np.concatenate([self._parent, [-1]], dtype=np.int32)
        leaves_a_merge = (self._parent >= rows).nonzero()[0]
        row_before = np.concatenate([self._row[self.base], [rows]])
        parent[leaves_a_merge] = row_before[parent[leaves_a_merge] - rows]
        climbed, begins = climb(parent, self._row[np.concatenate([ways, others])])
        count = len(ways)
        return self._path_matrix(climbed, begins[: count + 1]) - self._path_matrix(climbed, begins[count:])

    def _path_matrix(self, climbed: Array, begins: Array) -> Matrix:
        """The path-by-edge matrix in which path i has the rows ``climbed[begins[i]:begins[i + 1]]``."""
        edges = self._edge[climbed[begins[0] : begins[-1]]]
        return from_rows(edges, begins - begins[0], self._bushes.graph.edges)

    def feasible(self, wanted: Array) -> Array:
        """A flow that meets all demands. Detours get what is `wanted` as far as there is enough, and bases the rest.

        What passes a merge depends on the choices after it, so the merges are settled from the sinks backwards.
        """
        together = np.bincount(self.head, wanted)[self.head]  # what all detours into the same merge want
        portion = np.where(self.is_base, 1, wanted / np.maximum(together, 1e-300))
        taken = np.where(self.is_base, together, 0)
        most = np.where(self.is_base, np.inf, wanted)
        dust = 1e-14 * taken  # what rounding would leave on an emptied base
        through = self._ending.copy()
        flow = np.empty(len(wanted))
        for ways in self._levels:
            offered = through[self.head[ways]] * portion[ways] - taken[ways]
            flow[ways] = np.where(offered > dust[ways], np.minimum(offered, most[ways]), 0)
            np.add.at(through, self.tail[ways], flow[ways])
        return flow

    def bushes(self) -> Bushes:
        """The bushes with the present flow. A row carries what ends at it or below it, at a sink or at a merge."""
        ending = self._demand.copy()
        ending[self._row] = self.flow
        return self._bushes.with_flow(sums_below(self._parent, self.count + 1, ending))
