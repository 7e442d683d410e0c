"""The drawings that outlive their kernel. They lie beside the notebook, as files such as 12-3fa9c1-07be44.json.

The first number counts the drawings. The two digests stand for the notebook, and for the plan that its cell starts
from. A studio writes only to files that it has begun, so no run overwrites the drawing of another.
"""

import contextlib
import os
import re
from pathlib import Path

from ... import InputError
from ..._formats.files import checksum, write_whole
from .._whereabouts import notebook_file, notebook_folder, way_to_the_studio
from .drawing import read_drawing, write_drawing
from .plan import Plan

FOLDER = ".cndp/drawings"
OFFERED = 10
_NAME = re.compile(r"(\d+)-(\w+)-(\w+)\.json")


def _digest(text: str) -> str:
    return checksum(ascii(text).encode(), 6)


def latest_drawing() -> bytes | None:
    """What was drawn last, beside this notebook or beside the book's studio."""
    here = notebook_folder()
    folders = {here, here / os.path.dirname(way_to_the_studio())}
    with contextlib.suppress(OSError):  # a folder that may not be read offers nothing
        files = [path for folder in folders for path in (folder / FOLDER).glob("*.json")]
        ranked = [
            (path.stat().st_mtime_ns, int(name[1]), path) for path in files if (name := _NAME.fullmatch(path.name))
        ]
        if ranked:
            return max(ranked)[2].read_bytes()
    return None


class Shelf:
    """The drawings as one studio sees them, which starts from the plan `first`."""

    def __init__(self, first: Plan) -> None:
        self.folder = notebook_folder() / FOLDER
        self.first = write_drawing(first)
        self.notebook = _digest(notebook_file().name)
        self.start = _digest(self.first)
        self.kept = self.first
        self.files: dict[int, Path] = {}

    def _names(self) -> list[re.Match[str]]:
        matches = (_NAME.fullmatch(path.name) for path in self.folder.glob("*.json"))
        return [match for match in matches if match]

    def earlier(self) -> list[Plan]:
        """The latest drawings, each once. Those of this notebook come first, and among them those of this cell."""

        def rank(name: re.Match[str]) -> tuple[bool, bool, int]:
            return name[2] == self.notebook, name[3] == self.start, int(name[1])

        plans: dict[str, Plan] = {}
        with contextlib.suppress(OSError):  # a folder that may not be read offers nothing
            for name in sorted(self._names(), key=rank, reverse=True):
                with contextlib.suppress(OSError, InputError):  # a damaged file is passed over, and left alone
                    plan = read_drawing((self.folder / name[0]).read_bytes())
                    text = write_drawing(plan)
                    if plan.places and text != self.first:
                        plans.setdefault(text, plan)
                if len(plans) == OFFERED:
                    break
        return list(plans.values())

    def _new_file(self) -> Path:
        self.folder.mkdir(parents=True, exist_ok=True)
        count = max((int(name[1]) for name in self._names()), default=0)
        path = self.folder / f"{count + 1}-{self.notebook}-{self.start}.json"
        path.touch(exist_ok=False)
        return path

    def keep(self, plan: Plan, sheet: int) -> None:
        """Write the plan to the file of this sheet. A plan that replaces a drawing comes with a new sheet."""
        text = write_drawing(plan)
        if text == self.kept:
            return
        try:
            if sheet not in self.files:
                self.files[sheet] = self._new_file()
            write_whole(self.files[sheet], text.encode())
        except OSError as error:
            raise InputError(
                f"This drawing cannot be kept for next time in {FOLDER} ({error.strerror}). Press Save to keep it."
            ) from None
        self.kept = text
