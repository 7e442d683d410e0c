"""The lecturer's sheet file. Its secret must serve for one homework only, since the solutions are handed out."""

import contextlib
import hmac
import json
import re
import secrets
import tomllib
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt
from .._formats.files import decoded, read_bytes, write_whole
from ..exercises._families import FAMILIES, family_of

_FIRST = Path(__file__).with_name("first_sheet.txt").read_text(encoding="utf-8")


class Sheet(NamedTuple):
    title: str
    secret: str
    problems: list[str]
    note: str = ""
    version: int = 1  # of the dice, which are wide from 2 on
    dealt: str = ""  # the codes of the secret and of the contents that were last dealt out, and the file's path then

    def signed(self, text: str) -> str:
        """Digits that follow from the text and the secret, and give neither away."""
        return hmac.digest(self.secret.encode(), text.encode(), "sha256").hex()

    @property
    def code(self) -> str:
        return self.signed("code")[:6]

    @property
    def contents_code(self) -> str:
        return self.signed(" ".join([self.title, *self.problems]))[:6]


def listing() -> list[str]:
    return [f"{name:22}Chapter {family.chapter}: {family.title}" for name, family in FAMILIES.items()]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def write_first(path: Path) -> None:
    """A sheet file to edit, with a new secret. Only its owner may read it."""
    problems = ""
    for name, family in FAMILIES.items():
        problems += f'    {"" if family.chapter <= 2 else "# "}"{name}",  # Chapter {family.chapter}: {family.title}\n'
    text = _FIRST.format(title=_quoted(f"Homework {path.stem}"), secret=secrets.token_hex(16), problems=problems)
    write_whole(path, f"{text}dealt = {_quoted(f'- - {path.resolve()}')}\n".encode(), 0o600)


def read(path: Path) -> Sheet:
    text = decoded(path, read_bytes(path), errors="replace")
    if "\N{REPLACEMENT CHARACTER}" in text:  # TOML has one encoding, and the variants must not depend on an option
        raise InputError(f"{path}: Save the file as UTF-8.")
    try:
        sheet = Sheet(**tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: This is not TOML. {error}.") from None
    except TypeError:
        raise InputError(
            f"{path}: The file must set title, secret and problems. It may also set note, version and dealt, and "
            f"nothing else. It sets {excerpt(list(tomllib.loads(text)))}."
        ) from None
    for name, value in (("title", sheet.title), ("secret", sheet.secret)):
        if not isinstance(value, str) or not value.strip() or not value.isprintable():
            raise InputError(f"{path}: The {name} must be one line of text, in quotation marks.")
    if not isinstance(sheet.note, str) or not isinstance(sheet.dealt, str) or sheet.version not in (1, 2):
        raise InputError(f"{path}: The note and dealt must be text in quotation marks, and the version 1 or 2.")
    if not isinstance(sheet.problems, list) or not sheet.problems:
        raise InputError(f'{path}: The problems must be a list of one or more families, as in ["equilibrium"].')
    for name in sheet.problems:
        family_of(name)
    return sheet


def _is_a_twin(other: Path, path: Path, sheet: Sheet) -> bool:
    try:
        return read(other).secret == sheet.secret and not other.samefile(path)
    except InputError:
        return False


def refuse_old_numbers(path: Path, sheet: Sheet, is_in_the_folder: bool) -> None:
    """Refuse a copy, and a file that was edited for another week. `is_in_the_folder` if it was dealt there before."""
    code, contents, origin = [*sheet.dealt.split(" ", 2), "", ""][:3]
    cause = ""
    way_back = "delete its line that starts with dealt"
    if _is_a_twin(Path(origin), path, sheet):
        cause = f"is a copy of {origin}"
    elif code == sheet.code and contents != sheet.contents_code and not is_in_the_folder:
        cause = "was dealt out to another folder, with another title or other problems"
    elif sheet.version == 1 and not is_in_the_folder:  # such a file has no line dealt
        for other in path.parent.glob("*.toml"):
            if _is_a_twin(other, path, sheet) and (
                other.stem < path.stem or other.stat().st_mtime < path.stat().st_mtime
            ):
                cause = f"has the same secret as {other}"
                way_back = "move the other file to another folder"
    if cause:
        raise InputError(
            f"{path} {cause}. So it would give each student the same numbers again, whose solutions may be public. For "
            f'new numbers, change its secret, as in secret = "{secrets.token_hex(16)}". If you want the same numbers, '
            f"{way_back}."
        )


def note_the_deal(path: Path, sheet: Sheet) -> None:
    """Rewrite the line `dealt`, and nothing else."""
    dealt = f"{sheet.code} {sheet.contents_code} {path.resolve()}"
    if sheet.version > 1 and dealt != sheet.dealt:
        text = re.sub(r"(?m)^[ \t]*dealt[ \t]*=.*\n?", "", decoded(path, read_bytes(path)))
        with contextlib.suppress(PermissionError):
            write_whole(path.resolve(), f"{text.rstrip()}\ndealt = {_quoted(dealt)}\n".encode(), 0o600)
