"""Which values count as right, and which as close. `check` and the website's boxes both go by these ranges."""

import math
from typing import NamedTuple

import numpy as np
import sympy

from ._answers import ANSWERS, COUNTS, TO_ONE_DECIMAL

Range = tuple[float, float]
ROUNDING = 1e-9  # relative. What floating point may do to an exact answer.


class Trial(NamedTuple):
    """With its symbols at these values, each part of an answer must lie in its range."""

    at: dict[str, float]
    right: list[Range]
    close: list[Range]


def _parts(exercise: str) -> list[sympy.Expr]:
    answer, _ = ANSWERS[exercise]
    return [sympy.sympify(part) for part in (answer if isinstance(answer, list) else [answer])]


def _symbols(exercise: str) -> list[sympy.Symbol]:
    return sorted(set().union(*(part.free_symbols for part in _parts(exercise))), key=str)


def precision(exercise: str) -> str:
    """What the question asks for, in the words of the chapter."""
    if exercise in COUNTS:
        return "Give a whole number."
    if exercise in TO_ONE_DECIMAL:
        return "Give one decimal."
    return "Give the formula exactly." if _symbols(exercise) else "Give four significant digits, or the exact value."


def _span(*values: float) -> Range:
    slack = ROUNDING * max(map(abs, values))
    return min(values) - slack, max(values) + slack


def _right(exercise: str, value: float) -> Range:
    """Up to half a unit of the last digit that is asked for. Cutting the further digits off is fine too."""
    if exercise in COUNTS or _symbols(exercise):
        return _span(value)
    unit = 0.1 if exercise in TO_ONE_DECIMAL else 10.0 ** (math.floor(math.log10(value)) - 3)
    return _span(value - unit / 2, value + unit / 2, unit * math.floor(value / unit + ROUNDING))


def _close(exercise: str, value: float) -> Range:
    """Within 1%, or rounded to two digits. A count is close if it rounds to the right one."""
    if exercise in COUNTS:
        return _span(value - 0.5, value + 0.5)
    return _span(0.99 * value, 1.01 * value, float(f"{value:.2g}"))


def trials(exercise: str) -> list[Trial]:
    """A number needs one. A formula is compared at twelve points, where each symbol lies between 0 and 1."""
    symbols = _symbols(exercise)
    found = []
    for row in np.random.default_rng(0).uniform(0.02, 0.98, (12 if symbols else 1, len(symbols))).tolist():
        values = [float(part.subs(zip(symbols, row))) for part in _parts(exercise)]
        at = dict(zip(map(str, symbols), row))
        found.append(Trial(at, [_right(exercise, v) for v in values], [_close(exercise, v) for v in values]))
    return found
