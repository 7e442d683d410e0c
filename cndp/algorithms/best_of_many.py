"""The best of many: BringToEquilibrium at evenly spaced discounts."""

from dataclasses import replace

from .._engine.errors import whole_number
from ..design import Design
from ..network import Network, arrays_of
from ..theory.bounds import discounts, many_guarantee
from ..theory.classes import proven_class
from .bring_to_equilibrium import discounted

RUNS = 16


def best_of_many(net: Network, runs: int = RUNS) -> Design:
    """The cheapest design of BringToEquilibrium at the discounts θ = 1 − jh, for j = 0, …, m − 1.

    Here m is `runs`, and h = (1 + μ − γ)/m. The guarantee is ρ_m, see `LatencyClass.best_of_many_guarantee`. It
    computes shortest paths, and no equilibrium.

    Examples
    --------
    >>> round(best_of_many(Network([("s", "t", "1 + x", 1)], [("s", "t", 1)]), runs=3).guarantee, 5)
    1.17391
    """
    runs = whole_number(runs, "The number of runs")
    latency_class = proven_class(arrays_of(net).latencies)
    mu = float(latency_class.mu)
    gamma = float(latency_class.gamma)
    designs = discounted(net, discounts(runs, mu, gamma))
    best = min(designs, key=lambda design: design.cost)
    return replace(best, guarantee=many_guarantee(runs, mu, gamma))
