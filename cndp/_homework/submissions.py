"""A form's export: which columns hold the answers, whose each row is, and which of a student's rows counts."""

import difflib
import itertools
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.spreadsheets import Row
from . import times
from .decisions import BY_TIME
from .points import is_blank, sure_point
from .students import Index, identity
from .tables import ClassTable, Right, read_cells, title_of

# As in "Problem 1(a): How long …" and "(1a) Time". Beside it a form may have "1a [Score]".
_LABEL = re.compile(r"(?:problem|question|q)? ?\(?(\d+) ?[.(]?([a-z])\b(?!.*\]$)")
_LABEL_ANYWHERE = re.compile(r"(?<![\d.])(\d+) ?[.(]?([a-z])\b")
_COUNTED = re.compile(r"([^\W\d]+(?: [^\W\d]+)*) (\d+)")  # as in "Response 1"
_RESPONSE = re.compile(r"respons\w*|answer|antwo\w*|r[ée]ponse|r[ei]sp\w*")  # as against "Right answer 1"
_PIECE = re.compile(r"-?\d[\d./]*( ?[^\s\d]+)?")  # a number, perhaps with its unit
_MOST_GUESSES = 10  # each takes a comparison with every student


class Submission(NamedTuple):
    row: int
    answers: dict[str, str]
    doubt: str = ""  # why it cannot be marked


def _label(found: re.Match[str] | None) -> str:
    return found[1] + found[2] if found else ""


def _titled(titles: Sequence[str], problem: str) -> list[int]:
    """The columns that are called after the problem, or else those that mention it."""
    called = [i for i, title in enumerate(titles) if title_of(problem) in (title, _label(_LABEL.match(title)))]
    return called or [i for i, title in enumerate(titles) if _label(_LABEL_ANYWHERE.search(title)) == problem]


