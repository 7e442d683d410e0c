"""Widening roads that exist: from the relaxation, follow a valley of P_ε as ε falls, and keep the cheapest design."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from .._engine import Array, Bushes, InputError, SolverError, frozen, wardrop_flow
from .._engine.expansion.descent import Descent
from .._engine.expansion.offer import Offer, checked_offer
from .._engine.expansion.relaxation import relax_expansion
from .._engine.routing.progress import Progress
from ..design import ExpandedDesign
from ..network import Network, arrays_of
from ..theory.classes import anarchy_guarantee

EPSILONS = (1, 0.1, 0.01, 1e-3, 1e-4)
# The effort is set by the network's size, which is origins times edges, and never by the clock.
WORK = 2e7  # size times evaluations, for each ε
SMALL = 1000  # up to this size, other valleys are tried too
RESTARTS = 8
GLIMPSE = 6  # evaluations, to see how deep another valley is


def expand(
    net: Network,
    prices: Mapping[int, float] | None = None,
    exponent: float = 1,
    limit: float | Mapping[int, float] | None = None,
) -> ExpandedDesign:
    """Add to the network's own capacities, so that routing cost and bill are low.

    The design's `capacity` is the new total, `added` is what was bought, and
    `construction_cost` is the bill. It never costs more than adding nothing, or than
    the relaxation's additions. The latter gives it the guarantee 1/(1−μ). It is the
    best of several local minima, and need not be the optimum.

    Parameters
    ----------
    prices
        The candidates: a mapping from edge numbers to prices ℓ. By default, each edge
        with a price above 0 is one. One of capacity 0 is a road that may be built.
    exponent
        The q ≥ 1 with which an addition y costs ℓ·y^q.
    limit
        The most that may be added to an edge: one number for all, or a mapping from
        edge numbers.

    Examples
    --------
    >>> road = Network([("s", "t", "1 + x", 4)], [("s", "t", 6)], capacity=[1])
    >>> expand(road).added.round(6)
    array([2.])
    """
    offer = offer_of(net, prices, exponent, limit)
    with Progress(steps=1 + len(EPSILONS)) as progress:
        progress.show("Widening: the relaxation", done=0)
        search = _Search(net, offer)  # it keeps the cheapest design that it sees
        search.consider(np.zeros(len(net.edges)))
        if search.best.ratio > 1 + 1e-9:
            added = search.relaxed.added
            for stage, epsilon in enumerate(EPSILONS, 1):
                cost = search.best.cost
                progress.show(f"Widening: ε = {epsilon:g}, cost {cost:.7g}", stage)
                added = search.descend(added, epsilon)  # to a minimum of P_ε
            if search.size <= SMALL:
                search.try_other_valleys()
    return search.result()


class _Search:
    """It remembers the cheapest design that it has seen, by its true cost."""

    def __init__(self, net: Network, offer: Offer) -> None:
        self.net = net
        self.arrays = arrays_of(net)
        self.offer = offer
        self.size = len(self.arrays.graph.origins) * len(net.edges)
        self.relaxed = relax_expansion(self.arrays, offer)
        self.best = expanded(net, offer, self.relaxed.added, self.relaxed.bound)

    @cached_property
    def descent(self) -> Descent:
        return Descent(self.arrays, self.offer, self.relaxed, self.best.cost)

    def descend(self, start: Array, epsilon: float, evaluations: int | None = None) -> Array:
        """Go downhill on P_ε, and consider the additions at which that ends."""
        added = self.descent.downhill(start, epsilon, evaluations or int(np.clip(WORK / self.size, 8, 100)))
        self.consider(self.descent.without_slivers(added))
        return added

    def result(self) -> ExpandedDesign:
        """The best design. It keeps the guarantee, unless the relaxation was left rough."""
        guarantee = anarchy_guarantee(self.net)
        is_kept = guarantee and self.best.ratio <= guarantee * (1 + 1e-8)
        return replace(self.best, guarantee=guarantee if is_kept else None)

    def try_other_valleys(self) -> None:
        """Look into them, and go to the very bottom of the deepest."""
        first = self.best
        for start in self.other_starts(first.added):
            self.descent.forget()
            self.descend(start, 0.01, GLIMPSE)
        self.descent.forget()
        added = self.best.added
        for epsilon in [1e-5] if self.best is first else [1e-3, 1e-4, 1e-5]:
            added = self.descend(added, epsilon)

    def other_starts(self, added: Array) -> list[Array]:
        """Nothing, or much more: on all edges, and then on one edge at a time, the dearest additions first."""
        edges = np.arange(len(added))
        more = np.minimum(2.5 * np.maximum(added, self.relaxed.added), self.offer.limit)
        for_everybody = self.relaxed.widening.added(np.full(len(edges), self.arrays.demand.sum()))
        starts = [np.zeros(len(edges)), more, for_everybody]
        for e in np.argsort(-self.offer.bill(added), kind="stable"):
            starts += [np.where(edges == e, other, added) for other in (0, max(more[e], for_everybody[e]))]
        distinct = dict.fromkeys(tuple(start) for start in starts if (start != added).any())
        return [np.array(start) for start in distinct][:RESTARTS]

    def consider(self, added: Array) -> None:
        """Keep these additions if they are the best so far. Some leave a trip without a path, or without room."""
        with contextlib.suppress(InputError, SolverError):
            design = expanded(self.net, self.offer, added, self.relaxed.bound)
            if design.cost < self.best.cost:
                self.best = design


def offer_of(net: Network, prices: Any = None, exponent: Any = 1, limit: Any = None) -> Offer:
    """The arguments of `expand`, checked."""
    return checked_offer(arrays_of(net), net.capacity, prices, exponent, limit)


def expanded(net: Network, offer: Offer, added: Array, bound: float, flow: Bushes | None = None) -> ExpandedDesign:
    """The design with these additions. Unless a `flow` is given, it has their equilibrium."""
    capacity = offer.existing + added
    flow = flow or wardrop_flow(arrays_of(net), capacity)
    return ExpandedDesign(net, capacity, flow, added=frozen(added), _bill=float(offer.bill(added).sum()), _bound=bound)
