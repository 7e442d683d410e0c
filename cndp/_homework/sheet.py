"""The lecturer's sheet file, and the variants that follow from it for each student."""

import hmac
import secrets
import string
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.files import decoded, read_bytes
from ..draw import Picture
from ..exercises._families import FAMILIES, family_of, variant
from ..exercises._families.problem import Problem, Question
from .tables import identity

_FIRST = Path(__file__).with_name("first_sheet.txt").read_text(encoding="utf-8")


class Sheet(NamedTuple):
    title: str
    secret: str
    problems: list[str]
    note: str = ""


class Task(NamedTuple):
    """One problem on one student's sheet."""

    number: int
    title: str
    problem: Problem
    picture: Picture | None

    def parts(self) -> Iterator[tuple[str, Question]]:
        """Each question with its name, such as 2b."""
        for letter, question in zip(string.ascii_lowercase, self.problem.questions):
            yield f"{self.number}{letter}", question


def listing() -> list[str]:
    return [f"{name:22}Chapter {family.chapter}: {family.title}" for name, family in FAMILIES.items()]


def write_first(path: Path) -> None:
    """A sheet file to edit, with a new secret. Only its owner may read it."""
    problems = ""
    for name, family in FAMILIES.items():
        problems += f'    {"" if family.chapter <= 2 else "# "}"{name}",  # Chapter {family.chapter}: {family.title}\n'
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(0o600, exist_ok=False)
    path.write_text(_FIRST.format(secret=secrets.token_hex(16), problems=problems), encoding="utf-8")


def read(path: Path) -> Sheet:
    text = decoded(path, read_bytes(path), errors="replace")
    if "\N{REPLACEMENT CHARACTER}" in text:  # TOML has one encoding, and the variants must not depend on an option
        raise InputError(f"{path}: Save the file as UTF-8.")
    try:
        settings = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: This is not TOML. {error}.") from None
    if set(settings) | {"note"} != set(Sheet._fields) or not isinstance(settings.get("note", ""), str):
        raise InputError(
            f"{path}: The file must set title, secret and problems. It may have a note in quotation marks, and nothing "
            f"else. It sets {excerpt(list(settings))}."
        )
    for name in ("title", "secret"):
        if not isinstance(settings[name], str) or not settings[name].strip() or not settings[name].isprintable():
            raise InputError(f"{path}: The {name} must be one line of text, in quotation marks.")
    if not isinstance(settings["problems"], list) or not settings["problems"]:
        raise InputError(f'{path}: The problems must be a list of one or more families, as in ["equilibrium"].')
    for name in settings["problems"]:
        family_of(name)
    return Sheet(**settings)


def deal(sheet: Sheet, student: str) -> list[Task]:
    """Neither the title, nor the order of the problems, nor any other student has a part in a variant."""
    tasks = []
    for place, name in enumerate(sheet.problems):
        repeats = sheet.problems[:place].count(name)
        seed = hmac.digest(sheet.secret.encode(), f"{name} {repeats} {identity(student)}".encode(), "sha256")
        problem = variant(name, seed.hex())
        tasks.append(Task(place + 1, FAMILIES[name].title, problem, problem.picture()))
    return tasks
