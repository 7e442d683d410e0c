"""decisions.csv, beside the key: the lecturer's own marks, which overrule all others."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.numerals import readings
from .._formats.spreadsheets import Row, Sheet, rows_as_csv
from .students import Index, identity
from .tables import ClassTable, read_table, title_of

DECISIONS = "decisions.csv"
ALIAS = "name"  # in the place of a problem. The row's mark is then the name or the time in the student's row.
BY_TIME = "Name each row by its time instead, or by another cell that it alone has."
_COLUMNS = ("student", "problem", "mark", "answer", "right answer")  # the last two are there to be read


class Decision(NamedTuple):
    mark: float
    answer: str  # on which it was made, if the file says so


class Decisions:
    def __init__(self, folder: Path, index: Index, problems: Iterable[str], encoding: str | None) -> None:
        self.path = folder / DECISIONS
        self.index = index
        self.problems = set(map(title_of, problems))
        header = Row(1, list(_COLUMNS))
        self.table = ClassTable(Sheet(str(self.path), [header]), header)
        if self.path.exists():
            self.table = read_table(self.path, "decisions", _COLUMNS[:3], encoding)
        self.marks: dict[tuple[str, str], Decision] = {}  # by student and problem
        self.aliases: dict[str, str] = {}  # the student for each text
        for row in self.table.rows:
            if self._cell(row, "mark"):
                self._take(row)

    def _cell(self, row: Row, title: str) -> str:
        return row.cell(self.table.titles.index(title)) if title in self.table.titles else ""

    def _take(self, row: Row) -> None:
        name, problem, mark, answer, _ = (self._cell(row, title) for title in _COLUMNS)
        place = self.table.sheet.place(row)
        student = self.index.one(name)
        if not student:
            raise InputError(f"{place}: {excerpt(name)} is not one of the key's students, or fits several.")
        if title_of(problem) == ALIAS:
            if self.aliases.setdefault(identity(mark), student.id) != student.id:
                raise InputError(f"{place}: An earlier row gives {excerpt(mark)} to another student. {BY_TIME}")
            return
        if title_of(problem) not in self.problems:
            raise InputError(f"{place}: The key has no problem {excerpt(problem)}.")
        value = min(readings(mark).values(), default=-1)
        if not 0 <= value <= 1:
            raise InputError(f"{place}: The mark is {excerpt(mark)}. Give a number from 0 to 1, or leave it empty.")
        first = self.marks.setdefault((student.id, title_of(problem)), Decision(value, answer))
        if first.mark != value:
            raise InputError(f"{place}: An earlier row has another mark for {problem} of {excerpt(name)}. Delete one.")

    def without(self, names: Iterable[str]) -> bytes:
        """The file without these students' rows."""
        gone = list(map(self.index.one, names))
        dropped = [row for row in self.table.rows if self.index.one(self._cell(row, "student")) in gone]
        return rows_as_csv(row.cells for row in self.table.sheet.rows if row not in dropped)

    def asking(self, questions: Iterable[tuple[str, str, str, float]]) -> bytes | None:
        """The file with an empty mark for each (student, problem, answer, right answer), or None if it has just these.

        A row in which the lecturer has written anything stays.
        """
        titles = self.table.titles
        ours = {titles.index(title) for title in _COLUMNS if title in titles and title != "mark"}
        empty = [row for row in self.table.rows if ours >= {i for i, cell in enumerate(row.cells) if cell}]
        kept = [row for row in self.table.sheet.rows if row not in empty]
        noted = {(self._cell(row, "student"), self._cell(row, "problem")) for row in kept}
        rows = []
        for student, problem, answer, right in questions:
            cells = dict(zip(_COLUMNS, (student, problem, "", answer, f"{right:.6g}")))
            if (student, problem) not in noted:
                rows.append([cells.get(title, "") for title in titles])
        return None if rows == [row.cells for row in empty] else rows_as_csv([*(row.cells for row in kept), *rows])
