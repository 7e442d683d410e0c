"""Widening roads that exist, against hand calculations, grids, cvxpy, differences and published instances."""

import itertools
import math
import pickle
import random

import cvxpy as cp
import numpy as np
import pytest
import sympy
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

import cndp
from cndp import examples, gadgets
from cndp._engine.expansion import relaxation
from cndp._engine.expansion.blend import blend
from cndp.algorithms.widened import candidates_of
from cndp.network import arrays_of
from tests.oracles import LATENCIES, MU, assert_equilibrium, gap_of, latency_at, mixed_network, simple_paths

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")
NO_POLE = [latency for latency in LATENCIES if latency != "x/(1 - x)"]


def built(net, seed, unbuilt=0.0):
    """The network with random capacities. This share of the priced edges has none yet."""
    rng = random.Random(seed)
    capacity = [0 if edge.price and rng.random() < unbuilt else rng.uniform(0.4, 1.5) for edge in net.edges]
    return cndp.Network(net.edges, net.commodities, net.directed, capacity=capacity)


def cost_of(net, added, exponent=1):
    bill = sum(edge.price * y**exponent for edge, y in zip(net.edges, added))
    try:
        return cndp.equilibrium(net, net.capacity + added).routing_cost + bill
    except cndp.InputError:
        return math.inf


def pigou(price, latency="x", capacity=0.5):
    return cndp.Network([("s", "t", 1, 0), ("s", "t", latency, price)], [("s", "t", 1)], capacity=[math.inf, capacity])


def quartic(edge, load):
    a, b = edge.latency.removesuffix("x^4").split(" + ")
    return float(a) + float(b or 1) * load**4


@pytest.mark.parametrize(
    ("demand", "most", "bound", "today"), [(5, 199.6253, 192.9725, 336.5712), (10, 522.6440, 508.9875, 5756.5917)]
)
def test_harker_friesz_reaches_the_best_known_cost(demand, most, bound, today):
    net = examples.harker_friesz(demand)
    design = cndp.expand(net, limit=2 * demand)
    assert most - 1e-4 <= design.cost <= most
    assert (design.lower_bound, cndp.equilibrium(net).routing_cost) == pytest.approx((bound, today), abs=1e-4)
    assert abs(gap_of(design, quartic)) <= 1e-10
    assert_equilibrium(design, quartic)
    assert design.construction_cost == pytest.approx(sum(e.price * y for e, y in zip(net.edges, design.added)))
    assert design.added.max() <= 2 * demand


@pytest.mark.parametrize(
    ("price", "added", "cost", "bound"),
    [(1 / 9, 2.5, 11 / 18, 11 / 18), (0.3, 0.3**-0.5 - 0.5, 2 * 0.3**0.5 - 0.15, 7 / 8), (1, 0, 1, 7 / 8)],
)
def test_pigous_road_is_widened_by_much_or_not_at_all(price, added, cost, bound):
    design = cndp.expand(pigou(price))
    assert (design.cost, design.lower_bound) == pytest.approx((cost, bound))
    assert design.added == pytest.approx([0, added], abs=1e-3)
    assert design.capacity == pytest.approx([math.inf, 0.5 + added], abs=1e-3)


def test_the_guarantee_is_met_exactly_when_nothing_can_be_bought():
    design = cndp.expand(pigou(1, capacity=1), prices={})
    assert (design.ratio, design.guarantee) == pytest.approx((4 / 3, 4 / 3))


@pytest.mark.parametrize("shortcut", [0, 0.5])
@pytest.mark.parametrize(("demand", "is_bought"), [(0.4, True), (0.9, False)])
def test_a_free_shortcut_is_bought_only_if_it_helps(shortcut, demand, is_bought):
    design = cndp.expand(examples.braess(demand, shortcut), prices={4: 0})
    assert design.added.tolist() == [0, 0, 0, 0, math.inf if is_bought else 0]
    assert design.construction_cost == 0


def test_a_road_of_constant_latency_is_opened_or_left_closed():
    net = cndp.Network([("s", "t", "1 + x", 9), ("s", "t", 1.5, 0)], [("s", "t", 1)], capacity=[1, 0])
    assert cndp.expand(net).cost == pytest.approx(2)
    assert cndp.expand(net, {1: 0}, limit=3).cost == pytest.approx(1.5)
    with pytest.raises(cndp.InputError, match="Edge 1 .* constant latency must have price 0"):
        cndp.expand(net, {1: 2})


