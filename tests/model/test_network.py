import math
import re
import subprocess
import sys

import numpy as np
import pytest

import cndp
from cndp import examples

ROAD = ("s", "t", "x", 1)
TRIP = ("s", "t", 1)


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
    with pytest.raises(cndp.InputError, match="3 × 3 demand matrix.*as tuples"):
        cndp.Network(ring, np.array([[0, 1, 5], [1, 2, 5], [2, 0, 5]]))


@pytest.mark.parametrize("directed", [True, False])
def test_no_solver_opens_an_edge_of_infinite_latency(directed):
    net = cndp.Network([("s", "t", math.inf, 0), ROAD], [TRIP], directed, capacity=[5, 1])
    solvers = (cndp.equilibrium, cndp.relax, cndp.single_sink, cndp.scale_uniformly, cndp.improve, cndp.optimum)
    for design in [*(solve(net) for solve in solvers), cndp.budgeted(net, total=1)]:
        assert (design.capacity[0], *design.flow, design.latency[0]) == (0, 0, 1, math.inf)
    with pytest.raises(cndp.InputError, match="unreachable"):
        cndp.Network(net.edges[:1], [TRIP])


TAKE_A_NETWORK = [
    cndp.relax,
    cndp.single_sink,
    cndp.bring_to_equilibrium,
    cndp.scale_uniformly,
    cndp.best_of_two,
    cndp.best_of_many,
    cndp.improve,
    cndp.optimum,
    cndp.equilibrium,
    cndp.system_optimum,
    cndp.expand,
    cndp.mu,
    lambda net: cndp.equilibrium(net, [1, 1]),
    lambda net: cndp.budgeted(net, total=1),
    lambda net: cndp.Design(net, [1, 1], None),
    lambda net: cndp.draw.signature(1, [net]),
    cndp.LatencyClass.of,
    cndp.examples.rescaled,
    cndp.explorers.studio,
]


@pytest.mark.parametrize("function", TAKE_A_NETWORK)
def test_whatever_only_has_a_network_is_refused_at_once(function):
    pigou = cndp.examples.pigou()
    for subject in (cndp.relax(pigou), cndp.expand(pigou), cndp.gadgets.sat([[1, 2, 3]]), cndp.gadgets.switch([[1]])):
        with pytest.raises(cndp.InputError, match=r"Pass its `\.network`"):
            function(subject)
    with pytest.raises(cndp.InputError):
        function([("s", "t", "x", 1)])


def test_a_warning_points_at_the_readers_line():
    links = {"from": ["a"], "to": ["b"], "latency": ["x"], "price": [1]}
    trips = {"origin": ["a", "b"], "destination": ["b", "a"], "demand": [1, 1]}
    with pytest.warns(UserWarning) as caught:
        cndp.Network.from_tables(links, trips, drop_unreachable=True)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.sweep
def test_a_type_checker_sees_the_methods(tmp_path):
    (tmp_path / "own.py").write_text(
        "import cndp\n"
        "net = cndp.Network.from_networkx(cndp.Network.from_tables('a', 'b').to_networkx(), [])\n"
        "cndp.relax(net).to_networkx()\n"
        "cndp.draw.network(net).save('map.svg')\n"
        "cndp.relax(net).to_csv(7)\n"
    )
    command = [sys.executable, "-m", "mypy", "--config-file=", "--follow-imports=silent", "own.py"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"own.py:(\d): error", report) == ["5"], report
