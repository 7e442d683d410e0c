"""The relaxation of an expansion, in which the planner also chooses the routes.

For a given flow v, each edge has a best addition, and so a least cost h(v). That is convex, and its derivative is the
marginal cost Ŝ at the load which the best addition leaves. So the relaxed flow is an equilibrium for the times h′(v).
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Arrays, Bushes
from ..floats import Array, bisect
from ..routing.times import Times
from ..routing.wardrop import GAP, settle
from .candidates import Candidates
from .tolls import rent, with_toll

ROUGH = 0.01  # the gap that the relaxation has to reach. One with kinks may stall soon after it.


class Widening(Times):
    """h′(v): the marginal costs of edges that are widened as their flow grows, until rent and price are equal."""

    @np.errstate(divide="ignore")
    def __init__(self, arrays: Arrays, candidates: Candidates) -> None:
        widest = candidates.existing + candidates.limit
        self.latencies = arrays.latencies
        self.candidates = candidates
        self.least_load = np.where(widest > 0, 1 / widest, 0)  # for each unit of flow
        self.most_load = np.where((widest > 0) & (candidates.price > 0), 1 / candidates.existing, self.least_load)
        end = self.latencies.end
        self.best_load = bisect(lambda x: rent(self.latencies, x) <= candidates.price, np.zeros(len(end)), end)
        super().__init__(arrays, widest, with_toll(self.latencies, 1))

    def load(self, v: Array) -> Array:
        """The load that the best addition leaves. With a linear bill it is the best load, if that is within reach."""
        candidates = self.candidates
        v = np.maximum(v, self.trickle)
        low = v * self.least_load
        high = np.maximum(np.minimum(v * self.most_load, self.latencies.end), low)
        if candidates.exponent == 1:
            return np.clip(self.best_load, low, high)

        def is_too_wide(x: Array) -> Array:
            return rent(self.latencies, x) <= candidates.marginal_price(np.maximum(v / x - candidates.existing, 0))

        return bisect(is_too_wide, low, high)

    def load_slope(self, v: Array) -> Array:
        before, after = self.load(np.array([v, 1.000001 * v]))
        return (after - before) / (0.000001 * v)

    @np.errstate(all="ignore")
    def added(self, v: Array) -> Array:
        """The best additions for this flow. Where capacity is free, a used edge takes all that it can get."""
        candidates = self.candidates
        load = self.load(v)
        wanted = np.where(candidates.price > 0, v / load - candidates.existing, np.inf)
        is_widened = (v > 0) & (candidates.limit > 0) & ((load < v * self.most_load) | (candidates.price == 0))
        return candidates.without_dust(np.where(is_widened, np.clip(wanted, 0, candidates.limit), 0))


class Relaxed(NamedTuple):
    added: Array
    bushes: Bushes
    bound: float
    widening: Widening  # which gives the best additions for any other flow too
    theta: float = 1  # the time that a unit of money is worth


def relax_expansion(arrays: Arrays, candidates: Candidates, gap: float = GAP, start: Bushes | None = None) -> Relaxed:
    """The relaxation's additions and flow, solved to this gap if possible, and a lower bound that holds in any case."""
    times = Widening(arrays, candidates)
    bushes = settle(arrays, times, gap, start, ROUGH)
    v = bushes.edge_flow()
    bound = lower_bound(arrays, candidates, rent(arrays.latencies, times.load(v)))
    return Relaxed(times.added(v), bushes, bound, times)


@np.errstate(all="ignore")
def lower_bound(arrays: Arrays, candidates: Candidates, rents: Array) -> float:
    """A bound from any rents r ≥ 0. At those of the relaxation it is the relaxation's cost.

    Let the travellers hire all capacity, old and new, at these rents. That costs them at least the ordinary relaxation
    at the prices r. The owner of the roads takes in r·z and pays the bill, and makes at most the profit of the best y.
    A design's cost is the travellers' cost less the owner's profit.
    """
    existing, price, exponent, limit, _, _ = candidates
    if exponent == 1:
        rents = np.where(np.isinf(limit), np.minimum(rents, price), rents)  # or the profit has no end
        best = np.where(rents > price, limit, 0)
    else:
        rents = np.where(np.isinf(limit) & (price == 0), 0, rents)
        best = np.minimum((rents / (exponent * price)) ** (1 / (exponent - 1)), limit)
    rents = np.where(np.isinf(existing), 0, rents)
    profit = np.where(rents > 0, rents * (existing + best) - candidates.bill(best), 0)
    weight = arrays.latencies.unit_cost(arrays.latencies.best_load(rents), rents)
    hired = arrays.trees(np.where(candidates.existing + candidates.limit > 0, weight, np.inf)).total()
    return max(hired * (1 - 1e-14) - float(profit.sum()), 0.0)  # with a margin for rounding
