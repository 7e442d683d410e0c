"""The two ways in which a call can fail, warnings, and the checks of plain values."""

import inspect
import math
import numbers
import reprlib
import traceback
import warnings
from collections.abc import Sequence
from typing import Any


class InputError(ValueError):
    """The input is at fault. The message names the edge, line or value, and what to do about it."""


class Unreachable(InputError):
    """Some commodities have no path. `commodities` are their places in the list."""

    def __init__(self, message: str, commodities: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.commodities = commodities

    def __reduce__(self) -> tuple[Any, ...]:
        """A reader knows it only as an `InputError`, and so does a pickle."""
        return InputError, self.args


class SolverError(RuntimeError):
    """A solver stopped short of what was asked for.

    From `optimum`, `design` is the best design found so far, and `bound` a proven lower bound on the optimum.
    """

    def __init__(self, message: str, design: Any = None, bound: float | None = None) -> None:
        super().__init__(message)
        self.design = design
        self.bound = bound


_short = reprlib.Repr()
_short.maxstring = 60
_short.maxother = 60
excerpt = _short.repr  # a value as a message shows it: its repr, cut short


def warn(message: str) -> None:
    """A warning that points at the reader's own line, from however deep in the library it comes."""
    modules = [frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_stack(inspect.currentframe())]
    level = next(level for level, module in enumerate(modules, 1) if not module.startswith("cndp."))
    warnings.warn(message, stacklevel=level)


def amount(value: Any, what: str, *, positive: bool = False, infinite: bool = False) -> float:
    """The value as a float that is not negative. `what` names it in the error."""
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    is_large_enough = number > 0 if positive else number >= 0
    if not is_large_enough or (number == math.inf and not infinite):
        kind = "number" if infinite else "finite number"
        shown = excerpt(value) if math.isnan(number) and not isinstance(value, float) else f"{number:g}"
        raise InputError(f"{what} is {shown}. It must be a {kind} {'above 0' if positive else 'of at least 0'}.")
    return number


def whole_number(value: Any, what: str, *, least: int = 1, most: float = math.inf) -> int:
    """The value as an integer between these bounds. `what` names it in the error."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not least <= value < math.inf or value % 1:
        raise InputError(f"{what} is {excerpt(value)}. It must be a whole number of at least {least}.")
    if value > most:
        raise InputError(f"{what} is {excerpt(value)}. The limit is {most:,}.")
    return int(value)


_YES = ("true", "t", "yes", "y", "1", "1.0", "wahr", "vrai")
_NO = ("false", "f", "no", "n", "0", "0.0", "falsch", "faux", "", "none", "nan")


def flag(value: Any, what: str) -> bool:
    """Yes or no, as Python, numpy or a spreadsheet writes it. A missing value is no."""
    word = str(value).strip().lower()
    if word not in _YES + _NO:
        raise InputError(f"{what} is {excerpt(value)}. It must be true or false, or 1 or 0.")
    return word in _YES
