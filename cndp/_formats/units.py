"""Units of time, length and speed, as a title or a file of settings states them."""

import re

from .._engine import InputError, excerpt


def _spelled(sizes: dict[str, float]) -> dict[str, float]:
    return {word: size for words, size in sizes.items() for word in words.split()}


MINUTES = _spelled(
    {"s sec secs second seconds": 1 / 60, "min mins minute minutes minuten": 1, "h hr hrs hour hours": 60}
)
METRES = _spelled(
    {
        "m meter meters metre metres": 1,
        "km kilometer kilometers kilometre kilometres": 1000,
        "mi mile miles": 1609.344,
        "ft foot feet": 0.3048,
    }
)
METRES_A_MINUTE = {
    length + sign + time: METRES[length] / MINUTES[time]
    for length in METRES
    for sign in ("", "p", "per")
    for time in MINUTES
}
METRES_A_MINUTE |= {"kph": METRES_A_MINUTE["kmh"], "mph": METRES_A_MINUTE["mih"], "fps": METRES_A_MINUTE["fts"]}
_OTHER_WORDS = {"veh", "vehicles", "vph", "pcu", "trips", "per", "in", "day", "lane", "eur", "usd", "gbp", *"$€£¥"}
_WORDS = {*MINUTES, *METRES, *METRES_A_MINUTE, *_OTHER_WORDS}


def is_unit(cell: object) -> bool:
    """As in a row of units, under the titles.

    >>> is_unit("[veh/h]"), is_unit("n/a")
    (True, False)
    """
    words = re.findall(r"\w+|[$€£¥]", str(cell).casefold())
    return bool(words) and _WORDS.issuperset(words)


def size_of(unit: str, sizes: dict[str, float], place: str) -> float:
    letters = re.sub(r"^in |[\W_]", "", unit.casefold())
    if letters not in sizes:
        raise InputError(f"{place}: The unit {excerpt(unit)} is not known. Write one such as min, km or km/h.")
    return sizes[letters]


def stated_in(title: str, sizes: dict[str, float], place: str) -> float | None:
    """The size of the unit that a title has in brackets, or as its last words.

    >>> stated_in("Time (h)", MINUTES, ""), stated_in("length_km", METRES, ""), stated_in("length", METRES, "")
    (60, 1000, None)
    """
    bracket = re.search(r"[(\[](?!ab\b|ba\b)(.+?)[)\]]", title, re.IGNORECASE)
    if bracket:
        return size_of(bracket[1].strip("([ "), sizes, place)
    words = re.findall(r"[^\W_]+", title.casefold())
    endings = ("".join(words[start:]) for start in range(1, len(words)))
    return next((sizes[ending] for ending in endings if ending in sizes), None)
