"""With two commodities the relaxation is exact, once ties are broken so that neither path offers the other a choice."""

import numpy as np

from .._engine import Paths, bushes_on_paths, incidence
from ..design import Design, Route
from ..network import arrays_of
from .relaxation import with_loads


def untangled(first: Route, second: Route, directed: bool) -> list[int]:
    """The edges of a path as light as the second, which follows the first one if it can.

    From a node that both have, it goes along the first path to the last node of the
    second that can be reached in that way.
    """
    place = {node: i for i, node in enumerate(first.nodes)}
    edges: list[int] = []
    here = 0
    while here < len(second.edges):
        if second.nodes[here] in place:
            start = place[second.nodes[here]]
            reachable = set(first.nodes[start:] if directed else first.nodes)
            here = max(i for i, node in enumerate(second.nodes) if i >= here and node in reachable)
            end = place[second.nodes[here]]
            edges += first.edges[min(start, end) : max(start, end)]
        if here < len(second.edges):
            edges.append(second.edges[here])
        here += 1
    return edges


def exact_for_two(relaxed: Design) -> Design:
    """The relaxation of two commodities, on paths that make it an equilibrium unless permanent edges interfere."""
    net = relaxed.network
    arrays = arrays_of(net)
    first, second = relaxed.routes()
    edges = incidence([list(first.edges), untangled(first, second, net.directed)], len(net.edges))
    trips = np.flatnonzero(arrays.demand)
    paths = Paths(edges, trips, arrays.demand[trips])
    return with_loads(net, bushes_on_paths(arrays.graph, paths), arrays.best_load, "Relaxation, for two commodities")
