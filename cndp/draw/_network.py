"""Networks and designs as maps, in the smallest size at which their labels have room."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import Design, InputError, Network
from .._engine import excerpt
from .._engine.arguments import in_edge_order
from .._scene.maps import Still
from .._scene.marks import Panel, counted, figures, group, pair, room_for, text
from .._scene.pens import MOST_WITH_LABELS, Scales, key, ranges
from .._scene.words import QUANTITIES, labels_of, usual_labels
from ..network import arrays_of
from ._picture import Picture

MOST_ON_REQUEST = 200  # edges that get labels, if those are asked for
GROWTH = (1, 1.2, 1.45, 1.75, 2.1, 2.5, 3, 3.6)
_NEXT_QUANTITY = r"\n(?! )"  # a long latency goes on in lines that start with a space
Subject = Network | Design


def network(
    *subjects: Subject, titles: Sequence[str] = (), labels: Sequence[str] | None = None, color: Any = None
) -> Picture:
    """The map of a network or a design, or of two side by side at the same scales.

    Width shows capacity, and a design's colour its load. A network lists its demands. In a design from `expand`, the
    widened edges lie on pink bands. See Chapter 1.

    Parameters
    ----------
    *subjects
        One or two networks or designs.
    titles
        One for each map.
    labels
        What each road shows, from "latency", "price", "capacity", "flow", "time" and "toll", on up to 200 edges. By
        default, a network of up to 20 edges shows the first three, a design flow, time and any toll, and an expansion
        its additions.
    color
        One number for each edge, to be shown in the place of the load.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw, examples, relax
    >>> draw.network(relax(examples.three_towns()), labels=["capacity"]).alt
    'A map of 3 nodes and 3 roads. A to B: capacity 1. B to C: capacity 1. A to C: capacity 2.'
    """
    if len(subjects) not in (1, 2):
        raise InputError("Give one or two networks or designs to draw.")
    nets = [subject.network if isinstance(subject, Design) else subject for subject in subjects]
    for net in nets:
        arrays_of(net)  # which refuses a gadget, or whatever else is no network
    titles = list(map(str, _listed(titles)))
    scales = ranges(subjects) if color is None else _colored(ranges(subjects), color, nets)
    words = [_labels(subject, net, labels) for subject, net in zip(subjects, nets)]
    size = 360 + 270j if None in words else 310 + 200j

    tried = []
    for growth in GROWTH:
        tried.append([Still(subject, scales, each, growth * size) for subject, each in zip(subjects, words)])
        if not any(each.harm for each in tried[-1]):
            break
    maps = min(tried, key=lambda maps: sum(each.harm for each in maps))

    # Both maps are cut to the same frame, so that they can be compared.
    extent = np.array([point for each in maps for point in each.extent])
    width = max(np.ptp(extent.real) + 20, 380)
    titles = [textwrap.fill(title, int(width / 9)) for title in titles]
    top = max((room_for(title, 14).imag + 16 for title in titles), default=10)
    shift = complex((width - extent.real.min() - extent.real.max()) / 2, top - extent.imag.min())
    panels = []
    for still, title, shown in zip(maps, [*titles, "", ""], words):
        panel = Panel(f"{title}: {still.alt}" if title else still.alt, width, top + np.ptp(extent.imag) + 12)
        panel.add(text(width / 2 + 4j, title, size=14, side="s", font_weight="bold"))
        panel.add(group(*still.marks, at=pair(shift)))
        _explain(panel, still, shown or [])
        panels.append(panel)
    return Picture(panels, " ".join(panel.alt for panel in panels))


def _listed(given: Any) -> list[Any]:
    """One word is a list of one, and not of its letters."""
    if isinstance(given, str) or not np.iterable(given):
        return [] if given is None else [given]
    return list(given)


def _labels(subject: Subject, net: Network, wanted: Any) -> list[str] | None:
    """The label of each road, or None for a map that is too large for any."""
    if wanted is None:
        return usual_labels(subject) if len(net.edges) <= MOST_WITH_LABELS else None
    wanted = _listed(wanted)
    for name in wanted:
        if not isinstance(name, str) or name not in QUANTITIES:
            raise InputError(f"`labels` holds {excerpt(name)}. Choose from {', '.join(map(repr, QUANTITIES))}.")
        if subject is net and (name in ("flow", "time", "toll") or (name == "capacity" and net.capacity is None)):
            raise InputError(f"This network has no {name} to show. Draw a design, such as its equilibrium.")
    if len(net.edges) <= MOST_ON_REQUEST:
        return labels_of(subject, wanted)
    if wanted:
        raise InputError(
            f"{len(net.edges)} edges are too many for labels, which fit on {MOST_ON_REQUEST}. Use `color`."
        )
    return None


def _colored(scales: Scales, color: Any, nets: Sequence[Network]) -> Scales:
    """Colours that run from 0, or from the lowest number if that is negative, to the highest finite one."""
    color = in_edge_order(arrays_of(nets[0]), color, "`color`")
    try:
        values = np.array(color, dtype=float)
    except (TypeError, ValueError):
        values = np.array(np.nan)
    for net in nets:
        if values.shape != (len(net.edges),) or not (values > -np.inf).all():
            raise InputError(f"`color` is {excerpt(color)}. Give one number for each of the {len(net.edges)} edges.")
    lowest = float(values.min(initial=0))
    highest = float(values[values < np.inf].max(initial=0))
    return scales._replace(lowest=lowest, highest=highest if highest > lowest else 1, color=values)


def _demands(net: Network) -> str:
    """The trips, between which a line may break. Many are only counted."""
    trips = net.commodities
    if len(trips) > MOST_WITH_LABELS:
        return f"{counted(len(trips), 'trip')}, with a total demand of {figures(sum(trip.demand for trip in trips))}"
    listed = [f"{source} → {sink}: {demand:g}".replace(" ", "\N{NO-BREAK SPACE}") for source, sink, demand in trips]
    return "demand " + ",\N{EN SPACE} ".join(listed)


def _explain(panel: Panel, still: Still, labels: list[str]) -> None:
    """Put the demands and the key under a map, and describe all that it shows."""
    subject = still.subject
    for edge, label in zip(still.net.edges, labels):
        panel.alt += f" {edge.tail} to {edge.head}: {re.sub(_NEXT_QUANTITY, ', ', label)}." if label else ""
    if isinstance(subject, Network):
        demands = textwrap.fill(_demands(subject), int(panel.width / 7.5), break_on_hyphens=False)
        panel.add(text(complex(panel.width / 2, panel.height), demands, size=12, side="s"))
        panel.height += room_for(demands).imag + 4
        panel.alt += f" Below it: {demands}."
    if subject.capacity is not None or still.scales.color is not None:
        panel.add(key(complex(panel.width / 2, panel.height + 9), subject, still.scales))
        panel.height += 28
    panel.alt = " ".join(panel.alt.split())
