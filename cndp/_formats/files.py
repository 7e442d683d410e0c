"""Files as text and as lines, and writing one so that no work is left half written."""

import codecs
import os
import re
from pathlib import Path
from typing import NamedTuple

from .._engine import InputError, quote

MAX_BYTES = 200_000_000
File = str | os.PathLike[str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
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
            raise self.fault(f"The {what} {quote(word)} is not a number.{advice}")
        value = float(word)
        if value < 0 or (value > 1e100 and not infinite):
            raise self.fault(f"The {what} is {quote(word)}. It must lie between 0 and 1e100.")
        return value

    def whole(self, word: str, what: str) -> int:
        if not re.fullmatch(r"[-+]?[0-9]{1,18}(\.0*)?", word):
            raise self.fault(f"The {what} {quote(word)} is not a whole number.")
        return int(word.partition(".")[0])


def read_text(path: File, code_page: str | None = None) -> tuple[str, bool]:
    """The file's text, and whether its encoding is unknown.

    Unicode is recognised. Anything else is in the given code page, or failing that is taken for Western.
    """
    try:
        with Path(path).open("rb") as file:
            if os.fstat(file.fileno()).st_size > MAX_BYTES:
                raise InputError(f"{path}: The file is larger than {MAX_BYTES // 10**6} MB.")
            data = file.read(MAX_BYTES)
    except (OSError, TypeError) as error:
        raise InputError(f"{path}: The file cannot be read ({getattr(error, 'strerror', 'not a path')}).") from None
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path}: This is not a text file. Save a workbook as CSV, and unpack an archive first.")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    is_unknown = False
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        is_unknown = code_page is None
        if encoding == "utf-8":
            encoding = code_page or "cp1252"
        try:
            text = data.decode(encoding, errors="replace" if is_unknown else "strict")
        except (LookupError, TypeError, UnicodeDecodeError):
            raise InputError(f"{path}: The file cannot be read in the encoding {quote(encoding)}.") from None
    if "\0" in text:
        raise InputError(f"{path}: This is not a text file. If it is compressed, unpack it first.")
    return re.sub("[\ufeff\u200b\x1a]", "", text), is_unknown


def read_lines(path: File) -> list[Line]:
    """The lines that are not blank, stripped.

    Everything that carries meaning in TNTP and DIMACS is ASCII, so a legacy code page can only garble comments.
    """
    text, _ = read_text(path)
    rows = re.split(r"\r\n|\r|\n", text.replace("−", "-"))
    lines = [Line(str(path), number, row.strip()) for number, row in enumerate(rows, 1) if row.strip()]
    if not lines:
        raise InputError(f"{path}: The file is empty.")
    return lines


def write_whole(path: Path, data: bytes) -> None:
    """All or nothing, also if the program is stopped midway."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(data)
    draft.replace(path)
