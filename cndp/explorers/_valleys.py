"""Local minima in a table of costs."""

import itertools

import numpy as np

from .._engine import Array

Spot = tuple[int, ...]


def downhill(costs: Array, start: Spot) -> list[Spot]:
    """A walk over a table of costs that steps to the cheapest neighbour, until none is cheaper."""
    walk = [start]
    while True:
        around = [range(max(i - 1, 0), min(i + 2, size)) for i, size in zip(walk[-1], costs.shape)]
        cheapest = min(itertools.product(*around), key=lambda spot: costs[spot])
        if costs[cheapest] >= costs[walk[-1]]:
            return walk
        walk.append(cheapest)


def valleys(costs: Array) -> Array:
    """The places of the local minima in a row of costs."""
    walled = np.concatenate([[np.inf], costs, [np.inf]])
    return np.flatnonzero((costs < walled[:-2]) & (costs <= walled[2:]))
