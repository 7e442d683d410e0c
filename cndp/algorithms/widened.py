"""What it costs to add given capacities to roads that exist. `expand` searches for the best additions."""

from collections.abc import Mapping
from typing import Any

from .._engine import Array, Bushes, InputError, checked_amounts, frozen, wardrop_flow
from .._engine.expansion.candidates import Candidates, checked_candidates
from ..design import ExpandedDesign
from ..network import Network, arrays_of


def widened(net: Network, added: Any, prices: Mapping[int, float] | None = None, exponent: float = 1) -> ExpandedDesign:
    """The design with additions of your own, costed as `expand` costs its own.

    Today's capacities cost nothing, and the bill is for the additions alone. See Chapter 16.

    Parameters
    ----------
    net
        A network with today's capacities.
    added
        One addition for each edge. It must be 0 on an edge that is no candidate.
    prices, exponent
        As for `expand`.

    Returns
    -------
    Design
        An equilibrium with no guarantee. Its `lower_bound` is that of `expand` with no limit.

    Examples
    --------
    >>> import cndp
    >>> road = cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)], capacity=[1])
    >>> design = cndp.widened(road, [1])
    >>> design.routing_cost, design.construction_cost, round(design.lower_bound, 6)
    (24.0, 4.0, 26.0)
    """
    candidates = candidates_of(net, prices, exponent)
    added = checked_amounts(arrays_of(net), added, "addition")
    is_refused = added > candidates.limit
    if is_refused.any():
        name = arrays_of(net).edge_name(is_refused.argmax())
        raise InputError(f"{name} cannot be widened: it has no price, or capacity makes no difference to it. Add 0.")
    return expanded(net, candidates, added)


def candidates_of(
    net: Network, prices: Any = None, exponent: Any = 1, limit: Any = None, total: Any = None
) -> Candidates:
    """The arguments of `expand`, checked."""
    return checked_candidates(arrays_of(net), net.capacity, prices, exponent, limit, total)


def expanded(
    net: Network, candidates: Candidates, added: Array, bound: float | None = None, flow: Bushes | None = None
) -> ExpandedDesign:
    """The design with these additions. Unless a `flow` is given, it has their equilibrium."""
    capacity = candidates.existing + added
    return ExpandedDesign(
        net,
        capacity,
        flow or wardrop_flow(arrays_of(net), capacity),
        method="widened",
        added=frozen(added),
        _bill=float(candidates.bill(added).sum()),
        _bound=bound,
        _exponent=candidates.exponent,
        _price=candidates.charged,
        _total=candidates.total,
    )
