"""Capacities together with a flow: what every solver returns."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from .._arrays.bushes import Bushes
from .._arrays.graph import Paths
from .._floats import Array, frozen
from .._latency.latency import as_typed
from .._markup import table
from .network import Network

_ROWS_SHOWN = 12


class Route(NamedTuple):
    """A used path. `commodity` and `edges` are places in the network's lists."""

    commodity: int
    nodes: tuple[Hashable, ...]
    edges: tuple[int, ...]
    flow: float
    latency: float


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """Capacities for a network, and a flow in it. Arrays are in the order of the network's edges.

    `guarantee` is the bound on `ratio` that is proved for the method and the network's class of latencies,
    or None.
    """

    network: Network
    capacity: Array
    _routing: Paths | Bushes
    guarantee: float | None = None

    def __post_init__(self) -> None:
        vars(self)["capacity"] = frozen(np.where(self.network._closed, 0, self.capacity))

    @cached_property
    def flow(self) -> Array:
        """The flow v on each edge."""
        return frozen(self._routing.edge_flow())

    @cached_property
    def load(self) -> Array:
        """Flow over capacity, and 0 on a closed edge."""
        return frozen(self.flow / np.where(self.capacity > 0, self.capacity, np.inf))

    @cached_property
    def latency(self) -> Array:
        """The travel time on each edge, and infinity on a closed one."""
        return frozen(np.where(self.capacity > 0, self.network._latencies(self.load), np.inf))

    @property
    def routing_cost(self) -> float:
        """The time that all travellers spend together."""
        used = self.flow > 0
        return float(self.flow[used] @ self.latency[used])

    @property
    def construction_cost(self) -> float:
        """What the capacities cost."""
        priced = self.network._price > 0
        return float(self.network._price[priced] @ self.capacity[priced])

    @property
    def cost(self) -> float:
        """Routing cost plus construction cost."""
        return self.routing_cost + self.construction_cost

    @property
    def p(self) -> float:
        """The share of routing in the sum of the two costs. The guarantees depend on the relaxation's p."""
        routing, construction = self.routing_cost, self.construction_cost
        return routing / (routing + construction) if construction else 1.0

    @cached_property
    def gap(self) -> float:
        """The relative Wardrop gap: the share of travel time that is spent above shortest paths. 0 at equilibrium."""
        spent = self.routing_cost
        return max(0.0, 1 - self.network._shortest_total(self.latency) / spent) if spent else 0.0

    @property
    def lower_bound(self) -> float:
        """The cost of the relaxation, which no design undercuts."""
        return self.network._lower_bound

    @property
    def ratio(self) -> float:
        """Cost over lower bound."""
        if self.lower_bound == 0:
            return 1.0 if self.cost == 0 else np.inf
        return self.cost / self.lower_bound

    def routes(self) -> list[Route]:
        """The used paths, by commodity, each with its flow and latency.

        A flow on the edges can often be split into paths in several ways, and this is one of them.
        """
        matrix, commodity, flow = self._routing.paths()
        routes = []
        for i in np.lexsort((-flow, commodity)):
            if flow[i] > 0:
                edges = matrix.indices[matrix.indptr[i] : matrix.indptr[i + 1]].tolist()
                walk = self._walk(self.network.commodities[commodity[i]].source, edges)
                routes.append(Route(int(commodity[i]), *walk, float(flow[i]), float(self.latency[edges].sum())))
        return routes

    def table(self) -> dict[str, list[Any]]:
        """One row for each edge, as a dict of columns that `pandas.DataFrame` takes as it is.

        `latency` is the edge's formula, and `travel_time` its value at the edge's `load`.

        Examples
        --------
        >>> from cndp import relax
        >>> columns = relax(Network([("s", "t", "1 + x", 4)], [("s", "t", 6)])).table()
        >>> list(columns)
        ['tail', 'head', 'latency', 'price', 'capacity', 'flow', 'load', 'travel_time']
        >>> columns["travel_time"]
        [3.0]
        """
        edges = self.network.edges
        return {
            "tail": [edge.tail for edge in edges],
            "head": [edge.head for edge in edges],
            "latency": [as_typed(edge.latency) for edge in edges],
            "price": [edge.price for edge in edges],
            "capacity": self.capacity.tolist(),
            "flow": self.flow.tolist(),
            "load": self.load.tolist(),
            "travel_time": self.latency.tolist(),
        }

    def _walk(self, source: Hashable, edges: list[int]) -> tuple[tuple[Hashable, ...], tuple[int, ...]]:
        """Put the edges of a path in the order of travel."""
        exits = defaultdict(list)
        for e in edges:
            tail, head = self.network.edges[e][:2]
            exits[tail].append((e, head))
            exits[head].append((e, tail))
        nodes, order = [source], [-1]
        for _ in edges:
            e, node = next(way for way in exits[nodes[-1]] if way[0] != order[-1])
            nodes.append(node)
            order.append(e)
        return tuple(nodes), tuple(order[1:])

    def __repr__(self) -> str:
        if self.network._latencies.fault:  # only a stored network can have one, and it has no lower bound
            return f"<Design: cost {self.cost:.6g}>"
        return f"<Design: cost {self.cost:.6g}, {self.ratio:.5g} times the lower bound>"

    def _repr_html_(self) -> str:
        edges = self.network.edges
        rows = [
            (f"{edge.tail} → {edge.head}", z or "closed", v, x if z else "", t if z else "")
            for edge, z, v, x, t in zip(edges[:_ROWS_SHOWN], self.capacity, self.flow, self.load, self.latency)
        ]
        if len(edges) > _ROWS_SHOWN:
            rows.append((f"and {len(edges) - _ROWS_SHOWN} more", "", "", "", ""))
        summary = (
            f"Routing {self.routing_cost:.6g}, construction {self.construction_cost:.6g}, cost {self.cost:.6g}. "
            + (
                "The flow is an equilibrium."
                if self.gap < 1e-8
                else f"The flow is no equilibrium (gap {self.gap:.2g})."
            )
        )
        if self.guarantee and not self.network._latencies.fault:
            summary += f" Ratio {self.ratio:.5g}, guarantee {self.guarantee:.5g}."
        return table(("edge", "capacity", "flow", "load", "latency"), rows, summary)
