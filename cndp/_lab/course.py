"""The reader's own copy of the course. A file that the reader has changed is never overwritten.

A page that the reader has deleted stays deleted.
"""

import json
from pathlib import Path
from typing import NamedTuple

from .._formats.files import checksum, write_whole
from .saving import originals

_PACKAGE = Path(__file__).resolve().parents[1]
SOURCE = _PACKAGE / "_course" if (_PACKAGE / "_course").is_dir() else _PACKAGE.parent  # a wheel, or the checkout
CONTENTS = ("_config.yml", "_toc.yml", "notebooks/*.md", "notebooks/lectures/*.md", "figures/*.*", "docs/**/*.*")
RECORD = ".cndp/copied.json"  # {"version": 1, "files": {path: SHA-256 of the edition that was last offered}}
UPDATES = "_updates"
WELCOME = "notebooks/00-welcome.md"
FOLDER = "cndp-course"  # unless the reader names another
# The chapters' SHA-256, by file name. In a checkout nothing else tells the book's text from the reader's.
CHECKSUMS = Path(__file__).with_name("chapters.json")
EARLIER = Path(__file__).with_name("earlier.txt")  # those of the pages that were released up to 1.9, shortened
EDITION = "cndp-edition"  # the folder beside Jupyter's settings in which `cndp enable` leaves one
EDITION_RECORD = "edition.json"


def is_course(folder: Path) -> bool:
    return (folder / RECORD).is_file() or folder.resolve() == SOURCE


def _is_edition(data: bytes, digest: str | None) -> bool:
    """Whether a file is the edition with this digest, apart from what saving it in Jupyter changes."""
    return checksum(data) == digest or any(checksum(original) == digest for original in originals(data))


def _was_passed_over(data: bytes) -> bool:
    """Whether it is a page of an earlier edition in which only the Property Inspector has written.

    Up to version 1.9 an upgrade took that for the reader's work, and the record then forgot which edition it was.
    """
    if b"editable" not in data:
        return False
    earlier = EARLIER.read_text().split()
    return any(checksum(original, 12) in earlier for original in originals(data))


def is_the_books(path: Path) -> bool:
    """Whether the file is a chapter of this edition, unchanged. No other notebook may run by itself."""
    digest = json.loads(CHECKSUMS.read_bytes()).get(path.name)
    return digest is not None and _is_edition(path.read_bytes(), digest)


class Edition(NamedTuple):
    """A lecturer's course as it would be published. Its folder has the `files`, and this record."""

    folder: Path
    origin: str  # the lecturer's own copy
    welcome: str
    files: list[str]
    withheld: list[str]  # the names of the exercises whose answers `check` must not know

    def has(self, path: Path) -> bool:
        """Whether the file is one of its pages, unchanged."""
        pages = (self.folder / name for name in self.files if Path(name).name == path.name)
        return any(_is_edition(path.read_bytes(), checksum(page.read_bytes())) for page in pages)


def edition_in(folder: Path) -> Edition | None:
    record = folder / EDITION_RECORD
    return Edition(folder, **json.loads(record.read_bytes())) if record.exists() else None


def _last_offered(folder: Path) -> dict[str, str]:
    try:
        return dict(json.loads((folder / RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # with no record, every file that differs counts as the reader's


def books_files(folder: Path) -> set[str]:
    """The names of the files that came with the book, whether or not the reader has kept them."""
    if folder.resolve() == SOURCE:
        docs = {path.relative_to(SOURCE).as_posix() for path in SOURCE.glob("docs/**/*.*")}
        return docs | {f"notebooks/{name}" for name in json.loads(CHECKSUMS.read_bytes())}
    return set(_last_offered(folder))


def _offer(folder: Path, name: str, edition: bytes, last_offered: str | None, has_pages: bool) -> bool:
    """Bring one file up to date. Returns whether the edition had to be put beside the reader's own."""
    target = folder / name
    if not target.exists():
        is_deleted = last_offered and target.suffix == ".md" and has_pages
        if not is_deleted:
            write_whole(target, edition)
        return False
    present = target.read_bytes()
    is_new = checksum(edition) != last_offered
    if _was_passed_over(present) or (is_new and _is_edition(present, last_offered)):
        write_whole(target, edition)
        return False
    if not is_new or _is_edition(present, checksum(edition)) or _is_edition(edition, last_offered):
        return False
    write_whole(folder / UPDATES / name, edition)
    return True


def _withdraw(target: Path, last_offered: str) -> bool:
    """Delete a file unless the reader has changed it. Returns whether it is gone."""
    if target.is_file() and _is_edition(target.read_bytes(), last_offered):
        target.unlink()
    return not target.exists()


def copy_to(folder: Path, edition: Edition | None = None) -> list[str]:
    """Add what is new, and renew what the reader has not touched. Returns what the reader should be told."""
    if folder == SOURCE:
        return []
    offered = _last_offered(folder)
    has_pages = (folder / "notebooks").is_dir()  # whoever deletes them all wants to start again
    notes = [] if offered else [f"The course is in {folder}."]
    names = sorted(path.relative_to(SOURCE).as_posix() for pattern in CONTENTS for path in SOURCE.glob(pattern))
    if edition:
        names = edition.files
        for name in offered.keys() - names:
            (folder / UPDATES / name).unlink(missing_ok=True)
            if _withdraw(folder / name, offered[name]):
                del offered[name]  # so that it comes back with a later edition
    for name in names:
        data = Path(edition.folder if edition else SOURCE, name).read_bytes()
        if _offer(folder, name, data, offered.get(name), has_pages):
            notes.append(f"Your {name} is kept as it is. The new edition is {UPDATES}/{name}.")
        offered[name] = checksum(data)
    write_whole(folder / RECORD, json.dumps({"version": 1, "files": offered}, indent=1).encode())
    return notes
