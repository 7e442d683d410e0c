import math
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import cndp
from cndp import draw, examples
from cndp.draw._style import encoded

ROAD, TRIP = ("s", "t", "x", 1), ("s", "t", 1)


@pytest.mark.parametrize(
    ("edges", "commodities", "message"),
    [
        ([ROAD], [TRIP, ("t", "s", 1)], r"Commodity 1 \('t' → 's'\).*unreachable"),
        ([ROAD], [("s", "u", 1)], "Commodity 0.*No edge touches 'u'"),
        ([ROAD], [("s", "t", -1)], "Commodity 0.*demand is -1"),
        ([ROAD], [("s", "t", math.nan)], "Commodity 0.*demand is nan"),
        ([ROAD, ("s", "t", "x", -2)], [TRIP], r"Edge 1 \('s' → 't'\).*price is -2"),
        ([("s", "t", "x", math.nan)], [TRIP], "Edge 0.*price is nan"),
        ([("s", "t", "x", "dear")], [TRIP], "Edge 0.*price is 'dear'"),
        ([ROAD, ("s", "t", "3 - x", 1)], [TRIP], "Edge 1.*falls"),
        ([("s", "t", "9 + x(2 - x)^2 + x", 1), ("s", "t", "0,1", 1)], [TRIP], "Edge 1.*comma"),
        ([("s", "t", 2, 1)], [TRIP], "Edge 0.*constant latency must have price 0"),
        ([("s", "t", "x")], [TRIP], r"Edge 0.*\(tail, head, latency, price\)"),
        ([([], "t", "x", 1)], [TRIP], "Edge 0.*hashable"),
        ([], [TRIP], "at least one edge"),
    ],
)
def test_a_bad_network_names_the_edge_or_commodity(edges, commodities, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.Network(edges, commodities)


@pytest.mark.parametrize(
    ("capacity", "message"),
    [
        (None, "no capacities of its own"),
        ([1, 2], "2 entries for 1 edges"),
        (3, "one number for each edge"),
        (np.array([np.nan]), "Edge 0.*nan"),
        ([-1], "Edge 0.*capacity is -1"),
        ([0], "Commodity 0.*unreachable"),
    ],
)
def test_bad_capacities_are_named(capacity, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.equilibrium(cndp.Network([ROAD], [TRIP]), capacity)


def test_networks_and_designs_are_immutable():
    capacity = np.ones(3)
    design = cndp.equilibrium(examples.three_towns(), capacity)
    capacity[0] = 7
    assert design.capacity[0] == 1
    with pytest.raises(AttributeError):
        design.network.directed = False
    with pytest.raises(ValueError, match="read-only"):
        design.flow[0] = 1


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
        cndp.Network.from_networkx(nx.DiGraph([("s", "t", {"latency": "x"})]), [TRIP])
    with pytest.raises(cndp.InputError, match="`zone` of node 'b' is 17"):
        cndp.Network.from_networkx(two_ways(zone=17), [("a", "c", 1)])
    misspelt = two_ways()
    misspelt.add_node("B", zone=True)
    with pytest.warns(UserWarning, match="No edge touches the zone 'B'"):
        cndp.Network.from_networkx(misspelt, [("a", "c", 1)])
    graph = two_ways()
    del graph.edges["a", "c"]["capacity"]
    with pytest.warns(UserWarning, match="Edge 1.*without any capacities"):
        assert cndp.Network.from_networkx(graph, [("a", "c", 1)]).capacity is None


@pytest.mark.parametrize(
    ("zones", "meant"), [("town", {"town"}), ("ab", {"a", "b"}), ({"a": True, "b": False}, {"a"}), ("", set())]
)
def test_zones_mean_what_they_say(zones, meant):
    assert cndp.Network([("a", "town", "x", 1), ("a", "b", "x", 1)], [("a", "b", 1)], zones=zones).zones == meant


@pytest.mark.parametrize(
    ("zones", "message"),
    [
        (["twon"], "zone 'twon'"),
        ("twon", "zone 'twon'"),
        ("ab", "one node or several"),
        (1, "list of nodes"),
        ([True, False], "true and false"),
    ],
)
def test_a_bad_zone_is_named(zones, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.Network([("a", "b", "x", 1), ("ab", 0, "x", 1), (0, 1, "x", 1)], [("a", "b", 1)], zones=zones)


def test_text_for_false_is_false():
    assert not cndp.Network([ROAD], [TRIP], directed="False").directed


def test_a_demand_matrix_is_not_read_as_three_commodities():
    ring = [(i, (i + 1) % 3, "x", 1) for i in range(3)]
    for kind in (list, np.array):
        with pytest.raises(cndp.InputError, match="3 × 3 demand matrix"):
            cndp.Network(ring, kind([[0, 1, 2], [1, 0, 2], [2, 1, 0]]))
    with pytest.warns(UserWarning, match="read as three commodities"):
        assert cndp.Network(ring, np.array([[0, 1, 5], [1, 2, 5], [2, 0, 5]])).commodities[1] == (1, 2, 5)


def test_unreachable_pairs_are_counted_and_can_be_dropped():
    trips = [("a", "c", 1), ("c", "a", 2), ("b", "a", 4)]
    with pytest.raises(cndp.InputError, match="2 of the 3 commodities, with a demand of 6 out of 7.*drop_unreachable"):
        cndp.Network.from_networkx(two_ways(), trips)
    with pytest.warns(UserWarning, match="3 of the 4 commodities, with a demand of 14 out of 15"):
        net = cndp.Network.from_networkx(two_ways(), [*trips, ("a", "island", 8)], drop_unreachable=True)
    assert net.commodities == (("a", "c", 1),)
    with pytest.raises(cndp.InputError, match="No commodity has a path"):
        cndp.Network.from_networkx(two_ways(), trips[1:], drop_unreachable=True)


@pytest.mark.parametrize("directed", [True, False])
def test_no_solver_opens_an_edge_of_infinite_latency(directed):
    net = cndp.Network([("s", "t", math.inf, 0), ROAD], [TRIP], directed, capacity=[5, 1])
    solvers = (cndp.equilibrium, cndp.relax, cndp.single_sink, cndp.scale_uniformly, cndp.improve, cndp.optimum)
    for design in [*(solve(net) for solve in solvers), cndp.budgeted(net, total=1)]:
        assert (design.capacity[0], *design.flow, design.latency[0]) == (0, 0, 1, math.inf)
    with pytest.raises(cndp.InputError, match="unreachable"):
        cndp.Network(net.edges[:1], [TRIP])


def test_pickles_of_the_first_release_open_whole():
    stored = pickle.loads((Path(__file__).parent / "stored/b373208.pickle").read_bytes())
    towns, budget = stored["towns"], stored["budget"]
    assert (towns.cost, towns.guarantee, len(towns.routes())) == pytest.approx((35, 1.25, 3))
    assert towns.table()["flow"] == [2, 2, 2]
    assert (budget.cost, budget.lower_bound) == pytest.approx((22.4, 20), rel=1e-4)
    assert stored["misspelt"].zones == {"s", "twon"}
    assert repr(stored["jump"]) == "<Design: cost 5.5>"
    with pytest.raises(cndp.InputError, match="jumps at x = 1"):
        cndp.relax(stored["jump"].network)


def test_a_name_stays_text_in_tables_and_pictures():
    name = "<b>$a_"
    design = cndp.relax(cndp.Network([(name, "$\\(", "x", 1)], [(name, "$\\(", 1)]))
    assert "&lt;b&gt;<span>$</span>a_" in design._repr_html_()
    assert "&lt;b&gt;$a_" in design.network._repr_html_()
    picture = draw.network(design, titles=[name + "$"])
    assert encoded(picture.figure).startswith(b"\x89PNG")
    assert name in [text.get_text() for text in picture.figure.axes[0].texts]


@pytest.mark.parametrize("size", [2, 4, 12])
def test_a_network_without_positions_gets_a_layout(size):
    city = examples.city(size)
    assert f"{size * size} nodes" in cndp.Network(city.edges, city.commodities)._repr_html_()


def test_importing_cndp_loads_no_plotting():
    code = "import cndp, sys; cndp.relax(cndp.examples.city()); print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_new_degree_keeps_a_rise_that_is_too_small_to_subtract():
    net = examples.rescaled(cndp.Network([("s", "t", "2(1 + 1e-20x^7)", 1)], [TRIP]), degree=2)
    assert net.edges[0].latency == "2 + 2e-20x^2"
