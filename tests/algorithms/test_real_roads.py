"""The real networks, against published values and an independent check of the gap."""

import csv
import os
import re
from collections import defaultdict
from pathlib import Path

import networkx as nx
import numpy as np
import pooch
import pytest

import cndp
from cndp._engine.expansion.relaxation import relax_expansion
from cndp.algorithms.widened import candidates_of
from cndp.network import arrays_of
from tests.browsing import ROOT, sample

pytestmark = pytest.mark.slow
# Published with the data for Sioux Falls and Barcelona. The others come from another implementation.
BECKMANN = {
    "SiouxFalls": 4231335.287107440,
    "EMA": 26160.345923,
    "Anaheim": 1286032.171096,
    "Barcelona": 1265654.92203176,
    "ChicagoSketch": 16748438.6,
}
# price, p, BringToEquilibrium, ScaleUniformly
RATIOS = {
    "SiouxFalls": (0.6, 0.657, 1.2293, 1.1170),
    "EMA": (0.009454, 0.660, 1.2273, 1.1190),
    "Anaheim": (0.0002273, 0.591, 1.2732, 1.0943),
    "berlin-tiergarten": (0.1361, 0.352, 1.4335, 1.0078),
}


def coefficients(net):
    def of(latency):
        return (
            re.fullmatch(r"(.*)\*\(1 \+ (.*)\*x\^(.*)\)", latency).groups()
            if isinstance(latency, str)
            else (latency, 0, 1)
        )

    return np.array([of(edge.latency) for edge in net.edges], float).T


def checked_gap(design):
    """The gap by networkx. Zones lose their outgoing edges, except as the origin."""
    net, (t, b, power) = design.network, coefficients(design.network)
    is_open = design.capacity > 0
    time = t * (1 + b * (design.flow / np.where(is_open, design.capacity, 1)) ** power)
    graph, balance, trips = nx.DiGraph(), defaultdict(float), defaultdict(list)
    for e in sorted(np.flatnonzero(is_open), key=lambda e: -time[e]):
        tail, head = net.edges[e][:2]
        graph.add_edge(-tail if tail in net.zones else tail, head, weight=time[e])
        balance[tail] -= design.flow[e]
        balance[head] += design.flow[e]
    shortest = 0
    for source, sink, demand in net.commodities:
        trips[source].append((sink, demand))
        balance[source] += demand
        balance[sink] -= demand
    assert max(map(abs, balance.values())) < 1e-6
    for source, wanted in trips.items():
        distance = nx.single_source_dijkstra_path_length(graph, -source if source in net.zones else source)
        shortest += sum(demand * distance[sink] for sink, demand in wanted)
    return abs(1 - shortest / (design.flow @ time))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", sample(cndp.datasets.names(), "Braess", "Sioux", "EMA", "Anaheim", "Barcelona"))
def test_the_equilibrium_reaches_twelve_digits(load, name):
    net = load(name)
    design = cndp.equilibrium(net, gap=1e-12)
    assert checked_gap(design) <= 1e-12
    if name in BECKMANN:
        (t, b, power), v = coefficients(net), design.flow
        assert t * v @ (1 + b * (v / net.capacity) ** power / (power + 1)) == pytest.approx(BECKMANN[name], rel=1e-9)


@pytest.mark.parametrize("name", sample(["SiouxFalls", "Anaheim", "ChicagoSketch"], "Sioux", "Anaheim"))
def test_the_best_of_two_and_of_many_are_true_equilibria(load, name):
    price = {"SiouxFalls": 0.6, "Anaheim": 0.0002273, "ChicagoSketch": 0.8}[name]
    net = load(name, price)
    for design, guarantee in [(cndp.best_of_two(net), 1.41779), (cndp.best_of_many(net, 8), 1.317203)]:
        assert checked_gap(design) <= 1e-10
        assert 1 < design.ratio < design.guarantee == pytest.approx(guarantee, abs=1e-5)


@pytest.mark.parametrize("name", RATIOS)
def test_the_known_ratios_and_the_books_table(load, name):
    price, p, shrunk, scaled = RATIOS[name]
    net = load(name, price)
    measured = [cndp.bring_to_equilibrium(net).ratio, cndp.scale_uniformly(net).ratio]
    assert cndp.relax(net).p == pytest.approx(p, abs=5e-4)
    assert measured == pytest.approx([shrunk, scaled], abs=5e-5)
    improved = cndp.improve(net)
    assert checked_gap(improved) <= 1e-10
    assert improved.ratio < 1.001
    with open(ROOT / "figures/real-roads.csv") as file:
        [row] = [row for row in csv.DictReader(file) if (row["network"], row["level"]) == (name, "1")]
    assert [float(row["bring_to_equilibrium"]), float(row["scale_uniformly"])] == pytest.approx(measured)


@pytest.mark.parametrize("name", sample(["SiouxFalls", "ChicagoSketch"], "Sioux"))
def test_a_total_budget_on_real_roads(load, name):
    net = load(name, 0.6)
    relaxed = cndp.relax(net)
    design = cndp.budgeted(net, total=relaxed.construction_cost)
    assert design.lower_bound == pytest.approx(relaxed.routing_cost)
    assert design.construction_cost <= relaxed.construction_cost * (1 + 1e-12)
    assert checked_gap(design) <= 1e-10


