"""A formula's network: a row for each literal, and a column for each clause."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from .._engine.floats import Array
from ..design import Design, bushes_of
from ..gadgets._formulas import literal_name, written
from ..gadgets._sat import FormulaGadget, parts_of
from ._style import COLORS, FAINT, GREY, INK, NARROW, WIDE, Picture, figure, sheet, size_of, write

MOST_VARIABLES = 6
MOST_CLAUSES = 8
FLOW = COLORS["routing"]
ALARM = "#c1272d"
WIRE = "#aab2ba"
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscripted(words: str) -> str:
    return words.translate(_SUBSCRIPTS)


def row_name(literal: int) -> str:
    return subscripted(literal_name(literal))


def ledger(cost: float, threshold: float) -> str:
    """The line that adds up a witness's cost."""
    return f"cost {cost:.3f}  =  threshold {threshold:.3f}  +  excess {abs(cost - threshold):.3f}"


def used_edges(gadget: FormulaGadget, design: Design) -> Any:
    """Whether a variable or a clause travels on each edge. The demands that keep wires open do not count."""
    paths = bushes_of(design).paths()
    return paths.part(paths.commodity < len(gadget.variables) + len(gadget.clauses)).edge_flow() > 0


def gadget(gadget: FormulaGadget, assignment: Mapping[int, bool] | None = None, clause: int | None = None) -> Picture:
    """The gadget, with the witness of an `assignment` and with the two routes of a `clause` (from 1) lit up.

    Beyond 6 variables or 8 clauses it is an overview, with one tile for each clause.
    """
    design = None if assignment is None else gadget.witness(assignment)
    violated = [] if assignment is None else gadget.violated(assignment)
    width = NARROW if len(gadget.clauses) <= 3 else WIDE
    height = min(1.35 + 0.62 * len(gadget.variables), 3.7)
    foot = 0.28 if design else 0  # the height of the ledger
    fig = figure(width, height + foot)
    ax = sheet(fig, (0, foot, width, height))
    if design:
        line = ledger(design.cost, gadget.threshold)
        write(ax, width / 2, -0.13, line, ALARM if violated else COLORS["best_of_two"], 10.5, weight="bold")
    if len(gadget.variables) > MOST_VARIABLES or len(gadget.clauses) > MOST_CLAUSES:
        _overview(ax, gadget, violated, clause)
    else:
        _in_full(ax, gadget, design, violated, clause)
    more = " …" if len(gadget.clauses) > MOST_CLAUSES else ""
    alt = f"The network of {written(gadget.clauses[:MOST_CLAUSES])}{more}."
    if design:
        alt += f" Violated clauses: {', '.join(map(str, violated)) or 'none'}."
    return Picture(fig, alt)


def _in_full(ax: Axes, gadget: FormulaGadget, design: Design | None, violated: list[int], clause: int | None) -> None:
    """Every edge, with the names of the rows and columns, and a key."""
    net = gadget.network
    parts = parts_of(gadget)
    width, height = size_of(ax)
    grid = np.array(list(net.positions.values()))
    scale = np.array([width - 0.75, height - 0.95]) / np.ptp(grid, axis=0)
    at = dict(zip(net.positions, (grid - grid.min(axis=0)) * scale + (0.6, 0.45)))
    lines = [_line(at[edge.tail], at[edge.head], kind) for edge, kind in zip(net.edges, parts.kind)]
    _draw_edges(ax, lines, gadget, design, violated, clause)

    terminals = np.array([point for node, point in at.items() if node[0] in ("source", "sink")])
    ax.scatter(terminals[:, 0], terminals[:, 1], s=26, c="white", edgecolors=INK, zorder=5)
    for literal, row in parts.row.items():
        y = at[net.edges[row[0]].head][1]
        write(ax, 0.5, y, row_name(literal), size=10.5 if len(gadget.variables) < 5 else 9.5, ha="right")
    for k, literals in enumerate(gadget.clauses, 1):
        x, y = (at["source", f"C{k}"] + at["sink", f"C{k}"]) / 2
        color = ALARM if k in violated else INK
        name = f"C{k} ✗" if k in violated else f"C{k}"
        text = "∨".join(map(row_name, literals))
        write(ax, x, y + 0.35, subscripted(name), color, weight="bold")
        write(ax, x, y + 0.17, text, color, min(9.5, 9.6 * scale[0]))

    key = [("bought", FLOW, 5.0), ("closed", FAINT, 3), ("narrowed", ALARM, 4)] if design else [("for sale", GREY, 3.0)]
    key.append(("wire" if net.directed else "wire, two-way", WIRE, 0.7))
    for i, (name, color, thickness) in enumerate(key):
        x = width / 2 + 1.15 * (i - len(key) / 2) + 0.1
        ax.plot([x, x + 0.2], [0.14, 0.14], color=color, lw=thickness, solid_capstyle="round")
        write(ax, x + 0.28, 0.14, name, GREY, 9, ha="left")


