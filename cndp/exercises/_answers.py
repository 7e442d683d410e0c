"""The table of answers, and the tests for those that may take many values."""

import math
import os
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .. import InputError, Network, SolverError, equilibrium, examples, optimum
from .._engine import excerpt
from ..network import arrays_of
from ._patience import SECONDS
from ._reading import readings


@dataclass
class Answer:
    """The right answer to an exercise of your own. `check` takes it in the place of an exercise's name.

    See the page *An edition of your own*.

    Parameters
    ----------
    values
        A number, or text as a student would type it, such as "7/3" or "2d√ℓ". A list asks for several.
    hint
        What a wrong answer is told.
    symbols
        The small letters in a formula, with "ell", "mu" and "lambda". It is tried with each between 0 and 1.
    precision
        "whole" or "decimal", for one decimal. By default, a number needs four significant digits.
    boxes
        The names of the website's boxes, one for each value.

    Examples
    --------
    >>> from cndp.exercises import Answer, check
    >>> bool(check(Answer("2√ℓ", "Minimise over the load.", symbols="ell"), "sqrt(4l)"))
    True
    """

    values: Any
    hint: str
    symbols: Sequence[str] = ()
    precision: str = ""
    boxes: Sequence[str] = ()

    def __post_init__(self) -> None:
        self.values = [str(each) for each in _listed(self.values)]
        self.symbols = _listed(self.symbols)
        self.boxes = _listed(self.boxes) or [f"Answer {i}" for i in range(1, len(self.values) + 1)]
        if self.boxes == ["Answer 1"]:
            self.boxes = ["Your answer"]
        if not isinstance(self.hint, str) or self.precision not in ("", "whole", "decimal"):
            raise InputError('The hint must be text, and the precision "whole" or "decimal" if there is one.')
        if self.values and len(self.boxes) != len(self.values):
            raise InputError(f"There are {len(self.values)} values and {len(self.boxes)} boxes. Give one box for each.")
        for text in self.values:
            meanings = {term.value for term in readings(text, dict.fromkeys(self.symbols, 0.37))}
            if len(meanings) != 1 or not math.isfinite(meanings.pop()):
                raise InputError(f"The answer {excerpt(text)} is not one finite value. Write decimals with a point.")


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


_TABLE = tomllib.loads(Path(__file__).with_name("answers.toml").read_text(encoding="utf-8"))
WITHHELD = "This edition does not give this answer."
_TABLE |= {name: {"hint": WITHHELD} for name in os.environ.get("CNDP_WITHHELD", "").split()}  # on a class server
ANSWERS = {name: Answer(entry.pop("values", ()), **entry) for name, entry in _TABLE.items()}


def _beats_the_towns(answer: Any) -> bool:
    capacity = getattr(answer, "capacity", answer)
    if isinstance(capacity, list | tuple):
        capacity = [readings(each, {})[0].value if isinstance(each, str) else each for each in capacity]
    return equilibrium(examples.three_towns(), capacity).cost < 31.23


def _has_a_weak_bound(answer: Any) -> bool:
    """Whether the optimum of an affine network lies more than 5% above the relaxation."""
    if not isinstance(answer, Network):
        raise InputError("The answer is a cndp.Network.")
    for latency in arrays_of(answer).latencies.each:
        if latency.terms is None or not set(latency.terms) <= {0, 1}:
            raise InputError("All latencies must be affine.")
    try:
        return optimum(answer, SECONDS).ratio > 1.05
    except SolverError as error:
        if error.design and error.design.ratio <= 1.05:
            return False
        if error.bound and error.bound > 1.05 * error.design.lower_bound:
            return True
        raise InputError("Its optimum was not found in time. Try a smaller network: three roads are enough.") from None


TESTS = {"beat-towns": _beats_the_towns, "relaxation-gap": _has_a_weak_bound}

# The website's boxes start no Python. So here is the three towns' cost less 31.23, at the capacities a, b and c.
_tie = "((5 + 2/c - 2/a - 2/b)/(1/a + 1/b + 1/c))"  # the flow through B at which both routes take the same time
_cut = f"((abs({_tie}) - abs({_tie} - 2))/2 + 1)"  # the same, but kept between 0 and 2
NEGATIVE_IF_RIGHT = {
    "beat-towns": f"(2 + {_cut})^2*(1/a + 1/b) + (2 - {_cut})*(5 + (2 - {_cut})/c) + 4*a + 4*b + c - 31.23",
}
