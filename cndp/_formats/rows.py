"""The rows of a table below its titles, whose cells are read by their roles."""

import itertools
import math
import re
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from .._engine import InputError, amount, excerpt, flag
from .columns import LINKS, NUMERICAL, SIDES, TOTALS, Choices, plain
from .names import node_name
from .numerals import Numerals, readings
from .spreadsheets import Row, Sheet
from .units import is_unit

_NAMES = ("from", "to", "origin", "destination", "node")


class TitledRows:
    """The `rows` of a sheet below its `header`, apart from those that repeat the header."""

    def __init__(self, sheet: Sheet, header: Row) -> None:
        self.sheet = sheet
        self.header = header
        self.rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]

    @cached_property
    def _narrowest(self) -> int:
        return min(len(row.cells) for row in self.rows)

    def is_too_long(self, row: Row) -> bool:
        """As it is when a comma within a cell was not put in quotation marks. Other cells may then have moved."""
        beyond = row.cells[len(self.header.cells) :]
        sticks_out = self.sheet.delimiter == "," and len(row.cells) > self._narrowest
        return bool(beyond) and (sticks_out or any(cell != "" for cell in beyond))


class RoleTable(TitledRows):
    """A row of units under the header, and one of totals at the end, are not among its `rows`."""

    def __init__(self, sheet: Sheet, header: Row, roles: Mapping[str, Any], choices: Choices) -> None:
        super().__init__(sheet, header)
        self.choices = choices
        self.skipped: set[int] = set()  # the numbers of the rows whose amounts are not read
        chosen = [role for role in choices.given if role in roles and isinstance(choices.given[role], str)]
        self._taken = [c for role in chosen for group in choices.matches(role, header, []) for c in group]
        self._columns: dict[str, int | None] = {}
        numerical = [role for role in roles if role in NUMERICAL and choices.given.get(role, "") is not None]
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
        for row in self.rows:
            if len(row.cells) > width and self.is_too_long(row):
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
            raise InputError(f"{self.sheet.place(self.header)}: No column is called {excerpt(given)}. {self.listing()}")
        for group in groups:
            filled = [c for c in group if any(row.cell(c) != "" for row in self.rows)]
            for other in filled[1:]:
                if self._cells(other) != self._cells(filled[0]):
                    raise self._two_columns(role, filled[0], other)
            if filled:
                return filled[0]
        return None

    def _two_columns(self, role: str, *columns: int) -> InputError:
        first, second = (excerpt(self.header.cells[column]) for column in columns)
        fault = f"Both {first} and {second} could be the column {role!r}. Choose with columns={{{role!r}: {first}}}."
        if first == second:
            fault = f"Two columns are called {first}, and they differ. Remove one, or give it another title."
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
        return f"The titles are {', '.join(excerpt(cell) for cell in self.header.cells[:30] if cell != '')}."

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
        is_missing = isinstance(cell, str) and cell == "NaN" and role not in _NAMES  # as GMNS writes it
        return "" if is_missing else cell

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
        if role in NUMERICAL and role in LINKS:
            advice += " If those links are not for cars, write 'none' in a column allowed_uses."
            advice += f" For one number on all links, pass columns={{{role!r}: that_number}}."
        raise InputError(
            f"{self.place(row, role, side)}: The cell is empty. "
            f"This column has {empty} such {'cell' if empty == 1 else 'cells'} in {len(self.rows)} rows. {advice}"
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
