"""Shortest paths for all commodities at once, and flows as sets of paths."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from .._floats import Array
from .forest import climb


class Paths(NamedTuple):
    """A flow, path by path. Row i of `edges` has a 1 for each edge of path i."""

    edges: csr_array
    commodity: Array
    flow: Array

    def edge_flow(self) -> Array:
        return self.edges.T @ self.flow

    def paths(self) -> "Paths":
        return self

    def joined(self, other: "Paths") -> "Paths":
        edges = vstack([self.edges, other.edges], format="csr")
        return Paths(edges, np.append(self.commodity, other.commodity), np.append(self.flow, other.flow))


def incidence(paths: list[list[int]], edges: int) -> csr_array:
    """The path-by-edge matrix of paths that are given as lists of edge numbers."""
    columns = np.array([e for path in paths for e in path], dtype=np.int32)
    starts = np.cumsum([0, *map(len, paths)], dtype=np.int32)
    return csr_array((np.ones(len(columns)), columns, starts), shape=(len(paths), edges))


class Graph:
    """A network's arcs and commodities, by number.

    An undirected edge is two arcs, and a `closed` one is none. A zone, which no path may pass through, is two nodes:
    arcs enter the one and leave the other. A place is a node as seen from one origin: node j is place i·size + j for
    the i-th origin.
    """

    def __init__(self, ends: Array, pairs: Array, demand: Array, zone: Array, directed: bool, closed: Array) -> None:
        self.edges, self.demand = len(ends), demand
        self.size = len(zone) + int(zone.sum())
        leave = np.where(zone, len(zone) + np.cumsum(zone) - 1, np.arange(len(zone)))
        arcs = ends if directed else np.vstack([ends, ends[:, ::-1]])
        order = np.lexsort((arcs[:, 1], leave[arcs[:, 0]]))
        order = order[~closed[order % len(ends)]]
        self.tail, self.head, self.edge = leave[arcs[order, 0]], arcs[order, 1], order % len(ends)

        # Parallel arcs form a bundle, of which Dijkstra's algorithm sees only the shortest.
        _, self._first, self._bundle = np.unique(
            self.tail * self.size + self.head, return_index=True, return_inverse=True
        )
        starts = np.searchsorted(self.tail[self._first], np.arange(self.size + 1))
        self._layout = (self.head[self._first].astype(np.int32), starts.astype(np.int32))

        self.source = leave[pairs[:, 0]]
        self.sink = np.where(pairs[:, 0] == pairs[:, 1], self.source, pairs[:, 1])
        self.origins, row = np.unique(self.source, return_inverse=True)
        self.places, self.goal = len(self.origins) * self.size, row * self.size + self.sink

    def lightest(self, weight: Array) -> Array:
        """The lightest arc of each bundle."""
        if len(self._first) == len(self.edge):
            return self._first
        return np.lexsort((weight[self.edge], self._bundle))[self._first]

    def matrix(self, values: Array) -> csr_array:
        """The node-by-node matrix that holds one value for each bundle."""
        return csr_array((values, *self._layout), (self.size, self.size))

    def start_of(self, places: Array, arcs: Array) -> Array:
        """The places that these arcs leave, given those that they enter."""
        return places + (self.tail - self.head)[arcs]


class Trees:
    """One tree of shortest paths from each origin. An edge of infinite weight is closed."""

    def __init__(self, graph: Graph, weight: Array) -> None:
        self.graph, weight = graph, np.maximum(weight, 0)
        self._arcs = graph.lightest(weight)
        matrix = graph.matrix(weight[graph.edge[self._arcs]])
        distance, before = dijkstra(matrix, indices=graph.origins, return_predecessors=True)
        self.distance = distance.ravel()[graph.goal]
        self.before = before.ravel()  # for each place, the node before it, or a negative number

    def arc_into(self, places: Array) -> Array:
        """The last arc of the shortest path to each place. None may be an origin."""
        if not len(places):
            return places
        return self.graph.matrix(self._arcs)[self.before[places], places % self.graph.size]

    def contain(self, places: Array, arcs: Array) -> Array:
        """Whether the shortest paths to these places end with these arcs."""
        tail = np.full(len(self.graph.tail), -1, dtype=np.int32)
        tail[self._arcs] = self.graph.tail[self._arcs]
        return self.before[places] == tail[arcs]

    def paths(self, commodities: Array) -> Paths:
        """The flow that sends these commodities along their shortest paths."""
        graph = self.graph
        parent = np.where(self.before < 0, -1, np.arange(graph.places) // graph.size * graph.size + self.before)
        places, begins = climb(parent, graph.goal[commodities])
        edges = graph.edge[self.arc_into(places)]
        matrix = csr_array((np.ones(len(edges)), edges, begins), (len(commodities), graph.edges))
        return Paths(matrix, commodities, graph.demand[commodities])
