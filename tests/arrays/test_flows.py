"""Shortest paths and flows as arrays, beside networkx."""

import random

import networkx as nx
import numpy as np
import pytest

from cndp._engine.arrays.bushes import all_or_nothing, bushes_on_paths
from cndp._engine.arrays.paths import Paths, incidence
from cndp.network import arrays_of
from tests.oracles import mixed_network, simple_paths, weighted


@pytest.mark.parametrize("seed", range(12))
def test_all_or_nothing_costs_what_the_shortest_paths_do(seed):
    net = mixed_network(seed)
    weight = np.random.default_rng(seed).integers(0, 4, len(net.edges)).astype(float)  # with many ties
    graph = weighted(net, weight)
    distances = [nx.dijkstra_path_length(graph, trip.source, trip.sink) for trip in net.commodities]
    trees = arrays_of(net).trees(weight)
    assert trees.distance.tolist() == distances
    least = sum(trip.demand * distance for trip, distance in zip(net.commodities, distances))
    assert all_or_nothing(trees).edge_flow() @ weight == pytest.approx(least)


@pytest.mark.parametrize("seed", range(12))
def test_paths_that_cross_come_back_as_they_were_given(seed):
    net = mixed_network(seed)
    rng = random.Random(seed)
    chosen = [rng.choice(simple_paths(net, trip)) for trip in net.commodities]
    arrays = arrays_of(net)
    given = Paths(incidence(chosen, len(net.edges)), np.arange(len(chosen)), arrays.demand)
    back = bushes_on_paths(arrays.graph, given).paths()
    assert dict(zip(back.commodity, map(sorted, back.edge_lists()))) == dict(enumerate(map(sorted, chosen)))
    assert back.flow.tolist() == [net.commodities[k].demand for k in back.commodity]
