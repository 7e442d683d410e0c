"""Arrays of floats: their type, read-only copies, and a search that finds the very last digit."""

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
