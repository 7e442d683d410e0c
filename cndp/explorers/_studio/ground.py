"""The plan as the reader sees and touches it: nodes and roads on the ground, over a row of trips."""

from collections.abc import Sequence

from ... import Design
from ..._scene.labels import label_places
from ..._scene.marks import Panel, box, chip, counted, disc, figures, group, line, text, text_width
from ..._scene.pens import MOST_WITH_LABELS, Scales, additions, key, pens
from ..._scene.roads import RADIUS, Pen, courses, grip, node, outward, road
from ..._scene.routes import lights, listing, routes_of, traffic
from ..._scene.words import tips, usual_labels
from ...design import routes_among
from .edits import widths
from .plan import GROUND, Plan, typed
from .scores import HEIGHT
from .solving import Part


def _short(words: str, limit: int = 14) -> str:
    return words if len(words) <= limit else words[: limit - 1] + "…"


class Ground(Panel):
    """Without a `design`, the roads are plain. The `marked` parts are at fault."""

    def __init__(
        self, plan: Plan, chosen: Part | None, marked: Sequence[Part], design: Design | None, scales: Scales, title: str
    ) -> None:
        nodes = counted(len(plan.places), "node")
        roads = counted(len(plan.roads), "road")
        alt = f"A drawing of {nodes}, {roads} and {counted(len(plan.trips), 'trip')}. {title}"
        super().__init__(alt, GROUND.real, HEIGHT)
        self.plan = plan
        self.chosen = chosen
        self.marked = marked
        self.points = tuple(map(plan.pixel, range(len(plan.places))))
        self.roads = courses(self.points, tuple(each[:2] for each in plan.roads))
        self.radius = RADIUS if len(plan.places) <= 16 else 10
        ground = box(1 + 1j, GROUND.real - 2, GROUND.imag - 2, "wash", rx=8, fill_opacity=0.35, stroke="faint")
        self.add(ground | {"name": "The ground", "act": ["ground"], "located": True})
        self.add(text(10 + 14j, title, "grey", 12, "e"))
        if not plan.places:
            self.add(text(GROUND / 2, "Click anywhere to add a node", "grey", 16))
        self._bands()
        self._roads(design, scales)
        self._places()
        if len(plan.roads) <= MOST_WITH_LABELS and plan.widens:
            self._capacities(design)
        elif len(plan.roads) <= MOST_WITH_LABELS:
            self._labels()
        if chosen and chosen[0] == "road" and (plan.roads[chosen[1]].can_grow or not plan.widens):
            self._handle(chosen[1])
        self._trips()

    def _color(self, part: Part) -> str | None:
        """The colour that sets a part off, if any."""
        if part in self.marked:
            return "alarm"
        return "highlight" if part == self.chosen else None

    def _bands(self) -> None:
        """Under the roads and under the ends of the trips that are chosen or at fault."""
        for e, course in enumerate(self.roads):
            color = self._color(("road", e))
            if color:
                self.add(line(course.points(), color, 1.8 * self.radius, opacity=0.4))
        for k, trip in enumerate(self.plan.trips):
            color = self._color(("trip", k))
            if color:
                self.add(*(disc(self.points[end], self.radius + 9, color, opacity=0.45) for end in trip[:2]))

    def _roads(self, design: Design | None, scales: Scales) -> None:
        plan = self.plan
        names = [plan.between(*each[:2]) for each in plan.roads]
        strokes = [Pen("grey", 3)] * len(names)
        notes = [f"{name}\nlatency {typed(each.latency)}" for name, each in zip(names, plan.roads)]
        if design:
            strokes = pens(design, scales, self.radius if len(names) <= MOST_WITH_LABELS else 7)
            notes = tips(design, names)
            self.add(*additions(design, self.roads, strokes))
            if self.chosen and self.chosen[0] == "trip":
                routes = routes_of(design, routes_among(design, [self.chosen[1]]), self.chosen[1])
                self.add(lights(routes, self.roads, 2 * self.radius))
                self.add(listing(routes, complex(16, GROUND.imag + 13), GROUND.real - 32))
            else:
                self.add(key(complex(GROUND.real / 2, GROUND.imag + 26), design, scales))
        for e, course in enumerate(self.roads):
            tip = f"{notes[e]}\nprice {typed(plan.roads[e].price)}"
            touch = {"name": f"Road {names[e]}", "act": ["choose", "road", e], "on": self.chosen == ("road", e)}
            self.add(road(course, strokes[e], plan.directed, self.radius, tip=tip, **touch))
        if design and design.routing_cost:
            demand = sum(trip.demand for trip in design.network.commodities)
            busy = 0.7 * demand if len(names) <= MOST_WITH_LABELS else design.flow.max()
            self.add(*traffic(design, self.roads, float(busy), design.lower_bound / demand / 2 or 1))

    def _places(self) -> None:
        connected = self.plan.connected()
        for i, point in enumerate(self.points):
            name = self.plan.name(i)
            rim = self._color(("place", i)) or ("ink" if i in connected else "wire")
            touch = {"name": f"Node {name}", "act": ["choose", "place", i], "on": self.chosen == ("place", i)}
            self.add(node(point, name, rim, "paper", self.radius, drag=["move", i], **touch))

    def _capacities(self, design: Design | None) -> None:
        """On each road, today's capacity and what the design adds."""
        gains = usual_labels(design) if design else [""] * len(self.roads)
        for course, each, gain in zip(self.roads, self.plan.roads, gains):
            label = f"{_short(typed(each.capacity), 6)} {gain}".strip()
            corner = complex(text_width(label, 12) / 2 + 3, 8)
            patch = box(course.at(0.5) - corner, 2 * corner.real, 16, "paper", rx=5, fill_opacity=0.9)
            self.add(group(patch, text(course.at(0.5), label, size=12), pointer_events="none"))

    def _labels(self) -> None:
        labels = [f"S = {_short(typed(e.latency))}\nprice {_short(typed(e.price), 7)}" for e in self.plan.roads]
        railed = (self.chosen[1],) if self.chosen and self.chosen[0] == "road" else ()
        places, _ = label_places(self.points, tuple(self.roads), railed, GROUND, (62 + 30j,) * len(labels))
        self.add(*(text(place, label, size=12, class_="halo") for place, label in zip(places, labels)))

    def _handle(self, e: int) -> None:
        """The handle for a road's width. It stands on the inner side if the outer one is off the ground."""
        course = self.roads[e]
        stops = widths(self.plan)
        capacity = getattr(self.plan.roads[e], self.plan.dial)
        z = min(capacity, stops[-1]) if isinstance(capacity, float) and capacity > 0 else 0
        place = min(range(len(stops)), key=lambda i: abs(stops[i] - z))
        side = outward(course, self.points)
        end = course.at(0.5) + 76 * side
        if not (0 < end.real < GROUND.real and 0 < end.imag < GROUND.imag):
            side = -side
        name = f"{'Addition to' if self.plan.widens else 'Width of'} {self.plan.between(*self.plan.roads[e][:2])}"
        self.add(*grip(course, side, name, ["widen", e], place, len(stops), typed(capacity)))

    def _trips(self) -> None:
        """A button for as many trips as there is room for. One that is chosen or at fault is always among them."""
        trips = self.plan.trips
        labels = []
        for trip in trips:
            demand = figures(trip.demand) if isinstance(trip.demand, float) else "?"
            labels.append(f"{_short(self.plan.between(*trip[:2], False), 22)}: {demand}")
        room = self.width - 100
        shown = []
        for k in sorted(range(len(trips)), key=lambda k: not self._color(("trip", k))):
            room -= text_width(labels[k], 12) + 19
            if room < 0:
                break
            shown.append(k)
        at = complex(46, HEIGHT - 17)
        self.add(text(at - 6, "Trips", "grey", 12, "w"))
        for k in sorted(shown):
            name = f"Trip {self.plan.between(*trips[k][:2], False)}"
            self.add(chip(at, labels[k], name=name, act=["choose", "trip", k], on=self.chosen == ("trip", k)))
            at += text_width(labels[k], 12) + 19
        if len(shown) < len(trips) or not trips:
            self.add(text(at, f"+ {len(trips) - len(shown)}" if trips else "none yet", "grey", 12, "e"))
