"""The relaxation under a budget: the least routing cost if travellers did as they were told.

The multipliers of a linear programme, the `Mixture`, are prices q for capacity. At any prices, the ordinary
relaxation's cost, less the most that allowed capacities are worth, is a lower bound. That relaxation's paths and loads
join the mixture, until the cost of its solution meets the bound.
"""

import numpy as np

from ..arrays import Arrays, Trees
from ..errors import InputError, SolverError
from ..floats import Array
from .cutting_planes import cutting_planes
from .half_spaces import HalfSpace
from .mixture import Mixture
from .rules import Rules

TOLERANCE = 1e-8
MAX_ROUNDS = 400
NO_BUDGET = "Its paths all have an edge with budget 0."
STRIDE = 32  # the factor by which an edge's new load may differ from its last one


def relax_under_budget(arrays: Arrays, money: float, widest: Array, rules: Rules) -> tuple[Array, float]:
    """Capacities with ℓ·z ≤ `money`, z ≤ `widest` and g(z) ≤ 0, and a lower bound on R that their best flow meets."""
    programme = _Budget(arrays, money, widest, rules)
    outcome = cutting_planes(programme, TOLERANCE, MAX_ROUNDS)
    rules.check_convex(programme.mixture.half_spaces)
    if not outcome.is_met:
        raise SolverError(
            f"The budgeted relaxation is not solved after {MAX_ROUNDS} rounds: it is at least {outcome.bound:g}."
        )
    return programme.capacity, min(outcome.bound, programme.routing_cost)


class _Budget:
    """The convex programme. The answer on offer is always `capacity`, from the latest solution."""

    def __init__(self, arrays: Arrays, money: float, widest: Array, rules: Rules) -> None:
        self.arrays = arrays
        self.money = money
        self.rules = rules
        self.latencies = arrays.latencies.checked()
        self.closed = widest == 0
        self.widest = np.where(rules.unlimited, 0, widest)  # an unlimited edge needs no capacity in the programme
        self.tuned = ~rules.unlimited & ~self.latencies.constant
        self.mixture = Mixture(arrays, self.tuned, self.widest, rules.size)
        self.mixture.start_with(self._shortest(self.mixture.times))
        if money < np.inf:
            self.mixture.half_spaces.append(HalfSpace(arrays.price, money))

    def solve(self) -> float:
        """Solve the mixture, and the ordinary relaxation at its prices."""
        try:
            self.solution = self.mixture.solve(self.closed)
        except (InputError, SolverError):
            self.rules.check_convex(self.mixture.half_spaces)  # which would be the true cause
            raise
        self.best_load = self.latencies.best_load(self.solution.price)
        self.trees = self._shortest(self.latencies.unit_cost(self.best_load, self.solution.price))
        return self.trees.total() - self.solution.worth

    def cost(self) -> float:
        """R of the solution's flow at its capacities, if these meet the constraints."""
        self.capacity = self._to_build()
        self.routing_cost = self._routing_cost()
        self.cuts = self.rules.cuts(np.where(self.rules.unlimited, 0, self.capacity))
        return np.inf if self.cuts else self.routing_cost

    def refine(self) -> None:
        """Cut off the capacities that break a constraint, and add the paths and loads that would lower the cost."""
        self.mixture.half_spaces += self.cuts
        for cut in self.cuts:
            if cut.limit == 0 and (cut.normal >= 0).all():  # which closes its edges, even those that need no capacity
                self.closed = self.closed | (cut.normal > 0)
        trips = self.mixture.trips
        is_cheaper = self.trees.distance[trips] < self.solution.trip_time * (1 - 1e-12)
        cheaper = self.trees.paths(trips[is_cheaper])
        self.mixture.add_paths(cheaper)
        self._add_loads(cheaper.edge_flow() > 0)
        self._set_penalty()

    def _shortest(self, weight: Array) -> Trees:
        """The shortest paths that avoid the closed edges."""
        return self.arrays.trees(np.where(self.closed, np.inf, weight), NO_BUDGET)

    def _add_loads(self, wanted: Array) -> None:
        """Move the wanted edges toward their best loads at the present prices. Where capacity is free, that is 0."""
        solution = self.solution
        latest = self.mixture.latest_load
        running = (solution.flow > 0) & (solution.capacity > 0)
        now = np.divide(solution.flow, solution.capacity, out=latest.copy(), where=running)
        now = np.where(solution.overflow > 0, latest, now)
        load = np.minimum(np.clip(self.best_load, now / STRIDE, now * STRIDE), self.latencies.end)
        is_within_reach = (load * self.mixture.largest > 1e-9 * self.rules.size) | np.isfinite(self.widest)
        self.mixture.add_loads(np.flatnonzero(wanted & self.tuned & (running | is_within_reach)), load)

    def _set_penalty(self) -> None:
        """Raise it while there is overflow, unless the prices prove that even the highest loads leave some."""
        solution = self.solution
        if not solution.overflow.any():
            self.mixture.penalty = 100 * solution.trip_time.max(initial=0) or self.mixture.penalty
            return
        self.mixture.penalty *= 100
        needed = self._shortest(solution.price / self.latencies.end).total()
        if needed > 0 and needed >= solution.worth * (1 - 1e-12):
            name = self.arrays.edge_name(solution.overflow.argmax())
            raise InputError(f"{name}: The budget is too small to carry the demand. Raise it.")

    def _to_build(self) -> Array:
        """The capacities to build: within the budgets in spite of rounding, and with unused free edges closed."""
        rules = self.rules
        needed = (self.solution.flow > 0) | self.arrays.permanent
        z = np.minimum(self.solution.capacity, self.widest)
        if not rules.rules:
            z = np.where(needed, z, 0)
        sliver = 1e-12 * (z.max() or rules.size)  # which keeps an edge of constant latency open
        z = np.where(needed & self.latencies.constant, np.maximum(z, sliver), z)
        bill = self.arrays.price @ z
        if bill > self.money:
            z *= self.money / bill
        z = np.where(rules.unlimited, np.inf, z)
        for share in (1, 1 - 1e-12, 1 - 1e-10, 1 - 2e-9):
            if rules.hold_at(share * z):
                z = share * z
                break
        tidy = np.where(rules.unlimited & ~needed, 0, z)
        return tidy if rules.hold_at(tidy) else z

    @np.errstate(all="ignore")
    def _routing_cost(self) -> float:
        """R = Σ v·S(v/z), or infinity if the flow does not fit."""
        flow = self.solution.flow
        load = np.where(self.tuned & (flow > 0), flow / self.capacity, 0)
        if (load >= self.latencies.end).any() or flow[self.closed].any():
            return np.inf
        return float(flow @ self.latencies(load))
