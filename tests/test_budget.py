import math

import cvxpy as cp
import numpy as np
import pytest

import cndp
from cndp import examples

from .oracles import assert_equilibrium, mixed_network, simple_paths

AFFINE = {"x": (0, 1), "2 + 3x": (2, 3)}


def convex_relaxation(net, rules):
    flow, z, constraints = 0, cp.Variable(len(net.edges), nonneg=True), []
    for trip in net.commodities:
        paths = simple_paths(net, trip)
        f = cp.Variable(len(paths), nonneg=True)
        flow = flow + np.array([[e in path for path in paths] for e in range(len(net.edges))], float) @ f
        constraints.append(cp.sum(f) == trip.demand)
    terms = [AFFINE[edge.latency] for edge in net.edges]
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
    assert all(rule.violation().max() < 1e-6 for rule in rules(cp.Constant(design.capacity)))
    assert design.cost == design.routing_cost
    assert 1 <= design.ratio + 1e-9 <= design.guarantee == pytest.approx(4 / 3)


@pytest.mark.parametrize("seed", range(30))
def test_the_relaxations_own_spending_buys_the_relaxations_routing_cost(seed):
    net = mixed_network(seed)
    relaxed = cndp.relax(net)
    design = cndp.budgeted(net, total=relaxed.construction_cost)
    assert_equilibrium(design)
    assert design.lower_bound == pytest.approx(relaxed.routing_cost, rel=1e-6)
    assert design.ratio <= (design.guarantee or math.inf) + 1e-7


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
    ],
)
def test_a_bad_budget_is_named(arguments, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.budgeted(cndp.Network([("s", "t", "x/(1-x)", 1)], [("s", "t", 1)]), **arguments)
