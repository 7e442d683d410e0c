import math
import random

import pytest

import cndp
from cndp import examples
from cndp._engine.routing import wardrop
from tests.oracles import MU, assert_conserved, assert_equilibrium, gap_of, mixed_network, tangled_grid


def random_capacity(net, seed):
    rng = random.Random(seed)
    return [rng.uniform(10, 15) if "1 - x" in str(edge.latency) else rng.uniform(0.4, 3) for edge in net.edges]


@pytest.mark.parametrize("seed", range(120))
def test_every_used_path_is_shortest(seed):
    net = mixed_network(seed)
    design = cndp.equilibrium(net, random_capacity(net, seed), gap=1e-12)
    assert_equilibrium(design)
    assert abs(gap_of(design)) <= 1e-12


@pytest.mark.parametrize("seed", range(80))
def test_ties_and_free_cycles_leave_simple_shortest_paths(seed):
    net = tangled_grid(seed)
    design = cndp.equilibrium(net, [1] * len(net.edges), gap=1e-12)
    assert_equilibrium(design)
    assert all(len(set(route.nodes)) == len(route.nodes) for route in design.routes())


def test_a_chain_of_choices_splits_at_each_and_needs_few_paths():
    # At each of 60 stages, x = 2(3 − x) gives 2 and 1. Of the 2⁶⁰ shortest paths, 61 are enough to carry that.
    edges = [(i, i + 1, latency, 1) for i in range(60) for latency in ("x", "2x")]
    design = cndp.equilibrium(cndp.Network(edges, [(0, 60, 3)]), [1] * 120, gap=1e-13)
    assert design.flow == pytest.approx([2, 1] * 60)
    assert len(design.routes()) <= 61
    assert_conserved(design)


@pytest.mark.parametrize("latency", ["x", "x^4", "x^30", "x^(1/4)"])
@pytest.mark.parametrize("order", [1, -1])
def test_everyone_takes_a_path_that_costs_nothing(latency, order):
    net = cndp.Network([("s", "t", latency, 1), ("s", "m", 0, 0), ("m", "t", 0, 0)][::order], [("s", "t", 3)])
    assert list(cndp.equilibrium(net, [1, 1, 1]).flow[::order]) == [0, 3, 3]


@pytest.mark.parametrize("seed", range(40))
def test_selfish_routing_costs_at_most_the_anarchy_value_more(seed):
    net = mixed_network(seed, random.Random(seed).sample([text for text in MU if MU[text] < 1], 2))
    capacity = random_capacity(net, seed)
    best, selfish = cndp.system_optimum(net, capacity), cndp.equilibrium(net, capacity)
    assert_conserved(best)
    assert best.routing_cost <= selfish.routing_cost * (1 + 1e-9)
    mu = max(MU.get(edge.latency, 0) for edge in net.edges)
    assert selfish.routing_cost * (1 - mu) <= best.routing_cost * (1 + 1e-9)


def test_pigou_and_braess_have_their_textbook_costs():
    assert cndp.equilibrium(examples.pigou()).routing_cost == pytest.approx(1)
    assert cndp.system_optimum(examples.pigou()).routing_cost == pytest.approx(3 / 4)
    assert cndp.equilibrium(examples.braess(shortcut=0)).routing_cost == pytest.approx(3 / 2)
    assert cndp.equilibrium(examples.braess()).routing_cost == pytest.approx(2)


@pytest.mark.parametrize("shortcut", [0, 0.5, 1, 3])
def test_braess_settles_in_one_round(shortcut, monkeypatch):
    monkeypatch.setattr(wardrop, "MAX_ROUNDS", 2)  # the second one only measures the gap
    design = cndp.equilibrium(examples.braess(1, shortcut))
    assert design.flow[4] == pytest.approx(shortcut / (shortcut + 2), abs=1e-10)


def test_an_undirected_edge_adds_both_directions():
    net = cndp.Network([("a", "b", "x", 1)], [("a", "b", 1), ("b", "a", 2)], directed=False)
    assert cndp.equilibrium(net, [1]).routing_cost == pytest.approx(9)


def test_no_path_passes_through_a_zone():
    edges = [(1, 2, 1, 0), (2, 3, 1, 0), (1, 3, 5, 0)]
    net = cndp.Network(edges, [(1, 3, 1), (1, 2, 1), (2, 3, 1), (2, 2, 1)], zones=[2])
    assert list(cndp.equilibrium(net, [1, 1, 1]).flow) == [1, 1, 1]


