"""The files that GMNS keeps beside its table of links."""

import re
from functools import cached_property
from pathlib import Path

from .._engine import InputError
from .columns import plain
from .files import read_bytes
from .rows import RoleTable
from .spreadsheets import read_sheet
from .units import METRES, METRES_A_MINUTE, size_of

# Turns, stretches and lanes of a link, times of day, signals, tolls and further delay functions.
_UNREAD = r"(movement|turn|segment|lane|signal|toll|preload|vdf)s?(_\w+)?|links?_(tod|tolls?|vdf)"


class Folder:
    """It is empty unless the links are a file of GMNS. Files that the reader ignores are not in it."""

    def __init__(self, links: RoleTable) -> None:
        self._links = links.sheet.path
        self._encoding = links.choices.encoding
        self._files: list[Path] = []
        if self._links and (plain(links.title("from")) == "fromnodeid" or self._links.stem.lower() == "link"):
            ignored = links.choices.ignored
            for path in sorted(self._links.parent.iterdir()):
                is_table = path.suffix.lower() in (".csv", ".xlsx") and path.is_file() and path != self._links
                if is_table and not any(name in ignored for name in (path, path.name, path.stem)):
                    self._files.append(path)

    def _named(self, pattern: str) -> list[Path]:
        """The files of such a name that have more than a line of titles."""
        named = [path for path in self._files if re.fullmatch(pattern, path.stem, re.IGNORECASE)]
        return [path for path in named if re.search(rb"\w[^\r\n]*+[\r\n]\W*+\w", read_bytes(path))]

    def _one(self, pattern: str) -> Path | None:
        named = self._named(pattern)
        if len(named) > 1:
            raise InputError(
                f"Both {named[0]} and {named[1]} are there. Pass ignore=[{named[1].name!r}] for the first."
            )
        return named[0] if named else None

    def refuse_unread_files(self) -> None:
        names = [path.name for path in self._named(_UNREAD)]
        if names:
            raise InputError(
                f"{self._links}: {', '.join(names)} beside it would change the answer, and cannot be obeyed. Here all "
                "turns are allowed, and a link is the same along its length, in all lanes and at all times. "
                f"To do without, pass ignore={names}."
            )

    def nodes(self) -> Path | None:
        """The table of nodes, which for old_link.csv is old_node.csv if there is one."""
        twin = self._links.stem.lower().replace("link", "node") if self._links else ""
        return self._one(re.escape(twin) if "node" in twin else "") or self._one("nodes?")

    @cached_property
    def units(self) -> dict[str, float]:
        """The metres in a unit of `length`, and the metres a minute in one of `free_speed`, if config.csv has them."""
        path = self._one("config")
        if path is None:
            return {}
        sheet = read_sheet(path, "config", lambda cell: plain(cell) in ("longlength", "speed"), self._encoding)
        units = {}
        for header, row in zip(sheet.rows, sheet.rows[1:]):
            stated = {plain(title): str(cell) for title, cell in zip(header.cells, row.cells) if cell != ""}
            for role, title, sizes in (("length", "longlength", METRES), ("free_speed", "speed", METRES_A_MINUTE)):
                if title in stated:
                    units[role] = size_of(stated[title], sizes, sheet.place(row))
        return units
