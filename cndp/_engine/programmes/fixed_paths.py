"""The cheapest design at which given paths are shortest: a convex programme in the edges' travel times.

With the paths fixed, edge e carries v_e and costs v_e·(τ + ℓ/S⁻¹(τ)) at the time τ, which is convex in τ. The linear
programme holds tangents to these curves, and the conditions "this path is no longer than that one".
"""

from __future__ import annotations

import math

import numpy as np

from ..arrays import Arrays, Paths, Trees
from ..arrays.matrices import Matrix, count_entries, diagonal, from_blocks, from_entries
from ..floats import Array
from .cutting_planes import cutting_planes
from .linear import NoOptimum, Optimum, solve_linear

TOLERANCE = 1e-9
MAX_ROUNDS = 80
ROW_SCALE = 100  # rows are scaled up, so that the linear solver's tolerance lies well below ours


def best_for_paths(
    arrays: Arrays,
    paths: Paths,
    cutoff: float,
    bound: float = 0,
    guess: Array | None = None,
    effort: float = math.inf,
    tolerance: float = TOLERANCE,
) -> tuple[float, Array | None]:
    """A lower bound for designs with these paths, one to a commodity, and the loads of the best one below `cutoff`.

    That design meets the bound, or the bound reaches `cutoff`, unless rounding or the `effort` stops the work. That is
    the sum of the sizes that the linear programmes may have. The paths may be those of only some commodities.
    A `bound` that is known already, and a `guess` of the loads that meets it, save the whole computation.
    """
    programme = _FixedPaths(arrays, paths, cutoff, bound, guess, effort)
    outcome = cutting_planes(programme, tolerance, MAX_ROUNDS, cutoff)
    return outcome.bound, programme.best_load


class _FixedPaths:
    """The convex programme. Its first solution is the guess, and often no linear programme is needed at all."""

    def __init__(
        self, arrays: Arrays, paths: Paths, cutoff: float, bound: float, guess: Array | None, effort: float
    ) -> None:
        self.arrays = arrays
        self.paths = paths
        self.cutoff = cutoff
        self.effort = effort
        self.flow = paths.edge_flow()
        self.used = self.flow > 0
        self.known_bound = max(bound, float(self.flow @ arrays.weight))
        self.load = arrays.best_load if guess is None else guess
        self.best_load: Array | None = None
        self.least_cost = cutoff
        self.linear: _LinearProgramme | None = None

    def solve(self) -> float | None:
        """Take the linear programme's loads as the next guess. Returns the bound that its multipliers prove."""
        if self.linear is None:
            return self.known_bound
        self.effort -= self.linear.size
        result = self.linear.solve() if self.effort > 0 else None
        if result is None:
            return None
        self.load = self.linear.loads(result)
        return self.linear.lower_bound(result)

    def cost(self) -> float:
        """The least cost so far among the loads at which no path is beaten by a quicker one."""
        arrays = self.arrays
        tau = arrays.latencies(self.load)
        self.trees = Trees(arrays.graph, np.where(self.used | arrays.permanent, tau, np.inf))
        self.path_time = self.paths.edges @ tau
        self.beaten = np.flatnonzero(self.trees.distance[self.paths.commodity] < self.path_time * (1 - 1e-11))
        cost = self.flow[self.used] @ arrays.latencies.unit_cost(self.load, arrays.price)[self.used]
        if len(self.beaten) == 0 and cost < self.least_cost:
            self.best_load = np.where(self.used, self.load, arrays.best_load)
            self.least_cost = cost
        return self.least_cost

    def refine(self) -> None:
        """Demand that each beaten path is no longer than the one that beat it, and touch the curves at these loads."""
        if self.linear is None:
            self.linear = _LinearProgramme(self.arrays, self.flow, self.cutoff)
        quicker = self.trees.paths(self.paths.commodity[self.beaten])
        differences = self.paths.edges[self.beaten] - quicker.edges
        self.linear.add_conditions(diagonal(1 / self.path_time[self.beaten]) @ differences)
        self.linear.add_tangents(self.load)


