"""Walks and sums in a forest that is given as an array of parents, without a Python loop over its nodes."""

import numpy as np

from .families import Array


def climb(parent: Array, starts: Array) -> tuple[Array, Array]:
    """The nodes from each start up to its root, whose parent is negative. The root is left out.

    All climbs go in step. Returns their nodes in one array, and where each begins in it, as in a CSR matrix.
    """
    climber, node = np.arange(len(starts)), starts
    steps: list[tuple[Array, Array]] = []
    length = np.zeros(len(starts) + 1, dtype=np.int32)
    while len(climber):
        above = parent[node]
        if above.min() < 0:
            going = (above >= 0).nonzero()[0]
            length[1:][climber] = len(steps)
            climber, node, above = climber[going], node[going], above[going]
        steps.append((climber, node))
        node = above
    begins = np.cumsum(length, dtype=np.int32)
    nodes = np.empty(begins[-1], dtype=np.int32)
    for i, (climber, node) in enumerate(steps):
        nodes[i:][begins[climber]] = node
    return nodes, begins


class Forest:
    """Nodes 0, 1, … with these parents. A parent beyond the last node is one of the `roots`, which are numbered on.

    The sums jump 1, 2, 4, … generations at a time, so they take a number of passes that is logarithmic in the depth.
    """

    def __init__(self, parent: Array, roots: int) -> None:
        self._nodes, self._roots, self._jumps = len(parent), np.zeros(roots), []
        jump = np.append(parent, np.arange(self._nodes, self._nodes + roots))
        while jump.min() < self._nodes:
            self._jumps.append(jump)
            jump = jump[jump]
        self.root = jump - self._nodes  # of each node, and then of each root

    def sums_above(self, values: Array) -> Array:
        """For each node, the sum over itself and its ancestors."""
        sums = np.append(values, self._roots)
        for jump in self._jumps:
            sums += sums[jump]
        return sums[: self._nodes]

    def sums_below(self, values: Array) -> Array:
        """For each node, the sum over itself and its descendants."""
        sums = np.append(values, self._roots)
        for jump in self._jumps:
            sums += np.bincount(jump, sums)
        return sums[: self._nodes]
