"""The latencies of drivers who pay for a share of the delay that they cause."""

import numpy as np

from ..floats import Array
from ..latency.latencies import Latencies
from ..routing.times import Curve

BLUR = 0.01  # a kink is rounded off over this share of the load, to either side


def delay(latencies: Latencies, x: Array, order: int = 0) -> Array:
    """x·S′(x), the time that one more driver costs the others, or its derivative.

    At a kink it would jump, and no flow might be an equilibrium. So on a kinked edge, a secant stands in for S′.
    """
    exact = latencies(x, 1) + x * latencies(x, 2) if order else x * latencies(x, 1)
    if not latencies.kinked.any():
        return exact
    stretch = 1 + BLUR * np.maximum(1 - x / latencies.end, 1e-9)  # which stops short of a pole
    rise = stretch**order * latencies(x * stretch, order) - latencies(x / stretch, order) / stretch**order
    return np.where(latencies.kinked, rise / (stretch - 1 / stretch), exact)


def rent(latencies: Latencies, x: Array) -> Array:
    """x²·S′(x): the time that one more unit of capacity saves, if the flow stays as it is."""
    return x * delay(latencies, x)


def with_toll(latencies: Latencies, share: float) -> Curve:
    """S + share·x·S′. The share 0 gives the latency, and the share 1 the marginal cost."""
    return lambda x, order: latencies(x, order) + share * delay(latencies, x, order)
