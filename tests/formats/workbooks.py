"""Workbooks for tests, written by another library than the one that reads them."""

import io
import re

import openpyxl


def workbook(only=None, **sheets):
    """Each sheet is given as lines of cells with commas between them. Numbers are stored as numbers."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in (sheets or {"Sheet1": only}).items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(
                [float(cell) if re.fullmatch(r"-?[0-9.]+", cell) else cell or None for cell in line.split(",")]
            )
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
