"""An algorithm line by line: its listing, and tables that fill as it runs. `worksheet.js` shows them."""

import functools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from .. import Network
from .._engine import as_typed, html_table
from .._engine.markup import shown
from .._scene.words import formula, road_name
from ..theory.classes import proven_numbers

LINES = range(1, 6)  # each of the three algorithms has five


def digits(value: float) -> str:
    """Four significant digits, as the exercises ask for."""
    return shown(float(f"{value:.4g}"))


def road_names(net: Network) -> list[str]:
    """Parallel roads are told apart by a number."""
    names = []
    seen: Counter[str] = Counter()
    for edge in net.edges:
        name = road_name(edge.tail, edge.head, net.directed)
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return names


def table(columns: Mapping[str, Iterable[Any]], waiting: Sequence[str] = ()) -> str:
    """Columns under their titles. Those that are `waiting` for a later line are empty."""

    def cell(title: str, value: Any) -> str:
        if title in waiting or value is None:
            return ""
        return value if isinstance(value, str) else digits(value)

    return html_table(list(columns), [list(map(cell, columns, row)) for row in zip(*columns.values())])


def given(net: Network) -> dict[str, Any]:
    """The first columns of a table of roads. A latency in pieces is shorter as it was typed."""
    latencies = [formula(edge.latency) for edge in net.edges]
    latencies = [as_typed(edge.latency) if "Piecewise" in text else text for edge, text in zip(net.edges, latencies)]
    return {"road": road_names(net), "S(x)": latencies}


@functools.lru_cache(maxsize=8)
def steepest(net: Network) -> str:
    """The name of a road whose latency gives the network its μ."""
    roads = {edge.latency: name for edge, name in zip(net.edges, road_names(net))}
    return roads[max(roads, key=lambda latency: proven_numbers(Network([(0, 1, latency, 0)], [(0, 0, 0)])))]


class Worksheet(NamedTuple):
    """The `code` at one `line`, from 1. A click on a line moves the slider `step` to that line's place in `places`."""

    code: Sequence[str]
    line: int
    roads: str  # a table, with one `row` lit
    others: str = ""  # further tables
    row: int = -1
    places: Sequence[int] = (0, 1, 2, 3, 4)
