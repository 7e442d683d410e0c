import itertools
import types

import cvxpy as cp
import numpy as np
import pytest
from scipy.optimize import minimize

import cndp
from cndp import examples
from cndp._engine import clock
from cndp._engine.prover import degrees
from cndp._engine.routing import progress, wardrop
from tests.oracles import assert_equilibrium, mixed_network, power_latency, simple_paths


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
    assert_equilibrium(stop.value.design, power_latency)
    assert stop.value.bound == pytest.approx(30)
    assert stop.value.design.cost < 35


@pytest.mark.parametrize(("degree", "seed"), [(22, 5), (22, 1), (22, 13), (50, 5), (50, 18)])
def test_steep_latencies_have_the_optimum_that_a_search_over_loads_finds(degree, seed):
    net = examples.random_network(seed, degree, nodes=3, chords=2)
    best = cndp.optimum(net)
    assert_equilibrium(best, power_latency)
    assert best.cost == pytest.approx(searched_optimum(net, degree), rel=1e-6)
    if (degree, seed) == (22, 5):
        assert best.cost == pytest.approx(257.63, abs=0.005)


def searched_optimum(net, degree):
    """Every choice of paths, each with a local search in the logarithms of the rises x^Δ."""
    options, best = [simple_paths(net, trip) for trip in net.commodities], np.inf
    offset = np.array([power_latency(edge, 0) for edge in net.edges])
    price = np.array([edge.price for edge in net.edges])
    for choice in itertools.product(*options):
        flow = np.zeros(len(net.edges))
        for trip, path in zip(net.commodities, choice):
            flow[path] += trip.demand
        edges = np.eye(len(flow))
        rows = [
            edges[q].sum(0) - edges[p].sum(0) for p, others in zip(choice, options) for q in others if flow[q].all()
        ]
        result = minimize(
            lambda log, flow=flow: flow @ (offset + np.exp(log) + price * np.exp(-log / degree)) / 100,
            np.zeros(len(flow)),
            bounds=[(-20, 8)] * len(flow),
            constraints={"type": "ineq", "fun": lambda log, rows=rows: rows @ (offset + np.exp(log))},
            options={"ftol": 1e-13, "maxiter": 300},
        )
        if (rows @ (offset + np.exp(result.x))).min() > -1e-9:
            best = min(best, 100 * result.fun)
    return best


@pytest.fixture
def racing_clock(monkeypatch):
    """A machine so slow that an hour passes between any two looks at the clock."""
    hours = itertools.count(step=3600)
    fake = types.SimpleNamespace(monotonic=lambda: next(hours))
    monkeypatch.setattr(clock, "time", fake)
    monkeypatch.setattr(progress, "time", fake)


def test_the_time_limit_covers_the_first_equilibrium(racing_clock, monkeypatch):
    monkeypatch.setattr(wardrop, "rebalance", lambda *_: pytest.fail("The time was up before this round."))
    with pytest.raises(cndp.SolverError, match="time limit") as stop:
        cndp.optimum(examples.city(12))
    assert stop.value.design.cost == cndp.bring_to_equilibrium(examples.city(12)).cost


def test_the_time_limit_covers_the_proofs_and_leaves_no_trace_in_them(racing_clock):
    net = cndp.Network([(0, 1, "3.25 log(1 + 7.5x)", 1)], [(0, 1, 1)])
    before = degrees.proven_degrees.cache_info().currsize
    with pytest.raises(cndp.SolverError, match="time limit"):
        cndp.optimum(net)
    assert degrees.proven_degrees.cache_info().currsize == before
    assert cndp.best_of_two(net).guarantee == pytest.approx(49 / 41)


def test_a_slow_machine_improves_as_much_as_a_quick_one(request):
    net = examples.random_network(2)
    quick = cndp.improve(net)
    request.getfixturevalue("racing_clock")
    assert list(cndp.improve(net).capacity) == list(quick.capacity)
