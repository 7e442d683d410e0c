"""The chapters' own plots, which are matplotlib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._scene.marks import compass
from .._scene.svg import PALETTE
from ._picture import Picture

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_METHODS = ("relaxation", "bring_to_equilibrium", "scale_uniformly", "best_of_two", "best_of_many", "improve")
COLORS = {name: PALETTE[name] for name in (*_METHODS, "highlight", "routing", "construction")}
INK = PALETTE["ink"]


def axes(xlabel: str, ylabel: str, *, inches: tuple[float, float] = (5.4, 3.3), **limits: Any) -> Axes:
    """New matplotlib axes in the book's style. `limits` go to `Axes.set`, as in ``ylim=(0, 2)``."""
    from ._figures import chart

    return chart(*inches, xlabel, ylabel, **limits)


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
        away = compass(side)
        ha = {-1: "right", 0: "center", 1: "left"}[int(away.real)]
        va = {-1: "bottom", 0: "center", 1: "top"}[int(away.imag)]
        point = (at, float(np.interp(at, x, y)))
        shift = (3 * away.real, -3 * away.imag)  # in points, upward
        ax.annotate(label, point, shift, textcoords="offset points", color=color, size=9.5, ha=ha, va=va)


def show(ax: Axes, alt: str) -> Picture:
    """The finished picture of these axes, described by `alt`."""
    return Picture(ax.figure, alt)  # type: ignore[arg-type]
