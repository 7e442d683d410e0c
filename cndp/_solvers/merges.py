"""The places where an origin's travellers have a choice, and the flows that their choices imply."""

import functools
import itertools

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from .._model.bushes import Bushes
from .._model.families import Array
from .._model.forest import Forest, climb


@functools.lru_cache(maxsize=4)
def _fingerprints(edges: int) -> Array:
    """A random whole number for each edge, small enough for the sum along a path to be exact."""
    return np.random.default_rng(0).integers(2**42, size=edges).astype(float)


class Merges:
    """Bushes, contracted to their merges: the places that more than one arc enters.

    Each such arc ends a way. Followed backwards, a way offers no choice until it meets another merge or its origin.
    So way i leads from merge `tail[i]` to merge `head[i]`, where all origins count as one last merge. The `flow` on the
    ways fixes that on all other arcs.
    """

    def __init__(self, bushes: Bushes, t: Array) -> None:
        """Of the empty arcs into merges, those are kept that save time at the latencies t and close no cycle."""
        graph, place, arc, flow = self._bushes = bushes
        self._edge, rows = graph.edge[arc], len(arc)

        # A forest of the rows, whose roots are the merges. A place stands for its merge, or else for its only row.
        node = np.full(graph.places, -1, dtype=np.int32)
        node[place] = np.arange(rows)
        places = place[np.flatnonzero(np.bincount(node[place]) > 1)]
        self._count = len(places)
        node[places] = rows + np.arange(self._count)
        node[node < 0] = rows + self._count
        self._parent = node[graph.start_of(place, arc)].astype(int)
        self._forest = Forest(self._parent, self._count + 1)
        self._demand = np.bincount(node[graph.goal], graph.demand, rows + self._count + 1)
        self._demand_after = np.bincount(self._forest.root, self._demand)

        self._row = np.flatnonzero(node[place] >= rows)
        self.tail, self.head = self._forest.root[self._row], node[place[self._row]].astype(int) - rows
        self.flow = flow[self._row]
        self.rebase()
        time = self.from_origin(self._along_ways(t))
        self._keep((self.flow > 0) | (time < time[self.base[self.head]] * (1 - 1e-15)))
        links = csr_array((np.ones(len(self.tail)), (self.tail, self.head)), (self._count + 1,) * 2)
        _, component = connected_components(links, connection="strong")
        self._keep((self.flow > 0) | (component[self.tail] != component[self.head]))
        self._levels = self._sort_into_levels()
        self.fingerprint = self._along_ways(_fingerprints(graph.edges))

    def _along_ways(self, per_edge: Array) -> Array:
        return self._forest.sums_above(per_edge[self._edge])[self._row]

    def _keep(self, ways: Array) -> None:
        self._row, self.tail, self.head, self.flow = (x[ways] for x in (self._row, self.tail, self.head, self.flow))

    def _sort_into_levels(self) -> list[slice]:
        """Order the ways so that those into a merge share a level, which comes after the levels of those out of it."""
        height = np.zeros(self._count + 1, dtype=np.int32)
        ways, level = np.arange(len(self.tail)), 0
        while len(ways):
            height[self.tail[ways]] = level = level + 1
            ways = ways[height[self.head[ways]] == level]
        self._keep(np.argsort(height[self.head], kind="stable"))
        return list(itertools.starmap(slice, itertools.pairwise(np.searchsorted(height[self.head], range(level + 1)))))

    def rebase(self) -> None:
        """Make the fullest way into each merge its base."""
        most, self.base = np.zeros(self._count), np.zeros(self._count, dtype=int)
        np.maximum.at(most, self.head, self.flow)
        fullest = np.flatnonzero(self.flow == most[self.head])
        self.base[self.head[fullest]] = fullest
        self.is_base = np.zeros(len(self.flow), dtype=bool)
        self.is_base[self.base] = True

    def from_origin(self, per_way: Array) -> Array:
        """The sum over each way and the bases that lead to it."""
        return np.append(Forest(self.tail[self.base], 1).sums_above(per_way[self.base]), 0)[self.tail] + per_way

    def differences(self, ways: Array, others: Array) -> csr_array:
        """The way-by-edge matrix of the paths along bases that end in `ways`, minus that of `others`."""
        rows, graph = len(self._parent), self._bushes.graph
        parent = np.append(np.concatenate([np.arange(rows), self._row[self.base], [rows]])[self._parent], -1)
        matrices = []
        for each in (ways, others):
            climbed, begins = climb(parent, self._row[each])
            matrices.append(csr_array((np.ones(len(climbed)), self._edge[climbed], begins), (len(each), graph.edges)))
        return matrices[0] - matrices[1]

    def feasible(self, wanted: Array) -> Array:
        """A flow that meets all demands. Detours get what is `wanted` as far as there is enough, and bases the rest.

        What passes a merge depends on the choices after it, so the merges are settled from the sinks backwards.
        """
        together = np.bincount(self.head, wanted)[self.head]
        portion = np.where(self.is_base, 1, wanted / np.maximum(together, 1e-300))
        taken = np.where(self.is_base, together, 0)
        dust = 1e-14 * taken  # what rounding would leave on an emptied base
        most, through, flow = np.where(self.is_base, np.inf, wanted), self._demand_after.copy(), np.empty(len(wanted))
        for ways in self._levels:
            offered = through[self.head[ways]] * portion[ways] - taken[ways]
            flow[ways] = np.minimum(offered, most[ways]) * (offered > dust[ways])
            np.add.at(through, self.tail[ways], flow[ways])
        return flow

    def bushes(self) -> Bushes:
        flow = self._demand[: len(self._parent)].copy()
        flow[self._row] = self.flow
        return self._bushes._replace(flow=self._forest.sums_below(flow)).used()
