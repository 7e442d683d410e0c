"""The book's matplotlib figures: blank ones, and those that are made from scenes. Importing this loads matplotlib."""

import copy
import io
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import BoxStyle, FancyBboxPatch
from matplotlib.ticker import MaxNLocator
from PIL import Image

from .._scene.charts import Chart
from .._scene.marks import Mark, Panel
from .._scene.svg import PALETTE, visible

DPI = 160
PIXELS = 100  # of a scene, to the inch
POINTS = 72 / PIXELS  # to the pixel
SMALLEST_WORDS = 0.82  # of their usual size, which makes them 7 points or more


def chart(width: float, height: float, xlabel: str, ylabel: str, **limits: Any) -> Axes:
    """Axes with fixed margins, so that all of the book's plots line up. Pyplot does not hold on to their figure."""
    fig = Figure((width, height), dpi=DPI, facecolor="white")
    ax = fig.add_axes((0, 0, 1, 1), gid="chart")
    _leave_margins(ax, width, height)
    ax.set_title("", y=1)  # a fixed height spares matplotlib its search for one
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(PALETTE["grey"])
    ax.tick_params(colors=PALETTE["grey"], labelsize=9)
    for axis, label in ((ax.xaxis, xlabel), (ax.yaxis, ylabel)):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_label_text(label, color=PALETTE["ink"])
    ax.set(**limits)
    return ax


def _leave_margins(ax: Axes, width: float, height: float) -> None:
    """Room for the ticks and the titles, in a figure of so many inches."""
    ax.set_position((0.68 / width, 0.52 / height, 1 - 0.85 / width, 1 - 0.68 / height))
    ax.xaxis.set_label_coords(0.5, -0.28 / (height - 0.68))
    ax.yaxis.set_label_coords(-0.46 / (width - 0.85), 0.5)


def write(fig: Figure, path: Any, width: float | None, dpi: float | None) -> None:
    """Save the figure, with fonts that journals take. At another width, its words shrink less than the rest."""
    if width:
        fig = copy.deepcopy(fig)
        factor = width / fig.get_figwidth()
        words = min(max(factor, SMALLEST_WORDS), 1.35 * factor)  # any larger, and they would run into each other
        is_chart = [ax.get_gid() for ax in fig.axes] == ["chart"]  # whose height may keep step with its words
        fig.set_size_inches(width, (words if is_chart else factor) * fig.get_figheight())
        for ax in fig.axes:
            size = float(ax.xaxis.majorTicks[0].label1.get_fontsize())
            ax.tick_params(labelsize=size * words, length=3.5 * words, pad=3 * words)
            if is_chart:
                _leave_margins(ax, *fig.get_size_inches() / words)
            for text in [*ax.texts, ax.title, ax.xaxis.label, ax.yaxis.label]:
                text.set_fontsize(words * float(text.get_fontsize()))
            for line in ax.lines:
                line.set(linewidth=factor * line.get_linewidth(), markersize=factor * line.get_markersize())
    with rc_context({"pdf.fonttype": 42, "ps.fonttype": 42, "savefig.bbox": None}):
        fig.savefig(path, dpi=dpi or fig.dpi)


def encoded(fig: Figure) -> bytes:
    """The figure as a PNG file."""
    buffer = io.BytesIO()
    with rc_context({"text.hinting": "no_hinting", "savefig.bbox": None}):
        fig.savefig(buffer, format="png", dpi=fig.dpi)
    smaller = io.BytesIO()
    Image.open(buffer).convert("RGB").save(smaller, "png")
    return smaller.getvalue()


def figure_of(panels: Sequence[Panel], stacked: bool = False) -> Figure:
    """A figure with axes for each panel. Their coordinates are a chart's own numbers, and otherwise its pixels."""
    first = panels[0]
    columns = 1 if stacked else len(panels)
    width = max(panel.width for panel in panels)
    height = max(panel.height for panel in panels)
    if isinstance(first, Chart):
        ax = chart(width / PIXELS, height / PIXELS, *first.titles, xlim=first.xlim, ylim=first.ylim)
        if first.log:
            ax.set_xscale("log")
        _paint(ax, first.marks[1:], first.numbers_at, {})  # all but the axes, which matplotlib draws
        return ax.figure  # type: ignore[return-value]
    rows = len(panels) // columns
    fig = Figure((columns * width / PIXELS, rows * height / PIXELS), dpi=DPI, facecolor="white")
    for i, panel in enumerate(panels):
        place = (i % columns / columns, 1 - (i // columns + 1) / rows, 1 / columns, 1 / rows)
        ax = fig.add_axes(place, xlim=(0, width), ylim=(height, 0))
        ax.set_axis_off()
        _paint(ax, panel.marks, lambda pixel: pixel, {})
    return fig


def _paint(ax: Axes, marks: Iterable[Mark], place: Callable[..., Any], inherited: Mark) -> None:
    """Draw the marks, each with what it inherits from its group. `place` turns pixels into the axes' coordinates."""
    for own in visible(marks):
        mark = inherited | own
        shift = inherited.get("shift", 0) + complex(*own.get("at", ()))
        fill, stroke = (PALETTE[mark.get(part, "none")] for part in ("fill", "stroke"))
        width = POINTS * mark.get("stroke-width", 1)
        style: Mark = {"alpha": mark.get("opacity"), "zorder": 2}
        if "kids" in own:
            _paint(ax, own["kids"], place, mark | {"shift": shift})
        elif "text" in own:
            at = place(complex(mark["x"], mark["y"]) + shift)
            style["ha"] = {"start": "left", "middle": "center", "end": "right"}[mark["text-anchor"]]
            style["weight"] = mark.get("font-weight", "normal")
            style["size"] = 0.94 * POINTS * mark["font-size"]  # matplotlib's font is a wide one
            if mark.get("class") == "halo":
                style["bbox"] = {"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0}
            ax.text(at.real, at.imag, mark["text"], color=fill, va="center_baseline", parse_math=False, **style)
        elif own["tag"] == "circle":
            at = place(complex(mark["cx"], mark["cy"]) + shift)
            ax.plot(at.real, at.imag, "o", ms=2 * POINTS * mark["r"], mfc=fill, mec=stroke, mew=width, **style)
        elif own["tag"] == "rect":
            at = place(complex(mark["x"], mark["y"]) + shift)
            style |= {"boxstyle": BoxStyle.Round(0, mark.get("rx", 0)), "fc": fill, "ec": stroke, "lw": width}
            ax.add_patch(FancyBboxPatch((at.real, at.imag), mark["width"], mark["height"], **style))
        else:
            words = mark["d"].strip("MZ").replace("M", " nan,nan ").split()  # a gap starts the next line
            points = place(np.array([complex(*map(float, word.split(","))) for word in words]) + shift)
            if mark["d"].endswith("Z"):
                ax.fill(points.real, points.imag, fc=fill, ec=stroke, lw=width, **style)
            else:
                style["dashes"] = [POINTS * float(dash) / width for dash in mark.get("stroke-dasharray", "").split()]
                style["solid_capstyle"] = mark.get("stroke-linecap", "butt")
                ax.plot(points.real, points.imag, color=stroke, lw=width, **style)
