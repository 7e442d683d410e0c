"""μ and γ by a numerical search, for latencies whose exact values cannot be proved."""

from collections.abc import Callable

import numpy as np

from ..floats import Array, lowest_point
from ..latency.families import HUGE
from ..latency.latencies import Latencies


def numerical(latencies: Latencies) -> tuple[float, float]:
    """The largest μ and γ that a search over the loads finds."""
    grid = np.linspace(-6, 12, 73 if len(latencies.end) < 100 else 10)
    mu, gamma, _ = _at_loads(latencies, grid)
    return (
        _peak(lambda at: _at_loads(latencies, at)[0], grid, mu),
        _peak(lambda at: _at_loads(latencies, at)[1], grid, gamma),
    )


def worst_rectangle(latency: Latencies) -> tuple[float, float]:
    """For one latency, the load and the width of the rectangle with the largest share, to three digits."""
    grid = np.linspace(-6, 12, 73)
    best = grid[_at_loads(latency, grid)[0].argmax()]
    share, width, load = _at_loads(latency, best + np.linspace(-0.25, 0.25, 1001))
    return float(load[share.argmax()]), float(width[share.argmax()])


def _at_loads(latencies: Latencies, log_load: Array) -> Array:
    """At corners u of about 10^log_load, three rows: the best rectangle's share, its width γ, and the load u/γ."""
    near = np.minimum(10.0 ** log_load[:, None], latencies.end / 2)
    with np.errstate(all="ignore"):
        # The price comes from a chord and not from the slope, so that none is left out at a kink.
        price = near * (latencies(1.5 * near) - latencies(near)) / 0.5
        load = latencies.best_load(price)
        weight = latencies(load) + price / load
        gamma = latencies.shrink_factor(load, weight)
        share = price / load / weight
    is_above_noise = latencies(load) > 1e4 * latencies.noise(load) + 1e-290
    reliable = (share > 1e-7) & is_above_noise  # elsewhere rounding decides γ
    return np.where(reliable, [gamma * share, gamma, load / gamma], 0).max(axis=2)


def _peak(function: Callable[[Array], Array], grid: Array, values: Array) -> float:
    """The function's largest value within one step of the best of its `values` on the grid."""
    best = grid[values.argmax()]
    step = grid[1] - grid[0]
    _, depth = lowest_point(lambda at: -function(np.array([at]))[0], best - step, best + step, 1e-4)
    return float(max(values.max(), -depth))


def has_pole(latencies: Latencies) -> bool:
    """Whether some latency becomes infinite at a finite load, rather than merely too large for a float."""
    near = latencies.end * (1 - 1e-6)
    with np.errstate(all="ignore"):
        rise = latencies(latencies.end) - latencies(near)
        steep = (latencies.end - near) * latencies(latencies.end, 1) > 100 * rise
        steep |= latencies(near) < latencies(latencies.end) / 100
    is_formula = np.array([latency.terms is None for latency in latencies.each])
    return bool((steep & is_formula & (latencies.end < HUGE)).any())
