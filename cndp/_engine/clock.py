"""The time limit of `optimum`. The clock may end a call with an error, but it never changes a result."""

import contextlib
import importlib
import math
import time
from collections.abc import Iterator
from contextvars import ContextVar

from .lazy import is_installed

_DEADLINE = ContextVar("deadline", default=math.inf)


@contextlib.contextmanager
def limited_to(seconds: float) -> Iterator[None]:
    """Within this block, `seconds_left` counts down. The linear solver is loaded first, at no charge."""
    if is_installed("scipy"):
        importlib.import_module("scipy.optimize")
    before = _DEADLINE.set(time.monotonic() + seconds)
    try:
        yield
    finally:
        _DEADLINE.reset(before)


def seconds_left() -> float:
    """Long computations call this between their steps. It raises `TimeoutError` when no time is left."""
    left = _DEADLINE.get() - time.monotonic()
    if left <= 0:
        raise TimeoutError
    return left
