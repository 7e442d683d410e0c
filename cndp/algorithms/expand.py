"""Widening roads that exist: from the relaxation, follow a valley of P_ε as ε falls, and keep the cheapest design."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._engine.arrays.bushes import Bushes
from .._engine.errors import InputError, SolverError
from .._engine.expansion.descent import Descent
from .._engine.expansion.offer import Offer, checked_offer
from .._engine.expansion.relaxation import relax_expansion
from .._engine.floats import Array, frozen
from .._engine.routing.progress import Progress
from .._engine.routing.wardrop import wardrop_flow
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
    """Add to the network's own capacities, so that routing cost and bill together are low.

    The design's `capacity` is the new total, `added` is what was bought, and `construction_cost` is the bill. It never
    costs more than adding nothing, or than the relaxation's additions. The latter gives it the guarantee 1/(1−μ). It is
    the best of several local minima, and need not be the optimum.

    Parameters
    ----------
    prices
        The candidates: a mapping from edge numbers to prices ℓ. By default, each edge with a price above 0 is one.
        A candidate of capacity 0 is a road that may be built.
    exponent
        The q ≥ 1 with which an addition y costs ℓ·y^q.
    limit
        The most that may be added to an edge: one number for all, or a mapping from edge numbers.

    Examples
    --------
    >>> road = Network([("s", "t", "1 + x", 4)], [("s", "t", 6)], capacity=[1])
    >>> expand(road).added.round(6)
    array([2.])
    """
    offer = offer_of(net, prices, exponent, limit)
    with Progress(steps=1 + len(EPSILONS)) as progress:
        best = _Search(net, offer, progress).run()
    guarantee = anarchy_guarantee(arrays_of(net).latencies)
    is_kept = guarantee and best.ratio <= guarantee * (1 + 1e-8)  # as it must be, unless the relaxation was left rough
    return replace(best, guarantee=guarantee if is_kept else None)


class _Search:
    """It remembers the cheapest design that it has seen, by its true cost."""

    def __init__(self, net: Network, offer: Offer, progress: Progress) -> None:
        self.net = net
        self.offer = offer
        self.progress = progress
        progress.show("Widening: the relaxation", done=0)
        self.relaxed = relax_expansion(arrays_of(net), offer)
        self.best = expanded(net, offer, self.relaxed.added, self.relaxed.bound)

    def run(self) -> ExpandedDesign:
        arrays = arrays_of(self.net)
        self.consider(np.zeros(len(arrays.price)))
        if self.best.ratio <= 1 + 1e-9:
            return self.best
        size = len(arrays.graph.origins) * len(arrays.price)
        evaluations = int(np.clip(WORK / size, 8, 100))
        descent = Descent(arrays, self.offer, self.relaxed, self.best.cost)
        added = self.relaxed.added
        for stage, epsilon in enumerate(EPSILONS, 1):
            self.progress.show(f"Widening: ε = {epsilon:g}, cost {self.best.cost:.7g}", done=stage)
            added = descent.downhill(added, epsilon, evaluations)
            self.consider(descent.without_slivers(added))
        if size <= SMALL:
            self.restart(descent, evaluations)
        return self.best

    def restart(self, descent: Descent, evaluations: int) -> None:
        """Look into other valleys, and go to the very bottom of the deepest."""
        first = self.best
        for start in self.other_starts(first.added):
            descent.forget()
            self.consider(descent.without_slivers(descent.downhill(start, 0.01, GLIMPSE)))
        descent.forget()
        added = self.best.added
        for epsilon in [1e-5] if self.best is first else [1e-3, 1e-4, 1e-5]:
            added = descent.downhill(added, epsilon, evaluations)
            self.consider(descent.without_slivers(added))

    def other_starts(self, added: Array) -> list[Array]:
        """Nothing, or much more: on all edges, and then on one edge at a time, the dearest additions first."""
        arrays = arrays_of(self.net)
        edges = np.arange(len(added))
        more = np.minimum(2.5 * np.maximum(added, self.relaxed.added), self.offer.limit)
        for_everybody = self.relaxed.widening.added(np.full(len(edges), arrays.demand.sum()))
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
