"""The cells of an Excel workbook."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from .._engine import InputError, excerpt
from .._engine.lazy import is_installed
from .files import MAX_BYTES, File

SIGNATURE = b"PK\x03\x04"
MAX_CELLS = 20_000_000
MAX_COLUMNS = 16_384  # as in Excel
# A formula with no value beside it, as programs write one. It would be read as an empty cell.
_NOT_COMPUTED = re.compile(rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(<v ?/>|<v></v>)?</c>')


def read_workbook(path: File, data: bytes, what: str) -> tuple[str, Iterator[list[Any]]]:
    """The name and the rows of the only sheet that shows anything, or else of the sheet that is called `what`."""
    if not is_installed("python_calamine"):
        raise InputError(f"{path}: The website's Python reads no workbooks. Save the table as CSV.")
    from python_calamine import CalamineError, SheetVisibleEnum, load_workbook

    try:
        _check_archive(path, data)
        book = load_workbook(io.BytesIO(data))
        shown = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
        named = [name for name in shown if name.strip().casefold() in (what, what.removesuffix("s"))]
        sheets = [book.get_sheet_by_name(name, load_merged_cells=False) for name in named or shown]
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InputError(f"{path}: This is no workbook that can be read ({error}). Save the table as CSV.") from None
    filled = [sheet for sheet in sheets if sheet.height]
    if len(filled) != 1:
        raise InputError(f"{path}: Of the sheets {excerpt(shown)}, one must hold the table and be called {what!r}.")
    sheet = filled[0]
    if sheet.total_height * sheet.total_width > MAX_CELLS:
        raise InputError(f"{path}: The table has more than {MAX_CELLS:,} cells.")
    rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
    name = f"{path}, sheet {excerpt(sheet.name)}" if len(shown) > 1 else str(path)
    return name, ([_plain(cell) for cell in row] for row in rows)


def _check_archive(path: File, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_BYTES:
            raise InputError(f"{path}: Unpacked, the file is larger than {MAX_BYTES // 10**6} MB.")
        for name in archive.namelist():
            formula = name.startswith("xl/worksheets/") and _NOT_COMPUTED.search(archive.read(name))
            if formula:
                cell = formula[1].decode()
                raise InputError(f"{path}: The formula in {cell} has no value. Open the workbook, and save it again.")


def _plain(cell: Any) -> Any:
    """A workbook has no integers. A date, or an error such as #DIV/0!, becomes the text that it shows."""
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
    return str(getattr(cell, "value", cell))