def _counted(titles: Sequence[str]) -> list[int]:
    """The columns Response 1, Response 2 and so on, in any language."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for i, found in enumerate(map(_COUNTED.fullmatch, titles)):
        if found:
            series[found[1]][int(found[2])] = i
    words = list(filter(_RESPONSE.fullmatch, series)) or list(series)
    return [i for _, i in sorted(series[words[0]].items())] if len(words) == 1 else []


class Form:
    def __init__(self, path: Path, problems: Sequence[str], encoding: str | None) -> None:
        def is_title(cell: str) -> bool:
            title = title_of(cell)
            return title == "student" or bool(_LABEL.match(title) or _COUNTED.fullmatch(title))

        def merit(row: Row) -> int:
            titles = list(map(title_of, row.cells))
            return max(sum(bool(_titled(titles, problem)) for problem in problems), len(_counted(titles)))

        sheet = read_cells(path, "answers", is_title, encoding)
        self.table = table = ClassTable(sheet, max(sheet.rows[:20], key=merit))
        counted = [] if _titled(table.titles, problems[0]) else _counted(table.titles)
        if counted and len(counted) != len(problems):
            raise InputError(
                f"{path}: The answers are counted up to {excerpt(table.header.cell(counted[-1]))}, but the key has "
                f"{len(problems)} parts. Give the columns the titles {', '.join(problems)}."
            )
        places = counted or [table.only(_titled(table.titles, problem), problem) for problem in problems]
        self.columns = dict(zip(problems, places))
        self.others = [i for i in range(len(table.titles)) if i not in places]
        labels = (_label(_LABEL.match(table.titles[i])) for i in self.others)
        self.notes = [f"Unknown: the key has no problem {label}." for label in labels if label]
        self.spare = max(places) + 1
        numbers = sum(bool(_PIECE.fullmatch(row.cell(self.spare))) for row in table.rows)
        self.is_spare_in_use = bool(table.header.cell(self.spare)) and 2 * numbers > len(table.rows)

    def _has_spilt(self, row: Row, rights: dict[str, Right]) -> bool:
        """Whether a comma may have split 12,5 in two, and pushed the last answer into the column after it."""
        if self.table.is_too_long(row):
            return True
        if self.table.sheet.delimiter not in (",", None) or not _PIECE.fullmatch(row.cell(self.spare)):
            return False

        def points(each: Row) -> int:
            return sum(sure_point(each.cell(self.columns[name]), right) for name, right in rights.items())

        mended = []
        for i, (whole, decimals) in enumerate(itertools.pairwise(row.cells[: self.spare + 1])):
            if i in self.columns.values() and re.search(r"(?<![\d.,])\d+$", whole) and decimals[:1].isdigit():
                mended.append(Row(row.number, [*row.cells[:i], f"{whole}.{decimals}", *row.cells[i + 2 :]]))
        return any(not self.is_spare_in_use or points(each) > points(row) for each in mended)

    def _authors_columns(self, index: Index) -> list[list[int]]:
        """Those that name students, the best first. A name may stand in two columns."""
        groups = [[i] for i in self.others] + [[i, i + 1] for i in self.others if i + 1 in self.others]
        titled = self.table.named_for_students()

        def named(group: list[int]) -> int:
            if len(group) > 1 and not any(all(map(row.cell, group)) for row in self.table.rows):
                return 0
            found = (index.find(_joined(row, group)) for row in self.table.rows)
            return len({students[0].id for students in found if len(students) == 1})

        counts = list(map(named, groups))
        fitting = [(count, group) for count, group in zip(counts, groups) if count and 2 * count >= max(counts)]
        fitting.sort(key=lambda each: (each[1] != titled, -each[0]))
        if not fitting and not titled:
            raise InputError(
                f"{self.table.sheet.name}: No column has the names, addresses or numbers of the key's students. "
                f"The columns are {excerpt(self.table.header.cells)}."
            )
        return [group for _, group in fitting] or [titled]

    def _given(self, aliases: dict[str, str], groups: list[list[int]], index: Index) -> dict[int, str]:
        """To whom the lecturer has given each row. Several rows with a name of the roster may be several students'."""
        given: dict[int, str] = {}
        for text, student in aliases.items():
            named = [row for row in self.table.rows if any(identity(_joined(row, each)) == text for each in groups)]
            rows = named or [row for row in self.table.rows if text in map(identity, map(row.cell, self.others))]
            if len(rows) == 1 or (named and not index.find(text)):
                given |= {row.number: student for row in rows}
            else:
                self.notes.append(f"Unused: your decision on {excerpt(text)} fits {len(rows)} rows. {BY_TIME}")
        return given

    def rows_by_student(self, index: Index, aliases: dict[str, str]) -> dict[str, list[Row]]:
        """A row is a student's if it fits them alone, and none of its other columns names somebody else."""
        groups = self._authors_columns(index)
        given = self._given(aliases, groups, index)
        rows = defaultdict(list)
        unknown = []
        for row in self.table.rows:
            main, *others = [group for group in groups if any(map(row.cell, group))] or groups
            is_decisive = self.table.titles[main[0]] == "student"
            text = _joined(row, main)
            fits = [{student.id for student in index.find(_joined(row, group))} for group in (main, *others)]
            common = fits[0] if is_decisive and len(fits[0]) == 1 else fits[0].intersection(*filter(None, fits))
            if row.number in given or len(common) == 1:
                rows[given.get(row.number) or common.pop()].append(row)
            elif fits[0]:
                both = " and ".join(map(excerpt, sorted(common or set().union(*fits))))
                self.notes.append(f"Ambiguous: row {row.number}, with {excerpt(text)}, fits {both}. It is not marked.")
            else:
                unknown.append((row.number, text))
        for count, (number, text) in enumerate(unknown):
            alike = difflib.get_close_matches(identity(text), index.exact, 1, 0.8) if count < _MOST_GUESSES else []
            guess = f" Is it {excerpt(min(index.exact[alike[0]]))}?" if alike else ""
            self.notes.append(f"Unknown: {excerpt(text)}, in row {number}, is not in the key.{guess}")
        return rows

    def _times(self, row: Row) -> list[str]:
        return list(filter(times.STAMP.fullmatch, map(row.cell, self.others)))

    def _answers(self, row: Row) -> dict[str, str]:
        return {problem: row.cell(column) for problem, column in self.columns.items()}

    def counting(self, student: str, rows: list[Row], rights: dict[str, Right]) -> Submission:
        """The latest of a student's rows. One without any answer replaces none that has some."""
        rivals = [row for row in rows if not all(map(is_blank, self._answers(row).values()))] or rows
        differ = any(self._answers(row) != self._answers(rivals[-1]) for row in rivals)
        place = times.latest(list(map(self._times, rivals))) if differ else -1
        row = rivals[-1 if place is None else place]
        numbers = ", ".join(str(each.number) for each in rows)
        doubt = ""
        if place is None:
            doubt = f"is one of the rows {numbers}, whose times do not show which is the latest"
        elif len(rows) > 1:
            self.notes.append(f"Repeated: {excerpt(student)} has the rows {numbers}. Row {row.number} counts.")
        if self._has_spilt(row, rights):
            doubt = "has more cells than answers. A decimal comma may have split one of them"
        if len(row.cells) < self.spare:
            self.notes.append(f"Short: Row {row.number} has too few cells. See that none is left out in the middle.")
        return Submission(row.number, self._answers(row), doubt)


def _joined(row: Row, columns: list[int]) -> str:
    return " ".join(map(row.cell, columns))
