"""Explorers for selfish routing, and for designing by hand."""

import math
from typing import Any

import numpy as np

from .. import bring_to_equilibrium, equilibrium, examples, relax, scale_uniformly, system_optimum
from .._scene.charts import COST_KEY, Bar, Chart, bars, basins
from .._scene.maps import Grip, Map, Scales, Touch
from .._scene.marks import Mark, track
from ._definition import Control, Slider, View, steps
from ._explorer import Explorer

TOWNS_PACE = (3.0, 5.0)  # the flow that counts as busy in the three towns, and the time that counts as slow


def three_towns_cost(town: Any, ring: Any) -> tuple[Any, Any]:
    """Routing and construction cost with both town roads at one capacity, in closed form for whole landscapes."""
    on_ring = np.clip(ring * (8 - 5 * town) / (2 * ring + town), 0, 2)  # 2(4 − y)/town = 5 + y/ring
    routing = 2 * (4 - on_ring) ** 2 / town + on_ring * (5 + on_ring / np.maximum(ring, 1e-9))
    return routing, 8 * town + ring


def _split(on_ring: float) -> str:
    """How the through traffic of 2 divides, in words."""
    share = round(50 * on_ring)
    if share in (0, 100):
        return f"All through traffic {'takes the ring road' if share else 'cuts through B'}."
    return f"{share}% of the through traffic takes the ring road, and the rest cuts through B."


def welcome() -> Explorer:
    """The problem in one slider: the capacity of the three towns' town roads.

    See the page *How wide should a road be?*

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.welcome()
    """
    net = examples.three_towns()
    widths = steps(0.35, 2.6, 0.05)
    towns = np.linspace(0.3, 2.6, 116)
    routing, construction = three_towns_cost(towns, 2)
    totals = sum(three_towns_cost(np.array(widths), 2))

    def draw(town: float) -> View:
        design = equilibrium(net, [town, town, 2])
        grips = dict.fromkeys((0, 1), Grip("town", widths, town))
        alt = "Cost against the town roads' capacity. The total has two valleys, with a ridge between them."
        chart = Chart(alt, "capacity of each town road", (0.3, 2.6), "cost", (0, 48))
        chart.curve(towns, routing, "routing", 1.5, "6 4")
        chart.curve(towns, construction, "grey", 1.5, "2 3")
        chart.curve(towns, routing + construction)
        chart.label(2.3, 35, "total", side="n")
        chart.label(0.75, 23, "travel time", "routing", "ne")
        chart.label(0.9, 9, "construction", "grey", "se")
        chart.knob("Town roads, on the curve", "town", widths.index(town), f"{town:g}", widths, totals)
        return View(
            [Map(design, Scales(2.6, 5), touch=Touch(grips), pace=TOWNS_PACE), chart],
            f"{_split(design.flow[2])} Travel time {design.routing_cost:.2f} and construction "
            f"{design.construction_cost:.2f} make a total of {design.cost:.2f}.",
        )

    return Explorer(draw, {"town": Slider("Town roads", 1, widths)})


def braess() -> Explorer:
    """Braess's network, with its demand and its shortcut's capacity.

    See Chapter 1.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.braess()
    """
    widths = [*steps(0, 0.5, 0.1), 0.75, 1, 1.25, 1.5, 2, 3, 5, 10, 20, math.inf]

    def draw(demand: float, shortcut: float) -> View:
        net = examples.braess(demand, shortcut)
        design = equilibrium(net)
        now = design.routing_cost / demand
        before = equilibrium(net, [*design.capacity[:4], 0]).routing_cost / demand
        best = system_optimum(net).routing_cost / demand
        rows = [
            Bar("selfish, with the shortcut", "highlight", [now], f"{now:.3f}"),
            Bar("selfish, shortcut closed", "routing", [before], f"{before:.3f}"),
            Bar("system optimum", "relaxation", [best], f"{best:.3f}"),
        ]
        touch = Touch({4: Grip("shortcut", widths, shortcut)})
        panels = [Map(design, Scales(2, 1.5), touch=touch, pace=(1, 1.5)), bars("Mean travel time", rows, 2.3)]
        if not shortcut:
            return View(panels, f"The shortcut is closed, and the demand {demand:g} splits evenly.")
        effect = f"{'adds' if now > before else 'saves'} {abs(now - before):.3f} for every driver"
        verdict = f"It {effect}." if abs(now - before) > 5e-4 else "It changes nothing."
        return View(panels, f"The shortcut carries {design.flow[4]:.2f} of the demand {demand:g}. {verdict}")

    controls: dict[str, Control] = {
        "demand": Slider("Demand", 1, steps(0.1, 2.5, 0.05), steps(0.1, 2.5, 0.1)),
        "shortcut": Slider("Shortcut's capacity", 0, widths),
    }
    return Explorer(draw, controls, _still={"shortcut": 1})


