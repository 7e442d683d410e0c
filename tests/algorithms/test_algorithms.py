import math

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

import cndp
from cndp import examples
from cndp._engine.arrays.arrays import Arrays
from tests.oracles import CONSTANTS, assert_conserved, assert_equilibrium, latency_at, mixed_network, simple_paths


def cheapest_unit(edge):
    if not edge.price:
        return latency_at(edge, 0)
    top = 1 - 1e-9 if "1 - x" in edge.latency else 100
    cost = lambda x: latency_at(edge, x) + edge.price / x  # noqa: E731
    return minimize_scalar(cost, bounds=(1e-6, top), options={"xatol": 1e-10}).fun


@pytest.mark.parametrize("seed", range(25))
def test_the_relaxation_matches_a_search_over_all_paths(seed):
    net = mixed_network(seed)
    unit = np.array([cheapest_unit(edge) for edge in net.edges])
    expected = sum(trip.demand * min(unit[path].sum() for path in simple_paths(net, trip)) for trip in net.commodities)
    relaxed = cndp.relax(net)
    assert_conserved(relaxed)
    assert (relaxed.cost, relaxed.lower_bound) == pytest.approx((expected, expected))
    assert all(relaxed.capacity[relaxed.flow == 0] == 0)


@pytest.mark.parametrize("seed", range(80))
def test_each_algorithm_keeps_its_guarantee_at_its_p(seed):
    net = mixed_network(seed)
    p = cndp.relax(net).p
    mu, gamma = max(CONSTANTS.get(edge.latency, (0, 0)) for edge in net.edges)
    shrunk, scaled = cndp.bring_to_equilibrium(net), cndp.scale_uniformly(net)
    both, one, improved = cndp.best_of_two(net), cndp.best_of_two(net, run_both=False), cndp.improve(net)
    for design in (shrunk, scaled, both, one, improved):
        assert_equilibrium(design)
        assert 1 - 1e-9 <= design.ratio <= design.guarantee + 1e-9
    square = (gamma + mu + 1) ** 2
    assert [scaled.guarantee, both.guarantee] == pytest.approx([1 + mu, square / (square - 4 * mu * gamma)])
    assert shrunk.ratio <= 1 + gamma * (1 - p) + 1e-9
    assert scaled.ratio <= (math.sqrt(p) + math.sqrt(mu * (1 - p))) ** 2 + 1e-9
    assert improved.cost <= both.cost == min(shrunk.cost, scaled.cost) <= one.cost


@pytest.mark.parametrize("seed", range(60))
def test_one_sink_or_one_source_meets_the_lower_bound(seed):
    net = mixed_network(seed, one_sink=True)
    edges = [(head, tail, *rest) for tail, head, *rest in net.edges]
    mirrored = cndp.Network(edges, [(t, s, d) for s, t, d in net.commodities], net.directed)
    for each in (net, mirrored):
        design = cndp.single_sink(each)
        assert_equilibrium(design)
        assert design.cost == pytest.approx(cndp.relax(net).cost)


def test_ties_in_weight_still_give_one_tree():
    # Every edge of the grid weighs 4, but the latencies in the relaxation are 2 or 3.5.
    rng = np.random.default_rng(0)
    steps = [((i, j), (i + a, j + 1 - a)) for i in range(4) for j in range(4) for a in (0, 1)]
    edges = [(*ends, *[("x", 4), ("3 + x", 0.25)][rng.integers(2)]) for ends in steps if max(ends[1]) < 4]
    design = cndp.single_sink(cndp.Network(edges, [((i, j), (3, 3), 1) for i in range(3) for j in range(3)]))
    assert_equilibrium(design, lambda edge, load: load + 3 * (edge.latency != "x"))
    assert design.cost == pytest.approx(4 * sum(6 - i - j for i in range(3) for j in range(3)))


def test_two_sinks_and_two_sources_are_refused():
    with pytest.raises(cndp.InputError, match="neither a sink nor a source"):
        cndp.single_sink(examples.three_towns())


