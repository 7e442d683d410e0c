"""A table as rows of cells, from a file that a spreadsheet saved or from Python, and a design as such a file."""

import csv
import functools
import io
import itertools
import numbers
import os
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._engine import InputError, excerpt
from .._engine.arguments import is_series
from .._engine.arrays.rows import NoPrice
from .files import ENCODING_ADVICE, File, decoded, read_bytes
from .workbooks import MAX_CELLS, MAX_COLUMNS, SIGNATURE, read_workbook

_DELIMITERS = "\t;|,"
_FORMULA = re.compile(r"'*\s*[-=+@]")  # a spreadsheet computes such a cell, unless an apostrophe stands before it
_LINES_TO_JUDGE = 100
_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


class Row(NamedTuple):
    number: int  # the line of a file, or the place in a Python table
    cells: list[Any]  # text is stripped, and a missing value is ""

    def cell(self, column: int) -> Any:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass
class Sheet:
    name: str
    rows: list[Row]  # those that are not empty
    path: Path | None = None  # of a file
    delimiter: str | None = None  # of a CSV file
    is_counted: bool = False  # whether its rows or columns were labelled 0, 1, 2, … as pandas does by default
    companions: list["Sheet"] = field(default_factory=list)  # which may show how its author writes numbers

    def place(self, row: Row, column: str | int | None = None) -> str:
        """A row, or a cell in the column with this title or at this place."""
        where = f"{self.name}, {f'row {row.number}' if row.number >= 0 else 'header'}"
        if isinstance(column, int):
            return f"{where}, column {column + 1 if self.path else column}"
        return where if column is None else f"{where}, column {excerpt(column)}"


def read_sheet(
    table: Any, what: str, is_title: Callable[[Any], bool], encoding: str | None, delimiter: str = ""
) -> Sheet:
    """The cells of a CSV file or a workbook, a DataFrame, a dict of columns, or a list of dicts or of rows."""
    if isinstance(table, str | os.PathLike):
        sheet = _from_file(table, what, is_title, encoding, delimiter)
    elif hasattr(table, "columns") and hasattr(table, "itertuples"):
        sheet = _from_frame(table, f"The {what}")
    elif isinstance(table, Mapping):
        sheet = _from_columns(table, f"The {what}")
    elif isinstance(table, list | tuple) or (isinstance(table, np.ndarray) and table.ndim):
        sheet = _from_rows(table, f"The {what}")
    else:
        raise InputError(
            f"The {what} must be a CSV file's path or a workbook's, a DataFrame, a dict of columns or a list of dicts, "
            f"not {excerpt(table)}."
        )
    if not sheet.rows:
        raise InputError(f"{sheet.name}: The table is empty.")
    return sheet


def _cleaned(rows: Iterable[tuple[int, Iterable[Any]]], is_text: bool = False) -> list[Row]:
    """The numbered rows that are not empty, in plain Python values."""
    clean = functools.cache(_tidy) if is_text else _plain  # equal texts then share their memory, too
    cleaned = []
    for number, given in rows:
        cells = list(map(clean, given))
        if cells.count("") < len(cells):
            cleaned.append(Row(number, cells))
    return cleaned


