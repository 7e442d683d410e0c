"""Files as text and as lines, and writing one so that no work is left half written."""

import codecs
import hashlib
import io
import json
import os
import re
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, excerpt

MAX_BYTES = 200_000_000
MAX_LINES = 4_000_000
ENCODING_ADVICE = (
    "Save it as UTF-8, or name its encoding, such as cp1252 for Western Europe: "
    "encoding='cp1252' in Python, and --encoding cp1252 in a command."
)
File = str | os.PathLike[str]

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
_NUMBER = re.compile(r"[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?|inf|infinity)", re.IGNORECASE)


class Line(NamedTuple):
    file: str
    number: int
    text: str

    def fault(self, cause: str) -> InputError:
        return InputError(f"{self.file}, line {self.number}: {cause}")

    def amount(self, word: str, what: str, infinite: bool = False) -> float:
        """A number of at least 0."""
        if not _NUMBER.fullmatch(word):
            advice = " Write decimals with a point, and nothing between thousands." if "," in word else ""
            raise self.fault(f"The {what} {excerpt(word)} is not a number.{advice}")
        value = float(word)
        if value < 0 or (value > 1e100 and not infinite):
            raise self.fault(f"The {what} is {excerpt(word)}. It must lie between 0 and 1e100.")
        return value

    def whole(self, word: str, what: str) -> int:
        if not re.fullmatch(r"[-+]?[0-9]{1,18}(\.0*)?", word):
            raise self.fault(f"The {what} {excerpt(word)} is not a whole number.")
        return int(word.partition(".")[0])


def read_bytes(path: File) -> bytes:
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError(f"{path}: The file is larger than {MAX_BYTES // 10**6} MB.")
            return file.read(MAX_BYTES)
    except (OSError, TypeError) as error:
        raise InputError(f"{path}: The file cannot be read ({getattr(error, 'strerror', 'not a path')}).") from None


def decoded(path: File, data: bytes, encoding: str | None = None, errors: str = "strict") -> str:
    """The text of a file's bytes. A byte-order mark names the encoding, or else the caller does, or it is UTF-8."""
    encoding = json.detect_encoding(data).removesuffix("-sig") if data.startswith(_MARKS) else encoding or "utf-8"
    try:
        text = data.decode(encoding, errors)
    except (LookupError, TypeError):
        raise InputError(f"The encoding {excerpt(encoding)} is not known. Name one such as 'cp1252'.") from None
    except UnicodeError:
        raise InputError(f"{path}: The file is not text in {encoding.upper()}. {ENCODING_ADVICE}") from None
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"{path}: The file has more than {MAX_LINES:,} lines.")
    return re.sub("[\ufeff\u200b\x1a]", "", text)


def read_lines(path: File, comment: str) -> list[Line]:
    """The lines that are not blank, stripped. The pattern `comment` finds the comment in a line.

    All that carries meaning in TNTP and DIMACS is ASCII, so a comment may hold any bytes.
    """
    text = decoded(path, read_bytes(path), errors="replace").replace("−", "-")
    rows = enumerate(io.StringIO(text, newline=None), 1)
    lines = [Line(str(path), number, row.strip()) for number, row in rows if row.strip()]
    if not lines:
        raise InputError(f"{path}: The file is empty.")
    if "\0" in text and any("\0" in re.sub(comment, "", line.text) for line in lines):
        raise InputError(f"{path}: This is not a text file. Unpack it if it is compressed, or save it as UTF-8.")
    return lines


def write_whole(path: Path, data: bytes, mode: int = 0o666) -> None:
    """All or nothing, also if the program is stopped midway. At no time can more people read it than `mode` allows."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.unlink(missing_ok=True)
    draft.touch(mode)
    draft.write_bytes(data)
    draft.replace(path)


def checksum(data: bytes, digits: int = 64) -> str:
    """The first digits of the SHA-256."""
    return hashlib.sha256(data).hexdigest()[:digits]
