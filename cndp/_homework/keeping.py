"""Write files so that nothing is lost which the lecturer has made or edited."""

import itertools
from collections.abc import Collection, Iterable
from pathlib import Path

from .._engine import InputError, excerpt
from .._formats.files import checksum, write_whole
from .tables import read_table

_RECORD = ".checksums"  # of the files that the last run wrote, one to a line


def set_aside(folder: Path, names: Iterable[str]) -> Path:
    aside = next(path for path in (folder / f"earlier-{i}" for i in itertools.count(1)) if not path.exists())
    aside.mkdir(0o700)
    for name in names:
        if (folder / name).exists():
            (aside / name).parent.mkdir(exist_ok=True)
            (folder / name).rename(aside / name)
    return aside


def write_folder(folder: Path, files: dict[str, bytes], merged: Collection[str] = ()) -> list[str]:
    """An edited file is set aside, unless it is among the `merged`, whose new contents have the edits."""
    checksums = [checksum(data) for data in files.values()]
    record = folder / _RECORD
    known = {*checksums, *(record.read_text(errors="replace").split() if record.exists() else ())}
    present = [name for name in files if name not in merged and (folder / name).exists()]
    theirs = [name for name in present if checksum((folder / name).read_bytes()) not in known]
    notes = (
        [f"Files that may hold your edits are now in {set_aside(folder, theirs)}: {excerpt(theirs)}."] if theirs else []
    )
    folder.mkdir(0o700, parents=True, exist_ok=True)
    for name, data in files.items():
        is_public = name == "print.html" or name.startswith("sheets/")  # all else gives answers or people away
        write_whole(folder / name, data, 0o666 if is_public else 0o600)
    write_whole(record, "\n".join(checksums).encode(), 0o600)
    return notes


def refuse_another_file(target: Path, option: str, column: str, encoding: str | None) -> None:
    """A table of marks replaces only an earlier one, which has the same column of totals."""
    if target.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"The marks are a CSV file, which a spreadsheet opens. End the name {target} in .csv.")
    try:
        if target.exists() and target.stat().st_size:
            read_table(target, "marks", [column], encoding)
    except InputError:
        cause = f"The marks would overwrite {target}, which has no column {column}."
        raise InputError(f"{cause} Give {option} another name.") from None


def write_marks(target: Path, data: bytes) -> list[str]:
    """The earlier marks may have the lecturer's corrections."""
    before = target.read_bytes() if target.exists() else b""
    notes = []
    if before not in (b"", data):
        names = (target.with_stem(f"{target.stem}-earlier-{i}") for i in itertools.count(1))
        earlier = next(name for name in names if not name.exists())
        write_whole(earlier, before, 0o600)
        notes.append(f"The marks that were in {target} are now in {earlier}.")
    write_whole(target, data, 0o600)
    return notes
