"""An instance of the continuous network design problem."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from ._engine import Array, Arrays, InputError, checked_capacity, excerpt, flag
from ._engine.arguments import checked_rows, checked_zones, in_edge_order, point, refuse_a_matrix, with_column
from ._engine.arrays.rows import Commodity, Edge, NoPrice, nodes_of  # pickles look for the three classes here


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """Roads that could be built, and the trips that they have to carry. A network is immutable.

    See Chapter 1.

    Parameters
    ----------
    edges
        Tuples (tail, head, latency, price). A latency is a number, a sympy expression in one symbol, or text such as
        ``"1 + 0.15x^4"``, where x is flow over capacity. The price is that of one unit of capacity. An edge with the
        latency ``math.inf`` is closed for good.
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

    Attributes
    ----------
    edges
        Named tuples with the fields `tail`, `head`, `latency` and `price`.
    commodities
        Named tuples with the fields `source`, `sink` and `demand`.
    nodes
        The nodes, in the order in which the edges first name them.
    directed
        As it was given.
    capacity
        An array, or None if no capacities were given.
    zones
        A set of nodes.
    positions
        A mapping from nodes to (x, y), which may be empty.

    Examples
    --------
    >>> import cndp
    >>> net = cndp.Network([("s", "t", "4 + x", 1)], [("s", "t", 2)])
    >>> net.nodes, net.commodities[0].demand
    (('s', 't'), 2.0)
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
        _fill(self, edges, capacity, positions or {}, commodities=commodities, directed=bool(directed), zones=zones)

        arrays = arrays_of(self)
        priced_constant = arrays.latencies.checked().constant & (arrays.price > 0)
        if priced_constant.any():
            e = priced_constant.argmax()
            raise InputError(
                f"{arrays.edge_name(e)}: A constant latency must have price 0, since no capacity would be the "
                f"cheapest at the price {arrays.price[e]:g}. Set the price to 0, or let the latency grow with x."
            )
        arrays.distances(np.ones(len(edges)), "Add an edge that leads there, or drop the commodity.")

    @property
    def price(self) -> Array:
        """The price ℓ of each edge, as an array. An edge that has no price counts 0."""
        return self._arrays.price

    @property
    def demand(self) -> Array:
        """The demand d of each commodity, as an array."""
        return self._arrays.demand

    def replace(self, price: Any = None, demand: Any = None, capacity: Any = None, latency: Any = None) -> "Network":
        """A new network with other numbers. Whatever is not given stays as it is.

        See Chapter 12.

        Parameters
        ----------
        price, demand, capacity, latency
            One value for all, or one for each edge or commodity. An edge that has no price does not become free by the
            price 0, so ``price=2 * net.price`` leaves it without one.

        Returns
        -------
        Network
            The new network.

        Examples
        --------
        >>> import cndp
        >>> towns = cndp.examples.three_towns()
        >>> busier = towns.replace(price=1, demand=2 * towns.demand)
        >>> busier.price, busier.demand
        (array([1., 1., 1.]), array([4., 4., 4.]))
        """
        edges = with_column(self.edges, "price", in_edge_order(self._arrays, price, "`price`"))
        edges = list(checked_rows(Edge, edges))
        edges = [
            old if isinstance(old.price, NoPrice) and not new.price else new for old, new in zip(self.edges, edges)
        ]
        edges = with_column(edges, "latency", in_edge_order(self._arrays, latency, "`latency`"))
        trips = with_column(self.commodities, "demand", demand)
        if capacity is None:
            capacity = self.capacity
        elif np.isscalar(capacity):
            capacity = [capacity] * len(edges)
        return Network(edges, trips, self.directed, capacity=capacity, zones=self.zones, positions=self.positions)

    @classmethod
    def from_tables(
        cls,
        links: Any,
        demand: Any,
        nodes: Any = None,
        *,
        columns: Mapping[str, Any] | None = None,
        price: float | None = None,
        directed: bool | None = None,
        zones: Iterable[Hashable] = (),
        drop_unreachable: bool = False,
        encoding: str | None = None,
        ignore: Iterable[str] = (),
        toll_factor: float | None = None,
    ) -> "Network":
        """The network of two or three tables: CSV or .xlsx files, DataFrames, dicts of columns or lists of dicts.

        A column or a file that would change the network is obeyed, or else refused by its name. See Chapter 12.

        Parameters
        ----------
        links
            The columns from, to and price, and either latency or else free_flow_time, b and power. A capacity is kept.
            Beside it, an empty price means that the link is no candidate for `expand`. The titles of TNTP, GMNS and
            AequilibraE are known too.
        demand
            The columns origin, destination and demand, or a matrix. Trips of 0, or within one node, are left out.
        nodes
            The column node, and perhaps x, y and zone. For links in GMNS, it is the node.csv beside them.
        columns
            For any of these roles, its title in your tables, or one value for all rows, or None to ignore its column.
        price
            The price for each unit of length, if the links have lengths in place of prices.
        directed
            As for `Network`. It is directed, unless you or a design's own CSV file say otherwise.
        zones
            As for `Network`.
        drop_unreachable
            Whether trips that have no path are left out with a warning, and not refused.
        encoding
            That of the CSV files, such as "cp1252", if they are not in UTF-8 and have no byte-order mark.
        ignore
            The columns and files to do without, by their names.
        toll_factor
            The time that a unit of toll is worth. Each link's latency then includes its toll.

        Returns
        -------
        Network
            The network.

        Examples
        --------
        >>> import cndp
        >>> links = {"von": ["a", "b"], "nach": ["b", "c"], "latency": ["1 + x", "2x"]}
        >>> demand = [{"origin": "a", "destination": "c", "trips": 5}]
        >>> columns = {"from": "von", "to": "nach", "price": 3}
        >>> cndp.Network.from_tables(links, demand, columns=columns).edges[1]
        Edge(tail='b', head='c', latency='2x', price=3.0)
        """
        from ._formats.tables import Choices, from_tables

        choices = Choices(columns, ignore, encoding, price, toll_factor)
        return from_tables(cls, links, demand, nodes, choices, directed, zones, drop_unreachable)

    @classmethod
    def from_networkx(cls, graph: Any, commodities: Iterable[Any], drop_unreachable: bool = False) -> "Network":
        """The network of a networkx graph.

        Edges that came from `to_networkx` keep their order, and others take that of ``graph.edges``. See Chapter 12.

        Parameters
        ----------
        graph
            Its edges have the attributes `latency` and `price`, and perhaps `capacity`. A node may have `zone`, and
            `pos` or else `x` and `y`.
        commodities
            Tuples (source, sink, demand).
        drop_unreachable
            Whether commodities that have no path are left out with a warning, and not refused.

        Returns
        -------
        Network
            The network.

        Examples
        --------
        >>> import cndp, networkx
        >>> graph = networkx.DiGraph([("s", "t", {"latency": "1 + x", "price": 4})])
        >>> cndp.Network.from_networkx(graph, [("s", "t", 6)])
        <Network: 2 nodes, 1 edges, 1 commodities>
        """
        from ._formats.graphs import from_networkx

        return from_networkx(cls, graph, commodities, drop_unreachable)

    def to_networkx(self) -> Any:
        """A multigraph that `from_networkx` turns into the same network.

        See Chapter 12.

        Returns
        -------
        networkx.MultiDiGraph or networkx.MultiGraph
            An edge's key is its place in `edges`. Edges have `latency`, `price` and, if the network has them,
            `capacity`. Nodes may have `zone` and `pos`.

        Examples
        --------
        >>> import cndp
        >>> cndp.examples.three_towns().to_networkx().edges["A", "C", 2]["latency"]
        '5 + x'
        """
        from ._formats.graphs import network_to_networkx

        return network_to_networkx(self)

    def _repr_html_(self) -> str:
        from . import draw

        return draw.network(self)._repr_html_()

    def __repr__(self) -> str:
        return f"<Network: {len(self.nodes)} nodes, {len(self.edges)} edges, {len(self.commodities)} commodities>"

    def __reduce__(self) -> tuple[Any, ...]:
        capacity = None if self.capacity is None else self.capacity.tolist()
        extras = {"capacity": capacity, "zones": self.zones, "positions": dict(self.positions)}
        return _rebuilt, (list(map(tuple, self.edges)), list(map(tuple, self.commodities)), self.directed, extras)

    @cached_property
    def _arrays(self) -> Arrays:
        return Arrays(self.edges, self.commodities, self.directed, self.zones)


