"""The star with five leaves, in which the planner chooses the time of each spoke."""

import cmath
import functools
import math
from collections.abc import Mapping

from .. import Design, Network, equilibrium, examples
from .._scene.marks import Panel, box, handle, line, text, track
from .._scene.roads import Course, Pen, node, road
from ..theory.fan import fan_of
from ._definition import Control, Slider, View
from ._explorer import Explorer

HOUR = 60  # minutes. In these, the bypasses take the round times 160 and 200.
MINUTES = list(range(60, 125, 5))
LEAVES = "ABCDE"
PAIRS = [(LEAVES[i], LEAVES[(i + colour) % 5], colour) for colour in (1, 2) for i in range(5)]
BYPASS = {colour: round(2 * HOUR * time) for colour, time in enumerate(fan_of(2, 1).time, 1)}
COLORS = {1: "scale_uniformly", 2: "best_of_two"}
HUB = 190 + 186j

Minutes = Mapping[str, int]  # of each leaf's spoke


@functools.cache
def _network() -> Network:
    return examples.star(PAIRS)


def _joins(minutes: Minutes, a: str, b: str, colour: int) -> bool:
    return minutes[a] + minutes[b] < BYPASS[colour]


def design_for(minutes: Minutes) -> Design:
    """Each spoke is just wide enough to carry its own travellers, and those who join them, in its time."""
    net = _network()
    flow = {leaf: trip.demand for leaf, trip in zip(LEAVES, net.commodities)}
    for (a, b, colour), trip in zip(PAIRS, net.commodities[5:]):
        if _joins(minutes, a, b, colour):
            flow[a] += trip.demand
            flow[b] += trip.demand
    spokes = [flow[leaf] * HOUR / minutes[leaf] for leaf in LEAVES]
    return equilibrium(net, spokes + [math.inf] * len(PAIRS), gap=1e-13)


@functools.cache
def _even_ratio() -> float:
    return design_for(dict.fromkeys(LEAVES, HOUR)).ratio


def _place(leaf: str, minutes: float) -> complex:
    return HUB - 1.2j * minutes * cmath.exp(2j * math.pi * LEAVES.index(leaf) / 5)


def _map(design: Design, minutes: Minutes) -> Panel:
    """A leaf stands as far from the hub as its spoke takes."""
    panel = Panel("Five leaves around a hub, with a bypass between any two. A deserted bypass is dashed.")
    at = {leaf: _place(leaf, minutes[leaf]) for leaf in LEAVES}
    for a, b, colour in PAIRS:
        is_empty = _joins(minutes, a, b, colour)
        pen = Pen("faint", 1.5, "4 4") if is_empty else Pen(COLORS[colour], 2.5)
        tip = f"{a} to {b}\nbypass {BYPASS[colour]}\nthrough the hub {minutes[a] + minutes[b]}"
        panel.add(road(Course(at[a], at[b]), pen, False, name=f"Bypass {a} to {b}", tip=tip))
    for leaf, flow, capacity in zip(LEAVES, design.flow.tolist(), design.capacity.tolist()):
        stops = [_place(leaf, each) for each in MINUTES]
        panel.add(line([stops[0], stops[-1]], "highlight", 3, stroke_linecap="round", opacity=0.55))
        tip = f"{leaf} to the hub\nflow {flow:.2f}\ncapacity {capacity:.2f}"
        panel.add(road(Course(at[leaf], HUB), Pen("routing", round(5 * capacity, 1)), False, name=leaf, tip=tip))
    panel.add(node(HUB, "hub", radius=15))
    for leaf in LEAVES:
        stops = [_place(leaf, each) for each in MINUTES]
        x = [stop.real for stop in stops]
        y = [stop.imag for stop in stops]
        outward = (at[leaf] - HUB) / abs(at[leaf] - HUB)
        rail = track([leaf], MINUTES.index(minutes[leaf]), f"{minutes[leaf]} minutes", x, y)
        upward = 1j if outward.real < 0.1 else -1j  # across the rail
        beside = at[leaf] + outward * (14 + 30 * upward)
        panel.add(text(beside, f"{leaf}: {minutes[leaf]}", class_="halo", font_weight="bold"))
        panel.add(handle(f"The time of spoke {leaf}", at[leaf], rail, direction=outward))
    return panel


def _choices(minutes: Minutes) -> Panel:
    """For each pair, a bar for the way through the hub, against a line for the bypass."""
    panel = Panel("For each of the ten pairs, the time through the hub against that of its bypass.")
    panel.add(text(24 + 16j, "Minutes through the hub", side="e", font_weight="bold"))
    for row, (a, b, colour) in enumerate(PAIRS):
        left = complex(64, 34 + 24 * row + 28 * colour)
        through = minutes[a] + minutes[b]
        joins = _joins(minutes, a, b, colour)
        panel.add(text(left - 8, f"{a}–{b}", size=12, side="w"))
        panel.add(box(left - 8j, through, 16, "alarm" if joins else "faint"))
        panel.add(text(left + 6, str(through), "paper" if joins else "ink", 12, "e"))
        panel.add(text(left + 250, "joins" if joins else "stays", "alarm" if joins else "grey", 12, "e"))
    for colour, time in BYPASS.items():
        top = complex(64 + time, 148 * colour - 98)
        panel.add(line([top, top + 120j], COLORS[colour], 2.5))
        panel.add(text(top, f"bypass {time}", COLORS[colour], 12, "n"))
    return panel


def _draw(**minutes: int) -> View:
    design = design_for(minutes)
    even = _even_ratio()
    joining = sum(_joins(minutes, *pair) for pair in PAIRS)
    verdict = f"The best even choice gives {even:.4f}."
    if abs(design.ratio - even) < 1e-9:
        verdict = "No even choice is better."
    elif design.ratio < even:
        verdict = f"That beats every even choice, whose best is {even:.4f}."
    who = f"Of the ten pairs, {joining or 'none'} {'join' if joining > 1 else 'joins'} the spokes."
    sentence = f"{who} The cost is {design.ratio:.4f} times the lower bound. {verdict}"
    return View([_map(design, minutes), _choices(minutes)], sentence)


def pentagon() -> Explorer:
    """Choose the times of the star's five spokes, and try to beat the best even choice.

    See Chapter 17.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.pentagon()
    """
    # Five sliders have too many combinations for frames, so on the website Python draws each picture.
    controls: dict[str, Control] = {leaf: Slider(f"Spoke {leaf}", 80, MINUTES, ()) for leaf in LEAVES}
    return Explorer(_draw, controls)
