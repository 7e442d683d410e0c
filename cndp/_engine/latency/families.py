"""Latencies of one shape, evaluated together with numpy."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..floats import Array
from ..lazy import is_installed, sympy
from . import tree
from .intervals import Bounds

HUGE = 1e100  # latencies beyond this count as infinite, so that their squares can still be computed
_FLOOR = (0.0, 1e-100, 1e-100)  # the slope of √x at 0 is taken just to the right of it


class PowerSums:
    """a + b·x^j + c·x^k + …, with nothing negative: polynomials, BPR, √x and constants."""

    def __init__(self, sums: Sequence[tree.Terms]) -> None:
        powers = [[(float(j), b) for j, b in terms.items() if j] for terms in sums]
        width = max(1, *map(len, powers))
        table = np.array([row + [(1.0, 0.0)] * (width - len(row)) for row in powers])
        j, b = np.ascontiguousarray(table.transpose(2, 1, 0))
        self.offset = np.array([terms.get(tree.ZERO, 0.0) for terms in sums])
        # The pairs (factor, exponent) of S, S′ and S″. Each entry is an array over the edges.
        self.terms = [list(zip(b, j)), list(zip(b * j, j - 1)), list(zip(b * j * (j - 1), j - 2))]
        self.end = HUGE ** (1 / np.maximum(j.max(axis=0), 1))
        self.single = (b[0], j[0]) if width == 1 else None  # b and Δ, if each latency is a + b·x^Δ

    def __call__(self, x: Array, order: int) -> Array:
        """S(x), S′(x) or S″(x)."""
        x = np.maximum(x, _FLOOR[order])
        total: Any = self.offset if order == 0 else 0.0
        for b, j in self.terms[order]:
            total = total + b * x**j
        return total


def _with_error_factors(expression: sympy.Expr) -> tuple[sympy.Expr, list[sympy.Symbol]]:
    """Put a factor in front of whatever can lose digits: each term of a sum, and the argument of a logarithm."""
    error_factors: list[sympy.Symbol] = []

    def perturbed(part: sympy.Expr) -> sympy.Expr:
        first = len(error_factors)
        error_factors.extend(sympy.symbols(f"w{first}:{first + len(part.args)}"))
        return part.func(*(factor * term for factor, term in zip(error_factors[first:], part.args)))

    return expression.replace(lambda part: part.is_Add or part.func == sympy.log, perturbed), error_factors


def _switches(expression: sympy.Expr) -> list[sympy.Expr]:
    """Functions of which one changes its sign wherever the expression changes its formula."""
    switches = {condition.lhs - condition.rhs for condition in expression.atoms(sympy.core.relational.Relational)}
    roots = (power for power in expression.atoms(sympy.Pow) if not power.exp.is_Integer)
    switches |= {root.base.diff(tree.symbol()) for root in roots}  # √((x−1)²) has its kink where the base is least
    return sorted((switch for switch in switches if switch.has(tree.symbol())), key=str)


@functools.lru_cache(maxsize=256)
def _derivatives(shape: tree.Tree) -> list[sympy.Expr]:
    """S, S′ and S″."""
    expression = tree.to_sympy(shape)
    slope = expression.diff(tree.symbol())
    return [expression, slope, slope.diff(tree.symbol())]


@functools.lru_cache(maxsize=256)
def _compiled(shape: tree.Tree, slots: int) -> tuple[list[Any], list[Any], int]:
    """S, S′ and S″ as numpy functions, the switches likewise, and the number of error factors that they all take."""
    expression, slope, bend = _derivatives(shape)
    perturbed, error_factors = _with_error_factors(expression)
    arguments = [tree.symbol(), *sympy.symbols(f"c:{slots}"), *error_factors]
    is_special = "sympy" in str(shape)  # a function such as erf may be in scipy alone
    libraries = ["scipy", "numpy"] if is_special and is_installed("scipy") else ["numpy"]

    def compiled(each: sympy.Expr) -> Any:
        return sympy.lambdify(arguments, each, libraries, cse=True, docstring_limit=0)

    derivatives = [compiled(perturbed), compiled(slope), compiled(bend)]
    return derivatives, [compiled(switch) for switch in _switches(expression)], len(error_factors)


class Formulas:
    """Any one formula, with other numbers in it on each edge. Sympy differentiates it once."""

    def __init__(self, shape: tree.Tree, numbers: Array) -> None:
        """`numbers` has a row for each edge."""
        self.shape = shape
        self.numbers = np.ascontiguousarray(numbers.T)
        self.derivatives, self.switches, error_factors = _compiled(shape, len(self.numbers))
        self.no_errors = [1.0] * error_factors

    def __len__(self) -> int:
        return self.numbers.shape[1]

    def __call__(self, x: Array, order: int) -> Array:
        values = self._evaluate(self.derivatives[order], np.maximum(x, _FLOOR[order] or 1e-300), self.no_errors)
        if self.switches and order and np.isnan(values).any():  # exactly at a kink, take the slope to its left
            beside = self._evaluate(self.derivatives[order], x * (1 - 1e-7), self.no_errors)
            values = np.where(np.isnan(values), beside, values)
        return values

    def bounds(self, low: Array, high: Array) -> tuple[Array, Array]:
        """For the loads from `low` to `high`: the most by which S can vary, and the least that 2S′ + xS″ can be.

        The second is NaN where S may not be smooth.
        """
        slots = {sympy.Symbol(f"c{slot}"): (number, number) for slot, number in enumerate(self.numbers)}
        bounds = Bounds({tree.symbol(): (low, high), **slots})
        value, slope, bend = map(bounds.of, _derivatives(self.shape))
        least = 2 * slope[0] + np.minimum(low * bend[0], high * bend[0])
        is_smooth = np.isfinite(value[1] + slope[1] + bend[1]) & ~bounds.is_mixed
        return value[1] - value[0] + np.zeros(len(low)), np.where(is_smooth, least, np.nan)

    def part(self, edges: Array) -> Formulas:
        """The same formula on some of the edges."""
        return Formulas(self.shape, self.numbers.T[edges])

    def sign_of(self, switch: int, x: Array) -> Array:
        """1 or −1, where 0 counts as positive. It is NaN where the switch has no value."""
        value = self._evaluate(self.switches[switch], x, self.no_errors)
        return np.where(value == 0, 1, np.sign(value))

    @np.errstate(all="ignore")
    def noise(self, x: Array) -> Array:
        """A generous bound on the rounding error of S(x), in whatever unit S has."""
        value = self(x, 0)
        noise = np.zeros(value.shape)
        for factors in 1 + 1e-13 * np.eye(len(self.no_errors)):
            shaken = self._evaluate(self.derivatives[0], np.maximum(x, 1e-300), factors)
            noise += np.nan_to_num(abs(shaken - value), posinf=0)
        return noise

    def _evaluate(self, function: Any, x: Array, error_factors: Any) -> Array:
        with np.errstate(all="ignore"):
            values = function(x, *self.numbers, *error_factors) + np.zeros_like(x)
        return np.real_if_close(values)  # scipy's LambertW is complex even where it is real
