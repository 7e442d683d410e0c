"""The budgeted problem: least routing cost, with constraints on the capacities instead of their cost.

Its relaxation is convex. An edge's routing cost v·S(v/z) is the largest of the planes v·S*(x) − z·x²S′(x) over all
loads x, and a convex constraint is the intersection of its tangent half-spaces. A linear programme holds some of
the planes, half-spaces and paths, and each round adds those that its solution shows to be missing.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import block_array, csr_array, diags_array, eye_array, vstack

from .._model.design import Design
from .._model.errors import InputError, SolverError, amount, quote
from .._model.families import Array
from .._model.graph import Paths
from .._model.network import Network
from .._theory.classes import LatencyClass
from .programme import LP_OPTIONS
from .wardrop import wardrop_flow

Constraint = Callable[[Array], Any]
TOLERANCE = 1e-8
MAX_ROUNDS = 400
WIDEST = 1e6  # times the total demand: the largest finite capacity that is considered


@dataclass(frozen=True, eq=False, repr=False)
class BudgetedDesign(Design):
    _bound: float = 0.0

    @property
    def cost(self) -> float:
        return self.routing_cost

    @property
    def lower_bound(self) -> float:
        return self._bound


def budgeted(
    net: Network, total: float | None = None, per_edge: Any = None, constraints: Iterable[Constraint] = ()
) -> Design:
    """Solve the relaxation under a budget, and let the travellers settle. The guarantee is 1/(1−μ).

    The design's `cost`, `lower_bound` and `ratio` count routing alone. An edge that nothing limits gets infinite
    capacity if it is used. The relaxation is solved to eight digits in its cost, and so to about four in its
    capacities.

    Parameters
    ----------
    total
        The most that all capacities together may cost.
    per_edge
        The most that each edge's capacity may cost: a list with infinity or None for no limit, or a mapping from
        edge numbers.
    constraints
        Convex functions g of the array of capacities, each returning one or more numbers. They demand g(z) ≤ 0.
    """
    rules: list[Any] = [constraints] if callable(constraints) else list(constraints)
    if total is None and per_edge is None and not rules:
        raise InputError("There is no budget. Give `total`, `per_edge` or `constraints`, or use best_of_two.")
    money = np.inf if total is None else amount(total, "The total budget", infinite=True)
    with np.errstate(all="ignore"):
        widest = np.where(net._price > 0, np.minimum(_edge_budgets(net, per_edge), money) / net._price, np.inf)
    capacity, bound = _Relaxation(net, money, widest, rules).solve()
    guarantee = float(LatencyClass.of(net).safe.anarchy_value)
    flow = wardrop_flow(net, capacity)
    return BudgetedDesign(net, capacity, flow, guarantee if guarantee < np.inf else None, bound)


def _edge_budgets(net: Network, per_edge: Any) -> Array:
    edges = range(len(net.edges))
    if per_edge is None or isinstance(per_edge, Mapping):
        for key in (key for key in per_edge or () if key not in edges):
            raise InputError(f"`per_edge` names {quote(key)}. Its keys are edge numbers, from 0 to {edges[-1]}.")
        per_edge = [(per_edge or {}).get(e) for e in edges]
    if isinstance(per_edge, list | tuple):
        per_edge = [np.inf if budget is None else budget for budget in per_edge]
    return net._per_edge(per_edge, "budget")


class _Relaxation:
    """The unknowns are each edge's flow v, capacity z and routing cost r, and then the paths' flows.

    Flows and capacities are in units of the mean demand, and times in units of a typical latency.
    """

    def __init__(self, net: Network, money: float, widest: Array, rules: list[Constraint]) -> None:
        self.net, self.money, self.widest, self.rules = net, money, widest, rules
        self.m, demand = len(widest), net._graph.demand
        self.size = demand.mean() or 1.0
        self.unlimited = np.isinf(widest)
        if rules:
            ones = np.ones(self.m)
            self.unlimited &= [np.array_equal(self.g(ones + 1e9 * row), self.g(ones)) for row in np.eye(self.m)]
        self.rows: list[Any] = []
        self.limits: list[Array] = []
        self.latency_at_0 = net._latencies(np.zeros(self.m))
        self.highest = np.minimum(1, net._latencies.end / 2)
        self.unit = net._latencies(self.highest).mean() or 1.0
        for share in (0, 0.5, 1):
            self.add_planes(share * self.highest, np.arange(self.m))
        if 0 < money < np.inf:
            self.add_half_spaces(net._price[None] / money, np.ones(1))

    def g(self, capacity: Array) -> Array:
        values = np.concatenate([np.ravel(rule(capacity.copy())) for rule in self.rules] or [np.zeros(0)]).astype(float)
        if np.isnan(values).any():
            raise InputError("A constraint returned NaN. It must have a value for all capacities of at least 0.")
        return values

    def add_planes(self, load: Array, edges: Array) -> None:
        """r ≥ v·S*(x) − z·x²S′(x)."""
        latencies, load = self.net._latencies, np.where(self.unlimited, 0, load)
        factors = (latencies.marginal(load), -(load**2) * latencies(load, 1), np.full(self.m, -self.unit))
        self.rows.append(block_array([[diags_array(f / self.unit) for f in factors]], format="csr")[edges])
        self.limits.append(np.zeros(len(edges)))

    def add_half_spaces(self, normals: Array, limits: Array) -> None:
        """normals·z ≤ limits."""
        zero = np.zeros(normals.shape)
        self.rows.append(csr_array(np.hstack([zero, normals * self.size, zero])))
        self.limits.append(limits)

    def cut_off(self, z: Array) -> bool:
        """Add the tangents of the constraints that z breaks. Returns whether there were any."""
        if not self.rules:
            return False
        values, slopes = self.g(z), []
        for e, step in enumerate(1e-6 * (z + 1e-3 * self.size)):
            up, down = z.copy(), z.copy()
            up[e], down[e] = z[e] + step, max(z[e] - step, 0)
            slopes.append((self.g(up) - self.g(down)) / (up[e] - down[e]))
        normals = np.transpose(slopes)
        reach = abs(normals) @ (z + 1e-3 * self.size) + 1e-100
        broken = values > TOLERANCE * reach
        self.add_half_spaces((normals / reach[:, None])[broken], ((normals @ z - values) / reach)[broken])
        return bool(broken.any())

    def linear_programme(self, paths: Paths) -> Any:
        m, count, demand = self.m, len(paths.flow), self.net._graph.demand
        owner = csr_array((np.ones(count), (paths.commodity, np.arange(count))), (len(demand), count))
        planes = vstack(self.rows, format="csr")
        planes.resize(planes.shape[0], 3 * m + count)
        upper = np.full(3 * m + count, np.inf)
        upper[m : 2 * m] = np.where(self.unlimited, 0, np.minimum(self.widest, WIDEST * demand.sum()) / self.size)
        result = linprog(
            np.concatenate([np.zeros(2 * m), np.ones(m), np.zeros(count)]),
            planes,
            np.concatenate(self.limits),
            block_array([[-eye_array(m, 3 * m), paths.edges.T], [None, owner]]),
            np.append(np.zeros(m), demand / self.size),
            np.column_stack([np.zeros(len(upper)), upper]),
            options=LP_OPTIONS,
        )
        if result.status == 2:
            raise InputError("No capacities meet all the budgets and constraints at once. Loosen one of them.")
        if result.status != 0:
            raise SolverError(f"The budgeted relaxation failed: {result.message}")
        return result

    def solve(self) -> tuple[Array, float]:
        """The capacities, and a lower bound that their best flow meets to within the tolerance."""
        net, m, latencies = self.net, self.m, self.net._latencies
        closed = np.where(self.widest > 0, 0, np.inf)
        trees = net._trees(self.latency_at_0 + closed, "Its paths all have an edge with budget 0.")
        paths = trees.paths(np.flatnonzero(net._graph.demand))
        for _ in range(MAX_ROUNDS):
            result = self.linear_programme(paths)
            _, z, r, flow = np.split(np.maximum(result.x, 0) * self.size, [m, 2 * m, 3 * m])
            paths = paths._replace(flow=np.where(flow > 1e-9 * self.size, flow, 0))
            v, is_cut = paths.edge_flow(), self.cut_off(z)
            with np.errstate(all="ignore"):
                load = np.where((v > 0) & ~self.unlimited & ~latencies.constant, v / z, 0)
                cost = np.where(load < latencies.end, v * latencies(load), np.inf)

            # The dual prices are times. A path that is quicker than its commodity's price would lower the cost.
            time, price = -result.eqlin.marginals[:m] * self.unit, result.eqlin.marginals[m:] * self.unit
            trees = net._trees(np.maximum(time, self.latency_at_0) + closed)
            saving = net._graph.demand * np.maximum(price - trees.distance, 0)
            bound = result.fun * self.size * self.unit - saving.sum()
            if not is_cut and cost.sum() <= bound * (1 + TOLERANCE):
                return self.design(z, paths), bound

            better = np.flatnonzero(saving > 1e-12 * abs(bound))
            paths = paths.joined(trees.paths(better))
            touch = np.minimum(load, np.minimum(2 * self.highest, (self.highest + latencies.end) / 2))
            self.highest = np.maximum(self.highest, touch)
            for e in np.flatnonzero(latencies.marginal(touch) > 1e11 * self.unit)[:1]:
                raise InputError(f"{net._edge_name(e)}: The budget is too small to carry the demand. Raise it.")
            self.add_planes(touch, np.flatnonzero(cost - r * self.unit > 1e-12 * abs(bound)))
        raise SolverError(f"The budgeted relaxation did not converge in {MAX_ROUNDS} rounds. Are the rules convex?")

    def design(self, z: Array, paths: Paths) -> Array:
        """The capacities to build: within the budgets in spite of rounding, and with unused free edges closed."""
        z = np.minimum(z, self.widest)
        z *= min(1, self.money / (self.net._price @ z or 1))
        needed = (paths.edge_flow() > 0) | self.net._permanent
        z = np.where(needed & self.net._latencies.constant, np.maximum(z, 1e-12 * self.size), z)
        return np.where(self.unlimited, np.where(needed, np.inf, 0), z if self.rules else z * needed)
