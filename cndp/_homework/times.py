"""Which of a student's rows was sent last, by the times that a form writes in its own way and language."""

import functools
import re
from collections.abc import Sequence
from datetime import datetime

from babel.dates import get_month_names
from dateutil.parser import parse

STAMP = re.compile(r"\D{0,20}\d.{4,30}?[ T]\d\d?:\d\d.{0,20}")  # a date and a time of day, and so no duration
_LANGUAGES = ("cs", "pl", "da", "nb", "sv", "nl", "pt", "it", "es", "fr", "de", "en")


@functools.cache
def _english() -> dict[str, str]:
    """The words of a date that matter, in English."""
    words = {"am": "am", "pm": "pm"}
    for language in _LANGUAGES:
        for width in ("abbreviated", "wide"):
            for number, name in get_month_names(width, locale=language).items():
                words[name.lower().rstrip(".")] = get_month_names(locale="en")[number]
    return words


def _moment(text: str, is_day_first: bool) -> datetime:
    """Raises ValueError unless the text has a day, a month and a year. Weekdays and time zones are passed over."""
    text = re.sub(r"(?:gmt|utc) ?[-+].*", "", text.lower())
    text = re.sub(r"[^\W\d]+\.?", lambda word: f" {_english().get(word[0].rstrip('.'), '')} ", text)
    is_day_first = is_day_first and not re.match(r"\s*\d{4}", text)
    one, other = (parse(text, default=datetime(n, n, n), dayfirst=is_day_first, ignoretz=True) for n in (1, 3))
    if one != other:
        raise ValueError(text)
    return one


def _latest(rows: Sequence[Sequence[str]], is_day_first: bool) -> tuple[int, float]:
    """The place of the latest row, and the seconds between the first time and the last."""
    moments = [[_moment(text, is_day_first) for text in texts[:2]] for texts in rows]
    place = max(range(len(rows)), key=lambda i: (len(moments[i]), moments[i][-1:], i))
    every = [moment for each in moments for moment in each] or [datetime.min]
    return place, (max(every) - min(every)).total_seconds()


def latest(rows: Sequence[Sequence[str]]) -> int | None:
    """The place of the row that counts, given the times in each, or None if they leave it open.

    An attempt with a start and an end beats one that was only begun, and among equals the lower row is the later.
    In 1/4/27 the day may come first or second. A reading that spreads the times twice as far as the other is wrong.
    """
    try:
        readings = [_latest(rows, is_day_first) for is_day_first in (True, False)]
    except (ValueError, OverflowError):
        return None
    shortest = min(span for _, span in readings)
    places = {place for place, span in readings if span <= 2 * shortest}
    return places.pop() if len(places) == 1 else None
