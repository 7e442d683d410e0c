"""A roster as a university exports it. Its columns are told by their values, since each platform has other titles."""

import math
import re
from collections import Counter
from pathlib import Path

from .._engine import InputError, excerpt
from .._formats.columns import TOTALS, plain
from .._formats.spreadsheets import Row, Sheet
from .students import Index, Roster, Student, identity, loosely, recognised
from .tables import EMAIL, ClassTable, read_cells, title_of

_KINDS = {
    "address": re.compile(r"\S+@\S+"),
    "number": re.compile(r"[A-Za-z]{0,3}\d{3,}[A-Za-z]?"),  # a shorter one is a mark, or counts the rows
    "login": re.compile(r"[a-z][a-z0-9._-]+"),
    "name": re.compile(r"(?![A-Z]\d*$).*[^\W\d_].*"),  # and not a group or a grade, such as G3
}
_IDS = ("address", "number")
# What Canvas writes that is no student. It translates the test student's name, but not the login of 40 hex digits.
CANVAS_OWN = re.compile(r"points possible|student, test|test student|[0-9a-f]{40}")
_POSTING = re.compile(r"muted|manual posting.*")


def _kind(cell: str) -> str:
    return next((kind for kind, form in _KINDS.items() if form.fullmatch(cell)), "")


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _header_by_values(sheet: Sheet) -> Row:
    """The fullest row that has no address or number in the column where most of them stand."""
    counts = Counter(i for row in sheet.rows for i, cell in enumerate(row.cells) if _kind(cell) in _IDS)
    if not counts:
        return max(sheet.rows, key=lambda row: len(_filled(row)))
    [(column, _)] = counts.most_common(1)
    people = {row.number: row for row in sheet.rows if _kind(row.cell(column)) in _IDS}
    others = [row for row in sheet.rows if row.number not in people]
    header = max(others, key=lambda row: (len(_filled(row)), row.number + 1 in people), default=None)
    if not header or any(n < header.number and len(_filled(row)) >= len(_filled(header)) for n, row in people.items()):
        raise InputError(f"{sheet.name}: The columns have no titles. Put a row of titles above the first student.")
    return header


def _read(path: Path, id_title: str, encoding: str | None) -> ClassTable:
    def is_title(cell: str) -> bool:
        title = title_of(cell)
        return title == title_of(id_title) if id_title else title == "student" or bool(EMAIL.fullmatch(title))

    def table(delimiter: str = "") -> ClassTable:
        sheet = read_cells(path, "students", is_title, encoding, delimiter)
        header = next((row for row in sheet.rows if any(map(is_title, row.cells))), None)
        return ClassTable(sheet, header or _header_by_values(sheet))

    first = table()
    is_a_list = len(first.header.cells) == 1 or first.sheet.delimiter == " "
    return table("\t") if is_a_list else first  # in a list of names, a comma or a space parts nothing


def _holds_totals(row: Row, above: list[Row]) -> bool:
    """It has no address, and says Total or counts the students. A student called Sum has a number like the others."""
    kinds = [_kind(cell) for cell in row.cells if cell != str(len(above))]
    if "address" in kinds or "number" in kinds or not above:
        return False
    has_a_gap = len(_filled(row)) < min(len(_filled(each)) for each in above)
    is_labelled = plain(_filled(row)[0]) in TOTALS and (has_a_gap or kinds.count("name") <= 1)
    return is_labelled or (has_a_gap and len(kinds) < len(row.cells))


def _is_a_remark(row: Row, table: ClassTable) -> bool:
    """A lone cell with a count or a date in it, as in "60 students"."""
    text, *more = _filled(row)
    is_lone = not more and len(_filled(table.rows[0])) > 1 and not table.named_for_students()
    return is_lone and _kind(text) not in (*_IDS, "login") and bool(re.search(r"\d", text))


def _drop_others(table: ClassTable) -> list[str]:
    """Leave the students' rows in the table, and say which others there were."""

    def is_canvass_own(row: Row) -> bool:
        cells = list(map(identity, _filled(row)))
        if "section" in table.titles or "points possible" in cells or not row.cell(0):
            return any(map(CANVAS_OWN.fullmatch, cells)) or bool(_POSTING.fullmatch(cells[0]))
        return False

    others = list(filter(is_canvass_own, table.rows))
    table.rows = [row for row in table.rows if row not in others]
    if not table.rows:
        raise InputError(f"{table.sheet.name}: There is no student below the titles.")
    while _holds_totals(table.rows[-1], table.rows[:-1]) or _is_a_remark(table.rows[-1], table):
        others.append(table.rows.pop())
    return [f"Row {row.number}, {excerpt(_filled(row)[0])}, is not a student." for row in others]