def arrays_of(net: Network) -> Arrays:
    """The network as arrays. This is how the rest of the library computes with it."""
    if isinstance(net, Network):
        return net._arrays  # noqa: SLF001
    if hasattr(net, "network"):
        raise InputError(f"A network is needed here, and this {type(net).__name__} only has one. Pass its `.network`.")
    raise InputError(f"A network is needed here, not {excerpt(net)}. Build one with cndp.Network(edges, commodities).")


def _fill(net: Network, edges: Any, capacity: Any, positions: Mapping[Any, Any], **others: Any) -> None:
    """Set the fields of a new network. It is frozen, so they go straight into its dictionary."""
    points = MappingProxyType({node: point(node, position) for node, position in positions.items()})
    vars(net).update(others, edges=edges, nodes=nodes_of(edges), positions=points)
    vars(net)["capacity"] = None if capacity is None else checked_capacity(arrays_of(net), capacity)


def _rebuilt(edges: Any, commodities: Any, directed: bool, extras: dict[str, Any]) -> Network:
    """A pickled network. It is not checked again, since a check may have become stricter."""
    net = Network.__new__(Network)
    edges = tuple(map(Edge._make, edges))
    commodities = tuple(map(Commodity._make, commodities))
    zones = frozenset(extras["zones"])
    _fill(net, edges, extras["capacity"], extras["positions"], commodities=commodities, directed=directed, zones=zones)
    return net
