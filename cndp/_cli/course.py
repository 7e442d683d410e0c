"""The reader's own copy of the course. A file that the reader has changed is never overwritten."""

import hashlib
import json
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
SOURCE = _PACKAGE / "_course" if (_PACKAGE / "_course").is_dir() else _PACKAGE.parent  # a wheel, or the checkout
CONTENTS = ("_config.yml", "_toc.yml", "notebooks/*.md", "notebooks/lectures/*.md", "figures/*.*", "docs/*.*")
RECORD = ".cndp/copied.json"  # {"version": 1, "files": {path: SHA-256 of the edition that was last offered}}
UPDATES = "_updates"


def is_course(folder: Path) -> bool:
    return (folder / RECORD).is_file() or folder.resolve() == SOURCE


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def _write(path: Path, data: bytes) -> None:
    """All or nothing, so that an interrupted copy is not mistaken for the reader's work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(data)
    draft.replace(path)


def copy_to(folder: Path) -> list[str]:
    """Add what is missing, and renew what the reader has not touched. Returns what the reader should be told."""
    if folder == SOURCE:
        return []
    try:
        offered = dict(json.loads((folder / RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        offered = {}  # with no record, every file that differs counts as the reader's
    notes = [] if offered else [f"The course is in {folder}."]
    for source in sorted(path for pattern in CONTENTS for path in SOURCE.glob(pattern)):
        name, edition = source.relative_to(SOURCE).as_posix(), _digest(source)
        target = folder / name
        present = _digest(target) if target.exists() else None
        if present != edition and present in (None, offered.get(name)):
            _write(target, source.read_bytes())
        elif edition not in (present, offered.get(name)):
            _write(folder / UPDATES / name, source.read_bytes())
            notes.append(f"Your {name} is kept as it is. The new edition is {UPDATES}/{name}.")
        offered[name] = edition
    _write(folder / RECORD, json.dumps({"version": 1, "files": offered}, indent=1).encode())
    return notes
