"""A design as a map: width shows capacity, colour shows load, and each road tells its numbers."""

import functools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._engine.latency.latency import as_typed
from ..design import Design, routes_among
from ..draw._layout import coordinates, fitted
from ..draw._network import SMALL, Scales, flow_labels, widened
from ..network import Network, arrays_of
from .marks import (
    HEIGHT,
    WIDTH,
    Mark,
    Panel,
    chip,
    counted,
    disc,
    figures,
    group,
    line,
    mark,
    outline,
    pair,
    text,
    text_width,
)
from .roads import Course, Pen, courses, ghost, grip, label_places, node, outward, road
from .routes import lights, listing, routes_of, traffic, trip_name

SHADES = 10  # of load, in picture.css
MOST_POINTED = 1000  # beyond this many edges, a map is only drawn
FOOT = 84  # the room under a map for its key and its trips


class Grip(NamedTuple):
    """The slider that a road's handle moves."""

    control: str
    options: Sequence[float]
    value: float


class Switch(NamedTuple):
    """What a click on a road reports, and whether the road is there."""

    act: Sequence[Any]
    on: bool


class Touch(NamedTuple):
    """What can be done to a map. Roads go by their numbers, and `nodes` gives each the keywords for its mark."""

    grips: Mapping[int, Grip] = {}
    switches: Mapping[int, Switch] = {}
    nodes: Mapping[Any, Mapping[str, Any]] = {}


UNTOUCHED = Touch()


def pens(design: Design, scales: Scales, thickest: float) -> list[Pen]:
    """How each edge is drawn. An edge without flow is faint, and a closed one is dashed."""
    widest, fullest = scales
    widths = thickest * (0.14 + 0.86 * np.minimum(design.capacity / widest, 1))
    shades = np.minimum(design.load / fullest * SHADES, SHADES - 1).astype(int)
    empty = design.flow <= 1e-9 * design.flow.max()
    result = []
    for width, shade, is_empty, z in zip(widths.tolist(), shades.tolist(), empty.tolist(), design.capacity.tolist()):
        pen = Pen("faint" if is_empty else f"load{shade}", round(width, 1))
        result.append(pen if z else Pen("wire", round(width, 1), "5 5"))
    return result


def additions(design: Design, roads: Sequence[Course], strokes: Sequence[Pen]) -> list[Mark]:
    """A band under each road that was widened."""
    return [line(roads[e].points(), "improve", strokes[e].width + 10, opacity=0.38) for e in widened(design)]


def road_name(tail: Any, head: Any, directed: bool) -> str:
    return f"{tail} {'→' if directed else '–'} {head}"


def tips(design: Design, names: Sequence[str] = ()) -> list[str]:
    """What each road says when it is pointed at. By default it is named by its ends."""
    net = design.network
    names = names or [road_name(edge.tail, edge.head, net.directed) for edge in net.edges]
    numbers = zip(design.capacity.tolist(), design.flow.tolist(), design.latency.tolist())
    result = []
    for name, edge, (z, v, time) in zip(names, net.edges, numbers):
        state = f"capacity {figures(z)}\nflow {figures(v)}\ntime {figures(time)}"
        result.append(f"{name}\nlatency {as_typed(edge.latency)}\n{state}")
    return result


def placed(net: Network, low: complex, high: complex) -> tuple[tuple[complex, ...], tuple[tuple[int, int], ...]]:
    """The nodes' points within a rectangle, with north up, and the nodes' numbers at the ends of each edge."""
    points, ends = coordinates(net)
    points = fitted(points * (1, -1), (low.real, low.imag), (high.real, high.imag))
    return tuple(complex(x, y) for x, y in points.tolist()), tuple(map(tuple, ends.tolist()))


@functools.lru_cache(maxsize=8)
def _lanes(
    points: tuple[complex, ...], ends: tuple[tuple[int, int], ...], directed: bool
) -> tuple[list[Course], float]:
    """Straight streets, on which each direction keeps to its right, and the width of the widest."""
    streets = [Course(points[tail], points[head]) for tail, head in ends]
    thickest = float(np.clip(np.median([street.length for street in streets]) / 4, 1.6, 6))
    aside = [-0.22 * thickest * street.left if directed else 0 for street in streets]
    return [Course(street.start + shift, street.end + shift) for street, shift in zip(streets, aside)], thickest


@functools.lru_cache(maxsize=8)
def _catch(streets: tuple[Course, ...]) -> tuple[Mark, list[list[float]]]:
    """One unseen mark that catches the pointer for all streets, and a spot on each. Twins have different spots."""
    [catch] = bundled(streets, [Pen("clear", 14)] * len(streets))
    return catch, [pair(street.at(0.62)) for street in streets]


def bundled(roads: Sequence[Course], strokes: Sequence[Pen]) -> list[Mark]:
    """Roads without arrows or behaviour. All of one pen are one mark, which a browser draws far more quickly."""
    bundles = defaultdict(list)
    for course, pen in zip(roads, strokes):
        bundles[pen].append(outline(course.points() if course.bulge else course[:2]))
    return [mark("path", d="".join(each), stroke=pen.color, stroke_width=pen.width) for pen, each in bundles.items()]


