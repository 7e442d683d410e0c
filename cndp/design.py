"""Capacities together with a flow: what every solver returns."""

import os
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ._engine import TRIP_GAP, Array, Arrays, Bushes, as_typed, frozen, trip_gaps
from ._engine.expansion.candidates import checked_candidates
from ._engine.expansion.relaxation import relax_expansion
from .network import Network, arrays_of


class Route(NamedTuple):
    """A used path. `commodity` and `edges` are places in the network's lists."""

    commodity: int
    nodes: tuple[Hashable, ...]
    edges: tuple[int, ...]
    flow: float
    latency: float


@dataclass(frozen=True, eq=False, repr=False)
class Design:
    """Capacities for a network, and a flow in it. Every solver returns one.

    Arrays are in the order of the network's edges. A toll only changes hands, so no cost counts it. See Chapter 2.

    Attributes
    ----------
    network
        The `Network` that it is for.
    capacity
        The capacity z of each edge. It is 0 on a closed edge, and may be infinite on a free one.
    guarantee
        The bound on `ratio` that is proved for the method and the network's class of latencies, or None.
    method
        The algorithm that made it, with its λ or θ, such as "ScaleUniformly, λ = 0.957107". So a design from
        `best_of_two`, `best_of_many` or `improve` names the winner. It is empty in a pickle from before version 1.9.
    added
        Only in a design from `expand` or `widened`: what was bought for each edge.
    equilibria
        Only in a design from `expand`: how many the search has solved.

    Examples
    --------
    >>> import cndp
    >>> design = cndp.relax(cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)]))
    >>> design.capacity, design.routing_cost, design.construction_cost
    (array([3.]), 18.0, 12.0)
    """

    network: Network
    capacity: Array
    _routing: Bushes
    guarantee: float | None = None
    method: str = field(default="", kw_only=True)
    _toll: Array | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        vars(self)["capacity"] = frozen(np.where(self._arrays.closed, 0, self.capacity))

    def __getstate__(self) -> dict[str, Any]:
        from ._formats.pickles import plain_state

        return plain_state(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        from ._formats.pickles import fields_from

        vars(self).update(fields_from(state))

    @property
    def _arrays(self) -> Arrays:
        return arrays_of(self.network)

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
        return frozen(np.where(self.capacity > 0, self._arrays.latencies(self.load), np.inf))

    @property
    def toll(self) -> Array:
        """What each traveller pays on each edge, in units of time."""
        return frozen(np.zeros(len(self.capacity))) if self._toll is None else self._toll

    @property
    def revenue(self) -> float:
        """The tolls that all travellers pay together."""
        return float(self.flow @ self.toll)

    @property
    def routing_cost(self) -> float:
        """The time that all travellers spend together."""
        used = self.flow > 0
        return float(self.flow[used] @ self.latency[used])

    @property
    def construction_cost(self) -> float:
        """What the capacities cost."""
        price = self._arrays.price
        priced = price > 0
        return float(price[priced] @ self.capacity[priced])

    @property
    def cost(self) -> float:
        """Routing cost plus construction cost."""
        return self.routing_cost + self.construction_cost

    @property
    def p(self) -> float:
        """The share of routing in the sum of the two costs. The guarantees depend on the relaxation's p."""
        routing = self.routing_cost
        construction = self.construction_cost
        return routing / (routing + construction) if construction else 1.0

    @cached_property
    def gap(self) -> float:
        """The share of time and tolls that is spent above the cheapest paths. This Wardrop gap is 0 at equilibrium."""
        spent = self.routing_cost + self.revenue
        if not spent:
            return 0.0
        return max(0.0, 1 - self._arrays.trees(self.latency + self.toll).total() / spent)

    @property
    def lower_bound(self) -> float:
        """The cost of the relaxation, which no design undercuts."""
        return self._arrays.lower_bound

    @property
    def ratio(self) -> float:
        """Cost over lower bound."""
        if self.lower_bound == 0:
            return 1.0 if self.cost == 0 else np.inf
        return self.cost / self.lower_bound

    def routes(self) -> list[Route]:
        """The used paths, by commodity.

        A flow on the edges can often be split into paths in several ways, and this is one of them. See Chapter 1.

        Returns
        -------
        list
            Named tuples with the fields `commodity`, `nodes`, `edges`, `flow` and `latency`. The commodity and the
            edges are places in the network's lists.

        Examples
        --------
        >>> import cndp
        >>> design = cndp.relax(cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)]))
        >>> design.routes()
        [Route(commodity=0, nodes=('s', 't'), edges=(0,), flow=6.0, latency=3.0)]
        """
        return routes_among(self)

    def table(self) -> dict[str, list[Any]]:
        """One row for each edge.

        See Chapter 12.

        Returns
        -------
        dict
            A list for each column, as `pandas.DataFrame` takes it. `latency` is the edge's formula, and `travel_time`
            its value at the edge's `load`. If the design was given tolls, the columns `toll` and `revenue` follow.

        Examples
        --------
        >>> import cndp
        >>> design = cndp.relax(cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)]))
        >>> list(design.table())
        ['tail', 'head', 'latency', 'price', 'capacity', 'flow', 'load', 'travel_time']
        >>> design.table()["travel_time"]
        [3.0]
        """
        edges = self.network.edges
        columns: dict[str, list[Any]] = {
            "tail": [edge.tail for edge in edges],
            "head": [edge.head for edge in edges],
            "latency": [as_typed(edge.latency) for edge in edges],
            "price": [edge.price for edge in edges],
            "capacity": self.capacity.tolist(),
            "flow": self.flow.tolist(),
            "load": self.load.tolist(),
            "travel_time": self.latency.tolist(),
        }
        if self._toll is not None:
            columns["toll"] = self.toll.tolist()
            columns["revenue"] = (self.flow * self.toll).tolist()
        return columns

    def to_csv(self, path: str | os.PathLike[str]) -> None:
        """Write `table` as a CSV file, which `Network.from_tables` reads as links.

        So that it is the same network again, the columns `undirected`, `permanent_latency`, `tail_is_zone` and
        `head_is_zone` are added where they hold for any edge. Text that a spreadsheet would compute, such as a node
        called ``=A1``, gets an apostrophe before it. See Chapter 12.

        Parameters
        ----------
        path
            The file to write.

        Examples
        --------
        >>> import cndp
        >>> design = cndp.relax(cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)]))
        >>> design.to_csv("design.csv")
        >>> cndp.Network.from_tables("design.csv", [{"from": "s", "to": "t", "demand": 6}]).capacity
        array([3.])
        """
        from ._formats.spreadsheets import write_csv

        net = self.network
        marks = {
            "undirected": [not net.directed] * len(net.edges),
            "permanent_latency": arrays_of(net).permanent.tolist(),
            "tail_is_zone": [edge.tail in net.zones for edge in net.edges],
            "head_is_zone": [edge.head in net.zones for edge in net.edges],
        }
        write_csv(self.table() | {title: column for title, column in marks.items() if any(column)}, path)

    def to_networkx(self) -> Any:
        """A multigraph whose edges have the columns of `table`.

        See Chapter 12.

        Returns
        -------
        networkx.MultiDiGraph or networkx.MultiGraph
            Nodes may have `zone`, `x` and `y`. All attributes are plain numbers or text, so `networkx.write_graphml`
            takes the graph as it is.

        Examples
        --------
        >>> import cndp
        >>> design = cndp.relax(cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)]))
        >>> design.to_networkx().edges["s", "t", 0]["flow"]
        6.0
        """
        from ._formats.graphs import design_to_networkx

        return design_to_networkx(self)

    def __repr__(self) -> str:
        from ._formats.summaries import one_line

        return one_line(self)

    def _repr_html_(self) -> str:
        from ._formats.summaries import as_html

        return as_html(self)


@dataclass(frozen=True, eq=False, repr=False)
class BudgetedDesign(Design):
    """A design whose cost is R alone, and whose lower bound holds for all designs under the same budget."""

    _bound: float = 0.0

    @property
    def cost(self) -> float:
        return self.routing_cost

    @property
    def lower_bound(self) -> float:
        return self._bound


@dataclass(frozen=True, eq=False, repr=False)
class ExpandedDesign(Design):
    """Its `capacity` is the new total, of which `added` was bought. Its construction cost is the bill for that.

    Under a total, its cost is R alone. `equilibria` says how many the search has solved.
    """

    added: Array = field(kw_only=True)
    _bill: float = field(kw_only=True)
    _bound: float | None = field(kw_only=True)  # None until somebody asks, as it takes an equilibrium of its own
    _exponent: float = field(default=1, kw_only=True)
    _price: list[float] | None = field(default=None, kw_only=True)  # what was charged, if not the network's prices
    _total: float | None = field(default=None, kw_only=True)
    equilibria: int | None = field(default=None, kw_only=True)

    @property
    def cost(self) -> float:
        return self.routing_cost + (self._bill if self._total is None else 0)

    @property
    def construction_cost(self) -> float:
        return self._bill

    @cached_property
    def lower_bound(self) -> float:
        if self._bound is not None:
            return self._bound
        prices = None if self._price is None else dict(enumerate(self._price))
        candidates = checked_candidates(self._arrays, self.network.capacity, prices, self._exponent, None, None)
        return relax_expansion(self._arrays, candidates).bound

    def table(self) -> dict[str, list[Any]]:
        """The columns of any design, with the prices that were charged, and `added`."""
        charged = {} if self._price is None else {"price": list(self._price)}
        return super().table() | charged | {"added": self.added.tolist()}


def bushes_of(design: Design) -> Bushes:
    """The design's flow, origin by origin. The equilibrium solver can start from it."""
    return design._routing  # noqa: SLF001


def worst_gap(design: Design) -> float:
    """The largest gap that a single commodity has."""
    bushes = bushes_of(design)
    time = design.latency + design.toll
    return float(trip_gaps(bushes, time, arrays_of(design.network).trees(time, graph=bushes.graph)).max())


def is_equilibrium(design: Design, gap: float = 1e-8) -> bool:
    """Whether all trips together are within this gap, and none of them is far from its own shortest path."""
    return design.gap <= gap and worst_gap(design) <= TRIP_GAP


def has_tolls(design: Design) -> bool:
    """Whether the design was given tolls, even if they are all 0."""
    return design._toll is not None  # noqa: SLF001


def routes_among(design: Design, commodities: Sequence[int] | None = None) -> list[Route]:
    """The used paths of these commodities, or of all. Listing a few is far quicker."""
    net = design.network
    paths = bushes_of(design).paths(commodities)
    edge_lists = paths.edge_lists()
    routes = []
    for i in np.lexsort((-paths.flow, paths.commodity)):
        k = int(paths.commodity[i])
        nodes, edges = _walk(net, net.commodities[k].source, edge_lists[i])
        routes.append(Route(k, nodes, edges, float(paths.flow[i]), float(design.latency[edge_lists[i]].sum())))
    return routes


def _walk(net: Network, source: Hashable, edges: list[int]) -> tuple[tuple[Hashable, ...], tuple[int, ...]]:
    """The nodes and the edges of a path, in the order of travel."""
    exits = defaultdict(list)
    for e in edges:
        edge = net.edges[e]
        exits[edge.tail].append((e, edge.head))
        exits[edge.head].append((e, edge.tail))
    nodes = [source]
    walked: list[int] = []
    while len(walked) < len(edges):
        came_by = walked[-1] if walked else None
        e, node = next((e, node) for e, node in exits[nodes[-1]] if e != came_by)
        walked.append(e)
        nodes.append(node)
    return tuple(nodes), tuple(walked)
