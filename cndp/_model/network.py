"""An instance of the continuous network design problem."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from .._arrays.graph import Graph, Trees
from .._errors import InputError, Unreachable, amount, flag, quote
from .._floats import Array, frozen
from .._latency.latencies import Latencies
from .._latency.latency import Permanent, read_latency
from .arguments import checked_rows, checked_zones, is_closed, point, refuse_a_matrix, row_name, share_of


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    latency: Any
    price: float


class Commodity(NamedTuple):
    source: Hashable
    sink: Hashable
    demand: float


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """Roads that could be built, and the trips that they have to carry. A network is immutable.

    Parameters
    ----------
    edges
        Tuples (tail, head, latency, price). A latency is a number, a sympy expression in one symbol, or text
        such as ``"1 + 0.15x^4"``, where x is flow over capacity. The price is that of one unit of capacity.
        An edge with the latency ``math.inf`` is closed for good.
    commodities
        Tuples (source, sink, demand). For a demand matrix, see `from_tables`.
    directed
        If false, an edge has one capacity for both directions, and its flow is their sum.
    capacity
        Today's capacities, which `equilibrium` uses when it is given none.
    zones
        Nodes at which a path may start or end, but through which none may pass.
    positions
        Where to draw each node: a mapping to (x, y).

    Examples
    --------
    >>> Network([("s", "t", "4 + x", 1)], [("s", "t", 2)]).commodities
    (Commodity(source='s', sink='t', demand=2.0),)
    """

    edges: tuple[Edge, ...]
    commodities: tuple[Commodity, ...]
    directed: bool
    nodes: tuple[Hashable, ...]
    capacity: Array | None
    zones: frozenset[Hashable]
    positions: Mapping[Any, tuple[float, float]]

    def __init__(
        self,
        edges: Iterable[Any],
        commodities: Iterable[Any],
        directed: bool = True,
        *,
        capacity: Any = None,
        zones: Iterable[Hashable] = (),
        positions: Mapping[Any, Any] | None = None,
    ) -> None:
        refuse_a_matrix(commodities)
        self._store(edges, commodities, directed, capacity, positions)
        vars(self)["zones"] = checked_zones(zones, set(self.nodes))
        priced_constant = self._latencies.checked().constant & (self._price > 0)
        if priced_constant.any():
            e = priced_constant.argmax()
            raise InputError(
                f"{self._edge_name(e)}: A constant latency must have price 0, since no capacity would be the "
                f"cheapest at the price {self._price[e]:g}. Set the price to 0, or let the latency grow with x."
            )
        self._trees(np.ones(len(self.edges)), "Add an edge that leads there, or drop the commodity.")

    def _store(self, edges: Any, commodities: Any, directed: Any, capacity: Any, positions: Any) -> None:
        fields = vars(self)
        fields["edges"] = checked_rows(Edge, edges)
        fields["commodities"] = checked_rows(Commodity, commodities)
        if not self.edges or not self.commodities:
            raise InputError("A network needs at least one edge and one commodity.")
        fields["directed"] = flag(directed, "`directed`") if isinstance(directed, str) else bool(directed)
        fields["nodes"] = tuple(dict.fromkeys(node for edge in self.edges for node in edge[:2]))
        fields["positions"] = MappingProxyType({node: point(node, at) for node, at in (positions or {}).items()})
        fields["capacity"] = None if capacity is None else self._checked_capacity(capacity)

    def __repr__(self) -> str:
        return f"<Network: {len(self.nodes)} nodes, {len(self.edges)} edges, {len(self.commodities)} commodities>"

    def __reduce__(self) -> tuple[Any, ...]:
        extras = {"capacity": self.capacity, "zones": self.zones, "positions": dict(self.positions)}
        return _rebuilt, (self.edges, self.commodities, self.directed, extras)

    def _repr_html_(self) -> str:
        from .. import draw  # here, so that `import cndp` does not load matplotlib

        return draw.network(self)._repr_html_()

    def _edge_name(self, e: Any) -> str:
        return row_name(Edge, e, self.edges[e])

    @cached_property
    def _latencies(self) -> Latencies:
        each = []
        for e, edge in enumerate(self.edges):
            try:
                each.append(read_latency(0 if self._closed[e] else edge.latency))
            except InputError as error:
                raise InputError(f"{self._edge_name(e)}: {error}") from None
        return Latencies(each, lambda e: f"{self._edge_name(e)}: ")

    @cached_property
    def _price(self) -> Array:
        return frozen([edge.price for edge in self.edges])

    @cached_property
    def _permanent(self) -> Array:
        return np.array([isinstance(edge.latency, Permanent) for edge in self.edges])

    @cached_property
    def _closed(self) -> Array:
        """The edges of infinite latency. They keep their places in all arrays, but the graph has no arc for them."""
        return np.array([is_closed(edge.latency) for edge in self.edges])

    @cached_property
    def _best_load(self) -> Array:
        load = self._latencies.checked().best_load(self._price)
        beyond = load >= self._latencies.end * (1 - 1e-12)
        if beyond.any():
            raise InputError(f"{self._edge_name(beyond.argmax())}: The price is too high to compute the best load.")
        return load

    @cached_property
    def _weight(self) -> Array:
        """w_e: the least that one traveller costs on each edge, in time and capacity together."""
        return self._latencies.unit_cost(self._best_load, self._price)

    @cached_property
    def _lower_bound(self) -> float:
        return self._shortest_total(self._weight)

    @cached_property
    def _graph(self) -> Graph:
        return self._graph_for([edge[:2] for edge in self.edges], [trip[:2] for trip in self.commodities])

    def _graph_for(self, ends: list[Any], pairs: list[Any]) -> Graph:
        number = {node: i for i, node in enumerate(self.nodes)}
        lost = [k for k, (source, sink) in enumerate(pairs) if source not in number or sink not in number]
        if lost:
            stray = next(node for node in pairs[lost[0]] if node not in number)
            raise self._unreachable(lost, f"No edge touches {quote(stray)}. Check its spelling.")
        arcs, trips = (np.array([(number[a], number[b]) for a, b in rows]) for rows in (ends, pairs))
        demand = frozen([trip.demand for trip in self.commodities])
        zone = np.array([node in self.zones for node in self.nodes])
        return Graph(arcs, trips, demand, zone, self.directed, self._closed)

    def _unreachable(self, lost: list[int], cause: str) -> Unreachable:
        first = row_name(Commodity, lost[0], self.commodities[lost[0]])
        return Unreachable(f"{first}: {cause} No path exists for {share_of(self.commodities, lost)}.", lost)

    def _trees(self, weight: Array, advice: str = "Give capacity to the edges of one of its paths.") -> Trees:
        trees = Trees(self._graph, weight)
        lost = np.isinf(trees.distance) & (self._graph.demand > 0)
        if lost.any():
            cause = "The sink is unreachable" + (", as no path may pass through a zone." if self.zones else ".")
            raise self._unreachable(np.flatnonzero(lost).tolist(), f"{cause} {advice}")
        trees.distance[self._graph.demand == 0] = 0
        return trees

    def _shortest_total(self, weight: Array) -> float:
        """The cost of sending every commodity along a shortest path."""
        return float(self._graph.demand @ self._trees(weight).distance)

    def _per_edge(self, values: Any, what: str) -> Array:
        """One amount for each edge, which may be infinite."""
        if isinstance(values, str | Mapping) or not hasattr(values, "__len__") or getattr(values, "ndim", 1) == 0:
            raise InputError(f"The {what} must be a list with one number for each edge, not {quote(values)}.")
        if len(values) != len(self.edges):
            raise InputError(f"The {what} has {len(values)} entries for {len(self.edges)} edges. Give one for each.")
        if isinstance(values, np.ndarray) and values.dtype == float and values.ndim == 1 and (values >= 0).all():
            return frozen(values)
        return frozen([amount(z, f"{self._edge_name(e)}: The {what}", infinite=True) for e, z in enumerate(values)])

    def _checked_capacity(self, capacity: Any) -> Array:
        checked = self._per_edge(capacity, "capacity")
        for e in np.flatnonzero(self._permanent & (checked == 0))[:1]:
            raise InputError(f"{self._edge_name(e)} is permanent and cannot be closed. Give it a capacity above 0.")
        return frozen(np.where(self._closed, 0, checked))


def _rebuilt(edges: Any, commodities: Any, directed: bool, extras: dict[str, Any]) -> Network:
    """A pickled network. It opens even if a check has become stricter since; a solver then names the fault."""
    net = Network.__new__(Network)
    net._store(edges, commodities, directed, extras["capacity"], extras["positions"])
    vars(net)["zones"] = frozenset(extras["zones"])
    return net