def key(middle: complex, fullest: float, **behaviour: Any) -> Mark:
    """What width and colour mean."""
    start = middle + 38
    shades = [line([start + 5 * i, start + 5 * i + 5.3], f"load{i}", 7) for i in range(SHADES)]
    before = text(start - 5, "width: capacity   load: 0", "grey", 12, "w")
    return group(before, *shades, text(start + 55, f"{fullest:.2g}", "grey", 12, "e"), **behaviour)


class Map(Panel):
    """A design's map, over its key and a row of trips to choose from.

    With a `pace`, the flow that counts as busy and the time that counts as slow, traffic moves.
    """

    def __init__(
        self,
        design: Design,
        scales: Scales,
        labels: Sequence[str] | None = None,
        *,
        touch: Touch = UNTOUCHED,
        pace: tuple[float, float] | None = None,
        size: complex = complex(WIDTH, HEIGHT),
        top: float = 0,
    ) -> None:
        net = design.network
        parts = f"{counted(len(net.nodes), 'node')} and {counted(len(net.edges), 'road')}"
        alt = f"A map of {parts}. Width shows capacity, and colour load."
        super().__init__(alt, size.real, size.imag)
        self.design = design
        self.corner = size - FOOT * 1j
        if len(net.edges) > SMALL:
            self._streets(scales, top)
        else:
            self._roads(scales, flow_labels(design) if labels is None else labels, touch, pace, top)
        self.add(key(complex(self.width / 2, self.height - 52), scales[1], only=""))

    def _roads(
        self,
        scales: Scales,
        labels: Sequence[str],
        touch: Touch,
        pace: tuple[float, float] | None,
        top: float,
    ) -> None:
        """A small network, with arrows, names and labels."""
        design = self.design
        net = design.network
        grips = touch.grips
        margin = complex(0.1 * self.width, 36 if any(labels) else 20)
        self.points, ends = placed(net, margin + top * 1j, self.corner - margin - (16j if grips else 0))
        self.roads = courses(self.points, ends)
        thickest = self.width / 26
        self._trips(thickest + 14)
        strokes = pens(design, scales, thickest)
        self.add(*additions(design, self.roads, strokes))
        for e, (pen, tip) in enumerate(zip(strokes, tips(design))):
            name = "Road " + tip.partition("\n")[0]
            act, on = touch.switches.get(e, (None, None))
            if on is False:
                self.add(ghost(self.roads[e], name=name, act=act, on=on))
            else:
                self.add(road(self.roads[e], pen, net.directed, name=name, tip=tip, act=act, on=on))
        if pace:
            self.add(*traffic(design, self.roads, *pace))
        self.add(*(node(point, str(name), **touch.nodes.get(name, {})) for point, name in zip(self.points, net.nodes)))
        if any(labels):
            room = complex(66, 32) if any(len(label) > 5 for label in labels) else complex(18, 12)
            places = label_places(self.points, tuple(self.roads), tuple(grips), self.corner, room)
            self.add(*(text(place, label, size=12, class_="halo") for place, label in zip(places, labels) if label))
        for e, (control, options, value) in grips.items():
            name = f"Width of {road_name(*net.edges[e][:2], net.directed)}"
            side = outward(self.roads[e], self.points)
            self.add(*grip(self.roads[e], side, name, [control], options.index(value), len(options), figures(value)))

    def _streets(self, scales: Scales, top: float) -> None:
        """A large network, as straight lines without arrows or names."""
        design = self.design
        net = design.network
        self.points, ends = placed(net, complex(10, 8 + top), self.corner - (10 + 6j))
        self.roads, thickest = _lanes(self.points, ends, net.directed)
        strokes = pens(design, scales, thickest)
        for e in np.flatnonzero(np.isinf(design.capacity) | arrays_of(net).latencies.constant):
            strokes[e] = Pen("faint", 0.5)  # zone connectors would hide the streets
        for e in np.flatnonzero(design.capacity == 0):
            strokes[e] = Pen("faint", 0.8)
        is_pointed = len(self.roads) <= MOST_POINTED
        if is_pointed:
            self._trips(2 * thickest + 6)
        self.add(*bundled(self.roads, strokes))
        if is_pointed:
            catch, spots = _catch(tuple(self.roads))
            ring = disc(0j, 7, "none", stroke="highlight", stroke_width=3, class_="spot")
            self.add(group(catch, ring, name="The roads", tips=tips(design), spots=spots))

    def _trips(self, band: float) -> None:
        """A button for each of the largest trips that there is room for. It shows that trip's routes."""
        net = self.design.network
        largest = sorted(range(len(net.commodities)), key=lambda k: -net.commodities[k].demand)
        room = self.width - 70
        chosen = []
        for k in largest[:6]:
            room -= text_width(trip_name(net, k), 12) + 19
            if room >= 0:
                chosen.append(k)
        at = complex(62, self.height - 17)
        self.add(text(at - 6, "Trips", "grey", 12, "w"))
        used = routes_among(self.design, chosen)
        for k in sorted(chosen):
            name = trip_name(net, k)
            routes = routes_of(self.design, used, k)
            self.add(lights(routes, self.roads, band, only=name))
            self.add(listing(routes, complex(16, self.height - 74), self.width - 32, only=name))
            self.add(chip(at, name, name=f"Trip {name}", pick=name))
            at += text_width(name, 12) + 19
