"""How a design shows itself: as one line of text, and in a notebook as a few sentences over a table."""

import numpy as np

from .._engine import html_table
from ..design import Design, ExpandedDesign, has_tolls, is_equilibrium, worst_gap
from ..network import arrays_of

ROWS_SHOWN = 12


def _is_about_time(design: Design) -> bool:
    """Whether cost and ratio would mislead: nobody has to buy today's roads, and some may have no price."""
    today = design.network.capacity
    is_today = today is not None and np.array_equal(design.capacity, today)
    return type(design) is Design and (is_today or bool(arrays_of(design.network).unpriced.any()))


def one_line(design: Design) -> str:
    revenue = f", revenue {design.revenue:.6g}" if has_tolls(design) else ""
    if _is_about_time(design):
        return f"<Design: travel time {design.routing_cost:.7g}{revenue}>"
    if arrays_of(design.network).latencies.fault:  # only a stored network can have one, and it has no lower bound
        return f"<Design: cost {design.cost:.6g}>"
    return f"<Design: cost {design.cost:.6g}, {design.ratio:.5g} times the lower bound{revenue}>"


def _summary(design: Design) -> str:
    """The costs, in a few sentences."""
    summary = f"Routing {design.routing_cost:.6g}, construction {design.construction_cost:.6g}, cost {design.cost:.6g}."
    if _is_about_time(design):
        summary = f"Travel time {design.routing_cost:.7g}."
    elif design.cost < design.routing_cost + design.construction_cost:  # under a budget
        summary = f"Routing {design.routing_cost:.6g}, for a construction cost of {design.construction_cost:.6g}."
    if has_tolls(design):
        summary += f" The tolls bring in {design.revenue:.6g}."
    if is_equilibrium(design):
        summary += " The flow is an equilibrium."
    elif design.gap > 1e-8:
        summary += f" The flow is no equilibrium (gap {design.gap:.2g})."
    else:
        summary += f" The flow is no equilibrium (one trip has the gap {worst_gap(design):.2g})."
    if design.guarantee and not arrays_of(design.network).latencies.fault:
        summary += f" Ratio {design.ratio:.5g}, guarantee {design.guarantee:.5g}."
    return f"{design.method}. {summary}" if design.guarantee and design.method else summary


def as_html(design: Design) -> str:
    """The summary, over the first few edges. An expansion lists only those that were widened."""
    columns = {"capacity": design.capacity, "flow": design.flow, "load": design.load}
    if isinstance(design, ExpandedDesign):
        columns = {"added": design.added, **columns}
        edges = np.flatnonzero(design.added).tolist()
    else:
        columns["latency"] = design.latency
        edges = list(range(len(design.capacity)))
    if has_tolls(design):
        columns["toll"] = design.toll
    blank = [""] * len(columns)
    rows = []
    for e in edges[:ROWS_SHOWN]:
        edge = design.network.edges[e]
        cells = [column[e] for column in columns.values()] if design.capacity[e] else ["closed", 0, *blank[2:]]
        rows.append([f"{edge.tail} → {edge.head}", *cells])
    if len(edges) > ROWS_SHOWN:
        rows.append([f"and {len(edges) - ROWS_SHOWN} more", *blank])
    if not edges:
        rows.append(["nothing is added", *blank])
    return html_table(("edge", *columns), rows, _summary(design))
