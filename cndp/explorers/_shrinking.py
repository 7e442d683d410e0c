"""BringToEquilibrium line by line, and road by road."""

import functools
import textwrap
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import Design, Network, examples, relax
from .._engine import Array, all_or_nothing
from .._scene.charts import Bar, bar
from .._scene.maps import Map
from .._scene.marks import figures, text
from .._scene.pens import ranges
from .._scene.routes import route_name
from ..design import Route, routes_among
from ..network import arrays_of
from ._definition import Slider, View
from ._explorer import Explorer
from ._networks import Networks, limited
from ._worksheet import LINES, Worksheet, digits, given, road_names, table

CODE = (
    "(v*, z*) ← the relaxation's solution",
    "for each edge:  u ← v*/z*",
    "    solve S(u/γ) = S(u) + uS′(u)",
    "    z ← γ z*",
    "return (v*, z)",
)


def shrinking(net: Network | None = None) -> Explorer:
    """Step through BringToEquilibrium line by line.

    See Chapter 5.

    Parameters
    ----------
    net
        The network that it starts from, of up to 200 roads. By default it is the three towns with a longer ring road.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import examples, explorers
    >>> explorer = explorers.shrinking(examples.valley())
    """
    towns = examples.three_towns()
    tied = towns.replace(latency=["x", "x", "6 + x"])
    networks = Networks(net, {"three towns, with a tie": tied, "three towns": towns, "valley": examples.valley()}, 2)
    first = _run(limited(networks[networks.menu.value]))
    stops = networks.options(lambda net: range(len(_run(net).program)))
    step = Slider("Step", 0, stops, range(len(first.program)))
    return networks.explorer(_draw, {"step": step}, _still={"step": min(3, len(first.program) - 1)})


class _Run(NamedTuple):
    relaxed: Design
    gamma: Array
    routes: list[Route]  # one for each trip that travels
    compared: list[Route]  # the route of the trip that is tempted most, and the one that tempts it
    program: list[tuple[int, int]]  # each step's line and edge


def _savings(design: Design, routes: list[Route]) -> list[float]:
    """The time that a driver on each route could save."""
    quickest = arrays_of(design.network).distances(design.latency)
    savings = [(design.latency[list(route.edges)].sum(), quickest[route.commodity]) for route in routes]
    return [time - least if time > least * (1 + 1e-9) else 0 for time, least in savings]


@functools.lru_cache(maxsize=8)
def _run(net: Network) -> _Run:
    """The roads of the trip that is tempted most come first."""
    arrays = arrays_of(net)
    relaxed = relax(net)
    routes = relaxed.routes()
    savings = _savings(relaxed, routes)
    compared = [route for route, saving in zip(routes, savings) if saving == max(savings)][:1]
    if any(savings):
        selfish = Design(net, relaxed.capacity, all_or_nothing(arrays.trees(relaxed.latency)))
        compared += routes_among(selfish, [compared[0].commodity])
    first = compared[0].edges if compared else ()
    edges = sorted(np.flatnonzero(relaxed.flow * net.price).tolist(), key=lambda e: e not in first)
    program = [(1, -1), *((line, e) for e in edges for line in (2, 3, 4)), (5, -1)]
    return _Run(relaxed, arrays.latencies.shrink_factor(relaxed.load, arrays.weight), routes, compared, program)


def _draw(net: Network, step: int) -> View:
    relaxed, gamma, routes, compared, program = _run(net)
    step = step if step < len(program) else 0  # as the slider shows it, after a change to a smaller network
    line, e = program[step]
    weight = arrays_of(net).weight
    edges = range(len(net.edges))
    done = set(program[: step + 1])
    design = replace(relaxed, capacity=np.where([(4, each) in done for each in edges], gamma, 1) * relaxed.capacity)

    picture = _picture(design, compared)
    picture.light(e)

    columns = given(net) | {"v*": relaxed.flow, "z*": relaxed.capacity, "w": weight}
    for title, since, values in (("u", 2, relaxed.load), ("γ", 3, gamma), ("z", 4, design.capacity)):
        columns[title] = [values[each] if (since, each) in done else None for each in edges]
    places = [_next_turn(program, step, each) for each in LINES]

    road = road_names(net)[e]
    flow, before, load, factor = (digits(each[e]) for each in (relaxed.flow, relaxed.capacity, relaxed.load, gamma))
    actions = (
        "The relaxation has sent each trip along a lightest path.",
        f"The road {road} has the load u = {flow}/{before} = {load}.",
        f"To lift the time on {road} to its weight {digits(weight[e])}, take γ = {factor}.",
        f"The capacity of {road} shrinks to {factor} · {before} = {digits(design.capacity[e])}.",
        f"On each used road the time now equals the weight, and the ratio is {digits(design.ratio)}.",
    )
    saving = max(_savings(design, routes), default=0)
    state = f"A driver could save {digits(saving)} by another route." if saving else "No driver can save time."
    sentence = f"{actions[line - 1]} {state} The cost is {digits(design.cost)}."
    return View([picture], sentence, sheet=Worksheet(CODE, line, table(columns), "", e, places))


def _picture(design: Design, compared: list[Route]) -> Map:
    """The map, under a bar for each of these routes."""
    relaxed, gamma, *_ = _run(design.network)
    scales = ranges([relaxed, replace(relaxed, capacity=gamma * relaxed.capacity)])
    roads = zip(design.capacity, design.latency)
    labels = [f"z = {figures(z)}\ntime {figures(time)}" if z else "closed" for z, time in roads]
    picture = Map(design, scales, labels, size=380 + 410j, top=104)
    weights = [arrays_of(design.network).weight[list(route.edges)].sum() for route in compared]
    for i, route in enumerate(compared):
        times = design.latency[list(route.edges)]
        name = f"{textwrap.shorten(route_name(route), 28, placeholder=' …')} ({'not used' if i else 'used'})"
        row = Bar(name, "routing" if i else "bring_to_equilibrium", times, digits(times.sum()), weights[i])
        picture.add(bar(complex(24, 2 + 42 * i), 332, row, 1.05 * max(weights) or 1))
        picture.alt += f" {name} takes {row.note}."
    picture.add(text(190 + 94j, "bars: travel time    ticks: weight", "grey", 12))
    return picture


def _next_turn(program: list[tuple[int, int]], step: int, line: int) -> int:
    """The step at which this line runs next, or else has last run. A line that never runs leaves the step as it is."""
    turns = [turn for turn, (other, _) in enumerate(program) if other == line]
    return next((turn for turn in turns if turn > step), turns[-1] if turns else step)
