"""The relaxation, in which the designer also chooses the routes, and the case in which it is exact."""

import numpy as np

from .._arrays.bushes import Bushes, all_or_nothing
from .._arrays.graph import Paths, Trees
from .._errors import InputError, quote
from .._floats import Array
from .._model.design import Design
from .._model.network import Network


def sized(net: Network, routing: Paths | Bushes, load: Array, guarantee: float | None = None) -> Design:
    """Buy the capacities at which this flow has these loads. Load 0 takes infinite capacity; unused edges close."""
    flow = routing.edge_flow()
    capacity = np.divide(flow, load, out=np.full(len(flow), np.inf), where=load > 0)
    return Design(net, np.where((flow > 0) | net._permanent, capacity, 0), routing, guarantee)


def relax(net: Network) -> Design:
    """The cheapest capacities and flow if travellers did as they were told. Its cost is the lower bound.

    Each edge runs at the load u with u² S′(u) = ℓ, and each commodity takes a shortest path for the weights
    S(u) + ℓ/u. The flow need not be an equilibrium.

    Examples
    --------
    >>> relax(Network([("s", "t", "1 + x", 4)], [("s", "t", 6)])).capacity
    array([3.])
    """
    return sized(net, all_or_nothing(net._trees(net._weight)), net._best_load)


def single_sink(net: Network) -> Design:
    """The exact optimum when all commodities share their sink, or their source: the relaxation on one tree."""
    trips = [trip for trip in net.commodities if trip.demand > 0] or net.commodities[:1]
    ends, pairs = [edge[:2] for edge in net.edges], [trip[:2] for trip in net.commodities]
    for root in trips[0][:2]:
        if not net.directed and all(root in trip[:2] for trip in trips):
            pairs = [pair if pair[0] == root else pair[::-1] for pair in pairs]
            break
        if all(trip.source == root for trip in trips):
            break
        if all(trip.sink == root for trip in trips):
            ends, pairs = [edge[::-1] for edge in ends], [pair[::-1] for pair in pairs]
            break
    else:
        other = next(trip for trip in trips if trip.sink != trips[0].sink)
        raise InputError(
            f"The commodities share neither a sink nor a source: one ends at {quote(trips[0].sink)}, another at "
            f"{quote(other.sink)}. Use best_of_two, improve or optimum."
        )
    # All paths come from one search at the root, so they form a tree however ties are broken.
    design = sized(net, all_or_nothing(Trees(net._graph_for(ends, pairs), net._weight)), net._best_load, 1.0)
    if net._permanent.any() and design.gap > 1e-10:
        raise InputError("A permanent edge offers a shortcut past the tree, and cannot be closed. Use optimum.")
    return design
