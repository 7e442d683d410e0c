"""The exact optimum: some optimal design has one path for each commodity, so search over those paths."""

import contextlib
import heapq
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._engine import Array, Arrays, Paths, SolverError, amount, bushes_on_paths, incidence, wardrop_flow
from .._engine.arrays.trees import distances_to
from .._engine.clock import limited_to, seconds_left
from .._engine.programmes.fixed_paths import TOLERANCE, best_for_paths
from .._engine.routing.progress import Progress
from ..design import Design, is_equilibrium
from ..network import Network, arrays_of
from ..theory.bounds import two_guarantee
from ..theory.classes import proven_numbers
from .best_of_two import cheapest
from .bring_to_equilibrium import shrunk
from .improve import improvements
from .relaxation import relax, with_loads


def optimum(net: Network, time_limit: float = 60) -> Design:
    """The proven optimum of a small instance, to a relative error of 1e-8 in its cost.

    It is a branch and bound. It gives one commodity after another a path, and counts
    the others at their cost in the relaxation, which bounds what can still be reached.
    It starts from the design of `improve`, and a long run shows its bounds as it goes.
    See Chapter 8.

    Parameters
    ----------
    net
        The network.
    time_limit
        In seconds from the call. Only the relaxation is finished in any case.

    Returns
    -------
    Design
        An equilibrium of least cost.

    Raises
    ------
    SolverError
        If the time is up, or if rounding leaves the proof incomplete, as very steep
        latencies can. Its `design` is the best found, and its `bound` is a lower bound
        on the optimum.

    Examples
    --------
    >>> import cndp
    >>> round(cndp.optimum(cndp.examples.three_towns()).cost, 4)
    31.2169
    """
    seconds = amount(time_limit, "The time limit", infinite=True)
    with limited_to(seconds), Progress(steps=1) as progress:
        search = _Search(relax(net), progress)
        try:
            search.begin()  # with the design of `improve`, and the first path
            for node in search.promising():  # choices of paths, least bound first
                search.visit(node)  # find its best capacities, and queue the next
        except TimeoutError:
            raise search.out_of_time(seconds) from None
    return search.proven()


class _Path(NamedTuple):
    excess: float  # w_P − W_k: its weight above that of the lightest path
    edges: list[int]


def _paths_by_weight(arrays: Arrays, k: int) -> Iterator[_Path]:
    """Commodity k's simple paths, lightest first. An A* search, in which longer paths win ties."""
    graph = arrays.graph
    remaining = distances_to(graph, arrays.weight, graph.sink[k])
    arcs_out = graph.arcs_out()
    queue: list[tuple[float, int, list[int], list[int]]] = [(0.0, 0, [int(graph.source[k])], [])]
    while queue:
        seconds_left()
        excess, _, nodes, edges = heapq.heappop(queue)
        here = nodes[-1]
        if here == graph.sink[k]:
            yield _Path(excess, edges)
            continue
        for arc in arcs_out[here]:
            head = int(graph.head[arc])
            e = int(graph.edge[arc])
            if head not in nodes and remaining[head] < np.inf:
                detour = max(arrays.weight[e] + remaining[head] - remaining[here], 0)
                heapq.heappush(queue, (excess + detour, -len(nodes), [*nodes, head], [*edges, e]))


class _Node(NamedTuple):
    """A path for each of the first few commodities, by its rank in weight."""

    ranks: tuple[int, ...]
    bound: float  # on the cost of any design with these paths
    parent_bound: float
    parent_load: Array | None  # the best loads without the last commodity