@pytest.mark.sweep
def test_chicago_with_tolls_and_distance_has_its_published_potential(load):
    plain = load("ChicagoSketch")
    folder = Path(os.environ.get("CNDP_DATA") or pooch.os_cache("cndp"))
    files = [folder / f"ChicagoSketch_{kind}.tntp" for kind in ("net", "trips")]
    v = cndp.equilibrium(cndp.read_tntp(*files, toll_factor=0.02, distance_factor=0.04), gap=1e-12).flow
    length, toll = np.loadtxt(files[0], comments=("<", "~"), usecols=(3, 8), unpack=True)
    t, b, power = coefficients(plain)
    potential = t * v @ (1 + b * (v / plain.capacity) ** power / (power + 1)) + v @ (0.02 * toll + 0.04 * length)
    assert potential == pytest.approx(17313018.7387477, rel=1e-11)


@pytest.mark.parametrize("name", ["SiouxFalls", "berlin-tiergarten"])
def test_a_real_network_survives_networkx(load, name):
    net = load(name)
    copy = cndp.Network.from_networkx(net.to_networkx(), net.commodities)
    assert (copy.edges, copy.zones, copy.positions) == (net.edges, net.zones, net.positions)
    assert list(copy.capacity) == list(net.capacity)
    if name == "SiouxFalls":
        assert cndp.equilibrium(copy).routing_cost == pytest.approx(7_480_225, abs=1)


def test_sioux_falls_is_widened_to_the_best_known_cost(load):
    files = load("SiouxFalls")
    edges = [edge._replace(latency=f"{t / 100}*(1 + 0.15*x^4)") for edge, t in zip(files.edges, coefficients(files)[0])]
    trips = [trip._replace(demand=0.0011 * trip.demand) for trip in files.commodities]
    net = cndp.Network(edges, trips, capacity=files.capacity / 1000)
    places = np.array([16, 17, 19, 20, 25, 26, 29, 39, 48, 74]) - 1
    prices = np.array([26, 40, 26, 40, 25, 25, 48, 34, 48, 34]) / 1000
    design = cndp.expand(net, dict(zip(places, prices)), exponent=2, limit=25)
    assert 79.899 <= design.cost <= 79.9005
    assert (cndp.equilibrium(net).routing_cost, design.lower_bound) == pytest.approx((99.94127, 77.69889), abs=1e-5)
    assert abs(checked_gap(design)) <= 1e-10
    assert design.construction_cost == pytest.approx(prices @ design.added[places] ** 2)
    assert np.flatnonzero(design.added).tolist() == places.tolist()

    names = {"cndp": cndp, "examples": cndp.examples}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "notebooks/15-widening-roads.md").read_text(), re.S)[1], names)
    assert names["design"].cost / 1e5 == pytest.approx(design.cost, rel=1e-6)
    assert names["design"].capacity[[15, 38]] / files.capacity[[15, 38]] == pytest.approx([2, 2], abs=0.1)


@pytest.mark.parametrize("unit", [1, 1e-3, 7])
def test_the_bound_with_an_unbuilt_road_is_the_same_in_all_units(load, unit):
    files = load("SiouxFalls")
    trips = [trip._replace(demand=unit * trip.demand) for trip in files.commodities]
    net = cndp.Network(files.edges, trips, capacity=unit * np.where(np.arange(76) == 49, 0, files.capacity))
    assert relax_expansion(arrays_of(net), candidates_of(net)).bound / unit == pytest.approx(4_590_268, abs=1)


@pytest.mark.parametrize("total", sample([50_000, 300_000], "300"))
def test_sioux_falls_is_widened_within_a_total(load, total):
    most = {50_000: 6_246_500, 300_000: 4_671_000}[total]
    load("SiouxFalls")  # or the test is skipped
    code = re.search(r"```python\n(.*?)```", (ROOT / "notebooks/16-tolls-and-budgets.md").read_text(), re.S)[1]
    names = {"cndp": cndp, "draw": cndp.draw}
    exec(code.replace("50_000", str(total)), names)
    assert names["tolled"].routing_cost == pytest.approx(7_194_256.05, abs=0.1)
    design = names["widened"]
    assert design.lower_bound < design.cost == design.routing_cost <= most
    assert design.added @ [edge.price for edge in design.network.edges] <= total
    assert abs(checked_gap(design)) <= 1e-10


@pytest.mark.parametrize(("price", "alternating"), [(0.2, 3_697_795.5), (0.6, 4_237_924.5)])
def test_cheap_roads_in_sioux_falls_cost_no_more_than_by_alternating(load, price, alternating):
    assert cndp.expand(load("SiouxFalls", price)).cost <= alternating


def test_a_city_with_zones_is_widened_below_the_relaxations_additions(load):
    net = load("Anaheim", RATIOS["Anaheim"][0])
    prices = {e: net.edges[e].price for e in np.argsort(-cndp.equilibrium(net).load)[:20]}
    design = cndp.expand(net, prices)
    plain = relax_expansion(arrays_of(net), candidates_of(net, prices)).added
    bill = sum(price * plain[e] for e, price in prices.items())
    assert design.lower_bound < design.cost < cndp.equilibrium(net, net.capacity + plain).routing_cost + bill
    assert abs(checked_gap(design)) <= 1e-10
