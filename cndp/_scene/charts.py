"""Curves over axes, and bars."""

import cmath
import functools
import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .marks import HEIGHT, WIDTH, Mark, Panel, area, box, compass, disc, group, handle, line, mark, outline, text, track

Range = tuple[float, float]
LEFT = 60  # the margins around a chart's axes
RIGHT = 20
TOP = 20
BOTTOM = 50
COST_KEY = "strong: routing    pale: construction"


def _ticks(low: float, high: float) -> list[float]:
    """Round numbers in the range, at most five steps apart from first to last."""
    unit = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10) if (high - low) / (unit * factor) < 5 + 1e-9)
    return [step * i for i in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _along(value: Any, limits: Range, start: float, end: float) -> Any:
    """Where a value lands if its `limits` are taken to `start` and `end`."""
    return start + (np.asarray(value, float) - limits[0]) * ((end - start) / (limits[1] - limits[0]))


@functools.lru_cache(maxsize=128)
def _axes(xlabel: str, xlim: Range, ylabel: str, ylim: Range, width: float, log: bool) -> Mark:
    floor = HEIGHT - BOTTOM
    marks = [line([complex(LEFT, TOP), complex(LEFT, floor), complex(width - RIGHT, floor)], "grey", 1)]
    ticks = _ticks(*xlim)
    if log and xlim[1] - xlim[0] >= 2:
        ticks = [tick for tick in ticks if tick % 1 == 0]
    for tick in ticks:
        foot = complex(_along(tick, xlim, LEFT, width - RIGHT), floor)
        words = f"{10**tick:.5g}" if log else f"{tick:g}"
        marks += [line([foot, foot + 4j], "grey", 1), text(foot + 6j, words, "grey", 12, "s")]
    for tick in _ticks(*ylim):
        foot = complex(LEFT, _along(tick, ylim, floor, TOP))
        marks += [line([foot, foot - 4], "grey", 1), text(foot - 7, f"{tick:g}", "grey", 12, "w")]
    marks.append(text(complex((LEFT + width - RIGHT) / 2, HEIGHT - 14), xlabel))
    marks.append(text(0j, ylabel, transform=f"translate(12 {(TOP + floor) / 2}) rotate(-90)"))
    return group(*marks)


class Chart(Panel):
    """A panel with axes. Its methods take the chart's own numbers, and not pixels. With `log`, x is logarithmic."""

    log = False  # also in a pickle that does not say

    def __init__(
        self, alt: str, xlabel: str, xlim: Range, ylabel: str, ylim: Range, width: float = WIDTH, log: bool = False
    ) -> None:
        super().__init__(alt, width)
        self.titles = (xlabel, ylabel)
        self.xlim = xlim
        self.ylim = ylim
        self.log = log
        self.add(_axes(xlabel, self.span, ylabel, ylim, width, log))

    @property
    def span(self) -> Range:
        return (math.log10(self.xlim[0]), math.log10(self.xlim[1])) if self.log else self.xlim

    def x(self, value: Any) -> Any:
        return _along(np.log10(value) if self.log else value, self.span, LEFT, self.width - RIGHT)

    def y(self, value: Any) -> Any:
        return _along(value, self.ylim, HEIGHT - BOTTOM, TOP)

    def at(self, x: float, y: float) -> complex:
        return complex(self.x(x), self.y(y))

    def numbers_at(self, point: Any) -> Any:
        """The x + yj that `at` takes to this point."""
        x = _along(point.real, (LEFT, self.width - RIGHT), *self.span)
        y = _along(point.imag, (HEIGHT - BOTTOM, TOP), *self.ylim)
        return (10**x if self.log else x) + 1j * y

    def points(self, x: Any, y: Any) -> list[complex]:
        return (self.x(x) + 1j * np.clip(self.y(y), -1e4, 1e4)).tolist()

    def curve(
        self, x: Any, y: Any, color: str = "ink", width: float = 2.5, dashes: str | None = None, **style: Any
    ) -> None:
        """A curve, cut off where it leaves the axes. It has a gap wherever y is NaN."""
        across = self.width - LEFT - RIGHT
        down = HEIGHT - TOP - BOTTOM
        runs = itertools.groupby(self.points(x, y), cmath.isnan)
        kids = [line(run, color, width, dashes, **style) for is_gap, run in runs if not is_gap]
        window = f"{LEFT} {TOP} {across} {down}"
        self.add(mark("svg", x=LEFT, y=TOP, width=across, height=down, viewBox=window, role="none", kids=kids))

    def label(self, x: float, y: float, words: str, color: str = "ink", side: str = "", **style: Any) -> None:
        """Words on this side of a point, and a little away from it."""
        away = complex(4 * compass(side).real, 3 * compass(side).imag)
        self.add(text(self.at(x, y) + away, words, color, side=side, class_="halo", **style))

    def shade(self, x: Range, y: Range, color: str, **style: Any) -> None:
        self.add(area(self.points([x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]]), color, **style))

    def dot(self, x: float, y: float, color: str, shape: str = "o", radius: float = 5.5) -> None:
        """A circle "o", a square "s" or a diamond "D"."""
        at = self.at(x, y)
        if shape == "o":
            self.add(disc(at, radius, color, stroke="paper"))
            return
        corner = radius * (0.9 + 0.9j if shape == "s" else 1.27)
        self.add(area([at + corner * turn for turn in (1, 1j, -1, -1j)], color, stroke="paper"))

    def knob(self, name: str, control: str, place: int, reading: str, x: Any, y: Any) -> None:
        """A handle that slides left and right, through the points (x, y) of a slider's stops."""
        x, y = np.broadcast_arrays(self.x(x), self.y(np.clip(y, *self.ylim)))
        stops = track([control], place, reading, x, y, level=True)
        self.add(handle(name, complex(x[place], y[place]), stops))

    def pin(self, x: float, y: float, cost: str, *tracks: dict[str, Any]) -> None:
        """The handle of a design on a landscape of costs. Its own cost stands beside it, toward the middle."""
        at = self.at(x, y)
        beside = at + (42 if at.real < self.width - 80 else -42) + (-14j if at.imag > TOP + 25 else 14j)
        self.label(self.xlim[1], self.ylim[1], "bluer is cheaper", "grey", "nw")
        self.add(text(beside, cost, class_="halo", font_weight="bold"), handle("The design", at, *tracks))


