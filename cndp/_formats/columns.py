"""Which column of a table holds what."""

import functools
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from .._engine import InputError, amount, excerpt
from .spreadsheets import Row, Sheet

_TITLES = tomllib.loads(Path(__file__).with_name("titles.toml").read_text(encoding="utf-8"))
LINKS, DEMAND, NODES = (_TITLES[table] for table in ("links", "demand", "nodes"))
DEMAND["origin"] += LINKS["from"]
DEMAND["destination"] += LINKS["to"]
NUMERICAL = _TITLES["numerical"].split()
_ROLES = LINKS | DEMAND | NODES
TOTALS = ("total", "totals", "grandtotal", "sum", "summe", "gesamt", "all")
SIDES = ("_ab", "_ba")  # AequilibraE's endings for the two directions of a link


def plain(title: Any) -> str:
    """The title without case, spaces and signs, and without a unit in brackets.

    >>> plain("Free-flow time [min]"), plain("Capacity (AB)")
    ('freeflowtime', 'capacityab')
    """
    return _plain(str(title))


@functools.lru_cache(maxsize=100_000)  # each cell of a wide table is tried for each role
def _plain(text: str) -> str:
    return _letters(re.sub(r"[(\[](?!ab\b|ba\b).*?[)\]]", "", text.casefold()))


def _letters(name: Any) -> str:
    return re.sub(r"[\W_]", "", str(name).casefold())


def titles_of(role: str) -> set[str]:
    """All plain titles that stand for the role, for both directions or for one."""
    return {plain(title + side) for tier in _ROLES[role] for title in tier.split() for side in ("", *SIDES)}


_KNOWN = {plain(title) for tiers in _ROLES.values() for titles in tiers for title in titles.split()}


class Ignored:
    """The columns, files and tags that the reader wants to be passed over."""

    def __init__(self, names: Iterable[str]) -> None:
        if not isinstance(names, Iterable):
            raise InputError(f"`ignore` is {excerpt(names)}. Give a list of titles, names of files and tags.")
        self._names = {_letters(name) for name in ([names] if isinstance(names, str) else names)} - {""}

    def __contains__(self, name: Any) -> bool:
        """A title may be named with its unit, or without."""
        return _letters(name) in self._names or plain(name) in self._names


class Choices:
    """The reader's own word on the tables, as `from_tables` takes it.

    For a role, `given` has a title, one number for all rows, or None for no column.
    """

    def __init__(self, columns: Any, ignore: Iterable[str], encoding: str | None, price: Any, toll_factor: Any) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"`columns` is {excerpt(columns)}. Give a dict such as {{'from': 'your title'}}.")
        self.given = dict(columns or {})
        self.ignored = Ignored(ignore)
        self.encoding = encoding
        self.price = None if price is None else amount(price, "`price`")
        self.toll_factor = None if toll_factor is None else amount(toll_factor, "`toll_factor`")
        for role in self.given:
            if re.sub("_(ab|ba)$", "", str(role)) not in _ROLES:
                raise InputError(
                    f"`columns` has the key {excerpt(role)}. Its values are your titles, "
                    f"and its keys are among {', '.join(_ROLES)}."
                )
        self.ends = {"origin": self.given.get("from"), "destination": self.given.get("to")}  # trips may share them
        self.titles = {plain(title) for title in self.given.values() if isinstance(title, str)}

    def is_title(self, cell: Any) -> bool:
        return plain(cell) in _KNOWN or plain(cell) in self.titles

    def header(self, sheet: Sheet, roles: list[str]) -> Row | None:
        """The first row that has a title for each of the roles."""
        for row in sheet.rows[:100]:
            if all(self.matches(role, row, []) for role in roles):
                return row
        return None

    def matches(self, role: str, header: Row, taken: list[int], side: str = "") -> list[list[int]]:
        """The columns whose titles fit the role, in groups of which the first is the best."""
        titles = [plain(cell) for cell in header.cells]
        given = self.given.get(role + side, self.given.get(role))
        if isinstance(given, str):
            exact = [c for c, cell in enumerate(header.cells) if str(cell) == given]
            groups = [exact or [c for c, title in enumerate(titles) if title and title == plain(given)]]
        else:
            groups = []
            for tier in [*_ROLES[role], plain(self.ends.get(role) or "")]:
                known = {plain(title + ending) for title in tier.split() for ending in ("", side)}
                groups.append([c for c, title in enumerate(titles) if title in known and c not in taken])
        groups = [[c for c in group if header.cells[c] not in self.ignored] for group in groups]
        return [group for group in groups if group]