class _Search:
    """Branch and bound over the commodities' paths, with the largest demands first.

    Commodities that have no path yet are counted at their cost in the relaxation. They can only add conditions, so
    this is a lower bound.
    """

    def __init__(self, relaxed: Design, progress: Progress) -> None:
        self.relaxed = relaxed
        self.progress = progress
        self.arrays = arrays_of(relaxed.network)
        self.best = shrunk(relaxed)
        self.reached = relaxed.cost  # the bound of the node that is being worked on
        self.settled = math.inf  # the least bound among the complete choices of paths so far
        self.slack = 10 * TOLERANCE * (relaxed.cost or 1)
        demand = self.arrays.demand
        self.order = np.argsort(-demand, kind="stable")[: np.count_nonzero(demand)]
        self.demand = demand[self.order]
        self.relaxed_cost = self.demand * self.arrays.trip_weight[self.order]  # d_k W_k
        self.unseen_paths = [_paths_by_weight(self.arrays, k) for k in self.order]
        self.found: list[list[_Path]] = [[] for _ in self.order]
        self.queue: list[tuple[float, int, _Node]] = []

    @property
    def bound(self) -> float:
        """What is proved so far: no design costs less."""
        return min(self.reached, self.settled, self.best.cost)

    def begin(self) -> None:
        """Take the best that `improve` finds as the design to beat, and queue the first node."""
        guarantee = two_guarantee(*proven_numbers(self.relaxed.network))
        with contextlib.suppress(SolverError):  # one of its attempts may come too near a pole
            for design in improvements(self.relaxed):
                self.best = replace(design, guarantee=guarantee)
                self.report()
        if len(self.order):
            self.enqueue((0,), self.reached, None)

    def report(self) -> None:
        """Show how much of the distance from the relaxation to the best design is proved, and look at the clock."""
        done = (self.bound - self.relaxed.cost) / (self.best.cost - self.relaxed.cost + self.slack)
        self.progress.show(f"Optimum: between {self.bound:.7g} and {self.best.cost:.7g}", done)
        seconds_left()

    def promising(self) -> Iterator[_Node]:
        """The queue's nodes, until none is left that can beat the best design."""
        while self.queue:
            rounded_bound, _, node = heapq.heappop(self.queue)
            if rounded_bound >= self.best.cost - self.slack:
                break
            self.reached = max(self.reached, node.bound)
            self.report()
            yield node
        self.reached = math.inf

    def enqueue(self, ranks: tuple[int, ...], parent_bound: float, parent_load: Array | None) -> None:
        """Queue a node, if its last commodity has a path of that rank."""
        last = len(ranks) - 1
        found = self.found[last]
        if ranks[last] == len(found):
            path = next(self.unseen_paths[last], None)
            if path is None:
                return
            found.append(path)
        bound = parent_bound + self.demand[last] * found[ranks[last]].excess
        # Among bounds that differ by rounding alone, the deepest node goes first.
        rounded_bound = bound - bound % self.slack
        heapq.heappush(self.queue, (rounded_bound, -len(ranks), _Node(ranks, bound, parent_bound, parent_load)))

    def visit(self, node: _Node) -> None:
        """Queue the node's next sibling, solve its programme, and go deeper if it can still beat the best design."""
        cutoff = self.best.cost - self.slack
        *earlier, rank = node.ranks
        self.enqueue((*earlier, rank + 1), node.parent_bound, node.parent_load)
        depth = len(node.ranks)
        edges = [found[rank].edges for found, rank in zip(self.found, node.ranks)]
        paths = Paths(incidence(edges, len(self.arrays.price)), self.order[:depth], self.demand[:depth])
        rest = self.relaxed_cost[depth:].sum()
        bound, load = best_for_paths(self.arrays, paths, cutoff - rest, node.bound - rest, node.parent_load)
        if depth == len(self.order):
            self.record(paths, bound, load)
        elif bound < cutoff - rest:
            self.enqueue((*node.ranks, 0), bound + rest, load)

    def record(self, paths: Paths, bound: float, load: Array | None) -> None:
        """Record the outcome for a complete choice of paths."""
        self.settled = min(self.settled, bound)
        if load is None:
            return
        design = with_loads(self.relaxed.network, bushes_on_paths(self.arrays.graph, paths), load, "optimum")
        if design.gap > TOLERANCE:
            return
        if not is_equilibrium(design, TOLERANCE):  # a trip is too cheap for the programme to have noticed it
            flow = wardrop_flow(self.arrays, design.capacity)
            design = cheapest(self.best, Design(design.network, design.capacity, flow, method="optimum"))
        self.best = replace(design, guarantee=self.best.guarantee)

    def proven(self) -> Design:
        """The best design, if the bound has reached its cost."""
        if self.bound < self.best.cost - 1.2 * self.slack:  # the search's slack, and the programme's tolerance
            cause = "Rounding keeps the optimum from being proved."
            raise self.failure(cause, "Latencies this steep need more digits.")
        return replace(self.best, method="optimum")

    def out_of_time(self, seconds: float) -> SolverError:
        return self.failure(f"The time limit of {seconds:g} s is reached.", "Raise `time_limit`, or use improve.")

    def failure(self, cause: str, advice: str) -> SolverError:
        """The error that hands over what is known so far."""
        return SolverError(
            f"{cause} The optimum lies between {self.bound:.8g} and {self.best.cost:.8g}: see this error's `bound` "
            f"and `design`. {advice}",
            self.best,
            self.bound,
        )
