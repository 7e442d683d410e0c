"""Shortest paths and cycles among numbered nodes. Plain Python searches a small graph, and scipy a large one."""

import copy
import heapq
import math
from functools import cached_property

import numpy as np

from ..floats import Array
from ..lazy import csgraph, needs_scipy, sparse

MOST_WITHOUT_SCIPY = 600  # sources times links, up to which scipy is not worth loading


class Links:
    """Link i leads from node `tail[i]` to node `head[i]`. The links are sorted by their tails."""

    def __init__(self, tail: Array, head: Array, nodes: int) -> None:
        self.tail = tail
        self.head = head
        self.nodes = nodes
        self._begins = np.searchsorted(tail, np.arange(nodes + 1))

    def shortest(self, length: Array, sources: Array) -> tuple[Array, Array]:
        """For each source and node, the distance, and the node before it. That is negative if there is none."""
        if needs_scipy(len(sources) * len(length), MOST_WITHOUT_SCIPY):
            matrix = copy.copy(self._pattern)  # a new matrix would be checked, which takes longer than the search
            matrix.data = length
            return csgraph.dijkstra(matrix, indices=sources, return_predecessors=True)
        lengths = length.tolist()
        distances, befores = zip(*(self._dijkstra(lengths, source) for source in sources.tolist()))
        return np.array(distances), np.array(befores, dtype=np.int32)

    def _dijkstra(self, length: list[float], source: int) -> tuple[list[float], list[int]]:
        distance = [math.inf] * self.nodes
        before = [-9999] * self.nodes
        distance[source] = 0.0
        queue = [(0.0, -source)]  # of equally near nodes the highest comes first, as in scipy, so ties fall alike
        while queue:
            far, rank = heapq.heappop(queue)
            node = -rank
            if far > distance[node]:  # it has been reached by a shorter path since
                continue
            for link, head in self._leaving[node]:
                if far + length[link] < distance[head]:
                    distance[head] = far + length[link]
                    before[head] = node
                    heapq.heappush(queue, (distance[head], -head))
        return distance, before

    @cached_property
    def _leaving(self) -> list[list[tuple[int, int]]]:
        """For each node, the number and the head of each link that leaves it."""
        numbered = list(enumerate(self.head.tolist()))
        return [numbered[self._begins[node] : self._begins[node + 1]] for node in range(self.nodes)]

    @cached_property
    def _pattern(self) -> "sparse.csr_array":
        parts = (np.ones(len(self.head)), self.head.astype(np.int32), self._begins.astype(np.int32))
        return sparse.csr_array(parts, (self.nodes, self.nodes))


def on_cycles(tail: Array, head: Array, nodes: int) -> Array:
    """Whether each link lies on a cycle. It does if its tail can be reached from its head."""
    if needs_scipy(len(tail), MOST_WITHOUT_SCIPY):
        matrix = sparse.csr_array((np.ones(len(tail)), (tail, head)), (nodes, nodes))
        _, component = csgraph.connected_components(matrix, connection="strong")
        return component[tail] == component[head]
    links = list(zip(tail.tolist(), head.tolist()))
    reached = [{node} for node in range(nodes)]
    is_growing = True
    while is_growing:
        is_growing = False
        for one, other in links:
            if not reached[other] <= reached[one]:
                reached[one] |= reached[other]
                is_growing = True
    return np.array([one in reached[other] for one, other in links], dtype=bool)