def _tidy(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", text).split())
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _plain(cell: Any) -> Any:
    """Whatever is missing becomes ""."""
    if isinstance(cell, np.generic | np.ndarray):
        cell = cell.tolist()
    if isinstance(cell, int | float):
        return cell if cell == cell else ""
    if isinstance(cell, str):
        return _tidy(cell)
    return "" if cell is None or type(cell).__name__ in ("NAType", "NaTType") else cell


def _from_file(path: File, what: str, is_title: Callable[[Any], bool], encoding: str | None, delimiter: str) -> Sheet:
    data = read_bytes(path)
    if data.startswith(SIGNATURE):
        name, rows = read_workbook(path, data, what)
        return Sheet(name, _cleaned(enumerate(rows, 1)), Path(path))
    if data.startswith(_OLD_WORKBOOK):
        raise InputError(f"{path}: This workbook is of the old kind, or has a password. Save it as .xlsx or as CSV.")
    text = decoded(path, data, encoding)
    if "\0" in text:
        raise InputError(f"{path}: This is not text in {(encoding or 'utf-8').upper()}. {ENCODING_ADVICE}")
    if max(map(text.count, _DELIMITERS + " ")) > MAX_CELLS:
        raise InputError(f"{path}: The table has more than {MAX_CELLS:,} cells.")
    lines = list(io.StringIO(text, newline=None))
    if lines and re.fullmatch(r'"?sep=."?\s*', lines[0], re.IGNORECASE):  # a hint for Excel
        lines[0] = ""
    delimiter = delimiter or _delimiter(lines[:_LINES_TO_JUDGE], is_title)
    return Sheet(str(path), _cleaned(_records(path, lines, delimiter), is_text=True), Path(path), delimiter)


def _records(path: File, lines: list[str], delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows of a CSV file that are neither empty nor comments, each with the number of its first line."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if any(cells):
                if len(cells) > MAX_COLUMNS:
                    raise InputError(f"{path}, row {start}: The row has more than {MAX_COLUMNS:,} cells.")
                is_open = "\n" in cells[-1] and reader.line_num == len(lines)
                if is_open and "".join(lines[start - 1 :]).count('"') % 2:
                    raise csv.Error("it runs to the end of the file")
                is_comment = cells[0].startswith("# ") and not any(cells[1:])
                if not is_comment:
                    yield start, cells
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, row {start}: A quotation mark may not be closed ({error}).") from None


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
    header = [] if only_counts(frame.columns) else [(-1, titles)]
    rows = _cleaned(itertools.chain(header, enumerate(body)))
    return Sheet(name, rows, is_counted=only_counts(frame.index) != only_counts(frame.columns))


def _from_columns(columns: Mapping[Any, Any], name: str) -> Sheet:
    first = next(iter(columns), None)
    for title, cells in columns.items():
        if isinstance(cells, str | Mapping | set) or not hasattr(cells, "__len__"):
            raise InputError(f"{name}, column {excerpt(title)}: Give a list of cells, not {excerpt(cells)}.")
        if len(cells) != len(columns[first]):
            raise InputError(
                f"{name}, column {excerpt(title)}: It has {len(cells)} cells, "
                f"but column {excerpt(first)} has {len(columns[first])}."
            )
    body = zip(*_aligned(columns, name))
    return Sheet(name, _cleaned(enumerate([list(columns), *body], -1)))


def _aligned(columns: Mapping[Any, Any], name: str) -> Iterator[Any]:
    """The columns. Those that are Series of pandas come in the order of the first one's index."""
    index: Any = next((cells.index for cells in columns.values() if is_series(cells)), None)
    for title, cells in columns.items():
        if not is_series(cells) or cells.index.equals(index):
            yield cells
        elif cells.index.is_unique and set(cells.index) == set(index):
            yield cells.loc[index]
        else:
            raise InputError(
                f"{name}, column {excerpt(title)}: Its index is not that of the Series before it. "
                "If it is in their order, pass its .to_numpy()."
            )


def _from_rows(rows: Any, name: str) -> Sheet:
    rows = rows.tolist() if isinstance(rows, np.ndarray) else rows
    rows = [row._asdict() if hasattr(row, "_asdict") else row for row in rows]
    if all(isinstance(row, Mapping) for row in rows):
        titles = dict.fromkeys(title for row in rows for title in row)
        return _from_columns({title: [row.get(title) for row in rows] for title in titles}, name)
    for number, row in enumerate(rows):
        if not isinstance(row, list | tuple | np.ndarray):
            raise InputError(f"{name}, row {number}: It is {excerpt(row)}. Give all rows as dicts, or all as lists.")
    return Sheet(name, _cleaned(enumerate(rows)))


def rows_as_csv(rows: Iterable[Iterable[Any]]) -> bytes:
    """Where a text holds a sign at which some spreadsheet would split it, all text of its row is in quotation marks."""
    text = io.StringIO()
    for row in rows:
        cells = list(map(_inert, row))
        may_split = any(isinstance(cell, str) and re.search("[\t;|]", cell) for cell in cells)
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if may_split else csv.QUOTE_MINIMAL).writerow(cells)
    encoding = "ascii" if text.getvalue().isascii() else "utf-8-sig"  # Excel takes UTF-8 only if it is marked
    return text.getvalue().encode(encoding)


def write_csv(columns: Mapping[str, list[Any]], path: File) -> None:
    try:
        Path(path).write_bytes(rows_as_csv([columns, *zip(*columns.values())]))
    except (OSError, TypeError) as error:
        raise InputError(f"{path}: The file cannot be written ({getattr(error, 'strerror', 'not a path')}).") from None


def _inert(cell: Any) -> Any:
    """The cell as a spreadsheet will show it, and not compute it."""
    if isinstance(cell, NoPrice):
        return ""
    if isinstance(cell, numbers.Real):
        return cell
    return f"'{cell}" if _FORMULA.match(str(cell)) else str(cell)