class _Columns:
    """Which of a roster's columns tell the students apart, and which hold their names."""

    def __init__(self, table: ClassTable) -> None:
        self.table = table
        self.values = [list(filter(None, (row.cell(i) for row in table.rows))) for i in range(len(table.titles))]
        self.kinds = [max(["", *_KINDS], key=list(map(_kind, cells)).count) for cells in self.values]
        self.ids = [i for kind in _IDS for i in self.telling(kind)]

    def variety(self, column: int) -> int:
        return len(set(map(identity, self.values[column])))

    def telling(self, kind: str) -> list[int]:
        """The columns of this kind in which most values differ."""
        return [i for i, each in enumerate(self.kinds) if each == kind and 2 * self.variety(i) > len(self.values[i])]

    def names(self) -> list[int]:
        """The first column of words that are too varied for groups, with its neighbour if that has the other half."""
        words = [i for i, kind in enumerate(self.kinds) if kind == "name"]
        titled = [i for i in words if self.table.titles[i] == "student"]
        if titled or not words:
            return titled
        enough = math.isqrt(len(self.table.rows))
        first = next((i for i in words if self.variety(i) >= enough), words[0])
        is_whole = 2 * sum(" " in cell for cell in self.values[first]) > len(self.values[first])
        halves = [
            i for i in (first + 1, first - 1) if i in words and (not is_whole or self.variety(i) > max(3, enough))
        ]
        return sorted([first, *halves[:1]])

    def fault(self, column: int) -> str:
        """Why the variants cannot follow from this column, if they cannot."""
        seen = set()
        for row in self.table.rows:
            cell = row.cell(column)
            place = self.table.sheet.place(row)
            if not re.search(r"\w", cell):
                title = excerpt(self.table.header.cell(column))
                return f"{place}: The student has nothing under {title}. If the row is no student, delete it."
            if identity(cell) in seen:
                return f"{place}: {excerpt(cell)} is there twice."
            seen.add(identity(cell))
        return ""

    def chosen(self, id_title: str) -> int:
        columns = [self.table.column(id_title)] if id_title else self.table.named_for_students() + self.ids
        for column in columns:
            if not self.fault(column):
                return column
        nothing = f"{self.table.sheet.name}: No column has the title student, or holds addresses or student numbers."
        raise InputError(
            f"{self.fault(columns[0]) if columns else nothing} With --id, name a column that tells all students apart. "
            f"The columns are {excerpt(self.table.header.cells)}."
        )

    def new_student(self, row: Row, chosen: int, earlier: Index) -> Student:
        """An address or a number that has a sheet is still that student's. A name may be a namesake's."""
        before = earlier.by_id.get(identity(row.cell(chosen)))
        if before and chosen in self.ids:
            return before
        others = filter(None, map(row.cell, self.ids if before else ()))
        return Student(next(others, row.cell(chosen)))


def read_roster(path: Path, id_title: str, earlier: Index, encoding: str | None) -> tuple[Roster, list[str]]:
    """The students, and what the lecturer should be told. Who has a sheet keeps their id, unless `id_title` is new."""
    table = _read(path, id_title, encoding)
    notes = _drop_others(table)
    table.refuse_long_rows()
    columns = _Columns(table)
    chosen = columns.chosen(id_title)
    names = columns.names()
    telling = sorted({chosen, *table.named_for_students(), *columns.ids, *columns.telling("login")})
    for_canvas = range(table.titles.index("section") + 1) if "section" in table.titles else ()  # which needs them all
    kept = sorted({*telling, *names, *for_canvas})
    full_names = [" ".join(map(row.cell, names)).strip() for row in table.rows]
    evidence = [[row.cell(column) for row in table.rows] for column in telling if column not in names]
    known = recognised(earlier, [full_names, *evidence])

    students = []
    for place, (row, name) in enumerate(zip(table.rows, full_names)):
        before = known.get(place) or columns.new_student(row, chosen, earlier)
        if id_title and loosely(before.id) != loosely(row.cell(chosen)):
            before = Student(row.cell(chosen))
        known_as = list(filter(None, map(row.cell, telling)))
        address = next((cell for cell in known_as if _kind(cell) == "address"), "")
        students.append(Student(before.id, name, address, known_as, list(map(row.cell, kept)), before.draws))
    [(commonest, count)] = Counter(identity(student.id) for student in students).most_common(1)
    if count > 1:
        raise InputError(f"{path}: {excerpt(commonest)} is new, and another student has a sheet under that name.")
    notes.append(f"The students are told apart by the column {excerpt(table.header.cell(chosen))}.")
    return Roster(list(map(table.header.cell, kept)), students), notes
