"""What the reader can do to a plan. Each edit takes the controls' values, and gives those that change.

The values are the `history` of plans, the `chosen` part, whether that has just been `named`, the `tool`, the design
that is `shown`, the plans that were `given` by the cell or the menu, and the number of the `last_sheet`. The shelf
keeps each drawing on a sheet of its own. A message from the browser may name a part that has been deleted in the
meantime. It then changes nothing.
"""

import itertools
import math
from typing import Any, NamedTuple

from ..._engine import InputError, excerpt
from ..._scene.roads import RADIUS
from ...exercises._reading import typed_number
from .._definition import Field, Values
from .plan import GROUND, HIGH, LONGEST_NAME, LOW, Place, Plan, Road, Trip, typed
from .scores import OWN
from .solving import Part

LISTS = {"place": "places", "road": "roads", "trip": "trips"}


class History(NamedTuple):
    plan: Plan
    past: tuple[Plan, ...] = ()
    future: tuple[Plan, ...] = ()
    sheets: tuple[int, ...] = (0,)  # for each of those plans in their order, the drawing of which it is a version

    @property
    def sheet(self) -> int:
        return self.sheets[len(self.past)]


def changed(values: Values, plan: Plan, goes_on: bool = False, **others: Any) -> Values:
    """The plan as the next in the history. A drag that `goes_on` replaces its own last plan."""
    history = values["history"]
    if goes_on:
        return {"history": history._replace(plan=plan), **others}
    past = (*history.past, history.plan)
    sheets = (*history.sheets[: len(past)], history.sheet)
    return {"history": History(plan, past, (), sheets), **others}


def replaced(values: Values, plan: Plan, **others: Any) -> Values:
    """Another drawing takes the place of this one, which stays on the shelf."""
    sheet = values["last_sheet"] + 1
    history = changed(values, plan)["history"]
    history = history._replace(sheets=(*history.sheets[:-1], sheet))
    return {"history": history, "last_sheet": sheet, "chosen": None, "shown": OWN, **others}


def is_own(values: Values) -> bool:
    """Whether the plan is worth keeping. An example that the reader has only looked at is not."""
    plan = values["history"].plan
    return all(plan._replace(widens=each.widens) != each for each in values["given"])


def undo(values: Values) -> Values:
    plan, past, future, sheets = values["history"]
    return {"history": History(past[-1], past[:-1], (plan, *future), sheets), "chosen": None}


def redo(values: Values) -> Values:
    plan, past, future, sheets = values["history"]
    return {"history": History(future[0], (*past, plan), future[1:], sheets), "chosen": None}


def part_of(plan: Plan, part: Part | None) -> Any:
    """The place, road or trip, if there is such a one."""
    if part is None:
        return None
    rows = getattr(plan, LISTS[part[0]])
    return rows[part[1]] if part[1] < len(rows) else None


def _with(plan: Plan, part: Part, **fields: Any) -> Plan:
    """The plan, with these fields of one part replaced."""
    kind, i = part
    rows = list(getattr(plan, LISTS[kind]))
    rows[i] = rows[i]._replace(**fields)
    lists: dict[str, Any] = {LISTS[kind]: tuple(rows)}
    return plan._replace(**lists)


def _on_the_ground(x: float, y: float) -> complex:
    return complex(min(max(x, 18), GROUND.real - 18), min(max(y, 18), GROUND.imag - 18))


def add_place(values: Values, x: float, y: float) -> Values:
    plan = values["history"].plan
    place = Place(plan.free_name(), plan.position(_on_the_ground(x, y)))
    return changed(values, plan._replace(places=(*plan.places, place)), chosen=None)


def click_ground(values: Values, x: float, y: float) -> Values:
    """Add a node, unless one stands there: the second half of a double tap comes before the picture of the first."""
    plan = values["history"].plan
    if any(abs(plan.pixel(i) - _on_the_ground(x, y)) < RADIUS for i in range(len(plan.places))):
        return {}
    return add_place(values, x, y)


def add_place_anywhere(values: Values) -> Values:
    """Add a node as far from the others as a grid allows."""
    plan = values["history"].plan
    taken = [plan.pixel(i) for i in range(len(plan.places))]
    room = HIGH - LOW
    spots = [
        LOW + complex(room.real * i / 8, room.imag * j / 6)
        for j, i in itertools.product((3, 0, 6, 1, 2, 4, 5), range(9))
    ]
    spot = max(spots, key=lambda spot: min((abs(spot - other) for other in taken), default=0))
    return add_place(values, spot.real, spot.imag)