def _line(a: Array, b: Array, kind: int | str) -> list[Any]:
    """The corners of an edge from a to b. Wires run along rows and down columns, and cross without meeting."""
    if kind == 1:
        # The wire from a variable's source, at the left margin, bends at once; that to its sink bends last.
        return [a, (a[0] + 0.12, b[1]), b] if a[0] < 0.61 else [a, (b[0] - 0.12, a[1]), b]
    if kind == 3:
        return [a, (a[0], b[1] + 0.12), b] if a[1] > b[1] else [a, (b[0], a[1] + 0.12), b]
    return [a, b]


def _draw_edges(
    ax: Axes, lines: list[Any], gadget: FormulaGadget, design: Design | None, violated: list[int], clause: int | None
) -> None:
    """Edges for sale are thick, wires are thin, and both are dark where they are used."""
    parts = parts_of(gadget)

    def stroke(edges: Any, **style: Any) -> None:
        ax.add_collection(LineCollection([lines[e] for e in edges], capstyle="round", joinstyle="round", **style))

    bought = np.array([isinstance(kind, str) for kind in parts.kind])
    used = used_edges(gadget, design) if design else np.zeros(len(bought), bool)
    if clause:
        stroke(parts.detour[clause - 1], color=COLORS["highlight"], lw=8, alpha=0.45)
        stroke(parts.direct[clause - 1], color="#56B4E9", lw=13, alpha=0.6)
    stroke(np.flatnonzero(~bought & ~used), color=WIRE, lw=0.7)
    stroke(np.flatnonzero(~bought & used), color=FLOW, lw=1.4)
    stroke(np.flatnonzero(bought & ~used), color=FAINT if design else GREY, lw=3)
    stroke(np.flatnonzero(bought & used), color=FLOW, lw=5)
    for k in violated:
        stroke(parts.detour[k - 1], color=ALARM, lw=[1.1, 4] * 3 + [1.1], zorder=3)


def _overview(ax: Axes, gadget: FormulaGadget, violated: list[int], clause: int | None) -> None:
    """One tile for each clause, numbered if there is room."""
    width, height = size_of(ax)
    count = len(gadget.clauses)
    columns = math.ceil(math.sqrt(count * width / (height - 0.6)))
    side = min((width - 0.4) / columns, (height - 0.6) / math.ceil(count / columns))
    row, column = np.divmod(np.arange(count), columns)
    x = width / 2 + side * (column - (columns - 1) / 2)
    y = height - 0.5 - side * (row + 0.5)
    numbers = range(1, count + 1)
    colors = [ALARM if k in violated else FLOW for k in numbers]
    rims = [COLORS["highlight"] if k == clause else "white" for k in numbers]
    ax.scatter(x, y, s=(60 * side) ** 2, c=colors, marker="s", edgecolors=rims, linewidths=8 * side)
    if side > 0.3:
        for k in numbers:
            write(ax, x[k - 1], y[k - 1], "✗" if k in violated else str(k), "white", 8.5)
    edges = len(gadget.network.edges)
    write(ax, width / 2, height - 0.25, f"{len(gadget.variables)} variables, {edges} edges. One tile for each clause.")
