"""Explorers for selfish routing, for designing by hand, and for the relaxation."""

import math
from typing import Any

import numpy as np

from .. import examples
from .._algorithms.bring_to_equilibrium import bring_to_equilibrium
from .._algorithms.relaxation import relax
from .._algorithms.scale_uniformly import scale_uniformly
from .._algorithms.single_sink import single_sink
from .._model.network import Network, arrays_of
from .._routing.equilibrium import equilibrium, system_optimum
from ..draw._network import panel
from ..draw._style import GREY, LEFT, RIGHT, bars, chart, curve, dot, figure, sheet, write
from ._definition import Control, Slider, View, steps
from ._explorer import Explorer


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
    """The problem in one slider: the capacity of the three towns' town roads."""
    net = examples.three_towns()
    towns = np.linspace(0.3, 2.6, 200)

    def draw(town: float) -> View:
        design = equilibrium(net, [town, town, 2])
        fig = figure()
        panel(sheet(fig, LEFT), design, scales=(2.6, 5))
        ax = chart(fig, RIGHT, "capacity of each town road", "cost", xlim=(0.3, 2.6), ylim=(0, 48))
        routing, construction = three_towns_cost(towns, 2)
        curve(ax, towns, routing + construction, "total", at=2.1, side="n")
        curve(ax, towns, routing, "travel time", "routing", 0.75, "ne", lw=1.2, ls="--")
        curve(ax, towns, construction, "construction", GREY, 0.9, "se", lw=1.2, ls=":")
        dot(ax, town, design.cost)
        return View(
            fig,
            f"{_split(design.flow[2])} Travel time {design.routing_cost:.2f} and construction "
            f"{design.construction_cost:.2f} make a total of {design.cost:.2f}.",
        )

    coarse = [0.4, 0.5, 0.65, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.25, 2.5]
    return Explorer(draw, {"town": Slider("Town roads", 1, steps(0.35, 2.6, 0.05), coarse)})


def braess() -> Explorer:
    """Braess's network, with its demand and its shortcut's capacity."""

    def draw(demand: float, shortcut: float) -> View:
        net = examples.braess(demand, shortcut)
        design = equilibrium(net)
        now = design.routing_cost / demand
        before = equilibrium(net, [*design.capacity[:4], 0]).routing_cost / demand
        best = system_optimum(net).routing_cost / demand
        fig = figure()
        panel(sheet(fig, LEFT), design, scales=(2, 1.5))
        ax = sheet(fig, RIGHT)
        write(ax, 0.3, 2.95, "Mean travel time", ha="left", weight="bold")
        rows = [
            ("selfish, with the shortcut", "highlight", [now], f"{now:.3f}"),
            ("selfish, shortcut closed", "routing", [before], f"{before:.3f}"),
            ("system optimum", "relaxation", [best], f"{best:.3f}"),
        ]
        bars(ax, (0.3, 0.5, 3.2, 2.2), rows, 2.3)
        if not shortcut:
            return View(fig, f"The shortcut is closed, and the demand {demand:g} splits evenly.")
        effect = f"{'adds' if now > before else 'saves'} {abs(now - before):.3f} for every driver"
        verdict = f"It {effect}." if abs(now - before) > 5e-4 else "It changes nothing."
        return View(fig, f"The shortcut carries {design.flow[4]:.2f} of the demand {demand:g}. {verdict}")

    widths = [0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5, 10, math.inf]
    controls: dict[str, Control] = {
        "demand": Slider("Demand", 1, steps(0.1, 2.5, 0.05), [0.25, 0.5, 0.75, 1, 1.5, 2, 2.5]),
        "shortcut": Slider("Shortcut's capacity", 0, widths, [0, 0.5, 1, 3, math.inf]),
    }
    return Explorer(draw, controls)


