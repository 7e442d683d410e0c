"""The time limit of `optimum`. The clock may end a call with an error, but it never changes a result."""

import contextlib
import importlib
import math
import time
from collections.abc import Iterator
from contextvars import ContextVar

_DEADLINE = ContextVar("deadline", default=math.inf)


@contextlib.contextmanager
def limited_to(seconds: float) -> Iterator[None]:
    """Within this block, `seconds_left` counts down. The solvers' libraries are loaded first, at no charge."""
    for library in ("scipy.optimize", "sympy"):
        importlib.import_module(library)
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
