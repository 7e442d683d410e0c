"""Which column of a table holds what."""

import functools
import re
from collections.abc import Iterable, Mapping
from typing import Any

from .._engine import InputError, excerpt
from .spreadsheets import Row, Sheet

# For each role, the titles under which we know it. Those in a second string count only if none of the first is there.
LINKS = {
    "from": ["from tail source start origin init init_node from_node from_node_id start_node a_node"],
    "to": ["to head target end destination term term_node to_node to_node_id end_node b_node"],
    "latency": ["latency latency_function"],
    "price": ["price unit_price"],
    "free_flow_time": ["free_flow_time free_flow_travel_time fft fftt t0 vdf_fftt vdf_fftt1", "travel_time time"],
    "capacity": ["vdf_cap vdf_cap1", "capacity cap"],
    "b": ["b alpha bpr_b bpr_alpha vdf_alpha vdf_alpha1"],
    "power": ["power beta bpr_power bpr_beta vdf_beta vdf_beta1"],
    "length": ["length distance", "vdf_length vdf_length_mi vdf_length_km"],
    "free_speed": ["free_speed free_flow_speed", "vdf_free_speed vdf_free_speed_mph vdf_free_speed_kph"],
    "lanes": ["lanes"],
    "directed": ["directed one_way"],
    "two_way": ["two_way bidirectional"],
    "direction": ["direction"],
    "allowed_uses": ["allowed_uses allowed_use vdf_allowed_uses vdf_allowed_uses1 allowed_modes modes mode"],
    "toll": ["toll vdf_toll vdf_toll1 toll_auto toll_sov vdf_toll_auto vdf_toll_auto1 vdf_toll_sov vdf_toll_sov1"],
    # What a design's own CSV file says about its network.
    "undirected": ["undirected"],
    "permanent": ["permanent_latency"],
    "tail_is_zone": ["tail_is_zone"],
    "head_is_zone": ["head_is_zone"],
}
DEMAND = {
    "origin": [
        "origin orig o from source o_zone_id from_zone from_zone_id o_node_id from_node from_node_id row",
        *LINKS["from"],
    ],
    "destination": [
        "destination dest d to sink target d_zone_id to_zone to_zone_id d_node_id to_node to_node_id column",
        *LINKS["to"],
    ],
    "demand": ["demand trips volume flow", "value matrix"],
}
NODES = {
    "node": ["node node_id", "id name"],
    "x": ["x x_coord", "lon lng long longitude"],
    "y": ["y y_coord", "lat latitude"],
    "zone": ["zone is_zone centroid is_centroid"],
    "zone_id": ["zone_id"],
    "node_type": ["node_type"],
}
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
    """The reader's own word on columns: for a role, a title, one number for all rows, or None for no column."""

    def __init__(self, columns: Mapping[str, Any] | None, ignore: Iterable[str]) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"`columns` is {excerpt(columns)}. Give a dict such as {{'from': 'your title'}}.")
        self.given = dict(columns or {})
        self.ignored = Ignored(ignore)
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
