"""Iterative optimisation and assignment: planner and drivers take turns, and each takes the other's choice as fixed."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Arrays, Bushes
from ..floats import Array
from ..routing.wardrop import wardrop_flow
from .candidates import DUST, Candidates
from .total import best_additions


def alternate(arrays: Arrays, candidates: Candidates, theta: float) -> Iterator[tuple[Array, Bushes]]:
    """Additions with their equilibrium, round by round from none at all, until the flow stops changing."""
    added = np.zeros(len(candidates.existing))
    capacity = candidates.existing
    bushes = wardrop_flow(arrays, capacity)
    while True:
        yield added, bushes
        v = bushes.edge_flow()
        was_open = capacity > 0
        added = best_additions(arrays, candidates, v, theta)
        capacity = candidates.existing + added
        is_same = np.array_equal(was_open, capacity > 0)  # or the last flow may use a closed edge
        bushes = wardrop_flow(arrays, capacity, start=bushes if is_same else None)
        if np.abs(bushes.edge_flow() - v).max() <= DUST * v.max():
            yield added, bushes
            return
