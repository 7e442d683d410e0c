"""The plots that need more than curves, which are matplotlib."""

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
    """New matplotlib axes in the book's style.

    Chapter 1 uses it.

    Parameters
    ----------
    xlabel, ylabel
        The words at the two axes.
    inches
        The figure's width and height.
    **limits
        These go to `Axes.set`, as in ``ylim=(0, 2)``.

    Returns
    -------
    matplotlib.axes.Axes
        To be drawn on, and handed to `show`.

    Examples
    --------
    >>> from cndp import draw
    >>> draw.axes("load", "time", ylim=(0, 2)).get_xlabel()
    'load'
    """
    from ._figures import chart

    return chart(*inches, xlabel, ylabel, **limits)


def curve(
    ax: Axes, x: Any, y: Any, label: str = "", color: str = INK, at: float | None = None, side: str = "nw", **style: Any
) -> None:
    """Draw a curve, with its label beside it.

    Chapter 1 uses it.

    Parameters
    ----------
    ax
        The axes.
    x, y
        The points. Either may be one number.
    label
        Its words.
    color
        A key of `COLORS`, or any matplotlib colour.
    at
        The x at which the label stands. By default it is that of the middle point.
    side
        Where the label lies from there, in compass letters.
    **style
        These go to `Axes.plot`.

    Examples
    --------
    >>> from cndp import draw
    >>> ax = draw.axes("load", "time")
    >>> draw.curve(ax, [0, 1], [1, 2], "1 + x", "routing", at=0.5, side="se")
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
    """The finished picture of some axes.

    Chapter 1 uses it.

    Parameters
    ----------
    ax
        The axes.
    alt
        What the picture shows, for those who cannot see it.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw
    >>> ax = draw.axes("load", "time")
    >>> draw.show(ax, "Empty axes.").alt
    'Empty axes.'
    """
    return Picture(ax.figure, alt)  # type: ignore[arg-type]
