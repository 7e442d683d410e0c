"""Latencies of one shape, evaluated together with numpy."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import sympy

from . import tree
from .errors import InputError

Array = np.ndarray
HUGE = 1e100  # latencies beyond this count as infinite, so that their squares can still be computed
_FLOOR = (0.0, 1e-100, 1e-100)  # the slope of √x at 0 is taken just to the right of it


def bisect(below: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """For each entry, the last float in [low, high] at which `below` holds.

    Floats that are not negative are ordered as their bit patterns are, so 63 halvings find it at any magnitude.
    """
    left, right = np.array(low, float).view(np.int64), np.array(high, float).view(np.int64)
    with np.errstate(all="ignore"):
        for _ in range(63):
            middle = left + (right - left) // 2
            holds = below(middle.view(float))
            left, right = np.where(holds, middle, left), np.where(holds, right, middle)
    return left.view(float)


class PowerSums:
    """a + b·x^j + c·x^k + …, with nothing negative: polynomials, BPR, √x and constants."""

    def __init__(self, sums: Sequence[tree.Terms]) -> None:
        powers = [[(float(j), b) for j, b in terms.items() if j] for terms in sums]
        width = max(1, *map(len, powers))
        table = np.array([row + [(1.0, 0.0)] * (width - len(row)) for row in powers])
        j, b = np.ascontiguousarray(table.transpose(2, 1, 0))
        self.offset = np.array([terms.get(tree.ZERO, 0.0) for terms in sums])
        self.terms = [list(zip(b, j)), list(zip(b * j, j - 1)), list(zip(b * j * (j - 1), j - 2))]
        self.end = HUGE ** (1 / np.maximum(j.max(axis=0), 1))

    def __call__(self, x: Array, order: int) -> Array:
        x = np.maximum(x, _FLOOR[order])
        return sum((b * x**j for b, j in self.terms[order]), self.offset * (order == 0))


@functools.lru_cache(maxsize=256)
def _compiled(shape: tree.Tree, slots: int) -> list[Any]:
    expression = tree.to_sympy(shape)
    arguments = [tree.X, *sympy.symbols(f"c:{slots}")]
    derivatives = [expression, slope := expression.diff(tree.X), slope.diff(tree.X)]
    return [sympy.lambdify(arguments, each, ["scipy", "numpy"], cse=True, docstring_limit=0) for each in derivatives]


class Formulas:
    """Any one formula, with other numbers in it on each edge. Sympy differentiates it once."""

    def __init__(self, shape: tree.Tree, numbers: Sequence[Sequence[float]], name: Callable[[int], str]) -> None:
        self.numbers = np.array(numbers, float).T
        try:
            self.derivatives = _compiled(shape, len(self.numbers))
            for order in range(3):
                self(np.ones(len(numbers)), order).astype(float, casting="safe")
        except (ArithmeticError, NameError, NotImplementedError, TypeError, ValueError):
            raise InputError(f"{name(0)} must be a real function that sympy can differentiate twice.") from None
        self.end = self._check_assumption(len(numbers), name)

    def __call__(self, x: Array, order: int) -> Array:
        with np.errstate(all="ignore"):
            return self.derivatives[order](np.maximum(x, _FLOOR[order] or 1e-300), *self.numbers) + np.zeros_like(x)

    def _faults(self, x: Array, before: Array) -> dict[str, Array]:
        """Where each part of the assumption fails. `before` is the latency at a smaller load."""
        value, slope, bend = (self(x, order) for order in range(3))
        rounding = 1e-9 * abs(value) + 1e-13
        return {
            "be finite, but it has no finite value or slope": ~((abs(value) < HUGE) & np.isfinite(slope + bend)),
            "not be negative, but it is": value < -rounding,
            "be increasing, but it falls": (x * slope < -rounding) | (value < before - rounding),
            "be semi-convex, but x²S′(x) falls": x * (2 * slope + x * bend) < -rounding,
        }

    @np.errstate(all="ignore")
    def _check_assumption(self, count: int, name: Callable[[int], str]) -> Array:
        """Test the assumption on a grid of loads, and return where each domain ends."""
        grid = np.append(0, np.geomspace(1.01e-6, 1.01e12, 721))
        value = self(loads := grid[:, None] + np.zeros(count), 0)
        faults = self._faults(loads, np.vstack([value[:1], value[:-1]]))
        bad = np.any(list(faults.values()), axis=0)
        bad[0] = ~(value[0] >= -1e-13) | (value[0] > HUGE)  # the slope at 0 may be infinite
        stops, first = bad.any(axis=0), bad.argmax(axis=0)
        last_good = np.where(stops, grid[np.maximum(first - 1, 0)], grid[-1])
        before = self(last_good, 0)
        end = bisect(
            lambda x: ~np.any(list(self._faults(x, before).values()), axis=0),
            last_good,
            np.where(stops, grid[first], grid[-1]),
        )
        # S is unbounded if it gains about as much in each step toward the end as in the step before, or more.
        steps = np.array([[1e-4], [1e-8], [1e-12]])
        a, b, c = self(np.where(stops, end * (1 - steps), 1 / steps), 0)
        unbounded = ((c - b > 0.3 * (b - a)) & (c - b > 1e-13 * abs(c))) | (c > HUGE / 10)
        for i in np.flatnonzero(~unbounded | bad[0])[:1]:
            if not stops[i]:
                raise InputError(f"{name(i)} must grow without bound, but it levels off near {c[i]:.3g} as x grows.")
            fault = next(text for text, where in faults.items() if where[first[i], i])
            raise InputError(f"{name(i)} must {fault} from x = {round(end[i], 4):.3g} on.")
        return np.where(stops, end, HUGE)
