"""One latency function S, from a number, text or a sympy expression."""

import contextlib
import functools
import math
import numbers
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import InputError, excerpt
from ..lazy import is_sympy, sympy
from . import tree
from .typed import parse_latency, parse_with_letters


class Permanent(float):
    """A constant latency on an edge that no design can close, such as the wiring of a gadget.

    Use it where a plain number would stand. See Chapter 8.

    Examples
    --------
    >>> import cndp
    >>> wire = ("s", "t", cndp.Permanent(5), 0)
    >>> cndp.relax(cndp.Network([("s", "t", "x", 1), wire], [("s", "t", 1)])).capacity
    array([ 1., inf])
    """

    def __repr__(self) -> str:
        return f"Permanent({float(self):g})"


@dataclass(frozen=True, eq=False)
class Latency:
    formula: tree.Tree
    terms: tree.Terms | None  # of a sum of powers with nothing negative in it, which always meets the assumption
    shown: str

    @property
    def degree(self) -> Fraction | None:
        """Δ of a sum of powers, and None for any other latency."""
        return None if self.terms is None else max(self.terms, default=tree.ZERO)

    @functools.cached_property
    def expression(self) -> "sympy.Expr":
        return tree.to_sympy(self.formula)


def is_closed(given: Any) -> bool:
    """Whether the latency is infinite, as a number or as text."""
    if isinstance(given, str):
        return given.strip().lower() in ("inf", "infinity", "∞")
    return isinstance(given, numbers.Real) and given == math.inf


def as_typed(given: Any) -> str:
    """A latency as text in x, for files."""
    if is_sympy(given):
        return sympy.sstr(given.xreplace(dict.fromkeys(given.free_symbols, tree.symbol())), full_prec=False)
    return given if isinstance(given, str) else repr(float(given)).removesuffix(".0")


def read_latency(given: Any) -> Latency:
    """Parse a latency. Whether it meets the assumption is checked by `Latencies`, for many at once."""
    if not isinstance(given, str | numbers.Real) and not is_sympy(given):
        raise InputError(f"A latency is a number, a sympy expression or text such as '4 + x', not {excerpt(given)}.")
    with _reading(given):
        return _read(given)


def with_letters(given: Any) -> Any:
    """A latency as a sympy expression in x and in positive constants. None if it has no such letters."""
    expression = None
    if isinstance(given, str):
        with _reading(given):
            expression = parse_with_letters(given)
    elif is_sympy(given) and len(given.free_symbols) > 1:
        expression = given.xreplace({each: sympy.Symbol(each.name, positive=True) for each in given.free_symbols})
    if expression is not None and not expression.has(tree.symbol()):
        raise InputError(f"The latency {excerpt(given)} has letters, but no x. Write x for the load.")
    return expression


@contextlib.contextmanager
def _reading(given: Any) -> Iterator[None]:
    """Within this block, an error says which latency it is about."""
    try:
        yield
    except (InputError, OverflowError) as error:
        cause = error if isinstance(error, InputError) else "it holds a number that is too large to compute with"
        raise InputError(f"The latency {excerpt(given)} cannot be read: {cause}.") from None


@functools.lru_cache(maxsize=4096, typed=True)
def _read(given: Any) -> Latency:
    """The formula's tree, and its terms if it is a sum of powers."""
    if isinstance(given, str):
        formula = parse_latency(given)
    elif is_sympy(given):
        if len(given.free_symbols) > 1:
            raise InputError("it has more than one symbol; substitute numbers for all but the load")
        formula = tree.from_sympy(given)
    elif math.isfinite(given):
        formula = Fraction(repr(float(given)))
    else:
        raise InputError("it is not a finite number")
    terms = tree.power_sum(formula)
    if terms and not all(exponent >= 0 and 0 < factor < math.inf for exponent, factor in terms.items()):
        terms = None
    # Printing a sympy expression is slow, and only messages need it.
    return Latency(formula, terms, "" if is_sympy(given) else excerpt(given))


def power_text(a: float, b: float, degree: float) -> str:
    """The text of a + b·x^Δ."""
    constant = f"{a:.12g} + " if a else ""
    factor = f"{b:.12g}" if b != 1 else ""
    exponent = f"^{float(degree):.15g}" if degree != 1 else ""
    return f"{constant}{factor}x{exponent}"
