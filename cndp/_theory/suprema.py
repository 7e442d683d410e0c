"""μ and γ of a latency that is no sum of powers, by comparison with a power x^Δ.

Both comparisons are proved in the chapter on μ:

- if x S′/S ≤ Δ everywhere, then μ(S) ≤ μ(x^Δ);
- if 1 + x S″/S′ ≤ Δ everywhere, then γ(S) ≤ γ(x^Δ).

Each bound is exact when its left side tends to Δ at an end of the domain, for there S looks like x^Δ.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy
from scipy.optimize import minimize_scalar

from .._model.families import HUGE
from .._model.latencies import Latencies
from .._model.latency import Latency
from .._model.tree import X
from .deadline import attempt

SYMBOLIC_SECONDS = 2.0


class Degree(NamedTuple):
    """A proven bound: the supremum is at most that of x^value. If `sharp`, the two are equal."""

    value: sympy.Expr = sympy.oo
    sharp: bool = False


@functools.lru_cache(maxsize=128)
def proven_degrees(latencies: Sequence[Latency]) -> list[list[Degree]]:
    """For each latency, the degrees that bound its μ and its γ. All of them share one time limit."""
    found = [[Degree(), Degree()] for _ in latencies]

    def work() -> None:
        for latency, degrees in zip(latencies, found):
            s = latency.expression
            slope = s.diff(X)
            degrees[0] = _bound(X * slope, s)
            if degrees[0] == (sympy.oo, True):
                degrees[1] = degrees[0]  # γ ≥ μ = 1
            else:
                degrees[1] = _bound((X * slope).diff(X), slope)

    attempt(work, SYMBOLIC_SECONDS)
    return [list(degrees) for degrees in found]


def _bound(top: sympy.Expr, bottom: sympy.Expr) -> Degree:
    """The least Δ for which we can prove top ≤ Δ·bottom."""
    limits = [sympy.limit(top / bottom, X, sympy.oo)]
    if limits[0] != sympy.oo:
        limits.append(sympy.limit(top / bottom, X, 0))
    degree = sympy.Max(*limits)
    if degree == sympy.oo or _never_negative(degree * bottom - top):
        return Degree(degree, True)
    for whole in range(int(degree) + 1, int(degree) + 4):
        if _never_negative(whole * bottom - top):
            return Degree(sympy.Integer(whole))
    return Degree()


def _never_negative(f: sympy.Expr, depth: int = 3) -> bool:
    """Try to prove f ≥ 0 for x > 0: by its form, by its roots, or by f(0) ≥ 0 and f′ ≥ 0."""
    if f.is_nonnegative:
        return True
    if any(f.evalf(30, subs={X: x}) < -1e-20 for x in (0.01, 0.3, 1, 3, 10, 100)):
        return False
    doubtful = [factor for factor in sympy.Mul.make_args(sympy.factor(f)) if not factor.is_nonnegative]
    f = sympy.Mul(*doubtful)
    if f.is_nonnegative or f.expand().is_nonnegative:
        return True
    if f.is_polynomial(X):
        content, factors = sympy.Poly(f, X).sqf_list()
        return bool(content > 0) and all(power % 2 == 0 or not part.count_roots(0) for part, power in factors)
    return depth > 0 and bool(f.limit(X, 0).is_nonnegative) and _never_negative(f.diff(X), depth - 1)


def numerical(latencies: Latencies) -> tuple[float, float]:
    """The largest μ and γ that a search over the loads finds, in the paper's equivalent form."""

    def values(log_load: np.ndarray) -> np.ndarray:
        load = np.minimum(10.0 ** log_load[:, None], latencies.end / 2)
        with np.errstate(all="ignore"):
            gamma = latencies.shrink_factor(load)
            share = load * latencies(load, 1) / latencies.marginal(load)
        reliable = (share > 1e-7) & (latencies(load) > 1e-9)  # elsewhere rounding decides γ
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
    return bool((steep & (latencies.end < HUGE)).any())
