"""The checks of what a network is built from: rows, zones and positions."""

import math
import numbers
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._errors import InputError, amount, flag, quote


def row_name(kind: type, index: int, row: Any) -> str:
    return f"{kind.__name__} {index} ({quote(row[0])} → {quote(row[1])})"


def checked_rows(kind: Any, rows: Iterable[Any]) -> tuple[Any, ...]:
    """Edges or commodities. Both start with two nodes and end with an amount."""
    checked = []
    for index, row in enumerate(rows):
        try:
            *start, last = kind(*row)
            hash((start[0], start[1]))
            checked.append(kind(*start, amount(last, f"The {kind._fields[-1]}")))
        except TypeError:
            fields = ", ".join(kind._fields)
            raise InputError(
                f"{kind.__name__} {index} is {quote(row)}. Give ({fields}), with hashable nodes."
            ) from None
        except InputError as error:
            raise InputError(f"{row_name(kind, index, start)}: {error}") from None
    return tuple(checked)


def share_of(commodities: Sequence[Any], chosen: Sequence[int]) -> str:
    """How many of the commodities are chosen, and how much of the demand, in words."""
    part = math.fsum(commodities[k][2] for k in chosen)
    whole = math.fsum(trip[2] for trip in commodities)
    return f"{len(chosen)} of the {len(commodities)} commodities, with a demand of {part:.10g} out of {whole:.10g}"


def is_closed(latency: Any) -> bool:
    """Whether the latency is infinite, as a number or as text."""
    if isinstance(latency, str):
        return latency.strip().lower() in ("inf", "infinity", "∞")
    return isinstance(latency, numbers.Real) and latency == math.inf


def refuse_a_matrix(commodities: Any) -> None:
    """A 3 × 3 demand matrix has the shape of three commodities. Tuples are always commodities."""
    if not isinstance(commodities, list | np.ndarray) or any(isinstance(row, tuple) for row in commodities):
        return
    cells = np.array(commodities, dtype=object)
    if cells.shape != (3, 3) or not all(isinstance(cell, numbers.Real) for cell in cells.flat):
        return
    advice = "Give a matrix to Network.from_tables, and commodities as tuples (source, sink, demand)."
    if not cells.diagonal().any():
        raise InputError(f"The commodities look like a 3 × 3 demand matrix. {advice}")
    if isinstance(commodities, np.ndarray):
        warnings.warn(f"The 3 × 3 array is read as three commodities, and not as a matrix. {advice}", stacklevel=3)


def checked_zones(zones: Any, nodes: set[Hashable]) -> frozenset[Hashable]:
    """The zones, each of which must be a node. A node's name alone is that one zone."""
    if isinstance(zones, str):
        is_letters = nodes.issuperset(zones)
        if zones in nodes and len(zones) > 1 and is_letters:
            raise InputError(f"`zones` is {quote(zones)}, which may be one node or several. Give a list.")
        if not is_letters:
            zones = [zones]
    elif isinstance(zones, Mapping):
        zones = [node for node, value in zones.items() if flag(value, f"`zones` at {quote(node)}")]
    try:
        listed = dict.fromkeys(zones)
    except TypeError:
        raise InputError(f"`zones` is {quote(zones)}. Give a list of nodes.") from None
    for zone in listed:
        if zone not in nodes:
            raise InputError(f"No edge touches the zone {quote(zone)}. Check its spelling, and give zones as a list.")
    if any(isinstance(zone, bool | np.bool_) for zone in listed):  # True would pass for node 1
        raise InputError("`zones` holds true and false. Give a list of the nodes that are zones.")
    return frozenset(listed)


def point(node: Hashable, position: Any) -> tuple[float, float]:
    try:
        x, y = np.asarray_chkfinite(position, dtype=float).reshape(2).tolist()
    except (TypeError, ValueError):
        raise InputError(f"The position of {quote(node)} is {quote(position)}. Give two finite numbers.") from None
    return x, y
