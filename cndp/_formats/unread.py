"""Columns that would change the answer, and that no role reads. They are refused, unless they are neutral."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .._engine import InputError, excerpt
from .columns import plain, titles_of
from .numerals import readings
from .rows import RoleTable
from .uses import CARS


class Family(NamedTuple):
    titles: str  # a pattern that is found in their plain titles
    neutral: tuple[float | str, ...] | None  # the values that change nothing. None stands for any one value throughout.
    advice: str


_NO = (0, "no", "false", "none")
TOLLS = Family("toll", _NO, "To count tolls, pass toll_factor=, the time that a unit of toll is worth.")
DIRECTIONS = Family("^dirflag", (1,), "Say in a column 'directed' which links run one way.")
COSTS = Family("^cost(ab|ba)?$", (0,), "For costs as prices, pass columns={'price': 'cost'} and no `price`.")
_PERIODS = Family(
    "^(year|(time|demand)?period|timeofday|hour|day|scenario)(id)?$", None, "Keep the rows of one of them."
)
OF_LINKS = (
    _PERIODS,
    Family("preload|background", _NO, "Give traffic that is already there as trips."),
    Family("^(vdf)?(plf|phf)", (1,), "Multiply the capacities by the peak factor."),
    Family("penalty", _NO, "Add penalties to the links' times."),
    Family(
        "^(vdf)?(dis|not)?allow|^(cars?|auto)allow|^uses?$|^modes|^access$|restrict|prohibit",
        ("yes", "true", *CARS),
        "List each link's uses in a column allowed_uses.",
    ),
    Family("^vdf", (0, "bpr"), "Of a volume-delay function, only BPR's parameters for one period are read."),
)
OF_NODES = (Family("^ctrltype", (*_NO, "nocontrol"), "Add delays at junctions to the links' times."),)
OF_TRIPS = (_PERIODS, _PERIODS._replace(titles="^(mode|(mode|agent|vehicle)type|class|use)(id)?$"))


def _changes_the_answer(family: Family, cells: Iterable[Any]) -> bool:
    texts = {str(cell) for cell in cells}
    values = {next(iter(readings(text).values()), plain(text)) for text in texts} - {"", "nan"}
    return len(values) > 1 if family.neutral is None else not values.issubset(family.neutral)


def refuse(
    place: str, titles: Mapping[int, Any], cells: Callable[[int], Iterable[Any]], families: Sequence[Family]
) -> None:
    """Name all that would change the answer among these columns. `titles` and `cells` go by a column's place."""
    found = {}
    for column, title in titles.items():
        family = next((family for family in families if re.search(family.titles, plain(title))), None)
        if family and _changes_the_answer(family, cells(column)):
            found[str(title)] = family.advice
    if found:
        raise InputError(
            f"{place}: {', '.join(map(excerpt, found))} would change the answer, and cannot be obeyed as it stands. "
            f"{' '.join(dict.fromkeys(found.values()))} To do without, pass ignore={list(found)}."
        )


def refuse_unread_columns(table: RoleTable, roles: Iterable[str], families: Sequence[Family]) -> None:
    """A column with a title of one of these roles is read, or the reader has chosen another in its place."""
    settled = table.choices.titles.union(*map(titles_of, roles))
    titles = {column: title for column, title in enumerate(table.header.cells) if plain(title) not in settled}
    titles = {column: title for column, title in titles.items() if title not in table.choices.ignored}

    def cells(column: int) -> list[Any]:
        return [row.cell(column) for row in table.rows if row.number not in table.skipped]

    refuse(table.sheet.place(table.header), titles, cells, families)