def basins(chart: Chart, x: Any, y: Any, cost: Any, levels: Sequence[float]) -> list[Mark]:
    """For each level, a translucent layer over all that costs less. So the layers pile up in the basins."""
    import contourpy  # which the website fetches only for this

    contours = contourpy.contour_generator(x, y, cost, fill_type="OuterOffset")
    layers = []
    for level in levels:
        polygons = contours.filled(0, level)[0]
        path = "".join(outline(chart.points(*np.asarray(polygon).T)) + "Z" for polygon in polygons)
        layers.append(mark("path", d=path, fill="scale_uniformly", fill_opacity=0.13, stroke="paper", stroke_width=0.4))
    return layers


class Bar(NamedTuple):
    """Every second part is pale. A `tick` marks a value on the bar."""

    name: str
    color: str
    parts: Iterable[float]
    note: str
    tick: float | None = None


def bar(corner: complex, width: float, row: Bar, full: float) -> Mark:
    """A bar under its name and its note, 38 pixels high in all. The value `full` fills the width."""
    marks = [
        text(corner + 9j, row.name, "ink" if row.color == "highlight" else row.color, side="e"),
        text(corner + width + 9j, row.note, side="w"),
    ]
    start = 0.0
    for j, part in enumerate(row.parts):
        end = min(start + width * part / full, width)
        marks.append(box(corner + start + 21j, end - start, 14, row.color, opacity=0.38 if j % 2 else None))
        start = end
    if row.tick is not None:
        x = min(width * row.tick / full, width)
        marks.append(line([corner + x + 18j, corner + x + 38j]))
    return group(*marks)


def bars(title: str, rows: Sequence[Bar], full: float, key: str = "", width: float = WIDTH) -> Panel:
    """A panel of bars, between a title and a key."""
    panel = Panel(f"{title}: " + "; ".join(f"{row.name} {row.note}" for row in rows) + ".", width)
    pitch = min(250 / len(rows), 72)
    panel.add(text(24 + 30j, title, side="e", font_weight="bold"))
    for i, row in enumerate(rows):
        panel.add(bar(complex(24, 58 + pitch * i), width - 48, row, full))
    panel.add(text(complex(width / 2, HEIGHT - 18), key, "grey", 12))
    return panel
