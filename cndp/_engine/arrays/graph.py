"""A network's arcs and commodities, by number."""

from __future__ import annotations

import copy
from functools import cached_property

import numpy as np

from ..floats import Array
from .searches import Links


class Graph:
    """Arc a leads from node `tail[a]` to node `head[a]` along the edge `edge[a]`. Arcs are sorted by tail and head.

    An undirected edge is two arcs, and a `closed` one is none. A zone, which no path may pass through, is two nodes:
    arcs enter the one and leave the other. That makes `size` nodes.

    A place is a node as seen from one of the `origins`: node j is place i·size + j for the i-th origin. Commodity k
    travels from the node `source[k]` to the node `sink[k]`, and so ends at the place `goal[k]`.
    """

    def __init__(self, ends: Array, pairs: Array, demand: Array, zone: Array, directed: bool, closed: Array) -> None:
        """`ends` has the two nodes of each edge, and `pairs` those of each commodity."""
        self.edges = len(ends)
        self.demand = demand
        self.size = len(zone) + int(zone.sum())
        exit_of = np.where(zone, len(zone) + np.cumsum(zone) - 1, np.arange(len(zone)))

        arcs = ends if directed else np.vstack([ends, ends[:, ::-1]])
        tail = exit_of[arcs[:, 0]]
        head = arcs[:, 1]
        edge = np.arange(len(arcs)) % len(ends)
        order = np.lexsort((head, tail))
        order = order[~closed[edge[order]]]
        self.tail = tail[order]
        self.head = head[order]
        self.edge = edge[order]

        self.source = exit_of[pairs[:, 0]]
        stays = pairs[:, 0] == pairs[:, 1]
        self.sink = np.where(stays, self.source, pairs[:, 1])
        self.origins, origin_of = np.unique(self.source, return_inverse=True)
        self.places = len(self.origins) * self.size
        self.goal = origin_of * self.size + self.sink

    @cached_property
    def bundles(self) -> Bundles:
        return Bundles(self)

    def with_an_origin_for_each_commodity(self) -> Graph:
        """The same graph, in which commodities have places of their own even if they share a source."""
        commodities = len(self.source)
        graph = copy.copy(self)
        graph.origins = self.source
        graph.places = commodities * self.size
        graph.goal = np.arange(commodities) * self.size + self.sink
        return graph

    def arcs_out(self) -> list[range]:
        """For each node, the arcs that leave it."""
        first = np.searchsorted(self.tail, np.arange(self.size + 1)).tolist()
        return [range(first[node], first[node + 1]) for node in range(self.size)]

    def start_of(self, places: Array, arcs: Array) -> Array:
        """The places that these arcs leave, given those that they enter."""
        return places + (self.tail - self.head)[arcs]


class Bundles:
    """Parallel arcs form a bundle, of which Dijkstra's algorithm sees only the lightest."""

    def __init__(self, graph: Graph) -> None:
        self._edge = graph.edge
        self._size = graph.size
        keys = graph.tail * graph.size + graph.head
        self._keys, self._first_arc, self._bundle_of = np.unique(keys, return_index=True, return_inverse=True)
        self.links = Links(graph.tail[self._first_arc], graph.head[self._first_arc], graph.size)

    def lightest(self, weight: Array) -> Array:
        """The lightest arc of each bundle, given the weights of the edges."""
        if len(self._first_arc) == len(self._edge):
            return self._first_arc
        by_bundle_and_weight = np.lexsort((weight[self._edge], self._bundle_of))
        return by_bundle_and_weight[self._first_arc]

    def between(self, tails: Array, heads: Array) -> Array:
        """The bundle from each of these tails to its head."""
        return self._keys.searchsorted(tails.astype(int) * self._size + heads)
