"""A network or a design as a map."""

import functools
import itertools
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import Design, Network
from ..design import routes_among
from ..network import arrays_of
from .labels import label_places
from .layout import coordinates, fitted
from .marks import HEIGHT, WIDTH, Mark, Panel, box, chip, counted, disc, figures, group, line, pair, room_for, text
from .pens import MOST_WITH_LABELS, Scales, additions, bundled, key, pens
from .roads import RADIUS, Course, Pen, courses, ghost, grip, node, outward, road
from .routes import lights, listing, routes_of, traffic, trip_name
from .words import road_name, tips, usual_labels

MOST_POINTED = 1000  # beyond this many edges, a map is only drawn
FOOT = 84  # the room under an explorer's map for its key and its trips


class Grip(NamedTuple):
    """The slider that a road's handle moves. The handle's name starts with `sets`."""

    control: str
    options: Sequence[float]
    value: float
    sets: str = "Width of"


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
    thickest = float(np.clip(np.median([street.length for street in streets]) / 4, 2.2, 6))
    aside = [-0.22 * thickest * street.left if directed else 0 for street in streets]
    return [Course(street.start + shift, street.end + shift) for street, shift in zip(streets, aside)], thickest


@functools.lru_cache(maxsize=8)
def _catch(streets: tuple[Course, ...]) -> tuple[Mark, list[list[float]]]:
    """One unseen mark that catches the pointer for all streets, and a spot on each. Twins have different spots."""
    [catch] = bundled(streets, [Pen("clear", 14)] * len(streets))
    return catch, [pair(street.at(0.62)) for street in streets]


class Still(Panel):
    """A map that is only looked at. With `labels` it has arrows and names too, and with None it is a plan of streets.

    Its nodes fill the `size`, and its labels may lie beyond. All of it is within the bounds of the points in `extent`.
    `harm` says how crowded it is.
    """

    def __init__(self, subject: Network | Design, scales: Scales, labels: Sequence[str] | None, size: complex) -> None:
        self.subject = subject
        self.net = subject.network if isinstance(subject, Design) else subject
        parts = f"{counted(len(self.net.nodes), 'node')} and {counted(len(self.net.edges), 'road')}"
        super().__init__(f"A map of {parts}.", size.real, size.imag)
        self.scales = scales
        self.harm = 0.0
        self.extent: list[complex] = []
        if labels is None:
            self.draw_streets()
        else:
            self.draw_roads(labels)

    def frame(self, margin: complex) -> tuple[complex, complex]:
        """The top left and the bottom right of the area for the nodes. Only an explorer needs a margin."""
        return 0j, complex(self.width, self.height)

    def draw_streets(self) -> None:
        """Straight lines, without arrows or names."""
        self.points, ends = placed(self.net, *self.frame(10 + 8j))
        self.roads, self.thickest = _lanes(self.points, ends, self.net.directed)
        strokes = pens(self.subject, self.scales, self.thickest)
        capacity = self.subject.capacity
        if capacity is not None and self.scales.color is None:  # zone connectors would hide the streets
            for e in np.flatnonzero(np.isinf(capacity) | (capacity == 0) | arrays_of(self.net).latencies.constant):
                strokes[e] = Pen("faint", 0.6)
        self.add(*additions(self.subject, self.roads, strokes), *bundled(self.roads, strokes))
        self.extent += self.points

    def draw_roads(self, labels: Sequence[str]) -> None:
        self.lay_out(0j, 12 if len(labels) <= MOST_WITH_LABELS else 6)
        self.add(*(road(course, pen, self.net.directed) for course, pen in zip(self.roads, self.strokes)))
        self.write(labels, list(map(room_for, labels)), {}, (), None)
        self.extent += [point + side * (RADIUS + RADIUS * 1j) for point in self.points for side in (1, -1)]
        self.extent += [course.at(0.5) for course in self.roads]
        self.harm += sum(0 < abs(a - b) < 4 * RADIUS for a, b in itertools.combinations(self.points, 2))

    def lay_out(self, margin: complex, thickest: float) -> None:
        """Find the nodes' points and the roads' courses, and draw the bands under widened roads."""
        self.points, ends = placed(self.net, *self.frame(margin))
        self.roads = courses(self.points, ends)
        self.thickest = thickest
        self.strokes = pens(self.subject, self.scales, thickest)
        self.add(*additions(self.subject, self.roads, self.strokes))

    def light(self, e: int) -> None:
        """Put a band under one road, if there is such a road."""
        if e >= 0:
            self.marks.insert(0, line(self.roads[e].points(), "highlight", self.thickest + 12, opacity=0.3))

    def long_names(self) -> list[str]:
        """The names that stand beside their nodes, and "" for each that fits into its circle."""
        names = map(str, self.net.nodes)
        return [textwrap.fill(name, 16, max_lines=5) if room_for(name, 11).real > 2 * RADIUS else "" for name in names]

    def write(
        self, labels: Sequence[str], rooms: list[complex], nodes: Mapping[Any, Any], railed: Any, corner: Any
    ) -> None:
        """The nodes with their names, and the labels. `nodes` has the keywords of those that can be touched."""
        long_names = self.long_names()
        rooms = rooms + [room_for(name, 13) for name in long_names]  # at 12 in bold, they are about that wide
        middles, self.harm = label_places(self.points, tuple(self.roads), tuple(railed), corner, tuple(rooms))
        for name, point, long_name, middle in zip(self.net.nodes, self.points, long_names, middles[len(self.roads) :]):
            self.add(node(point, "" if long_name else str(name), **nodes.get(name, {})))
            if long_name:
                self.add(text(middle, long_name, size=12, class_="halo", font_weight="bold"))
        for middle, label, room in zip(middles, labels, rooms):
            if label and not corner:  # a patch, since it may stand on its road
                self.add(box(middle - room / 2 - 2 - 1j, room.real + 4, room.imag + 2, "paper", rx=5))
            if label:
                self.add(text(middle, label, size=12, class_="halo"))
        self.extent += [middle + side * room / 2 for middle, room in zip(middles, rooms) if room for side in (1, -1)]


