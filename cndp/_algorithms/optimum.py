"""The exact optimum: some optimal design has one path for each commodity, so search over those paths."""

import heapq
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import dijkstra

from .. import _clock as clock
from .._arrays.graph import Paths, incidence
from .._errors import SolverError, amount
from .._model.design import Design
from .._model.network import Network
from .._programmes.fixed_paths import TOLERANCE, best_for_paths
from .algorithms import better_of_two, shrunk
from .relaxation import relax


def paths_by_weight(net: Network, k: int) -> Iterator[tuple[float, list[int]]]:
    """Commodity k's simple paths, lightest first, each with its weight above the lightest. An A* search."""
    graph, weight = net._graph, net._weight
    remaining = dijkstra(graph.matrix(weight[graph.edge[graph.lightest(weight)]]).T, indices=graph.sink[k])
    first = np.searchsorted(graph.tail, np.arange(graph.size + 1))
    source = int(graph.source[k])
    queue: list[tuple[float, int, list[int], list[int]]] = [(0.0, 0, [source], [])]
    while queue:
        clock.seconds_left()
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

    def __init__(self, relaxed: Design) -> None:
        self.net = relaxed.network
        self.relaxed = relaxed
        self.best = shrunk(relaxed)
        self.reached = relaxed.cost  # the bound of the node that is being worked on
        self.settled = math.inf  # the least bound among the complete choices of paths so far
        self.slack = 10 * TOLERANCE * (relaxed.cost or 1)
        demand = self.net._graph.demand
        self.order = np.argsort(-demand, kind="stable")[: np.count_nonzero(demand)]
        self.demand = demand[self.order]
        self.supply = [paths_by_weight(self.net, k) for k in self.order]
        self.found: list[list[tuple[float, list[int]]]] = [[] for _ in self.order]
        self.queue: list[tuple[float, int, tuple[int, ...], float, float, Design | None]] = []

    @property
    def bound(self) -> float:
        """What is proved so far: no design costs less."""
        return min(self.reached, self.settled, self.best.cost)

    def offer(self, ranks: tuple[int, ...], parent_bound: float, parent: Design | None) -> None:
        """Queue a node, if its last commodity has a path of that rank."""
        i, rank = len(ranks) - 1, ranks[-1]
        self.found[i] += itertools.islice(self.supply[i], max(rank + 1 - len(self.found[i]), 0))
        if rank < len(self.found[i]):
            bound = parent_bound + self.demand[i] * self.found[i][rank][0]
            # Among bounds that differ by rounding alone, the deepest node goes first.
            heapq.heappush(self.queue, (bound - bound % self.slack, -len(ranks), ranks, bound, parent_bound, parent))

    def run(self) -> None:
        self.best = better_of_two(self.relaxed)
        alone = self.demand * self.net._trees(self.net._weight).distance[self.order]
        if len(self.order):
            self.offer((0,), self.reached, None)
        while self.queue and self.queue[0][0] < (cutoff := self.best.cost - self.slack):
            clock.seconds_left()
            _, _, ranks, bound, parent_bound, parent = heapq.heappop(self.queue)
            self.reached, depth = max(self.reached, bound), len(ranks)
            self.offer((*ranks[:-1], ranks[-1] + 1), parent_bound, parent)
            edges = incidence([found[rank][1] for found, rank in zip(self.found, ranks)], len(self.net.edges))
            paths, rest = Paths(edges, self.order[:depth], self.demand[:depth]), alone[depth:].sum()
            bound, design = best_for_paths(self.net, paths, cutoff - rest, bound - rest, parent)
            if depth == len(self.order):
                self.settle(bound, design)
            elif bound < cutoff - rest:
                self.offer((*ranks, 0), bound + rest, design)
        self.reached = math.inf

    def settle(self, bound: float, design: Design | None) -> None:
        """Record the outcome for a complete choice of paths."""
        self.settled = min(self.settled, bound)
        if design and design.gap <= TOLERANCE:
            self.best = replace(design, guarantee=self.best.guarantee)

    def failure(self, cause: str, advice: str) -> SolverError:
        return SolverError(
            f"{cause} The optimum lies between {self.bound:.8g} and {self.best.cost:.8g}: see this error's `bound` "
            f"and `design`. {advice}",
            self.best,
            self.bound,
        )


def optimum(net: Network, time_limit: float = 60) -> Design:
    """The proven optimum of a small instance, to a relative error of 1e-8 in its cost.

    After `time_limit` seconds it raises `SolverError`, whose `design` is the best found and whose `bound` is a
    lower bound on the optimum. The limit counts from the call, and only the relaxation is finished in any case.
    The same error is raised if rounding leaves the proof incomplete, as very steep latencies can.
    """
    seconds = amount(time_limit, "The time limit", infinite=True)
    with clock.limited_to(seconds):
        search = _Search(relax(net))
        try:
            search.run()
        except TimeoutError:
            cause = f"The time limit of {seconds:g} s is reached."
            raise search.failure(cause, "Raise `time_limit`, or use improve.") from None
    if search.bound < search.best.cost - 1.2 * search.slack:  # the search's slack, and the programme's tolerance
        raise search.failure("Rounding keeps the optimum from being proved.", "Latencies this steep need more digits.")
    return search.best
