"""An equilibrium is one for each trip, however little that trip costs beside the others."""

import math
import random
from collections import Counter

import networkx as nx
import pytest

import cndp
from cndp._engine.routing import wardrop
from tests.oracles import tangled_grid, weighted


def beside_a_costly_trip(*latencies, power=10):
    """Parallel roads with the demand 1, and elsewhere two steep ones with the demand 10."""
    edges = [("s", "t", latency, 0) for latency in latencies] + [("a", "b", f"{k}x^{power}", 1) for k in (1, 2)]
    return cndp.Network(edges, [("s", "t", 1), ("a", "b", 10)], capacity=[1] * len(edges))


def gaps_of(design):
    """Each trip's gap, from its routes and from networkx's shortest path."""
    graph = weighted(design.network, design.latency)
    spent = Counter()
    for route in design.routes():
        spent[route.commodity] += route.flow * route.latency
    shortest = [d * nx.dijkstra_path_length(graph, s, t) for s, t, d in design.network.commodities]
    return [1 - shortest[k] / time if time else 0 for k, time in spent.items()]


@pytest.mark.parametrize("power", [10, 30, 90])
def test_a_costly_trip_hides_no_other(power):
    net = beside_a_costly_trip("x", "0.5 + x", power=power)
    assert cndp.equilibrium(net).flow[:2] == pytest.approx([3 / 4, 1 / 4])
    assert cndp.equilibrium(net, tolls=[0.25, 0, 0, 0]).flow[:2] == pytest.approx([5 / 8, 3 / 8])
    assert cndp.system_optimum(net).flow[:2] == pytest.approx([5 / 8, 3 / 8])


def test_a_cheap_trip_that_starts_beyond_a_pole_is_not_refused():
    net = beside_a_costly_trip("x/(0.5 - x)", 99, power=60)
    assert cndp.equilibrium(net).flow[:2] == pytest.approx([0.495, 0.505])


def test_a_given_gap_is_that_of_all_trips_together_and_the_summary_says_what_is_left():
    net = cndp.Network(
        [("s", "t", "x", 1), ("s", "t", "0.5 + x", 1), ("a", "b", "x^10", 1)], [("s", "t", 1), ("a", "b", 10)]
    )
    rough = cndp.equilibrium(net, [1, 1, 1], gap=1e-10)
    assert rough.flow.tolist() == [1, 0, 10]
    assert "no equilibrium (one trip has the gap 0.5)" in rough._repr_html_()
    assert "is an equilibrium" in cndp.equilibrium(net, [1, 1, 1])._repr_html_()


def unequal_network(seed):
    """Times and demands that differ by many powers of ten."""
    rng = random.Random(seed)
    nodes = rng.randint(4, 9)
    ends = [(i, (i + 1) % nodes) for i in range(nodes)] + [rng.sample(range(nodes), 2) for _ in range(2 * nodes)]
    edges = []
    for tail, head in ends:
        unit = 10 ** rng.uniform(-4, 4)
        latency = f"{unit * rng.choice([0, 1]):.5g} + {unit:.5g}x^{rng.choice([0.5, 1, 4, 10])}"
        edges.append((tail, head, latency, 10 ** rng.uniform(-2, 2)))
    trips = [(*rng.sample(range(nodes), 2), 10 ** rng.uniform(-6, 1.5)) for _ in range(4)]
    return cndp.Network(edges, trips, directed=seed % 4 > 0, capacity=[10 ** rng.uniform(-1, 1) for _ in edges])


@pytest.mark.parametrize(
    ("solve", "seeds"),
    [(cndp.equilibrium, 60), (cndp.scale_uniformly, 40), (cndp.improve, 10), (cndp.optimum, 10), (cndp.expand, 2)],
)
def test_every_solver_settles_each_trip(solve, seeds):
    for seed in range(seeds):
        assert max(gaps_of(solve(unequal_network(seed)))) < 1e-6


@pytest.mark.parametrize("seed", range(30))
def test_each_trip_settles_among_ties_and_free_cycles(seed):
    net = tangled_grid(seed)
    assert max(gaps_of(cndp.equilibrium(net, [1] * len(net.edges)))) < 1e-6


@pytest.mark.parametrize("is_direct", [True, False])
def test_hundreds_of_parallel_routes_need_few_rounds(is_direct, monkeypatch):
    # Route i takes 1 + i/600 + x. All take the same time if x = 1 + 599/1200 − i/600.
    monkeypatch.setattr(wardrop, "MAX_ROUNDS", 40)
    edges = [("s", "t" if is_direct else i, f"1 + {i}/600 + x", 1) for i in range(600)]
    edges += [] if is_direct else [(i, "t", 0, 0) for i in range(600)]
    design = cndp.equilibrium(cndp.Network(edges, [("s", "t", 600)]), [1] * 600 + [math.inf] * (len(edges) - 600))
    assert design.flow[:600] == pytest.approx([1 + 599 / 1200 - i / 600 for i in range(600)], abs=1e-6)
