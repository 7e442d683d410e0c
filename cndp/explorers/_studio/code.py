"""Python that rebuilds a plan, for the button Copy as code."""

import math
import pprint
from typing import Any

from ... import Permanent
from .drawing import drawing_of, plain
from .plan import Plan


def _literal(value: Any) -> str:
    """Python for a value. Only text, numbers and tuples are written as they are: any other name becomes text."""
    if isinstance(value, Permanent):
        return f"cndp.Permanent({_literal(float(value))})"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0") if math.isfinite(value) else f"float('{value}')"
    if isinstance(value, tuple):
        return f"({', '.join(map(_literal, value))}{',' if len(value) == 1 else ''})"
    return repr(value if isinstance(value, bytes) else plain(value))


def _as_a_network(plan: Plan) -> list[str]:
    lines = ["net = cndp.Network("]
    for name, value in plan.arguments().items():
        if isinstance(value, dict):
            lines += [f"    {name}={{", *(f"        {_literal(k)}: {_literal(v)}," for k, v in value.items()), "    },"]
        elif name in ("edges", "commodities"):
            lines += [f"    {name}=[", *(f"        {_literal(row)}," for row in value), "    ],"]
        elif isinstance(value, list):
            lines.append(f"    {name}=[{', '.join(map(_literal, value))}],")
        else:
            lines.append(f"    {name}={value},")
    arguments = "net, existing=True" if plan.widens else "net"
    return [*lines, ")", f"studio = cndp.explorers.studio({arguments})"]


def _as_a_drawing(plan: Plan) -> list[str]:
    drawing = pprint.pformat(drawing_of(plan), width=120, sort_dicts=False)
    return [f"drawing = {drawing}", "studio = cndp.explorers.studio(drawing)"]


def code(plan: Plan, is_network: bool) -> str:
    """It opens a studio like this one. If the plan `is_network`, with no fault, it also names that `net`."""
    has_lone_nodes = len(plan.connected()) < len(plan.places)
    has_additions = any(road.added != 0 for road in plan.roads)
    if not is_network:
        lines = _as_a_drawing(plan)
    elif has_lone_nodes or has_additions:  # which a Network does not hold
        lines = [*_as_a_drawing(plan), "net = studio.network"]
    else:
        lines = _as_a_network(plan)
    return "\n".join(["import cndp", "", *lines, "studio", ""])
