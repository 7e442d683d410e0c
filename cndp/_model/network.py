"""An instance of the continuous network design problem."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from .errors import InputError, amount, quote
from .families import Array
from .graph import Graph, Trees
from .latencies import Latencies
from .latency import Permanent, read_latency


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    latency: Any
    price: float


class Commodity(NamedTuple):
    source: Hashable
    sink: Hashable
    demand: float


def frozen(values: Any) -> Array:
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


def _name(kind: type, index: int, row: Any) -> str:
    return f"{kind.__name__} {index} ({quote(row[0])} → {quote(row[1])})"


def _rows(kind: Any, rows: Iterable[Any]) -> tuple[Any, ...]:
    """Edges or commodities. Both start with two nodes and end with an amount."""
    checked = []
    for index, row in enumerate(rows):
        try:
            *start, last = kind(*row)
            hash((start[0], start[1]))
            checked.append(kind(*start, amount(last, f"The {kind._fields[-1]}")))
        except TypeError:
            fields = ", ".join(kind._fields)
            raise InputError(
                f"{kind.__name__} {index} is {quote(row)}. Give ({fields}), with hashable nodes."
            ) from None
        except InputError as error:
            raise InputError(f"{_name(kind, index, start)}: {error}") from None
    return tuple(checked)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """Roads that could be built, and the trips that they have to carry. A network is immutable.

    Parameters
    ----------
    edges
        Tuples (tail, head, latency, price). A latency is a number, a sympy expression in one symbol, or text
        such as ``"1 + 0.15x^4"``, where x is flow over capacity. The price is that of one unit of capacity.
    commodities
        Tuples (source, sink, demand).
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
        fields = vars(self)
        fields.update(edges=_rows(Edge, edges), commodities=_rows(Commodity, commodities), directed=bool(directed))
        if not self.edges or not self.commodities:
            raise InputError("A network needs at least one edge and one commodity.")
        fields.update(nodes=tuple(dict.fromkeys(node for edge in self.edges for node in edge[:2])))
        fields.update(zones=frozenset(zones), positions=MappingProxyType(_points(positions or {})))
        fields.update(capacity=None if capacity is None else self._checked_capacity(capacity))
        for e in np.flatnonzero(self._latencies.constant & (self._price > 0))[:1]:
            raise InputError(
                f"{self._edge_name(e)}: A constant latency must have price 0, since no capacity would be the "
                f"cheapest at the price {self._price[e]:g}. Set the price to 0, or let the latency grow with x."
            )
        self._trees(np.ones(len(self.edges)), "Add an edge that leads there, or drop the commodity.")

    @classmethod
    def from_networkx(cls, graph: Any, commodities: Iterable[Any]) -> "Network":
        """The network of a graph whose edges have the attributes `latency` and `price`. A node may have `pos`."""
        edges: list[Any] = []
        for tail, head, data in graph.edges(data=True):
            for missing in {"latency", "price"} - set(data):
                raise InputError(f"{_name(Edge, len(edges), (tail, head))} lacks the attribute {missing!r}.")
            edges.append((tail, head, data["latency"], data["price"]))
        zones = [node for node, zone in graph.nodes(data="zone") if zone is True]
        return cls(edges, commodities, graph.is_directed(), zones=zones, positions=nx.get_node_attributes(graph, "pos"))

    def to_networkx(self) -> Any:
        """A multigraph with the attributes `latency` and `price`. An edge's key is its place in `edges`."""
        graph = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        for key, (tail, head, latency, price) in enumerate(self.edges):
            graph.add_edge(tail, head, key, latency=latency, price=price)
        nx.set_node_attributes(graph, dict(self.positions), "pos")
        nx.set_node_attributes(graph, dict.fromkeys(self.zones, True), "zone")
        return graph

    def __repr__(self) -> str:
        return f"<Network: {len(self.nodes)} nodes, {len(self.edges)} edges, {len(self.commodities)} commodities>"

    def __reduce__(self) -> tuple[Any, ...]:
        extras = {"capacity": self.capacity, "zones": self.zones, "positions": dict(self.positions)}
        return _rebuilt, (self.edges, self.commodities, self.directed, extras)

    def _repr_html_(self) -> str:
        from .. import draw  # here, so that `import cndp` does not load matplotlib

        return draw.network(self)._repr_html_()

    def _edge_name(self, e: Any) -> str:
        return _name(Edge, e, self.edges[e])

    @cached_property
    def _latencies(self) -> Latencies:
        each = []
        for e, edge in enumerate(self.edges):
            try:
                each.append(read_latency(edge.latency))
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
    def _best_load(self) -> Array:
        return self._latencies.best_load(self._price)

    @cached_property
    def _weight(self) -> Array:
        """w_e: the least that one traveller costs on each edge, in time and capacity together."""
        return self._unit_cost(self._best_load)

    @cached_property
    def _lower_bound(self) -> float:
        return self._shortest_total(self._weight)

    @cached_property
    def _graph(self) -> Graph:
        return self._graph_for([edge[:2] for edge in self.edges], [trip[:2] for trip in self.commodities])

    def _graph_for(self, ends: list[Any], pairs: list[Any]) -> Graph:
        number = {node: i for i, node in enumerate(self.nodes)}
        for k, pair in enumerate(pairs):
            if pair[0] not in number or pair[1] not in number:
                stray = pair[pair[0] in number]
                raise InputError(f"{_name(Commodity, k, pair)}: No edge touches {quote(stray)}. Check its spelling.")
        arcs, trips = (np.array([(number[a], number[b]) for a, b in rows]) for rows in (ends, pairs))
        demand = frozen([trip.demand for trip in self.commodities])
        return Graph(arcs, trips, demand, np.array([node in self.zones for node in self.nodes]), self.directed)

    def _unit_cost(self, load: Array) -> Array:
        """S(x) + ℓ/x."""
        with np.errstate(divide="ignore"):
            capital = np.divide(self._price, load, out=np.zeros(len(load)), where=self._price > 0)
        return self._latencies(load) + capital

    def _trees(self, weight: Array, advice: str = "Give capacity to the edges of one of its paths.") -> Trees:
        trees = Trees(self._graph, weight)
        for k in np.flatnonzero(np.isinf(trees.distance) & (self._graph.demand > 0))[:1]:
            raise InputError(f"{_name(Commodity, k, self.commodities[k])}: The sink is unreachable. {advice}")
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
        return checked


def _rebuilt(edges: Any, commodities: Any, directed: bool, extras: dict[str, Any]) -> Network:
    return Network(edges, commodities, directed, **extras)


def _points(positions: Mapping[Any, Any]) -> dict[Any, tuple[float, float]]:
    points = {}
    for node, point in positions.items():
        try:
            x, y = np.asarray_chkfinite(point, dtype=float).tolist()
        except (TypeError, ValueError):
            raise InputError(f"The position of {quote(node)} is {quote(point)}. Give two finite numbers.") from None
        points[node] = (x, y)
    return points
