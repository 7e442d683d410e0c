"""Networks as networkx graphs, and back."""

import math
import pickle

import networkx as nx
import numpy as np
import pytest

import cndp
from cndp import examples


def assert_same(copy, net):
    for field in ("edges", "nodes", "commodities", "directed", "zones", "positions"):
        assert getattr(copy, field) == getattr(net, field), field
    assert list(copy.capacity) == list(net.capacity)


@pytest.mark.parametrize("directed", [True, False])
def test_a_network_survives_networkx_and_pickle(directed):
    # networkx would list a → c second, and would turn c → a round if it is undirected.
    edges = [("a", "b", "x", 1), ("b", "c", "2x", 2), ("a", "c", 3, 0), ("c", "a", "x", 4), ("a", "b", math.inf, 0)]
    positions = {"a": (0, 1), "b": (2, 3), "nowhere": (4, 5)}
    net = cndp.Network(
        edges, [("a", "c", 1)], directed, capacity=[1, 2, math.inf, 0, 0], zones="b", positions=positions
    )
    assert_same(cndp.Network.from_networkx(net.to_networkx(), net.commodities), net)
    assert_same(pickle.loads(pickle.dumps(net)), net)


def test_an_edge_added_in_networkx_comes_last():
    graph = examples.three_towns().to_networkx()
    graph.add_edge("A", "B", latency="9x", price=1)
    net = cndp.Network.from_networkx(graph, [("A", "C", 1)])
    assert [edge.latency for edge in net.edges] == ["x", "x", "5 + x", "9x"]


def two_ways(**through):
    """A quick way from a to c through b, and a slow one past it."""
    graph = nx.DiGraph()
    for tail, head, time in [("a", "b", 1), ("a", "c", 5), ("b", "c", 1)]:
        graph.add_edge(tail, head, latency=time, price=0, capacity=7)
    graph.nodes["b"].update(through)
    return graph


@pytest.mark.parametrize(
    ("zone", "cost"),
    [*((yes, 5) for yes in (True, 1, 1.0, np.True_, np.int64(1), "True")), *((no, 2) for no in (0, "False", math.nan))],
)
def test_a_zone_is_marked_by_any_kind_of_true(zone, cost):
    assert cndp.equilibrium(cndp.Network.from_networkx(two_ways(zone=zone), [("a", "c", 1)])).cost == cost


def test_a_graph_brings_capacities_and_the_coordinates_of_osmnx():
    net = cndp.Network.from_networkx(two_ways(x=13.4, y="52.5"), [("a", "c", 1)])
    assert (list(net.capacity), net.positions) == ([7, 7, 7], {"b": (13.4, 52.5)})


def test_faults_in_a_graph_are_named():
    with pytest.raises(cndp.InputError, match="lacks the attribute 'price'"):
        cndp.Network.from_networkx(nx.DiGraph([("s", "t", {"latency": "x"})]), [("s", "t", 1)])
    with pytest.raises(cndp.InputError, match="`zone` of node 'b' is 17"):
        cndp.Network.from_networkx(two_ways(zone=17), [("a", "c", 1)])
    misspelt = two_ways()
    misspelt.add_node("B", zone=True)
    with pytest.raises(cndp.InputError, match="No edge touches the zone 'B'"):
        cndp.Network.from_networkx(misspelt, [("a", "c", 1)])
    graph = two_ways()
    del graph.edges["a", "c"]["capacity"]
    with pytest.raises(cndp.InputError, match="Edge 1.*The capacity is None"):
        cndp.Network.from_networkx(graph, [("a", "c", 1)])


def test_unreachable_pairs_are_counted_and_can_be_dropped():
    trips = [("a", "c", 1), ("c", "a", 2), ("b", "a", 4)]
    with pytest.raises(cndp.InputError, match="2 of the 3 commodities, with a demand of 6 out of 7.*drop_unreachable"):
        cndp.Network.from_networkx(two_ways(), trips)
    with pytest.warns(UserWarning, match="3 of the 4 commodities, with a demand of 14 out of 15"):
        net = cndp.Network.from_networkx(two_ways(), [*trips, ("a", "island", 8)], drop_unreachable=True)
    assert net.commodities == (("a", "c", 1),)
    with pytest.raises(cndp.InputError, match="No commodity has a path"):
        cndp.Network.from_networkx(two_ways(), trips[1:], drop_unreachable=True)
