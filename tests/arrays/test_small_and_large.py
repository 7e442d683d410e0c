"""Small networks are solved with numpy alone, and large ones with scipy. On the same network, the two ways agree."""

import networkx as nx
import numpy as np
import pytest

import cndp
from cndp._engine import lowest_point
from cndp._engine.arrays import matrices, searches
from cndp._engine.arrays.searches import Links, on_cycles


@pytest.fixture
def both_ways(monkeypatch):
    def both_ways(compute):
        results = []
        for limit in (np.inf, -1):
            monkeypatch.setattr(searches, "MOST_WITHOUT_SCIPY", limit)
            monkeypatch.setattr(matrices, "DENSE", limit)
            results.append(compute())
        return results

    return both_ways


def random_links(rng):
    nodes = int(rng.integers(2, 25))
    tail, head = np.nonzero(rng.random((nodes, nodes)) < rng.uniform(0.05, 0.4))
    return tail, head, nodes


def grid(seed, directed):
    """All roads are alike, so every trip has many paths that tie."""
    rng = np.random.default_rng(seed)
    graph = nx.grid_2d_graph(3, 3)
    edges = [(tail, head, "1 + x", 1) for tail, head in (graph.to_directed() if directed else graph).edges]
    nodes = list(graph)
    trips = [(nodes[i], nodes[j], 1) for i, j in (rng.choice(9, 2, replace=False) for _ in range(3))]
    return cndp.Network(edges, trips, directed)


@pytest.mark.parametrize("seed", range(40))
def test_shortest_paths_are_the_same_even_among_ties(both_ways, seed):
    rng = np.random.default_rng(seed)
    tail, head, nodes = random_links(rng)
    length = rng.choice([0, 1, 1, 2, np.inf], len(tail)) if seed % 2 else rng.random(len(tail))
    plain, large = both_ways(lambda: Links(tail, head, nodes).shortest(length, np.arange(nodes)))
    assert np.array_equal(plain, large)
    graph = nx.DiGraph()
    graph.add_nodes_from(range(nodes))
    graph.add_weighted_edges_from(zip(tail, head, length))
    assert plain[0] == pytest.approx(nx.floyd_warshall_numpy(graph))


@pytest.mark.parametrize("seed", range(20))
def test_a_link_lies_on_a_cycle_if_a_path_leads_back(both_ways, seed):
    tail, head, nodes = random_links(np.random.default_rng(seed))
    graph = nx.DiGraph(zip(tail, head))
    for found in both_ways(lambda: on_cycles(tail, head, nodes)):
        assert found.tolist() == [nx.has_path(graph, other, one) for one, other in zip(tail, head)]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("has_ties", [False, True])
@pytest.mark.slow
def test_every_algorithm_gives_the_same_design(both_ways, seed, has_ties):
    def designs():
        net = grid(seed, seed % 2 == 0) if has_ties else cndp.examples.random_network(seed)
        exact = [method(net) for method in (cndp.relax, cndp.best_of_two, cndp.best_of_many)]
        exact.append(cndp.equilibrium(net, np.ones(len(net.edges))))
        searched = [cndp.improve(net), cndp.optimum(net), cndp.budgeted(net, total=5, per_edge={0: 1})]
        return exact, [design.cost for design in searched[:2]] + [searched[2].lower_bound]

    (plain, plain_costs), (large, large_costs) = both_ways(designs)
    for one, other in zip(plain, large):
        assert one.capacity == pytest.approx(other.capacity, rel=1e-12)
        assert one.flow == pytest.approx(other.flow, abs=1e-6)
    assert plain_costs == pytest.approx(large_costs, rel=1e-6)


@pytest.mark.parametrize("bottom", [-3, -2.5, 0, 4.2, 12])
def test_the_golden_section_finds_the_bottom_of_a_valley(bottom):
    place, value = lowest_point(lambda x: 7 + abs(x - bottom), -3, 12, 1e-6)
    assert (place, value) == pytest.approx((bottom, 7), abs=1e-6)
