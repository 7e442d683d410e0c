"""The relaxation, in which the designer also chooses the routes."""

from .._engine.arrays.bushes import Bushes, all_or_nothing
from .._engine.floats import Array
from ..design import Design
from ..network import Network, arrays_of


def relax(net: Network) -> Design:
    """The cheapest capacities and flow if travellers did as they were told. Its cost is the lower bound.

    Each edge runs at the load u with u² S′(u) = ℓ, and each commodity takes a shortest path for the weights
    S(u) + ℓ/u. The flow need not be an equilibrium.

    Examples
    --------
    >>> relax(Network([("s", "t", "1 + x", 4)], [("s", "t", 6)])).capacity
    array([3.])
    """
    arrays = arrays_of(net)
    bushes = all_or_nothing(arrays.lightest_trees())
    return sized(net, bushes, arrays.best_load)


def sized(net: Network, bushes: Bushes, load: Array, guarantee: float | None = None) -> Design:
    """The design in which this flow has these loads."""
    return Design(net, arrays_of(net).capacity_for(bushes.edge_flow(), load), bushes, guarantee)
