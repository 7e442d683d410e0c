"""Explorers for the two algorithms."""

from dataclasses import replace

import numpy as np

from .. import LatencyClass, Network, examples, relax
from .._scene.charts import Bar, Chart, bar
from .._scene.maps import Map, Scales
from .._scene.marks import Mark, Panel, box, group, text
from .._scene.words import labels_of
from ..algorithms.scale_uniformly import scaled
from ..network import arrays_of
from ..theory import bounds
from ._definition import Control, Menu, Slider, View, steps
from ._explorer import Explorer

_LINES = (
    "1  solve the relaxation",
    "2  for each edge:  u ← v*/z*",
    "3      solve S(u/γ) = S(u) + uS′(u)",
    "4      z ← γ z*",
)


def _line_of_code(line: int, is_current: bool, step: int) -> Mark:
    """A line of the algorithm. A click on it goes to that `step`."""
    corner = complex(24, 24 + 28 * line)
    return group(
        box(corner, 332, 26, "highlight", rx=4, class_="glow"),
        box(corner, 332, 26, "highlight" if is_current else "wash", rx=4, opacity=0.3 if is_current else 0.6),
        text(corner + 8 + 13j, _LINES[line], "ink" if is_current else "grey", 14, "e"),
        name=f"Line {_LINES[line]}",
        act=["step", step],
    )


def shrinking() -> Explorer:
    """Step through BringToEquilibrium line by line.

    See Chapter 5.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.shrinking()
    """
    towns = examples.three_towns()
    tied = Network([*towns.edges[:2], ("A", "C", "6 + x", 1)], towns.commodities, positions=towns.positions)
    networks = {"6 + x (a tie)": tied, "5 + x": towns}
    order = [2, 0, 1]  # of the edges, with the ring road first
    program = [(0, 0)] + [(line, e) for e in order for line in (1, 2, 3)]  # each step's line and edge

    def draw(ring: str, step: int) -> View:
        net = networks[ring]
        relaxed = relax(net)
        weight = arrays_of(net).weight
        gamma = arrays_of(net).latencies.shrink_factor(relaxed.load, weight)
        line, e = program[step]
        done = order[: step // 3]
        capacity = relaxed.capacity.copy()
        capacity[done] *= gamma[done]
        design = replace(relaxed, capacity=capacity)
        labels = [f"z = {z:g}\ntime {t:g}" for z, t in zip(capacity.round(3), design.latency.round(3))]
        ring_time = design.latency[2]
        town_times = design.latency[:2]
        alt = f"Line {line + 1} of the algorithm. The ring road takes {ring_time:g}, the way by B {town_times.sum():g}."
        listing = Panel(alt)
        for i in range(len(_LINES)):
            turns = [j for j, (other, _) in enumerate(program) if other == i]
            upcoming = [j for j in turns if j > step] or turns[-1:]
            listing.add(_line_of_code(i, i == line, upcoming[0]))
        by_ring = Bar("A → C by the ring road (used)", "bring_to_equilibrium", [ring_time], f"{ring_time:g}", weight[2])
        by_town = Bar("A → B → C (not used)", "routing", town_times, f"{town_times.sum():g}", weight[:2].sum())
        listing.add(bar(24 + 170j, 332, by_ring, 8.5), bar(24 + 232j, 332, by_town, 8.5))
        listing.add(text(190 + 322j, "bars: travel time    ticks: weight", "grey", 12))

        road = f"{net.edges[e].tail} → {net.edges[e].head}"
        actions = (
            "The relaxation sends the through traffic by the ring road.",
            f"The road {road} has the load u = {relaxed.load[e]:g}.",
            f"To lift the time on {road} to its weight {weight[e]:g}, take γ = {gamma[e]:g}.",
            f"The capacity of {road} shrinks to {capacity[e]:g}.",
        )
        saving = ring_time - town_times.sum()
        state = f"Cutting through B would save {saving:g}." if saving > 1e-9 else "No driver can save time."
        return View(
            [Map(design, Scales(2, 4), labels), listing], f"{actions[line]} {state} The cost is {design.cost:g}."
        )

    controls: dict[str, Control] = {
        "ring": Menu("Ring road", "6 + x (a tie)", list(networks), list(networks)),
        "step": Slider("Step", 0, range(10)),
    }
    return Explorer(draw, controls, _still={"step": 3})


def scaling() -> Explorer:
    """Move λ, and see the true cost under the bound.

    See Chapter 6.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.scaling()
    """
    networks = {"three towns": examples.three_towns(), "bypass": examples.bypass(), "valley": examples.valley()}
    scales = steps(0.4, 2, 0.02)
    fine = np.linspace(0.3, 2, 86)
    relaxations = {name: relax(net) for name, net in networks.items()}
    truth = {name: [scaled(relaxed, scale).ratio for scale in scales] for name, relaxed in relaxations.items()}

    def draw(network: str, scale: float) -> View:
        net = networks[network]
        relaxed = relaxations[network]
        design = scaled(relaxed, scale)
        mu = float(LatencyClass.of(net).mu)
        chosen = bounds.paper_scale(relaxed.p, mu)
        bound = bounds.scaled_bound(scale, relaxed.p, mu)
        labels = labels_of(design, ["flow"])
        widest = 2 * relaxed.capacity[arrays_of(net).price > 0].max()
        alt = "The true cost against λ, under a smooth bound that is lowest at the paper's λ."
        chart = Chart(alt, "scale λ", (0.3, 2), "cost ÷ lower bound", (0.97, 1.7))
        chart.curve([chosen] * 2, [0.97, 1.55], "grey", 1, "2 3")
        chart.curve(fine, bounds.scaled_bound(fine, relaxed.p, mu), "scale_uniformly", 2, "7 4")
        chart.curve(scales, truth[network], "scale_uniformly")
        chart.label(chosen, 1.55, "the paper's λ", "grey", "ne")
        chart.label(1.6, bounds.scaled_bound(1.6, relaxed.p, mu), "bound", "scale_uniformly", "nw")
        chart.label(1.6, truth[network][scales.index(1.6)] - 0.01, "true cost", "scale_uniformly", "se")
        chart.knob("λ, on its curve", "scale", scales.index(scale), f"{scale:g}", scales, truth[network])
        return View(
            [Map(design, Scales(widest, 4), labels), chart],
            f"At λ = {scale:g} the ratio is {design.ratio:.3f}, and the bound is {bound:.3f}. "
            f"With p = {relaxed.p:.3f}, the bound is lowest at λ = {chosen:.3f}.",
        )

    controls: dict[str, Control] = {
        "network": Menu("Network", "three towns", list(networks), list(networks)),
        "scale": Slider("Scale λ", 1, scales),
    }
    return Explorer(draw, controls)
