"""Numbers as spreadsheets write them: with a decimal point or comma, with thousands marked, with a currency."""

import math
import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from .._engine import InputError, excerpt
from .._engine.grammar import TAKES_COMMAS
from .spreadsheets import Sheet

_CURRENCY = re.compile("[$€£¥]")
_PLAIN = re.compile(r"[0-9]+\.[0-9]+")
_MAY_BE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_POLYNOMIAL = re.compile(r"[-+*/^() 0-9.,]*x[-+*/^() 0-9.,x]*")
_WITH_A_COMMA = re.compile(r"[0-9.]+,[0-9]+")
_USUAL = {";": ",", ",": "."}  # the decimal mark that goes with a delimiter
_FORMS = {  # for each decimal mark, the numbers that can be written with it
    ".": re.compile(r"[-+]?((\d+|[1-9]\d{0,2}([,'’ ]\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.ASCII),
    ",": re.compile(r"[-+]?((\d+|[1-9]\d{0,2}([.'’ ]\d{3})+)(,\d*)?|,\d+)(e[-+]?\d+)?", re.ASCII),
}


def readings(cell: Any) -> dict[str, float]:
    """The cell's value under each decimal mark that makes a number of it.

    >>> readings("0,5"), readings("1.250"), readings("many")
    ({',': 0.5}, {'.': 1.25, ',': 1250.0}, {})
    """
    if not isinstance(cell, str):
        try:
            return dict.fromkeys(_FORMS, float(cell))
        except (TypeError, ValueError, OverflowError):
            return {}
    text = _CURRENCY.sub("", cell).replace("−", "-").strip().lower()
    if text in ("inf", "infinity", "∞"):
        return dict.fromkeys(_FORMS, math.inf)
    values = {}
    for mark, form in _FORMS.items():
        if form.fullmatch(text):
            digits = re.sub(f"[^-+e0-9{mark}]", "", text)
            values[mark] = float(digits.replace(",", "."))
    return values


def _marks(cells: Iterable[Any]) -> set[str]:
    """The decimal marks of those numbers that leave no doubt. They may stand alone, or in a formula such as 0,5x."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    texts |= {number for text in texts if _POLYNOMIAL.fullmatch(text) for number in _WITH_A_COMMA.findall(text)}
    plain = set(filter(_PLAIN.fullmatch, texts))  # there may be very many, and one that leaves no doubt is enough
    telling = next((text for text in plain if not _MAY_BE_THOUSANDS.fullmatch(text)), "")
    return {mark for values in map(readings, texts - plain | {telling}) if len(values) == 1 for mark in values}


class Numerals:
    """How a table writes numbers. Whether 1.250 is above a thousand is settled by the other numbers of its author."""

    def __init__(self, cells: Iterable[Any], sheet: Sheet) -> None:
        self.sheet = sheet
        self._texts = {cell for cell in cells if isinstance(cell, str)}
        sums = [text for text in filter(_CURRENCY.search, self._texts) if readings(text)]
        self.currencies = set(_CURRENCY.findall("".join(sums)))

    @cached_property
    def marks(self) -> set[str]:
        """The table's own or else, where a decimal comma is in play, those of its companions and its delimiter."""
        own = _marks(self._texts)
        if own:
            return own
        marks = _marks(cell for sheet in self.sheet.companions for row in sheet.rows for cell in row.cells)
        if marks and self.sheet.delimiter in _USUAL:
            marks.add(_USUAL[self.sheet.delimiter])
        return set() if marks == {"."} else marks

    def number(self, cell: Any) -> float:
        """The cell's value, if the cell or the table's habit settles it."""
        if isinstance(cell, str) and _PLAIN.fullmatch(cell) and self.marks == {"."}:  # the commonest case, for speed
            return float(cell)
        values = readings(cell)
        if not values:
            raise InputError("The cell is empty." if cell == "" else f"{excerpt(cell)} is not a number.")
        if len(self.currencies) > 1 and _CURRENCY.search(str(cell)):
            raise InputError(f"The table has amounts in {' and '.join(sorted(self.currencies))}. Use one currency.")
        if len(set(values.values())) == 1:
            return values.popitem()[1]
        if len(self.marks) == 1:
            return values[min(self.marks)]
        usual = _USUAL.get(self.sheet.delimiter or "", ".")
        if not self.marks and usual in cell:
            return values[usual]
        small, large = sorted(values.values())
        raise InputError(
            f"{excerpt(cell)} may be {small:g} or {large:g}. Write nothing between thousands, or add a decimal 0."
        )

    def formula(self, text: str) -> str:
        """The formula with decimal points, if the table has decimal commas. One in pow(x, 4) or max(…) never is."""
        if "," not in text or TAKES_COMMAS.search(text):
            return text
        may_have_commas = not self.marks and self.sheet.delimiter in (";", "\t", "|")
        if self.marks != {","} and not may_have_commas:
            return text
        return _WITH_A_COMMA.sub(lambda found: repr(self.number(found[0])), text)
