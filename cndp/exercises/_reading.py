"""The value of a typed answer, and how it was read. The website's reading.js does the same."""

import contextlib
import functools
import math
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._engine import InputError, grammar, sympy
from .._engine.grammar import Syntax

_LETTERS = {"ell": "ℓ", "l": "ℓ", "mu": "μ", "lambda": "λ", "pi": "π"}
_DIGITS = re.compile(r"-?\(?[0-9]*\.?([0-9]*)(?:e([-+]?[0-9]+))?(/100\))?")  # 57% is read as (57/100)
_NOT_NUMPYS: dict[str, Callable[..., Any]] = {
    "erf": math.erf,
    "heaviside": lambda x: np.heaviside(x, 1 / 2),
    "lambertw": lambda x: float(sympy.LambertW(x)) if x >= -1 / math.e else math.nan,
}


class Term(NamedTuple):
    """A value, and how it was read: with every sign, and with brackets where the order might surprise."""

    value: Any
    text: str


def _closed(text: str) -> str:
    return text if re.fullmatch(r"[0-9.]+|.|\([^()]*\)", text) else f"({text})"


def _term(syntax: Syntax, at: Mapping[str, float]) -> Term:
    if isinstance(syntax, str):
        return Term(np.float64(at.get(syntax, syntax)), _LETTERS.get(syntax, syntax))
    sign, *operands = syntax
    if sign in grammar.FUNCTIONS:
        operands = grammar.operands_in(operands[0])
    terms = [_term(operand, at) for operand in operands]
    values = [term.value for term in terms]
    texts = [term.text for term in terms]
    if sign == "+":
        later = [f" - {text[1:]}" if text.startswith("-") else f" + {text}" for text in texts[1:]]
        return Term(sum(values), "".join([texts[0], *later]))
    if sign == "*":
        return _product([operand[0] == "/" for operand in operands], terms)
    if sign == "^":
        return Term(values[0] ** values[1], f"{texts[0]}^{_closed(texts[1])}")
    if sign in ("max", "min"):
        return Term(getattr(np, sign)(values), f"{sign}({', '.join(texts)})")
    if len(terms) > 1:
        raise InputError(grammar.COMMA)
    if sign == "-":
        return Term(-values[0], f"-{texts[0]}")
    if sign == "()":
        return Term(values[0], _closed(texts[0]))
    if sign in ("/", "unwritten"):
        return terms[0]
    function = _NOT_NUMPYS.get(sign) or getattr(np, sign)
    return Term(np.float64(function(values[0])), f"{sign}({texts[0]})")


def _product(divides: list[bool], factors: list[Term]) -> Term:
    """From the left. A quotient that goes on is shown in brackets."""
    value, text = factors[0]
    for i, factor in enumerate(factors[1:], 1):
        text = f"({text})" if divides[i - 1] else text
        value = value / factor.value if divides[i] else value * factor.value
        text += ("/" if divides[i] else "·") + factor.text
    return Term(value, text)


def _commas_read(text: str) -> list[str]:
    """A comma may be the decimal sign, or part thousands. In 1,333 it may be either, so both readings count."""
    if grammar.TAKES_COMMAS.search(text):
        return [text]
    with_points = re.sub(r"(?<=\d),(?=\d)", ".", re.sub(r"(?<=\d)\.(?=\d{3},\d)", "", text))
    without = re.sub(r"(?<![\d.,])([1-9]\d{0,2}),(?=\d{3}(?!\d))", r"\1", text)
    if "," in without:
        return [with_points]
    return [without] if re.search(r"\.\d+\.", with_points) else [with_points, without]


@functools.lru_cache(maxsize=256)  # a formula is tried at twelve points
def _sides(text: str, symbols: tuple[str, ...]) -> list[list[Syntax]]:
    """The readings of each side of p* = 1/5 = 20%. A side that cannot be read is taken for a name."""
    error = InputError("it is empty")
    sides = []
    for side in filter(str.strip, re.sub(r"^\s*[a-z]+\s*=", "", grammar.plain(text)).split("=")):
        try:
            sides.append([grammar.parse(each, ["%", *symbols]) for each in _commas_read(side)])
        except InputError as unread:
            error = unread
    if not sides:
        raise error
    return sides


def _last_digit(term: Term) -> float:
    """One unit of the last digit of a plain number, which may be rounded. Anything else is exact, and has 0."""
    digits = _DIGITS.fullmatch(term.text)
    if not digits:
        return 0
    decimals, exponent, per_cent = digits.groups("")
    return float(f"1e{int(exponent or 0) - len(decimals) - (2 if per_cent else 0)}")


def _agrees(term: Term, exact: Term) -> bool:
    """Whether the term is the exact one, rounded or cut off to its own digits."""
    unit = _last_digit(term)
    slack = 1e-9 * abs(exact.value)
    left_out = term.value - exact.value if exact.value < 0 else exact.value - term.value
    return abs(left_out) <= unit / 2 + slack or 0 < left_out < unit - slack


def _most_exact(sides: list[list[Term]]) -> list[Term]:
    """In 1.333·6 = 8 the exact side is itself made of rounded numbers, so the result that follows it counts too."""
    best = min(sides, key=lambda side: _last_digit(side[0]))
    for side in sides:
        if side is not best and not any(_agrees(term, exact) for term in side for exact in best):
            raise InputError(f"The sides disagree: {best[0].text} is not {side[0].text}.")
    is_a_step = best is not sides[-1] and "." in best[0].text and not _last_digit(best[0])
    return best + sides[-1] if is_a_step else best


@np.errstate(all="ignore")  # 1/0 is infinite, and so a wrong answer
def readings(text: str, at: Mapping[str, float]) -> list[Term]:
    """What the text may mean, where its symbols have the values `at`."""
    values = {"e": math.e, "pi": math.pi, **at, **({"l": at["ell"]} if "ell" in at else {})}
    try:
        sides = [[_term(syntax, values) for syntax in side] for side in _sides(text, tuple(values))]
    except InputError as error:
        names = " and ".join(_LETTERS.get(name, name) for name in at)
        raise InputError(f"This cannot be read as {f'a formula in {names}' if at else 'a number'}: {error}.") from None
    return _most_exact(sides)


def typed_number(text: str) -> float | str:
    """A typed amount, such as 1/2 or ∞. Text that is not one number stays as it is, for the reader to correct."""
    with contextlib.suppress(ValueError):
        return float(text.replace("∞", "inf"))
    with contextlib.suppress(InputError):
        values = [float(term.value) for term in readings(text, {})]
        if min(values) == max(values) and math.isfinite(values[0]) and "=" not in text:
            return values[0]
    return text
