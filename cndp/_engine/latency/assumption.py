"""Test a formula against the book's assumption: S is continuous, never negative and unbounded, and x²S′ never falls."""

from typing import NamedTuple

import numpy as np

from ..floats import Array, bisect
from .families import HUGE, Formulas

GRID = np.append(0, np.geomspace(1.01e-6, 1.01e12, 721))
WIDE_GRID = np.concatenate([[1e-100], GRID[1:], [HUGE]])  # a change of formula is found exactly, at any load
LEAST_LOAD = 1e-12  # from here to the end of the grid, a formula is bounded on whole ranges of loads
UNSEEN = 1e-6  # the share of its value by which it can break the assumption there unnoticed
MAX_RANGES = 200_000  # for one edge
AT_ONCE = 4000  # ranges, each of which is cut into 8
BESIDE = 1e-6  # the share of the load by which we step to either side of a change of formula


class Findings(NamedTuple):
    """What the test found for the edges of one family."""

    end: Array  # the load at which S becomes infinite
    kinks: list[tuple[int, float]]  # the edges and loads at which S′ jumps upward, which is allowed
    faults: dict[int, str]  # for each edge that fails, what its latency must do


@np.errstate(all="ignore")
def examine(family: Formulas) -> Findings:
    """Test on a grid of loads, then between them, and exactly at each load where the formula changes."""
    end, faults = _on_the_grid(family)
    edges, loads = _changes(family)
    inside = loads <= end[edges] * (1 + BESIDE)
    edges = edges[inside]
    loads = loads[inside]
    kinks = []
    if len(edges):
        jumps, kink = _at_changes(family.part(edges), loads)
        kinks = list(zip(edges[kink > 0].tolist(), loads[kink > 0].tolist()))
        for i in np.argsort(-loads):  # an edge's first fault is written last
            if jumps[i]:
                faults[edges[i]] = f"be continuous, but it jumps at x = {loads[i]:.6g}"
            elif kink[i] < 0:
                faults[edges[i]] = f"be semi-convex, but x²S′(x) falls at its kink at x = {loads[i]:.6g}"
    return Findings(end, kinks, faults or _between_the_loads(family, end))


def _faults(family: Formulas, x: Array, before: Array, noise: Array) -> dict[str, Array]:
    """Where each part of the assumption fails at the load x, or on the way there from the smaller load `before`."""
    value = family(x, 0)
    slope = family(x, 1)
    bend = family(x, 2)
    rounding = 1e-9 * abs(value) + noise
    rise = value - family(before, 0)
    # While x²S′ does not fall, the rise lies between what its values at the two loads would give.
    least = np.where(before > 0, before * family(before, 1) * (1 - before / x), 0)
    most = np.where(before > 0, x * slope * (x / before - 1), np.inf)
    return {
        "be finite, but it has no finite value or slope": ~((abs(value) < HUGE) & np.isfinite(slope + bend)),
        "not be negative, but it is": value < -rounding,
        "be increasing, but it falls": (x * slope < -rounding) | (rise < -rounding),
        "be semi-convex, but x²S′(x) falls": x * (2 * slope + x * bend) < -rounding,
        "be continuous and semi-convex, but it jumps or x²S′(x) falls": (
            (rise < least - rounding) | (rise > most + rounding)
        ),
    }


def _on_the_grid(family: Formulas) -> tuple[Array, dict[int, str]]:
    """Where each latency ends, and the faults. A latency may stop meeting the assumption only at a pole."""
    edges = np.arange(len(family))
    loads = GRID[:, None] + np.zeros(len(family))
    noise = family.noise(loads)
    found = _faults(family, loads, np.vstack([loads[:1], loads[:-1]]), noise)
    bad = np.any(list(found.values()), axis=0)
    empty = family(loads[0], 0)
    bad[0] = ~(empty >= -noise[0]) | (empty > HUGE)  # the slope at 0 may be infinite
    stops = bad.any(axis=0)
    first_bad = np.where(stops, bad.argmax(axis=0), -1)
    last_good = np.where(stops, np.maximum(first_bad - 1, 0), -1)

    def is_good(x: Array) -> Array:
        return ~np.any(list(_faults(family, x, GRID[last_good], noise[last_good, edges]).values()), axis=0)

    end = bisect(is_good, GRID[last_good], GRID[first_bad])
    # S is unbounded if it gains about as much in each step toward the end as in the step before, or more.
    steps = np.array([[1e-4], [1e-8], [1e-12]])
    a, b, c = family(np.where(stops, end * (1 - steps), 1 / steps), 0)
    unbounded = ((c - b > 0.3 * (b - a)) & (c - b > 1e-13 * abs(c))) | (c > HUGE / 10)
    faults = {}
    for i in edges[~unbounded | bad[0]]:
        if stops[i]:
            fault = next(text for text, where in found.items() if where[first_bad[i], i])
            faults[i] = f"{fault} from x = {round(end[i], 4):.3g} on"
        else:
            faults[i] = f"grow without bound, but it levels off near {c[i]:.3g} as x grows"
    return np.where(stops, end, HUGE), faults