def _cost_chart() -> Chart:
    alt = "The cost over both capacities, bluer where it is lower. It has two basins, with a ridge between them."
    return Chart(alt, "capacity of each town road", (0.4, 2.6), "capacity of the ring road", (0, 4))


def _basins() -> list[Mark]:
    chart = _cost_chart()
    towns = np.linspace(*chart.xlim, 70)
    rings = np.linspace(*chart.ylim, 50)
    cost = sum(three_towns_cost(towns, rings[:, None]))
    return basins(chart, towns, rings, cost, (40, 37, 35, 34, 33.5, 33, 32.5, 32.2, 31.8, 31.5, 31.3))


def landscape() -> Explorer:
    """The three towns' cost over the capacities of the town roads and of the ring road.

    See Chapter 2.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.landscape()
    """
    net = examples.three_towns()
    towns = steps(0.4, 2.6, 0.05)
    rings = steps(0, 4, 0.1)
    layers = _basins()

    def draw(town: float, ring: float) -> View:
        design = equilibrium(net, [town, town, ring])
        chart = _cost_chart()
        chart.add(*layers)
        across = track(["town"], towns.index(town), f"town roads {town:g}", x=chart.x(towns))
        up = track(["ring"], rings.index(ring), f"ring road {ring:g}", y=chart.y(rings))
        chart.pin(town, ring, f"{design.cost:.2f}", across, up)
        sentence = f"The cost is {design.cost:.2f}. {_split(design.flow[2])}"
        return View([Map(design, Scales(4, 5), pace=TOWNS_PACE), chart], sentence)

    return Explorer(draw, {"town": Slider("Town roads", 1.35, towns), "ring": Slider("Ring road", 1, rings)})


def by_hand() -> Explorer:
    """Set the three towns' capacities by hand, and compare with the two algorithms.

    See Chapter 2.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.by_hand()
    """
    net = examples.three_towns()
    towns = steps(0.3, 2.6, 0.05)
    rings = steps(0, 4, 0.05)
    rivals = [
        ("BringToEquilibrium", "bring_to_equilibrium", bring_to_equilibrium(net)),
        ("ScaleUniformly", "scale_uniformly", scale_uniformly(net)),
        ("lower bound", "relaxation", relax(net)),
    ]

    def draw(ab: float, bc: float, ac: float) -> View:
        design = equilibrium(net, [ab, bc, ac])
        grips = {0: Grip("ab", towns, ab), 1: Grip("bc", towns, bc), 2: Grip("ac", rings, ac)}
        entries = [("your design", "highlight", design), *rivals]
        rows = [Bar(name, color, [d.routing_cost, d.construction_cost], f"{d.cost:.2f}") for name, color, d in entries]
        panels = [Map(design, Scales(4, 5), touch=Touch(grips), pace=TOWNS_PACE), bars("Cost", rows, 45, COST_KEY)]
        beaten = [name for name, _, rival in rivals[:2] if design.cost < rival.cost - 1e-9]
        verdict = f"You beat {' and '.join(beaten)}." if beaten else "Neither algorithm is beaten yet."
        return View(panels, f"Your design costs {design.cost:.2f}. {verdict} {_split(design.flow[2])}")

    controls: dict[str, Control] = {
        "ab": Slider("A → B", 1.2, towns, steps(0.6, 2, 0.1)),
        "bc": Slider("B → C", 1.2, towns, steps(0.6, 2, 0.1)),
        "ac": Slider("A → C", 1, rings, steps(0, 3.5, 0.25)),
    }
    return Explorer(draw, controls)
