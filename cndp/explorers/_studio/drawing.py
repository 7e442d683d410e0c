"""A plan as plain data: the format of the studio's files, which docs/reference/storage.md describes."""

import json
import math
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ... import InputError, Permanent
from ..._engine import as_typed, excerpt, is_sympy
from ...exercises._reading import typed_number
from .plan import GROUND, Place, Plan, Road, Trip

FORMAT = "cndp drawing"
VERSION = 1
NUMBER = (int, float)
AMOUNT = (int, float, str)


def plain(value: Any) -> Any:
    """A name, a latency or an amount as JSON can hold it. Whatever is no tuple and no finite number becomes text."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple):
        return [plain(part) for part in value]
    if isinstance(value, float) and math.isfinite(value):
        return float(value)
    if is_sympy(value):
        return as_typed(value)
    return value if type(value) in (int, bool, type(None)) else str(value)


def drawing_of(plan: Plan) -> dict[str, Any]:
    nodes = [{name: plain(value) for name, value in place._asdict().items()} for place in plan.places]
    roads = [{name: plain(value) for name, value in road._asdict().items()} for road in plan.roads]
    trips = [{name: plain(value) for name, value in trip._asdict().items()} for trip in plan.trips]
    for written, road in zip(roads, plan.roads):
        if isinstance(road.latency, Permanent):
            written["permanent"] = True
    return {
        "format": FORMAT,
        "version": VERSION,
        "directed": plan.directed,
        "existing": plan.widens,
        "origin": [plan.origin.real, plan.origin.imag],
        "scale": plan.scale,
        "nodes": nodes,
        "roads": roads,
        "trips": trips,
    }


def write_drawing(plan: Plan) -> str:
    return json.dumps(drawing_of(plan))


def _entry(row: Any, name: str, *kinds: type) -> Any:
    """One entry of a drawing or of one of its rows, if it is of one of these kinds."""
    if not isinstance(row, Mapping) or name not in row:
        raise InputError(f"{excerpt(row)} has no {name}")
    if type(row[name]) not in kinds:
        raise InputError(f"the {name} cannot be {excerpt(row[name])}")
    return row[name]


def _name(value: Any) -> Hashable:
    if isinstance(value, Mapping):
        raise InputError(f"the name cannot be {excerpt(value)}")
    return tuple(map(_name, value)) if isinstance(value, list) else value


def _pair(row: Any, name: str) -> tuple[float, float]:
    pair = _entry(row, name, list)
    if len(pair) != 2 or not all(type(each) in NUMBER and math.isfinite(each) for each in pair):
        raise InputError(f"the {name} cannot be {excerpt(pair)}")
    return float(pair[0]), float(pair[1])


def _amount(row: Any, name: str) -> float | str:
    return typed_number(str(_entry(row, name, *AMOUNT)))


def _end(row: Any, name: str, places: int) -> int:
    end = _entry(row, name, int)
    if not 0 <= end < places:
        raise InputError(f"the {name} is node {excerpt(end)}, and there is no such node")
    return end


def _place(row: Any) -> Place:
    name = _name(_entry(row, "name", *AMOUNT, bool, list, type(None)))
    return Place(name, _pair(row, "position"), _entry(row, "zone", bool))


def _road(row: Any, places: int) -> Road:
    latency = _entry(row, "latency", *AMOUNT)
    if "permanent" in row and _entry(row, "permanent", bool):
        latency = Permanent(_entry(row, "latency", *NUMBER))
    amounts = [_amount(row, name) for name in ("price", "capacity", "added")]
    return Road(_end(row, "tail", places), _end(row, "head", places), latency, *amounts)


def _trip(row: Any, places: int) -> Trip:
    return Trip(_end(row, "source", places), _end(row, "sink", places), _amount(row, "demand"))


def _plan(drawing: Mapping[str, Any]) -> Plan:
    places = tuple(map(_place, _entry(drawing, "nodes", list)))
    plan = Plan(
        places,
        tuple(_road(row, len(places)) for row in _entry(drawing, "roads", list)),
        tuple(_trip(row, len(places)) for row in _entry(drawing, "trips", list)),
        directed=_entry(drawing, "directed", bool),
        origin=complex(*_pair(drawing, "origin")),
        scale=float(_entry(drawing, "scale", *NUMBER)),
        widens=_entry(drawing, "existing", bool),
    )
    if not 0 < plan.scale < math.inf:
        raise InputError(f"the scale cannot be {plan.scale:g}")
    if len({place.name for place in places}) < len(places):
        raise InputError("two nodes have the same name")
    for i in range(len(places)):
        pixel = plan.pixel(i)
        if not (0 <= pixel.real <= GROUND.real and 0 <= pixel.imag <= GROUND.imag):
            raise InputError(f"the node {excerpt(plan.name(i))} lies off the ground")
    return plan


def plan_from(drawing: Any) -> Plan:
    """The plan of a drawing. It may be half built or faulty, but a drawing that is damaged raises `InputError`."""
    if not isinstance(drawing, Mapping) or drawing.get("format") != FORMAT:
        raise InputError("This is no drawing of the studio.")
    version = drawing.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(f"This drawing has the version {version} of the format. Upgrade cndp to open it.")
    try:
        if version != VERSION:
            raise InputError(f"the version cannot be {excerpt(version)}")
        return _plan(drawing)
    except (InputError, OverflowError, RecursionError) as error:
        raise InputError(f"This drawing is damaged: {error}.") from None


def read_drawing(text: str | bytes) -> Plan:
    """The plan in a file's content."""
    try:
        drawing = json.loads(text)
    except (ValueError, RecursionError):
        raise InputError("This is no drawing of the studio, or it is not whole: it cannot be read as JSON.") from None
    return plan_from(drawing)
