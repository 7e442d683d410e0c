"""The designs side by side, and the three challenges."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ... import Design, InputError, SolverError
from ..._scene.marks import Mark, Panel, box, figures, group, line, text
from ..._scene.pens import Scales, bundled, pens
from ..._scene.roads import Course
from ...network import arrays_of
from ...theory.bounds import two_guarantee
from ...theory.classes import proven_numbers
from .solving import settled


class Row(NamedTuple):
    """A line of the scoreboard, with what it says while there are other designs but not this one."""

    name: str
    color: str = "ink"
    absent: str = "not yet"


OWN = "own"
OPTIMUM = "optimum"
ROWS = {
    OWN: Row("Your design"),
    "relaxation": Row("Relaxation", "relaxation"),
    "bring_to_equilibrium": Row("BringToEquilibrium", "bring_to_equilibrium"),
    "scale_uniformly": Row("ScaleUniformly", "scale_uniformly"),
    "best_of_many": Row("Best of many", "best_of_many"),
    OPTIMUM: Row("Optimum", absent="press Optimum to find it"),
}
WIDTH = 330
HEIGHT = 440
ROW = 48
THUMBNAIL = 54 + 38j


class Challenge(NamedTuple):
    """It is won when its score reaches the goal. A score of None is not known yet."""

    task: str
    goal: float
    score: float | None
    note: str

    @property
    def won(self) -> bool:
        return self.score is not None and self.score >= self.goal - 1e-9


def harm(design: Design, e: int) -> float | None:
    """The least share by which road e slows a trip down. None if the trips cannot do without it."""
    capacity = design.capacity.tolist()
    capacity[e] = 0
    try:
        without = settled(design.network, tuple(capacity))
    except (InputError, SolverError):
        return None
    return slowdown(without, design)


def slowdown(former: Design, design: Design) -> float | None:
    """The least share by which a trip takes longer in this design than in the former one."""
    arrays = arrays_of(design.network)
    before = arrays.trees(former.latency).distance
    after = arrays.trees(design.latency).distance
    counts = (arrays.demand > 0) & (before > 0)
    return round(float(np.min(after[counts] / before[counts]) - 1), 6) + 0.0 if counts.any() else None


def challenges(designs: Mapping[str, Design], road: int | None = None, name: str = "") -> list[Challenge]:
    """The scores. The second is for the `road` of this number and `name`."""
    shrinking = Challenge("Make BringToEquilibrium lose 24%", 0.24, None, "")
    braess = Challenge("Make one road slow every trip by 10%", 0.1, None, "")
    gap = Challenge("Make the optimum lose 5%", 0.05, None, "")
    if designs:
        shrunk = designs["bring_to_equilibrium"]
        shrinking = shrinking._replace(score=shrunk.ratio - 1, note=f"{abs(shrunk.ratio - 1):.1%}")
        if shrunk.guarantee and shrunk.guarantee > 1.25:  # steeper latencies than a + bx make it too easy
            shrinking = shrinking._replace(score=None, note="use latencies a + bx")
        least = min(design.ratio for key, design in designs.items() if key != "relaxation") - 1
        gap = gap._replace(note=f"at most {abs(least):.1%}")
    if OPTIMUM in designs:
        loss = designs[OPTIMUM].ratio - 1
        gap = gap._replace(score=loss, note=f"{abs(loss):.1%}")
    if OWN in designs and road is not None:
        slower = harm(designs[OWN], road)
        name = name if len(name) <= 11 else "this road"
        braess = braess._replace(score=slower, note=f"{name} is needed" if slower is None else f"{name}: {slower:+.1%}")
    return [shrinking, braess, gap]


def cost_of(design: Design) -> str:
    return figures(design.cost) if design.cost >= 1e4 else f"{design.cost:.5g}"


def standing(designs: Mapping[str, Design]) -> str:
    """The reader's design against the best of two, and of many."""
    own = designs[OWN]
    better = min(("bring_to_equilibrium", "scale_uniformly"), key=lambda key: designs[key].cost)
    rival = designs[better]
    guarantee = two_guarantee(*proven_numbers(rival.network))
    many = designs["best_of_many"]
    return (
        f"Your design costs {cost_of(own)}, and {verb(own, rival)} the best of two. "
        f"Here that is {ROWS[better].name}, with the ratio {rival.ratio:.3f}: "
        f"the better of the two never exceeds {guarantee:.3f}. "
        f"Yours {verb(own, many)} the best of many."
    )


