"""Networks and designs as maps: width shows capacity, colour shows load, and empty edges are faint."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba

from .._engine.errors import InputError
from .._engine.floats import Array
from ..design import Design, ExpandedDesign
from ..network import Network, arrays_of
from ._layout import bends, coordinates, fitted
from ._style import FAINT, GREY, HEIGHT, INK, NARROW, WIDE, Box, Picture, aligned, figure, sheet, size_of, write

SMALL = 20  # up to this many edges, a map has arrows and labels
LOAD_COLORS = LinearSegmentedColormap.from_list("load", ["#9ccbb0", "#2a938f", "#2b5a8f", "#3a1560"])
BAND = "#e6bfd4"  # the colour of `improve`, paled
Scales = tuple[float, float]  # the capacity at full width, and the load at full colour


def flow_labels(design: Design) -> list[str]:
    """The flow v and the time τ of each edge, as text. An expansion shows its additions instead."""
    if isinstance(design, ExpandedDesign):
        return [f"+{y:.3g}".replace("inf", "∞") if y else "" for y in design.added]
    return [
        f"flow {round(v, 2):g}\ntime {round(t, 2):g}" if z else "closed"
        for v, t, z in zip(design.flow, design.latency, design.capacity)
    ]


def widened(subject: Network | Design) -> list[int]:
    """The edges that an expansion has added to. Any other subject has none."""
    return np.flatnonzero(subject.added).tolist() if isinstance(subject, ExpandedDesign) else []


def ranges(designs: Sequence[Design]) -> Scales:
    """The widest finite capacity and a high load, so that several maps can share their scales."""
    capacity = np.concatenate([design.capacity for design in designs])
    load = np.concatenate([design.load for design in designs])
    constant = np.concatenate([arrays_of(design.network).latencies.constant for design in designs])
    real = np.isfinite(capacity) & (load > 0) & ~constant
    if not real.any():
        return 1, 1
    share = 1 if real.sum() <= 3 * SMALL else 0.98
    room = 1.6 if share == 1 and np.isinf(capacity).any() else 1  # so that infinite edges look wider
    return room * float(np.quantile(capacity[real], share)), float(np.quantile(load[real], share))


def draw_map(
    ax: Axes, box: Box, subject: Network | Design, labels: Sequence[str] | None = None, scales: Scales | None = None
) -> None:
    """Draw into a part of a sheet."""
    net = subject.network if isinstance(subject, Design) else subject
    points, ends = coordinates(net)
    if len(net.edges) > SMALL:
        _draw_streets(ax, _inside(box, points, 0.08, 0.06), ends, subject, scales)
        return
    points = _inside(box, points, 0.3, 0.42 if labels and any(labels) else 0.18)
    start = points[ends[:, 0]]
    end = points[ends[:, 1]]
    length, normal = _lengths_and_normals(start, end)
    bend = bends(ends)
    control = (start + end) / 2 + normal * bend[:, None] * np.minimum(0.4 * length, 1.1)
    pens = _pens(subject, scales, thickest=min(8, 2.3 * box[2]), plain=2.0)
    curves = _draw_edges(ax, start, control, end, pens, net.directed)
    _draw_additions(ax, curves, pens.width + 7, subject)

    ax.scatter(points[:, 0], points[:, 1], s=300, c="white", edgecolors=INK, linewidths=1, zorder=5)
    for node, point in zip(net.nodes, points):
        write(ax, point[0], point[1], _shortened(str(node), 12), size=10 if len(str(node)) < 3 else 7.5)
    for text, middle, left, bulge in zip(labels or (), curves[:, 30], normal, bend):
        # A label stands outside its edge's bend, or else on the side that faces away from the centre.
        is_left = bulge > 0 if bulge else left @ (middle - points.mean(axis=0)) >= -1e-6
        outward = left if is_left else -left
        x, y = middle + 0.1 * outward
        east, north = np.where(abs(outward) > 0.35, np.sign(outward), 0).astype(int)
        write(ax, x, y, text, size=9, linespacing=1.2, **aligned(east, north))


def _inside(box: Box, points: Array, side_margin: float, top_margin: float) -> Array:
    """The points, fitted into the box with these margins."""
    left, bottom, width, height = box
    low = (left + side_margin, bottom + top_margin)
    high = (left + width - side_margin, bottom + height - top_margin)
    return fitted(points, low, high)


def _lengths_and_normals(start: Array, end: Array) -> tuple[Array, Array]:
    """Each edge's length, as a column, and the unit vector that points to its left."""
    step = end - start
    length = np.maximum(np.hypot(step[:, 0], step[:, 1]), 1e-9)[:, None]
    return length, step[:, ::-1] * (-1, 1) / length


class _Pens(NamedTuple):
    """How each edge is drawn."""

    width: Array
    color: Array
    dashed: Array


def _pens(subject: Network | Design, scales: Scales | None, thickest: float, plain: float) -> _Pens:
    """A network's edges are all grey and of the `plain` width. A design's show capacity and load."""
    if isinstance(subject, Network):
        edges = len(subject.edges)
        return _Pens(np.full(edges, plain), np.tile(to_rgba(GREY), (edges, 1)), np.zeros(edges, bool))
    widest, fullest = scales or ranges([subject])
    closed = subject.capacity == 0
    width = thickest * (0.12 + 0.88 * np.minimum(subject.capacity / widest, 1))
    color = LOAD_COLORS(subject.load / fullest)
    color[closed | (subject.flow < 1e-9 * subject.flow.max())] = to_rgba(FAINT)
    return _Pens(width, color, closed)


