import itertools

import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import minimize

import cndp
from cndp import examples

from .oracles import assert_equilibrium, mixed_network, simple_paths


def brute_force(net, affine):
    """Every choice of paths, each with its convex programme in cvxpy. `affine` maps a latency to (a, b)."""
    options, best = [simple_paths(net, trip) for trip in net.commodities], np.inf
    for choice in itertools.product(*options):
        flow = np.zeros(len(net.edges))
        for trip, path in zip(net.commodities, choice):
            flow[path] += trip.demand
        x = cp.Variable(len(flow), nonneg=True)
        a, b = np.transpose([affine.get(edge.latency, (edge.latency, 0)) for edge in net.edges])
        t = a + cp.multiply(b, x)
        capital = sum(v * edge.price * cp.inv_pos(x[e]) for e, (v, edge) in enumerate(zip(flow, net.edges)) if v)
        rules = [sum(t[p]) <= sum(t[q]) for p, others in zip(choice, options) for q in others if flow[q].all()]
        problem = cp.Problem(cp.Minimize(flow @ t + capital), rules)
        best = min(best, problem.solve(cp.CLARABEL))
    return best


def tiny(seed):
    """Three towns with random numbers, so that the relaxation is often no equilibrium."""
    rng = np.random.default_rng(seed)
    offsets = [*rng.uniform(0, 0.5, 2), *rng.uniform(4, 6, 2)]
    prices = [*rng.uniform(2, 6, 2), *rng.uniform(0.1, 1.5, 2)]
    edges = [(*ends, f"{a} + x", price) for ends, a, price in zip(("AB", "BC", "AC", "AC"), offsets, prices)]
    trips = [(*ends, rng.uniform(0.3, 3)) for ends in ("AB", "BC", "AC")]
    return cndp.Network(edges, trips, directed=seed % 4 > 0), {f"{a} + x": (a, 1) for a in offsets}


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("seed", range(12))
def test_the_optimum_matches_brute_force_over_paths(seed):
    net, affine = tiny(seed)
    assert cndp.optimum(net).cost == pytest.approx(brute_force(net, affine), rel=1e-6)


def test_the_brute_force_cases_are_not_all_trivial():
    assert sum(cndp.optimum(tiny(seed)[0]).ratio > 1.001 for seed in range(12)) >= 6


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_no_search_over_capacities_beats_the_optimum(seed):
    net, _ = tiny(seed)
    best = cndp.optimum(net)
    for start in (best.capacity, np.ones(4)):
        cost = lambda z: cndp.equilibrium(net, abs(z) + 1e-9).cost  # noqa: E731
        assert minimize(cost, start, method="Nelder-Mead", options={"maxfev": 120}).fun >= best.cost * (1 - 1e-7)


@pytest.mark.parametrize("seed", range(40))
def test_the_optimum_is_an_equilibrium_between_the_bounds(seed):
    net = mixed_network(seed, trips=8)
    best = cndp.optimum(net)
    assert_equilibrium(best)
    assert cndp.relax(net).cost * (1 - 1e-9) <= best.cost <= cndp.improve(net).cost * (1 + 2e-8)


def test_a_free_edge_is_closed_but_a_permanent_one_is_not():
    assert cndp.optimum(examples.bypass(1, 1.5)).cost == pytest.approx(3.5)
    edges = [("s", "t", "x", 1), ("a", "s", cndp.Permanent(0), 0), ("a", "t", 1.5, 0)]
    net = cndp.Network(edges, [("s", "t", 1), ("a", "t", 1)])
    assert cndp.optimum(net).cost == pytest.approx(1.5 + 1 / 1.5 + 1.5)
    with pytest.raises(cndp.InputError, match="permanent"):
        cndp.single_sink(net)
    with pytest.raises(cndp.InputError, match="Edge 1.*cannot be closed"):
        cndp.equilibrium(net, [1, 0, 1])


def test_the_time_limit_offers_a_design_and_a_bound():
    with pytest.raises(cndp.SolverError, match="time limit") as stop:
        cndp.optimum(examples.three_towns(), time_limit=0)
    assert stop.value.design.gap < 1e-10
    assert stop.value.bound == pytest.approx(30)
    assert stop.value.design.cost < 35
