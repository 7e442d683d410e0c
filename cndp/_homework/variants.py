"""Each student's variants of a sheet's problems."""

import itertools
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..draw import Picture
from ..exercises._families import FAMILIES, variant
from ..exercises._families.problem import Problem, Question
from .sheet import Sheet
from .students import Student, identity, without_zeros


class Task(NamedTuple):
    """One problem on one student's sheet."""

    number: int
    title: str
    problem: Problem
    picture: Picture | None

    def parts(self) -> Iterator[tuple[str, Question]]:
        """Each question with its name, such as 2b."""
        for letter, question in zip(string.ascii_lowercase, self.problem.questions):
            yield f"{self.number}{letter}", question


def _answers(problem: Problem) -> list[tuple[int, str]]:
    """Those that could be copied, each with its place. Two count as the same if they agree in three digits."""
    return [(i, f"{float(each.answer):.3g}") for i, each in enumerate(problem.questions) if not each.is_a_choice]


def _spread(sheet: Sheet, name: str, label: str, students: Sequence[Student]) -> Iterator[tuple[Student, Problem]]:
    """A student draws again while a fifth of the class has one of their answers. Who has drawn before keeps theirs."""
    most = max(1, len(students) // 5)
    taken: Counter[tuple[int, str]] = Counter()
    seeds = {student.id: sheet.signed(f"{label} {without_zeros(identity(student.id))}") for student in students}
    for student in sorted(students, key=lambda student: (label not in student.draws, seeds[student.id])):
        for draw in itertools.count(student.draws.get(label, 0)):
            problem = variant(name, f"{seeds[student.id]} {draw}", is_wide=True)
            if label in student.draws or all(taken[answer] < most for answer in _answers(problem)):
                break
        student.draws[label] = draw
        taken.update(_answers(problem))
        yield student, problem


def deal(sheet: Sheet, students: Sequence[Student]) -> dict[str, list[Task]]:
    """By id. Neither the title, nor the order of the problems, nor that of the students has a part in a variant."""
    tasks: dict[str, list[Task]] = {student.id: [] for student in students}
    for place, name in enumerate(sheet.problems):
        label = f"{name} {sheet.problems[:place].count(name)}"
        if sheet.version == 1:
            drawn = [(student, variant(name, sheet.signed(f"{label} {identity(student.id)}"))) for student in students]
        else:
            drawn = list(_spread(sheet, name, label, students))
        for student, problem in drawn:
            tasks[student.id].append(Task(place + 1, FAMILIES[name].title, problem, problem.picture()))
    return tasks
