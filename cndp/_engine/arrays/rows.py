"""The rows that a network is made of, and how a message names them."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from ..errors import excerpt


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    latency: Any
    price: float


class NoPrice(float):
    """The price of an edge that is not for sale. It counts as 0, but does not make the edge free."""


class Commodity(NamedTuple):
    source: Hashable
    sink: Hashable
    demand: float


def nodes_of(edges: Sequence[Edge]) -> tuple[Hashable, ...]:
    """The nodes, in the order in which the edges first name them."""
    return tuple(dict.fromkeys(node for edge in edges for node in edge[:2]))


def row_name(kind: type, index: int, row: Any) -> str:
    """As in "Edge 3 ('a' → 'b')"."""
    return f"{kind.__name__} {index} ({excerpt(row[0])} → {excerpt(row[1])})"


def share_of(commodities: Sequence[Commodity], chosen: Sequence[int]) -> str:
    """How many of the commodities are chosen, and how much of the demand, in words."""
    part = math.fsum(commodities[k].demand for k in chosen)
    whole = math.fsum(trip.demand for trip in commodities)
    return f"{len(chosen)} of the {len(commodities)} commodities, with a demand of {part:.10g} out of {whole:.10g}"
