"""The exact optimum: some optimal design has one path for each commodity, so search over those paths."""

import heapq
import itertools
import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from .._model.design import Design
from .._model.errors import SolverError, amount
from .._model.graph import Paths, incidence
from .._model.network import Network
from .algorithms import best_of_two
from .programme import TOLERANCE, best_for_paths


def paths_by_weight(net: Network, k: int, deadline: float) -> Iterator[tuple[float, list[int]]]:
    """Commodity k's simple paths, lightest first, each with its weight above the lightest. An A* search."""
    graph, weight = net._graph, net._weight
    remaining = dijkstra(graph.matrix(weight[graph.edge[graph.lightest(weight)]]).T, indices=graph.sink[k])
    first = np.searchsorted(graph.tail, np.arange(graph.size + 1))
    source = int(graph.source[k])
    queue: list[tuple[float, int, list[int], list[int]]] = [(0.0, 0, [source], [])]
    while queue:
        if time.monotonic() > deadline:
            raise TimeoutError
        excess, _, nodes, edges = heapq.heappop(queue)
        if (here := nodes[-1]) == graph.sink[k]:
            yield excess, edges
            continue
        for arc in range(first[here], first[here + 1]):
            head, e = int(graph.head[arc]), int(graph.edge[arc])
            if head not in nodes and remaining[head] < np.inf:
                detour = max(weight[e] + remaining[head] - remaining[here], 0)
                heapq.heappush(queue, (excess + detour, -len(nodes), [*nodes, head], [*edges, e]))


class _Search:
    """Branch and bound. A node gives the first few commodities a path each, by its rank in `paths_by_weight`.

    The others are counted at their cost in the relaxation. They can only add conditions, so this is a lower bound.
    """

    def __init__(self, net: Network, deadline: float) -> None:
        self.net, self.deadline = net, deadline
        self.best, self.bound = best_of_two(net), net._lower_bound
        demand = net._graph.demand
        self.order = np.argsort(-demand, kind="stable")[: np.count_nonzero(demand)]
        self.demand = demand[self.order]
        self.relaxed = self.demand * net._trees(net._weight).distance[self.order]
        self.supply = [paths_by_weight(net, k, deadline) for k in self.order]
        self.found: list[list[tuple[float, list[int]]]] = [[] for _ in self.order]
        self.queue: list[tuple[float, int, tuple[int, ...], float, float, Design | None]] = []
        self.slack = 10 * TOLERANCE * (self.bound or 1)

    def offer(self, ranks: tuple[int, ...], parent_bound: float, parent: Design | None) -> None:
        """Queue a node, if its last commodity has a path of that rank."""
        i, rank = len(ranks) - 1, ranks[-1]
        self.found[i] += itertools.islice(self.supply[i], max(rank + 1 - len(self.found[i]), 0))
        if rank < len(self.found[i]):
            bound = parent_bound + self.demand[i] * self.found[i][rank][0]
            # Among bounds that differ by rounding alone, the deepest node goes first.
            heapq.heappush(self.queue, (bound - bound % self.slack, -len(ranks), ranks, bound, parent_bound, parent))

    def run(self) -> None:
        if len(self.order):
            self.offer((0,), self.bound, None)
        while self.queue and self.queue[0][0] < (cutoff := self.best.cost - self.slack):
            _, _, ranks, bound, parent_bound, parent = heapq.heappop(self.queue)
            self.bound, depth = max(self.bound, bound), len(ranks)
            self.offer((*ranks[:-1], ranks[-1] + 1), parent_bound, parent)
            edges = incidence([found[rank][1] for found, rank in zip(self.found, ranks)], len(self.net.edges))
            paths, rest = Paths(edges, self.order[:depth], self.demand[:depth]), self.relaxed[depth:].sum()
            bound, design = best_for_paths(self.net, paths, cutoff - rest, self.deadline, bound - rest, parent)
            if design and depth == len(self.order):
                self.best = replace(design, guarantee=self.best.guarantee)
            elif design:
                self.offer((*ranks, 0), bound + rest, design)
            if time.monotonic() > self.deadline:
                raise TimeoutError


def optimum(net: Network, time_limit: float = 60) -> Design:
    """The proven optimum of a small instance, to a relative error of 1e-8 in its cost.

    After `time_limit` seconds it raises `SolverError`, whose `design` is the best found and whose `bound` is a
    lower bound on the optimum.
    """
    seconds = amount(time_limit, "The time limit", infinite=True)
    search = _Search(net, time.monotonic() + seconds)
    try:
        search.run()
    except TimeoutError:
        raise SolverError(
            f"The time limit of {seconds:g} s is reached. The optimum lies between {search.bound:.8g} and "
            f"{search.best.cost:.8g}: see this error's `bound` and `design`. Raise `time_limit`, or use improve.",
            search.best,
            search.bound,
        ) from None
    return search.best
