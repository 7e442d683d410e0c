"""Where the labels of a map stand, so that they keep clear of the nodes, of the roads and of each other."""

import functools
import itertools

import numpy as np

from .._engine import Array
from .roads import RADIUS, RAIL, Course, outward

ALONG = np.array([0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8])  # where along its road a label may stand, the best first
AROUND = np.exp(0.25j * np.pi * np.array([6, 2, 4, 0, 5, 7, 3, 1]))  # and on which side of its node a name may

# The harm that a label does:
ON_ITS_ROAD = 12  # in standing on its own road, which it hides a little
AMBIGUOUS = 20  # in standing as near to another road as to its own
COVERING = 15  # for each bit of another road that it covers
COLLISION = 1000  # in touching a node or a label, or in leaving the map


def _beside(anchors: Array | complex, sides: Array, gap: float, room: complex) -> Array:
    """The middles of labels that lie on these sides of the anchors, this far from them."""
    return anchors + sides * (gap + (abs(sides.real) * room.real + abs(sides.imag) * room.imag) / 2)


def _touching(middles: Array, others: Array, rooms: Array | complex) -> Array:
    """For each middle, how many of the others are too near, given the room that the two take together."""
    apart = middles[:, None] - others
    return ((abs(apart.real) < rooms.real / 2) & (abs(apart.imag) < rooms.imag / 2)).sum(axis=1)


@functools.lru_cache(maxsize=32)
def label_places(
    points: tuple[complex, ...],
    roads: tuple[Course, ...],
    railed: tuple[int, ...],
    corner: complex | None,
    rooms: tuple[complex, ...],
) -> tuple[list[complex], float]:
    """The middle of each label, and the harm of those that are ambiguous or worse.

    `rooms` has the width and height of each road's label, and then perhaps of each node's name, with 0 for none.
    In an explorer, labels keep above and to the left of a `corner`, clear of the handles of the `railed` roads, and
    beside the traffic. Without a corner, they may also stand on their roads.
    """
    tarmac = np.array([road.at(np.linspace(0, 1, 41)) for road in roads])
    rails = [roads[e].at(0.5) + outward(roads[e], points) * far for e in railed for far in range(20, RAIL + 30, 8)]
    choices = {}
    harms = {}  # of each choice, whatever the other labels do
    for i in np.flatnonzero(rooms):
        room = rooms[i]
        if i < len(roads):
            ways = [1, -1] if corner else [1, -1, 0]
            sides = np.repeat(ways, len(ALONG)) * outward(roads[i], points)
            middles = _beside(roads[i].at(np.tile(ALONG, len(ways))), sides, 10, room)
        else:
            sides = AROUND
            middles = _beside(points[i - len(roads)], sides, 1.5 * RADIUS, room)
        others = tarmac[np.arange(len(roads)) != i].ravel()
        is_near_others = _touching(middles, others, room + 32 + 32j) > 0
        on_its_road = ON_ITS_ROAD + COLLISION * _touching(middles, np.array(points), room + 4 * RADIUS * (1 + 1j))
        harm = np.where(sides == 0, on_its_road, AMBIGUOUS * is_near_others) + 0.01 * np.arange(len(middles))
        harm += COVERING * _touching(middles, others, room + 6 + 6j)
        harm += COVERING * (sides != 0) * _touching(middles, tarmac.ravel(), room + 2 + 2j)  # as inside a bend
        harm += COVERING * _touching(middles, np.array(rails), room + 20 + 20j)
        harm += COLLISION * _touching(middles, np.array(points), room + 2 * RADIUS * (1 + 1j))
        if corner:
            margins = np.array([middles, corner - middles]) - room / 2
            harm += COLLISION * ((margins.real < 0) | (margins.imag < 0)).any(axis=0)
        choices[i] = middles
        harms[i] = harm

    # Each label in turn takes its best place, given where the others are. A few rounds let them make way.
    placed = np.full(len(rooms), np.inf, dtype=complex)
    done = np.zeros(len(rooms))
    for _, i in itertools.product(range(3), harms):
        placed[i] = np.inf
        harm = harms[i] + COLLISION * _touching(choices[i], placed, np.array(rooms) + rooms[i] + 12 + 8j)
        placed[i] = choices[i][harm.argmin()]
        done[i] = harm.min()
    return placed.tolist(), done[done >= AMBIGUOUS].sum()
