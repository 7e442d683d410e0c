"""Check an answer to one of the book's exercises, or to one of your own."""

import math
from typing import Any

import numpy as np

from .. import InputError, Network, SolverError, draw
from .._engine import excerpt, sympy, whole_number
from ._answers import ANSWERS, TESTS, Answer
from ._hints import hint_in_jupyter
from ._marking import Trial, precision, trials
from ._programs import BOOKS_SEED, PROGRAMS
from ._reading import Term, readings
from ._trial import try_out
from ._verdict import Verdict

__all__ = ["Answer", "check"]
Answer.__module__ = __name__  # by which a pickle names it

WRONG, CLOSE, RIGHT = range(3)


def _parts(answer: Any) -> list[Any]:
    if isinstance(answer, list | tuple) or (isinstance(answer, np.ndarray) and answer.ndim):
        return [each for part in answer for each in _parts(part)]
    return [answer]


def _meanings(part: Any, at: dict[str, float]) -> list[Term]:
    """Only text can be read in several ways. A formula's symbols are matched by name."""
    if isinstance(part, str):
        return readings(part, at)
    formula = sympy.sympify(part, strict=True)
    return [Term(float(formula.subs({each: at.get(each.name, math.nan) for each in formula.free_symbols})), "")]


def _mark(part: Any, place: int, points: list[Trial]) -> tuple[int, str]:
    """The mark of one part of an answer, and how it was read. The best of its meanings counts."""
    marks = []
    for terms in zip(*(_meanings(part, point.at) for point in points)):
        values = [term.value for term in terms]
        is_right = all(p.right[place][0] <= v <= p.right[place][1] for p, v in zip(points, values))
        is_close = all(p.close[place][0] <= v <= p.close[place][1] for p, v in zip(points, values))
        marks.append((RIGHT if is_right else CLOSE if is_close else WRONG, terms[0].text))
    return max(marks, key=lambda mark: mark[0])


def _marks(right: Answer, answer: Any) -> list[tuple[int, str]]:
    points = trials(right)
    parts = _parts(answer)
    wanted = len(points[0].right)
    if len(parts) != wanted:
        raise InputError(f"The question asks for {'one value' if wanted == 1 else f'a list of {wanted} values'}.")
    return [_mark(part, place, points) for place, part in enumerate(parts)]


def check(exercise: str | Answer, answer: Any, seed: int | None = None) -> Verdict:
    """Say whether an answer is right, and give a hint if it is not.

    A function is tried on networks of growing size. The first one on which it fails, or takes more than eight seconds
    (thirty on the website), is shown. It may not call the library's own solution. Chapter 1 and all later ones use it.

    Parameters
    ----------
    exercise
        The name of one of the book's exercises, or an `Answer` of your own.
    answer
        A number, a list of numbers, a sympy formula, or what the exercise asks for. Text such as "2d√ℓ" or "20%" is
        read as in the website's boxes.
    seed
        It chooses other networks for a function than those that everybody sees.

    Returns
    -------
    Verdict
        It is true if the answer is right, and shows itself as a sentence.

    Examples
    --------
    >>> from cndp.exercises import Answer, check
    >>> check(Answer("1/3", "Count the roads."), "0,3333")
    Right. Read as 0.3333.
    """
    name = exercise if isinstance(exercise, str) else ""
    if name in PROGRAMS:
        cases, solver = PROGRAMS[name]
        return try_out(answer, cases(BOOKS_SEED if seed is None else whole_number(seed, "The seed")), solver)
    right = exercise if isinstance(exercise, Answer) else ANSWERS.get(name)
    if not right:
        raise InputError(f"There is no exercise {excerpt(exercise)}. Keep the name that the exercise's cell has.")
    hint = right.hint
    if not right.values and name not in TESTS:  # in the library of an edition that withholds it
        return Verdict(False, hint)
    if any(part is ... for part in _parts(answer)):
        return Verdict(False, "Put your answer in the place of the three dots, and run the cell again.")
    try:
        marks = [(RIGHT if TESTS[name](answer) else WRONG, "")] if name in TESTS else _marks(right, answer)
    except (InputError, SolverError) as error:
        return Verdict(False, f"Not yet. {error}")
    except (TypeError, AttributeError, sympy.SympifyError):
        return Verdict(False, f"Not yet: {excerpt(answer)} is not a real number, a list of them or a formula. {hint}")
    texts = [text for _, text in marks if text]
    read = f" Read as {' and '.join(texts)}." if texts else ""
    worst = min(mark for mark, _ in marks)
    if worst == CLOSE:
        return Verdict(False, f"Not yet, but close.{read} {precision(right)} Hint: {hint}")
    if worst == RIGHT:
        return Verdict(True, f"Right.{read}")
    picture = draw.network(answer) if isinstance(answer, Network) else None
    return Verdict(False, f"Not yet.{read} Hint: {hint}", picture=picture)


hint_in_jupyter()
