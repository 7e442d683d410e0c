"""Check an answer to one of the book's exercises."""

from typing import Any

from ._programs import PROGRAMS
from ._trial import try_out
from ._verdict import Verdict

__all__ = ["check"]


def check(exercise: str, answer: Any) -> Verdict:
    """Say whether the answer is right, and give a hint if it is not. The result is true or false accordingly.

    An answer is a number, a list of numbers, a sympy formula, or what the exercise asks for. Text such as "2d√ℓ" or
    "20%" is read as in the website's boxes. A function is tried on networks of growing size, and the first one on
    which it fails, or takes more than eight seconds, is shown.
    """
    if exercise in PROGRAMS:
        return try_out(answer, PROGRAMS[exercise]())
    from ._values import verdict_on  # which loads sympy

    return verdict_on(exercise, answer)
