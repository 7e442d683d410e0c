"""P_ε, which lies between the relaxation's objective (ε → ∞) and the true cost (ε → 0), with its gradient.

    P_ε = [min (Φ + εR) − min Φ] / ε + the bill

The second minimum is at the equilibrium, and the first at the equilibrium of drivers who pay the share ε/(1+ε) of the
delay that they cause. By the envelope theorem, the gradient needs nothing but the loads of these two flows.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Arrays, Bushes
from ..floats import Array
from ..routing.times import Times
from ..routing.wardrop import GAP, settle
from .candidates import Candidates
from .tolls import rent, with_toll

NODES, WEIGHTS = np.polynomial.legendre.leggauss(16)  # for the mean of S between two loads


class Blend(NamedTuple):
    """P_ε at some additions, and the two flows behind it."""

    value: float
    gradient: Array
    selfish: Bushes
    tolled: Bushes


def blend(
    arrays: Arrays, candidates: Candidates, added: Array, epsilon: float, gap: float = GAP, near: Blend | None = None
) -> Blend:
    """P_ε at these additions. Both equilibria start from those of a blend that is `near`."""
    latencies = arrays.latencies
    capacity = candidates.existing + added
    times = Times(arrays, capacity)
    tolled_times = Times(arrays, capacity, with_toll(latencies, epsilon / (1 + epsilon)))
    selfish = settle(arrays, times, gap, near.selfish if near else None)
    tolled = settle(arrays, tolled_times, gap, near.tolled if near else selfish)

    v = selfish.edge_flow()
    v_tolled = tolled.edge_flow()
    x = times.load(v)
    x_tolled = times.load(v_tolled)
    time = latencies(x)
    time_tolled = latencies(x_tolled)
    # The two potentials nearly cancel. So we integrate S only from one load to the other, which loses no digits.
    mean = WEIGHTS / 2 @ latencies(x + np.outer((NODES + 1) / 2, x_tolled - x))
    value = v_tolled @ time_tolled + (v_tolled - v) @ mean / epsilon + candidates.bill(added).sum()
    # ∂R/∂z = −x²S′(x), and ∂Φ/∂z = −(x·S(x) − ∫S).
    response = (x_tolled * (time_tolled - mean) - x * (time - mean)) / epsilon
    return Blend(float(value), candidates.marginal_price(added) - rent(latencies, x_tolled) - response, selfish, tolled)
