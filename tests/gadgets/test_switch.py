"""The fan, and the reductions that rest on it."""

import itertools
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import cndp
from cndp import examples, gadgets
from tests.oracles import assert_equilibrium, fewest_violated, power_latency, simple_paths

FOUR = [list(clause) for clause in itertools.product((1, -1), (2, -2))]
SMALL = [[[1]], [[1], [-1]], FOUR[:3], FOUR, [[1, -1], [2, 2]], [[1, 2, 5], [-1], [-2]], [[1, 2], [-1], [-2]]]


def gap(towns, degree):
    """OPT/C*, by the product."""
    factors = [1 - (1 + i * degree / (towns + 1)) ** (1 / degree) / (towns + 1) for i in range(towns + 1)]
    return 1 / (1 - degree / (1 + degree) * math.prod(factors))


def latency(edge, load):
    return power_latency(edge, load) if isinstance(edge.latency, str) else edge.latency


def random_formula(seed, satisfiable=None):
    rng = random.Random(seed)
    while True:
        clauses = [[rng.choice((i, -i)) for i in rng.sample((1, 2, 3), rng.randint(1, 3))] for _ in range(5)]
        if satisfiable in (None, fewest_violated(clauses) == 0):
            return clauses


def assignments(gadget):
    for values in itertools.product((False, True), repeat=len(gadget.variables)):
        assignment = dict(zip(gadget.variables, values))
        yield assignment, all(any(assignment[abs(lit)] == (lit > 0) for lit in clause) for clause in gadget.clauses)


@pytest.mark.parametrize(("towns", "ratio"), [(1, 16 / 15), (2, 1.089686), (3, 1.099671), (5, 1.108893)])
def test_the_affine_fans_ratios(towns, ratio):
    assert cndp.optimum(examples.fan(towns)).ratio == pytest.approx(ratio, abs=1e-6)


@pytest.mark.parametrize("degree", [0.25, Fraction(1, 3), 2, 4, 20])
@pytest.mark.parametrize("towns", [1, 4])
def test_the_fans_optimum_is_the_product(towns, degree):
    assert cndp.optimum(examples.fan(towns, degree)).ratio == pytest.approx(gap(towns, float(degree)), rel=1e-7)


@pytest.mark.parametrize(("degree", "ratio"), [(1, 1.124639), (4, 1.278339)])
def test_every_bypass_time_is_an_equally_bad_time_for_the_road(degree, ratio):
    net = examples.fan(100, degree)
    for i in (0, 1, 37, 100):
        flow = 1 + sum(trip.demand for trip in net.commodities[i + 1 : 101])
        time = 1 + i * degree / 101
        design = cndp.equilibrium(net, [flow / time ** (1 / degree)] + [math.inf] * 200, gap=1e-13)
        assert design.ratio == pytest.approx(ratio, abs=1e-6)


@pytest.mark.parametrize("degree", [0.5, 1, 2, 4])
def test_the_gap_tends_to_the_guarantee_from_below(degree):
    limit = float(cndp.LatencyClass.polynomials(degree).best_of_many_guarantee(math.inf))
    assert limit - 1e-5 < gap(50_000, degree) < limit


@pytest.mark.parametrize("clauses", SMALL, ids=str)
def test_the_switchs_optimum_tells_whether_the_formula_is_satisfiable(clauses):
    ratio = 16 / 15 if fewest_violated(clauses) else 1
    assert cndp.optimum(gadgets.switch(clauses).network).ratio == pytest.approx(ratio, rel=1e-7)


