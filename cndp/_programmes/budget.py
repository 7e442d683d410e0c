"""The relaxation under a budget: the least routing cost if travellers did as they were told.

A linear programme splits each commodity among some paths, and each edge's flow among some loads. At the load x, a
traveller takes the time S(x) and needs the capacity 1/x. By convexity, one common load is no worse than such a mixture.

The programme's multipliers are prices q for capacity. At any prices, the ordinary relaxation's cost, less the most
that allowed capacities are worth, is a lower bound. That relaxation's paths and loads join the programme, until the
cost of its solution meets the bound. So the result is checked without trust in the linear solver.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_array, csr_array, diags_array, eye_array

from .._arrays.graph import Paths, Trees
from .._errors import InputError, SolverError
from .._floats import Array
from .._model.network import Network
from .fixed_paths import LP_OPTIONS
from .rules import HalfSpace, Rules

TOLERANCE = 1e-8
MAX_ROUNDS = 400
MEMORY = 12  # rounds, after which a load that is not used leaves the programme
STRIDE = 32  # the factor by which an edge's new load may differ from its last one


class Solution(NamedTuple):
    """The linear programme's solution, in the network's own units."""

    capacity: Array
    flow: Array
    overflow: Array  # the flow that finds no capacity, and takes the penalty as its time
    price: Array  # q
    worth: float  # the most that allowed capacities are worth at these prices
    trip_time: Array  # what one more traveller of each commodity would cost


class BudgetRelaxation:
    """`widest` is each edge's largest capacity, and `money` the total budget."""

    def __init__(self, net: Network, money: float, widest: Array, rules: Rules) -> None:
        self.net = net
        self.money = money
        self.widest = np.where(rules.unlimited, 0, widest)  # an unlimited edge needs no capacity in the programme
        self.rules = rules
        self.latencies = net._latencies.checked()
        self.closed = widest == 0
        self.tuned = ~rules.unlimited & ~self.latencies.constant
        self.half_spaces = [HalfSpace(net._price, money)] if money < np.inf else []
        self.load = np.minimum(1, self.latencies.end / 2)  # the latest
        self.edges = np.arange(len(widest))  # with `loads`, the pairs among which the programme chooses
        self.loads = np.where(self.tuned, self.load, 0)
        self.largest = np.inf  # the largest capacity in the latest solution that had any
        self.idle = np.zeros(len(widest))  # for how many rounds each pair has had no flow
        self.trips = np.flatnonzero(net._graph.demand)
        self.times = self.latencies(self.loads)
        trees = self.shortest(self.times)
        self.paths = trees.paths(self.trips)
        self.known = set(self.keys(self.paths))
        self.value = float(net._graph.demand @ trees.distance) or 1.0  # the programme's unit of cost
        self.penalty = 100 * (trees.distance.max() or 1.0)

    def shortest(self, weight: Array) -> Trees:
        return self.net._trees(np.where(self.closed, np.inf, weight), "Its paths all have an edge with budget 0.")

    @staticmethod
    def keys(paths: Paths) -> list[tuple[int, bytes]]:
        rows = np.split(paths.edges.indices.astype(int), paths.edges.indptr[1:-1])
        return [(k, np.sort(row).tobytes()) for k, row in zip(paths.commodity.tolist(), rows)]

    def solve(self) -> tuple[Array, float]:
        """The capacities, and a lower bound that their best flow meets to within the tolerance."""
        bound = 0.0
        for _ in range(MAX_ROUNDS):
            solution = self.linear_programme()
            self.largest = solution.capacity.max() or self.largest
            best_load = self.latencies.best_load(solution.price)
            trees = self.shortest(self.latencies.unit_cost(best_load, solution.price))
            bound = max(bound, float(self.net._graph.demand @ trees.distance) - solution.worth)
            capacity = self.to_build(solution)
            cuts = self.rules.cuts(np.where(self.rules.unlimited, 0, capacity))
            cost = self.routing_cost(solution.flow, capacity)
            if not cuts and cost <= bound * (1 + TOLERANCE):
                self.rules.check_convex(self.half_spaces)
                return capacity, min(bound, cost)
            self.add_cuts(cuts)
            self.add_loads(solution, best_load, self.add_paths(solution, trees))
            self.set_penalty(solution)
        self.rules.check_convex(self.half_spaces)
        raise SolverError(f"The budgeted relaxation is not solved after {MAX_ROUNDS} rounds: it is at least {bound:g}.")

    def linear_programme(self) -> Solution:
        """The unknowns are the paths' shares, the flows at each load, the overflows and the capacities.

        Each edge has its own units, taken from its paths and its latest load, so that none depends on the reader's.
        """
        m, demand = len(self.load), self.net._graph.demand
        owners = self.owners()
        flow_unit = (self.paths.edges.T @ owners.T > 0) @ demand[self.trips]
        flow_unit[flow_unit == 0] = self.rules.size
        capacity_unit = np.minimum(flow_unit / self.load, np.where(np.isinf(self.widest), self.largest, np.inf))
        in_range = (self.times < self.penalty) & ((flow_unit / capacity_unit)[self.edges] < 1e10 * self.loads)
        kept = np.where(self.tuned[self.edges], in_range & (self.idle < MEMORY), ~self.closed[self.edges])
        edges, loads = self.edges[kept], self.loads[kept]
        columns = (edges, np.arange(len(edges)))
        needs = np.divide((flow_unit / capacity_unit)[edges], loads, out=np.zeros(len(loads)), where=loads > 0)
        normals, limits, norms = self.scaled_half_spaces(capacity_unit)
        matrix = block_array(
            [
                [owners, None, None, None],
                [
                    -diags_array(1 / flow_unit) @ self.paths.edges.T @ diags_array(self.paths.flow),
                    csr_array((np.ones(len(edges)), columns), (m, len(edges))),
                    eye_array(m),
                    None,
                ],
                [None, csr_array((needs, columns), (m, len(edges))), None, -eye_array(m)],
                [None, None, None, csr_array(normals)],
            ],
            format="csr",
        )
        times = (np.zeros(len(self.paths.flow)), self.times[kept] * flow_unit[edges], self.penalty * flow_unit)
        objective = np.concatenate([*times, np.zeros(m)]) / self.value
        upper = np.append(np.full(len(objective) - m, np.inf), self.widest / capacity_unit)
        equations = len(self.trips) + m
        result = linprog(
            objective,
            matrix[equations:],
            np.append(np.zeros(m), limits),
            matrix[:equations],
            np.append(np.ones(len(self.trips)), np.zeros(m)),
            np.column_stack([np.zeros(len(upper)), upper]),
            options=LP_OPTIONS,
        )
        if result.status != 0:
            raise self.failure(result, normals, limits, upper[-m:])
        x = np.where(result.x > 1e-12, result.x, 0)
        self.idle += 1
        self.idle[np.flatnonzero(kept)[x[len(self.paths.flow) : -2 * m] > 0]] = 0
        multipliers = np.maximum(-result.ineqlin.marginals, 0) * self.value
        price, worth = self.prices(multipliers[:m] / capacity_unit, multipliers[m:] / norms)
        trip_time = result.eqlin.marginals[: len(self.trips)] * self.value / demand[self.trips]
        self.value = result.fun * self.value or self.value
        shares = x[: len(self.paths.flow)]
        shares /= np.bincount(self.paths.commodity, shares)[self.paths.commodity]
        flow = self.paths.edges.T @ (shares * self.paths.flow)
        return Solution(x[-m:] * capacity_unit, flow, x[-2 * m : -m] * flow_unit, price, worth, trip_time)

    def owners(self) -> csr_array:
        """The matrix with a row for each of the `trips`, and a 1 for each of its paths."""
        count = len(self.paths.flow)
        rows = np.searchsorted(self.trips, self.paths.commodity)
        return csr_array((np.ones(count), (rows, np.arange(count))), (len(self.trips), count))

    def scaled_half_spaces(self, capacity_unit: Array) -> tuple[Array, Array, Array]:
        """Their normals and limits in the programme's units, and the number by which each was divided."""
        normals = np.reshape([each.normal for each in self.half_spaces], (-1, len(capacity_unit))) * capacity_unit
        norms = abs(normals).max(axis=1)
        limits = np.array([each.limit for each in self.half_spaces])
        norms = np.where(norms > 0, np.where(limits > 0, np.clip(limits, 1e-6 * norms, norms), norms), abs(limits))
        norms[norms == 0] = 1
        return normals / norms[:, None], limits / norms, norms

    def prices(self, scarcity: Array, multipliers: Array) -> tuple[Array, float]:
        """Prices for capacity, from the multipliers of the edges and of the half-spaces, and what it is worth."""
        normals = np.reshape([each.normal for each in self.half_spaces], (-1, len(scarcity)))
        charged = multipliers @ normals
        bounded = np.isfinite(self.widest)
        price = np.maximum(charged, np.where(bounded, scarcity, 0))
        worth = multipliers @ [each.limit for each in self.half_spaces]
        worth += (price - charged)[bounded] @ self.widest[bounded]
        if (charged < -1e-12 * (multipliers @ abs(normals)))[~bounded].any():
            worth = np.inf
        return np.where(self.tuned, price, 0), float(worth)

    def failure(self, result: Any, normals: Array, limits: Array, upper: Array) -> Exception:
        """The constraints are at fault only if a weighted sum of their half-spaces is seen to hold nowhere."""
        self.rules.check_convex(self.half_spaces)
        rows = np.hstack([normals, -np.ones((len(limits), 1))])
        bounds = [(0, most) for most in (*upper, np.inf)]
        nearest = linprog(np.append(np.zeros(len(upper)), 1), rows, limits, bounds=bounds)
        if nearest.status == 0:
            weights = np.maximum(-nearest.ineqlin.marginals, 0)
            normal = weights @ normals
            falling = normal < -1e-12 * weights @ abs(normals)
            if normal[falling] @ upper[falling] > weights @ limits + 1e-9 * weights @ abs(limits):
                return InputError("No capacities meet all the budgets and constraints at once. Loosen one of them.")
        return SolverError(f"The budgeted relaxation failed: {result.message}")

    def add_cuts(self, cuts: list[HalfSpace]) -> None:
        self.half_spaces += cuts
        for cut in cuts:
            if cut.limit == 0 and (cut.normal >= 0).all():  # which closes its edges, even those that need no capacity
                self.closed = self.closed | (cut.normal > 0)
        self.times = np.where(self.closed[self.edges], np.inf, self.times)

    def add_paths(self, solution: Solution, trees: Trees) -> Array:
        """Add the shortest paths that would lower the cost. Returns which edges lie on them."""
        paths = trees.paths(self.trips[trees.distance[self.trips] < solution.trip_time * (1 - 1e-12)])
        keys = self.keys(paths)
        new = np.flatnonzero([key not in self.known for key in keys])
        self.known.update(keys)
        self.paths = self.paths.joined(Paths(paths.edges[new], paths.commodity[new], paths.flow[new]))
        return paths.edge_flow() > 0

    def add_loads(self, solution: Solution, best_load: Array, wanted: Array) -> None:
        """Move toward the best loads at the present prices. Where capacity is free, that is toward 0."""
        running = (solution.flow > 0) & (solution.capacity > 0)
        now = np.divide(solution.flow, solution.capacity, out=self.load.copy(), where=running)
        now = np.where(solution.overflow > 0, self.load, now)
        load = np.minimum(np.clip(best_load, now / STRIDE, now * STRIDE), self.latencies.end)
        wanted = wanted & (running | (load * self.largest > 1e-9 * self.rules.size) | np.isfinite(self.widest))
        edges = np.flatnonzero(wanted & self.tuned)
        self.load[edges] = load[edges]
        self.edges = np.append(self.edges, edges)
        self.loads = np.append(self.loads, load[edges])
        self.idle = np.append(self.idle, np.zeros(len(edges)))
        self.times = np.append(self.times, self.latencies(load)[edges])

    def set_penalty(self, solution: Solution) -> None:
        """Raise it while there is overflow, unless the prices prove that even the highest loads leave some."""
        if not solution.overflow.any():
            self.penalty = 100 * solution.trip_time.max(initial=0) or self.penalty
            return
        self.penalty *= 100
        needed = self.net._graph.demand @ self.shortest(solution.price / self.latencies.end).distance
        if needed > 0 and needed >= solution.worth * (1 - 1e-12):
            name = self.net._edge_name(solution.overflow.argmax())
            raise InputError(f"{name}: The budget is too small to carry the demand. Raise it.")

    def to_build(self, solution: Solution) -> Array:
        """The capacities to build: within the budgets in spite of rounding, and with unused free edges closed."""
        net, rules = self.net, self.rules
        needed = (solution.flow > 0) | net._permanent
        z = np.minimum(solution.capacity, self.widest)
        if not rules.rules:
            z = np.where(needed, z, 0)
        z = np.where(needed & self.latencies.constant, np.maximum(z, 1e-12 * (z.max() or rules.size)), z)
        z *= min(1, self.money / (net._price @ z or 1))
        z = np.where(rules.unlimited, np.inf, z)
        z = next((share * z for share in (1, 1 - 1e-12, 1 - 1e-10, 1 - 2e-9) if rules.hold_at(share * z)), z)
        tidy = np.where(rules.unlimited & ~needed, 0, z)
        return tidy if rules.hold_at(tidy) else z

    @np.errstate(all="ignore")
    def routing_cost(self, flow: Array, capacity: Array) -> float:
        load = np.where(self.tuned & (flow > 0), flow / capacity, 0)
        if (load >= self.latencies.end).any() or flow[self.closed].any():
            return np.inf
        return float(flow @ self.latencies(load))
