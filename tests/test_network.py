import math
import pickle
import subprocess
import sys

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


def test_a_network_survives_networkx_and_pickle():
    net = cndp.Network([ROAD, ("s", "t", 2, 0)], [TRIP], directed=False, zones=["s"], positions={"s": (0, 1)})
    for copy in (cndp.Network.from_networkx(net.to_networkx(), [TRIP]), pickle.loads(pickle.dumps(net))):
        assert (copy.edges, copy.directed, copy.zones, copy.positions) == (net.edges, False, {"s"}, {"s": (0, 1)})
    with pytest.raises(cndp.InputError, match="lacks the attribute 'price'"):
        cndp.Network.from_networkx(nx.DiGraph([("s", "t", {"latency": "x"})]), [TRIP])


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
