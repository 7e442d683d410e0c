"""The places where an origin's travellers have a choice, and the flows that their choices imply."""

import functools
import itertools

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from .._arrays.bushes import Bushes
from .._arrays.forest import climb, sums_above, sums_below
from .._floats import Array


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
        self._edge, rows = graph.edge[arc].astype(np.int32), len(arc)

        # The rows form a forest whose roots are the merges. A place stands for its merge, or else for its only row.
        node = np.full(graph.places, -1, dtype=np.int32)
        node[place] = np.arange(rows)
        merges = place[np.flatnonzero(np.bincount(node[place]) > 1)]
        self._count = len(merges)
        node[merges] = rows + np.arange(self._count)
        node[node < 0] = rows + self._count
        self._parent, self._row = node[graph.start_of(place, arc)], np.flatnonzero(node[place] >= rows)
        root, time, fingerprint = sums_above(
            self._parent, self._count + 1, t[self._edge], _fingerprints(graph.edges)[self._edge]
        )
        self.tail, self.head = root[self._row], node[place[self._row]].astype(int) - rows
        self.flow, self.fingerprint = flow[self._row], fingerprint[self._row]

        # Demand ends either at a row, or at a merge. `_ending` gathers it at the last merge that it passes.
        demand = np.bincount(node[graph.goal], graph.demand, rows + self._count + 1)
        self._demand, self._ending = demand[:rows], demand[rows:] + np.bincount(root, demand[:rows], self._count + 1)

        self.rebase()
        time = self.from_origin(time[self._row])
        self._keep((self.flow > 0) | (time < time[self.base[self.head]] * (1 - 1e-15)))
        links = csr_array((np.ones(len(self.tail)), (self.tail, self.head)), (self._count + 1,) * 2)
        _, component = connected_components(links, connection="strong")
        self._keep((self.flow > 0) | (component[self.tail] != component[self.head]))
        self._levels = self._sort_into_levels()

    def _keep(self, ways: Array) -> None:
        columns = self._row, self.tail, self.head, self.flow, self.fingerprint
        self._row, self.tail, self.head, self.flow, self.fingerprint = (column[ways] for column in columns)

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
        return np.append(sums_above(self.tail[self.base], 1, per_way[self.base])[1], 0)[self.tail] + per_way

    def differences(self, ways: Array, others: Array) -> csr_array:
        """The way-by-edge matrix of the paths along bases that end in `ways`, minus that of `others`."""
        rows, count, shape = len(self._parent), len(ways), (len(ways), self._bushes.graph.edges)
        parent, first = np.append(self._parent, np.int32(-1)), np.flatnonzero(self._parent >= rows)
        parent[first] = np.append(self._row[self.base], rows)[parent[first] - rows]
        climbed, begins = climb(parent, self._row[np.append(ways, others)])
        first_half, second_half = (
            csr_array((np.ones(at[-1] - at[0]), self._edge[climbed[at[0] : at[-1]]], at - at[0]), shape)
            for at in (begins[: count + 1], begins[count:])
        )
        return first_half - second_half

    def feasible(self, wanted: Array) -> Array:
        """A flow that meets all demands. Detours get what is `wanted` as far as there is enough, and bases the rest.

        What passes a merge depends on the choices after it, so the merges are settled from the sinks backwards.
        """
        together = np.bincount(self.head, wanted)[self.head]
        portion = np.where(self.is_base, 1, wanted / np.maximum(together, 1e-300))
        taken = np.where(self.is_base, together, 0)
        dust = 1e-14 * taken  # what rounding would leave on an emptied base
        most, through, flow = np.where(self.is_base, np.inf, wanted), self._ending.copy(), np.empty(len(wanted))
        for ways in self._levels:
            offered = through[self.head[ways]] * portion[ways] - taken[ways]
            flow[ways] = np.minimum(offered, most[ways]) * (offered > dust[ways])
            np.add.at(through, self.tail[ways], flow[ways])
        return flow

    def bushes(self) -> Bushes:
        flow = self._demand.copy()
        flow[self._row] = self.flow
        return self._bushes._replace(flow=sums_below(self._parent, self._count + 1, flow)).used()
