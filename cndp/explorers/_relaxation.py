"""The relaxation line by line, with one road's price to change."""

import functools

import numpy as np

from .. import Design, Network, examples, relax
from .._engine.latency.latencies import Latencies
from .._scene.charts import Chart
from .._scene.maps import Bare, Map
from .._scene.marks import figures
from .._scene.pens import ranges
from .._scene.routes import route_name, trip_name
from ..design import is_equilibrium
from ..network import arrays_of
from ._definition import Control, Menu, Slider, View, steps
from ._explorer import Explorer
from ._networks import Networks, limited
from ._worksheet import LINES, Worksheet, digits, given, road_names, table

CODE = (
    "for each edge, solve u² S′(u) = ℓ",
    "w ← S(u) + ℓ/u",
    "v* ← each trip on a lightest path",
    "z* ← v*/u",
    "return (v*, z*)",
)
FACTORS = steps(0.1, 2.5, 0.1)


def relaxation(net: Network | None = None) -> Explorer:
    """Step through the relaxation, and see how one road's price moves its best load and the paths.

    See Chapter 3.

    Parameters
    ----------
    net
        The network that it starts from, of up to 200 roads. By default it is the valley.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import examples, explorers
    >>> explorer = explorers.relaxation(examples.three_towns())
    """
    networks = Networks(net, {"valley": examples.valley(), "three towns": examples.three_towns()})
    limited(networks[networks.menu.value])
    controls: dict[str, Control] = {
        "step": Slider("Line", LINES[-1], LINES),
        "road": Menu("Road", "c → t", networks.options(lambda net: list(_priced(net)))),
        "factor": Slider("Its price, times", 1, FACTORS),
    }
    return networks.explorer(_draw, controls, _more="the other roads")


def _priced(net: Network) -> dict[str, int]:
    """The numbers of the roads that have a price, by their names."""
    return {name: e for e, name in enumerate(road_names(net)) if net.price[e]}


@functools.lru_cache(maxsize=32)
def _solved(net: Network, e: int, factor: float) -> tuple[Design, dict[str, list[object]]]:
    """The relaxation with one price changed, and the columns of its table of trips."""
    price = net.price.copy()
    price[e] *= factor
    relaxed = relax(net.replace(price=price, capacity=1))
    routes = relaxed.routes()
    trips: dict[str, list[object]] = {
        "trip": [trip_name(net, route.commodity) for route in routes],
        "d": [route.flow for route in routes],
        "lightest path": list(map(route_name, routes)),
        "W": [arrays_of(relaxed.network).trip_weight[route.commodity] for route in routes],
    }
    return relaxed, trips


def _draw(net: Network, step: int, road: str, factor: float) -> View:
    priced = _priced(net)
    e = priced.get(road, next(iter(priced.values()), 0))
    relaxed, trips = _solved(net, e, factor)
    arrays = arrays_of(relaxed.network)
    found = {"u": arrays.best_load, "w": arrays.weight, "v*": relaxed.flow, "z*": relaxed.capacity}
    symbol = [*found, "w"][step - 1]
    labels = [f"{symbol} = {figures(value)}".center(6) for value in found[symbol]]  # a map gives shorter ones less room
    picture = Bare(relaxed.network, labels) if step < 3 else Map(relaxed, ranges([relaxed]), labels)
    picture.light(e)
    roads = table(given(net) | {"ℓ": arrays.price} | found, waiting=list(found)[step:])
    paths = table(trips, waiting=["lightest path", "W"] if step < 3 else [])
    sentence = _sentence(relaxed, e, step)
    if factor != 1 and priced:
        sentence = f"The price of {road_names(net)[e]} is now {arrays.price[e]:g}, and not {net.price[e]:g}. {sentence}"
    panels = [picture, _chart(net, e, factor)] if priced else [picture]
    return View(panels, sentence, sheet=Worksheet(CODE, step, roads, paths, e))


def _sentence(relaxed: Design, e: int, line: int) -> str:
    """What this line has done, with the numbers of the chosen road."""
    arrays = arrays_of(relaxed.network)
    road = road_names(relaxed.network)[e]
    load = digits(arrays.best_load[e])
    time = digits(arrays.latencies(arrays.best_load)[e])
    flow = digits(relaxed.flow[e])
    built = f"gets the capacity {flow}/{load} = {digits(relaxed.capacity[e])}" if relaxed.flow[e] else "is not built"
    verdict = "is an equilibrium, so it is optimal" if is_equilibrium(relaxed) else "is not one that drivers would keep"
    sentences = (
        f"At the price {arrays.price[e]:g}, a traveller on {road} costs least at the load u = {load}.",
        f"There {road} takes the time {time}. With a share of the price, it weighs w = {digits(arrays.weight[e])}.",
        f"Each trip takes a path of least weight. That puts the flow v* = {flow} on {road}.",
        f"{road} {built}.",
        f"Routing {digits(relaxed.routing_cost)} and construction {digits(relaxed.construction_cost)} make the lower "
        f"bound C* = {digits(relaxed.cost)}, with p = {digits(relaxed.p)}. The flow {verdict}.",
    )
    return sentences[line - 1]


@functools.lru_cache(maxsize=8)
def _lowest_points(net: Network, e: int) -> tuple[Latencies, np.ndarray, np.ndarray]:
    """One road's latency, and its best load and its weight at each of the slider's prices."""
    latency = Latencies([arrays_of(net).latencies.each[e]])
    prices = net.price[e] * np.array(FACTORS)[:, None]
    loads = latency.best_load(prices)
    return latency, loads[:, 0], latency.unit_cost(loads, prices)[:, 0]


def _chart(net: Network, e: int, factor: float) -> Chart:
    latency, best_loads, weights = _lowest_points(net, e)
    price = factor * net.price[e]
    loads = min(1.3 * best_loads[-1], 0.999 * latency.end[0]) * np.linspace(0.1, 1, 50) ** 2
    times = latency(loads[:, None])[:, 0]
    top = 1.3 * weights[-1]
    alt = "A traveller's cost against the load: a rising time, a falling share of the price, and their sum."
    chart = Chart(alt, f"load x on the road {road_names(net)[e]}", (0, loads[-1]), "cost per traveller", (0, top))
    chart.curve(loads, times, "routing", 1.5, "6 4")
    chart.curve(loads, price / loads, "grey", 1.5, "2 3")
    chart.curve(loads, times + price / loads)
    chart.label(loads[38], times[38], "time S(x)", "routing", "se")
    chart.label(loads[-2], price / loads[-2], "ℓ/x", "grey", "n")
    chart.label(loads[-2], min(times[-2] + price / loads[-2], 0.93 * top), "sum", side="nw")
    chart.knob("The lowest point", "factor", FACTORS.index(factor), f"price {price:g}", best_loads, weights)
    return chart
