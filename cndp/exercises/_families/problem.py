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


class Question(NamedTuple):
    words: str
    answer: Exact | float  # from 0.1 to 1000, since Canvas is given four decimals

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
    """Of Python's random numbers, only `random()` is promised to stay the same in every version."""

    def __init__(self, seed: str) -> None:
        self.source = random.Random(seed)

    def choose(self, options: Sequence[Option]) -> Option:
        return options[int(self.source.random() * len(options))]

    def whole(self, low: int, high: int) -> int:
        return self.choose(range(low, high + 1))


def are_neat(*values: Exact) -> bool:
    """Whether these fractions are fit for paper."""
    return all(value.denominator <= 6 for value in values)


def factor(value: Exact) -> str:
    """A fraction in brackets, to stand in a product or a quotient."""
    return str(value) if value.denominator == 1 else f"({value})"


def line(offset: Exact, slope: Exact, variable: str) -> str:
    """Such as 2 + 3v, with no term 0 and no factor 1."""
    rising = variable if slope == 1 else f"{factor(slope)}{variable}"
    return f"{offset} + {rising}" if offset else rising


def power(variable: str, degree: int) -> str:
    return variable + ("", "²", "³", "⁴", "⁵")[degree - 1]


def total(terms: Sequence[Exact]) -> str:
    """Such as 4 + 5 = 9."""
    return f"{' + '.join(map(str, terms))} = {sum(terms)}"
