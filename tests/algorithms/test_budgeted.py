import math

import cvxpy as cp
import numpy as np
import pytest

import cndp
from cndp import examples
from tests.oracles import MU, assert_equilibrium, mixed_network, simple_paths

AFFINE = {"x": (0, 1), "2 + 3x": (2, 3)}


def convex_relaxation(net, rules):
    flow, z, constraints = 0, cp.Variable(len(net.edges), nonneg=True), []
    for trip in net.commodities:
        paths = simple_paths(net, trip)
        f = cp.Variable(len(paths), nonneg=True)
        flow = flow + np.array([[e in path for path in paths] for e in range(len(net.edges))], float) @ f
        constraints.append(cp.sum(f) == trip.demand)
    terms = [(AFFINE | {"5 + x": (5, 1)})[edge.latency] for edge in net.edges]
    cost = sum(a * flow[e] + b * cp.quad_over_lin(flow[e], z[e]) for e, (a, b) in enumerate(terms))
    above = cp.Variable()  # cvxpy cannot evaluate the cost itself where an edge is closed
    return cp.Problem(cp.Minimize(above), [cost <= above, *constraints, *rules(z)]).solve(cp.CLARABEL)


@pytest.mark.parametrize("kind", ["total", "per edge", "both", "convex"])
@pytest.mark.parametrize("seed", range(6))
def test_the_relaxation_matches_cvxpy_and_the_budget_is_kept(seed, kind):
    net = mixed_network(seed, list(AFFINE), nodes=5, trips=4, free=0)
    price = np.array([edge.price for edge in net.edges])
    total = 6 if kind != "per edge" else None
    per_edge = np.random.default_rng(seed).uniform(0.3, 2, len(price)) if kind in ("per edge", "both") else None

    def rules(z):
        return (
            ([price @ z <= total] if total else [])
            + ([cp.multiply(price, z) <= per_edge] if per_edge is not None else [])
            + ([cp.sum_squares(z) <= 5, z[0] >= 0.2] if kind == "convex" else [])
        )

    extra = [lambda z: z @ z - 5, lambda z: 0.2 - z[0]] if kind == "convex" else []
    design = cndp.budgeted(net, total, per_edge, extra)
    assert_equilibrium(design)
    assert design.lower_bound == pytest.approx(convex_relaxation(net, rules), rel=2e-6)
    assert all(np.max(rule.violation()) < 1e-6 for rule in rules(cp.Constant(design.capacity)))
    assert design.cost == design.routing_cost
    assert 1 <= design.ratio + 1e-9 <= design.guarantee == pytest.approx(4 / 3)


@pytest.mark.parametrize("seed", range(30))
def test_the_relaxations_own_spending_buys_the_relaxations_routing_cost(seed):
    net = mixed_network(seed)
    relaxed = cndp.relax(net)
    design = cndp.budgeted(net, total=relaxed.construction_cost)
    assert_equilibrium(design)
    assert design.lower_bound == pytest.approx(relaxed.routing_cost, rel=1e-6)
    assert design.construction_cost <= relaxed.construction_cost * (1 + 1e-12)
    mu = max(MU.get(edge.latency, 0) for edge in net.edges)
    assert design.guarantee == (pytest.approx(1 / (1 - mu)) if mu < 1 else None)
    assert design.ratio >= 1 - 1e-9
    if mu < 1:
        assert design.cost * (1 - mu) <= relaxed.routing_cost * (1 + 1e-7)


@pytest.mark.parametrize(("degree", "total"), [(1, 1e6), (4, 20), (4, 1e-9), (4, 1e12), (0.25, 3), (50, 20)])
def test_a_series_gets_the_budget_that_lagrange_gives_it(degree, total):
    # Least Σ b/z^Δ with Σ z = total has z in proportion to b^(1/(1+Δ)).
    net = cndp.Network([(0, 1, f"x^{degree}", 1), (1, 2, f"4x^{degree}", 1)], [(0, 2, 1)])
    least = (1 + 4 ** (1 / (1 + degree))) ** (1 + degree) / total**degree
    design = cndp.budgeted(net, total=total)
    assert [design.lower_bound / least, design.cost / least] == pytest.approx([1, 1], rel=2e-8)
    assert design.lower_bound <= least * (1 + 1e-12)


@pytest.mark.parametrize("seed", range(20))
def test_the_search_for_the_worth_of_money_agrees_with_the_linear_programme(seed):
    net = mixed_network(seed)
    total = cndp.relax(net).construction_cost * [0.8, 1.5, 4, 30][seed % 4] + 20 * (seed % 3)
    searched = cndp.budgeted(net, total)
    assert_equilibrium(searched)
    assert searched.construction_cost <= total
    assert searched.lower_bound == pytest.approx(cndp.budgeted(net, total, constraints=[lambda z: -1.0]).lower_bound)


def test_a_budget_between_two_choices_of_routes_buys_some_of_each():
    # The routes tie at θ = 25/36, where the ring road's design spends 12 and the other 19.2.
    design = cndp.budgeted(examples.three_towns(), total=15.6)
    assert [*design.capacity, design.lower_bound] == pytest.approx([1.8, 1.8, 1.2, 95 / 6])