class Bare(Still):
    """An explorer's map of a network that has no design yet. Its nodes stand where those of a `Map` do."""

    def __init__(self, net: Network, labels: Sequence[str]) -> None:
        super().__init__(net, Scales(5, 1), labels if len(labels) <= MOST_WITH_LABELS else None, complex(WIDTH, HEIGHT))

    def frame(self, margin: complex) -> tuple[complex, complex]:
        margin = margin or complex(0.1 * WIDTH, 36)
        return margin, complex(WIDTH, HEIGHT - FOOT) - margin


class Map(Still):
    """An explorer's map of a design, over its key and a row of trips to choose from. Each road tells its numbers.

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
        self.design = design
        self.touch = touch
        self.pace = pace
        self.top = top
        if len(design.network.edges) > MOST_WITH_LABELS:
            labels = None
        elif labels is None:
            labels = usual_labels(design)
        super().__init__(design, scales, labels, size)
        self.alt += " Width shows capacity, and colour load."
        self.add(key(complex(self.width / 2, self.height - 52), design, scales))

    def frame(self, margin: complex) -> tuple[complex, complex]:
        foot = FOOT + (16 if self.touch.grips else 0)
        return margin + self.top * 1j, complex(self.width, self.height - foot) - margin

    def draw_streets(self) -> None:
        super().draw_streets()
        if len(self.roads) <= MOST_POINTED:
            self._trips(2 * self.thickest + 6)
            catch, spots = _catch(tuple(self.roads))
            ring = disc(0j, 7, "none", stroke="highlight", stroke_width=3, class_="spot")
            self.add(group(catch, ring, name="The roads", tips=tips(self.design), spots=spots))

    def draw_roads(self, labels: Sequence[str]) -> None:
        self.lay_out(complex(0.1 * self.width, 36 if any(labels) else 20), self.width / 26)
        self._trips(self.thickest + 14)
        for e, (pen, tip) in enumerate(zip(self.strokes, tips(self.design))):
            name = "Road " + tip.partition("\n")[0]
            act, on = self.touch.switches.get(e, (None, None))
            if on is False:
                self.add(ghost(self.roads[e], name=name, act=act, on=on))
            else:
                self.add(road(self.roads[e], pen, self.net.directed, name=name, tip=tip, act=act, on=on))
        if self.pace:
            self.add(*traffic(self.design, self.roads, *self.pace))
        # No label's room depends on its words, so none jumps about while the numbers change.
        lines = 3 if any(label.count("\n") > 1 for label in labels) else 2
        room = complex(66, 15 * lines) if any(len(label) > 5 for label in labels) else complex(24, 12)
        rooms = [room if e < len(labels) else 0 for e in range(len(self.roads))]
        self.write(labels, rooms, self.touch.nodes, self.touch.grips, complex(self.width, self.height - FOOT))
        for e, (control, options, value, sets) in self.touch.grips.items():
            name = f"{sets} {road_name(*self.net.edges[e][:2], self.net.directed)}"
            side = outward(self.roads[e], self.points)
            self.add(*grip(self.roads[e], side, name, [control], options.index(value), len(options), figures(value)))

    def _trips(self, band: float) -> None:
        """A button for each of the largest trips that there is room for. It shows that trip's routes."""
        net = self.net
        largest = sorted(range(len(net.commodities)), key=lambda k: -net.commodities[k].demand)
        room = self.width - 70
        chosen = []
        for k in largest[:6]:
            room -= room_for(trip_name(net, k)).real + 19
            if room >= 0:
                chosen.append(k)
        at = complex(62, self.height - 17)
        self.add(text(at - 6, "Trips", "grey", 12, "w"))
        used = routes_among(self.design, chosen)
        minded = "time + toll" if self.design.toll.any() else "time"
        for k in sorted(chosen):
            name = trip_name(net, k)
            routes = routes_of(self.design, used, k)
            self.marks.insert(0, lights(routes, self.roads, band, only=name))  # under the roads
            self.add(listing(routes, complex(16, self.height - 74), self.width - 32, minded, only=name))
            self.add(chip(at, name, name=f"Trip {name}", pick=name))
            at += room_for(name).real + 19
