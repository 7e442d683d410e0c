"""Shortest paths for all commodities at once, and flows as sets of paths."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import dijkstra

from .families import Array


class Paths(NamedTuple):
    """A flow, path by path. Row i of `edges` has a 1 for each edge of path i."""

    edges: csr_array
    commodity: Array
    flow: Array

    def edge_flow(self) -> Array:
        return self.edges.T @ self.flow

    def only(self, rows: Array) -> "Paths":
        return Paths(self.edges[rows], self.commodity[rows], self.flow[rows])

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

    An undirected edge is two arcs. A zone, which no path may pass through, is two nodes: arcs enter the one
    and leave the other.
    """

    def __init__(self, ends: Array, pairs: Array, demand: Array, zone: Array, directed: bool) -> None:
        self.edges, self.demand = len(ends), demand
        self.size = len(zone) + int(zone.sum())
        leave = np.where(zone, len(zone) + np.cumsum(zone) - 1, np.arange(len(zone)))
        arcs = ends if directed else np.vstack([ends, ends[:, ::-1]])
        order = np.lexsort((arcs[:, 1], leave[arcs[:, 0]]))
        self.tail, self.head, self.edge = leave[arcs[order, 0]], arcs[order, 1], order % len(ends)

        # Parallel arcs form a bundle, of which Dijkstra's algorithm sees only the shortest.
        _, self._first, self._bundle = np.unique(
            self.tail * self.size + self.head, return_index=True, return_inverse=True
        )
        starts = np.searchsorted(self.tail[self._first], np.arange(self.size + 1))
        self._layout = (self.head[self._first].astype(np.int32), starts.astype(np.int32))

        self.source = leave[pairs[:, 0]]
        self.sink = np.where(pairs[:, 0] == pairs[:, 1], self.source, pairs[:, 1])
        self.origins, self.row = np.unique(self.source, return_inverse=True)

    def matrix(self, weight: Array) -> tuple[csr_array, csr_array]:
        """Node-by-node matrices of the lightest arc's weight, and of its edge number."""
        edge = self.edge
        if len(self._first) < len(edge):
            edge = edge[np.lexsort((weight[edge], self._bundle))[self._first]]
        shape = (self.size, self.size)
        return csr_array((weight[edge], *self._layout), shape), csr_array((edge.astype(np.int32), *self._layout), shape)


class Trees:
    """One tree of shortest paths from each origin. An edge of infinite weight is closed."""

    def __init__(self, graph: Graph, weight: Array) -> None:
        self.graph = graph
        matrix, self._edge = graph.matrix(np.maximum(weight, 0))
        distance, self._before = dijkstra(matrix, indices=graph.origins, return_predecessors=True)
        self.distance = distance[graph.row, graph.sink]

    def trace(self, commodities: Array) -> csr_array:
        """The shortest paths of these commodities, all followed back from their sinks in step."""
        graph, before = self.graph, self._before.ravel()
        path, offset, node = np.arange(len(commodities)), graph.row[commodities] * graph.size, graph.sink[commodities]
        steps, length = [], np.zeros(len(commodities) + 1, dtype=np.int32)
        while len(path):
            previous = before[offset + node]
            if previous.min() < 0:  # some paths have reached their origin
                going = np.flatnonzero(previous >= 0)
                path, offset, node, previous = path[going], offset[going], node[going], previous[going]
            steps.append((path, previous, node))
            length[1:][path], node = len(steps), previous
        starts = np.cumsum(length, dtype=np.int32)
        edges = np.zeros(starts[-1], dtype=np.int32)
        if len(edges):
            place = np.concatenate([starts[step[0]] + i for i, step in enumerate(steps)])
            tails, heads = (np.concatenate([step[end] for step in steps], dtype=np.int32) for end in (1, 2))
            edges[place] = self._edge[tails, heads]
        return csr_array((np.ones(len(edges)), edges, starts), (len(commodities), graph.edges))

    def all_or_nothing(self) -> Paths:
        """The flow that sends each commodity along its one shortest path."""
        moving = np.flatnonzero(self.graph.demand)
        return Paths(self.trace(moving), moving, self.graph.demand[moving])
