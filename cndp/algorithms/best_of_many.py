"""The best of many: BringToEquilibrium at evenly spaced discounts."""

from dataclasses import replace

from .._engine import whole_number
from ..design import Design
from ..network import Network
from ..theory.bounds import discounts, many_guarantee
from ..theory.classes import MAX_RUNS, proven_numbers
from .bring_to_equilibrium import discounted

RUNS = 16


def best_of_many(net: Network, runs: int = RUNS) -> Design:
    """The cheapest design of BringToEquilibrium at m evenly spaced discounts.

    It computes shortest paths, and no equilibrium. See Chapter 13.

    Parameters
    ----------
    net
        The network.
    runs
        The number m of discounts.

    Returns
    -------
    Design
        An equilibrium with the guarantee `LatencyClass.best_of_many_guarantee`.

    Examples
    --------
    >>> import cndp
    >>> towns = cndp.examples.three_towns()
    >>> round(cndp.best_of_many(towns, runs=3).guarantee, 5)  # 27/23
    1.17391
    """
    runs = whole_number(runs, "The number of runs", most=MAX_RUNS)
    mu, gamma = proven_numbers(net)
    thetas = discounts(runs, mu, gamma)  # θ = 1 − jh, where h = (1 + μ − γ)/m
    designs = discounted(net, thetas)  # BringToEquilibrium at each discount
    best = min(designs, key=lambda design: design.cost)
    return replace(best, guarantee=many_guarantee(runs, mu, gamma))
