"""The checks of what a reader hands in: rows, zones, positions, and one number for each edge."""

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .arrays import Arrays
from .arrays.rows import NoPrice, row_name
from .errors import InputError, amount, excerpt, flag
from .floats import Array, frozen


def checked_price(value: Any, what: str) -> float:
    """An amount, unless it says that there is no price."""
    return value if isinstance(value, NoPrice) else amount(value, what)


def checked_rows(kind: Any, rows: Iterable[Any]) -> tuple[Any, ...]:
    """Edges or commodities. Both start with two nodes and end with an amount."""
    fields = kind._fields
    what = f"The {fields[-1]}"
    checked = []
    for index, row in enumerate(rows):
        try:
            given = row if type(row) is kind else kind(*row)
            hash(given[:2])
            last = checked_price(given[-1], what)
            checked.append(given if last is given[-1] else kind(*given[:-1], last))
        except TypeError:
            advice = f"Give ({', '.join(fields)}), with hashable nodes."
            raise InputError(f"{kind.__name__} {index} is {excerpt(row)}. {advice}") from None
        except InputError as error:
            raise InputError(f"{row_name(kind, index, given)}: {error}") from None
    return tuple(checked)


def refuse_a_matrix(commodities: Any) -> None:
    """A 3 × 3 demand matrix has the shape of three commodities. Tuples are always commodities."""
    if not isinstance(commodities, list | np.ndarray) or any(isinstance(row, tuple) for row in commodities):
        return
    cells = np.array(commodities, dtype=object)
    if cells.shape != (3, 3) or not all(isinstance(cell, numbers.Real) for cell in cells.flat):
        return
    advice = "Give a matrix to Network.from_tables, and commodities as tuples (source, sink, demand)."
    if isinstance(commodities, np.ndarray) or not cells.diagonal().any():
        raise InputError(f"The commodities look like a 3 × 3 demand matrix. {advice}")


def checked_zones(zones: Any, nodes: set[Hashable]) -> frozenset[Hashable]:
    """The zones, each of which must be a node. A node's name alone is that one zone."""
    if isinstance(zones, str):
        is_letters = nodes.issuperset(zones)
        if zones in nodes and len(zones) > 1 and is_letters:
            raise InputError(f"`zones` is {excerpt(zones)}, which may be one node or several. Give a list.")
        if not is_letters:
            zones = [zones]
    elif isinstance(zones, Mapping) or (is_series(zones) and zones.dtype == bool):
        zones = [node for node, value in zones.items() if flag(value, f"`zones` at {excerpt(node)}")]
    try:
        listed = dict.fromkeys(zones)
    except TypeError:
        raise InputError(f"`zones` is {excerpt(zones)}. Give a list of nodes.") from None
    for zone in listed:
        if zone not in nodes:
            raise InputError(f"No edge touches the zone {excerpt(zone)}. Check its spelling, and give zones as a list.")
    if any(isinstance(zone, bool | np.bool_) for zone in listed):  # True would pass for node 1
        raise InputError("`zones` holds true and false. Give a list of the nodes that are zones.")
    return frozenset(listed)


def point(node: Hashable, position: Any) -> tuple[float, float]:
    """A node's position, as two finite floats."""
    try:
        x, y = np.asarray_chkfinite(position, dtype=float).reshape(2).tolist()
    except (TypeError, ValueError):
        raise InputError(f"The position of {excerpt(node)} is {excerpt(position)}. Give two finite numbers.") from None
    return x, y


def is_series(values: Any) -> bool:
    """Whether it is a Series of pandas, whose entries go by their index and not by their order."""
    return hasattr(values, "iloc") and values.ndim == 1


def _by_number(arrays: Arrays, series: Any, name: str) -> dict[int, Any]:
    """A Series' entries by the numbers of their edges. Its index has those, or else each edge's tail and head."""
    numbers = {e: e for e in range(len(arrays.price))} | arrays.number_by_ends()
    for label, is_repeated in zip(series.index, series.index.duplicated()):
        if is_repeated or label not in numbers:
            raise InputError(
                f"{name} is a Series whose index has {excerpt(label)}{' twice' if is_repeated else ''}. Index it by "
                f"the edges' numbers, from 0 to {len(arrays.price) - 1}, or by their tails and heads if no two are "
                "parallel. If it is in the order of the edges, pass its .to_numpy()."
            )
    return {numbers[label]: value for label, value in series.items()}


def in_edge_order(arrays: Arrays, values: Any, name: str) -> Any:
    """A Series as a list with an entry for each edge. Anything else is in that order already."""
    if not is_series(values):
        return values
    return [value for _, value in sorted(_by_number(arrays, values, name).items())]


def with_column(rows: Sequence[Any], field: str, given: Any) -> list[Any]:
    """The edges or commodities with another value in one field: one for all, or one for each. None changes nothing."""
    if is_series(given) and list(given.index) != list(range(len(given))):
        raise InputError(f"`{field}` is a Series with an index of its own. If it is in order, pass its .to_numpy().")
    if is_series(given) or isinstance(given, np.ndarray):
        given = given.tolist()
    if given is None:
        return list(rows)
    values = given if isinstance(given, Sequence) and not isinstance(given, str) else [given] * len(rows)
    if len(values) != len(rows):
        raise InputError(f"`{field}` has {len(values)} entries. Give one value for all, or {len(rows)}.")
    return [row._replace(**{field: value}) for row, value in zip(rows, values)]


def checked_amounts(arrays: Arrays, values: Any, what: str) -> Array:
    """One amount for each edge, which may be infinite."""
    edges = len(arrays.price)
    values = in_edge_order(arrays, values, f"The {what}")
    if isinstance(values, str | Mapping) or not hasattr(values, "__len__") or getattr(values, "ndim", 1) == 0:
        raise InputError(f"The {what} must be a list with one number for each edge, not {excerpt(values)}.")
    if len(values) != edges:
        raise InputError(f"The {what} has {len(values)} entries for {edges} edges. Give one for each.")
    if isinstance(values, np.ndarray) and values.dtype == float and values.ndim == 1 and (values >= 0).all():
        return frozen(values)
    return frozen([amount(z, f"{arrays.edge_name(e)}: The {what}", infinite=True) for e, z in enumerate(values)])


def by_edge(arrays: Arrays, given: Any, name: str, default: Any) -> list[Any]:
    """A value for each edge, from the argument of this name: a mapping or a Series that has those of some edges."""
    if is_series(given):
        given = _by_number(arrays, given, f"`{name}`")
    edges = range(len(arrays.price))
    for key in given:
        if key not in edges:
            raise InputError(f"`{name}` names {excerpt(key)}. Its keys are edge numbers, from 0 to {edges[-1]}.")
    return [given.get(e, default) for e in edges]


def checked_capacity(arrays: Arrays, capacity: Any) -> Array:
    """Capacities z that leave each permanent edge open. An edge of infinite latency gets 0."""
    checked = checked_amounts(arrays, capacity, "capacity")
    shut = arrays.permanent & (checked == 0)
    if shut.any():
        name = arrays.edge_name(shut.argmax())
        raise InputError(f"{name} is permanent and cannot be closed. Give it a capacity above 0.")
    return frozen(np.where(arrays.closed, 0, checked))
