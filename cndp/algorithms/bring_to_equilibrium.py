"""BringToEquilibrium: keep the relaxation's flow, and build less."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._engine import Array, InputError, SolverError, all_or_nothing, amount
from ..design import Design, is_equilibrium, worst_gap
from ..network import Network, arrays_of
from ..theory.classes import proven_numbers
from .relaxation import with_loads

NUMBERS_AT_ONCE = 20_000  # on a small network, the equations of many discounts take little longer than those of one


def discounted(net: Network, discounts: Sequence[float]) -> Iterator[Design]:
    """BringToEquilibrium at each discount θ. The plain algorithm has θ = 1."""
    arrays = arrays_of(net)
    for thetas in _in_batches(discounts, len(net.edges)):
        prices = np.outer(thetas, net.price)  # θℓ, with a row for each θ
        # The steps of `relax`, at these prices.
        loads = arrays.best_load_at(prices)
        weights = arrays.latencies.unit_cost(loads, prices)
        # An edge shrinks until its travel time is its weight: S(u/γ) = S(u) + θℓ/u.
        gammas = arrays.latencies.shrink_factor(loads, weights)
        for theta, load, weight, gamma in zip(thetas, loads, weights, gammas):
            flow = all_or_nothing(arrays.trees(weight))
            relaxed = with_loads(net, flow, load, "Relaxation")
            yield _narrowed(relaxed, gamma, weight, theta)  # the capacities are γz*


def bring_to_equilibrium(net: Network, discount: float = 1) -> Design:
    """Shrink each relaxed capacity until the relaxed flow is an equilibrium.

    See Chapter 5, and Chapter 13 for the discount.

    Parameters
    ----------
    net
        The network.
    discount
        A θ above 0 and at most 1. The algorithm runs as if all prices were multiplied
        by θ, and pays the true ones.

    Returns
    -------
    Design
        An equilibrium with the guarantee 1 + μ/θ.

    Examples
    --------
    >>> import cndp
    >>> towns = cndp.examples.three_towns()
    >>> design = cndp.bring_to_equilibrium(towns)
    >>> design.capacity, round(design.cost, 6), design.guarantee
    (array([0.5, 0.5, 1. ]), 35.0, 1.25)
    """
    theta = _checked(discount)
    [design] = discounted(net, [theta])
    mu, _ = proven_numbers(net)
    return replace(design, guarantee=1 + mu / theta)


def _checked(discount: float) -> float:
    theta = amount(discount, "The discount", positive=True)
    if theta > 1:
        raise InputError(f"The discount is {theta:g}. It multiplies the prices, and must be at most 1.")
    return theta


def _in_batches(discounts: Sequence[float], edges: int) -> list[Sequence[float]]:
    """As many discounts at a time as are worth solving together."""
    at_once = max(NUMBERS_AT_ONCE // edges, 1)
    return [discounts[first : first + at_once] for first in range(0, len(discounts), at_once)]


def shrunk(relaxed: Design) -> Design:
    """`bring_to_equilibrium` with no discount, from a relaxation that is solved already."""
    arrays = arrays_of(relaxed.network)
    return _narrowed(relaxed, arrays.latencies.shrink_factor(arrays.best_load, arrays.weight), arrays.weight, 1)


def _narrowed(relaxed: Design, gamma: Array, weight: Array, theta: float) -> Design:
    """The capacities z_e = γ_e z*_e, at which each used edge's travel time equals its weight.

    So γ_e solves S(u/γ) = S(u) + u S′(u). The right side is the weight, which has a value at a kink of S too.
    """
    design = replace(relaxed, capacity=gamma * relaxed.capacity, method=f"BringToEquilibrium, θ = {theta:g}")
    used = design.flow > 0
    error = abs(design.latency[used] - weight[used])
    if (error <= 1e-9 * weight[used]).all() or is_equilibrium(design):
        return design
    raise SolverError(f"The loads are too near a pole to compute with: a gap of {worst_gap(design):.2g} remains.")
