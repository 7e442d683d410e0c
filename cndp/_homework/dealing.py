"""`cndp homework`: all the files for one sheet and one class."""

import itertools
import re
from collections.abc import Iterable
from pathlib import Path

from .._engine import InputError, excerpt
from .._formats.files import checksum, write_whole
from .._formats.spreadsheets import csv_bytes
from . import banks, pages, sheet
from .tables import Key, Right, identity, key_file, read_key, read_roster

_WRITTEN = ("key.csv", "key.html", "print.html", "sheets", "sheets.csv", "keys", "moodle.xml", "canvas.zip")
_FOR_STUDENTS = ("print.html", "sheets")  # all else gives answers away
_RECORD = ".checksums"  # of the files that the last run wrote, one to a line
_SHORTEST_SECRET = 16


def _file_name(student: str) -> str:
    """One that any system allows. The code keeps apart the names that differ only in other signs."""
    letters = "-".join(re.findall(r"\w+", identity(student)))[:50]
    return f"{letters}_{checksum(identity(student).encode(), 6)}.html"


def _changed_since(earlier: Path, key: Key, encoding: str | None) -> list[str]:
    """The students of the earlier key who have other answers now, or none. The others keep their edited tolerances."""
    present = {identity(student): problems for student, problems in key.items()}
    changed = []
    for student, problems in read_key(earlier, encoding).items() if earlier.exists() else ():
        now = present.get(identity(student), {})
        if all(name in now and now[name].answer == right.answer for name, right in problems.items()):
            now.update(problems)
        else:
            changed.append(student)
    return changed


def _set_aside(folder: Path, names: Iterable[str]) -> Path:
    aside = next(path for path in (folder / f"earlier-{i}" for i in itertools.count(1)) if not path.exists())
    aside.mkdir(0o700)
    for name in names:
        if (folder / name).exists():
            (aside / name).parent.mkdir(exist_ok=True)
            (folder / name).rename(aside / name)
    return aside


def _write(folder: Path, files: dict[str, bytes]) -> list[str]:
    """A file that the lecturer has made or edited is not overwritten. The key's edits are in the new key already."""
    checksums = [checksum(data) for data in files.values()]
    record = folder / _RECORD
    known = {*checksums, *(record.read_text(errors="replace").split() if record.exists() else ())}
    present = [name for name in files if name != "key.csv" and (folder / name).exists()]
    theirs = [name for name in present if checksum((folder / name).read_bytes()) not in known]
    notes = [f"Your own {', '.join(theirs)} is now in {_set_aside(folder, theirs)}."] if theirs else []
    folder.mkdir(0o700, parents=True, exist_ok=True)
    for name, data in files.items():
        write_whole(folder / name, data, 0o666 if name.startswith(_FOR_STUDENTS) else 0o600)
    write_whole(record, "\n".join(checksums).encode(), 0o600)
    return notes


def homework(path: Path, roster: Path | None, folder: Path | None, encoding: str | None = None) -> list[str]:
    """Returns what the lecturer should be told."""
    if not path.exists():
        sheet.write_first(path)
        return [f"There was no {path}, so one was written, with a new secret. Choose its problems, and run this again."]
    chosen = sheet.read(path)
    if not roster or not folder:
        raise InputError("Name the table of your students with --students, and a folder for their sheets with --out.")
    dealt = {student: sheet.deal(chosen, student) for student in read_roster(roster, encoding)}
    key: Key = {student: {} for student in dealt}
    for student, tasks in dealt.items():
        for name, question in itertools.chain(*(task.parts() for task in tasks)):
            key[student][name] = Right(float(f"{float(question.answer):.10g}"), question.tolerance)

    articles = {student: pages.articles(chosen, student, tasks) for student, tasks in dealt.items()}
    pools = banks.pools_of(itertools.chain(*dealt.values()))
    files = {}
    for student, (blank, solved) in articles.items():
        files[f"sheets/{_file_name(student)}"] = pages.page(chosen.title, [blank])
        files[f"keys/{_file_name(student)}"] = pages.page(f"{chosen.title}: the key", [solved])
    files["print.html"] = pages.page(chosen.title, (blank for blank, _ in articles.values()))
    files["key.html"] = pages.page(f"{chosen.title}: the key", (solved for _, solved in articles.values()))
    files["moodle.xml"] = banks.moodle(chosen.title, pools)
    files["canvas.zip"] = banks.canvas(chosen.title, pools)

    notes = []
    changed = _changed_since(folder / "key.csv", key, encoding)
    if changed:  # the sheets may have been handed out, and their key is then needed
        notes.append(
            f"Of those in the key that was there, {len(changed)} now have another sheet or none: {excerpt(changed)}. "
            f"That key and its sheets are now in {_set_aside(folder, _WRITTEN)}."
        )
    files["key.csv"] = key_file(key)
    files["sheets.csv"] = csv_bytes({"student": list(dealt), "file": list(map(_file_name, dealt))})
    notes += _write(folder, files)
    if len(chosen.secret) < _SHORTEST_SECRET:
        notes.append(f"The secret has fewer than {_SHORTEST_SECRET} signs. A student's program could guess it.")
    return [
        *notes,
        f"{folder} has the homework for a class of {len(dealt)}.",
        "  For the students: sheets/ has a file for each, and print.html has them all.",
        "  For you alone: key.csv, the worked solutions in key.html and keys/, moodle.xml and canvas.zip.",
    ]