def move(values: Values, i: int, x: float, y: float, goes_on: bool = False) -> Values:
    plan = values["history"].plan
    if i >= len(plan.places):
        return {}
    return changed(values, _with(plan, ("place", i), position=plan.position(_on_the_ground(x, y))), goes_on)


def widths(plan: Plan) -> list[float]:
    """The stops of a road's handle, around the size of the plan's demands."""
    demands = [trip.demand for trip in plan.trips if isinstance(trip.demand, float) and 0 < trip.demand < math.inf]
    unit = 10 ** round(math.log10(sum(demands))) if demands else 1
    return [0.0, *(float(f"{unit * 10 ** (i / 10):.2g}") for i in range(-15, 11))]


def widen(values: Values, e: int, stop: int, goes_on: bool = False) -> Values:
    plan = values["history"].plan
    if e >= len(plan.roads):
        return {}
    return changed(values, _with(plan, ("road", e), **{plan.dial: widths(plan)[stop]}), goes_on, shown=OWN)


def choose(values: Values, kind: str, i: int) -> Values:
    """Choose a part, or drop it. A second node is joined to the first, unless that was chosen to be named."""
    plan = values["history"].plan
    if values["named"]:
        return {**choose({**values, "chosen": None, "named": False}, kind, i), "named": False}
    first = values["chosen"]
    if first == (kind, i) or part_of(plan, (kind, i)) is None:
        return {"chosen": None}
    if kind != "place" or first is None or first[0] != "place":
        return {"chosen": (kind, i)}
    ends = (first[1], i)
    if values["tool"] == "Roads":
        return changed(values, plan._replace(roads=(*plan.roads, Road(*ends))), chosen=("road", len(plan.roads)))
    for k, trip in enumerate(plan.trips):
        if trip[:2] == ends:
            return {"chosen": ("trip", k)}
    return changed(values, plan._replace(trips=(*plan.trips, Trip(*ends))), chosen=("trip", len(plan.trips)))


def _without_place(rows: tuple[Any, ...], gone: int) -> tuple[Any, ...]:
    """The roads or trips that do not touch this place, with the later places renumbered."""
    kept = []
    for row in rows:
        if gone not in row[:2]:
            ends = [end - 1 if end > gone else end for end in row[:2]]
            kept.append(type(row)(*ends, *row[2:]))
    return tuple(kept)


def delete(values: Values) -> Values:
    """Delete the chosen part. A node takes its roads and trips with it."""
    plan = values["history"].plan
    kind, i = values["chosen"]
    rows = getattr(plan, LISTS[kind])
    plan = plan._replace(**{LISTS[kind]: rows[:i] + rows[i + 1 :]})
    if kind == "place":
        plan = plan._replace(roads=_without_place(plan.roads, i), trips=_without_place(plan.trips, i))
    return changed(values, plan, chosen=None)


def field(kind: str, name: str) -> Field:
    """The text box for one field of the chosen part, if that is of this kind."""

    def read(values: Values) -> str | None:
        chosen = values["chosen"]
        if chosen is None or chosen[0] != kind:
            return None
        plan = values["history"].plan
        part = part_of(plan, chosen)
        if name == "added" and not (plan.widens and part.can_grow):
            return None
        value = getattr(part, name)
        return str(value) if name == "name" else typed(value)

    def change(values: Values, text: str) -> Values:
        plan = values["history"].plan
        text = text.strip()
        if read(values) in (None, text):
            return {}
        if name == "name":
            _check_name(plan, text)
        value = text if name in ("name", "latency") else typed_number(text)
        shown = OWN if name == plan.dial else values["shown"]
        return changed(values, _with(plan, values["chosen"], **{name: value}), shown=shown, named=name == "name")

    return Field(name.capitalize(), read, change)


def _check_name(plan: Plan, name: str) -> None:
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"A node's name has 1 to {LONGEST_NAME} characters. This one keeps its name.")
    if name in map(plan.name, range(len(plan.places))):
        raise InputError(f"Another node is called {excerpt(name)} already. This one keeps its name.")
