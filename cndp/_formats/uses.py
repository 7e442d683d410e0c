"""Which links are open to cars."""

import re

from .._engine import InputError, excerpt
from .columns import plain
from .rows import RoleTable
from .spreadsheets import Row

# The single letters are AequilibraE's modes.
CARS = {"all", "auto", "autos", "automobile", "car", "cars", "sov", "drive", "vehicle", "c"}
_OTHERS = {"none", "walk", "foot", "ped", "pedestrian", "bike", "bicycle", "cycle", "b", "w"}
_OTHERS |= {"bus", "transit", "rail", "railway", "train", "tram", "subway", "metro", "ferry", "aeroway", "t"}
_OTHERS |= {"truck", "hov", "hov2", "hov3", "taxi", "parking", "shoulder"}
_NEGATIONS = {"no", "not", "non", "except", "but", "without", "free"}


def rows_without_cars(table: RoleTable) -> set[int]:
    """The numbers of the rows in which some column of uses leaves out cars. An empty cell allows all."""
    if table.choices.given.get("allowed_uses", "") is None:
        return set()
    closed: set[int] = set()
    for column in table.candidates(["allowed_uses"]):
        closed |= {row.number for row in table.rows if _bars_cars(table, row, column)}
        if len(closed) == len(table.rows):
            title = table.header.cells[column]
            raise InputError(f"{table.sheet.name}: No link is open to cars. To use all, pass ignore=[{title!r}].")
    return closed


def _bars_cars(table: RoleTable, row: Row, column: int) -> bool:
    title = table.header.cells[column]
    uses = set(re.findall(r"\w+", str(row.cell(column)).lower())) - {"nan"}
    letters = set("".join(uses))
    if plain(title) == "modes" and len(uses) == 1 and not uses <= CARS | _OTHERS and letters <= CARS | _OTHERS:
        uses = letters
    if not uses or (uses & CARS and not uses & _NEGATIONS):
        return False
    if not uses <= _OTHERS:
        raise InputError(
            f"{table.sheet.place(row, str(title))}: {excerpt(row.cell(column))} is no known use. Write 'auto' if cars "
            f"may use the link, and 'none' if not. To open all links, pass ignore=[{title!r}]."
        )
    return True
