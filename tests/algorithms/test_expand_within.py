"""Widening within a total budget, against hand calculations, grids and cvxpy."""

import pickle

import numpy as np
import pytest

import cndp
from cndp import examples
from tests.algorithms.test_expand import built, pigou, quartic, relaxed_by_cvxpy
from tests.oracles import assert_equilibrium, mixed_network

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def test_harker_friesz_reaches_the_best_known_travel_time():
    design = pickle.loads(pickle.dumps(cndp.expand(examples.harker_friesz(10), total=60)))
    assert design.cost == design.routing_cost <= 478.96
    assert design.construction_cost <= 60
    assert_equilibrium(design, quartic)


@pytest.mark.parametrize(
    ("total", "cost", "bound"), [(0, 1, 7 / 8), (0.25, 1, 13 / 16), (1, 2 / 3, 5 / 8), (2, 0.4, 0.4)]
)
def test_pigous_road_gains_nothing_until_it_takes_everybody(total, cost, bound):
    design = cndp.expand(pigou(1), total=total)  # the bound is 1 − z/4 up to z = 2, and 1/z from there on
    assert (design.cost, design.lower_bound, design.guarantee) == pytest.approx((cost, bound, 4 / 3))


def test_the_summary_under_a_budget_does_not_read_like_a_sum():
    road = cndp.Network([("s", "t", "x", 1)], [("s", "t", 3)])
    assert "Routing 1.5, for a construction cost of 6." in cndp.budgeted(road, total=6)._repr_html_()
    old = cndp.Network(road.edges, road.commodities, capacity=[3])
    assert "Routing 1, for a construction cost of 6." in cndp.expand(old, total=6)._repr_html_()


def test_money_that_would_do_harm_is_not_spent():
    design = cndp.expand(examples.braess(0.9, shortcut=0), prices={4: 1}, total=100)
    assert (design.construction_cost, design.cost) == pytest.approx((0, 0.9 * 1.45))


@pytest.mark.parametrize("total", [1e-30, 1e30, 1e300])
def test_a_vast_total_leaves_free_flow_and_a_tiny_one_todays_roads(total):
    design = cndp.expand(examples.harker_friesz(), total=total)
    assert design.cost == pytest.approx(125 if total > 1 else 336.5712)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_the_bill_keeps_to_the_total_and_the_bound_is_the_relaxations(seed):
    net = built(mixed_network(seed, ["x", "2 + 3x"], nodes=4, trips=3, free=0), seed, unbuilt=0.3)
    exponent = [1, 2, 1.5][seed % 3]
    limit = [0.7, 1e3][seed % 2]
    total = [0.5, 3, 20][seed // 2]
    design = cndp.expand(net, None, exponent, limit, total)
    assert_equilibrium(design)
    assert sum(edge.price * y**exponent for edge, y in zip(net.edges, design.added)) <= total
    assert design.added.max() <= limit
    assert design.lower_bound == pytest.approx(relaxed_by_cvxpy(net, exponent, limit, total), rel=1e-6)
    assert 1 <= design.ratio * (1 + 1e-12) <= design.guarantee == pytest.approx(4 / 3)


@pytest.mark.parametrize("seed", range(4))
def test_no_other_split_of_the_money_between_two_roads_is_quicker(seed):
    net = built(examples.random_network(seed, degree=[1, 4][seed % 2], nodes=3, chords=2), seed)
    design = cndp.expand(net, {0: 1, 3: 2}, total=1.5)
    for share in np.linspace(0, 1, 41):
        capacity = net.capacity + [1.5 * share, 0, 0, 0.75 * (1 - share), 0]
        assert design.cost <= cndp.equilibrium(net, capacity).routing_cost * (1 + 1e-6)


def test_money_may_have_a_unit_of_its_own():
    net = built(examples.random_network(3, nodes=3, chords=2), 3, unbuilt=0.3)
    plain = cndp.expand(net, total=2)
    other = cndp.expand(examples.rescaled(net, price=1e9), total=2e9)
    assert (other.cost, other.lower_bound) == pytest.approx((plain.cost, plain.lower_bound), rel=1e-6)


def test_a_total_that_cannot_carry_the_demand_is_refused():
    net = cndp.Network([("s", "a", "x/(1 - x)", 1), ("a", "t", "x/(1 - x)", 1)], [("s", "t", 2)], capacity=[1, 1])
    assert cndp.expand(net, total=4).cost == pytest.approx(8)  # both get the capacity 3, and take the time 2
    with pytest.raises(cndp.InputError, match=r"The total 1\.9 is too small"):
        cndp.expand(net, total=1.9)


def test_without_demand_the_money_is_kept():
    design = cndp.expand(examples.harker_friesz(0), total=3)
    assert (design.cost, design.ratio, design.construction_cost) == (0, 1, 0)


def test_budgeted_says_that_it_ignores_todays_roads():
    with pytest.warns(UserWarning, match=r"expand\(net, total="):
        assert cndp.budgeted(pigou(1), total=2).capacity[1] == pytest.approx(2)  # and not 2.5
