"""Bounds on the ratio, as functions of the routing share p or of the number of runs. They take numbers or arrays."""

from typing import Any

import numpy as np

from .._engine import bisect, is_sympy, lowest_point, sympy


def shrinking_bound(p: Any, gamma: float) -> Any:
    """BringToEquilibrium."""
    return 1 + gamma * (1 - p)


def paper_scale(p: Any, mu: float) -> Any:
    """The λ of ScaleUniformly."""
    return mu + np.sqrt(mu * p / (1 - p))


def scaled_bound(scale: Any, p: Any, mu: float) -> Any:
    """ScaleUniformly with any λ above μ."""
    return scale * (p / (scale - mu) + 1 - p)


def scaling_bound(p: Any, mu: float) -> Any:
    """ScaleUniformly with the paper's λ."""
    return (np.sqrt(p) + np.sqrt(mu * (1 - p))) ** 2


def crossing(mu: Any, gamma: Any) -> Any:
    """p*: the routing share at which the two algorithms' bounds cross. This also takes sympy's exact numbers."""
    square = (gamma - mu + 1) ** 2
    return square / (square + 4 * mu)


def two_guarantee(mu: Any, gamma: Any) -> Any:
    """The guarantee of the best of two: the height of both bounds at p*. This also takes sympy's exact numbers."""
    square = (gamma + mu + 1) ** 2
    return square / (square - 4 * mu * gamma)


def sharp_bound(scale: Any, p: Any, degree: float) -> Any:
    """The exact worst case of scaling by λ, for latencies a + b·x^Δ with one Δ.

    As shares of the lower bound, the relaxation spends `powers` on the terms b·x^Δ and `constants` on the terms a.
    The equilibrium's routing cost r solves r = constants + pull · r^(Δ/(Δ+1)).
    """
    powers = (1 - p) / degree
    constants = np.maximum(p - powers, 0)
    pull = powers ** (1 / (degree + 1)) / scale ** (degree / (degree + 1))
    if degree == 1:  # then the equation for the routing cost is quadratic in its square root
        return scale * (1 - p) + (pull + np.sqrt(pull**2 + 4 * constants)) ** 2 / 4
    low = np.full(np.shape(pull), 1e-300)
    high = np.full(np.shape(pull), 1e30)
    routing = bisect(lambda r: r <= constants + pull * r ** (degree / (degree + 1)), low, high)
    return scale * (1 - p) + routing


def retuned_scale(p: float, degree: float) -> float:
    """The λ that minimises the sharp bound."""
    best, _ = lowest_point(lambda log: float(sharp_bound(np.exp(log), p, degree)), -3, 12, 1e-5)
    return float(np.exp(best))


def discounts(runs: int, mu: float, gamma: float) -> list[float]:
    """The θ_j of the best of many. The true μ is at most the true γ, so an upper bound on γ is one on μ too."""
    step = (1 + min(mu, gamma) - gamma) / runs
    return [1 - j * step for j in range(runs)]


def many_guarantee(runs: Any, mu: Any, gamma: Any) -> Any:
    """ρ_m: the guarantee of the best of many. This also takes sympy's numbers and symbols, and its ∞ for the limit."""
    share = mu / gamma
    has_symbols = is_sympy(share) and not share.is_number
    if not has_symbols and share > 1:  # only upper bounds can be so, and then that on γ is one on μ too
        share = 1
    rate = 1 / gamma + share - 1  # (1 + μ − γ)/γ
    is_limit = is_sympy(runs) and runs == sympy.oo
    decay = sympy.exp(-rate) if is_limit else (1 + rate / runs) ** -runs
    return 1 / (1 - share * decay)
