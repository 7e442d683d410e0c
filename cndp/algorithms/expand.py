"""Widening roads that exist: from the relaxation, follow a valley of P_ε as ε falls, and keep the cheapest design."""

import contextlib
import itertools
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._engine import Array, Bushes, InputError, SolverError
from .._engine.expansion.alternating import alternate
from .._engine.expansion.candidates import DUST, Candidates
from .._engine.expansion.descent import Descent, DescentWithin
from .._engine.expansion.relaxation import relax_expansion
from .._engine.expansion.total import relax_within
from .._engine.routing.progress import Progress
from ..design import ExpandedDesign
from ..network import Network, arrays_of
from ..theory.classes import anarchy_guarantee
from .widened import candidates_of, expanded

EPSILONS = (1, 0.1, 0.01, 1e-3, 1e-4)
# The effort is set by the network's size, which is origins times edges, and never by the clock.
WORK = 2e7  # size times evaluations, for each ε
MOST_FOR_RESTARTS = 1000  # up to this size, other valleys are tried too
MOST_FOR_OTHER_PRICES = 10_000  # and up to this, under a total, the relaxations for other values of the multiplier θ
RESTARTS = 8
STEPS_TO_COMPARE = 6  # evaluations, to see how deep another valley is
STEPS_TO_SETTLE = 30  # and to get near its bottom


def expand(
    net: Network,
    prices: Mapping[int, float] | None = None,
    exponent: float = 1,
    limit: float | Mapping[int, float] | None = None,
    total: float | None = None,
) -> ExpandedDesign:
    """Add to the network's own capacities, so that routing cost and bill are low.

    The result never costs more than adding nothing, than alternating optimisation and
    assignment, or than the relaxation's additions. It is the best of several local
    minima, and need not be the optimum. See Chapter 15, and Chapter 16 for the total.

    Parameters
    ----------
    net
        A network with today's capacities.
    prices
        The candidates: a mapping from edge numbers to prices ℓ. By default, each edge
        with a price above 0 is one. One of capacity 0 is a road that may be built.
    exponent
        The q ≥ 1 with which an addition y costs ℓ·y^q.
    limit
        The most that may be added to an edge: one number for all, or a mapping from
        edge numbers.
    total
        The most that the bill may be. Then `cost`, `lower_bound` and `ratio` count
        routing alone.

    Returns
    -------
    Design
        An equilibrium with the guarantee 1/(1−μ). Its `capacity` is the new total,
        `added` is what was bought, and `construction_cost` is the bill.

    Examples
    --------
    >>> import cndp
    >>> road = cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)], capacity=[1])
    >>> cndp.expand(road).added.round(6)
    array([2.])
    >>> cndp.expand(road, total=4).added.round(6)
    array([1.])
    """
    candidates = candidates_of(net, prices, exponent, limit, total)
    with Progress(steps=2 + len(EPSILONS)) as progress:
        progress.show("Widening: the relaxation", done=0)
        search = _Search(net, candidates)  # it keeps the cheapest design that it sees
        search.consider(np.zeros(len(net.edges)))
        if search.best.ratio > 1 + 1e-9:
            added = search.relaxed.added
            for stage, epsilon in enumerate(EPSILONS, 1):
                cost = search.best.cost
                progress.show(f"Widening: ε = {epsilon:g}, cost {cost:.7g}", stage)
                added = search.descend(added, epsilon)  # to a minimum of P_ε
            progress.show("Widening: other starts", 1 + len(EPSILONS))
            search.try_alternating()
            if total and search.size <= MOST_FOR_OTHER_PRICES:
                search.try_other_prices()
            if search.size <= MOST_FOR_RESTARTS:
                search.try_other_valleys()
        search.tidy()
    return search.result(equilibria=progress.inner_runs)


