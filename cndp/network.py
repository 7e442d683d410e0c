"""An instance of the continuous network design problem."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from ._engine.arguments import checked_capacity, checked_rows, checked_zones, point, refuse_a_matrix
from ._engine.arrays.arrays import Arrays
from ._engine.arrays.rows import Commodity, Edge, nodes_of  # pickles of the first release look for both classes here
from ._engine.errors import InputError, flag
from ._engine.floats import Array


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
        edges = checked_rows(Edge, edges)
        commodities = checked_rows(Commodity, commodities)
        if not edges or not commodities:
            raise InputError("A network needs at least one edge and one commodity.")
        if isinstance(directed, str):
            directed = flag(directed, "`directed`")
        zones = checked_zones(zones, set(nodes_of(edges)))
        _fill(self, edges, commodities, bool(directed), capacity, zones, positions or {})

        arrays = arrays_of(self)
        priced_constant = arrays.latencies.checked().constant & (arrays.price > 0)
        if priced_constant.any():
            e = priced_constant.argmax()
            raise InputError(
                f"{arrays.edge_name(e)}: A constant latency must have price 0, since no capacity would be the "
                f"cheapest at the price {arrays.price[e]:g}. Set the price to 0, or let the latency grow with x."
            )
        arrays.trees(np.ones(len(edges)), "Add an edge that leads there, or drop the commodity.")

    def __repr__(self) -> str:
        return f"<Network: {len(self.nodes)} nodes, {len(self.edges)} edges, {len(self.commodities)} commodities>"

    def __reduce__(self) -> tuple[Any, ...]:
        extras = {"capacity": self.capacity, "zones": self.zones, "positions": dict(self.positions)}
        return _rebuilt, (self.edges, self.commodities, self.directed, extras)

    @cached_property
    def _arrays(self) -> Arrays:
        return Arrays(self.edges, self.commodities, self.directed, self.zones)


def arrays_of(net: Network) -> Arrays:
    """The network as arrays. This is how the rest of the library computes with it."""
    return net._arrays  # noqa: SLF001


def _fill(
    net: Network,
    edges: tuple[Edge, ...],
    commodities: tuple[Commodity, ...],
    directed: bool,
    capacity: Any,
    zones: frozenset[Hashable],
    positions: Mapping[Any, Any],
) -> None:
    """Set the fields of a new network. It is frozen, so they go straight into its dictionary."""
    vars(net).update(
        edges=edges,
        commodities=commodities,
        directed=directed,
        nodes=nodes_of(edges),
        positions=MappingProxyType({node: point(node, position) for node, position in positions.items()}),
        zones=zones,
    )
    vars(net)["capacity"] = None if capacity is None else checked_capacity(arrays_of(net), capacity)


def _rebuilt(edges: Any, commodities: Any, directed: bool, extras: dict[str, Any]) -> Network:
    """A pickled network. It is not checked again, since a check may have become stricter."""
    net = Network.__new__(Network)
    _fill(net, edges, commodities, directed, extras["capacity"], frozenset(extras["zones"]), extras["positions"])
    return net
