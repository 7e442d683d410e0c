"""The linear limits on the capacities: the total budget, and tangents to the reader's constraints."""

from typing import NamedTuple

import numpy as np

from ..floats import Array
from .linear import NoOptimum, solve_linear


class HalfSpace(NamedTuple):
    """normal·z ≤ limit. `rule` is the place of the value of g that it stands for, or −1 for the total budget."""

    normal: Array
    limit: float
    rule: int = -1


def stacked(half_spaces: list[HalfSpace], edges: int) -> tuple[Array, Array]:
    """Their normals as the rows of a matrix, and their limits."""
    normals = np.reshape([each.normal for each in half_spaces], (-1, edges))
    limits = np.array([each.limit for each in half_spaces])
    return normals, limits


def row_scales(normals: Array, limits: Array) -> Array:
    """The number by which to divide each row for the linear solver: its limit, unless that is out of all proportion."""
    largest = abs(normals).max(axis=1)
    scale = np.where(limits > 0, np.clip(limits, 1e-6 * largest, largest), largest)
    scale = np.where(largest > 0, scale, abs(limits))
    return np.where(scale > 0, scale, 1)


def hold_nowhere(normals: Array, limits: Array, widest: Array) -> bool:
    """Whether it is proved that no z between 0 and `widest` lies in all half-spaces.

    The linear solver finds the z that misses them least. Its multipliers weigh the rows into one, which we check.
    """
    rows = np.hstack([normals, -np.ones((len(limits), 1))])
    try:
        nearest = solve_linear(np.append(np.zeros(len(widest)), 1), rows, limits, np.append(widest, np.inf))
    except NoOptimum:
        return False
    weights = np.maximum(-nearest.marginals, 0)
    normal = weights @ normals
    falling = normal < -1e-12 * weights @ abs(normals)
    return bool(normal[falling] @ widest[falling] > weights @ limits + 1e-9 * weights @ abs(limits))
