"""Better designs than the paper's, from the same relaxation."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from .._engine import GAP, Arrays, InputError, lowest_point, wardrop_flow
from ..design import Design, bushes_of, is_equilibrium
from ..network import Network, arrays_of
from ..theory.bounds import discounts, many_guarantee, retuned_scale
from ..theory.classes import proven_numbers
from .best_of_many import RUNS
from .best_of_two import cheapest
from .bring_to_equilibrium import discounted, shrunk
from .relaxation import relax
from .rerouting import rerouted
from .scale_uniformly import NAME, scaled
from .two_commodities import exact_for_two


def improve(net: Network) -> Design:
    """The best design that is quick to find.

    It is never worse than `best_of_many` or `best_of_two`. It also tries the discount γ
    − μ, the retuned λ, a search over λ and, on up to 1,000 used edges, the best
    capacities for the relaxation's paths. On a small network it goes on with a local
    search over the routes. With two commodities and no permanent edges, its ratio is 1.
    See Chapter 11.

    Parameters
    ----------
    net
        The network.

    Returns
    -------
    Design
        An equilibrium with the guarantee of `best_of_many`.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.improve(cndp.examples.three_towns()).cost, 2)
    31.22
    """
    *_, best = improvements(relax(net))
    return replace(best, guarantee=many_guarantee(RUNS, *proven_numbers(net)))


def improvements(relaxed: Design) -> Iterator[Design]:
    """The best design so far, after each attempt. The first is the best of two."""
    net = relaxed.network
    mu, gamma = proven_numbers(net)
    best = cheapest(shrunk(relaxed), scaled(relaxed))
    yield best
    scalings = _Scalings(relaxed)
    best = cheapest(best, scalings.design(1.0))
    yield best
    if np.count_nonzero(net.demand) == 2:
        exact = exact_for_two(relaxed)
        if is_equilibrium(exact, GAP):  # a permanent edge can offer a shortcut
            best = cheapest(best, exact)
            yield best
    if best.ratio <= 1 + 1e-12:
        return

    thetas = discounts(RUNS, mu, gamma)[1:]  # θ = 1 has been tried
    if gamma > mu:  # with one degree, this gives every edge its best load
        thetas.append(gamma - mu)
    for design in discounted(net, thetas):
        best = cheapest(best, design)
        yield best
    degree = _one_degree(arrays_of(net))
    if degree and relaxed.p < 1:
        best = cheapest(best, scalings.design(retuned_scale(relaxed.p, degree)))
        yield best
    best = cheapest(best, scalings.design(scalings.best_scale(best.cost)))
    yield best
    yield rerouted(relaxed, best)


def _one_degree(arrays: Arrays) -> float | None:
    """Δ, if every edge with a price has a latency a + b·x^Δ."""
    exponents: set[Fraction] = set()
    for e in np.flatnonzero(arrays.price).tolist():
        terms = arrays.latencies.each[e].terms
        if terms is None:
            return None
        exponents.update(exponent for exponent in terms if exponent > 0)
    return float(exponents.pop()) if len(exponents) == 1 else None


class _Scalings:
    """The designs λz* for many λ. Each equilibrium starts from the one before."""

    def __init__(self, relaxed: Design) -> None:
        self.relaxed = relaxed
        self.bushes = bushes_of(relaxed)

    def design(self, scale: float, gap: float | None = None) -> Design:
        """The equilibrium at the capacities λz*."""
        net = self.relaxed.network
        capacity = scale * self.relaxed.capacity
        self.bushes = wardrop_flow(arrays_of(net), capacity, gap, start=self.bushes)
        return Design(net, capacity, self.bushes, method=NAME.format(scale))

    def best_scale(self, known_cost: float) -> float:
        """The cheapest λ between about 1/2 and 2, roughly."""

        def rough_cost(log_scale: float) -> float:
            try:
                return self.design(np.exp(log_scale), gap=1e-6).cost
            except InputError:  # too little capacity for a latency with a pole, so steer the search upward
                return 2 * known_cost - log_scale * known_cost

        best, _ = lowest_point(rough_cost, -0.7, 0.7, 5e-3)
        return np.exp(best)