def test_no_path_passes_through_a_zone():
    edges = [("s", "z", "x", 0.01), ("z", "t", "x", 0.01), ("s", "t", "3 + x", 1)]
    design = cndp.expand(cndp.Network(edges, [("s", "t", 2)], capacity=[1, 1, 1], zones=["z"]))
    assert design.added == pytest.approx([0, 0, 1])


def test_a_pole_is_widened_until_the_demand_fits_or_is_refused():
    net = cndp.Network([("s", "t", "x/(1 - x)", 1)], [("s", "t", 2)], capacity=[1])
    assert cndp.expand(net).cost == pytest.approx(5)  # 4/(z − 2) + z − 1 is least at z = 4
    with pytest.raises(cndp.InputError, match="does not fit"):
        cndp.expand(net, limit=0.9)


def test_a_best_load_at_a_kink_is_found_nearly():
    x = sympy.Symbol("x")
    net = cndp.Network([("s", "t", sympy.Max(x, 3 * x - 2), 2)], [("s", "t", 4)], capacity=[1])
    design = cndp.expand(net)  # x²S′ steps from 1 to 3 at the load 1, where the cost is 4 + 2·3
    assert 9.99 <= design.lower_bound <= 10 + 1e-12
    assert design.cost == pytest.approx(10, rel=1e-3)


