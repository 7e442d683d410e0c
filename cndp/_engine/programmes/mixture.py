"""The linear programme that stands in for the relaxation under a budget.

It splits each commodity among some paths, and each edge's flow among some loads. At the load x, a traveller takes the
time S(x) and needs the capacity 1/x. By convexity, one common load is no worse than such a mixture. Flow that finds no
capacity overflows, and takes a penalty as its time. So the programme has a solution before it has the right loads.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Arrays, Paths, Trees
from ..arrays.matrices import Matrix, diagonal, from_blocks, from_entries
from ..errors import InputError, SolverError
from ..floats import Array
from .half_spaces import HalfSpace, hold_nowhere, row_scales, stacked
from .linear import NoOptimum, solve_linear

MEMORY = 12  # rounds, after which a load that is not used leaves the programme


class Solution(NamedTuple):
    """The linear programme's solution, in the network's own units."""

    capacity: Array
    flow: Array
    overflow: Array
    price: Array  # q, from the multipliers
    worth: float  # the most that allowed capacities are worth at these prices
    trip_time: Array  # what one more traveller of each commodity would cost


class Mixture:
    """`tuned` marks the edges whose time depends on their capacity, and `widest` is each edge's largest capacity.

    Each edge has its own units, taken from its paths and its latest load, so that none depends on the reader's.
    """

    def __init__(self, arrays: Arrays, tuned: Array, widest: Array, size: float) -> None:
        """`size` is a typical flow."""
        self.latencies = arrays.latencies
        self.demand = arrays.demand
        self.trips = np.flatnonzero(arrays.demand)
        self.tuned = tuned
        self.widest = widest
        self.size = size
        self.half_spaces: list[HalfSpace] = []
        self.latest_load = np.minimum(1, self.latencies.end / 2)
        self.largest = np.inf  # the largest capacity in the latest solution that had any

        # The pairs of an edge and a load, among which the programme chooses.
        self.edges = np.arange(len(widest))
        self.loads = np.where(tuned, self.latest_load, 0)
        self.times = self.latencies(self.loads)
        self.idle = np.zeros(len(widest))  # for how many rounds each pair has had no flow

    def start_with(self, trees: Trees) -> None:
        """Take the first paths, and from their times the first unit of cost and the first penalty."""
        self.paths = trees.paths(self.trips)
        self.known = set(_keys(self.paths))
        self.cost_unit = trees.total() or 1.0
        self.penalty = 100 * (trees.distance.max() or 1.0)

    def add_paths(self, paths: Paths) -> None:
        """Add those of the paths that are new."""
        keys = _keys(paths)
        new = np.flatnonzero([key not in self.known for key in keys])
        self.known.update(keys)
        self.paths = self.paths.joined(paths.part(new))

    def add_loads(self, edges: Array, load: Array) -> None:
        """Let each of these edges run at its entry of `load` too."""
        self.latest_load[edges] = load[edges]
        self.edges = np.append(self.edges, edges)
        self.loads = np.append(self.loads, load[edges])
        self.times = np.append(self.times, self.latencies(load)[edges])
        self.idle = np.append(self.idle, np.zeros(len(edges)))

    def solve(self, closed: Array) -> Solution:
        """The unknowns are the paths' shares, the flows at each load, the overflows and the capacities."""
        m = len(self.widest)
        flow_unit, capacity_unit = self._units()
        load_unit = flow_unit / capacity_unit
        in_range = (self.times < self.penalty) & (load_unit[self.edges] < 1e10 * self.loads) & (self.idle < MEMORY)
        pairs = np.flatnonzero(~closed[self.edges] & (in_range | ~self.tuned[self.edges]))

        normals, limits = stacked(self.half_spaces, m)
        normals = normals * capacity_unit
        row_scale = row_scales(normals, limits)
        normals = normals / row_scale[:, None]
        limits = limits / row_scale

        matrix = self._matrix(pairs, flow_unit, load_unit, normals)
        paths = len(self.paths.flow)
        pair_cost = self.times[pairs] * flow_unit[self.edges[pairs]]
        objective = np.concatenate([np.zeros(paths), pair_cost, self.penalty * flow_unit, np.zeros(m)])
        widest = self.widest / capacity_unit
        upper = np.append(np.full(len(objective) - m, np.inf), widest)
        count = len(self.trips) + m
        equations = (matrix[:count], np.append(np.ones(len(self.trips)), np.zeros(m)))
        most = np.append(np.zeros(m), limits)
        try:
            result = solve_linear(objective / self.cost_unit, matrix[count:], most, upper, equations)
        except NoOptimum as error:
            if hold_nowhere(normals, limits, widest):
                message = "No capacities meet all the budgets and constraints at once. Loosen one of them."
                raise InputError(message) from None
            raise SolverError(f"The budgeted relaxation failed: {error}") from None

        unknowns = np.where(result.x > 1e-12, result.x, 0)
        shares, pair_flow, overflow, capacity = np.split(unknowns, np.cumsum([paths, len(pairs), m]))
        shares = shares / np.bincount(self.paths.commodity, shares)[self.paths.commodity]
        flow = self.paths.edges.T @ (shares * self.paths.flow)
        capacity = capacity * capacity_unit
        multipliers = np.maximum(-result.marginals, 0) * self.cost_unit
        price, worth = self._prices(multipliers[:m] / capacity_unit, multipliers[m:] / row_scale)
        trip_time = result.equation_marginals[: len(self.trips)] * self.cost_unit / self.demand[self.trips]

        self.idle += 1
        self.idle[pairs[pair_flow > 0]] = 0
        self.cost_unit = result.value * self.cost_unit or self.cost_unit
        self.largest = capacity.max() or self.largest
        return Solution(capacity, flow, overflow * flow_unit, price, worth, trip_time)

    def _owners(self) -> Matrix:
        """The matrix with a row for each of the `trips`, and a 1 for each of its paths."""
        count = len(self.paths.flow)
        rows = np.searchsorted(self.trips, self.paths.commodity)
        return from_entries(1, rows, np.arange(count), (len(self.trips), count))

    def _units(self) -> tuple[Array, Array]:
        """Each edge's unit of flow, which is the most that it can carry, and its unit of capacity."""
        may_use = self.paths.edges.T @ self._owners().T > 0  # for each edge and commodity
        flow_unit = may_use @ self.demand[self.trips]
        flow_unit[flow_unit == 0] = self.size
        at_most = np.where(np.isinf(self.widest), self.largest, np.inf)
        return flow_unit, np.minimum(flow_unit / self.latest_load, at_most)

    def _matrix(self, pairs: Array, flow_unit: Array, load_unit: Array, normals: Array) -> Matrix:
        """Two blocks of equations and two of inequalities, over the four blocks of unknowns."""
        m = len(self.widest)
        edges = self.edges[pairs]
        loads = self.loads[pairs]
        needs = np.divide(load_unit[edges], loads, out=np.zeros(len(pairs)), where=loads > 0)
        sent = -diagonal(1 / flow_unit) @ self.paths.edges.T @ diagonal(self.paths.flow)
        carried = from_entries(1, edges, np.arange(len(pairs)), (m, len(pairs)))
        needed = from_entries(needs, edges, np.arange(len(pairs)), (m, len(pairs)))
        identity = diagonal(np.ones(m))
        blocks: list[list[Matrix | None]] = [
            [self._owners(), None, None, None],  # each commodity's shares add up to 1
            [sent, carried, identity, None],  # what the paths send is carried at some load, or overflows
            [None, needed, None, -identity],  # the capacity that this needs is there
            [None, None, None, normals],  # and is allowed
        ]
        return from_blocks(blocks)

    def _prices(self, scarcity: Array, multipliers: Array) -> tuple[Array, float]:
        """Prices q for capacity, from the multipliers of the edges and of the half-spaces, and the most q·z can be."""
        normals, limits = stacked(self.half_spaces, len(scarcity))
        charged = multipliers @ normals
        bounded = np.isfinite(self.widest)
        price = np.maximum(charged, np.where(bounded, scarcity, 0))
        worth = multipliers @ limits + (price - charged)[bounded] @ self.widest[bounded]
        is_subsidised = charged < -1e-12 * (multipliers @ abs(normals))
        if is_subsidised[~bounded].any():
            worth = np.inf
        return np.where(self.tuned, price, 0), float(worth)


def _keys(paths: Paths) -> list[tuple[int, frozenset[int]]]:
    """What tells one path from another: its commodity and its edges."""
    return [(k, frozenset(edges)) for k, edges in zip(paths.commodity.tolist(), paths.edge_lists())]
