"""Networks and designs as networkx graphs, and back."""

import contextlib
import math
import numbers
from collections.abc import Hashable, Iterable
from typing import Any

from .._engine import InputError, Permanent, amount, excerpt, flag, nx
from .._engine.arguments import point
from .._engine.arrays.rows import Edge, NoPrice, row_name
from ..design import Design
from ..network import Network
from .roads import connected

Link = tuple[Hashable, Hashable, dict[str, Any]]


def from_networkx(cls: type[Network], graph: Any, commodities: Iterable[Any], drop_unreachable: bool) -> Network:
    if not isinstance(graph, nx.Graph):
        raise InputError(f"The graph must be one of networkx, not {excerpt(graph)}.")
    links = _in_order(graph)
    edges = [_edge(e, *link) for e, link in enumerate(links)]
    zones = [node for node, zone in graph.nodes(data="zone") if flag(zone, f"The `zone` of node {excerpt(node)}")]
    return connected(
        cls,
        edges,
        commodities,
        drop_unreachable,
        directed=graph.is_directed(),
        capacity=_capacities(links),
        zones=zones,
        positions=_positions(graph),
    )


def _in_order(graph: Any) -> list[Link]:
    """networkx lists edges node by node, and may turn an undirected one round. `_skeleton` notes how they were."""

    def place(link: Link) -> Any:
        index = link[2].get("edge_index")
        return index if isinstance(index, numbers.Real) else math.inf

    links = []
    for tail, head, data in sorted(graph.edges(data=True), key=place):
        is_turned = not graph.is_directed() and data.get("edge_tail") == str(head)
        links.append((head, tail, data) if is_turned else (tail, head, data))
    return links


def _edge(e: int, tail: Hashable, head: Hashable, data: dict[str, Any]) -> Edge:
    """Edge number e, from the attributes that the graph has for it."""
    name = row_name(Edge, e, (tail, head))
    for attribute in ("latency", "price"):
        if attribute not in data:
            raise InputError(f"{name} lacks the attribute {attribute!r}.")
    price = NoPrice() if data.get("no_price") and not data["price"] else data["price"]
    if data.get("permanent_latency"):
        return Edge(tail, head, Permanent(amount(data["latency"], f"{name}: The latency")), price)
    return Edge(tail, head, data["latency"], price)


def _capacities(links: list[Link]) -> list[float] | None:
    """Today's capacities. If one edge has one, all must."""
    if not any("capacity" in data for _, _, data in links):
        return None
    return [
        amount(link[2].get("capacity"), f"{row_name(Edge, e, link)}: The capacity", infinite=True)
        for e, link in enumerate(links)
    ]


def _positions(graph: Any) -> dict[Hashable, Any]:
    """Each node's `pos`, or else its `x` and `y`."""
    positions = dict(graph.graph.get("unused_positions", {}))
    for node, data in graph.nodes(data=True):
        if "pos" in data:
            positions[node] = data["pos"]
        elif "x" in data and "y" in data:
            with contextlib.suppress(InputError):  # they may well be something else than coordinates
                positions[node] = point(node, (data["x"], data["y"]))
    return positions


def _skeleton(net: Network, attributes: list[dict[str, Any]]) -> Any:
    """The multigraph with these attributes on its edges, and with what it takes to put them in order again."""
    graph = nx.MultiDiGraph() if net.directed else nx.MultiGraph()
    for e, (edge, data) in enumerate(zip(net.edges, attributes)):
        orientation = {} if net.directed else {"edge_tail": str(edge.tail)}
        if isinstance(data["price"], NoPrice):  # files take plain numbers alone
            data.update(price=0.0, no_price=True)
        graph.add_edge(edge.tail, edge.head, e, **data, edge_index=e, **orientation)
    nx.set_node_attributes(graph, dict.fromkeys(net.zones, True), "zone")
    return graph


def network_to_networkx(net: Network) -> Any:
    attributes = [{"latency": edge.latency, "price": edge.price} for edge in net.edges]
    if net.capacity is not None:
        for data, capacity in zip(attributes, net.capacity.tolist()):
            data["capacity"] = capacity
    graph = _skeleton(net, attributes)
    nx.set_node_attributes(graph, dict(net.positions), "pos")
    unused = {node: position for node, position in net.positions.items() if node not in graph}
    if unused:  # node files often list nodes that no link touches
        graph.graph["unused_positions"] = unused
    return graph


def design_to_networkx(design: Design) -> Any:
    net = design.network
    columns = design.table()
    del columns["tail"], columns["head"]
    attributes = [dict(zip(columns, row)) for row in zip(*columns.values())]
    for edge, data in zip(net.edges, attributes):
        if isinstance(edge.latency, Permanent):
            data["permanent_latency"] = True
    graph = _skeleton(net, attributes)
    nx.set_node_attributes(graph, {node: {"x": x, "y": y} for node, (x, y) in net.positions.items()})
    return graph
