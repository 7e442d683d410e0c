"""Which column of a table holds what."""

import functools
import itertools
import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from .._engine import InputError, amount, flag, quote
from .names import node_name
from .numerals import Numerals, readings
from .spreadsheets import Row, Sheet
from .units import is_unit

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
    # What a design's own table says about its network.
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
_NUMERICAL = "latency price free_flow_time capacity b power length free_speed lanes toll demand x y"
_NAMES = ("from", "to", "origin", "destination", "node")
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
    bare = re.sub(r"[(\[](?!ab\b|ba\b).*?[)\]]", "", text.casefold())
    return re.sub(r"[\W_]", "", bare)


def titles_of(role: str) -> set[str]:
    """All plain titles that stand for the role, for both directions or for one."""
    return {plain(title + side) for tier in _ROLES[role] for title in tier.split() for side in ("", *SIDES)}


_KNOWN = {plain(title) for tiers in _ROLES.values() for titles in tiers for title in titles.split()}


class Ignored:
    """The columns, files and tags that the reader wants to be passed over."""

    def __init__(self, names: Iterable[str]) -> None:
        if not isinstance(names, Iterable):
            raise InputError(f"`ignore` is {quote(names)}. Give a list of titles, names of files and tags.")
        self._names = {self._letters(name) for name in ([names] if isinstance(names, str) else names)} - {""}

    @staticmethod
    def _letters(name: Any) -> str:
        return re.sub(r"[\W_]", "", str(name).casefold())

    def __contains__(self, name: Any) -> bool:
        """A title may be named with its unit, or without."""
        return self._letters(name) in self._names or plain(name) in self._names