def test_three_towns_by_hand():
    net = examples.three_towns()
    relaxed, scale = cndp.relax(net), 1 / 4 + math.sqrt(1 / 2)
    assert [*relaxed.capacity, relaxed.cost, relaxed.p, relaxed.gap] == pytest.approx([1, 1, 2, 30, 2 / 3, 1 / 5])
    assert cndp.bring_to_equilibrium(net).cost == pytest.approx(35)
    ring = (8 - 5 * scale) / 2.5
    assert cndp.scale_uniformly(net).cost == pytest.approx(8 * (4 - ring) / scale + 10 * scale)
    assert cndp.scale_uniformly(net, scale=2).capacity == pytest.approx([2, 2, 4])
    assert cndp.scale_uniformly(net, scale=0.2).guarantee is None


def test_with_nothing_to_buy_every_algorithm_is_exact():
    net = cndp.Network([("s", "t", 2, 0), ("s", "t", "3 + x", 1)], [("s", "t", 1)])
    for solve in (cndp.bring_to_equilibrium, cndp.scale_uniformly, cndp.best_of_two, cndp.improve, cndp.optimum):
        assert (solve(net).cost, solve(net).p) == (2, 1)


def test_each_algorithm_alone_reaches_five_quarters():
    assert cndp.bring_to_equilibrium(cndp.Network([(0, 1, "x", 1)], [(0, 1, 1)])).ratio == pytest.approx(1.25)
    assert cndp.scale_uniformly(examples.bypass(1.5, 2 - 1e-8)).ratio == pytest.approx(1.25)


@pytest.mark.parametrize(
    ("degree", "d", "c", "worst"),
    [(1, 0.4421, 1.5969, 1.18477), (2, 0.4737, 2.1399, 1.28770), (4, 0.5007, 3.1798, 1.40579)],
)
def test_the_bypass_reaches_the_worst_case(degree, d, c, worst):
    assert cndp.best_of_two(examples.bypass(d, c, degree)).ratio == pytest.approx(worst, abs=5e-5)


@pytest.mark.parametrize("seed", range(60))
def test_the_sharp_bound_holds_at_any_scale(seed):
    degree, scale = [0.5, 1, 2, 4][seed % 4], 0.5 + seed / 40
    net = examples.random_network(seed, degree)
    p = cndp.relax(net).p
    m = (1 - p) / degree
    routing = brentq(lambda r: p - m + (r**degree * m / scale**degree) ** (1 / (degree + 1)) - r, 1e-9, 1e6)
    assert p >= 1 / (1 + degree)
    assert cndp.scale_uniformly(net, scale).ratio <= scale * (1 - p) + routing + 1e-9


@pytest.mark.parametrize("seed", range(20))
def test_improve_includes_the_best_of_many_and_the_last_discount(seed):
    net = mixed_network(seed)
    mu, gamma = max(CONSTANTS.get(edge.latency, (0, 0)) for edge in net.edges)
    improved, many = cndp.improve(net), cndp.best_of_many(net)
    assert improved.cost <= min(many.cost, cndp.bring_to_equilibrium(net, gamma - mu or 1).cost) * (1 + 1e-11)
    assert improved.guarantee == many.guarantee < cndp.best_of_two(net).guarantee


@pytest.mark.parametrize("seed", [2, 17, 21, 22, 24, 25])
def test_rerouting_finds_optima_that_the_relaxations_paths_miss(seed):
    net = examples.random_network(seed)
    best = cndp.optimum(net)
    assert [route.edges for route in best.routes()] != [route.edges for route in cndp.relax(net).routes()]
    assert cndp.improve(net).cost == pytest.approx(best.cost, rel=1e-7)


def test_improve_takes_the_steepest_latency_that_can_be_typed():
    net = cndp.Network(
        [(0, 1, "x^100", 4), (1, 2, "x^100", 4), (0, 2, "3 + x^100", 1)], [(0, 1, 1), (1, 2, 1), (0, 2, 1)]
    )
    assert cndp.improve(net).cost <= cndp.best_of_two(net).cost


def test_improve_solves_the_relaxation_once(monkeypatch):
    calls = []
    lightest_trees = Arrays.lightest_trees
    monkeypatch.setattr(Arrays, "lightest_trees", lambda arrays: calls.append(arrays) or lightest_trees(arrays))
    assert cndp.improve(examples.three_towns()).cost < 31.22
    assert len(calls) == 1
