"""The network as arrays: all that a solver knows of it."""

from collections import Counter
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError, Unreachable, excerpt
from ..floats import Array, frozen
from ..latency.latencies import Latencies
from ..latency.latency import Permanent, is_closed, read_latency
from .graph import Graph
from .rows import Commodity, Edge, NoPrice, nodes_of, row_name, share_of
from .trees import Trees, trip_distances

_GIVE_CAPACITY = "Give capacity to the edges of one of its paths."


class Arrays:
    """Each array has an entry for each edge, except that `demand` and `trip_weight` have one for each commodity.

    Whatever can fail is worked out at its first use. So a stored network opens even if a check has become stricter
    since, and a solver then names the fault.
    """

    def __init__(
        self, edges: Sequence[Edge], commodities: Sequence[Commodity], directed: bool, zones: frozenset[Hashable]
    ) -> None:
        self._edges = edges
        self._commodities = commodities
        self._directed = directed
        self._zones = zones
        self._trip_weight: Array | None = None
        self.price = frozen([edge.price for edge in edges])  # ℓ_e
        self.demand = frozen([trip.demand for trip in commodities])  # d_k
        self.permanent = np.array([isinstance(edge.latency, Permanent) for edge in edges])
        self.closed = np.array([is_closed(edge.latency) for edge in edges])  # for good, by an infinite latency

    def edge_name(self, e: Any) -> str:
        return row_name(Edge, e, self._edges[e])

    def number_by_ends(self) -> dict[Hashable, int]:
        """The number of each edge that is the only one from its tail to its head."""
        count = Counter(edge[:2] for edge in self._edges)
        return {edge[:2]: e for e, edge in enumerate(self._edges) if count[edge[:2]] == 1}

    @cached_property
    def latencies(self) -> Latencies:
        """S_e. A closed edge has the latency 0 here, and no arc in the graph."""
        each = []
        for e, edge in enumerate(self._edges):
            try:
                each.append(read_latency(0 if self.closed[e] else edge.latency))
            except InputError as error:
                raise InputError(f"{self.edge_name(e)}: {error}") from None
        return Latencies(each, lambda e: f"{self.edge_name(e)}: ")

    @cached_property
    def unpriced(self) -> Array:
        """Whether the edge would need a price in a design from nothing, and has none."""
        return np.array([isinstance(edge.price, NoPrice) for edge in self._edges]) & ~self.latencies.constant

    def check_prices(self) -> None:
        if self.unpriced.any():
            raise InputError(
                f"{self.edge_name(self.unpriced.argmax())} has no price. A design from nothing needs one for each "
                f"edge, and {self.unpriced.sum()} of the {len(self.price)} lack it. Give them prices, "
                "or use cndp.expand, which widens only the edges that have one."
            )

    @cached_property
    def best_load(self) -> Array:
        """u_e: the load with u² S′(u) = ℓ."""
        return self.best_load_at(self.price)

    def best_load_at(self, price: Array) -> Array:
        """The best loads at other prices, of which there may be several rows."""
        self.check_prices()
        load = self.latencies.checked().best_load(price)
        beyond = load >= self.latencies.end * (1 - 1e-12)
        if beyond.any():
            name = self.edge_name(beyond.nonzero()[-1][0])
            raise InputError(f"{name}: The price is too high to compute the best load.")
        return load

    @cached_property
    def weight(self) -> Array:
        """w_e = S(u) + ℓ/u: the least that one traveller costs on each edge, in time and capacity together."""
        return self.latencies.unit_cost(self.best_load, self.price)

    def capacity_for(self, flow: Array, load: Array) -> Array:
        """z = v/x, at which the flow v has the loads x. Load 0 takes infinite capacity, and unused edges close."""
        capacity = np.divide(flow, load, out=np.full(len(flow), np.inf), where=load > 0)
        return np.where((flow > 0) | self.permanent, capacity, 0)

    def lightest_trees(self) -> Trees:
        """The relaxation's paths. Only their weights are remembered, since the trees of a city are large."""
        trees = self.trees(self.weight)
        self._trip_weight = trees.distance
        return trees

    @property
    def trip_weight(self) -> Array:
        """W_k: the weight of each commodity's lightest path."""
        if self._trip_weight is None:
            self._trip_weight = self.distances(self.weight)
        return self._trip_weight

    @property
    def lower_bound(self) -> float:
        """C* = Σ d_k W_k: the cost of the relaxation."""
        return float(self.demand @ self.trip_weight)

    @cached_property
    def graph(self) -> Graph:
        return self.graph_for([edge[:2] for edge in self._edges], [trip[:2] for trip in self._commodities])

    def graph_for(self, ends: list[Any], pairs: list[Any]) -> Graph:
        """The graph in which the edges join these `ends` and the commodities these `pairs`, perhaps turned round."""
        number = {node: i for i, node in enumerate(nodes_of(self._edges))}
        lost = [k for k, (source, sink) in enumerate(pairs) if source not in number or sink not in number]
        if lost:
            stray = next(node for node in pairs[lost[0]] if node not in number)
            raise self._unreachable(lost, f"No edge touches {excerpt(stray)}. Check its spelling.")
        numbered_ends = np.array([(number[tail], number[head]) for tail, head in ends])
        numbered_pairs = np.array([(number[source], number[sink]) for source, sink in pairs])
        zone = np.array([node in self._zones for node in number])
        return Graph(numbered_ends, numbered_pairs, self.demand, zone, self._directed, self.closed)

    def trees(self, weight: Array, advice: str = _GIVE_CAPACITY, graph: Graph | None = None) -> Trees:
        """The shortest paths for these weights. If a commodity has none, the error ends with the `advice`."""
        trees = Trees(graph or self.graph, weight)
        self._refuse_lost_trips(trees.distance, advice)
        return trees

    def distances(self, weight: Array, advice: str = _GIVE_CAPACITY) -> Array:
        """Only the lengths of those paths, which take far less memory."""
        distance = trip_distances(self.graph, weight)
        self._refuse_lost_trips(distance, advice)
        return distance

    def _refuse_lost_trips(self, distance: Array, advice: str) -> None:
        lost = np.isinf(distance)
        if lost.any():
            reason = ", as no path may pass through a zone" if self._zones else ""
            raise self._unreachable(np.flatnonzero(lost).tolist(), f"The sink is unreachable{reason}. {advice}")

    def _unreachable(self, lost: list[int], cause: str) -> Unreachable:
        first = row_name(Commodity, lost[0], self._commodities[lost[0]])
        return Unreachable(f"{first}: {cause} No path exists for {share_of(self._commodities, lost)}.", lost)