def verb(own: Design, rival: Design) -> str:
    return "beats" if own.cost < rival.cost * (1 - 1e-6) else "does not beat"


def _thumbnail(corner: complex, design: Design, roads: Sequence[Course], scales: Scales) -> list[Mark]:
    """A small map of the roads that are open."""
    points = np.array([road.at(t) for road in roads for t in (0, 0.5, 1)])
    low = complex(points.real.min(), points.imag.min())
    size = complex(points.real.max(), points.imag.max()) - low
    shrink = 1 / max(size.real / THUMBNAIL.real, size.imag / THUMBNAIL.imag, 1)
    shift = corner + THUMBNAIL / 2 - shrink * (low + size / 2)
    small = [Course(shift + shrink * road.start, shift + shrink * road.end, shrink * road.bulge) for road in roads]
    strokes = pens(design, scales, 6 if len(roads) <= 20 else 2.5)
    is_open = np.flatnonzero(design.capacity).tolist()
    return bundled([small[e] for e in is_open], [strokes[e] for e in is_open])


def _summary(key: str, design: Design) -> str:
    """The cost in its two parts, and the ratio against the guarantee."""
    parts = f"routing {figures(design.routing_cost)} + construction {figures(design.construction_cost)}"
    if key == "relaxation":
        return f"{parts}\nthe lower bound, with p = {design.p:.3f}"
    promise = f" ≤ guarantee {design.guarantee:.3f}" if design.guarantee and key != OPTIMUM else ""
    return f"{parts}\nratio {design.ratio:.3f}{promise}"


def scoreboard(
    designs: Mapping[str, Design], roads: Sequence[Course], scales: Scales, shown: str, rows: Mapping[str, Row]
) -> Panel:
    """A row for each design, with room below for the challenges. A click on a row makes that design the one `shown`."""
    panel = Panel("The designs and the challenges.", WIDTH, HEIGHT)
    for i, (key, (name, color, absent)) in enumerate(rows.items()):
        corner = complex(8, 2 + (ROW + 2) * i)
        design = designs.get(key)
        if design is None:
            words = absent if designs else "not yet"
            panel.add(text(corner + 68 + 10j, name, "grey", side="e"), text(corner + 68 + 30j, words, "grey", 12, "e"))
            continue
        summary = _summary(key, design)
        cost = cost_of(design)
        row = group(
            box(corner, WIDTH - 12, ROW, "highlight", rx=6, class_="glow"),
            box(corner, WIDTH - 12, ROW, "wash", rx=6, fill_opacity=0.6, class_="chip offer"),
            *_thumbnail(corner + 7 + 5j, design, roads, scales),
            text(corner + 68 + 10j, name, color, side="e", font_weight="bold"),
            text(corner + WIDTH - 18 + 10j, cost, side="w", font_weight="bold"),
            text(corner + 68 + 18j, summary, size=11.5, side="se"),
            name=f"{name}: cost {cost}, {', '.join(summary.splitlines())}",
            key=key,
            act=["shown", key],
            on=key == shown,
        )
        panel.add(row)
    return panel


def challenge_bars(scores: Sequence[Challenge]) -> list[Mark]:
    """The foot of the scoreboard."""
    bars = [_progress(complex(8, 337 + 36 * i), challenge) for i, challenge in enumerate(scores)]
    return [text(8 + 316j, "Challenges", side="e", font_weight="bold"), *bars]


def _progress(corner: complex, challenge: Challenge) -> Mark:
    """A challenge, over a bar that is full at its goal."""
    color = "best_of_two" if challenge.won else "highlight"
    share = min(max((challenge.score or 0) / challenge.goal, 0), 1)
    start = corner + 16j
    note = f"{challenge.note} ✓" if challenge.won else challenge.note
    return group(
        text(corner, challenge.task, size=12, side="e"),
        line([start, start + 160], "wash", 7),
        line([start, start + 160 * share], color, 7),
        text(start + 168, note, "best_of_two" if challenge.won else "grey", 12, "e"),
        name=f"{challenge.task}: {'won' if challenge.won else 'not won'}. {challenge.note}",
    )