def _draw_streets(ax: Axes, points: Array, ends: Array, subject: Network | Design, scales: Scales | None) -> None:
    """A large network, as straight lines without arrows or names."""
    net = subject.network if isinstance(subject, Design) else subject
    start = points[ends[:, 0]]
    end = points[ends[:, 1]]
    length, normal = _lengths_and_normals(start, end)
    thickest = np.clip(22 * np.median(length), 1.2, 4)
    pens = _pens(subject, scales, thickest, plain=thickest / 3)
    if isinstance(subject, Design):  # zone connectors would hide the streets
        free = np.isinf(subject.capacity) | arrays_of(net).latencies.constant
        pens.width[free] = 0.12 * thickest
        pens.color[free] = to_rgba(FAINT)
    lines = np.stack([start, end], axis=1)
    if net.directed:  # each direction keeps to its right
        lines -= (normal * pens.width[:, None] / 130)[:, None]
    ax.add_collection(LineCollection(list(lines), colors=pens.color, lw=pens.width))
    _draw_additions(ax, lines, pens.width + 2 * thickest, subject)


def _draw_additions(ax: Axes, lines: Array, width: Array, subject: Network | Design) -> None:
    """A band under each edge that was widened."""
    edges = widened(subject)
    ax.add_collection(LineCollection(list(lines[edges]), colors=BAND, lw=width[edges], capstyle="butt", zorder=1))


def _draw_edges(ax: Axes, start: Array, control: Array, end: Array, pens: _Pens, arrows: bool) -> Array:
    """Bézier curves that stop short of their nodes, with arrowheads. Returns 61 points of each."""
    s = np.linspace(0, 1, 61)[:, None]
    curves = (1 - s) ** 2 * start[:, None] + 2 * s * (1 - s) * control[:, None] + s**2 * end[:, None]
    lines = list(curves)
    heads = []
    if arrows:
        for e, width in enumerate(pens.width):
            lines[e], head = _arrow(curves[e], half=0.035 + width / 110)
            heads.append(head)
    dashes = [(0, (3, 3)) if dashed else "solid" for dashed in pens.dashed]
    ax.add_collection(LineCollection(lines, colors=pens.color, lw=pens.width, linestyles=dashes, capstyle="butt"))
    ax.add_collection(PolyCollection(heads, facecolors=pens.color, lw=0))
    return curves


def _arrow(curve: Array, half: float) -> tuple[Array, list[Array]]:
    """The shaft of an arrow along the curve, and the three corners of a head that is twice `half` wide."""
    node = curve[-1]
    away = np.hypot(curve[:, 0] - node[0], curve[:, 1] - node[1])
    last = max(int(np.sum(away > 0.11 + 1.7 * half)) - 1, 1)
    forward = (node - curve[last]) / max(away[last], 1e-9)
    base = curve[last] - 0.01 * forward
    side = half * forward[::-1] * (-1, 1)
    return curve[: last + 1], [node - 0.12 * forward, base + side, base - side]


def _draw_key(ax: Axes, x: float, y: float, fullest: float) -> None:
    """The legend of a map, centred on x."""
    steps = x + 0.45 + np.linspace(0, 0.6, 13)
    segments = [[(a, y), (b + 0.005, y)] for a, b in zip(steps, steps[1:])]
    ax.add_collection(LineCollection(segments, colors=LOAD_COLORS(np.linspace(0, 1, 12)), lw=5, capstyle="butt"))
    write(ax, x + 0.4, y, "width: capacity    load: 0", GREY, 8.5, ha="right")
    write(ax, x + 1.1, y, f"{fullest:.2g}", GREY, 8.5, ha="left")


def _panel(ax: Axes, design: Design, labels: Sequence[str], scales: Scales) -> None:
    """A design's map with its key, filling a sheet."""
    width, height = size_of(ax)
    draw_map(ax, (0, 0.28, width, height - 0.3), design, labels, scales)
    _draw_key(ax, width / 2, 0.15, scales[1])


def _shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def network(*subjects: Network | Design, titles: Sequence[str] = ()) -> Picture:
    """The map of a network or a design, or of two side by side at the same scales.

    A small network's edges are labelled with latency and price, and a small design's with flow and travel time.
    In a design from `expand`, the widened edges lie on pink bands, and the labels are the additions.
    """
    if len(subjects) not in (1, 2) or not all(isinstance(subject, Network | Design) for subject in subjects):
        raise InputError("Give one or two networks or designs to draw.")
    designs = [subject for subject in subjects if isinstance(subject, Design)]
    width = NARROW if len(subjects) == 1 else WIDE / 2
    headroom = 0.3 if titles else 0
    fig = figure(width * len(subjects), HEIGHT - 0.25 + headroom)
    alt = []
    for i, subject in enumerate(subjects):
        ax = sheet(fig, (i * width, 0, width, HEIGHT - 0.25))
        if isinstance(subject, Design):
            net = subject.network
            labels = flow_labels(subject)
            _panel(ax, subject, labels, ranges(designs))
        else:
            net = subject
            labels = [
                _shortened(f"S = {edge.latency}", 24) + (f"\nprice {edge.price:g}" if edge.price else "")
                for edge in net.edges[:SMALL]
            ]
            draw_map(ax, (0, 0, width, HEIGHT - 0.25), net, labels)
        title = titles[i] if i < len(titles) else ""
        write(ax, width / 2, HEIGHT - 0.12, title, size=10.5, weight="bold")
        alt.append(f"{title or 'A map'}: {len(net.nodes)} nodes and {len(net.edges)} edges.")
        if len(net.edges) <= SMALL:
            shown = [(edge, label) for edge, label in zip(net.edges, labels) if label]
            alt += [f"{e.tail} to {e.head}: {', '.join(label.splitlines())}." for e, label in shown]
    return Picture(fig, " ".join(alt))
