"""Walks and sums in a forest that is given as an array of parents, without a Python loop over its nodes."""

import numpy as np

from .._floats import Array


def climb(parent: Array, starts: Array) -> tuple[Array, Array]:
    """The nodes from each start up to its root, whose parent is negative. The root is left out.

    All climbs go in step. Returns their nodes in one array, and where each begins in it, as in a CSR matrix.
    """
    climber, node = np.arange(len(starts), dtype=np.int32), starts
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


def sums_above(parent: Array, roots: int, *values: Array) -> list[Array]:
    """Each node's root, and then for each array of values the sums over a node and its ancestors.

    The roots are not among the nodes: the parent `len(parent) + i` is root i. Each pass doubles the reach of the
    jumps, so the number of passes is logarithmic in the depth.
    """
    sums = [np.append(each, np.zeros(roots)) for each in values]
    jump = np.append(parent, len(parent) + np.arange(roots))
    while jump.min() < len(parent):
        for each in sums:
            each += each[jump]
        jump = jump[jump]
    return [jump[: len(parent)] - len(parent), *(each[: len(parent)] for each in sums)]


def sums_below(parent: Array, roots: int, values: Array) -> Array:
    """The sums over each node and its descendants. Nothing is subtracted, so a sum of zeros is exactly 0."""
    sums = np.append(values, np.zeros(roots))
    jump = np.append(parent, len(parent) + np.arange(roots))
    while jump.min() < len(parent):
        sums += np.bincount(jump, sums)
        jump = jump[jump]
    return sums[: len(parent)]
