"""The marks that a picture is made of.

A point is a complex number x + yj, in pixels from the top left, so that points can be added and turned. A mark is a
dict: an SVG `tag` with its attributes, and its `text` or its `kids`. Colours are the names in `picture.css`. These keys
say how a mark behaves:

name     what a screen reader calls it
tip      what pointing at it shows; or many `tips`, of which the one at the nearest of its `spots` shows
act      [control, *arguments], reported on a click; with `located`, the click's x and y follow
on       whether it is a switch that is on
drag     like `act`, and reported with the new x and y as the mark is dragged away from `at`
tracks   the stops along which it slides, see `track`
pick     a word that a click chooses or drops, in the browser alone
only     it shows only while this word is chosen
speed    its dashes move, by this many pixels in a second
"""

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

Mark = dict[str, Any]
WIDTH = 380  # of a panel. Two fill a laptop's column, and one fills a phone.
HEIGHT = 340
LEADING = 1.25  # the distance between lines of text, over its size


@dataclass
class Panel:
    """One part of a picture. `alt` describes it to those who cannot see it."""

    alt: str
    width: float = WIDTH
    height: float = HEIGHT
    marks: list[Mark] = field(default_factory=list)

    def add(self, *marks: Mark) -> None:
        self.marks.extend(marks)


@functools.cache
def _in_svg(name: str) -> str:
    return name.strip("_").replace("_", "-")


def mark(tag: str, **attributes: Any) -> Mark:
    """An underscore in a name stands for SVG's hyphen. Attributes that are None are left out."""
    result: Mark = {"tag": tag}
    for name, value in attributes.items():
        if isinstance(value, float):
            value = round(100 * float(value)) / 100
        if value is not None:
            result[_in_svg(name)] = value
    return result


def group(*kids: Mark, **attributes: Any) -> Mark:
    return mark("g", kids=kids, **attributes)


def pair(point: complex) -> list[float]:
    return [round(float(point.real), 1), round(float(point.imag), 1)]


def outline(points: Iterable[complex]) -> str:
    """The points, joined as SVG writes a path."""
    return _joined(tuple(points))


@functools.lru_cache(maxsize=4096)  # most lines stay where they are from one picture to the next
def _joined(points: tuple[complex, ...]) -> str:
    return "M" + " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def line(
    points: Iterable[complex], color: str = "ink", width: float = 2, dashes: str | None = None, **style: Any
) -> Mark:
    return mark("path", d=outline(points), stroke=color, stroke_width=width, stroke_dasharray=dashes, **style)


def area(points: Iterable[complex], color: str, **style: Any) -> Mark:
    return mark("path", d=outline(points) + "Z", fill=color, **style)


def disc(at: complex, radius: float, color: str, **style: Any) -> Mark:
    return mark("circle", cx=at.real, cy=at.imag, r=radius, fill=color, **style)


def box(corner: complex, width: float, height: float, color: str, **style: Any) -> Mark:
    """A rectangle, from its top left corner."""
    return mark("rect", x=corner.real, y=corner.imag, width=width, height=height, fill=color, **style)


def glow(points: Iterable[complex], width: float) -> Mark:
    """The wide, unseen line that catches the pointer for its group, and then lights up."""
    return line(points, "highlight", width, class_="glow", stroke_linecap="round")


def compass(side: str) -> complex:
    """One step toward the side that compass letters name, such as 1 − 1j for "ne"."""
    return sum(step for letter, step in {"e": 1 + 0j, "w": -1 + 0j, "s": 1j, "n": -1j}.items() if letter in side)


def text(at: complex, words: str, color: str = "ink", size: float = 13, side: str = "", **style: Any) -> Mark:
    """Text that is centred on the point, or lies on the `side` of it that compass letters give."""
    lines = words.split("\n")
    height = LEADING * size * len(lines)
    away = compass(side)
    top = at.imag + height * (away.imag - 1) / 2
    anchor = {-1: "end", 0: "middle", 1: "start"}[int(away.real)]
    style = {"fill": color, "font_size": size, "text_anchor": anchor, **style}
    if len(lines) == 1:
        return mark("text", x=at.real, y=top + height / 2, text=words, **style)
    kids = [mark("tspan", x=at.real, y=top + LEADING * size * (i + 0.5), text=each) for i, each in enumerate(lines)]
    return mark("text", kids=kids, **style)


@functools.lru_cache(maxsize=4096)
def text_width(words: str, size: float = 13) -> float:
    """A generous estimate, since only the browser knows its font."""
    return size * max(sum(map(_letter_width, each)) for each in words.split("\n"))


def _letter_width(letter: str) -> float:
    if letter in "MWm@%—" or letter >= "⺀":  # from there on come the scripts of East Asia, and emoji
        return 1
    if letter.isupper() or letter in "w+=−→∞¬":
        return 0.8
    return 0.36 if letter in "fijlrt.,:;/() \N{NO-BREAK SPACE}" else 0.63


def room_for(words: str, size: float = 12) -> complex:
    """The width and the height of a text."""
    return complex(text_width(words, size), LEADING * size * len(words.splitlines()))


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def figures(value: float) -> str:
    """A number to about three digits, as a label shows it."""
    if value == float("inf"):
        return "∞"
    if 1000 <= abs(value) < 1e9:
        return f"{value:,.0f}"
    return f"{value:.4g}" if abs(value) >= 10 else f"{value:.3g}"


def chip(at: complex, words: str, **behaviour: Any) -> Mark:
    """A small button, from the middle of its left end."""
    width = text_width(words, 12) + 14
    return group(
        box(at - 2 - 15j, width + 4, 30, "highlight", rx=14, class_="glow"),
        box(at - 11j, width, 22, "wash", rx=11, stroke="wire", class_="chip"),
        text(at + width / 2, words, size=12),
        **behaviour,
    )


def track(
    act: Sequence[Any], place: int, reading: str, x: Any = None, y: Any = None, level: bool = False
) -> dict[str, Any]:
    """Where a handle stands at each stop of a control, and at which `place` it is now.

    A drag reports `act` and the place nearest to the pointer. On a `level` track, only the pointer's x counts.
    """
    result = {"act": act, "place": place, "reading": reading, "level": level}
    for axis, stops in (("x", x), ("y", y)):
        if stops is not None:
            result[axis] = [round(stop) for stop in map(float, stops)]
    return result


def handle(name: str, at: complex, *tracks: dict[str, Any], direction: complex = 1) -> Mark:
    """An amber knob, with arrowheads for the ways in which it moves."""
    ways = [direction, -direction] if len(tracks) == 1 else [1, -1, 1j, -1j]
    heads = [area([17 * way, (12 + 4j) * way, (12 - 4j) * way], "ink") for way in ways]
    knob = disc(0j, 8, "highlight", stroke="ink", stroke_width=1.5)
    return group(disc(0j, 23, "highlight", class_="glow"), *heads, knob, name=name, at=pair(at), tracks=tracks)