@pytest.mark.parametrize(("total", "capacity", "cost"), [(0, [math.inf, 0], 1), (math.inf, [0, math.inf], 0)])
def test_no_money_and_endless_money(total, capacity, cost):
    design = cndp.budgeted(examples.pigou(), total=total)
    assert (list(design.capacity), design.cost, design.lower_bound) == (capacity, cost, cost)


def test_money_that_buys_no_time_is_not_spent():
    design = cndp.budgeted(cndp.Network([(0, 1, "2 + x", 1), (0, 1, 2, 0)], [(0, 1, 1)]), total=5)
    assert (list(design.capacity), design.cost, design.lower_bound) == ([0, math.inf], 2, 2)


def test_a_budget_so_large_that_the_time_is_too_small_for_a_float():
    design = cndp.budgeted(cndp.Network([(0, 1, "x^50", 1)], [(0, 1, 1)]), total=1e30)
    assert [design.cost, *design.capacity] == pytest.approx([0, 1e30])


def test_a_budget_that_barely_clears_the_poles():
    net = cndp.Network([(0, 1, "x/(1-x)", 1), (1, 2, "x/(1-x)", 1)], [(0, 2, 1)])
    assert cndp.budgeted(net, total=2.0001).cost == pytest.approx(2 / 0.00005)


# Each as the library takes it, and as cvxpy does.
CONSTRAINTS = {
    "exp": (lambda z: np.exp(z).sum() - 10, lambda z: [cp.sum(cp.exp(z)) <= 10]),
    "exp that overflows": (
        lambda z: sum(map(math.exp, 9 * z)) - 10,
        lambda z: [cp.log_sum_exp(9 * z) <= np.log(10)],
    ),
    "max": (lambda z: z.max() - 2, lambda z: [z <= 2]),
    "norm": (lambda z: np.linalg.norm(z) - 3, lambda z: [cp.norm(z) <= 3]),
    "equation": (lambda z: [z[0] - z[2], z[2] - z[0], z.sum() - 4], lambda z: [z[0] == z[2], cp.sum(z) <= 4]),
    "kink": (lambda z: [abs(z[0] - z[2]), z.sum() - 4], lambda z: [z[0] == z[2], cp.sum(z) <= 4]),
    "pole at 0": (lambda z: [1 / z[2] - 0.2, z.sum() - 7], lambda z: [z[2] >= 5, cp.sum(z) <= 7]),
    "closed edge": (lambda z: [z[2], z.sum() - 4], lambda z: [z[2] == 0, cp.sum(z) <= 4]),
}


@pytest.mark.parametrize("name", CONSTRAINTS)
def test_a_constraint_is_met_and_the_bound_is_that_of_cvxpy(name):
    rule, for_cvxpy = CONSTRAINTS[name]
    design = cndp.budgeted(examples.three_towns(), constraints=[rule])
    assert np.max(rule(design.capacity)) <= 1e-8
    assert design.lower_bound == pytest.approx(convex_relaxation(design.network, for_cvxpy), rel=2e-6)


def test_a_constraint_can_close_an_edge_that_needs_no_capacity():
    design = cndp.budgeted(examples.pigou(), constraints=[lambda z: [z[0], z[1] - 1]])
    assert [*design.capacity, design.lower_bound] == pytest.approx([0, 1, 1], abs=1e-7)


def test_a_constraint_from_below_leaves_an_edge_unlimited():
    design = cndp.budgeted(examples.three_towns(), constraints=[lambda z: 1 - z[0]])
    assert (design.capacity[0], design.cost, design.lower_bound) == (math.inf, 0, 0)


def test_a_constraint_that_is_not_convex_is_refused():
    with pytest.raises(cndp.InputError, match="not convex"):
        cndp.budgeted(examples.three_towns(), constraints=[lambda z: np.sqrt(z).sum() - 4])


def test_a_constraint_alone_limits_only_the_edges_that_it_names():
    design = cndp.budgeted(examples.pigou(), constraints=[lambda z: z[1] ** 2 - 1])
    assert [*design.capacity, design.lower_bound, design.cost] == pytest.approx([math.inf, 1, 3 / 4, 1], rel=1e-6)


def test_budgets_may_be_a_mapping_or_have_gaps():
    for per_edge in ({1: 1}, [None, 1], [math.inf, 1]):
        assert cndp.budgeted(examples.pigou(), per_edge=per_edge).ratio == pytest.approx(4 / 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "no budget"),
        ({"total": -1}, "total budget is -1"),
        ({"total": 0}, "Commodity 0.*budget 0"),
        ({"total": 0.5}, "Edge 0.*too small"),
        ({"per_edge": [1, 1]}, "2 entries for 1 edges"),
        ({"per_edge": {3: 1}}, "names 3"),
        ({"total": 2, "constraints": [lambda z: 5 - z[0]]}, "No capacities meet"),
        ({"constraints": [lambda z: z[0] <= 5]}, "true or false"),
        ({"constraints": [5]}, "no function"),
        ({"constraints": [lambda z: math.nan]}, "NaN"),
    ],
)
def test_a_bad_budget_is_named(arguments, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.budgeted(cndp.Network([("s", "t", "x/(1-x)", 1)], [("s", "t", 1)]), **arguments)
