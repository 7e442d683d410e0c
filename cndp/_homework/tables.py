"""The tables of a class as rows of text, and the key, which is the one whose columns are ours."""

import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.numerals import Numerals
from .._formats.rows import TitledRows
from .._formats.spreadsheets import Row, Sheet, read_sheet, rows_as_csv
from .students import Roster, identity

KEY_COLUMNS = ("student", "problem", "answer", "tolerance")
EMAIL = re.compile(r"e-?mail( address)?")


class Right(NamedTuple):
    answer: float
    tolerance: float


Key = dict[str, dict[str, Right]]  # by student and by problem


def title_of(cell: str) -> str:
    """As titles are compared. A web form marks a question that must be answered with a star."""
    return identity(cell).rstrip(" :*")


def read_cells(
    path: Path, what: str, is_title: Callable[[str], bool], encoding: str | None, delimiter: str = ""
) -> Sheet:
    """A workbook's numbers become text too."""
    sheet = read_sheet(path, what, is_title, encoding, delimiter)
    sheet.rows = [Row(row.number, list(map(str, row.cells))) for row in sheet.rows]
    return sheet


class ClassTable(TitledRows):
    def __init__(self, sheet: Sheet, header: Row) -> None:
        super().__init__(sheet, header)
        self.titles = list(map(title_of, header.cells))

    def only(self, places: Sequence[int], title: str) -> int:
        """The one column of those that go by this title."""
        if len(places) != 1:
            fault = "Several columns have" if places else "No column has"
            place = self.sheet.place(self.header)
            raise InputError(f"{place}: {fault} the title {excerpt(title)}. They are {excerpt(self.header.cells)}.")
        return places[0]

    def column(self, title: str) -> int:
        return self.only([i for i, each in enumerate(self.titles) if each == title_of(title)], title)

    def named_for_students(self) -> list[int]:
        """The column with the title student, or failing that Email, if there is just one."""
        places = [i for i, title in enumerate(self.titles) if title == "student"]
        places = places or [i for i, title in enumerate(self.titles) if EMAIL.fullmatch(title)]
        return places if len(places) == 1 else []

    def refuse_long_rows(self) -> None:
        for row in self.rows:
            if self.is_too_long(row):
                place = self.sheet.place(row)
                raise InputError(f"{place}: There are more cells than titles. Put a cell with a comma in quotes.")


def read_table(path: Path, what: str, titles: Sequence[str], encoding: str | None) -> ClassTable:
    """A table that we wrote, in whichever way a spreadsheet has saved it since. It must have these columns."""
    wanted = set(map(title_of, titles))
    sheet = read_cells(path, what, lambda cell: title_of(cell) in wanted, encoding)
    header = next((row for row in sheet.rows if wanted <= set(map(title_of, row.cells))), sheet.rows[0])
    table = ClassTable(sheet, header)
    for title in titles:
        table.column(title)
    table.refuse_long_rows()
    return table


def read_key(path: Path, encoding: str | None = None) -> Key:
    """The lecturer may have widened a tolerance."""
    table = read_table(path, "key", KEY_COLUMNS, encoding)
    columns = list(map(table.column, KEY_COLUMNS))
    numerals = Numerals((row.cell(column) for row in table.rows for column in columns[2:]), table.sheet)
    key: Key = {}
    names: dict[str, str] = {}
    for row in table.rows:
        student, problem, *numbers = map(row.cell, columns)
        problems = key.setdefault(names.setdefault(identity(student), student), {})
        try:
            right = Right(*map(numerals.number, numbers))
        except InputError as error:
            raise InputError(f"{table.sheet.place(row)}: {error}") from None
        if not student or not problem or problem in problems or right.tolerance < 0 or not math.isfinite(sum(right)):
            raise InputError(
                f"{table.sheet.place(row)}: Each problem needs a name, one row for each student, a finite answer, and "
                "a finite tolerance of at least 0."
            )
        problems[problem] = right
    if not key:
        raise InputError(f"{path}: The key has no rows.")
    return key


def restore_digits(key: Key, roster: Roster) -> None:
    """A spreadsheet saves only the digits that it shows. If it has rounded all answers, take those as dealt out."""
    answers = [right.answer for rights in key.values() for right in rights.values()]
    decimals = next((n for n in range(10) if all(round(each, n) == each for each in answers)), 10)
    for student, rights in zip(roster.students, key.values()):
        for problem in rights.keys() & student.answers.keys():
            if abs(student.answers[problem] - rights[problem].answer) <= 0.501 * 10**-decimals:
                rights[problem] = Right(student.answers[problem], rights[problem].tolerance)


def key_file(key: Key) -> bytes:
    rows = [(student, problem, *right) for student, problems in key.items() for problem, right in problems.items()]
    return rows_as_csv([KEY_COLUMNS, *rows])
