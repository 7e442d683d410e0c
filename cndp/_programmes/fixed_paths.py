"""The cheapest design at which given paths are shortest: a convex programme in the edges' latencies.

With the paths fixed, edge e carries v_e and costs v_e·(t + ℓ/S⁻¹(t)) at latency t, which is convex in t. A linear
programme holds tangents to these curves, and the conditions "this path is no longer than that one". Each round adds
the tangents and conditions that its solution violates.

Rounding can lead the linear solver astray, so its value proves nothing. Only its multipliers are used: whatever they
are, they give a lower bound that we compute ourselves.
"""

import math
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_array, csr_array, diags_array, vstack

from .. import _clock as clock
from .._algorithms.relaxation import sized
from .._arrays.graph import Paths, Trees
from .._floats import Array
from .._model.design import Design
from .._model.network import Network

TOLERANCE = 1e-9
MAX_ROUNDS = 80
LP_OPTIONS = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}
ROW_SCALE = 100  # rows are scaled up, so that the linear solver's tolerance lies well below ours


def best_for_paths(
    net: Network, paths: Paths, cutoff: float, bound: float = 0.0, guess: Design | None = None, effort: float = math.inf
) -> tuple[float, Design | None]:
    """A lower bound for designs with these paths, one to a commodity, and the best such design found below `cutoff`.

    The design meets the bound, or the bound reaches `cutoff`, unless rounding or the `effort` stops the work. That is
    the sum of the sizes that the linear programmes may have. The paths may be those of only some commodities.
    A `bound` that is known already, and a `guess` whose loads meet it, save the whole computation.
    """
    latencies, flow = net._latencies, paths.edge_flow()
    used = flow > 0
    is_open = used | net._permanent
    load = net._best_load if guess is None else np.where(guess.flow > 0, guess.load, net._best_load)
    bound = max(bound, float(flow @ net._weight))
    programme = None
    best, least = None, cutoff
    for _ in range(MAX_ROUNDS):
        if bound >= least:
            break
        latency = latencies(load)
        trees = Trees(net._graph, np.where(is_open, latency, np.inf))
        length = paths.edges @ latency
        beaten = np.flatnonzero(trees.distance[paths.commodity] < length * (1 - 1e-11))
        cost = flow[used] @ latencies.unit_cost(load, net._price)[used]
        if not len(beaten) and cost < least:
            best, least = sized(net, paths, load), cost
        if least <= bound * (1 + TOLERANCE):
            break
        programme = programme or _Programme(net, flow, cutoff)
        detours = paths.edges[beaten] - trees.paths(paths.commodity[beaten]).edges
        programme.add_conditions(csr_array(detours / length[beaten, None]))
        programme.add_tangents(load)
        effort -= programme.size
        result = programme.solve() if effort > 0 else None
        if result is None:
            break
        bound = max(bound, programme.lower_bound(result))
        load = programme.loads(result)
    return bound, best


class _Programme:
    """The unknowns are each edge's latency above S(0) and its capacity cost per traveller, in units of its weight.

    A last unknown is a slack that all conditions share, at a high price. So there is a solution even where the paths
    cannot be shortest, and its multipliers then drive the lower bound past any cutoff.
    """

    def __init__(self, net: Network, flow: Array, cutoff: float) -> None:
        self.latencies = net._latencies
        self.price = net._price
        self.flow = flow
        self.cutoff = cutoff
        self.is_tuned = (flow > 0) & ~self.latencies.constant
        self.tuned = np.flatnonzero(self.is_tuned)
        self.empty = self.latencies(np.zeros(len(flow)))
        self.unit = np.where(net._weight > 0, net._weight, cutoff / flow.max())
        self.lowest = net._best_load
        self.penalty = 1e4
        n = len(self.tuned)
        self.to_latency = csr_array((self.unit[self.tuned], (self.tuned, np.arange(n))), shape=(len(flow), 2 * n))
        self.conditions = csr_array((0, len(flow)))
        self.tangents = csr_array((0, 2 * n))
        self.heights = np.zeros(0)

    @property
    def size(self) -> int:
        """Entries times edges, to which the linear solver's work is roughly proportional."""
        return (self.conditions.nnz + self.tangents.nnz) * len(self.tuned)

    def add_conditions(self, rows: csr_array) -> None:
        """Each row times the latencies must be at most 0."""
        self.conditions = vstack([self.conditions, rows], format="csr")

    @np.errstate(all="ignore")
    def add_tangents(self, load: Array) -> None:
        """Touch each edge's curve at this load. Toward load 0, the tangents get at most 16 times steeper in a round."""
        elasticity = np.nan_to_num(2 + self.lowest * self.latencies(self.lowest, 2) / self.latencies(self.lowest, 1))
        touch = np.maximum(load, self.lowest / 16 ** (1 / np.maximum(elasticity, 1)))
        self.lowest = np.minimum(self.lowest, touch)
        touch = touch * (1 + 1e-13)  # to the right of a kink, where the slope is not 0
        steep = self.price / (touch**2 * self.latencies(touch, 1))
        height = (self.price / touch + steep * (self.latencies(touch) - self.empty)) / self.unit
        steep, height, n = steep[self.tuned], height[self.tuned], len(self.tuned)
        usable = np.flatnonzero((steep < 1e12) & (height > 0))
        if len(usable):
            rows = diags_array([steep, np.ones(n)], offsets=[0, n], shape=(n, 2 * n), format="csr")
            self.tangents = vstack([self.tangents, rows[usable]], format="csr")
            self.heights = np.append(self.heights, height[usable])

    def solve(self) -> Any:
        """The linear solver's result, or None if it fails."""
        spending = (self.flow * self.unit)[self.tuned] / self.cutoff
        slack = csr_array(np.ones((self.conditions.shape[0], 1)))
        result = linprog(
            np.concatenate([spending, spending, [self.penalty]]),
            ROW_SCALE * block_array([[self.conditions @ self.to_latency, -slack], [-self.tangents, None]]),
            -ROW_SCALE * np.append(self.conditions @ self.empty, self.heights),
            options=LP_OPTIONS | {"time_limit": clock.seconds_left()},
        )
        clock.seconds_left()
        if result.status != 0:
            return None
        if result.x[-1] > 0:
            self.penalty = min(100 * self.penalty, 1e14)
        return result

    def loads(self, result: Any) -> Array:
        latency = self.empty + self.to_latency @ np.maximum(result.x[:-1], 0)
        return self.latencies.inverse(latency, flat=self.price > 0)

    def lower_bound(self, result: Any) -> float:
        """The least of the cost plus the conditions times their multipliers, which is found edge by edge.

        Edge e then costs a·S(x) + v·ℓ/x. For a > 0 that is least at the best load for the price v·ℓ/a. Otherwise it
        falls with the latency, which is at most cutoff/v in any design that matters.
        """
        multipliers = -ROW_SCALE * self.cutoff * np.minimum(result.ineqlin.marginals[: self.conditions.shape[0]], 0)
        weight = self.flow + self.conditions.T @ multipliers
        rising = self.is_tuned & (weight > 0)
        price = np.divide(self.flow * self.price, weight, out=np.zeros(len(weight)), where=rising)
        each = self.latencies.unit_cost(self.latencies.best_load(price), price)
        falling = self.is_tuned & ~rising
        each[falling] = self.cutoff / self.flow[falling]
        rounding = 1e-15 * (abs(self.conditions).T @ multipliers) @ np.where(rising, each, self.empty)
        return float(weight @ each - rounding)
