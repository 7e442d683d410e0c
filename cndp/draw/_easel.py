"""Figures and axes, made afresh for a picture and kept between the redraws of an explorer."""

from collections.abc import Callable, Hashable
from contextvars import ContextVar
from typing import Any, TypeVar

from matplotlib.axes import Axes

T = TypeVar("T")
_current: ContextVar["Easel | None"] = ContextVar("easel", default=None)


class Easel:
    """While it is entered, `kept` returns what it made the last time, wiped clean.

    Making axes and their ticks takes about as long as everything that is then drawn on them.
    """

    def __init__(self) -> None:
        self.things: dict[Hashable, Any] = {}

    def __enter__(self) -> None:
        for ax in self.things.values():
            if isinstance(ax, Axes):
                for artist in (*ax.lines, *ax.patches, *ax.collections, *ax.texts):
                    artist.remove()
        self._token = _current.set(self)

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


def kept(key: Hashable, make: Callable[[], T]) -> T:
    """What `make` returns. Under an easel, it is made only the first time for each key."""
    easel = _current.get()
    if easel is None:
        return make()
    if key not in easel.things:
        easel.things[key] = make()
    return easel.things[key]
