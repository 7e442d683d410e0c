"""One point for a right number, and none for a wrong one. Anything else is the lecturer's to decide."""

import contextlib
import math
import re

from .._engine import InputError
from .._formats import numerals
from ..exercises._families.problem import is_within
from ..exercises._reading import readings
from .tables import Right

# A spreadsheet takes 1/2 for a date, which it writes with a year, with a hyphen or as a count of days.
_DATE = re.compile(r"\d+ ?[-./] ?\d+ ?[-./] ?\d+|\d\d?-\d\d?|[45]\d{4}([.,]0+)?")
_WITH_WORKING = re.compile(r"([-\d.,/]*\d\.?) ?\(([^()]+)\)")  # 12.5 (25/2), which the grammar takes for a product
_WORD = r"(?:[^\W\d²³¼-¾⅐-⅞]|[€£¥])+\.?"
_UNIT = re.compile(rf"(?<=[\d)²³¼-¾⅐-⅞]) ?[(\[]?({_WORD}(?: ?[/ ] ?{_WORD})*)[)\]]?(?= *(?:[=≈~]|$))")
# A word that changes the number before it, puts it in doubt, or shows that a spreadsheet has made a date of it.
_NO_UNIT = re.compile(
    r"[ekxπ]|pi|hundred|thousand|million|mio|half|halves|thirds?|quarters?|\w+ths?|squared|cubed|(per)?cent|prozent"
    r"|or|and|not|jan|feb|m[aä]r|mrz|apr|ma[yi]|ju[nl]|aug|sep|o[ck]t|nov|de[cz]"
)
_NO_ANSWER = re.compile(r"[-–—?./x ]*|n[./ ]*a\.?|k\. ?a\.", re.IGNORECASE)


def is_blank(text: str) -> bool:
    return bool(_NO_ANSWER.fullmatch(text))


def _without_units(text: str) -> str:
    def kept(unit: re.Match[str]) -> str:
        return unit[0] if any(map(_NO_UNIT.fullmatch, re.findall(r"\w+", unit[1].lower()))) else ""

    return _UNIT.sub(kept, text.lstrip("€£¥"))


def point(text: str, right: Right) -> int:
    """1 or 0, or else InputError. In 1,333 the comma may be the decimal sign or not, and either reading counts."""
    if is_blank(text):
        return 0
    number = _without_units(text)
    values = [term.value for term in readings(number, {})]
    if any(is_within(value, right.answer, right.tolerance) for value in values):
        return 1
    working = _WITH_WORKING.fullmatch(number)
    if working:
        return point(" = ".join(working.groups()), right)
    if any(is_within(value, right.answer, right.tolerance) for value in numerals.readings(number).values()):
        raise InputError("This is right if its point marks the thousands.")
    if re.search(r"\d ?min ?\d", number):
        raise InputError("This seems to have two units.")
    if _DATE.fullmatch(text):
        raise InputError("This looks like a date, which a spreadsheet may have made of a fraction.")
    if not all(map(math.isfinite, values)):
        raise InputError("This is no finite number.")
    return 0


def sure_point(text: str, right: Right) -> int:
    """1 only if nobody needs to decide."""
    with contextlib.suppress(InputError):
        return point(text, right)
    return 0
