"""The cheapest design at which given paths are shortest: a convex programme in the edges' latencies.

With the paths fixed, edge e carries v_e and costs v_e·(t + ℓ/S⁻¹(t)) at latency t, which is convex in t. A linear
programme holds tangents to these curves, and the conditions "this path is no longer than that one". Each round adds
the tangents and conditions that its solution violates. Its value is always a lower bound.
"""

import time

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, diags_array, vstack

from .._model.design import Design
from .._model.errors import SolverError
from .._model.graph import Paths, Trees
from .._model.network import Network
from .relaxation import sized

TOLERANCE = 1e-9
LP_OPTIONS = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10}


def best_for_paths(
    net: Network, paths: Paths, cutoff: float, deadline: float, bound: float = 0.0, guess: Design | None = None
) -> tuple[float, Design | None]:
    """A lower bound for designs with these paths, one to a commodity, and the design that meets it.

    The design is None if the bound reaches `cutoff`. The paths may be those of only some commodities.
    `TimeoutError` is raised when `time.monotonic()` passes `deadline`. A `bound` that is known already, and a `guess`
    whose loads meet it, save the whole computation.
    """
    latencies, flow = net._latencies, paths.edge_flow()
    is_open = (flow > 0) | net._permanent
    tuned = np.flatnonzero((flow > 0) & ~latencies.constant)
    empty, unit = latencies(np.zeros(len(flow))), np.where(net._weight > 0, net._weight, net._weight.max() or 1)
    lowest = net._best_load
    load = lowest if guess is None else np.where(guess.flow > 0, guess.load, lowest)
    latency, bound = latencies(load), max(bound, float(flow @ net._weight))
    scale = bound or 1.0

    # The unknowns, in units of each edge's weight: its latency above S(0), and its capacity cost per traveller.
    objective = np.tile((flow * unit)[tuned], 2) / scale
    n = len(tuned)
    to_latency = csr_array((unit[tuned], (tuned, np.arange(n))), shape=(len(flow), 2 * n))
    rows, limits = [], []
    while bound < cutoff:
        trees = Trees(net._graph, np.where(is_open, latency, np.inf))
        length = paths.edges @ latency
        beaten = np.flatnonzero(trees.distance[paths.commodity] < length * (1 - 1e-11))
        cost = flow[flow > 0] @ net._unit_cost(load)[flow > 0]
        if not len(beaten) and cost <= bound + TOLERANCE * scale:
            return bound, sized(net, paths, load)
        if time.monotonic() > deadline:
            raise TimeoutError
        if not n:
            break

        detours = (paths.edges[beaten] - trees.paths(paths.commodity[beaten]).edges) / length[beaten, None]
        rows.append(csr_array(detours @ to_latency))
        limits.append(-(detours @ empty))

        touch = np.maximum(load, lowest / 4)  # at load 0 the curve has no tangent
        lowest = np.minimum(lowest, touch)
        with np.errstate(all="ignore"):
            steep = np.nan_to_num(net._price / (touch**2 * latencies(touch, 1)))
            height = np.nan_to_num(net._price / touch) + steep * (latencies(touch) - empty)
        rows.append(diags_array([-steep[tuned], -np.ones(n)], offsets=[0, n], shape=(n, 2 * n), format="csr"))
        limits.append(-(height / unit)[tuned])

        # Rows are scaled up, so that the linear solver's tolerance lies well below ours.
        result = linprog(objective, 100 * vstack(rows), 100 * np.concatenate(limits), options=LP_OPTIONS)
        if result.status == 2:
            break
        if result.status != 0:
            raise SolverError(f"The linear programme for a choice of paths failed: {result.message}")
        bound = max(bound, result.fun * scale + flow @ empty)
        latency = empty + to_latency @ np.maximum(result.x, 0)
        load = latencies.inverse(latency)
    else:
        return bound, None
    return np.inf, None
