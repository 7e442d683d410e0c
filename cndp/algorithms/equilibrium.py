"""What the travellers do at given capacities, and what they would do if they were told."""

from typing import Any

import numpy as np

from .._engine import (
    Array,
    Arrays,
    Bushes,
    InputError,
    SolverError,
    amount,
    checked_amounts,
    checked_capacity,
)
from .._engine.expansion.tolls import BLUR, with_toll
from .._engine.routing.times import Times
from .._engine.routing.wardrop import settle
from ..design import Design, bushes_of
from ..network import Network, arrays_of


def equilibrium(
    net: Network, capacity: Any = None, gap: float | None = None, tolls: Any = None, start: Design | None = None
) -> Design:
    """The Wardrop flow at these capacities: every used path is a shortest one.

    See Chapter 1.

    Parameters
    ----------
    net
        The network.
    capacity
        One for each edge. By default the network's own, such as those of its TNTP file.
    gap
        The share of their time that all trips together may lose, which is the field's relative gap. By default it is
        1e-10, and no single trip loses more than a millionth of its time.
    tolls
        One for each edge, in units of time. Travellers then mind time plus toll.
    start
        A design whose flow is the first guess, such as the last one in a sweep. Its network must have the same roads
        and trips, and may have other prices and latencies. A flow on an edge that is now closed is of no use, and the
        solver then starts afresh.

    Returns
    -------
    Design
        The capacities with their equilibrium.

    Raises
    ------
    SolverError
        If the gap is not reached.

    Examples
    --------
    >>> import cndp
    >>> pigou = cndp.examples.pigou()
    >>> cndp.equilibrium(pigou, [1, 0.25]).flow.round(6)
    array([0.75, 0.25])
    >>> cndp.equilibrium(pigou, [1, 0.25], tolls=[0, 0.5]).flow.round(6)
    array([0.875, 0.125])
    """
    capacity = _capacity(net, capacity)
    gap = None if gap is None else amount(gap, "The gap", positive=True)
    arrays = arrays_of(net)
    guess = None if start is None else _guess(net, capacity, start)
    toll = None if tolls is None else _tolls(arrays, tolls)

    def time_and_toll(load: Array, order: int) -> Array:
        return arrays.latencies(load, order) + (0 if order else toll)  # a toll adds nothing to the slope

    times = Times(arrays, capacity, None if toll is None else time_and_toll)
    try:
        flow = settle(arrays, times, gap, guess)
    except SolverError:
        if guess is None:
            raise
        flow = settle(arrays, times, gap)  # from a guess, an equilibrium that costs nothing may be out of reach
    return Design(net, capacity, flow, method="Equilibrium", _toll=toll)


def system_optimum(net: Network, capacity: Any = None) -> Design:
    """The flow of least routing cost. It is the Wardrop flow for the marginal costs.

    At a kink of a latency the marginal cost has no value, so an optimum that lies at one is refused. See Chapter 1.

    Parameters
    ----------
    net
        The network.
    capacity
        One for each edge. By default the network's own, such as those of its TNTP file.

    Returns
    -------
    Design
        The capacities with that flow, which need not be an equilibrium.

    Examples
    --------
    >>> import cndp
    >>> cndp.system_optimum(cndp.examples.pigou()).flow.round(6)
    array([0.5, 0.5])
    """
    capacity = _capacity(net, capacity)
    arrays = arrays_of(net)
    start = None
    if arrays.latencies.kinked.any():  # see first where the optimum lies with the kinks rounded off
        rounded = Times(arrays, capacity, with_toll(arrays.latencies, 1))
        start = settle(arrays, rounded)
        arrays.latencies.refuse_kinks(rounded.load(start.edge_flow()), BLUR)
    flow = settle(arrays, Times(arrays, capacity, arrays.latencies.marginal), start=start)
    return Design(net, capacity, flow, method="System optimum")


def _outline(net: Network) -> tuple[Any, ...]:
    """All that decides which flows there are."""
    return [edge[:2] for edge in net.edges], net.commodities, net.directed, net.zones, arrays_of(net).closed.tolist()


def _guess(net: Network, capacity: Array, start: Design) -> Bushes | None:
    """The flow of `start`, unless it uses a closed edge."""
    if not isinstance(start, Design) or (start.network is not net and _outline(start.network) != _outline(net)):
        raise InputError("`start` must be a design for the same roads and the same trips, with the same demands.")
    bushes = bushes_of(start)
    return None if start.flow[capacity == 0].any() else bushes.with_flow(bushes.flow)


def _capacity(net: Network, capacity: Any) -> Array:
    """The capacities that were given, or else the network's own."""
    arrays = arrays_of(net)
    if capacity is not None:
        return checked_capacity(arrays, capacity)
    if net.capacity is None:
        raise InputError("This network has no capacities of its own. Pass `capacity`, with one number for each edge.")
    return net.capacity


def _tolls(arrays: Arrays, tolls: Any) -> Array:
    toll = checked_amounts(arrays, tolls, "toll")
    if np.isinf(toll).any():
        raise InputError(f"{arrays.edge_name(toll.argmax())}: The toll is infinite. To close it, give it capacity 0.")
    return toll
