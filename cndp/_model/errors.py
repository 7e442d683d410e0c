"""The two ways in which a call can fail, and the checks of plain numbers."""

import math
import reprlib
from typing import Any


class InputError(ValueError):
    """The input is at fault. The message names the edge, line or value, and what to do about it."""


class SolverError(RuntimeError):
    """A solver stopped short of what was asked for.

    From `optimum`, `design` is the best design found so far, and `bound` a proven lower bound on the optimum.
    """

    def __init__(self, message: str, design: Any = None, bound: float | None = None) -> None:
        super().__init__(message)
        self.design = design
        self.bound = bound


_short = reprlib.Repr()
_short.maxstring = _short.maxother = 60
quote = _short.repr


def amount(value: Any, what: str, *, positive: bool = False, infinite: bool = False) -> float:
    """The value as a float that is not negative. `what` names it in the error."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not (number > 0 if positive else number >= 0) or (number == math.inf and not infinite):
        kind = "number" if infinite else "finite number"
        shown = quote(value) if math.isnan(number) else f"{number:g}"
        raise InputError(f"{what} is {shown}. It must be a {kind} {'above 0' if positive else 'of at least 0'}.")
    return number