@pytest.mark.parametrize(("towns", "degree"), [(2, 1), (2, 4), (3, 2)])
def test_the_switch_in_a_larger_fan(towns, degree):
    ratios = [cndp.optimum(gadgets.switch(each, towns, degree).network).ratio for each in ([[1], [2]], [[1], [-1]])]
    assert ratios == pytest.approx([1, gap(towns, degree)], rel=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_a_witness_is_an_equilibrium_at_one_of_the_two_costs(seed):
    towns, degree = 1 + seed % 3, [1, 2, 0.5, 4][seed % 4]
    priced = gadgets.switch(random_formula(seed), towns, degree)
    budget = gadgets.budget_switch(random_formula(seed))
    for assignment, satisfies in assignments(priced):
        designs = priced.witness(assignment), budget.witness(assignment)
        for design in designs:
            assert_equilibrium(design, latency)
        assert designs[0].ratio == pytest.approx(1 if satisfies else gap(towns, degree))
        assert designs[1].cost == pytest.approx(3 / 4 if satisfies else 1)
        assert designs[1].construction_cost <= budget.total
    assert cndp.budgeted(budget.network, total=budget.total).lower_bound == pytest.approx(designs[1].lower_bound)


def test_a_switch_has_only_the_paths_that_were_meant():
    net = gadgets.switch([[1, -2, 3], [2], [-1, -3]], towns=2).network
    assert [len(simple_paths(net, trip)) for trip in net.commodities] == [1, 7, 7] + [3, 1, 2, 2, 2, 2] * 2


def random_designs(net, road, seed):
    """Equilibria in which the switch's edges are closed, slow or instantaneous at random."""
    rng = np.random.default_rng(seed)
    found = 0
    while found < 25:
        capacity = rng.choice([0, 3, 30, 1000, math.inf], len(net.edges), p=[0.25, 0.03, 0.04, 0.08, 0.6])
        capacity[0] = road(rng)
        try:
            yield cndp.equilibrium(net, capacity)
            found += 1
        except cndp.InputError:  # a commodity is cut off
            continue


@pytest.mark.parametrize("seed", range(6))
def test_no_design_beats_the_fan_if_the_formula_is_not_satisfiable(seed):
    net = gadgets.switch(random_formula(seed, satisfiable=False)).network
    assert min(d.ratio for d in random_designs(net, lambda rng: rng.uniform(0.5, 1.5), seed)) >= 16 / 15 - 1e-9


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_one_total_budget_gives_three_quarters_or_one(seed, directed):
    def network(gadget):
        return cndp.Network(gadget.network.edges, gadget.network.commodities, directed)

    hard = network(gadgets.budget_switch(random_formula(seed, satisfiable=False)))
    assert min(d.routing_cost for d in random_designs(hard, lambda rng: rng.choice([1, 0.9]), seed)) >= 1 - 1e-9
    easy = gadgets.budget_switch(random_formula(seed, satisfiable=True))
    assignment = next(each for each, satisfies in assignments(easy) if satisfies)
    assert cndp.equilibrium(network(easy), easy.witness(assignment).capacity).routing_cost == pytest.approx(3 / 4)


@pytest.mark.parametrize(("clauses", "ratio"), [([[1, 2], [-1]], 1), ([[1], [-1]], 16 / 15)])
def test_the_switch_needs_no_free_edges_and_no_constant_latencies(clauses, ratio):
    free = gadgets.switch(clauses).network
    edges = [(a, b, S if S == "x" else f"{S} + x", price or 1e-12) for a, b, S, price in free.edges]
    cost = cndp.optimum(cndp.Network(edges, free.commodities)).cost
    assert 0 < cost / 2.5 - ratio < 1e-4


def two_sinks(graph, towns):
    """The fan, in which each town starts in a copy of the graph. All trips end at s or t."""
    fan = examples.fan(towns)
    edges, trips = [fan.edges[0]], [fan.commodities[0]]
    for i in range(1, towns + 1):
        edges += [((i, a), (i, b), "x", 0) for a, b in graph.edges]
        edges += [((i, "t1"), "t", fan.edges[i].latency, 0), ((i, "t2"), "s", "x", 0)]
        trips += [((i, "s1"), "t", fan.commodities[i].demand), ((i, "s2"), "s", fan.commodities[-1].demand)]
    return cndp.Network(edges, trips)


@pytest.mark.parametrize("seed", range(16))
def test_two_sinks_tell_whether_there_are_disjoint_paths(seed):
    rng = random.Random(seed)
    graph = nx.DiGraph([("s1", "m"), ("m", "t1"), ("s2", "m"), ("m", "t2")])
    graph.add_edges_from(rng.sample([*graph, "n"], 2) for _ in range(4))
    pairs = itertools.product(nx.all_simple_paths(graph, "s1", "t1"), nx.all_simple_paths(graph, "s2", "t2"))
    towns = 1 + seed % 2
    ratio = 1 if any(set(one).isdisjoint(two) for one, two in pairs) else gap(towns, 1)
    assert cndp.optimum(two_sinks(graph, towns)).ratio == pytest.approx(ratio, rel=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_three_commodities_are_enough_for_one_total_budget(seed):
    edges = [("s", "t", "x", 1), ("t1", "t", 1, 0), ("t2", "s", "x", 0)]
    edges += [(a, b, "x", 0) for a, b in [("s1", "m"), ("m", "t1"), ("s2", "m"), ("m", "t2")]]
    trips = [("s", "t", 1 / 2), ("s1", "t", 1 / 2), ("s2", "s", 1)]
    assert min(d.routing_cost for d in random_designs(cndp.Network(edges, trips), lambda _: 1, seed)) >= 1 - 1e-9
    apart = cndp.Network([*edges, ("s2", "t2", "x", 0)], trips)
    assert cndp.equilibrium(apart, [1, *[math.inf] * 4, 0, 0, math.inf]).routing_cost == pytest.approx(3 / 4)


def test_a_large_formula_has_a_small_switch():
    clauses = gadgets.balanced_formula(300)
    gadget = gadgets.switch(clauses, towns=3)
    assert len(gadget.network.edges) == 1 + 3 * (1 + 6 * 300 + 3 * 400)
    assert gadget.witness(dict.fromkeys(gadget.variables, True)).ratio == pytest.approx(gap(3, 1))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: examples.fan(0), "number of towns is 0"),
        (lambda: examples.fan(1.5), "number of towns is 1.5"),
        (lambda: examples.fan(2, 0), "degree is 0"),
        (lambda: gadgets.switch([]), "no clause"),
        (lambda: gadgets.switch([[1], []]), "Clause 2 is empty"),
        (lambda: gadgets.budget_switch([[1, 0]]), "0 is no signed variable"),
        (lambda: gadgets.switch([[1]], towns=-1), "number of towns"),
        (lambda: gadgets.switch("x1 | x7").witness({1: True}), "variable 7"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(cndp.InputError, match=message):
        build()
