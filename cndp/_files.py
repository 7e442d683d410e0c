"""Write a file so that no reader's work is left half written."""

from pathlib import Path


def write_whole(path: Path, data: bytes) -> None:
    """All or nothing, also if the program is stopped midway."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.part")
    draft.write_bytes(data)
    draft.replace(path)
