"""Problems from the homework's families, as many as the reader wants."""

import random
from typing import NamedTuple

from .. import InputError
from ..exercises._families import FAMILIES, family_of, variant
from ..exercises._families.problem import Question, is_within
from ..exercises._reading import readings
from ._definition import Control, Gesture, Memory, Menu, Values, View
from ._explorer import Explorer

_HOW = "Work it out on paper. Give at least four significant digits, or the exact value, such as 7/3."


class Work(NamedTuple):
    """What the reader has done in one family."""

    title: str = ""
    seed: int = 0
    typed: tuple[str, ...] = ()
    is_solved: bool = False


def _verdict(text: str, question: Question) -> tuple[str, str]:
    """A state, as the boxes under the exercises have one, and its words."""
    if not text.strip():
        return "", ""
    try:
        terms = readings(text, {})
    except InputError as error:
        return "unread", str(error)
    for term in terms:
        if is_within(term.value, float(question.answer), question.tolerance):
            return "right", f"✓ Right. Read as {term.text}."
    if is_within(terms[0].value, float(question.answer), float(question.answer) / 100):
        return "wrong", f"Not yet, but close. Read as {terms[0].text}. Keep more digits on the way."
    return "wrong", f"Not yet. Read as {terms[0].text}."


def _present(title: str, work: Work) -> Work:
    return work if work.title == title else Work(title)


def _check(values: Values, typed: list[str]) -> Values:
    return {"work": _present(values["title"], values["work"])._replace(typed=tuple(typed))}


def _solve(values: Values, typed: list[str]) -> Values:
    work = _check(values, typed)["work"]
    return {"work": work._replace(is_solved=not work.is_solved)}


def _another(values: Values, _: list[str]) -> Values:
    return {"work": Work(values["title"], random.randrange(1, 10**9))}


def practice(*families: str) -> Explorer:
    """A problem with new numbers whenever you ask, with a check and a worked solution.

    Chapter 1 and most others end with it.

    Parameters
    ----------
    *families
        Names from ``cndp homework --list``. By default it offers them all.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.practice("braess", "mu")
    """
    names = {family_of(name).title: name for name in families or FAMILIES}

    def draw(title: str, work: Work) -> View:
        work = _present(title, work)
        problem = variant(names[title], f"practice {work.seed}")
        typed = [*work.typed, *[""] * len(problem.questions)]
        questions = [[each.words, text, *_verdict(text, each)] for each, text in zip(problem.questions, typed)]
        right = sum(state == "right" for _, _, state, _ in questions)
        task = {
            "name": f"{title} {work.seed}",
            "solved": title if right == len(questions) else "",
            "text": problem.text,
            "questions": questions,
            "solution": problem.solution if work.is_solved else [],
        }
        sentence = f"{right} of {len(questions)} right." if any(typed) else _HOW
        return View(problem.picture() or [], sentence, task=task)

    titles = list(names)
    controls: dict[str, Control] = {
        "title": Menu("Problem", titles[0], titles, titles) if len(titles) > 1 else Memory(titles[0]),
        "work": Memory(Work()),
        "check": Gesture(_check),
        "solve": Gesture(_solve),
        "another": Gesture(_another),
    }
    return Explorer(draw, controls, "checks, solutions and new numbers")
