"""The values of an explorer's controls as text, which the browser keeps for the website and for a live deck.

Readers store such texts and carry them to later editions, so a control keeps its name and the form of its value.
"""

import json
from typing import Any

from .._engine import InputError
from ._definition import Definition, Menu, Slider, Text, Values, offered


def state_of(explorer: Definition, values: Values) -> str:
    """It is empty at the first values, and if JSON cannot hold them."""
    pack = explorer.packing.pack if explorer.packing else dict
    try:
        state = json.dumps(pack(values), default=sorted)
        return "" if state == json.dumps(pack(explorer.defaults()), default=sorted) else state
    except TypeError:
        return ""


def _like(model: Any, data: Any) -> Any:
    """JSON has only lists. The model says which of them were sets or named tuples."""
    if isinstance(model, frozenset):
        return frozenset(data)
    if hasattr(model, "_fields"):
        return type(model)(*map(_like, model, data))
    return tuple(_like(None, part) for part in data) if isinstance(data, list) else data


def _unpacked(explorer: Definition, data: Values) -> Values:
    """A value that its control does not offer never reaches the explorer's function, since it may come from a file."""
    values = explorer.defaults()
    values |= {name: _like(default, data[name]) for name, default in values.items() if name in data}
    for name, control in explorer.controls.items():
        is_refused = isinstance(control, Text) and not isinstance(values[name], str)
        if isinstance(control, Slider | Menu):
            is_refused = values[name] not in offered(control.options, values)
        if is_refused:
            values[name] = explorer.defaults()[name]
    return values


def values_from(explorer: Definition, state: str) -> Values:
    if not state:
        return explorer.defaults()
    try:
        data = json.loads(state)
        return (
            {**explorer.defaults(), **explorer.packing.unpack(data)} if explorer.packing else _unpacked(explorer, data)
        )
    except (ValueError, TypeError, LookupError, RecursionError) as error:
        raise InputError(f"What was kept here cannot be read ({error}).") from None
