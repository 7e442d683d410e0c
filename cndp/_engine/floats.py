"""Arrays of floats: their type, read-only copies, and two searches along a line."""

from collections.abc import Callable
from typing import Any

import numpy as np

Array = np.ndarray


def frozen(values: Any) -> Array:
    """A copy that cannot be changed."""
    array = np.array(values, dtype=float)
    array.flags.writeable = False
    return array


@np.errstate(all="ignore")
def bisect(below: Callable[[Array], Array], low: Array, high: Array) -> Array:
    """For each entry, the last float in [low, high] at which `below` holds.

    Floats that are not negative are ordered as their bit patterns are, so 63 halvings find it at any magnitude.
    """
    left = np.array(low, float).view(np.int64)
    right = np.array(high, float).view(np.int64)
    for _ in range(int(np.max(right - left, initial=0)).bit_length()):
        middle = left + (right - left) // 2
        holds = below(middle.view(float))
        left = np.where(holds, middle, left)
        right = np.where(holds, right, middle)
    return left.view(float)


def lowest_point(function: Callable[[float], float], low: float, high: float, tolerance: float) -> tuple[float, float]:
    """The place and the value of a function's minimum, if it has one valley in [low, high].

    It is the golden section search: each step cuts off the end beyond the higher of two inner points, and the other
    point serves again.
    """
    golden = (5**0.5 - 1) / 2
    left = high - golden * (high - low)
    right = low + golden * (high - low)
    at_left = function(left)
    at_right = function(right)
    while right - low > tolerance:
        if at_left <= at_right:
            high, right, at_right = right, left, at_left
            left = high - golden * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + golden * (high - low)
            at_right = function(right)
    return (left, at_left) if at_left <= at_right else (right, at_right)
