"""What a problem is made of, and the dice that choose its numbers."""

import random
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from ... import Network, draw
from ...gadgets import FormulaGadget
from .._marking import ROUNDING, fourth_digit

Exact = int | Fraction
Option = TypeVar("Option")
_POWERS: dict[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}


class Question(NamedTuple):
    words: str
    answer: Exact | float  # from 0.1 to 1000, since Canvas is given four decimals
    is_a_choice: bool = False  # of an algorithm or a clause, by its number

    @property
    def tolerance(self) -> float:
        """One unit of the fourth significant digit, so that it may be rounded or cut off."""
        return fourth_digit(float(self.answer))


def is_within(value: float, answer: float, tolerance: float) -> bool:
    return abs(value - answer) <= tolerance + ROUNDING * abs(answer)


class Problem(NamedTuple):
    """All its text is plain, so that it reads the same on paper, in a quiz and in an explorer."""

    text: str
    questions: Sequence[Question]
    solution: Sequence[str]  # in paragraphs
    subject: Network | FormulaGadget | None = None

    def picture(self) -> draw.Picture | None:
        """It shows what is given, and no flow or design."""
        if isinstance(self.subject, FormulaGadget):
            return draw.gadget(self.subject)
        return draw.network(self.subject) if self.subject else None


class Dice:
    """Of Python's random numbers, only `random()` is promised to stay the same in every version.

    Wide dice, which are for homework, choose from more numbers, so that no answer is common in a class.
    """

    def __init__(self, seed: str, is_wide: bool) -> None:
        self.source = random.Random(seed)
        self.is_wide = is_wide

    def choose(self, options: Sequence[Option]) -> Option:
        return options[int(self.source.random() * len(options))]

    def whole(self, low: int, high: int, wide: int | None = None) -> int:
        """Wide dice go up to `wide`, where one is given."""
        return self.choose(range(low, (wide if wide and self.is_wide else high) + 1))


def are_neat(*values: Exact) -> bool:
    """Whether these fractions are fit for paper."""
    return all(value.denominator <= 6 for value in values)


def written(value: Exact | float) -> str:
    """A float has come from a root or a power, and gets five digits."""
    return f"{value:.5g}" if isinstance(value, float) else str(value)


def comes_to(value: Exact | float) -> str:
    """Such as "= 7/3" or "≈ 1.4142"."""
    return f"{'≈' if isinstance(value, float) else '='} {written(value)}"


def factor(value: Exact | float) -> str:
    """A fraction in brackets, to stand in a product or a quotient."""
    return f"({value})" if "/" in written(value) else written(value)


def line(offset: Exact, slope: Exact | float, variable: str) -> str:
    """Such as 2 + 3v, with no term 0 and no factor 1."""
    rising = variable if slope == 1 else f"{factor(slope)}{variable}"
    return f"{offset} + {rising}" if offset else rising


def power(variable: str, degree: float) -> str:
    return variable + _POWERS.get(degree, f"^{degree:g}")


def total(terms: Sequence[Exact | float]) -> str:
    """Such as 4 + 5 = 9."""
    return f"{' + '.join(map(written, terms))} {comes_to(sum(terms))}"
