"""The `cndp` command: lab, lecture and book for a reader, and homework, mark and enable for a class."""

import argparse
import io
import itertools
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from .._engine import InputError
from .._lab import course
from . import launch

_OWN_COMMANDS = ("homework", "mark", "enable", "disable")  # which start no other program


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("cndp", description="A course on the continuous network design problem.")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, text in {
        "lab": "Open the course in JupyterLab. Other options, such as --no-browser, go to Jupyter.",
        "lecture": "Open a deck of slides with live explorers. Other options go to Jupyter.",
        "book": "Build the website into FOLDER/_build/html. Other options go to Jupyter Book.",
    }.items():
        command = commands.add_parser(name, help=text, description=text)
        if name == "lecture":
            command.add_argument("number", type=int, metavar="NUMBER", help="the deck, from 1 to 6")
        if name == "book":
            command.add_argument("--pdf", action="store_true", help="also print the book, with Chromium or Chrome")
            command.add_argument("--config", default="", metavar="FILE", help="settings in the place of _config.yml")
        where = "where your copy of the course is kept (default: here if this is one, and else cndp-course)"
        command.add_argument("folder", nargs="?", type=Path, metavar="FOLDER", help=where)

    text = "Make a sheet with its own numbers for each student, a key, and question banks for Moodle and Canvas."
    homework = commands.add_parser("homework", help=text, description=text)
    what = homework.add_mutually_exclusive_group(required=True)
    what.add_argument("sheet", nargs="?", type=Path, metavar="SHEET", help="a TOML file, which is written if missing")
    what.add_argument("--list", action="store_true", help="print the families of problems")
    homework.add_argument("--students", type=Path, metavar="ROSTER", help="your platform's export of the class")
    homework.add_argument("--id", default="", metavar="COLUMN", help="the column from which the variants follow")
    homework.add_argument("--out", type=Path, metavar="FOLDER", help="where the sheets and the key go")

    text = "Mark a table of answers against the key of their homework."
    mark = commands.add_parser("mark", help=text, description=text)
    mark.add_argument("key", type=Path, metavar="KEY", help="the key.csv that cndp homework wrote")
    mark.add_argument("answers", type=Path, metavar="ANSWERS", help="a form's export, with the columns 1a, 1b, ...")
    mark.add_argument(
        "--out", type=Path, metavar="MARKS", help="the table to write (default: marks.csv beside the key)"
    )
    mark.add_argument("--gradebook", type=Path, metavar="FILE", help="also write the totals, for Canvas or Moodle")
    mark.add_argument("--feedback", type=Path, metavar="FOLDER", help="also write a page for each student")
    for command in (homework, mark):
        command.add_argument("--encoding", metavar="NAME", help="that of the CSV files, such as cp1252, if not UTF-8")

    text = "Give the course to every Jupyter server in this environment, as under JupyterHub."
    enable = commands.add_parser("enable", help=text, description=text)
    enable.add_argument("folder", nargs="?", type=Path, metavar="FOLDER", help="your edition (default: the whole book)")
    commands.add_parser("disable", help="Undo enable. The students' files stay.")
    return parser


def split(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """Our own arguments, and the options to pass on."""
    if not arguments or arguments[0] in _OWN_COMMANDS:
        return list(arguments), []
    command = arguments[0]
    ours = ("-h", "--help", "--pdf", "--config") if command == "book" else ("-h", "--help")
    own = [command]
    others: list[str] = []
    for before, word in itertools.pairwise(arguments):
        if word.startswith("-"):
            is_ours = word.partition("=")[0] in ours
        else:
            follows_an_option = before.startswith("-") and "=" not in before and before not in ours
            is_ours = not (follows_an_option and launch.takes_a_value(command, before))
        (own if is_ours else others).append(word)
    return own, others


def _for_the_class(chosen: argparse.Namespace) -> None:
    """Each command imports only its own part, so that no other waits for it."""
    if chosen.command == "mark":
        from .._homework.marking import Targets, mark

        targets = Targets(chosen.out or chosen.key.with_name("marks.csv"), chosen.gradebook, chosen.feedback)
        notes = mark(chosen.key, chosen.answers, targets, chosen.encoding)
    elif chosen.command == "homework":
        from .._homework import dealing, sheet

        if chosen.list:
            notes = sheet.listing()
        else:
            notes = dealing.homework(chosen.sheet, chosen.students, chosen.out, chosen.id, chosen.encoding)
    else:
        from .classroom import switch

        notes = switch(True, chosen.folder) if chosen.command == "enable" else switch(False)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a terminal may lack the letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    print(*notes, sep="\n")


def _on_the_course(chosen: argparse.Namespace, options: list[str]) -> None:
    """Bring the copy of the course up to date, and start a program on it."""
    folder = (chosen.folder or Path("." if course.is_course(Path()) else course.FOLDER)).expanduser().resolve()
    for note in course.copy_to(folder):
        print(note, flush=True)
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # kernels come from this Python, whatever others the reader has
    if chosen.command == "book":
        launch.book(folder, options, chosen.pdf, chosen.config)
    elif chosen.command == "lecture":
        launch.lab(folder, launch.deck(folder, chosen.number), options)
    else:
        launch.lab(folder, f"/lab/tree/{course.WELCOME}", options)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Returns the exit status."""
    own, options = split(sys.argv[1:] if arguments is None else arguments)
    chosen = _parser().parse_args(own)
    try:
        if chosen.command in _OWN_COMMANDS:
            _for_the_class(chosen)
        else:
            _on_the_course(chosen, options)
    except (InputError, OSError) as error:
        print(f"cndp: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130  # the exit status that shells give to Ctrl-C
    return 0