@pytest.mark.parametrize("seed", range(6))
def test_with_nothing_built_the_relaxation_is_the_papers(seed):
    net = built(mixed_network(seed, free=0), seed, unbuilt=1)
    assert relaxation.relax_expansion(arrays_of(net), candidates_of(net)).bound == pytest.approx(cndp.relax(net).cost)


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_any_expansion_is_an_equilibrium_within_its_guarantee(seed):
    net = built(mixed_network(seed, trips=3), seed, unbuilt=0.3 * (seed % 2))
    exponent = [1, 2, 1, 1.5][seed % 4]
    limit = [None, 40, {0: 30, 3: 0.25}][seed // 2 % 3]
    design = cndp.expand(net, exponent=exponent, limit=limit)
    assert_equilibrium(design)
    assert abs(gap_of(design)) <= 1e-10
    assert design.cost == pytest.approx(cost_of(net, design.added, exponent))
    assert design.capacity == pytest.approx(net.capacity + design.added)
    candidates = candidates_of(net, None, exponent, limit)
    assert all(y == 0 or (edge.price and y <= most) for edge, y, most in zip(net.edges, design.added, candidates.limit))
    plain = relaxation.relax_expansion(arrays_of(net), candidates).added
    rivals = [cost_of(net, plain, exponent), cost_of(net, 0 * plain)]
    assert design.lower_bound <= design.cost <= min(rivals) * (1 + 1e-9)
    mu = max(MU.get(edge.latency, 0) for edge in net.edges)
    assert design.guarantee == (pytest.approx(1 / (1 - mu)) if mu < 1 else None)
    assert rivals[0] * (1 - mu) <= design.lower_bound * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_no_point_of_a_fine_grid_is_cheaper(seed):
    ring = examples.random_network(seed, degree=[1, 4][seed % 2], nodes=3, chords=2)
    net = built(ring, seed, unbuilt=0.15 * (seed % 3 == 0))
    exponent = 1 + seed // 6
    pair = np.argsort(np.where(net.capacity > 0, -cndp.relax(net).capacity / np.maximum(net.capacity, 1e-9), -99))[:2]
    design = cndp.expand(net, {int(e): net.edges[e].price for e in pair}, exponent, limit=4)
    added = np.zeros(len(net.edges))
    for point in itertools.product(np.linspace(0, 2, 21) ** 2, repeat=2):
        added[pair] = point
        assert design.cost <= cost_of(net, added, exponent) * (1 + 1e-6)


def relaxed_by_cvxpy(net, exponent, limit, total=None):
    """The relaxation over all simple paths, for the latencies x and 2 + 3x."""
    added = cp.Variable(len(net.edges), nonneg=True)
    flow = 0
    rules = [added <= limit]
    for trip in net.commodities:
        paths = np.array([np.isin(range(len(net.edges)), path) for path in simple_paths(net, trip)], float)
        amounts = cp.Variable(len(paths), nonneg=True)
        rules.append(cp.sum(amounts) == trip.demand)
        flow = flow + amounts @ paths
    cost = 0
    bill = 0
    for e, edge in enumerate(net.edges):
        a, b = {"x": (0, 1), "2 + 3x": (2, 3)}[edge.latency]
        cost += a * flow[e] + b * cp.quad_over_lin(flow[e], net.capacity[e] + added[e])
        bill += edge.price * cp.power(added[e], exponent)
    problem = (
        cp.Problem(cp.Minimize(cost), [*rules, bill <= total]) if total else cp.Problem(cp.Minimize(cost + bill), rules)
    )
    with np.errstate(all="ignore"):  # cvxpy's own `value` divides by the capacity of an unbuilt road
        problem.solve()
    return problem.solution.opt_val


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_is_the_relaxations_cost_and_stays_below_it_when_rough(seed, monkeypatch):
    net = built(mixed_network(seed, ["x", "2 + 3x"], nodes=4, free=0), seed, unbuilt=0.3)
    exponent = [1, 2, 1.5][seed % 3]
    limit = [0.7, 1e3][seed % 2]
    candidates = candidates_of(net, None, exponent, limit if limit < 1 else None)
    least = relaxed_by_cvxpy(net, exponent, limit)
    assert relaxation.relax_expansion(arrays_of(net), candidates).bound == pytest.approx(least, rel=1e-6)
    monkeypatch.setattr(relaxation, "ROUGH", 0.9)
    assert relaxation.relax_expansion(arrays_of(net), candidates, gap=0.9).bound <= least * (1 + 1e-6)
    rents = np.random.default_rng(seed).uniform(0, 3, (20, len(net.edges)))
    assert all(relaxation.lower_bound(arrays_of(net), candidates, each) <= least * (1 + 1e-6) for each in rents)


@pytest.mark.parametrize("seed", range(12))
def test_the_gradient_agrees_with_differences(seed):
    net = built(mixed_network(seed, random.Random(seed).sample(NO_POLE, 3)), seed)
    candidates = candidates_of(net, exponent=1 + seed % 2)
    epsilon = [3, 0.1, 0.01][seed % 3]
    rng = np.random.default_rng(seed)
    added = rng.uniform(0.2, 1, len(net.edges))
    gradient = blend(arrays_of(net), candidates, added, epsilon, gap=1e-13).gradient
    for step in 1e-5 * rng.normal(size=(3, len(added))):
        up, down = (
            blend(arrays_of(net), candidates, added + sign * step, epsilon, gap=1e-13).value for sign in (1, -1)
        )
        assert (up - down) / 2 == pytest.approx(gradient @ step, abs=2e-9 * np.linalg.norm(gradient))


@pytest.mark.parametrize("latency", ["x", "sqrt(x)", "log(1 + x)", "x/(1 - x)"])
@pytest.mark.parametrize("epsilon", [5, 0.2])
def test_the_blend_is_its_definition_on_two_roads(latency, epsilon):
    net = pigou(0.25, latency, capacity=0.3)
    z = 0.5

    def least(weight):
        def objective(v):
            potential = 1 - v + quad(lambda y: latency_at(net.edges[1], y / z), 0, v)[0]
            return potential + weight * (1 - v + v * latency_at(net.edges[1], v / z))

        return minimize_scalar(objective, bounds=(0, 0.45 if "/" in latency else 1), options={"xatol": 1e-10}).fun

    value = blend(arrays_of(net), candidates_of(net), np.array([0, 0.2]), epsilon).value
    assert value == pytest.approx((least(epsilon) - least(0)) / epsilon + 0.05, rel=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_the_blend_rises_from_the_relaxation_to_the_true_cost(seed):
    net = built(mixed_network(seed, NO_POLE), seed)
    nothing = np.zeros(len(net.edges))
    values = [blend(arrays_of(net), candidates_of(net), nothing, 10.0**k, gap=1e-13).value for k in range(6, -7, -2)]
    assert (np.diff(values) >= -1e-9 * values[0]).all()
    ends = (cndp.system_optimum(net).routing_cost, cndp.equilibrium(net).routing_cost)
    assert (values[0], values[-1]) == pytest.approx(ends, rel=1e-5)


@pytest.mark.parametrize("clauses", [[[1], [1]], [[1], [-1]]])
def test_the_switch_separates_the_two_cases_of_the_hardness_proof(clauses):
    gadget = gadgets.budget_switch(clauses)
    edges = gadget.network.edges
    offered = [e for e, edge in enumerate(edges) if not edge.price and edge[:2] != ("o", "t")]
    costs = []
    for widths in itertools.product([0, 0.5, math.inf], repeat=len(offered) - 2):
        capacity = np.ones(len(edges))
        capacity[offered] = [*widths, math.inf, math.inf]
        try:
            costs.append(cndp.equilibrium(gadget.network, capacity).routing_cost)
        except cndp.InputError:
            continue
    assert min(costs) == pytest.approx(1 if [-1] in clauses else 3 / 4)


@pytest.mark.parametrize(("time", "demand"), [(1e-9, 1e9), (1e7, 1e-6)])
@pytest.mark.parametrize("exponent", [1, 2])
def test_other_units_rescale_the_expansion(time, demand, exponent):
    net = built(examples.random_network(3), 3, unbuilt=0.3)
    edges = [(a, b, f"{time}*({s})", price * time * demand ** (1 - exponent)) for a, b, s, price in net.edges]
    trips = [(s, t, demand * amount) for s, t, amount in net.commodities]
    other = cndp.expand(cndp.Network(edges, trips, capacity=demand * net.capacity), None, exponent, 3 * demand)
    plain = cndp.expand(net, None, exponent, 3)
    assert (other.cost / (time * demand), other.ratio) == pytest.approx((plain.cost, plain.ratio), rel=1e-6)
    assert other.added / demand == pytest.approx(plain.added, abs=2e-3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"prices": {16: 1}}, "`prices` names 16"),
        ({"prices": {-1: 1}}, "`prices` names -1"),
        ({"prices": {(1, 2): 1}}, r"`prices` names \(1, 2\)"),
        ({"prices": [1] * 16}, "mapping from edge numbers"),
        ({"prices": {3: -2}}, r"Edge 3 \(2 → 3\): The price is -2"),
        ({"prices": {3: math.nan}}, "Edge 3 .* The price is nan"),
        ({"limit": -1}, "The limit is -1"),
        ({"limit": {2: -1}}, "Edge 2 .* The limit is -1"),
        ({"limit": {99: 1}}, "`limit` names 99"),
        ({"total": -1}, "The total budget is -1"),
        ({"total": math.inf}, "The total budget is inf"),
        ({"exponent": 0.5}, "The exponent is 0.5.* at least 1"),
        ({"exponent": -1}, "The exponent is -1.* at least 1"),
        ({"exponent": "steep"}, "The exponent is 'steep'.* at least 1"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.expand(examples.harker_friesz(), **arguments)


def test_missing_capacities_and_missing_roads_are_named():
    with pytest.raises(cndp.InputError, match="no capacities"):
        cndp.expand(examples.three_towns())
    with pytest.raises(cndp.InputError, match="Commodity 0 .* unreachable"):
        cndp.expand(cndp.Network([("s", "t", "x", 1)], [("s", "t", 1)], capacity=[0]), limit=0)


@pytest.mark.parametrize("net", [examples.harker_friesz(0), examples.rescaled(pigou(1, capacity=0), demand=0)])
def test_without_demand_nothing_is_bought(net):
    design = cndp.expand(net)
    assert (design.cost, design.ratio, design.added.any()) == (0, 1, False)


def test_an_expansion_shows_its_additions_and_can_be_stored():
    design = pickle.loads(pickle.dumps(cndp.expand(pigou(1 / 9))))
    assert design.table()["added"] == pytest.approx([0, 2.5])
    assert design.cost == pytest.approx(11 / 18)
    assert "<td>2.5</td>" in design._repr_html_()
    assert "s to t: +2.5." in cndp.draw.network(design).alt


def test_the_table_shows_the_prices_that_were_charged():
    design = cndp.expand(built(examples.three_towns(), 1), {1: 0.5})
    assert design.table()["price"] == [0, 0.5, 0]
    assert "B to C: price 0.5" in cndp.draw.network(design, labels="price").alt
    assert cndp.expand(design.network).table()["price"] == [4, 4, 1]


@pytest.mark.parametrize("seed", [4, 17, 36])
def test_what_rounding_leaves_is_no_widened_road(seed):
    design = cndp.expand(built(examples.random_network(seed), seed, unbuilt=0.3))
    assert min(design.added[design.added > 0]) > 1e-6
    assert min(design.flow[design.added > 0]) > 1e-7


@pytest.mark.parametrize("seed", range(6))
def test_alternating_is_never_cheaper(seed):
    net = examples.rescaled(examples.city(3, seed, zones=4), price=[0.03, 0.3][seed % 2], demand=2)
    free_flow = np.array([float(edge.latency.partition("*")[0]) for edge in net.edges])
    best_load = (np.array([edge.price for edge in net.edges]) / (0.6 * free_flow)) ** 0.2
    cost = cndp.expand(net).cost
    added = np.zeros(len(net.edges))
    for _ in range(30):
        added = np.maximum(cndp.equilibrium(net, net.capacity + added).flow / best_load - net.capacity, 0)
        assert cost <= cost_of(net, added) * (1 + 1e-8)
