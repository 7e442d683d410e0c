"""Shortest paths for all commodities at once."""

import numpy as np

from ..floats import Array
from .forest import climb
from .graph import Graph
from .matrices import from_rows
from .paths import Paths
from .searches import Links

_PLACES_AT_ONCE = 2_000_000


class Trees:
    """One tree of shortest paths from each origin. An edge of infinite weight is closed.

    `distance[k]` is the length of commodity k's shortest path, or 0 if it has no demand. `before` has, for each place,
    the node before it on its shortest path, or a negative number if there is none.
    """

    def __init__(self, graph: Graph, weight: Array) -> None:
        self.graph = graph
        weight = np.maximum(weight, 0)
        self._arcs = graph.bundles.lightest(weight)
        distance, before = graph.bundles.links.shortest(weight[graph.edge[self._arcs]], graph.origins)
        self.distance = np.where(graph.demand > 0, distance.ravel()[graph.goal], 0)
        self.before = before.ravel()

    def total(self) -> float:
        """Σ d_k D_k: the cost of sending every commodity along a shortest path."""
        return float(self.graph.demand @ self.distance)

    def place_before(self, places: Array) -> Array:
        """One step back along the shortest path to each place. None may be an origin."""
        return places - places % self.graph.size + self.before[places]

    def arc_into(self, places: Array) -> Array:
        """The last arc of the shortest path to each place. None may be an origin."""
        return self._arcs[self.graph.bundles.between(self.before[places], places % self.graph.size)]

    def contain(self, places: Array, arcs: Array) -> Array:
        """Whether the shortest paths to these places end with these arcs."""
        tail = np.full(len(self.graph.tail), -1, dtype=np.int32)  # which no `before` equals
        tail[self._arcs] = self.graph.tail[self._arcs]
        return self.before[places] == tail[arcs]

    def paths(self, commodities: Array) -> Paths:
        """The shortest path of each of these commodities, with its whole demand."""
        graph = self.graph
        parent = np.where(self.before < 0, -1, self.place_before(np.arange(graph.places)))
        places, begins = climb(parent, graph.goal[commodities])
        edges = graph.edge[self.arc_into(places)]
        return Paths(from_rows(edges, begins, graph.edges), commodities, graph.demand[commodities])


def trip_distances(graph: Graph, weight: Array) -> Array:
    """`Trees.distance` alone. It takes a few origins at a time, so its memory does not grow with their number."""
    length = np.maximum(weight, 0)[graph.edge[graph.bundles.lightest(weight)]]
    at_once = max(_PLACES_AT_ONCE // graph.size, 1)
    distance = np.zeros(len(graph.goal))
    for first in range(0, len(graph.origins), at_once):
        found, _ = graph.bundles.links.shortest(length, graph.origins[first : first + at_once])
        place = graph.goal - first * graph.size
        due = (place >= 0) & (place < found.size) & (graph.demand > 0)
        distance[due] = found.ravel()[place[due]]
    return distance


def distances_to(graph: Graph, weight: Array, node: int) -> Array:
    """The length of the shortest path from each node to this one."""
    arcs = graph.bundles.lightest(weight)
    arcs = arcs[graph.head[arcs].argsort(kind="stable")]
    backward = Links(graph.head[arcs], graph.tail[arcs], graph.size)
    distance, _ = backward.shortest(weight[graph.edge[arcs]], np.array([node]))
    return distance[0]
