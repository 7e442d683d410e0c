"""A link's latency, price and capacity, from its row in a table."""

import functools
import re
from typing import Any, NamedTuple

from .._engine import InputError, Permanent, amount, excerpt, is_closed, read_latency
from .._engine.arrays.rows import NoPrice
from .._engine.latency.latency import as_typed
from .._engine.latency.tree import MAX_EXPONENT
from .columns import plain
from .gmns import Folder
from .numerals import readings
from .roads import bpr
from .rows import RoleTable
from .spreadsheets import Row
from .units import METRES, METRES_A_MINUTE, MINUTES, stated_in


class Road(NamedTuple):
    """One direction of a link."""

    latency: Any
    price: float
    capacity: float | None


class Roads:
    """It reads them from the rows. The reader's `price` is for each unit of length."""

    def __init__(self, table: RoleTable, folder: Folder) -> None:
        self.table = table
        self.folder = folder
        self.choices = table.choices
        self._minutes = functools.cache(self._minutes_in_a_unit)

    def road(self, row: Row, side: str) -> Road:
        table = self.table
        latency = self._latency(row, side)
        if table.flag(row, "permanent"):
            latency = Permanent(amount(latency, f"{table.sheet.place(row)}: A permanent latency"))
        capacity = self._capacity(row, side)
        if self.choices.price is None:
            if not table.has("price", side):
                raise table.lacks("price", "Or pass price=1 for a price of 1 for each unit of length.")
            if capacity is not None and table.cell(row, "price", side) == "":  # it exists, and is no candidate
                return Road(latency, NoPrice(), capacity)
            return Road(latency, table.amount(row, "price", side), capacity)
        if table.has("price", side):
            title = table.title("price", side)
            raise InputError(f"{table.sheet.name}: It has prices. Leave out `price`, or pass ignore=[{title!r}].")
        is_constant = is_closed(latency) or read_latency(latency).degree == 0
        return Road(latency, 0.0 if is_constant else self.choices.price * table.amount(row, "length"), capacity)

    def _capacity(self, row: Row, side: str) -> float | None:
        table = self.table
        if not table.has("capacity", side):
            return None
        capacity = table.amount(row, "capacity", side, infinite=True)
        is_gmns = plain(table.title("from")) == "fromnodeid" and plain(table.title("capacity", side)) == "capacity"
        if table.has("lanes", side) and (is_gmns or "lanes" in table.choices.given):  # the capacity is that of a lane
            lanes = table.amount(row, "lanes", side)
            return capacity * lanes if lanes else 0.0
        return capacity

    def _latency(self, row: Row, side: str) -> Any:
        """S, from the row's formula or else from its free-flow time, B and power."""
        table = self.table
        has_speed = table.has("free_speed", side) and table.has("length")
        has_time = table.has("free_flow_time", side)
        if table.has("latency", side):
            if (has_time or has_speed) and table.has("b", side) and table.has("power", side):
                raise InputError(
                    f"{table.sheet.place(table.header)}: The links have a latency, and also a free-flow time, B and "
                    "power. Pass columns={'latency': None} or {'free_flow_time': None, 'b': None}."
                )
            return _rescaled(self._formula(row, side), self._minutes("latency", side), self._toll(row, side))
        if not has_time and not has_speed:
            raise table.lacks("latency", "In its place, the links may have free_flow_time, b and power.")
        for role, usual in (("b", 0.15), ("power", 4)):
            if not table.has(role, side):
                raise table.lacks(role, f"For one value on all links, pass columns={{{role!r}: {usual}}}.")
        if has_time:
            time = table.amount(row, "free_flow_time", side, infinite=True) * self._minutes("free_flow_time", side)
        else:
            time = table.amount(row, "length") / table.amount(row, "free_speed", side, positive=True)
            time *= self._minutes("free_speed", side)
        power = table.amount(row, "power", side)
        latency = bpr(time, table.amount(row, "b", side), power, self._toll(row, side))
        if isinstance(latency, str) and power > MAX_EXPONENT:
            raise InputError(f"{table.place(row, 'power', side)}: The power {power:g} is above {MAX_EXPONENT}.")
        return latency

    def _toll(self, row: Row, side: str) -> float:
        """In units of time."""
        if not self.choices.toll_factor or self.table.cell(row, "toll", side) == "":
            return 0.0
        return self.choices.toll_factor * self.table.amount(row, "toll", side)

    def _formula(self, row: Row, side: str) -> Any:
        """The cell of the column `latency`: a number or a formula, which must be readable."""
        table = self.table
        cell = table.cell(row, "latency", side)
        if cell == "" or (isinstance(cell, str) and readings(cell)):
            return table.amount(row, "latency", side, infinite=True)
        try:
            latency = table.numerals.formula(cell) if isinstance(cell, str) else cell
            if not is_closed(latency):
                read_latency(latency)
        except InputError as error:
            raise InputError(f"{table.place(row, 'latency', side)}: {error}") from None
        return latency

    def _minutes_in_a_unit(self, role: str, side: str) -> float:
        """Of this column's times or, for `free_speed`, of length over speed. It is 1 if no units are stated."""
        table = self.table
        place = table.sheet.place(table.header)
        title = table.title_with_unit(role, side)
        if role == "latency":
            title = re.sub(r"\bS\b|\(x\)", "", title)  # the book's name for a latency, and not seconds
        if role != "free_speed":
            return stated_in(title, MINUTES, place) or 1
        length = stated_in(table.title_with_unit("length"), METRES, place) or self.folder.units.get("length")
        speed = stated_in(title, METRES_A_MINUTE, place) or self.folder.units.get("free_speed")
        if length and speed:
            return length / speed
        if length or speed:
            bare = table.title("length" if speed else "free_speed", side)
            raise InputError(
                f"{place}: Of length and speed, only one has a unit. Add that of {excerpt(bare)} to its title, "
                "as in 'length (km)' or 'free_speed (km/h)'."
            )
        return 1


def _rescaled(latency: Any, factor: float, extra: float) -> Any:
    """The latency extra + factor·S."""
    if factor == 1 and not extra:
        return latency
    if isinstance(latency, int | float):
        return extra + factor * latency
    formula = as_typed(read_latency(latency).expression)
    return f"{extra!r} + {factor!r}*({formula})"
