"""μ and γ by a numerical search, for latencies whose exact values cannot be proved."""

import numpy as np
from scipy.optimize import minimize_scalar

from .._latency.families import HUGE
from .._latency.latencies import Latencies


def numerical(latencies: Latencies) -> tuple[float, float]:
    """The largest μ and γ that a search over the loads finds, in the paper's equivalent form."""

    def values(log_load: np.ndarray) -> np.ndarray:
        near = np.minimum(10.0 ** log_load[:, None], latencies.end / 2)
        with np.errstate(all="ignore"):
            # The price comes from a chord and not from the slope, so that none is left out at a kink.
            price = near * (latencies(1.5 * near) - latencies(near)) / 0.5
            load = latencies.best_load(price)
            weight = latencies(load) + price / load
            gamma = latencies.shrink_factor(load, weight)
            share = price / load / weight
        reliable = (share > 1e-7) & (
            latencies(load) > 1e4 * latencies.noise(load) + 1e-290
        )  # elsewhere rounding decides γ
        return np.where(reliable, [gamma * share, gamma], 0).max(axis=2)

    grid = np.linspace(-6, 12, 73 if len(latencies.end) < 100 else 10)
    best = []
    for which, row in enumerate(values(grid)):
        peak, step = grid[row.argmax()], grid[1] - grid[0]
        search = minimize_scalar(
            lambda at, which=which: -values(np.array([at]))[which, 0],
            bounds=(peak - step, peak + step),
            options={"xatol": 1e-4},
        )
        best.append(float(max(row.max(), -search.fun)))
    return best[0], best[1]


def has_pole(latencies: Latencies) -> bool:
    """Whether some latency becomes infinite at a finite load, rather than merely too large for a float."""
    near = latencies.end * (1 - 1e-6)
    with np.errstate(all="ignore"):
        steep = (latencies.end - near) * latencies(latencies.end, 1) > 100 * (
            latencies(latencies.end) - latencies(near)
        )
        steep |= latencies(near) < latencies(latencies.end) / 100
    is_formula = np.array([latency.terms is None for latency in latencies.each])
    return bool((steep & is_formula & (latencies.end < HUGE)).any())
