"""The fan, in which the planner has only the road's time to choose."""

import functools
import math
from collections.abc import Hashable

from .. import Design, Network, Permanent, equilibrium
from .._scene.charts import Chart
from .._scene.marks import Panel, counted, handle, line, text, track
from .._scene.roads import Course, Pen, node, road
from .._scene.words import tips
from ..theory.fan import Fan, fan_of
from ._definition import Control, Menu, Slider, View, steps
from ._explorer import Explorer

TIMES = steps(0.8, 2.1, 0.025)
TOWNS = [1, 3, 4, 9, 19]  # for these, every bypass's time is a stop of the slider
KINDS = ["as in the proof", "all the same"]
TIE = 1e-9


@functools.cache
def _fan(towns: int, kind: str) -> tuple[Fan, Network]:
    """The affine fan, with wires for ramps."""
    fan = fan_of(towns, 1)
    if kind != KINDS[0]:
        each = (fan.crowd - fan.demand[0]) / towns
        fan = fan._replace(demand=(fan.demand[0], *[each] * towns))
    ramps = [(f"o{i}", "s", Permanent(0), 0) for i in range(1, towns + 1)]
    return fan, Network([*fan.edges(), *ramps], fan.commodities())


def _joining(fan: Fan, time: float) -> list[int]:
    """The towns whose bypass is slower than the road."""
    return [i for i, bypass in enumerate(fan.time, 1) if bypass > time + TIE]


def _flow(fan: Fan, time: float) -> float:
    return fan.demand[0] + sum(fan.demand[i] for i in _joining(fan, time))


def cost_at(fan: Fan, time: float) -> float:
    """The cost of the affine fan in closed form, for whole curves."""
    joining = _joining(fan, time)
    bypassing = sum(bypass * fan.demand[i] for i, bypass in enumerate(fan.time, 1) if i not in joining)
    return (time + 1 / time) * _flow(fan, time) + bypassing


def _height(time: float) -> float:
    return 262 - 186 * (time - TIMES[0])


def _map(fan: Fan, design: Design, time: float) -> Panel:
    """Each town stands as high as its bypass takes. So those above the road's time are those that join it."""
    panel = Panel(f"{counted(fan.towns, 'town')} above the road from s to t, each with a ramp to s and a bypass to t.")
    at: dict[Hashable, complex] = {"s": 96 + 292j, "t": 356 + 292j}
    at |= {f"o{i}": complex(226, _height(bypass)) for i, bypass in enumerate(fan.time, 1)}
    panel.add(line([complex(52, _height(TIMES[0])), complex(52, _height(TIMES[-1]))], "grey", 1))
    panel.add(*(text(complex(38, _height(tick)), f"{tick:g}", "grey", 12, "w") for tick in (1, 1.5, 2)))
    panel.add(text(0j, "time of the road, or of a bypass", transform="translate(9 142) rotate(-90)"))
    edges = zip(design.network.edges, design.flow.tolist(), tips(design))
    for edge, flow, tip in sorted(edges, key=lambda each: each[1]):  # so the empty ones lie underneath
        is_used = flow > 1e-4
        color = "alarm" if edge.head == "s" else "routing"
        pen = Pen(color, round(1 + 7 * flow, 1)) if is_used else Pen("faint", 1)
        name = "Road " + tip.partition("\n")[0]
        panel.add(road(Course(at[edge.tail], at[edge.head]), pen, is_used, name=name, tip=tip))
    level = _height(time)
    panel.add(line([complex(52, level), complex(356, level)], "highlight", 2, "6 4"))
    panel.add(text(complex(362, level), "τ", size=15, side="e"))
    radius = min(13, 88 / (fan.towns + 1))
    panel.add(*(node(at[f"o{i}"], str(i) if radius > 8 else "", radius=radius) for i in range(1, fan.towns + 1)))
    panel.add(node(at["s"], "s"), node(at["t"], "t"))
    panel.add(text(150 + 120j, "ramps", "grey", 12, "w", class_="halo"))
    panel.add(text(298 + 120j, "bypasses", "grey", 12, "e", class_="halo"))
    panel.add(text(226 + 320j, f"the road: flow {design.flow[0]:.2f}, capacity {design.capacity[0]:.2f}", size=12))
    stops = track(["time"], TIMES.index(time), f"{time:g}", y=map(_height, TIMES))
    panel.add(handle("The road's time", complex(52, level), stops, direction=1j))
    return panel


def _teeth(fan: Fan, bound: float, time: float) -> tuple[Chart, float]:
    """The cost against the road's time, and its least value. It drops wherever a town returns to its bypass."""
    corners = sorted([*TIMES, *(bypass - 2 * TIE for bypass in fan.time)])
    ratio = {corner: cost_at(fan, corner) / bound for corner in corners}
    least = min(ratio.values())
    alt = f"The cost against the road's time is a row of teeth, whose lowest points are at {least:.4f}."
    chart = Chart(alt, "the road's time τ", (TIMES[0], TIMES[-1]), "cost ÷ lower bound", (0.985, 1.26))
    chart.curve(chart.xlim, [1, 1], "grey", 1, "6 4")
    chart.curve(chart.xlim, [least, least], "routing", 1.2, "6 4")
    chart.curve(corners, list(ratio.values()), width=2)
    chart.label(TIMES[0], 1, "the relaxation", "grey", "ne")
    chart.label(TIMES[-1], least - 0.008, f"optimum {least:.4f}", "routing", "sw")
    at_stops = [ratio[stop] for stop in TIMES]
    chart.knob("The road's time, on the curve", "time", TIMES.index(time), f"{time:g}", TIMES, at_stops)
    return chart, least


def _draw(towns: int, kind: str, time: float) -> View:
    numbers, net = _fan(towns, kind)
    design = equilibrium(net, [_flow(numbers, time) / time] + [math.inf] * (2 * towns), gap=1e-13)
    chart, least = _teeth(numbers, design.lower_bound, time)
    joining = len(_joining(numbers, time))
    who = f"{counted(joining, 'town')} {'joins' if joining == 1 else 'join'}" if joining else "no town joins"
    verdict = "No time is better." if design.ratio < least + 1e-6 else f"The best time gives {least:.4f}."
    sentence = f"The road takes {time:g}, and {who} it. The cost is {design.ratio:.4f} times the lower bound."
    return View([_map(numbers, design, time), chart], f"{sentence} {verdict}")


def fan() -> Explorer:
    """Choose the time of the fan's road, and look for a good one.

    See Chapter 14.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.fan()
    """
    controls: dict[str, Control] = {
        "towns": Menu("Towns", 3, TOWNS, TOWNS),
        "kind": Menu("Their demands", KINDS[0], KINDS, KINDS),
        "time": Slider("Road's time τ", 1.4, TIMES),
    }
    return Explorer(_draw, controls)
