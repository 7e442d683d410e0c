"""The values of an explorer's controls as text, which a live deck keeps in the browser while it is reloaded."""

import json
from typing import Any

from ._definition import Values


def state_of(values: Values) -> str:
    """It is empty if JSON cannot hold the values."""
    try:
        return json.dumps(dict(values), default=sorted)
    except TypeError:
        return ""


def _like(model: Any, data: Any) -> Any:
    """JSON has only lists. The model says which of them were sets or named tuples."""
    if isinstance(model, frozenset):
        return frozenset(data)
    if hasattr(model, "_fields"):
        return type(model)(*map(_like, model, data))
    return tuple(_like(None, part) for part in data) if isinstance(data, list) else data


def values_from(state: str, defaults: Values) -> Values:
    data = json.loads(state)
    return {name: _like(default, data[name]) for name, default in defaults.items()}
