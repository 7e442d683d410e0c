"""How roads are drawn: width shows capacity, colour shows load, and a key says so."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import Design, Network
from .._engine import Array
from ..design import ExpandedDesign
from ..network import arrays_of
from .marks import Mark, figures, group, line, mark, outline, text, text_width
from .roads import Course, Pen
from .words import without_dust

MOST_WITH_LABELS = 20  # up to this many edges, a map has arrows and labels
SHADES = 10  # of load, in picture.css


class Scales(NamedTuple):
    """The capacity at full width, and the load at full colour. A reader's own `color` may take the load's place."""

    widest: float
    highest: float
    lowest: float = 0
    color: Array | None = None


def ranges(subjects: Sequence[Network | Design]) -> Scales:
    """Scales that these maps can share. Where there are many roads, the widest few are cut to the width of the rest."""
    widths = []
    loads = [0.0]
    for subject in subjects:
        if isinstance(subject, Design):
            counts = (subject.load > 0) & ~arrays_of(subject.network).latencies.constant
            widths += subject.capacity[counts].tolist()
            loads += subject.load[counts].tolist()
        elif subject.capacity is not None:
            widths += subject.capacity[np.isfinite(subject.capacity)].tolist()
    widest = np.quantile(widths or [1], 1 if len(widths) <= 3 * MOST_WITH_LABELS else 0.98)
    has_infinite = any(each.capacity is not None and np.isinf(each.capacity).any() for each in subjects)
    room = 1.6 if has_infinite and len(widths) <= 3 * MOST_WITH_LABELS else 1  # so that infinite edges look wider
    return Scales(room * float(widest) or 1, max(loads) or 1)


def pens(subject: Network | Design, scales: Scales, thickest: float) -> list[Pen]:
    """How each edge is drawn. An edge without flow is faint, and a closed one is dashed."""
    net = subject.network if isinstance(subject, Design) else subject
    capacity = np.full(len(net.edges), 0.1 * scales.widest) if subject.capacity is None else subject.capacity
    widths = thickest * (0.14 + 0.86 * np.minimum(capacity / scales.widest, 1))
    if scales.color is not None:
        colors = _shades(scales.color, scales)
    elif isinstance(subject, Design):
        is_used = (without_dust(subject.flow) > 0).tolist()
        colors = [shade if used else "faint" for shade, used in zip(_shades(subject.load, scales), is_used)]
    else:
        colors = ["grey"] * len(net.edges)
    return [
        Pen(color, round(width, 1)) if z else Pen("wire", round(width, 1), "5 5")
        for color, width, z in zip(colors, widths.tolist(), capacity.tolist())
    ]


def _shades(values: Array, scales: Scales) -> list[str]:
    shares = np.minimum((values - scales.lowest) / (scales.highest - scales.lowest), 0.999)
    shades = (shares * SHADES + 1e-4).astype(int)  # so that rounding does not part equal loads on the edge of a shade
    return [f"load{shade}" for shade in shades.tolist()]


def additions(subject: Network | Design, roads: Sequence[Course], strokes: Sequence[Pen]) -> list[Mark]:
    """A band under each road that an expansion has widened."""
    widened = np.flatnonzero(subject.added).tolist() if isinstance(subject, ExpandedDesign) else []
    return [line(roads[e].points(), "improve", strokes[e].width + 10, opacity=0.38) for e in widened]


def bundled(roads: Sequence[Course], strokes: Sequence[Pen]) -> list[Mark]:
    """Roads without arrows or behaviour. All of one pen are one mark, which a browser draws far more quickly."""
    bundles = defaultdict(list)
    for course, pen in zip(roads, strokes):
        bundles[pen].append(outline(course.points() if course.bulge else course[:2]))
    return [mark("path", d="".join(each), stroke=pen.color, stroke_width=pen.width) for pen, each in bundles.items()]


def key(middle: complex, subject: Network | Design, scales: Scales) -> Mark:
    """What width and colour mean. A plus says that some load lies beyond the end of the scale."""
    widths = "" if subject.capacity is None else "width: capacity"
    end = figures(scales.highest)
    if scales.color is not None:
        start = f"{widths}\N{EM SPACE}colour: {figures(scales.lowest)}"
    elif isinstance(subject, Design):
        start = f"{widths}\N{EM SPACE}load: 0"
        if (subject.load[~arrays_of(subject.network).latencies.constant] > 1.001 * scales.highest).any():
            end += "+"
    else:
        return group(text(middle, widths, "grey", 12))
    left = middle + (text_width(start, 12) - 50 - text_width(end, 12)) / 2
    shades = [line([left + 5 * i, left + 5 * i + 5.3], f"load{i}", 7) for i in range(SHADES)]
    return group(text(left - 5, start, "grey", 12, "w"), *shades, text(left + 55, end, "grey", 12, "e"), only="")