def landscape() -> Explorer:
    """The three towns' cost over the capacities of the town roads and of the ring road."""
    net = examples.three_towns()
    towns = np.linspace(0.4, 2.6, 70)
    rings = np.linspace(0, 4, 50)
    routing, construction = three_towns_cost(towns, rings[:, None])
    cost = routing + construction
    levels = [31, 31.5, 32, 32.5, 33, 33.5, 34, 35, 37, 40]

    def draw(town: float, ring: float) -> View:
        design = equilibrium(net, [town, town, ring])
        fig = figure()
        panel(sheet(fig, LEFT), design, scales=(4, 5))
        ax = chart(fig, RIGHT, "capacity of each town road", "capacity of the ring road")
        ax.contourf(towns, rings, cost, levels, cmap="Blues_r", extend="max", vmin=30, vmax=37)
        write(ax, 1.95, 3.7, "darker is cheaper", GREY, 9)
        dot(ax, town, ring, size=11)
        backing = {"facecolor": "white", "lw": 0, "alpha": 0.85, "pad": 1.5}
        write(ax, min(max(town, 0.6), 2.4), ring + (0.35 if ring < 3.4 else -0.35), f"{design.cost:.2f}", bbox=backing)
        return View(fig, f"The cost is {design.cost:.2f}. {_split(design.flow[2])}")

    controls: dict[str, Control] = {
        "town": Slider("Town roads", 1.35, steps(0.4, 2.6, 0.05), [0.5, 0.7, 1, 1.35, 1.6, 2, 2.4]),
        "ring": Slider("Ring road", 1, steps(0, 4, 0.1), [0, 0.5, 1, 1.5, 2, 2.5, 3.5]),
    }
    return Explorer(draw, controls)


def by_hand() -> Explorer:
    """Set the three towns' capacities by hand, and compare with the two algorithms."""
    net = examples.three_towns()
    rivals = [
        ("BringToEquilibrium", "bring_to_equilibrium", bring_to_equilibrium(net)),
        ("ScaleUniformly", "scale_uniformly", scale_uniformly(net)),
        ("lower bound", "relaxation", relax(net)),
    ]

    def draw(ab: float, bc: float, ac: float) -> View:
        design = equilibrium(net, [ab, bc, ac])
        fig = figure()
        panel(sheet(fig, LEFT), design, scales=(4, 5))
        ax = sheet(fig, RIGHT)
        entries = [("your design", "highlight", design), *rivals]
        rows = [(name, color, [d.routing_cost, d.construction_cost], f"{d.cost:.2f}") for name, color, d in entries]
        bars(ax, (0.3, 0.4, 3.2, 2.7), rows, 45)
        write(ax, 1.9, 0.15, "dark: routing    pale: construction", GREY, 8.5)
        beaten = [name for name, _, rival in rivals[:2] if design.cost < rival.cost - 1e-9]
        verdict = f"You beat {' and '.join(beaten)}." if beaten else "Neither algorithm is beaten yet."
        return View(fig, f"Your design costs {design.cost:.2f}. {verdict} {_split(design.flow[2])}")

    fine = steps(0.3, 2.6, 0.05)
    coarse = [0.5, 0.7, 1.2, 2]
    controls: dict[str, Control] = {
        "ab": Slider("A → B", 1.2, fine, coarse),
        "bc": Slider("B → C", 1.2, fine, coarse),
        "ac": Slider("A → C", 1, steps(0, 4, 0.1), [0, 1, 2.5]),
    }
    return Explorer(draw, controls)


def relaxation() -> Explorer:
    """The price of one road in the valley, its best load, and the tree that results."""
    valley = examples.valley()
    road = 4  # c → t
    loads = np.linspace(0.05, 4, 200)

    def draw(price: float) -> View:
        edges = [edge._replace(price=price) if e == road else edge for e, edge in enumerate(valley.edges)]
        net = Network(edges, valley.commodities, positions=valley.positions)
        design = single_sink(net)
        arrays = arrays_of(net)
        load = arrays.best_load[road]
        weight = arrays.weight[road]
        fig = figure()
        panel(sheet(fig, LEFT), design, [f"{round(w, 2):g}" for w in arrays.weight], (6, 3))
        ax = chart(fig, RIGHT, "load x on the road c → t", "cost per traveller", xlim=(0, 4), ylim=(0, 11))
        curve(ax, loads, 2 + loads, "2 + x", "routing", 3.1, "se", lw=1.2, ls="--")
        curve(ax, loads, price / loads, "ℓ/x", GREY, 3.7, "n", lw=1.2, ls=":")
        curve(ax, loads, 2 + loads + price / loads, "sum", at=3.7)
        dot(ax, load, weight)
        fate = f"It carries {design.flow[road]:g}" if design.flow[road] else "It is not built"
        return View(
            fig,
            f"At the price {price:g} the road c → t is cheapest at the load {load:.2f}, and weighs {weight:.2f}. "
            f"{fate}, and the optimum costs {design.cost:.2f}. The numbers on the map are the weights.",
        )

    coarse = [0.25, 1, 2.25, 3.5, 4.5, 6.25, 9]
    return Explorer(draw, {"price": Slider("Price of c → t", 1, steps(0.25, 9, 0.25), coarse)})
