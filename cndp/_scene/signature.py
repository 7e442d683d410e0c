"""The book's signature figure: the two algorithms' bounds against the routing share p."""

import functools

import numpy as np

from .. import InputError, LatencyClass
from ..theory import bounds
from ..theory.classes import least_share
from .charts import Chart


@functools.cache
def numbers_of(latencies: LatencyClass) -> list[float]:
    """μ, γ, p* and the guarantee of the best of two."""
    letters = latencies.mu.free_symbols | latencies.gamma.free_symbols
    if letters:
        raise InputError(
            f"The bounds depend on {' and '.join(sorted(map(str, letters)))}. Put in a number, to draw them."
        )
    return list(map(float, (latencies.mu, latencies.gamma, latencies.p_star, latencies.best_of_two_guarantee)))


@functools.cache
def limit_of(latencies: LatencyClass) -> float:
    """ρ: the limit of the best of many's guarantee."""
    return float(latencies.best_of_many_guarantee(np.inf))


def signature(latencies: LatencyClass, chosen_p: float | None, width: float) -> Chart:
    """The two bounds, their lower envelope and its peak. The values of p that cannot occur are shaded."""
    least_p = least_share(latencies)
    mu, gamma, p_star, best = numbers_of(latencies)
    low = 1 - 0.16 * mu
    high = 1 + (1.55 * mu or 1)
    alt = f"A falling line and an arch against p. They cross at p = {p_star:.3f}, at the height {best:.3f}."
    chart = Chart(alt, "routing share p of the relaxation", (0, 1), "cost ÷ lower bound", (low, high), width)
    p = np.sort(np.append(1 - np.linspace(0, 1, 50) ** 2, p_star))
    falling = bounds.shrinking_bound(p, gamma)
    arch = bounds.scaling_bound(p, mu)
    chart.shade((0.002, max(least_p, 0.002)), (low + 0.005 * mu, high), "wash")
    if least_p > 0.18:
        height = 0.22 if least_p > 0.45 else 0.78  # clear of the arch, and of the name of its crossing
        chart.label(min(least_p / 2, 0.15), 1 + height * mu, "these p\ncannot\noccur", "grey")
    chart.curve([0, 1], [1, 1], "grey", 0.7)
    chart.curve([0, 1], [1 + mu, 1 + mu], "grey", 1.2, "6 4")
    if chosen_p is not None:
        chart.curve([chosen_p, chosen_p], chart.ylim, "highlight", 1.5)
    chart.curve(p, np.minimum(falling, arch), "best_of_two", 11, opacity=0.3)
    chart.curve([0, 1], [1 + gamma, 1], "bring_to_equilibrium")
    chart.curve(p, arch, "scale_uniformly")
    chart.curve([p_star, p_star], [low, best], "best_of_two", 1.4, "2 3")
    chart.dot(p_star, best, "best_of_two")
    if least_p > 0.18:
        chart.label(0, 1 + mu, "1 + μ", "grey", "ne")
    else:  # the falling line starts there
        chart.label(1, 1 + mu, "1 + μ", "grey", "nw")
    at = max(1 - 1.4 * mu / gamma, 0.02)
    chart.label(at, bounds.shrinking_bound(at, gamma), "BringToEquilibrium", "bring_to_equilibrium", "ne")
    chart.label(min(1 / (1 + mu), 0.86), 1 + mu, "ScaleUniformly", "scale_uniformly", "n")
    chart.label(p_star, 1 - 0.08 * mu, f"p* = {p_star:.3f}", "best_of_two", "e")
    return chart


def mark_ratios(chart: Chart, p: float, by_shrinking: float, by_scaling: float, radius: float = 5.5) -> None:
    """The ratios of the two algorithms on one network: a square for BringToEquilibrium, and a circle for the other."""
    chart.dot(p, by_shrinking, "bring_to_equilibrium", "s", radius)
    chart.dot(p, by_scaling, "scale_uniformly", "o", radius)
