"""Colours, blank figures, labelled curves, and the way in which a figure reaches the page."""

import base64
import html
import io
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from .._engine.markup import html_table

# From the palette of Okabe and Ito, with a dark violet added. Colour-blind readers can tell them apart.
COLORS = {
    "relaxation": "#5c636b",
    "bring_to_equilibrium": "#D55E00",
    "scale_uniformly": "#0072B2",
    "best_of_two": "#008462",
    "best_of_many": "#5410A0",
    "improve": "#B8588D",
    "highlight": "#E69F00",
    "routing": "#36495c",
    "construction": "#a9b7c5",
}
INK = "#22272d"
GREY = "#5c636b"
FAINT = "#cfd4d9"
NARROW = 5.4  # inches
WIDE = 7.6  # two panels of equal width
HEIGHT = 3.3
DPI = 160
Box = tuple[float, float, float, float]  # left, bottom, width and height, in inches


def figure(width: float = WIDE, height: float = HEIGHT) -> Figure:
    """A figure that pyplot does not know, so that nothing holds on to it."""
    return Figure((width, height), dpi=DPI, facecolor="white")


def _place(fig: Figure, box: Box) -> Axes:
    """New axes that fill the box."""
    left, bottom, width, height = np.divide(box, np.tile(fig.get_size_inches(), 2))
    ax = fig.add_axes((left, bottom, width, height))
    ax.set_title("", y=1)  # a fixed height spares matplotlib its search for one
    return ax


def sheet(fig: Figure, box: Box) -> Axes:
    """A blank area whose coordinates are inches."""
    ax = _place(fig, box)
    ax.set(xlim=(0, box[2]), ylim=(0, box[3]))
    ax.set_axis_off()
    return ax


def size_of(ax: Axes) -> tuple[float, float]:
    """The width and the height of a sheet."""
    return ax.get_xlim()[1], ax.get_ylim()[1]


def chart(fig: Figure, box: Box, xlabel: str, ylabel: str, **limits: Any) -> Axes:
    """Axes with fixed margins, so that all of the book's plots line up."""
    left, bottom, width, height = box
    ax = _place(fig, (left + 0.68, bottom + 0.52, width - 0.85, height - 0.68))
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(colors=GREY, labelsize=9)
    for axis, label in ((ax.xaxis, xlabel), (ax.yaxis, ylabel)):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_label_text(label, color=INK)
    ax.xaxis.set_label_coords(0.5, -0.28 / (height - 0.68))
    ax.yaxis.set_label_coords(-0.46 / (width - 0.85), 0.5)
    ax.set(**limits)
    return ax


def write(ax: Axes, x: float, y: float, text: str, color: str = INK, size: float = 9.5, **style: Any) -> None:
    """Text that stays text, whatever signs it holds."""
    style = {"ha": "center", "va": "center", "zorder": 6, **style}
    ax.text(x, y, text, color=COLORS.get(color, color), size=size, parse_math=False, **style)


def aligned(east: int, north: int) -> dict[str, Any]:
    """The alignment of a label that lies to this side of its point. Each argument is -1, 0 or 1."""
    horizontal = {-1: "right", 0: "center", 1: "left"}
    vertical = {-1: "top", 0: "center", 1: "bottom"}
    return {"ha": horizontal[east], "va": vertical[north]}


def dot(ax: Axes, x: Any, y: Any, color: str = "highlight", size: float = 9, marker: str = "o") -> None:
    ax.plot(x, y, marker, color=COLORS.get(color, color), ms=size, mec="white", mew=size / 9, zorder=7, clip_on=False)


def encoded(fig: Figure) -> bytes:
    """The figure as a PNG file."""
    buffer = io.BytesIO()
    with rc_context({"text.hinting": "no_hinting", "savefig.bbox": None}):
        fig.savefig(buffer, format="png", dpi=fig.dpi)
    smaller = io.BytesIO()
    Image.open(buffer).convert("RGB").save(smaller, "png")
    return smaller.getvalue()


def image_tag(fig: Figure, source: str, alt: str) -> str:
    """The markup of a picture. On a phone the site stacks a figure's two panels, and scrolls a wide one."""
    width, height = (fig.get_size_inches() * DPI).round().astype(int)
    kind = "narrow"
    if fig.get_figwidth() >= WIDE:
        kind = "panels" if len(fig.axes) == 2 else "wide"
    return (
        f'<div class="cndp-picture cndp-{kind}"><img src="{source}" alt="{html.escape(alt)}" width="{width}" '
        f'height="{height}" style="width:{fig.get_figwidth() * 112:.0f}px;max-width:100%;height:auto"></div>'
    )


@dataclass(frozen=True, repr=False)
class Picture:
    """A matplotlib `figure`, with the words `alt` for those who cannot see it. It shows itself in a notebook."""

    figure: Figure
    alt: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file, in the format of its suffix."""
        self.figure.savefig(path)

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def _repr_html_(self) -> str:
        data = base64.b64encode(encoded(self.figure)).decode()
        return image_tag(self.figure, f"data:image/png;base64,{data}", self.alt)


class Table(str):
    """The HTML of a table. It shows itself in a notebook."""

    def _repr_html_(self) -> str:
        return str(self)


def table(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    """A table with these column titles. Sympy expressions are typeset, and floats get six digits."""
    return Table(html_table(head, rows))


def axes(xlabel: str, ylabel: str, *, inches: tuple[float, float] = (NARROW, HEIGHT), **limits: Any) -> Axes:
    """New matplotlib axes in the book's style. `limits` go to `Axes.set`, as in ``ylim=(0, 2)``."""
    return chart(figure(*inches), (0, 0, *inches), xlabel, ylabel, **limits)


def curve(
    ax: Axes, x: Any, y: Any, label: str = "", color: str = INK, at: float | None = None, side: str = "nw", **style: Any
) -> None:
    """Draw a curve, with its label next to the point where x is `at`, on the `side` given by compass letters.

    The colour is a key of `COLORS` or any matplotlib colour, and `style` goes to `Axes.plot`.
    """
    x, y = np.broadcast_arrays(np.asarray(x, float), np.asarray(y, float))
    color = COLORS.get(color, color)
    style = {"color": color, "lw": 2, **style}
    ax.plot(x, y, **style)
    if label:
        at = x[len(x) // 2] if at is None else at
        east = _direction(side, "e", "w")
        north = _direction(side, "n", "s")
        place = aligned(east, north)
        point = (at, float(np.interp(at, x, y)))
        ax.annotate(label, point, (3 * east, 3 * north), textcoords="offset points", color=color, size=9.5, **place)


def _direction(side: str, forward: str, backward: str) -> int:
    """1 or −1 if `side` holds just the one or just the other of two opposite compass letters, and else 0."""
    if (forward in side) == (backward in side):
        return 0
    return 1 if forward in side else -1


def show(ax: Axes, alt: str) -> Picture:
    """The finished picture of these axes, described by `alt`."""
    assert isinstance(ax.figure, Figure)
    return Picture(ax.figure, alt)
