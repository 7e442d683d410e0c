"""What the reader has drawn. Unlike a `Network`, a plan may be half built, and may hold text that is no number."""

import contextlib
import itertools
import math
import string
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from ... import InputError, Network, relax
from ..._engine import as_typed
from ..._scene.layout import coordinates
from ..._scene.pens import MOST_WITH_LABELS

GROUND = 460 + 356j  # the far corner of the ground on which nodes stand
LOW = 52 + 52j  # the corners, in pixels, between which a network is laid out at first
HIGH = 408 + 306j
LONGEST_NAME = 40


class Place(NamedTuple):
    name: Hashable
    position: tuple[float, float]
    zone: bool = False


class Road(NamedTuple):
    """Its ends are the numbers of places. If the plan widens, `capacity` is today's, and `added` is the reader's."""

    tail: int
    head: int
    latency: Any = "1 + x"
    price: float | str = 1.0
    capacity: float | str = 1.0
    added: float | str = 0.0

    @property
    def can_grow(self) -> bool:
        """Whether it is a candidate for widening."""
        return self.price != 0 and self.capacity != math.inf


class Trip(NamedTuple):
    source: int
    sink: int
    demand: float | str = 1.0


class Plan(NamedTuple):
    places: tuple[Place, ...] = ()
    roads: tuple[Road, ...] = ()
    trips: tuple[Trip, ...] = ()
    directed: bool = True
    origin: complex = 350j  # the pixel of the position (0, 0)
    scale: float = 100  # pixels to a unit
    widens: bool = False  # whether its capacities exist already, or are the reader's design

    @property
    def dial(self) -> str:
        """The field of a road that its handle sets."""
        return "added" if self.widens else "capacity"

    def pixel(self, place: int) -> complex:
        x, y = self.places[place].position
        return self.origin + self.scale * complex(x, -y)

    def position(self, pixel: complex) -> tuple[float, float]:
        """With no more digits than a pixel can tell."""
        digits = math.ceil(math.log10(self.scale))
        point = (pixel - self.origin) / self.scale
        return round(point.real, digits) + 0.0, round(-point.imag, digits) + 0.0

    def name(self, place: int) -> str:
        return str(self.places[place].name)

    def between(self, one: int, other: int, is_road: bool = True) -> str:
        """The name of a road or a trip."""
        return f"{self.name(one)} {'–' if is_road and not self.directed else '→'} {self.name(other)}"

    def free_name(self) -> str:
        taken = {str(place.name) for place in self.places}
        names = itertools.chain(string.ascii_uppercase, map(str, itertools.count(27)))
        return next(name for name in names if name not in taken)

    def connected(self) -> set[int]:
        """The places that a road touches."""
        return {end for road in self.roads for end in road[:2]}

    def arguments(self) -> dict[str, Any]:
        """What `Network` takes to build this plan. Those that have their default values are left out."""
        names = [place.name for place in self.places]
        arguments: dict[str, Any] = {
            "edges": [(names[road.tail], names[road.head], road.latency, road.price) for road in self.roads],
            "commodities": [(names[trip.source], names[trip.sink], trip.demand) for trip in self.trips],
        }
        if not self.directed:
            arguments["directed"] = False
        arguments["capacity"] = [road.capacity for road in self.roads]
        zones = [names[i] for i in sorted(self.connected()) if self.places[i].zone]
        if zones:
            arguments["zones"] = zones
        return arguments | {"positions": {place.name: place.position for place in self.places}}


def plan_of(net: Network) -> Plan:
    """The plan of a network. If that has no capacities, the relaxation's are suggested."""
    points, _ = coordinates(net)
    if len(np.unique(points, axis=0)) == 1:  # all on one spot, where none could be told from another
        points = np.array([(math.cos(i), math.sin(i)) for i in range(len(points))])
    if not all(node in net.positions for node in net.nodes):
        points = (points / np.ptp(points, axis=0).max() * 4).round(3) + 0.0
    room = HIGH - LOW + (50 + 56j if len(net.edges) > MOST_WITH_LABELS else 0)  # a large network has no labels
    scale = 1 / max(np.ptp(points, axis=0) / (room.real, room.imag))
    x, y = (points.min(axis=0) + points.max(axis=0)) / 2
    capacity = np.ones(len(net.edges)) if net.capacity is None else net.capacity
    if net.capacity is None:
        with contextlib.suppress(InputError):  # the studio will name the fault
            capacity = np.array([float(f"{z:.3g}") for z in relax(net).capacity])
    widths = capacity.tolist()
    number = {node: i for i, node in enumerate(net.nodes)}
    return Plan(
        tuple(Place(node, tuple(point), node in net.zones) for node, point in zip(net.nodes, points.tolist())),
        tuple(Road(number[e.tail], number[e.head], e.latency, float(e.price), z) for e, z in zip(net.edges, widths)),
        tuple(Trip(number[trip.source], number[trip.sink], trip.demand) for trip in net.commodities),
        net.directed,
        complex((LOW + HIGH) / 2 - scale * complex(x, -y)),
        float(scale),
    )


def typed(value: Any) -> str:
    """A latency or an amount, as its text box shows it."""
    return as_typed(value).replace("inf", "∞") if isinstance(value, float) else as_typed(value)
