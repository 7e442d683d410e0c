"""A table as rows of cells, from a file that a spreadsheet saved or from Python, and a design as such a file."""

import csv
import io
import numbers
import os
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._engine import InputError, quote
from .._engine.arrays.rows import NoPrice
from .files import File, read_text

_DELIMITERS = "\t;|,"
_FORMULA = re.compile(r"'*\s*[-=+@]")  # a spreadsheet computes such a cell, unless an apostrophe stands before it
_LINES_TO_JUDGE = 100


class Row(NamedTuple):
    number: int  # the line of a file, or the place in a Python table
    cells: list[Any]  # text is stripped, and a missing value is ""

    def cell(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Sheet:
    name: str
    rows: list[Row]  # those that are not empty
    delimiter: str | None = None  # None unless it is a file
    has_unknown_encoding: bool = False
    is_counted: bool = False  # whether its rows or columns were labelled 0, 1, 2, … as pandas does by default

    def place(self, row: Row, column: str | int | None = None) -> str:
        """A row, or a cell in the column with this title or at this place."""
        where = f"{self.name}, {f'row {row.number}' if row.number >= 0 else 'header'}"
        if isinstance(column, int):
            return f"{where}, column {column + 1 if self.delimiter else column}"
        return where if column is None else f"{where}, column {quote(column)}"


def read_sheet(
    table: Any, what: str, is_title: Callable[[Any], bool], encoding: str | None, delimiter: str = ""
) -> Sheet:
    """The cells of a CSV file, a DataFrame, a dict of columns, or a list of dicts or of rows."""
    if isinstance(table, str | os.PathLike):
        sheet = _from_file(table, is_title, encoding, delimiter)
    elif hasattr(table, "columns") and hasattr(table, "itertuples"):
        sheet = _from_frame(table, f"The {what}")
    elif isinstance(table, Mapping):
        sheet = _from_columns(table, f"The {what}")
    elif isinstance(table, list | tuple) or (isinstance(table, np.ndarray) and table.ndim):
        sheet = _from_rows(table, f"The {what}")
    else:
        raise InputError(
            f"The {what} must be a CSV file's path, a DataFrame, a dict of columns or a list of dicts, "
            f"not {quote(table)}."
        )
    rows = [Row(row.number, [_clean(cell) for cell in row.cells]) for row in sheet.rows]
    sheet.rows = [row for row in rows if any(cell != "" for cell in row.cells)]
    if not sheet.rows:
        raise InputError(f"{sheet.name}: The table is empty.")
    return sheet


def _clean(cell: Any) -> Any:
    """The cell as a plain Python value. Text is tidied, and whatever is missing becomes ""."""
    if isinstance(cell, np.generic | np.ndarray):
        cell = cell.tolist()
    if isinstance(cell, str):
        text = " ".join(unicodedata.normalize("NFC", cell).split())
        return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
    is_nan = isinstance(cell, numbers.Real) and cell != cell
    return "" if cell is None or is_nan or type(cell).__name__ in ("NAType", "NaTType") else cell


def _from_file(path: File, is_title: Callable[[Any], bool], encoding: str | None, delimiter: str) -> Sheet:
    """The rows of a CSV file, without its comments."""
    text, has_unknown_encoding = read_text(path, encoding)
    lines = list(io.StringIO(text, newline=None))
    if lines and re.fullmatch(r'"?sep=."?\s*', lines[0], re.IGNORECASE):  # a hint for Excel
        lines[0] = ""
    delimiter = delimiter or _delimiter(lines[:_LINES_TO_JUDGE], is_title)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows = []
    start = 1
    try:
        for cells in reader:
            is_open = reader.line_num == len(lines) and "".join(lines[start - 1 :]).count('"') % 2
            if is_open and "\n" in "".join(cells[-1:]):
                raise csv.Error("it runs to the end of the file")
            is_comment = cells and cells[0].startswith("# ") and not any(cells[1:])
            if not is_comment:
                rows.append(Row(start, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {start}: A quotation mark may not be closed ({error}).") from None
    return Sheet(str(path), rows, delimiter, has_unknown_encoding)


def _delimiter(lines: list[str], is_title: Callable[[Any], bool]) -> str:
    """The sign that brings out the most titles of columns or, in a matrix, the most cells."""

    def merit(delimiter: str) -> tuple[int, int, int]:
        rows = [next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True)) for line in lines]
        rows = [row for row in rows if len(row) > 1]
        titles = max((sum(is_title(cell) for cell in row) for row in rows), default=0)
        cells = sum(1 for row in rows for cell in row if cell.strip() and not re.search("[\t;|]", cell))
        return (titles if titles > 1 else 0), cells, len(rows)

    best = max(_DELIMITERS, key=merit)
    return best if any(merit(best)) else " "


def _from_frame(frame: Any, name: str) -> Sheet:
    """The index becomes the first columns, and the titles the first row, unless they only count."""

    def only_counts(axis: Any) -> bool:
        return type(axis).__name__ == "RangeIndex" and axis.name is None and list(axis) == list(range(len(axis)))

    titles = list(frame.columns)
    body = [list(row) for row in frame.itertuples(index=False, name=None)]
    if not only_counts(frame.index):
        titles = [*frame.index.names, *titles]
        for cells, label in zip(body, frame.index):
            cells[:0] = label if frame.index.nlevels > 1 else [label]
    header = [] if only_counts(frame.columns) else [Row(-1, titles)]
    rows = [Row(number, cells) for number, cells in enumerate(body)]
    return Sheet(name, header + rows, is_counted=only_counts(frame.index) != only_counts(frame.columns))


def _from_columns(columns: Mapping[Any, Any], name: str) -> Sheet:
    first = next(iter(columns), None)
    for title, cells in columns.items():
        if isinstance(cells, str | Mapping | set) or not hasattr(cells, "__len__"):
            raise InputError(f"{name}, column {quote(title)}: Give a list of cells, not {quote(cells)}.")
        if len(cells) != len(columns[first]):
            raise InputError(
                f"{name}, column {quote(title)}: It has {len(cells)} cells, "
                f"but column {quote(first)} has {len(columns[first])}."
            )
    rows = [Row(number, list(cells)) for number, cells in enumerate(zip(*columns.values()))]
    return Sheet(name, [Row(-1, list(columns)), *rows])


def _from_rows(rows: Any, name: str) -> Sheet:
    rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
    if all(isinstance(row, Mapping) for row in rows):
        titles = dict.fromkeys(title for row in rows for title in row)
        return _from_columns({title: [row.get(title) for row in rows] for title in titles}, name)
    for number, row in enumerate(rows):
        if not isinstance(row, list | tuple | np.ndarray):
            raise InputError(f"{name}, row {number}: It is {quote(row)}. Give all rows as dicts, or all as lists.")
    return Sheet(name, [Row(number, list(row)) for number, row in enumerate(rows)])


def write_csv(columns: dict[str, list[Any]], path: File) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    for row in zip(*columns.values()):
        writer.writerow([_inert(cell) for cell in row])
    encoding = "ascii" if text.getvalue().isascii() else "utf-8-sig"  # Excel takes UTF-8 only if it is marked
    try:
        Path(path).write_bytes(text.getvalue().encode(encoding))
    except (OSError, TypeError) as error:
        raise InputError(f"{path}: The file cannot be written ({getattr(error, 'strerror', 'not a path')}).") from None


def _inert(cell: Any) -> Any:
    """The cell as a spreadsheet will show it, and not compute it."""
    if isinstance(cell, NoPrice):
        return ""
    if isinstance(cell, numbers.Real):
        return cell
    return f"'{cell}" if _FORMULA.match(str(cell)) else str(cell)