@pytest.mark.parametrize("demand", [1.5, 2.9, 2.99999])
def test_a_first_loading_beyond_the_pole_still_settles(demand):
    net = cndp.Network([("s", "t", "x/(1-x)", 1)] * 2, [("s", "t", demand)])
    assert cndp.equilibrium(net, [1, 2]).flow == pytest.approx([demand / 3, 2 * demand / 3], rel=1e-9)


@pytest.mark.parametrize("demand", [3, 3.001, 50])
@pytest.mark.parametrize("solve", [cndp.equilibrium, cndp.system_optimum])
def test_demand_beyond_the_pole_names_an_edge(demand, solve):
    net = cndp.Network([("s", "t", "x/(1-x)", 1)] * 2, [("s", "t", demand)])
    with pytest.raises(cndp.InputError, match=r"Edge \d \('s' → 't'\).*does not fit"):
        solve(net, [1, 2])


def test_steep_latencies_settle_far_from_the_first_loading():
    net = cndp.Network([("s", "t", "exp(x)", 1), ("s", "t", 20, 0)], [("s", "t", 1000)])
    assert cndp.equilibrium(net, [1, 1]).flow[0] == pytest.approx(math.log(20), rel=1e-6)


def test_zero_demand_needs_no_open_path():
    net = cndp.Network([("a", "b", "x", 1), ("b", "c", "x", 1)], [("a", "b", 1), ("a", "c", 0)])
    assert cndp.equilibrium(net, [1, 0]).cost == cndp.optimum(net).cost == pytest.approx(2)
    assert cndp.improve(examples.rescaled(net, demand=0)).cost == 0


def test_a_gap_that_is_not_reached_is_an_error(monkeypatch):
    monkeypatch.setattr(wardrop, "MAX_ROUNDS", 2)
    with pytest.raises(cndp.SolverError, match="gap"):
        cndp.equilibrium(examples.city())


def test_a_sweep_that_starts_from_its_last_design_finds_the_same_flows_in_fewer_rounds(monkeypatch):
    net, rounds = examples.city(), []
    rebalance = wardrop.rebalance
    monkeypatch.setattr(wardrop, "rebalance", lambda *given, **named: rounds.append(1) or rebalance(*given, **named))
    last = cndp.equilibrium(net)
    rounds.clear()
    cold = cndp.equilibrium(net, 1.01 * net.capacity)
    from_nothing = len(rounds)
    warm = cndp.equilibrium(net, 1.01 * net.capacity, start=last)
    assert len(rounds) - from_nothing < from_nothing
    assert warm.flow == pytest.approx(cold.flow, rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize(
    "solver", [cndp.relax, cndp.single_sink, cndp.optimum, cndp.best_of_many, cndp.scale_uniformly]
)
def test_any_design_is_a_start_even_if_it_uses_a_road_that_is_now_closed(solver, directed):
    valley = examples.valley()
    net = cndp.Network(valley.edges, valley.commodities, directed)
    for capacity in ([1, 2, 3, 1, 2, 3, 1], [1, 2, 3, 1, 0, 3, 1]):
        for tolls in (None, [0, 1, 0, 2, 0, 0, 1]):
            warm = cndp.equilibrium(net, capacity, tolls=tolls, start=solver(net.replace(price=2 * net.price)))
            assert warm.flow == pytest.approx(cndp.equilibrium(net, capacity, tolls=tolls).flow, abs=1e-5)


@pytest.mark.parametrize("latency", ["x", "x^4", "sqrt(x)"])
def test_a_start_is_no_obstacle_to_an_equilibrium_that_costs_nothing(latency):
    net = cndp.Network([(0, 1, latency, 1), (0, 1, 0, 0)], [(0, 1, 1)])
    assert cndp.equilibrium(net, [1, 1], start=cndp.equilibrium(net, [1, 0])).routing_cost == 0


@pytest.mark.parametrize(
    "start", [cndp.relax(examples.three_towns().replace(demand=3)), examples.three_towns(), [2] * 3]
)
def test_a_start_for_other_trips_is_refused(start):
    with pytest.raises(cndp.InputError, match="same roads and the same trips"):
        cndp.equilibrium(examples.three_towns(), [1, 1, 1], start=start)
