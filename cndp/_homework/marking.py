"""`cndp mark`. Only the stored key and the lecturer's decisions say what is right."""

from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.files import write_whole
from .._formats.spreadsheets import rows_as_csv
from . import pages
from .decisions import ALIAS, Decisions
from .keeping import refuse_another_file, write_folder, write_marks
from .points import is_blank, point
from .students import ROSTER, Index, Student, kept_roster
from .submissions import Form, Submission
from .tables import Right, read_key, restore_digits, title_of


class Targets(NamedTuple):
    marks: Path
    gradebook: Path | None
    feedback: Path | None


class Result(NamedTuple):
    student: Student
    rights: dict[str, Right]
    answers: dict[str, str]  # empty if the student has no row
    marks: dict[str, float]  # of the parts that are decided

    def mark(self, problem: str) -> str:
        return f"{self.marks[problem]:g}" if problem in self.marks else ""

    @property
    def total(self) -> str:
        """There is none while a part is undecided."""
        return f"{sum(self.marks.values()):g}" if len(self.marks) == len(self.rights) else ""


def _marked(result: Result, submission: Submission | None, decisions: Decisions) -> list[str]:
    """Fill in the result's marks, and return what the lecturer should know of them."""
    who = excerpt(result.student.id)
    notes = []
    for problem in result.rights:
        decision = decisions.marks.get((result.student.id, title_of(problem)))
        if decision:
            result.marks[problem] = decision.mark
            now = result.answers.get(problem, "")
            if decision.answer and now != decision.answer:
                change = f"is now {excerpt(now)}, and your mark was for {excerpt(decision.answer)}"
                notes.append(f"Changed: {problem} of {who} {change}. It stands until you delete it.")
    undecided = [problem for problem in result.rights if problem not in result.marks]
    if not undecided:
        return notes
    if not submission:
        return [*notes, f"Missing: {who} has no row."]
    if submission.doubt:
        return [*notes, f"Unreadable: row {submission.row}, of {who}, {submission.doubt}."]
    for problem in undecided:
        text = result.answers[problem]
        try:
            result.marks[problem] = point(text, result.rights[problem])
        except InputError as error:
            notes.append(f"Unreadable: {problem} of {who}, in row {submission.row}, is {excerpt(text)}. {error}")
    blank = [problem for problem in undecided if is_blank(result.answers[problem])]
    return [*notes, f"Blank: {who} has no answer to {', '.join(blank)}, and gets 0 there."] if blank else notes


def _ask(results: list[Result], decisions: Decisions) -> list[str]:
    """Give the lecturer a row for each answer that is undecided."""
    questions = [
        (result.student.id, problem, result.answers[problem], right.answer)
        for result in results
        for problem, right in result.rights.items()
        if result.answers and problem not in result.marks
    ]
    data = decisions.asking(questions)
    try:
        if data:
            write_whole(decisions.path, data, 0o600)
    except PermissionError:  # as when a spreadsheet on Windows has it open. The marks are written by now.
        return [f"{decisions.path} cannot be written, so it does not list the {len(questions)} answers to decide."]
    advice = (
        f"Answers for you to decide: {len(questions)}. Fill in their marks in {decisions.path}, and run this again."
    )
    return [advice] if questions else []


def _feedback(results: list[Result], title: str, keys: Path, folder: Path) -> list[str]:
    """The worked solutions are those that were stored with the key."""
    files = {}
    for result in results:
        solved = keys / result.student.file_name
        rows = [
            (name, result.answers.get(name, ""), right.answer, result.mark(name))
            for name, right in result.rights.items()
        ]
        stored = solved.read_text(encoding="utf-8", errors="replace") if solved.exists() else ""
        files[solved.name] = pages.feedback(title, result.student.label, rows, result.total, stored)
    lack = "" if keys.is_dir() else f" They have no worked solutions, since {keys} is not there."
    return [*write_folder(folder, files), f"{folder} has a page for each student.{lack}"]


def _summary(results: list[Result], problems: list[str]) -> list[str]:
    lines = []
    for problem in problems:
        marks = [result.marks[problem] for result in results if problem in result.marks]
        lines.append(f"{problem:>5}: {marks.count(1)} of {len(marks)} right")
    lines.append(f"Students with a total: {sum(bool(result.total) for result in results)} of {len(results)}.")
    given = [mark for result in results for mark in result.marks.values()]
    if sum(given) < len(given) / 4:
        lines.append("Few answers are right. Is this the key of these sheets?")
    return lines


def _refuse_a_loss(targets: Targets, sources: list[Path], title: str, encoding: str | None) -> None:
    taken = [path.resolve() for path in sources]
    for target, option, column in ((targets.marks, "--out", "total"), (targets.gradebook, "--gradebook", title)):
        if target and target.resolve() in taken:
            raise InputError(f"The marks would overwrite {target}. Give {option} another name.")
        if target:
            refuse_another_file(target, option, column, encoding)
            taken.append(target.resolve())
    if targets.feedback and (targets.feedback.resolve() in taken or targets.feedback.is_file()):
        raise InputError(f"{targets.feedback} is in use. Give --feedback a folder of its own.")


def mark(key_path: Path, answers: Path, targets: Targets, encoding: str | None) -> list[str]:
    """Write the marks. Returns what the lecturer should be told."""
    folder = key_path.parent
    key = read_key(key_path, encoding)
    problems = list(dict.fromkeys(problem for rights in key.values() for problem in rights))
    roster = kept_roster(folder, list(key))
    restore_digits(key, roster)
    index = Index(roster.students)
    decisions = Decisions(folder, index, problems, encoding)
    form = Form(answers, problems, encoding)
    rows = form.rows_by_student(index, decisions.aliases)
    notes = []
    results = []
    for student, rights in zip(roster.students, key.values()):
        submission = form.counting(student.id, rows[student.id], rights) if student.id in rows else None
        results.append(Result(student, rights, submission.answers if submission else {}, {}))
        notes += _marked(results[-1], submission, decisions)
        if len(rights) < len(problems):
            notes.append(f"Short: The key has {len(rights)} of the {len(problems)} parts for {excerpt(student.id)}.")
    notes = sorted(form.notes + notes, key=lambda note: note.partition(":")[0])
    if len(form.table.rows) > sum(map(len, rows.values())):
        notes.append(
            f"To give a row to a student, add this to {decisions.path}: the student, {ALIAS}, what they typed."
        )

    title = roster.title or "total"
    sources = [answers, key_path, decisions.path, folder, folder / "sheets", folder / "keys"]
    _refuse_a_loss(targets, sources, title, encoding)
    marks = [(result.student.id, *map(result.mark, problems), result.total) for result in results]
    notes += write_marks(targets.marks, rows_as_csv([("student", *problems, "total"), *marks]))
    notes.append(f"The marks are in {targets.marks}.")
    if targets.gradebook:
        totals = [(*result.student.cells, result.total) for result in results]
        notes += write_marks(targets.gradebook, rows_as_csv([(*roster.columns, title), *totals]))
        lack = (
            "" if roster.title else f" It lacks the roster's columns. Run cndp homework again, which writes {ROSTER}."
        )
        notes.append(f"The file to upload is {targets.gradebook}.{lack}")
    if targets.feedback:
        notes += _feedback(results, roster.title or "Homework", folder / "keys", targets.feedback)
    return [*notes, *_summary(results, problems), *_ask(results, decisions)]
