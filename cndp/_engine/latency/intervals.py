"""Interval arithmetic: bounds on a formula over whole ranges of loads, so that nothing can hide between two samples.

>>> x = sympy.Symbol("x")
>>> Bounds({x: (np.array([0.0, 2.0]), np.array([2.0, 3.0]))}).of((x - 1) ** 2)  # over [0, 2] and over [2, 3]
(array([0., 1.]), array([1., 4.]))
"""

from __future__ import annotations

import functools
from typing import Any

import numpy as np

from ..floats import Array
from ..lazy import is_installed, sympy

Interval = tuple[Any, Any]  # the least and the largest value. NaN says that there may be no value at all.

_MONOTONE = {"exp", "log", "sinh", "tanh", "asinh", "acosh", "atanh", "asin", "acos", "atan", "erf", "erfc", "LambertW"}
_TURNS = {"sin": np.pi / 2, "cos": 0.0}  # where they are 1


class UnknownFunction(Exception):
    """There is no rule for the function of this name."""


def _hull(*values: Any) -> Interval:
    return functools.reduce(np.minimum, values), functools.reduce(np.maximum, values)


def _product(first: Interval, second: Interval) -> Interval:
    return _hull(*(a * b for a in first for b in second))


def _power(base: Interval, exponent: Interval) -> Interval:
    """The extremes are at the corners, unless the base passes through 0."""
    low, high = _hull(*(np.power(a, b) for a in base for b in exponent))
    has_zero = (base[0] < 0) & (base[1] > 0)
    at_zero = np.where(exponent[0] > 0, 0, np.nan)
    return np.where(has_zero, np.minimum(low, at_zero), low), np.where(has_zero, np.maximum(high, at_zero), high)


def _holds(angle: Interval, point: float, period: float) -> Array:
    """Whether the interval holds the point, or one that is whole periods away."""
    return np.ceil((angle[0] - point) / period) <= np.floor((angle[1] - point) / period)


@functools.cache
def _numerical(name: str) -> Any:
    u = sympy.Symbol("u")
    libraries = ["numpy"] if hasattr(np, name) or not is_installed("scipy") else ["scipy", "numpy"]
    return sympy.lambdify(u, getattr(sympy, name)(u), libraries, docstring_limit=0)


def _function(name: str, inner: Interval) -> Interval:
    """The extremes are at the ends, unless the function turns or has a pole between them."""
    if name not in (*_MONOTONE, *_TURNS, "cosh", "tan"):
        raise UnknownFunction(name)
    low, high = _hull(*(np.real(_numerical(name)(end)) for end in inner))
    if name in _TURNS:
        low = np.where(_holds(inner, _TURNS[name] + np.pi, 2 * np.pi), -1, low)
        high = np.where(_holds(inner, _TURNS[name], 2 * np.pi), 1, high)
    elif name == "cosh":
        low = np.where((inner[0] < 0) & (inner[1] > 0), 1, low)
    elif name == "tan":
        low = np.where(_holds(inner, np.pi / 2, np.pi), np.nan, low)
    return low, high


class Bounds:
    """Bounds on expressions whose symbols lie in the `given` intervals. `is_mixed` says where a formula may change."""

    def __init__(self, given: dict[sympy.Expr, Interval]) -> None:
        self._known = dict(given)
        self.is_mixed: Any = np.False_

    def of(self, expression: sympy.Expr) -> Interval:
        if expression not in self._known:
            self._known[expression] = self._worked_out(expression)
        return self._known[expression]

    def _worked_out(self, expression: sympy.Expr) -> Interval:
        if expression.is_number:
            return _hull(np.float64(expression))
        if isinstance(expression, sympy.Piecewise):
            return self._pieces(expression)
        parts = [self.of(part) for part in expression.args]
        if expression.is_Add:
            return sum(low for low, _ in parts), sum(high for _, high in parts)
        if expression.is_Mul:
            return functools.reduce(_product, parts)
        if expression.is_Pow:
            return _power(*parts)
        return _function(type(expression).__name__, parts[0])

    def _pieces(self, expression: sympy.Piecewise) -> Interval:
        """The hull of the pieces that may apply."""
        low: Any = np.inf
        high: Any = -np.inf
        is_open: Any = np.True_  # whether no earlier piece is sure to apply
        for piece, condition in expression.args:
            surely, perhaps = self._truth(condition)
            self.is_mixed = self.is_mixed | (is_open & perhaps & ~surely)
            least, most = self.of(piece)
            low = np.where(is_open & perhaps, np.minimum(low, least), low)
            high = np.where(is_open & perhaps, np.maximum(high, most), high)
            is_open = is_open & ~surely
        return np.where(low <= high, low, np.nan), high

    def _truth(self, condition: Any) -> tuple[Any, Any]:
        """Where the condition holds throughout, and where it may hold somewhere."""
        if condition == sympy.true:
            return np.True_, np.True_
        if not condition.is_Relational:
            parts = [self._truth(part) for part in condition.to_nnf().args]
            join = np.logical_and if isinstance(condition.to_nnf(), sympy.And) else np.logical_or
            surely, perhaps = (functools.reduce(join, each) for each in zip(*parts))
            return surely, perhaps
        low, high = self.of(condition.lhs - condition.rhs)
        is_decided = (low > 0) | (high < 0)
        holds = np.where(low > 0, condition.rel_op in (">", ">=", "!="), condition.rel_op in ("<", "<=", "!="))
        return holds & is_decided, holds | ~is_decided
