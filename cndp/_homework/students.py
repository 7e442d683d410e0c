"""The students of one sheet, as they are kept beside its key, and how one of them is found by name or number."""

import json
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TypeVar

from .._engine import InputError
from .._formats.files import checksum, read_bytes

Candidate = TypeVar("Candidate")
ROSTER = "roster.json"  # and not a table, from whose numbers a spreadsheet would take the leading zeros


def identity(name: str) -> str:
    """The same for all ways of writing a name that differ only in letter case, in spaces or in the apostrophe.

    Variants follow from it, so it must never change.
    """
    return " ".join(unicodedata.normalize("NFKC", name).casefold().replace("’", "'").split())


def without_zeros(text: str) -> str:
    """A number as a spreadsheet leaves it. Other text stays as it is."""
    return re.sub(r"^0*(\d+)(\.0+)?$", r"\1", text)


def loosely(name: str) -> str:
    """The same also without leading zeros, and with the words of a name in any order."""
    text = without_zeros(identity(name))
    return text if "@" in text else " ".join(sorted(re.findall(r"\w+", text)))


@dataclass
class Student:
    id: str  # what the key calls them. Their variants follow from it.
    name: str = ""
    address: str = ""
    known_as: list[str] = field(default_factory=list)  # all else in the roster by which they can be told
    cells: list[str] = field(default_factory=list)  # for the gradebook
    draws: dict[str, int] = field(default_factory=dict)  # how many variants of each problem were passed over
    answers: dict[str, float] = field(default_factory=dict)  # as they were dealt out, which shows what was edited

    @property
    def label(self) -> str:
        if not self.name or loosely(self.name) == loosely(self.id):
            return self.id
        return f"{self.name} ({self.id})"

    @property
    def file_name(self) -> str:
        """One that any system allows. The code keeps apart the names that differ only in other signs."""
        letters = "-".join(re.findall(r"\w+", identity(self.id)))[:50]
        return f"{letters}_{checksum(identity(self.id).encode(), 6)}.html"


class Index:
    """It finds all students whom a text fits."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.exact: dict[str, dict[str, Student]] = defaultdict(dict)
        self.loose: dict[str, dict[str, Student]] = defaultdict(dict)
        self.by_id = {identity(student.id): student for student in students}
        for student in self.by_id.values():
            for text in filter(loosely, (student.id, student.name, *student.known_as)):
                self.exact[identity(text)][student.id] = student
                self.loose[loosely(text)][student.id] = student

    def find(self, text: str) -> list[Student]:
        """Canvas may give only a login, where a form has the address that starts with it."""
        found = self.exact.get(identity(text)) or self.loose.get(loosely(text))
        if found:
            return list(found.values())
        login = identity(text).partition("@")[0]
        return [each for each in self.exact.get(login, {}).values() if each.known_as and not each.address]

    def one(self, text: str) -> Student | None:
        """In our own tables, a student's id means that student, even if it is also another one's name."""
        found = self.find(text)
        return self.by_id.get(identity(text), found[0] if len(found) == 1 else None)


@dataclass
class Roster:
    columns: list[str]  # the titles of each student's `cells`
    students: list[Student]
    title: str = ""  # of the sheet
    code: str = ""  # of its secret

    def as_file(self) -> bytes:
        return json.dumps({"version": 1, **asdict(self)}, ensure_ascii=False, indent=1).encode()


def kept_roster(folder: Path, ids: Sequence[str]) -> Roster:
    """In the order of a key's `ids`, if there are any. A student whom the file lacks has only their id."""
    path = folder / ROSTER
    roster = Roster(["student"], [])
    if path.exists():
        data = read_bytes(path)
        try:
            kept = json.loads(data)
            students = [Student(**each) for each in kept["students"]]
            roster = Roster(kept["columns"], students, kept["title"], kept["code"])
        except (ValueError, KeyError, TypeError):
            raise InputError(f"{path}: The file is damaged. Delete it, and run cndp homework again.") from None
    index = Index(roster.students)
    blanks = [""] * (len(roster.columns) - 1)
    if ids:
        roster.students = [index.one(each) or Student(each, cells=[each, *blanks]) for each in ids]
    return roster


def recognised(earlier: Index, columns: Sequence[Sequence[str]]) -> dict[int, Student]:
    """The earlier students in a new roster, by their place in its columns.

    Only those columns have a say by which many are known. Half of them must agree, so that a name can be corrected,
    and a newcomer does not take over a sheet with a seat or a name.
    """
    counts = [sum(bool(earlier.find(text)) for text in column) for column in columns]
    voting = [column for column, count in zip(columns, counts) if 2 * count >= max(counts)]
    claims: dict[str, Counter[int]] = defaultdict(Counter)
    for place, texts in enumerate(zip(*voting)):
        votes = Counter(identity(student.id) for text in texts for student in earlier.find(text))
        for student in _winner(votes):
            if 2 * votes[student] >= sum(map(bool, texts)):
                claims[student][place] = votes[student]
    return {place: earlier.by_id[student] for student, places in claims.items() for place in _winner(places)}


def _winner(votes: Counter[Candidate]) -> list[Candidate]:
    """Empty after a tie."""
    best = [each for each, count in votes.items() if count == max(votes.values())]
    return best if len(best) == 1 else []
