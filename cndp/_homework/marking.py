"""`cndp mark`: one point for each right number. What cannot be marked gets no mark, and is listed."""

import difflib
import itertools
import math
import re
from pathlib import Path

from .._engine import InputError, excerpt
from .._formats.files import write_whole
from .._formats.spreadsheets import Row, csv_bytes
from ..exercises._families.problem import is_within
from ..exercises._reading import readings
from .tables import Key, Right, StudentTable, identity, read_key, read_table

# A spreadsheet takes 1/2 for a date, which it writes with a year, with a hyphen or as a count of days.
_DATE = re.compile(r"\d+ ?[-./] ?\d+ ?[-./] ?\d+|\d\d?-\d\d?|[45]\d{4}([.,]0+)?")


def point(text: str, right: Right) -> int:
    """1 or 0. In 1,333 the comma may be the decimal sign or not, and either reading counts."""
    if not text:
        return 0
    values = [term.value for term in readings(text, {})]
    if any(is_within(value, right.answer, right.tolerance) for value in values):
        return 1
    if _DATE.fullmatch(text):
        raise InputError("This looks like a date, which a spreadsheet may have made of a fraction.")
    if not all(map(math.isfinite, values)):
        raise InputError("This is no finite number.")
    return 0


def _rows_by_student(table: StudentTable, key: Key, notes: list[str]) -> dict[str, list[Row]]:
    names = {identity(student): student for student in key}
    found: dict[str, list[Row]] = {student: [] for student in key}
    for row in table.rows:
        name = table.cell(row, "student")
        if identity(name) in names:
            found[names[identity(name)]].append(row)
            continue
        alike = difflib.get_close_matches(identity(name), names, 1)
        guess = f" Is it {excerpt(names[alike[0]])}?" if alike else ""
        notes.append(f"Unknown: {excerpt(name)}, in row {row.number}, is not in the key.{guess}")
    return found


def _points(
    table: StudentTable, student: str, rows: list[Row], rights: dict[str, Right], notes: list[str]
) -> dict[str, int]:
    """The points for those answers of one student that can be marked."""
    if not rows:
        notes.append(f"Missing: {excerpt(student)} has no row.")
        return {}
    too_long = [row.number for row in rows if table.is_too_long(row)]
    if too_long:
        notes.append(
            f"Unreadable: row {too_long[0]}, of {excerpt(student)}, has more cells than there are titles. "
            "Put a number with a decimal comma in quotation marks."
        )
        return {}
    if len(rows) > 1:
        place = f"Repeated: {excerpt(student)} has the rows {', '.join(str(row.number) for row in rows)}"
        if len({tuple(table.cell(row, problem) for problem in rights) for row in rows}) > 1:
            notes.append(f"{place}, which differ. Delete all but the one that counts.")
            return {}
        notes.append(f"{place}. They agree, and are marked once.")
    points = {}
    for problem, right in rights.items():
        text = table.cell(rows[0], problem)
        try:
            points[problem] = point(text, right)
        except InputError as error:
            notes.append(
                f"Unreadable: {problem} of {excerpt(student)}, in row {rows[0].number}, is {excerpt(text)}. {error}"
            )
    blank = [problem for problem in rights if not table.cell(rows[0], problem)]
    if blank:
        is_short = len(rows[0].cells) <= max(table.columns.values())
        doubt = f" Row {rows[0].number} has too few cells: see that none is left out in the middle." if is_short else ""
        notes.append(f"Blank: {excerpt(student)} has no answer to {', '.join(blank)}, and gets 0 there.{doubt}")
    return points


def _write(target: Path, columns: dict[str, list[object]], encoding: str | None) -> list[str]:
    """Write the marks. Earlier ones may have the lecturer's corrections, and any other file is not ours to replace."""
    if target.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"The marks are a CSV file, which a spreadsheet opens. End the name {target} in .csv.")
    data = csv_bytes(columns)
    before = target.read_bytes() if target.exists() else b""
    notes = []
    if before not in (b"", data):
        try:
            read_table(target, "marks", ["student", "total"], encoding)
        except InputError:
            raise InputError(
                f"The marks would overwrite {target}, which holds no marks. Give --out another name."
            ) from None
        names = (target.with_stem(f"{target.stem}-earlier-{i}") for i in itertools.count(1))
        earlier = next(name for name in names if not name.exists())
        write_whole(earlier, before, 0o600)
        notes.append(f"The marks that were there are now in {earlier}.")
    write_whole(target, data, 0o600)
    return notes


def _summary(points: dict[str, dict[str, int]], key: Key) -> list[str]:
    whole = sum(len(points[student]) == len(key[student]) for student in key)
    given = [point for each in points.values() for point in each.values()]
    lines = [f"Of {len(given)} marks, {sum(given)} are points. Of {len(key)} students, {whole} have no empty cell."]
    if whole < len(key):
        lines.append("An empty cell is not in the total. Mend the table of answers, and run this again.")
    if sum(given) < len(given) / 4:
        lines.append("Few answers are right. Is this the key of these sheets?")
    return lines


def mark(key_path: Path, answers: Path, target: Path, encoding: str | None = None) -> list[str]:
    """Write the marks. Returns what the lecturer should be told. Only the stored key decides what is right."""
    key = read_key(key_path, encoding)
    problems = list(dict.fromkeys(problem for rights in key.values() for problem in rights))
    table = read_table(answers, "answers", ["student", *problems], encoding)
    if target.exists() and target.samefile(answers):
        raise InputError(f"The marks would overwrite {target}. Give --out another name.")
    others = [title for title in table.titles if re.fullmatch(r"\d+[a-z]", title) and title not in problems]
    notes = [f"Unknown: the key has no problem {title}." for title in others]
    found = _rows_by_student(table, key, notes)
    points = {student: _points(table, student, rows, key[student], notes) for student, rows in found.items()}

    columns: dict[str, list[object]] = {"student": list(points)}
    columns |= {problem: [each.get(problem, "") for each in points.values()] for problem in problems}
    columns["total"] = [sum(each.values()) if each else "" for each in points.values()]
    kept = _write(target, columns, encoding)
    return [*sorted(notes), *kept, f"The marks are in {target}.", *_summary(points, key)]
