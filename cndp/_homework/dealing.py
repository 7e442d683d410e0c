"""`cndp homework`: all the files for one sheet and one class."""

import itertools
from collections.abc import Iterable
from pathlib import Path

from .._engine import InputError, excerpt
from .._formats.spreadsheets import rows_as_csv
from . import banks, pages, sheet
from .decisions import DECISIONS, Decisions
from .keeping import set_aside, write_folder
from .roster import CANVAS_OWN, read_roster
from .students import ROSTER, Index, Roster, identity, kept_roster
from .tables import Key, Right, key_file, read_key, restore_digits
from .variants import Task, deal

_WRITTEN = ("key.csv", "key.html", "keys", "print.html", "sheets", "sheets.csv", "moodle.xml", "canvas.zip")
_SHORTEST_SECRET = 16


def _key_of(dealt: dict[str, list[Task]]) -> Key:
    key: Key = {student: {} for student in dealt}
    for student, tasks in dealt.items():
        for name, question in itertools.chain(*(task.parts() for task in tasks)):
            key[student][name] = Right(float(f"{float(question.answer):.10g}"), question.tolerance)
    return key


def _is_as_saved(now: Right | None, saved: Right) -> bool:
    """A key from before roster.json may have been rounded, too."""
    return now is not None and abs(now.answer - saved.answer) <= now.tolerance / 2


def _carry_over(earlier_key: Key, earlier: Roster, key: Key, index: Index) -> list[str]:
    """Give the new key the lecturer's edits. Returns the earlier students who have other answers now, or none."""
    changed = []
    deleted = []
    for before, (name, problems) in zip(earlier.students, earlier_key.items()):
        student = index.one(name)
        now = key[student.id] if student else {}
        if all(_is_as_saved(now.get(problem), right) for problem, right in problems.items()):
            now.update({problem: Right(now[problem].answer, right.tolerance) for problem, right in problems.items()})
            deleted.append(before.answers.keys() - problems.keys())
            _delete(deleted[-1], now)
        elif student or not CANVAS_OWN.fullmatch(identity(name)):
            changed.append(name)
    cancelled = set.intersection(*deleted) if deleted else set()  # for all, and so for a late student too
    for rights in key.values():
        _delete(cancelled, rights)
    return changed


def _delete(problems: Iterable[str], rights: dict[str, Right]) -> None:
    for problem in problems:
        rights.pop(problem, None)


def _files(chosen: sheet.Sheet, roster: Roster, dealt: dict[str, list[Task]]) -> dict[str, bytes]:
    """All but the key."""
    articles = [pages.articles(chosen, student.label, dealt[student.id]) for student in roster.students]
    files = {}
    for student, (blank, solved) in zip(roster.students, articles):
        files[f"sheets/{student.file_name}"] = pages.page(chosen.title, [blank])
        files[f"keys/{student.file_name}"] = pages.page(f"{chosen.title}: the key", [solved])
    files["print.html"] = pages.page(chosen.title, (blank for blank, _ in articles))
    files["key.html"] = pages.page(f"{chosen.title}: the key", (solved for _, solved in articles))
    pools = banks.pools_of(itertools.chain(*dealt.values()))
    files["moodle.xml"] = banks.moodle(f"{chosen.title} ({chosen.code})", pools)  # two weeks may have one title
    files["canvas.zip"] = banks.canvas(chosen.title, pools)
    rows = [(student.id, student.file_name, student.name, student.address) for student in roster.students]
    files["sheets.csv"] = rows_as_csv([("student", "file", "name", "address"), *rows])
    files[ROSTER] = roster.as_file()
    return files


def homework(path: Path, table: Path | None, folder: Path | None, id_title: str, encoding: str | None) -> list[str]:
    """Returns what the lecturer should be told."""
    if not path.exists():
        sheet.write_first(path)
        return [f"There was no {path}, so one was written, with a new secret. Choose its problems, and run this again."]
    chosen = sheet.read(path)
    if not table or not folder:
        raise InputError("Name the table of your students with --students, and a folder for their sheets with --out.")
    earlier_key = read_key(folder / "key.csv", encoding) if (folder / "key.csv").exists() else {}
    earlier = kept_roster(folder, list(earlier_key))
    restore_digits(earlier_key, earlier)
    is_in_the_folder = earlier.code == chosen.code if earlier.code else bool(earlier_key)
    sheet.refuse_old_numbers(path, chosen, is_in_the_folder)
    roster, notes = read_roster(table, id_title, Index(earlier.students if is_in_the_folder else []), encoding)
    roster.title = chosen.title
    roster.code = chosen.code
    dealt = deal(chosen, roster.students)
    as_dealt = _key_of(dealt)
    for student in roster.students:
        student.answers = {problem: right.answer for problem, right in as_dealt[student.id].items()}
    files = _files(chosen, roster, dealt)

    key = {student: dict(rights) for student, rights in as_dealt.items()}
    changed = _carry_over(earlier_key, earlier, key, Index(roster.students))
    if key != as_dealt and key.keys() - earlier_key.keys():
        notes.append("Your edits of the key are kept. The new students' rows have the usual tolerances.")
    files["key.csv"] = key_file(key)
    if changed:  # the sheets may have been handed out, and their key is then needed
        if (folder / DECISIONS).exists():
            problems = itertools.chain(*earlier_key.values())
            files[DECISIONS] = Decisions(folder, Index(earlier.students), problems, encoding).without(changed)
        notes.append(
            f"Of those in the key that was there, {len(changed)} now have another sheet or none: {excerpt(changed)}. "
            f"That key and its sheets are now in {set_aside(folder, (*_WRITTEN, ROSTER, DECISIONS))}."
        )
    notes += write_folder(folder, files, merged=["key.csv"])
    sheet.note_the_deal(path, chosen)
    if len(chosen.secret) < _SHORTEST_SECRET:
        notes.append(f"The secret has fewer than {_SHORTEST_SECRET} characters. A student's program could guess it.")
    return [
        *notes,
        f"{folder} has the homework for a class of {len(dealt)}.",
        "  For the students: sheets/ has a file for each, and print.html has them all.",
        "  For you alone: key.csv, the worked solutions in key.html and keys/, moodle.xml and canvas.zip.",
    ]
