"""The table of links: which nodes each joins, and which way it runs."""

import math
from collections.abc import Hashable
from typing import NamedTuple

from .._engine import InputError
from . import unread
from .columns import LINKS, SIDES, plain
from .link_values import Road, Roads
from .names import Names
from .rows import RoleTable
from .spreadsheets import Row
from .uses import rows_without_cars

_BPR = ("free_flow_time", "b", "power")
_OF_A_DESIGN = {"tail", "head", "latency", "price", "capacity", "flow", "load", "travel_time"}
_WAYS = ("direction", "directed", "two_way")


class Link(NamedTuple):
    tail: Hashable
    head: Hashable
    road: Road
    place: str


def is_a_design(table: RoleTable) -> bool:
    """Whether `Design.table` wrote it. Its tolls then belong to the design, as its flows do, and not to the roads."""
    return _OF_A_DESIGN.issubset(map(str, table.header.cells))


def is_directed(table: RoleTable, directed: bool | None) -> bool:
    """The reader's word, which must agree with that of the column `undirected`."""
    words = {not table.flag(row, "undirected") for row in table.rows} if table.has("undirected") else set()
    if directed is not None:
        words.add(directed)
    if len(words) > 1:
        raise InputError(
            f"{table.sheet.name}: The column 'undirected' must be the same in all rows, and agree with `directed`. "
            "To do without it, pass ignore=['undirected']."
        )
    return all(words)


def read_links(roads: Roads, names: Names, directed: bool) -> list[Link]:
    """The edges. In a directed network, a link that runs both ways becomes two. One that bars cars is closed."""
    table = roads.table
    _check_directions(table)
    table.skipped = rows_without_cars(table)
    _refuse_unread_columns(table)
    closed = Road(math.inf, 0.0, 0.0 if table.has("capacity", "_ab") else None)
    links = []
    for row in table.rows:
        place = table.sheet.place(row)
        tail = names.add(table.node(row, "from"), place)
        head = names.add(table.node(row, "to"), place)
        marks = ((tail, "tail_is_zone"), (head, "head_is_zone"))
        names.add_zones(node for node, role in marks if table.flag(row, role))
        sides = _sides(table, row, directed)
        ways = [closed if row.number in table.skipped else roads.road(row, side) for side in sides]
        if directed:
            ends = {"_ab": (tail, head), "_ba": (head, tail)}
            links += [Link(*ends[side], road, place) for side, road in zip(sides, ways)]
        elif row.number in table.skipped or (len(ways) == 2 and ways[0] == ways[1]):
            links.append(Link(tail, head, ways[0], place))
        else:
            raise InputError(f"{place}: The link runs one way, or its two ways differ. Leave out directed=False.")
    return links


def _refuse_unread_columns(table: RoleTable) -> None:
    choices = table.choices
    tolls_are_settled = choices.toll_factor is not None or "toll" in choices.given or is_a_design(table)
    if choices.toll_factor is None and choices.given.get("toll") is not None:
        raise InputError(f"`columns` names the tolls, and nothing says what they are worth. {unread.TOLLS.advice}")
    families = [unread.TOLLS, *unread.OF_LINKS]
    if not any(table.has(role) for role in _WAYS):  # beside these, GMNS's dir_flag only says how a line is drawn
        families.append(unread.DIRECTIONS)
    if choices.price is not None:
        families.append(unread.COSTS)
    roles = [role for role in LINKS if role != "toll" or tolls_are_settled]
    unread.refuse_unread_columns(table, roles, families)


def _check_directions(table: RoleTable) -> None:
    """Two titles mean different things in different programs, and count only on the reader's word."""
    given = table.choices.given
    header = table.sheet.place(table.header)
    if plain(table.title("directed")) == "oneway" and "directed" not in given:
        raise InputError(
            f"{header}: A two-way road may have one row here, or two as in osmnx. "
            f"Pass columns={{'directed': {table.title('directed')!r}}} for one, or {{'directed': None}} for two."
        )
    if table.has("direction") and plain(table.title("from")) != "anode" and "direction" not in given:
        raise InputError(
            f"{header}: Pass columns={{'direction': {table.title('direction')!r}}} if 1, -1 and 0 in that column mean "
            "forwards, backwards and both ways, or else {'direction': None}."
        )
    stated = [role for role in _WAYS if table.has(role)]
    if len(stated) > 1:
        raise InputError(f"{header}: Both {stated[0]!r} and {stated[1]!r} say which way a link runs. Keep one.")


def _sides(table: RoleTable, row: Row, directed: bool) -> tuple[str, ...]:
    """The directions in which the link runs."""
    if table.has("direction"):
        sides = {1.0: SIDES[:1], -1.0: SIDES[1:], 0.0: SIDES}.get(table.number(row, "direction"))
        if sides is None:
            raise InputError(f"{table.place(row, 'direction')}: The direction must be 1, -1, or 0 for both ways.")
        return sides
    if table.has("directed"):
        if row.number not in table.skipped:
            table.filled(row, "directed")
        return SIDES[:1] if table.flag(row, "directed") else SIDES
    if table.has("two_way"):
        return SIDES if table.flag(row, "two_way") else SIDES[:1]
    for role in (*_BPR, "latency", "price", "capacity"):
        if directed and table.column(role, "_ba") not in (None, table.column(role, "_ab")):
            raise table.lacks("direction", f"It says which links have the {table.title(role, '_ba')!r}.")
    return SIDES[:1] if directed else SIDES