class _LinearProgramme:
    """The unknowns are each edge's time above S(0) and its capacity cost per traveller, in units of its weight.

    A last unknown is a slack that all conditions share, at a high price. So there is a solution even where the paths
    cannot be shortest, and its multipliers then drive the lower bound past any cutoff.
    """

    def __init__(self, arrays: Arrays, flow: Array, cutoff: float) -> None:
        self.latencies = arrays.latencies
        self.price = arrays.price
        self.flow = flow
        self.cutoff = cutoff
        self.is_tuned = (flow > 0) & ~self.latencies.constant
        self.tuned = np.flatnonzero(self.is_tuned)
        self.empty = self.latencies(np.zeros(len(flow)))  # S(0)
        self.unit = np.where(arrays.weight > 0, arrays.weight, cutoff / flow.max())
        self.lowest = arrays.best_load  # the least load at which each curve has a tangent
        self.penalty = 1e4
        n = len(self.tuned)
        self.to_time = from_entries(self.unit[self.tuned], self.tuned, np.arange(n), (len(flow), 2 * n))
        self.conditions: Matrix = np.zeros((0, len(flow)))
        self.tangents: Matrix = np.zeros((0, 2 * n))
        self.heights = np.zeros(0)

    @property
    def size(self) -> int:
        """Entries times edges, to which the linear solver's work is roughly proportional."""
        return (count_entries(self.conditions) + count_entries(self.tangents)) * len(self.tuned)

    def add_conditions(self, rows: Matrix) -> None:
        """Each row times τ must be at most 0."""
        self.conditions = from_blocks([[self.conditions], [rows]])

    @np.errstate(all="ignore")
    def add_tangents(self, load: Array) -> None:
        """Touch each edge's curve at this load. Toward load 0, the tangents get at most 16 times steeper in a round."""
        elasticity = np.nan_to_num(2 + self.lowest * self.latencies(self.lowest, 2) / self.latencies(self.lowest, 1))
        touch = np.maximum(load, self.lowest / 16 ** (1 / np.maximum(elasticity, 1)))
        self.lowest = np.minimum(self.lowest, touch)
        touch = touch * (1 + 1e-13)  # to the right of a kink, where the slope is not 0
        steep = self.price / (touch**2 * self.latencies(touch, 1))  # ℓ/x falls at this rate as τ rises
        height = (self.price / touch + steep * (self.latencies(touch) - self.empty)) / self.unit
        steep = steep[self.tuned]
        height = height[self.tuned]
        usable = np.flatnonzero((steep < 1e12) & (height > 0))
        if len(usable):
            rows = from_blocks([[diagonal(steep)[usable], diagonal(np.ones(len(steep)))[usable]]])
            self.tangents = from_blocks([[self.tangents], [rows]])
            self.heights = np.append(self.heights, height[usable])

    def solve(self) -> Optimum | None:
        """The linear solver's result, or None if it fails."""
        spending = (self.flow * self.unit)[self.tuned] / self.cutoff
        slack = np.ones((self.conditions.shape[0], 1))
        objective = np.concatenate([spending, spending, [self.penalty]])
        rows = ROW_SCALE * from_blocks([[self.conditions @ self.to_time, -slack], [-self.tangents, None]])
        limits = -ROW_SCALE * np.append(self.conditions @ self.empty, self.heights)
        try:
            result = solve_linear(objective, rows, limits)
        except NoOptimum:
            return None
        if result.x[-1] > 0:
            self.penalty = min(100 * self.penalty, 1e14)
        return result

    def loads(self, result: Optimum) -> Array:
        """x = S⁻¹(τ), for the times τ of this result."""
        tau = self.empty + self.to_time @ np.maximum(result.x[:-1], 0)
        return self.latencies.inverse(tau, flat=self.price > 0)

    def lower_bound(self, result: Optimum) -> float:
        """The least of the cost plus the conditions times their multipliers, which is found edge by edge.

        Edge e then costs a·S(x) + v·ℓ/x. For a > 0 that is least at the best load for the price v·ℓ/a. Otherwise it
        falls with the time, which is at most cutoff/v in any design that matters.
        """
        marginals = result.marginals[: self.conditions.shape[0]]
        multipliers = -ROW_SCALE * self.cutoff * np.minimum(marginals, 0)
        a = self.flow + self.conditions.T @ multipliers
        rising = self.is_tuned & (a > 0)
        price = np.divide(self.flow * self.price, a, out=np.zeros(len(a)), where=rising)
        each = self.latencies.unit_cost(self.latencies.best_load(price), price)
        falling = self.is_tuned & ~rising
        each[falling] = self.cutoff / self.flow[falling]
        rounding = 1e-15 * (abs(self.conditions).T @ multipliers) @ np.where(rising, each, self.empty)
        return float(a @ each - rounding)
