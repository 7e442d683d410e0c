"""Trips from a table: one to a row, or as a matrix with the origins down and the destinations across."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from .._engine import InputError, amount, excerpt
from .._engine.arrays.rows import Commodity
from .columns import DEMAND, TOTALS, Choices, plain
from .names import Names, node_name
from .numerals import Numerals, readings
from .rows import RoleTable
from .spreadsheets import Row, Sheet
from .unread import OF_TRIPS, refuse_unread_columns

_ADVICE = (
    "Give rows under the titles origin, destination and demand (`columns` takes other titles), "
    "or a matrix with the nodes above it and to its left, and an empty corner."
)
_BARE_ROWS = "rows of origin, destination and demand"
_LABELLED = "a matrix with labels"
_ABOVE = "a matrix with labels above it"
_LEFT = "a matrix with labels to its left"
_UNLABELLED = "a matrix without labels"


class Trips(NamedTuple):
    """The commodities, and where each stands in the table."""

    sheet: Sheet
    commodities: list[Commodity]
    rows: list[Row]
    columns: list[int | None]  # of a matrix

    def place(self, k: int) -> str:
        return self.sheet.place(self.rows[k], self.columns[k])


def read_trips(sheet: Sheet, choices: Choices, names: Names) -> Trips:
    """The trips, without those that are zero or end where they start."""
    header = choices.header(sheet, ["origin", "destination"])
    if header is None or _labels_a_matrix(header, choices, names):
        trips = _Grid(sheet, names).trips()
        _refuse_repeats(trips, [], choices)
    else:
        trips = _from_rows(RoleTable(sheet, header, DEMAND, choices), names)
        _refuse_repeats(trips, header.cells, choices)
    kept = [k for k, (source, sink, demand) in enumerate(trips.commodities) if demand and source != sink]
    if not kept:
        raise InputError(f"{sheet.name}: The table has no trips between different nodes.")
    commodities = [trips.commodities[k] for k in kept]
    return Trips(sheet, commodities, [trips.rows[k] for k in kept], [trips.columns[k] for k in kept])


def _refuse_repeats(trips: Trips, titles: list[Any], choices: Choices) -> None:
    """Two rows for one pair may be two years, or a slip. They add up only if a column that is ignored differs."""
    ignored = [column for column, title in enumerate(titles) if title in choices.ignored]
    unknown = [column for column, title in enumerate(titles) if title != "" and not choices.is_title(title)]
    seen: dict[Hashable, int] = {}
    for k, ((source, sink, demand), row) in enumerate(zip(trips.commodities, trips.rows)):
        key = (source, sink, *(str(row.cell(column)) for column in ignored)) if ignored else (source, sink)
        first = seen.setdefault(key, k)
        if first == k or source == sink:
            continue
        differing = [titles[column] for column in unknown if trips.rows[first].cell(column) != row.cell(column)]
        if differing or (demand and trips.commodities[first].demand):
            advice = f"To add up all such rows, pass ignore={differing}." if differing else "Or add them up in one row."
            raise InputError(
                f"{trips.place(k)}: {excerpt(source)} → {excerpt(sink)} is given a second time, "
                f"after row {trips.rows[first].number}. Keep one. {advice}"
            )
        if demand:
            seen[key] = k


def _labels_a_matrix(row: Row, choices: Choices, names: Names) -> bool:
    """Nodes may well be called source and target, or o and d."""
    return not choices.matches("demand", row, []) and all(names.knows(cell) for cell in row.cells[1:] if cell != "")


def _from_rows(table: RoleTable, names: Names) -> Trips:
    """One trip for each row under the titles."""

    def end(row: Row, role: str) -> Hashable:
        place = table.place(row, role)
        return names.end_of_trip(table.node(row, role), table.title(role), place)

    refuse_unread_columns(table, DEMAND, OF_TRIPS)
    sources = table.each("origin", end)
    sinks = table.each("destination", end)
    commodities = list(map(Commodity, sources, sinks, table.each("demand", table.amount)))
    return Trips(table.sheet, commodities, table.rows, [None] * len(commodities))


class _Grid:
    """A table of trips that has no titles. Every way to read it is tried, and exactly one must fit."""

    def __init__(self, sheet: Sheet, names: Names) -> None:
        self.sheet = sheet
        self.names = names
        self.rows = list(sheet.rows)
        self.has_three_titles = False  # which we do not know
        while self.rows and self._is_caption(self.rows[0]):
            self.has_three_titles = sum(cell != "" for cell in self.rows.pop(0).cells) == 3
        if not self.rows:
            raise InputError(f"{sheet.place(sheet.rows[0])}: No titles are known here, and no nodes. {_ADVICE}")
        first = self.rows[0]
        lacks_corner = len(self.rows) > 1 and len(first.cells) == len(self.rows) - 1 == len(self.rows[1].cells) - 1
        if lacks_corner and self._are_labels(first.cells):  # as R writes a matrix
            self.rows[0] = Row(first.number, ["", *first.cells])
        self.columns = range(max(len(row.cells) for row in self.rows))
        if sheet.path:  # a file may have empty margins
            filled = [c for row in self.rows for c, cell in enumerate(row.cells) if cell != ""]
            self.columns = range(min(filled), max(filled) + 1)
        self.above = [self.rows[0].cell(c) for c in self.columns]
        self.left = [row.cell(self.columns[0]) for row in self.rows]

    def _is_caption(self, row: Row) -> bool:
        cells = [cell for cell in row.cells if cell != ""]
        return not readings(cells[0]) and not any(self.names.knows(cell) for cell in cells)

    def _are_labels(self, cells: list[Any]) -> bool:
        return bool(cells) and all(self.names.knows(cell) for cell in cells) and len(set(map(str, cells))) == len(cells)

    def _ways(self) -> list[str]:
        """The readings that fit the shape of the table, its corner and its labels."""
        height = len(self.left)
        width = len(self.above)
        corner = self.above[0]
        diagonal = [row.cell(c) for row, c in zip(self.rows, self.columns)]
        has_names = any(self.names.knows(cell) and not readings(cell) for cell in self.above + self.left)
        is_numerical = not has_names and (bool(readings(corner)) or all(cell == "" for cell in diagonal))
        is_corner = corner in (0, "0") or not (readings(corner) or self.names.knows(corner))
        ends = [[row.cell(c) for c in self.columns[:2]] for row in self.rows]
        pairs = sum(self._are_labels(pair) for pair in ends) if width == 3 else 0
        is_titled = self.has_three_titles and all(self.names.knows(cell) for pair in ends for cell in pair)
        fits = {
            _BARE_ROWS: pairs == height or (width == 3 and is_titled),  # under titles, a trip may stay at its node
            _LABELLED: is_corner and self._are_labels(self.above[1:]) and self._are_labels(self.left[1:]),
            _ABOVE: height == width + 1 and self._are_labels(self.above),
            _LEFT: width == height + 1 and self._are_labels(self.left),
            _UNLABELLED: height == width and is_numerical and bool(self.names.orders(width)),
        }
        if fits[_UNLABELLED] and pairs and any(any(readings(cell).values()) for cell in diagonal):
            fits[_BARE_ROWS] = True  # with a misspelt node, perhaps
        has_blanks = any(row.cell(c) == "" for row in self.rows for c in self.columns)
        if fits[_UNLABELLED] and has_blanks and self._are_labels(self.above):
            fits[_ABOVE] = True  # with a row in which all cells are blank, which cannot be told from an empty line
        if fits[_UNLABELLED] and corner == 0:
            fits[_LABELLED] = False  # an array of numbers has no place for labels
        if not any(fits.values()):  # then the labels that are no nodes get a message of their own
            labels = self.above[1:] + self.left[1:]
            are_mostly_known = 2 * sum(self.names.knows(cell) for cell in labels) > len(labels)
            fits[_LABELLED] = is_corner and not readings(corner) and are_mostly_known
        return [way for way in fits if fits[way]]

    def trips(self) -> Trips:
        ways = self._ways()
        if len(ways) > 1:
            raise InputError(f"{self.sheet.place(self.rows[0])}: This may be {ways[0]}, or {ways[1]}. {_ADVICE}")
        if not ways:
            raise InputError(
                f"{self.sheet.place(self.rows[0])}: The table has {len(self.left)} rows and {len(self.above)} columns, "
                f"and neither titles nor labels that fit the {len(self.names.nodes)} nodes of the links. {_ADVICE}"
            )
        return self._bare_rows() if ways == [_BARE_ROWS] else self._matrix(ways[0])

    def _end(self, row: Row, column: int) -> Hashable:
        """The node that a label names."""
        place = self.sheet.place(row, column)
        if plain(row.cell(column)) in TOTALS and not self.names.knows(row.cell(column)):
            raise InputError(f"{place}: {excerpt(row.cell(column))} is no node. Remove the row and column of totals.")
        return self.names.end_of_trip(node_name(row.cell(column), self.sheet, place), "", place)

    def _add(self, trips: Trips, ends: tuple[Hashable, Hashable], row: Row, column: int, numerals: Numerals) -> None:
        """Add the trip whose demand stands in this cell."""
        try:
            trips.commodities.append(Commodity(*ends, amount(numerals.number(row.cell(column)), "The demand")))
        except InputError as error:
            raise InputError(f"{self.sheet.place(row, column)}: {error}") from None
        trips.rows.append(row)
        trips.columns.append(column)

    def _bare_rows(self) -> Trips:
        first, second, third = self.columns
        numerals = Numerals([row.cell(third) for row in self.rows], self.sheet)
        trips = Trips(self.sheet, [], [], [])
        for row in self.rows:
            self._add(trips, (self._end(row, first), self._end(row, second)), row, third, numerals)
        return trips

    def _matrix(self, way: str) -> Trips:
        """One trip for each filled cell, with the labels where this `way` has them."""
        rows = self.rows[1:] if way in (_LABELLED, _ABOVE) else self.rows
        columns = self.columns[1:] if way in (_LABELLED, _LEFT) else self.columns
        sources = [self._end(row, self.columns[0]) for row in rows] if way in (_LABELLED, _LEFT) else []
        sinks = [self._end(self.rows[0], column) for column in columns] if way in (_LABELLED, _ABOVE) else []
        order = sources or sinks or self._order(len(rows))
        counting = list(range(len(order)))
        if self.sheet.is_counted and way != _LABELLED and order != counting and self._are_labels(counting):
            raise InputError(f"{self.sheet.name}: The index 0, 1, … may name nodes, or only count. {_ADVICE}")
        numerals = Numerals([row.cell(column) for row in rows for column in columns], self.sheet)
        trips = Trips(self.sheet, [], [], [])
        for source, row in zip(sources or order, rows):
            if len(row.cells) <= columns[-1]:
                raise InputError(f"{self.sheet.place(row, len(row.cells))}: The row is shorter than the others.")
            for sink, column in zip(sinks or order, columns):
                if row.cell(column) not in ("", "-", "0", 0):
                    self._add(trips, (source, sink), row, column, numerals)
        return trips

    def _order(self, size: int) -> list[Hashable]:
        """The nodes that the rows of a matrix without labels stand for."""
        first, *others = self.names.orders(size)
        if others:
            raise InputError(
                f"{self.sheet.name}: The matrix has no labels, and its nodes may be in the order {excerpt(first)} "
                f"or {excerpt(others[0])}. Write the nodes above it and to its left."
            )
        return first