def _between_the_loads(family: Formulas, end: Array) -> dict[int, str]:
    """The fault of one edge, if any has one. Ranges of loads are cut up until each is cleared, or shows a fault."""
    _, edges = np.unique(np.vstack([end, family.numbers]), axis=1, return_index=True)  # each latency once
    waiting = [(edges, np.full(len(edges), LEAST_LOAD), np.minimum(end[edges] * (1 - 1e-9), GRID[-1]))]
    ranges = np.zeros(len(family), dtype=int)
    while waiting:
        edges, low, high = waiting.pop()
        if len(edges) > AT_ONCE:
            waiting += zip(*(np.array_split(each, 2) for each in (edges, low, high)))
            continue
        cuts = np.geomspace(low, high, 9, axis=1)
        edges = edges.repeat(8)
        low = cuts[:, :-1].ravel()
        high = cuts[:, 1:].ravel()
        is_doubted, fault = _doubts(family.part(edges), low, high)
        np.add.at(ranges, edges, 1)
        if fault:
            return {edges[i]: words for i, words in fault.items()}
        for i in np.flatnonzero(is_doubted & (ranges[edges] > MAX_RANGES))[:1]:
            return {edges[i]: f"be continuous and semi-convex, which cannot be confirmed near x = {low[i]:.4g}"}
        if is_doubted.any():
            waiting.append((edges[is_doubted], low[is_doubted], high[is_doubted]))
    return {}


def _doubts(family: Formulas, low: Array, high: Array) -> tuple[Array, dict[int, str]]:
    """Which of these ranges may hide a fault, one for each edge, and the first fault that shows at their ends.

    The derivative of x²S′ is x·(2S′ + xS″). If the bracket is at least −g on a range of relative width w, then S is
    within w²·x·g of a latency that meets the assumption.
    """
    spread, least = family.bounds(low, high)
    is_doubted = ~(least >= 0)
    unproved = np.flatnonzero(is_doubted)
    family = family.part(unproved)
    low, high, spread, least = (each[unproved] for each in (low, high, spread, least))
    width = high / low - 1
    noise = family.noise(low) + family.noise(high)
    for words, where in _faults(family, high, low, noise).items():
        for i in np.flatnonzero(where & (width < 0.01))[:1]:
            return is_doubted, {unproved[i]: f"{words} near x = {high[i]:.4g}"}
    slack = UNSEEN * family(low, 0) + noise
    is_a_point = (width < 1e-12) & np.isfinite(spread)
    is_doubted[unproved] = ~((spread <= slack) | (-least * high * width**2 <= slack) | is_a_point)
    return is_doubted, {}


def _changes(family: Formulas) -> tuple[Array, Array]:
    """The loads at which a formula may change, each with its edge: there one of the switches changes its sign."""
    edges = [np.zeros(0, dtype=int)]
    loads = [np.zeros(0)]
    for switch in range(len(family.switches)):
        signs = family.sign_of(switch, WIDE_GRID[:, None] + np.zeros(len(family)))
        steps, changing = np.nonzero(signs[1:] * signs[:-1] < 0)
        edges.append(changing)
        loads.append(_last_of_one_sign(family.part(changing), switch, WIDE_GRID[steps], WIDE_GRID[steps + 1]))
    return np.concatenate(edges), np.concatenate(loads)


def _last_of_one_sign(family: Formulas, switch: int, low: Array, high: Array) -> Array:
    """The last load in [low, high] at which the switch has the sign that it has at `low`."""
    start = family.sign_of(switch, low)
    return bisect(lambda x: family.sign_of(switch, x) == start, low, high)


def _at_changes(family: Formulas, x: Array) -> tuple[Array, Array]:
    """Whether S jumps at x, and whether its slope steps up (1), down (−1) or not at all (0)."""
    left = x * (1 - BESIDE)
    right = x * (1 + BESIDE)
    low = family(left, 0)
    high = family(right, 0)
    slope_before = family(left, 1)
    slope_after = family(right, 1)
    rounding = 1e-9 * abs(low) + family.noise(left)
    most = 1.001 * (right - left) * np.maximum(abs(slope_before), abs(slope_after))
    jumps = abs(high - low) > most + rounding
    for exactly in (x, np.nextafter(x, np.inf)):  # a single load may have a value of its own
        jumps |= abs(family(exactly, 0) - low) > most + rounding + 1e-7 * abs(low)
    falls = (right**2 * slope_after - left**2 * slope_before) / x < -rounding
    expected = (right - left) * np.maximum(abs(family(left, 2)), abs(family(right, 2)))
    rises = x * (slope_after - slope_before - 2 * expected) > rounding
    at_pole = ~(np.maximum(low, high) < HUGE) | (family(x * (1 - 1e-12), 0) > 1.1 * low + rounding)
    return jumps & ~at_pole, np.where(at_pole, 0, np.select([falls, rises], [-1, 1]))
