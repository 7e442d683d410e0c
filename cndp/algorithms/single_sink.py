"""The case in which the relaxation is exact."""

from .._engine import GAP, Graph, InputError, all_or_nothing, excerpt
from ..design import Design, is_equilibrium
from ..network import Network, arrays_of
from .relaxation import with_loads

_SHORTCUT = "A permanent edge offers a shortcut past the tree, and cannot be closed. Use optimum."


def single_sink(net: Network) -> Design:
    """The exact optimum when all commodities share their sink, or their source.

    It is the relaxation, on one tree. See Chapter 3.

    Parameters
    ----------
    net
        The network.

    Returns
    -------
    Design
        An equilibrium that costs the lower bound.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.single_sink(cndp.examples.valley()).ratio, 6)
    1.0
    """
    arrays = arrays_of(net)
    # All paths come from one search, so they form a tree however ties are broken.
    tree = arrays.trees(arrays.weight, graph=_seen_from_the_root(net))
    flow = all_or_nothing(tree)
    design = with_loads(net, flow, arrays.best_load, "single_sink", guarantee=1.0)
    if arrays.permanent.any() and not is_equilibrium(design, GAP):
        raise InputError(_SHORTCUT)
    return design


def _seen_from_the_root(net: Network) -> Graph:
    """The graph, turned round where necessary so that all commodities start at the node that they share."""
    arrays = arrays_of(net)
    trips = [trip for trip in net.commodities if trip.demand > 0] or net.commodities[:1]
    ends = [(edge.tail, edge.head) for edge in net.edges]
    pairs = [(trip.source, trip.sink) for trip in net.commodities]
    for root in (trips[0].source, trips[0].sink):
        if not net.directed and all(root in (trip.source, trip.sink) for trip in trips):
            from_the_root = [(source, sink) if source == root else (sink, source) for source, sink in pairs]
            return arrays.graph_for(ends, from_the_root)
        if all(trip.source == root for trip in trips):
            return arrays.graph
        if all(trip.sink == root for trip in trips):
            backward = [(head, tail) for tail, head in ends]
            return arrays.graph_for(backward, [(sink, source) for source, sink in pairs])
    other = next(trip for trip in trips if trip.sink != trips[0].sink)
    raise InputError(
        f"The commodities share neither a sink nor a source: one ends at {excerpt(trips[0].sink)}, another at "
        f"{excerpt(other.sink)}. Use best_of_two, improve or optimum."
    )
