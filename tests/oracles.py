"""Checks and random instances that share no code with the solvers."""

import itertools
import math
import random
from collections import defaultdict

import networkx as nx
import numpy as np
import pytest

import cndp

# Text for the library, and the same function in plain Python.
LATENCIES = {
    "x": lambda x: x,
    "2 + 3x": lambda x: 2 + 3 * x,
    "1 + x + x^2": lambda x: 1 + x + x * x,
    "0.5 + x^(3/2)": lambda x: 0.5 + x**1.5,
    "x^(1/4)": lambda x: x**0.25,
    "2(1 + 0.15x^4)": lambda x: 2 * (1 + 0.15 * x**4),
    "3(1 + 0.15x)^4": lambda x: 3 * (1 + 0.15 * x) ** 4,
    "sqrt(x)": math.sqrt,
    "log(1 + x)": math.log1p,
    "exp(x)": math.exp,
    "x/(1 - x)": lambda x: x / (1 - x) if x < 1 else math.inf,
}


def power_constants(degree):
    """μ and γ of x^Δ, from the paper's Corollary 4.4."""
    gamma = (1 + degree) ** (-1 / degree)
    return gamma * degree / (1 + degree), gamma


# μ and γ of each of these latencies. Those of the first nine are those of a power.
CONSTANTS = dict(zip(LATENCIES, [*map(power_constants, (1, 1, 2, 1.5, 0.25, 4, 4, 0.5, 1)), (1, 1), (1, 1)]))
MU = {latency: mu for latency, (mu, _) in CONSTANTS.items()}


def latency_at(edge, load):
    return LATENCIES[edge.latency](load) if isinstance(edge.latency, str) else edge.latency


def mixed_network(seed, kinds=None, nodes=6, trips=5, one_sink=False, free=0.15):
    """A ring with chords, parallel edges and free edges. Every third one is undirected."""
    rng = random.Random(seed)
    kinds = kinds or rng.sample(list(LATENCIES), rng.randint(1, 5))
    ends = [(i, (i + 1) % nodes) for i in range(nodes)] + [rng.sample(range(nodes), 2) for _ in range(nodes + 2)]
    edges = []
    for tail, head in ends:
        if rng.random() < free:
            edges.append((tail, head, rng.choice([0, 1, 2.5, 4, rng.choice(kinds)]), 0))
        else:
            edges.append((tail, head, rng.choice(kinds), rng.choice([0.25, 1, 1, 4, rng.uniform(0.05, 8)])))
    pairs = [(rng.randrange(1, nodes), 0) if one_sink else rng.sample(range(nodes), 2) for _ in range(trips)]
    return cndp.Network(edges, [(*pair, rng.uniform(0.2, 2)) for pair in pairs], directed=seed % 3 > 0)


def tangled_grid(seed):
    """A grid full of ties, with cycles of zero latency, doubled streets and demands of very different sizes."""
    rng = random.Random(seed)
    side, directed, free = rng.randint(3, 7), rng.random() < 0.5, rng.choice([0, 0.2, 0.5, 0.8])
    kinds = rng.choice([["x"], ["x", "2 + 3x"], ["sqrt(x)", "x^(1/4)"], ["2(1 + 0.15x^4)"]])
    grid, edges = nx.grid_2d_graph(side, side), []
    for street in grid.edges:
        for ends in [street, street[::-1]][: 1 + directed] * rng.choice([1, 1, 1, 2]):
            edges.append((*ends, rng.choice([0, 0, 1]), 0) if rng.random() < free else (*ends, rng.choice(kinds), 1))
    digits, trips = rng.choice([0, 0, 3, 8]), rng.choice([1, 3, 20, 80])
    commodities = [(*rng.sample(list(grid), 2), 10 ** rng.uniform(-digits, 1)) for _ in range(trips)]
    return cndp.Network(edges, commodities, directed=directed)


def weighted(net, weights):
    graph = nx.MultiDiGraph() if net.directed else nx.MultiGraph()
    graph.add_nodes_from(net.nodes)
    for e, (edge, weight) in enumerate(zip(net.edges, weights)):
        if weight < math.inf:
            graph.add_edge(edge.tail, edge.head, e, weight=weight)
    return graph


def simple_paths(net, commodity):
    found = nx.all_simple_edge_paths(weighted(net, [0] * len(net.edges)), commodity.source, commodity.sink)
    return [[key for *_, key in path] for path in found]


def assert_conserved(design):
    net, served, total = design.network, defaultdict(float), np.zeros(len(design.flow))
    for route in design.routes():
        trip = net.commodities[route.commodity]
        assert (route.nodes[0], route.nodes[-1]) == trip[:2]
        assert net.zones.isdisjoint(route.nodes[1:-1])
        for step, e in zip(itertools.pairwise(route.nodes), route.edges, strict=True):
            assert step == net.edges[e][:2] or (not net.directed and step[::-1] == net.edges[e][:2])
            assert design.capacity[e] > 0
            total[e] += route.flow
        served[route.commodity] += route.flow
    assert [served[k] for k in range(len(net.commodities))] == pytest.approx([c.demand for c in net.commodities])
    assert design.flow == pytest.approx(total)


def assert_equilibrium(design, latency=latency_at):
    """Flow is conserved, and no used path is longer than networkx's shortest, beyond the gap allowed."""
    assert_conserved(design)
    net = design.network
    times = [latency(e, v / z) if z > 0 else math.inf for e, v, z in zip(net.edges, design.flow, design.capacity)]
    graph = weighted(net, times)
    shortest = [nx.dijkstra_path_length(graph, trip.source, trip.sink) for trip in net.commodities]
    spent = sum(v * t for v, t in zip(design.flow, times) if v)
    for route in design.routes():
        assert route.flow * (sum(times[e] for e in route.edges) - shortest[route.commodity]) <= 1e-9 * spent + 1e-14
    assert design.routing_cost == pytest.approx(spent)


def gap_of(design, latency=latency_at):
    """The relative Wardrop gap by networkx. It is negative if flow is missing."""
    net = design.network
    times = [latency(e, v / z) if z > 0 else math.inf for e, v, z in zip(net.edges, design.flow, design.capacity)]
    graph = weighted(net, times)
    shortest = math.fsum(demand * nx.dijkstra_path_length(graph, s, t) for s, t, demand in net.commodities)
    spent = math.fsum(v * t for v, t in zip(design.flow, times) if v)
    return 1 - shortest / spent if spent else 0


def power_latency(edge, load):
    """The latencies a + x^Δ of the examples."""
    offset, _, power = edge.latency.rpartition(" + ")
    return float(offset or 0) + load ** float(power.partition("^")[2] or 1)


def fewest_violated(clauses):
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    choices = itertools.product(*((i, -i) for i in variables))
    return min(sum(set(true).isdisjoint(clause) for clause in clauses) for true in choices)


def affine(edge, load):
    """The latency of a gadget's edge."""
    return {"x": load, "4 + x": 4 + load}.get(edge.latency, edge.latency)
