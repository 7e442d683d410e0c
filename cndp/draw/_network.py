"""Networks and designs as maps: width shows capacity, colour shows load, and empty edges are faint."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LinearSegmentedColormap, to_rgba

from .._errors import InputError
from .._floats import Array
from .._model.design import Design
from .._model.network import Network
from ._layout import bends, coordinates, fitted
from ._style import FAINT, GREY, HEIGHT, INK, NARROW, WIDE, Box, Picture, aligned, figure, sheet, write

SMALL = 20  # up to this many edges, a map has arrows and labels
LOAD_COLORS = LinearSegmentedColormap.from_list("load", ["#9ccbb0", "#2a938f", "#2b5a8f", "#3a1560"])


def flow_labels(design: Design) -> list[str]:
    return [
        f"flow {round(v, 2):g}\ntime {round(t, 2):g}" if z else "closed"
        for v, t, z in zip(design.flow, design.latency, design.capacity)
    ]


def ranges(designs: Sequence[Design]) -> tuple[float, float]:
    """The widest finite capacity and a high load, so that several maps can share their scales."""
    capacity, load = (np.concatenate([getattr(d, name) for d in designs]) for name in ("capacity", "load"))
    constant = np.concatenate([design.network._latencies.constant for design in designs])
    real = np.isfinite(capacity) & (load > 0) & ~constant
    if not real.any():
        return 1, 1
    share = 1 if real.sum() <= 3 * SMALL else 0.98
    room = 1.6 if share == 1 and np.isinf(capacity).any() else 1  # so that infinite edges look wider
    return room * float(np.quantile(capacity[real], share)), float(np.quantile(load[real], share))


def draw_map(
    ax: Axes,
    box: Box,
    subject: Network | Design,
    labels: Sequence[str] | None = None,
    scales: tuple[float, float] | None = None,
) -> None:
    """Draw into a part of a sheet. `scales` are the capacity at full width and the load at full colour."""
    net = subject.network if isinstance(subject, Design) else subject
    small, (points, ends) = len(net.edges) <= SMALL, coordinates(net)
    left, bottom, width, height = box
    margin = (0.3, 0.42 if labels and any(labels) else 0.18) if small else (0.08, 0.06)
    points = fitted(
        points, (left + margin[0], bottom + margin[1]), (left + width - margin[0], bottom + height - margin[1])
    )
    start, end = points[ends[:, 0]], points[ends[:, 1]]
    length = np.maximum(np.hypot(*(end - start).T), 1e-9)[:, None]
    normal = (end - start)[:, ::-1] * (-1, 1) / length

    thickest = min(8, 2.3 * width) if small else np.clip(22 * np.median(length), 1.2, 4)
    widths, colors = np.full(len(ends), 2.0 if small else thickest / 3), np.tile(to_rgba(GREY), (len(ends), 1))
    closed = np.zeros(len(ends), bool)
    if isinstance(subject, Design):
        widest, fullest = scales or ranges([subject])
        closed = subject.capacity == 0
        widths = thickest * np.where(closed, 0.12, 0.12 + 0.88 * np.minimum(subject.capacity / widest, 1))
        colors = LOAD_COLORS(subject.load / fullest)
        colors[subject.flow < 1e-9 * subject.flow.max()] = colors[closed] = to_rgba(FAINT)
        if not small:  # zone connectors would hide the streets
            free = np.isinf(subject.capacity) | net._latencies.constant
            widths[free], colors[free] = 0.12 * thickest, to_rgba(FAINT)
    if not small:
        aside = -normal * widths[:, None] / 130 * net.directed  # each direction keeps to its right
        ax.add_collection(LineCollection(list(np.stack([start + aside, end + aside], 1)), colors=colors, lw=widths))
        return

    bend = bends(ends)[:, None]
    control = (start + end) / 2 + normal * bend * np.minimum(0.4 * length, 1.1)
    tips = _draw_edges(ax, start, control, end, widths, colors, closed, net.directed)
    ax.scatter(points[:, 0], points[:, 1], s=300, c="white", edgecolors=INK, linewidths=1, zorder=5)
    for node, point in zip(net.nodes, points):
        write(ax, point[0], point[1], _shortened(str(node), 12), size=10 if len(str(node)) < 3 else 7.5)
    for text, middle, side, bulge in zip(labels or (), tips, normal, bend[:, 0]):
        outward = np.sign(bulge) or (1 if side @ (middle - points.mean(axis=0)) >= -1e-6 else -1)
        dx, dy = side * outward
        place = aligned(*(int(np.sign(d)) * (abs(d) > 0.35) for d in (dx, dy)))
        write(ax, middle[0] + 0.1 * dx, middle[1] + 0.1 * dy, text, size=9, linespacing=1.2, **place)


def _draw_edges(
    ax: Axes, start: Array, control: Array, end: Array, widths: Array, colors: Array, closed: Array, arrows: bool
) -> Array:
    """Curves that stop short of their nodes, with arrowheads. Returns their midpoints."""
    s = np.linspace(0, 1, 61)[:, None]
    curves = (1 - s) ** 2 * start[:, None] + 2 * s * (1 - s) * control[:, None] + s**2 * end[:, None]
    lines, heads = [], []
    for points, width in zip(curves, widths):
        half = 0.035 + width / 110
        away = np.hypot(*(points - points[-1]).T)
        lines.append(points[: max(np.count_nonzero(away > 0.11 + 1.7 * half), 2)] if arrows else points)
        along = (points[-1] - lines[-1][-1]) / max(away[len(lines[-1]) - 1], 1e-9)
        base, side = lines[-1][-1] - 0.01 * along, half * along[::-1] * (-1, 1)
        heads.append([points[-1] - 0.12 * along, base + side, base - side])
    dashes = [(0, (3, 3)) if shut else "solid" for shut in closed]
    ax.add_collection(LineCollection(lines, colors=colors, lw=widths, linestyles=dashes, capstyle="butt"))
    if arrows:
        ax.add_collection(PolyCollection(heads, facecolors=colors, lw=0))
    return curves[:, 30]


def draw_key(ax: Axes, x: float, y: float, fullest: float) -> None:
    """The legend of a map, centred on x."""
    steps = x + 0.45 + np.linspace(0, 0.6, 13)
    segments = [[(a, y), (b + 0.005, y)] for a, b in zip(steps, steps[1:])]
    ax.add_collection(LineCollection(segments, colors=LOAD_COLORS(np.linspace(0, 1, 12)), lw=5, capstyle="butt"))
    write(ax, x + 0.4, y, "width: capacity    load: 0", GREY, 8.5, ha="right")
    write(ax, x + 1.1, y, f"{fullest:.2g}", GREY, 8.5, ha="left")


def panel(
    ax: Axes, design: Design, labels: Sequence[str] | None = None, scales: tuple[float, float] | None = None
) -> None:
    """A design's map with its key, filling a sheet."""
    width, height, scales = ax.get_xlim()[1], ax.get_ylim()[1], scales or ranges([design])
    draw_map(ax, (0, 0.28, width, height - 0.3), design, flow_labels(design) if labels is None else labels, scales)
    draw_key(ax, width / 2, 0.15, scales[1])


def _shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1] + "…"


def network(*subjects: Network | Design, titles: Sequence[str] = ()) -> Picture:
    """The map of a network or a design, or of two side by side at the same scales.

    A small network's edges are labelled with latency and price, and a small design's with flow and travel time.
    """
    if len(subjects) not in (1, 2) or not all(isinstance(subject, Network | Design) for subject in subjects):
        raise InputError("Give one or two networks or designs to draw.")
    designs = [subject for subject in subjects if isinstance(subject, Design)]
    width, alt = NARROW if len(subjects) == 1 else WIDE / 2, []
    height = HEIGHT - 0.25 + 0.3 * bool(titles)
    fig = figure(width * len(subjects), height)
    for i, subject in enumerate(subjects):
        ax = sheet(fig, (i * width, 0, width, HEIGHT - 0.25))
        if isinstance(subject, Design):
            net, labels = subject.network, flow_labels(subject)
            panel(ax, subject, labels, ranges(designs))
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
            alt += [f"{e.tail} to {e.head}: {', '.join(label.splitlines())}." for e, label in zip(net.edges, labels)]
    return Picture(fig, " ".join(alt))
