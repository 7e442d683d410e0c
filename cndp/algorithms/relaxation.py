"""The relaxation, in which the designer also chooses the routes."""

from .._engine import Array, Bushes, all_or_nothing
from ..design import Design
from ..network import Network, arrays_of


def relax(net: Network) -> Design:
    """The cheapest capacities and flow if travellers did as they were told.

    See Chapter 3.

    Parameters
    ----------
    net
        The network.

    Returns
    -------
    Design
        Its cost is the lower bound. Its flow need not be an equilibrium.

    Examples
    --------
    >>> import cndp
    >>> towns = cndp.examples.three_towns()
    >>> relaxed = cndp.relax(towns)
    >>> relaxed.capacity, round(relaxed.cost, 6)
    (array([1., 1., 2.]), 30.0)
    """
    arrays = arrays_of(net)
    load = arrays.best_load  # on each edge, the u with u² S′(u) = ℓ
    paths = arrays.lightest_trees()  # shortest paths for the weights S(u) + ℓ/u
    flow = all_or_nothing(paths)  # each commodity takes its one path
    return with_loads(net, flow, load, "Relaxation")  # the capacities are z = v/u


def with_loads(net: Network, bushes: Bushes, load: Array, method: str, guarantee: float | None = None) -> Design:
    """The design in which this flow has these loads."""
    return Design(net, arrays_of(net).capacity_for(bushes.edge_flow(), load), bushes, guarantee, method=method)