class _Search:
    """It remembers the cheapest design that it has seen, by its true cost."""

    def __init__(self, net: Network, candidates: Candidates) -> None:
        self.net = net
        self.arrays = arrays_of(net)
        self.candidates = candidates
        self.size = len(self.arrays.graph.origins) * len(net.edges)
        if candidates.total:
            self.relaxed = relax_within(self.arrays, candidates, candidates.total)
        else:
            self.relaxed = relax_expansion(self.arrays, candidates)
        self.best = expanded(net, candidates, self.relaxed.added, self.relaxed.bound)

    @cached_property
    def descent(self) -> Descent:
        if self.candidates.total:
            return DescentWithin(self.arrays, self.candidates, self.relaxed, self.best.cost, self.candidates.total)
        return Descent(self.arrays, self.candidates, self.relaxed, self.best.cost)

    def descend(self, start: Array, epsilon: float, evaluations: int | None = None) -> Array:
        """Go downhill on P_ε, and consider the additions at which that ends."""
        added = self.descent.downhill(start, epsilon, evaluations or int(np.clip(WORK / self.size, 8, 100)))
        self.consider(self.descent.without_slivers(added))
        return added

    def result(self, equilibria: int) -> ExpandedDesign:
        """The best design. It keeps the guarantee, unless the relaxation was left rough."""
        guarantee = anarchy_guarantee(self.net)
        is_kept = guarantee and self.best.ratio <= guarantee * (1 + 1e-7)
        return replace(self.best, guarantee=guarantee if is_kept else None, method="expand", equilibria=equilibria)

    def try_alternating(self) -> None:
        """Let planner and drivers take turns, from today's roads. If that does better, go on downhill from there."""
        first = self.best
        with contextlib.suppress(InputError, SolverError):  # today's roads may not carry the demand
            turns = alternate(self.arrays, self.candidates, self.relaxed.theta)
            for added, flow in itertools.islice(turns, int(np.clip(WORK / self.size, 30, 100)) + 1):
                self.consider(added, flow)
        if self.best is not first:
            self.follow(self.best.added, [1e-3, 1e-4])

    def try_other_prices(self) -> None:
        """With selfish drivers, the best multiplier is not the relaxation's θ. So start from others too."""
        for factor in (0.5, 0.7, 1, 1.4):
            start = relax_expansion(self.arrays, self.candidates.at(factor * self.relaxed.theta)).added
            for epsilons in ([0.1, 0.01, 1e-3], [0.01, 1e-3]):
                self.follow(start, epsilons, STEPS_TO_SETTLE)
        self.follow(self.best.added, [0.01, 1e-3, 1e-3, 1e-4])

    def try_other_valleys(self) -> None:
        """Look into them, and go to the very bottom of the deepest."""
        first = self.best
        for start in self.other_starts(first.added):
            self.follow(start, [0.01], STEPS_TO_COMPARE)
        self.follow(self.best.added, [1e-5] if self.best is first else [1e-3, 1e-4, 1e-5])

    def follow(self, added: Array, epsilons: list[float], evaluations: int | None = None) -> None:
        """From a new start, follow a valley as ε falls."""
        self.descent.forget()
        for epsilon in epsilons:
            added = self.descend(added, epsilon, evaluations)

    def other_starts(self, added: Array) -> list[Array]:
        """Nothing, or much more: on all edges, and then on one edge at a time, the most expensive first."""
        edges = np.arange(len(added))
        more = np.minimum(2.5 * np.maximum(added, self.relaxed.added), self.candidates.limit)
        for_everybody = self.relaxed.widening.added(np.full(len(edges), self.arrays.demand.sum()))
        starts = [np.zeros(len(edges)), more, for_everybody]
        for e in np.argsort(-self.candidates.bill(added), kind="stable"):
            starts += [np.where(edges == e, other, added) for other in (0, max(more[e], for_everybody[e]))]
        distinct = dict.fromkeys(tuple(start) for start in starts if (start != added).any())
        return [np.array(start) for start in distinct][:RESTARTS]

    def consider(self, added: Array, flow: Bushes | None = None, slack: float = 0) -> None:
        """Keep these additions if they are the best so far. Some leave a trip without a path, or without room."""
        with contextlib.suppress(InputError, SolverError):
            design = expanded(self.net, self.candidates, self.candidates.affordable(added), self.relaxed.bound, flow)
            if design.cost < self.best.cost * (1 + slack):
                self.best = design

    def tidy(self) -> None:
        """Drop the additions that are too small to matter, or that hardly anybody uses."""
        demand = self.arrays.demand
        is_used = self.best.flow > DUST * demand[demand > 0].min(initial=np.inf)
        added = np.where(is_used, self.candidates.without_dust(self.best.added), 0)
        if (added != self.best.added).any():
            self.consider(added, slack=1e-8)
