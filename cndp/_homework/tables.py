"""The tables of a class, each with a column `student`: the roster, the key and the answers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.numerals import Numerals
from .._formats.rows import TitledRows
from .._formats.spreadsheets import Row, Sheet, csv_bytes, read_sheet

KEY_COLUMNS = ("student", "problem", "answer", "tolerance")


class Right(NamedTuple):
    answer: float
    tolerance: float


Key = dict[str, dict[str, Right]]  # by student and by problem


def identity(name: str) -> str:
    """The same for all ways of writing a name that differ only in letter case, in spaces or in the apostrophe."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def _title(cell: str) -> str:
    """A web form may have "Problem 1(a): How long …" for 1a, and beside it a column "… [Score]"."""
    label = re.match(r"(?:problem|question|q)? ?(\d+) ?[.(]?([a-z])\b(?!.*\]$)", identity(cell))
    return label[1] + label[2] if label else identity(cell).rstrip(" :*")


def _titles(row: Row) -> list[str]:
    """If no column is called student, that of the e-mail addresses is."""
    titles = list(map(_title, row.cells))
    if "student" in titles:
        return titles
    return ["student" if re.fullmatch(r"e-?mail( address)?", title) else title for title in titles]


class StudentTable(TitledRows):
    """`titles` has the header's cells as they are compared, and `columns` the places of those that are wanted."""

    def __init__(self, sheet: Sheet, header: Row, wanted: Sequence[str]) -> None:
        super().__init__(sheet, header)
        self.titles = _titles(header)
        for name in wanted:
            if self.titles.count(_title(name)) != 1:
                fault = "Several columns have" if _title(name) in self.titles else "No column has"
                place = sheet.place(header)
                raise InputError(f"{place}: {fault} the title {excerpt(name)}. They are {excerpt(header.cells)}.")
        self.columns = {name: self.titles.index(_title(name)) for name in wanted}

    def cell(self, row: Row, column: str) -> str:
        return row.cell(self.columns[column])


def read_table(path: Path, what: str, wanted: Sequence[str], encoding: str | None = None) -> StudentTable:
    """The rows below the first one that has the title `student`. Other columns than those wanted are passed over."""

    def is_title(cell: str) -> bool:
        return _title(cell) in map(_title, wanted)

    def header_of(sheet: Sheet) -> Row:
        for row in sheet.rows:
            if "student" in _titles(row):
                return row
        raise InputError(f"{path}: No column has the title student. The first row is {excerpt(sheet.rows[0].cells)}.")

    def cells_as_text(delimiter: str = "") -> Sheet:
        sheet = read_sheet(path, what, is_title, encoding, delimiter)
        sheet.rows = [Row(row.number, list(map(str, row.cells))) for row in sheet.rows]
        return sheet

    sheet = cells_as_text()
    is_a_list = len(header_of(sheet).cells) == 1 or (len(wanted) == 1 and sheet.delimiter == " ")
    if is_a_list:  # of names, in which a comma or a space parts nothing
        sheet = cells_as_text("\t")
    return StudentTable(sheet, header_of(sheet), wanted)


def _student(table: StudentTable, row: Row) -> str:
    name = table.cell(row, "student")
    place = table.sheet.place(row)
    if not re.search(r"\w", name):
        raise InputError(f"{place}: The student has no name.")
    if table.is_too_long(row):
        raise InputError(f"{place}: There are more cells than titles. Put a cell with a comma in quotation marks.")
    return name


def read_roster(path: Path, encoding: str | None) -> list[str]:
    table = read_table(path, "students", ["student"], encoding)
    students: dict[str, str] = {}
    for row in table.rows:
        name = _student(table, row)
        if identity(name) in students:
            raise InputError(
                f"{table.sheet.place(row)}: {excerpt(name)} is there twice. If these are two people, tell them apart, "
                "or list all students by their e-mail addresses."
            )
        students[identity(name)] = name
    if not students:
        raise InputError(f"{path}: There is no student below the title.")
    return list(students.values())


def read_key(path: Path, encoding: str | None = None) -> Key:
    """Also after a spreadsheet has saved it, or the lecturer has widened a tolerance."""
    table = read_table(path, "key", KEY_COLUMNS, encoding)
    numerals = Numerals((table.cell(row, name) for row in table.rows for name in Right._fields), table.sheet)
    key: Key = {}
    names: dict[str, str] = {}
    for row in table.rows:
        name = _student(table, row)
        problems = key.setdefault(names.setdefault(identity(name), name), {})
        problem = table.cell(row, "problem")
        try:
            right = Right(*(numerals.number(table.cell(row, column)) for column in Right._fields))
        except InputError as error:
            raise InputError(f"{table.sheet.place(row)}: {error}") from None
        if not problem or problem in problems or right.tolerance < 0 or not all(map(math.isfinite, right)):
            raise InputError(
                f"{table.sheet.place(row)}: Each problem needs a name, one row for each student, a finite answer, and "
                "a finite tolerance of at least 0."
            )
        problems[problem] = right
    if not key:
        raise InputError(f"{path}: The key has no rows.")
    return key


def key_file(key: Key) -> bytes:
    rows = [(student, problem, *right) for student, problems in key.items() for problem, right in problems.items()]
    return csv_bytes(dict(zip(KEY_COLUMNS, map(list, zip(*rows)))))
