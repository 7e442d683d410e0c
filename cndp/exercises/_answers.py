"""The table of answers, and the tests for those that may take many values."""

import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .. import InputError, Network, SolverError, equilibrium, examples, optimum
from ..network import arrays_of
from ._patience import SECONDS
from ._reading import readings


class Answer(NamedTuple):
    """An entry of answers.toml, which explains its fields."""

    hint: str
    values: Sequence[str] = ()
    symbols: Sequence[str] = ()
    precision: str = ""
    boxes: Sequence[str] = ("Your answer",)


_TABLE = tomllib.loads(Path(__file__).with_name("answers.toml").read_text(encoding="utf-8"))
ANSWERS = {name: Answer(**entry) for name, entry in _TABLE.items()}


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
