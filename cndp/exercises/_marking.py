"""Which values count as right, and which as close. `check` and the website's boxes both go by these ranges."""

import math
from typing import NamedTuple

import numpy as np

from ._answers import Answer
from ._reading import readings

Range = tuple[float, float]
ROUNDING = 1e-9  # relative. What floating point may do to an exact answer.


class Trial(NamedTuple):
    """With its symbols at these values, each part of an answer must lie in its range."""

    at: dict[str, float]
    right: list[Range]
    close: list[Range]


def precision(answer: Answer) -> str:
    """What the question asks for, in the words of the chapter."""
    if answer.precision:
        return {"whole": "Give a whole number.", "decimal": "Give one decimal."}[answer.precision]
    return "Give the formula exactly." if answer.symbols else "Give four significant digits, or the exact value."


def fourth_digit(value: float) -> float:
    """One unit of the value's fourth significant digit."""
    return 10.0 ** (math.floor(math.log10(abs(value))) - 3)


def _span(*values: float) -> Range:
    slack = ROUNDING * max(map(abs, values))
    return min(values) - slack, max(values) + slack


def _right(answer: Answer, value: float) -> Range:
    """Up to half a unit of the last digit that is asked for. Cutting the further digits off is fine too."""
    if value == 0 and answer.precision != "decimal":
        return -ROUNDING, ROUNDING
    if answer.precision == "whole" or answer.symbols:
        return _span(value)
    unit = 0.1 if answer.precision == "decimal" else fourth_digit(value)
    cut = math.copysign(unit * math.floor(abs(value) / unit + ROUNDING), value)
    return _span(value - unit / 2, value + unit / 2, cut)


def _close(answer: Answer, value: float) -> Range:
    """Within 1%, or rounded to two digits. A count is close if it rounds to the right one."""
    if answer.precision == "whole":
        return _span(value - 0.5, value + 0.5)
    return _span(0.99 * value, 1.01 * value, float(f"{value:.2g}"))


def trials(answer: Answer) -> list[Trial]:
    """A number needs one. A formula is compared at twelve points, where each symbol lies between 0 and 1."""
    found = []
    for row in np.random.default_rng(0).uniform(0.02, 0.98, (12 if answer.symbols else 1, len(answer.symbols))):
        at = dict(zip(answer.symbols, row.tolist()))
        values = [float(readings(text, at)[0].value) for text in answer.values]
        found.append(Trial(at, [_right(answer, v) for v in values], [_close(answer, v) for v in values]))
    return found