class Choices:
    """The reader's own word on columns: for a role, a title, one number for all rows, or None for no column."""

    def __init__(self, columns: Mapping[str, Any] | None, ignore: Iterable[str]) -> None:
        if not isinstance(columns, Mapping | None):
            raise InputError(f"`columns` is {quote(columns)}. Give a dict such as {{'from': 'your title'}}.")
        self.given = dict(columns or {})
        self.ignored = Ignored(ignore)
        for role in self.given:
            if re.sub("_(ab|ba)$", "", str(role)) not in _ROLES:
                raise InputError(
                    f"`columns` has the key {quote(role)}. Its values are your titles, "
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


class Table:
    """The rows below a header, whose cells are read by their roles."""

    def __init__(self, sheet: Sheet, header: Row, roles: Mapping[str, Any], choices: Choices) -> None:
        self.sheet = sheet
        self.header = header
        self.choices = choices
        self.rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
        self.skipped: set[int] = set()  # the numbers of the rows whose amounts are not read
        chosen = [role for role in choices.given if role in roles and isinstance(choices.given[role], str)]
        self._taken = [c for role in chosen for group in choices.matches(role, header, []) for c in group]
        self._columns: dict[str, int | None] = {}
        numerical = [role for role in roles if role in _NUMERICAL.split() and choices.given.get(role, "") is not None]
        amounts = self.candidates(role for role in numerical if role != "latency")
        self._units = self.rows.pop(0) if self.rows and _holds_units(self.rows[0], amounts) else None
        if self.rows and _holds_totals(self.rows[-1], self.candidates(role for role in roles if role in _NAMES)):
            self.rows.pop()
        self._check_shape()
        columns = self.candidates(numerical)
        self.numerals = Numerals(itertools.chain(*map(self._cells, columns)), sheet)

    def _check_shape(self) -> None:
        """Refuse a table without rows, and a row that is wider than the header."""
        if not self.rows:
            raise InputError(f"{self.sheet.place(self.header)}: No rows follow the titles.")
        width = len(self.header.cells)
        narrowest = min(len(row.cells) for row in self.rows)
        for row in self.rows:
            if len(row.cells) <= width:
                continue
            sticks_out = self.sheet.delimiter == "," and len(row.cells) > narrowest
            if sticks_out or any(cell != "" for cell in row.cells[width:]):
                raise InputError(
                    f"{self.sheet.place(row, width)}: The row has {len(row.cells)} cells, but the header has {width}. "
                    "Is there a decimal comma, or a comma in a cell that is not in quotation marks?"
                )

    def _cells(self, column: int) -> list[Any]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def _matches(self, role: str, side: str) -> list[list[int]]:
        return self.choices.matches(role, self.header, self._taken, side)

    def candidates(self, roles: Iterable[str]) -> list[int]:
        """All columns whose titles fit one of the roles."""
        groups = [group for role in roles for side in SIDES for group in self._matches(role, side)]
        return sorted({c for group in groups for c in group})

    def column(self, role: str, side: str = "") -> int | None:
        """The place of the role's column. A column that is empty from top to bottom does not count."""
        if role + side not in self._columns:
            self._columns[role + side] = self._find(role, side)
        return self._columns[role + side]

    def _find(self, role: str, side: str) -> int | None:
        """The one filled column among those whose titles fit the role best."""
        given = self._given(role, side)
        if not isinstance(given, str):
            return None
        groups = self._matches(role, side)
        if given and not groups:
            raise InputError(f"{self.sheet.place(self.header)}: No column is called {quote(given)}. {self.listing()}")
        for group in groups:
            filled = [c for c in group if any(row.cell(c) != "" for row in self.rows)]
            for other in filled[1:]:
                if self._cells(other) != self._cells(filled[0]):
                    raise self._two_columns(role, filled[0], other)
            if filled:
                return filled[0]
        return None

    def _two_columns(self, role: str, *columns: int) -> InputError:
        first, second = (quote(self.header.cells[column]) for column in columns)
        if first == second:
            fault = f"Two columns are called {first}, and they differ. Remove one, or give it another title."
        else:
            fault = (
                f"Both {first} and {second} could be the column {role!r}. Choose with columns={{{role!r}: {first}}}."
            )
        return InputError(f"{self.sheet.place(self.header)}: {fault}")

    def _given(self, role: str, side: str) -> Any:
        return self.choices.given.get(role + side, self.choices.given.get(role, ""))

    def has(self, role: str, side: str = "") -> bool:
        is_constant = not isinstance(self._given(role, side), str | None)
        return is_constant or self.column(role, side) is not None

    def title(self, role: str, side: str = "") -> str:
        column = self.column(role, side)
        return "" if column is None else str(self.header.cells[column])

    def title_with_unit(self, role: str, side: str = "") -> str:
        """The title, and in brackets what a row of units has under it."""
        column = self.column(role, side)
        unit = self._units.cell(column) if self._units and column is not None else ""
        return f"{self.title(role, side)} ({unit})" if re.search(r"\w", str(unit)) else self.title(role, side)

    def listing(self) -> str:
        return f"The titles are {', '.join(quote(cell) for cell in self.header.cells[:30] if cell != '')}."

    def lacks(self, role: str, advice: str = "") -> InputError:
        """The error for a column that is needed and missing."""
        return InputError(
            f"{self.sheet.place(self.header)}: The column {role!r} is missing or empty. {self.listing()} "
            f"If it has another title, pass columns={{{role!r}: 'that title'}}. {advice}".strip()
        )

    def place(self, row: Row, role: str, side: str = "") -> str:
        """How a message names a cell."""
        if self.column(role, side) is None:
            return f"{self.sheet.place(row)}, with {role!r} from `columns`"
        return self.sheet.place(row, self.title(role, side))

    def cell(self, row: Row, role: str, side: str = "") -> Any:
        """The row's cell in the role's column, or the one value that the reader gave for all rows."""
        column = self.column(role, side)
        if column is None and not self.has(role, side):
            raise self.lacks(role)
        cell = self._given(role, side) if column is None else row.cell(column)
        return (
            "" if isinstance(cell, str) and cell == "NaN" and role not in _NAMES else cell
        )  # GMNS writes a missing value so

    def each(self, role: str, read: Callable[[Row, str], Any]) -> list[Any]:
        """What `read` makes of the role's cell in each row. It is called once for cells that are alike."""
        column = self.column(role)
        keys = [""] * len(self.rows) if column is None else self._cells(column)
        if not self.sheet.delimiter:  # then a cell may be anything
            keys = list(map(repr, keys))
        values: dict[str, Any] = {}
        for key, row in zip(keys, self.rows):
            if key not in values:
                values[key] = read(row, role)
        return list(map(values.get, keys))

    def filled(self, row: Row, role: str, side: str = "") -> Any:
        """The cell, which must not be empty."""
        cell = self.cell(row, role, side)
        if not isinstance(cell, str) or cell:
            return cell
        empty = sum(self.cell(each, role, side) == "" for each in self.rows if each.number not in self.skipped)
        advice = "Fill them, or remove their rows, as you would a row of units or of totals."
        if role in _NUMERICAL.split() and role in LINKS:
            advice += " If those links are not for cars, write 'none' in a column allowed_uses."
            advice += f" For one number on all links, pass columns={{{role!r}: that_number}}."
        raise InputError(
            f"{self.place(row, role, side)}: The cell is empty. "
            f"This column has {empty} such cell{'s' * (empty != 1)} in {len(self.rows)} rows. {advice}"
        )

    def node(self, row: Row, role: str) -> Hashable:
        return node_name(self.filled(row, role), self.sheet, self.place(row, role))

    def number(self, row: Row, role: str, side: str = "") -> float:
        cell = self.filled(row, role, side)
        try:
            return self.numerals.number(cell)
        except InputError as error:
            raise InputError(f"{self.place(row, role, side)}: {error}") from None

    def amount(self, row: Row, role: str, side: str = "", **kind: bool) -> float:
        number = self.number(row, role, side)
        try:
            return amount(number, "The value", **kind)
        except InputError as error:
            raise InputError(f"{self.place(row, role, side)}: {error}") from None

    def flag(self, row: Row, role: str) -> bool:
        """Without such a column, it is false."""
        return self.has(role) and flag(self.cell(row, role), f"{self.place(row, role)}: The value")

    def coordinate(self, row: Row, role: str) -> float:
        value = self.number(row, role)
        if math.isinf(value):
            raise InputError(f"{self.place(row, role)}: A coordinate must be finite.")
        return value


def _holds_units(row: Row, amounts: list[int]) -> bool:
    return any(is_unit(row.cell(column)) for column in amounts) and not any(map(readings, row.cells))


def _holds_totals(row: Row, names: list[int]) -> bool:
    """It says so, and names no node."""
    is_labelled = any(plain(cell) in TOTALS for cell in row.cells)
    return is_labelled and all(plain(row.cell(column)) in ("", *TOTALS) for column in names)
