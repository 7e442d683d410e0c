"""Walks and sums in a forest that is given as an array of parents, without a Python loop over its nodes.

In this forest of five nodes, each hangs by one edge from its parent. Nodes 0 and 3 hang from the root, which is
numbered 5, after the others::

    root ── 0 ── 1 ── 2
      │     └─── 4
      └──── 3

>>> parent = np.array([5, 0, 1, 5, 0])
>>> ones = np.ones(5)
>>> root, depth = sums_above(parent, 1, ones)
>>> depth
array([1., 2., 3., 1., 2.])
>>> sums_below(parent, 1, ones)  # the size of each node's subtree
array([4., 2., 1., 1., 1.])
>>> nodes, begins = climb(np.append(parent, -1), np.array([2, 4]))
>>> nodes.tolist(), begins.tolist()  # 2, 1, 0 and then 4, 0
([2, 1, 0, 4, 0], [0, 3, 5])
"""

import numpy as np

from ..floats import Array


def climb(parent: Array, starts: Array) -> tuple[Array, Array]:
    """The nodes from each start up to its root, whose parent is negative. The root is left out.

    All climbs go in step. Returns their nodes in one array, and where each begins in it, as in a CSR matrix.
    """
    climber = np.arange(len(starts), dtype=np.int32)
    node = starts
    steps: list[tuple[Array, Array]] = []
    length = np.zeros(len(starts) + 1, dtype=np.int32)
    while len(climber):
        above = parent[node]
        if above.min() < 0:  # some have arrived
            length[climber + 1] = len(steps)
            going = (above >= 0).nonzero()[0]
            climber = climber[going]
            node = node[going]
            above = above[going]
        steps.append((climber, node))
        node = above
    begins = length.cumsum(dtype=np.int32)
    nodes = np.empty(begins[-1], dtype=np.int32)
    for step, (climber, node) in enumerate(steps):
        nodes[begins[climber] + step] = node
    return nodes, begins


def _first_jumps(parent: Array, roots: int) -> Array:
    """The parents, followed by the roots as their own parents."""
    return np.concatenate([parent, np.arange(len(parent), len(parent) + roots)])


def sums_above(parent: Array, roots: int, *values: Array) -> list[Array]:
    """Each node's root, and then for each array of values the sums over a node and its ancestors.

    The roots are not among the nodes: the parent `len(parent) + i` is root i. Each pass doubles the reach of the
    jumps, so the number of passes is logarithmic in the depth.
    """
    nodes = len(parent)
    sums = [np.concatenate([each, np.zeros(roots)]) for each in values]
    jump = _first_jumps(parent, roots)
    while jump.min() < nodes:
        for each in sums:
            each += each[jump]
        jump = jump[jump]
    root = jump[:nodes] - nodes
    return [root] + [each[:nodes] for each in sums]


def sums_below(parent: Array, roots: int, values: Array) -> Array:
    """The sums over each node and its descendants. Nothing is subtracted, so a sum of zeros is exactly 0."""
    nodes = len(parent)
    sums = np.concatenate([values, np.zeros(roots)])
    jump = _first_jumps(parent, roots)
    while jump.min() < nodes:
        sums += np.bincount(jump, sums)
        jump = jump[jump]
    return sums[:nodes]
