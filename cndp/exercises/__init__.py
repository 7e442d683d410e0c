"""Check an answer to one of the book's exercises."""

import inspect
import math
from typing import Any

import numpy as np
import sympy

from .._errors import InputError, quote
from .._latency.latency import read_latency
from ._answers import ANSWERS, TOLERANCE, trial_points
from ._programs import PROGRAMS
from ._trial import try_out
from ._verdict import Verdict

__all__ = ["check"]


def _formulas(answer: Any) -> list[sympy.Expr]:
    """The numbers or formulas that an answer consists of. Symbols are matched by name."""
    if isinstance(answer, list | tuple | np.ndarray):
        return [formula for part in answer for formula in _formulas(part)]
    formula = read_latency(answer).expression if isinstance(answer, str) else sympy.sympify(answer, strict=True)
    return [formula.xreplace({symbol: sympy.Symbol(symbol.name, positive=True) for symbol in formula.free_symbols})]


def _agree(given: sympy.Expr, wanted: sympy.Expr) -> bool:
    """Whether the two have the same values."""
    for point in trial_points(sorted(given.free_symbols | wanted.free_symbols, key=str)):
        if not math.isclose(float(given.subs(point)), float(wanted.subs(point)), rel_tol=TOLERANCE):
            return False
    return True


def _is_blank(answer: Any) -> bool:
    """Whether the three dots still stand, also in a list."""
    return answer is ... or (isinstance(answer, list | tuple) and any(part is ... for part in answer))


def check(exercise: str, answer: Any) -> Verdict:
    """Say whether the answer is right, and give a hint if it is not. The result is true or false accordingly.

    An answer is a number, a list of numbers, a sympy formula, or what the exercise asks for. Four significant
    digits are enough. A function is tried on networks of growing size, and the first one on which it fails is shown.
    """
    if exercise in PROGRAMS:
        return try_out(answer, PROGRAMS[exercise]())
    if exercise not in ANSWERS:
        raise InputError(f"There is no exercise {quote(exercise)}. Keep the name that the exercise's cell has.")
    expected, hint = ANSWERS[exercise]
    if _is_blank(answer):
        return Verdict(False, "Put your answer in the place of the three dots, and run the cell again.")
    try:
        if inspect.isfunction(expected):
            right = expected(answer)
        else:
            given = _formulas(answer)
            wanted = _formulas(expected)
            right = len(given) == len(wanted) and all(map(_agree, given, wanted))
    except InputError as error:
        return Verdict(False, f"Not yet. {error}")
    except (TypeError, AttributeError, sympy.SympifyError):
        return Verdict(False, f"Not yet: {quote(answer)} is not a real number, a list of them or a formula. {hint}")
    return Verdict(True, "Right.") if right else Verdict(False, f"Not yet. Hint: {hint}")
