"""What the readers of road networks share: the planners' latency, and trips that have no path."""

import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._engine import Arrays, InputError, Unreachable, excerpt, warn
from .._engine.arguments import checked_rows, refuse_a_matrix
from .._engine.arrays.rows import Commodity, Edge, nodes_of, share_of
from .._engine.arrays.trees import trip_distances
from ..network import Network

DROP_ADVICE = "Pass drop_unreachable=True to leave such trips out."


def bpr(time: float, b: float, power: float, extra: float = 0.0) -> str | float:
    """The latency extra + time·(1 + b·x^power). It is a number if it does not grow."""
    if time > 1e100:
        return math.inf
    if time * b * power == 0:
        return extra + (time * (1 + b) if power == 0 else time)
    growing = f"{time!r}*(1 + {b!r}*x^{power!r})"
    return f"{extra!r} + {growing}" if extra else growing


def cut_off(edges: Any, commodities: Any, directed: bool, zones: set[Hashable]) -> int:
    """How many commodities have a path, but only through one of these zones."""
    if not zones:
        return 0
    edges = checked_rows(Edge, edges)
    nodes = set(nodes_of(edges))
    trips = [trip for trip in checked_rows(Commodity, commodities) if nodes.issuperset(trip[:2])]

    def lost(barred: frozenset[Hashable]) -> int:
        graph = Arrays(edges, trips, directed, barred).graph
        return int(np.isinf(trip_distances(graph, np.ones(len(edges)))).sum())

    with_zones = lost(frozenset(zones)) if trips else 0
    return with_zones - lost(frozenset()) if with_zones else 0


def connected(kind: type[Network], edges: Any, commodities: Iterable[Any], drop: bool, **options: Any) -> Network:
    """The network. Commodities that have no path are refused or, if `drop` is set, left out with a warning."""
    refuse_a_matrix(commodities)
    trips = list(commodities)
    kept = list(range(len(trips)))
    while True:  # trips to nodes that no edge touches show first, and the others in a second attempt
        try:
            net = kind(edges, [trips[k] for k in kept], **options)
            break
        except Unreachable as error:
            if not drop:
                raise InputError(f"{error} {DROP_ADVICE}") from None
            lost = set(error.commodities)
            kept = [k for place, k in enumerate(kept) if place not in lost]
            if not kept:
                raise InputError(f"No commodity has a path. Do the trips belong to these roads? {error}") from None
    dropped = sorted(set(range(len(trips))) - set(kept))
    if dropped:
        source, sink, _ = trips[dropped[0]]
        message = f"No path exists for {share_of(checked_rows(Commodity, trips), dropped)}. They are left out."
        warn(f"{message} The first is {excerpt(source)} → {excerpt(sink)}.")
    return net
