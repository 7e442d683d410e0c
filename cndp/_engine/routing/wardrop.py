"""The Wardrop flow, in rounds: add the shortest paths to the bushes, rebalance by Newton's method, and repeat."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Arrays, Bushes, Trees, all_or_nothing
from ..clock import seconds_left
from ..errors import SolverError
from ..floats import Array
from .gaps import TRIP_GAP, trip_gaps
from .newton import UNDAMPED, rebalance
from .progress import Progress
from .times import Times

GAP = 1e-10
MAX_ROUNDS = 500
MOST_FOR_BOLD_ROUNDS = 100  # origins times edges
BOLD_ROUNDS = 3  # in a small network a round costs more than its steps, so the first few each try to be the last
CROWDED = 6  # used arcs into one place. A round adds just one more, so every few rounds such a place gets all its arcs.
FILLING = 8  # rounds from one such filling to the next
PATIENCE = 20  # rounds without a tenth off the gap, after which a solve has stalled
BRIEF = 2000  # rounds times places: a solve that needs no more is finished even if its time is up


class _Best(NamedTuple):
    """The flow of the least gap so far, and the rounds that it took."""

    bushes: Bushes
    gap: float
    rounds: int


def wardrop_flow(arrays: Arrays, capacity: Array, gap: float | None = None, start: Bushes | None = None) -> Bushes:
    """The flow that minimises the potential Φ. `start` is a guess that uses no closed edge."""
    return settle(arrays, Times(arrays, capacity), gap, start)


def settle(
    arrays: Arrays, times: Times, gap: float | None = None, start: Bushes | None = None, rough: float = 0
) -> Bushes:
    """The Wardrop flow of travellers who go by these times. If it stalls within the gap `rough`, its best will do.

    A `gap` is that of all trips together. Without one, that is `GAP`, and each trip must be within `TRIP_GAP` too.
    """
    is_for_each_trip = gap is None
    gap = gap or GAP
    bushes = start or first_loading(arrays, times)
    is_small = len(bushes.graph.origins) * bushes.graph.edges <= MOST_FOR_BOLD_ROUNDS
    bold_rounds = BOLD_ROUNDS if is_small and start is None else 0
    is_open = times.capacity > 0
    damping = 1.0
    reached = math.inf
    best = _Best(bushes, math.inf, 0)
    with Progress(steps=max(-math.log10(gap), 1)) as progress:
        for rounds in range(1, MAX_ROUNDS + 1):
            if rounds * bushes.graph.places > BRIEF:
                seconds_left()  # which raises an error if there are none
            v = bushes.edge_flow()
            tau = times(v)
            trees = arrays.trees(times.on_open_edges(tau), graph=bushes.graph)
            spent = (v * tau).sum()
            lost = spent - (arrays.demand * trees.distance).sum()
            reached = lost / spent if spent else 0.0
            is_reached = reached <= 0.9 * gap  # with a margin, so that a check with other rounding agrees
            is_on_stand_in = reached <= max(gap, rough, 1e-5) and times.is_past_limit(v)
            worst = 0.0
            if is_for_each_trip and (is_reached or is_on_stand_in):
                worst = _worst_trip_gap(bushes, tau, trees, lost + 1e-14 * spent)
            if is_on_stand_in and worst <= 1e-3:  # settled, but on a stand-in for a steep latency
                times.widen(v)
                best = _Best(bushes, math.inf, rounds)
                continue
            if is_reached and worst <= 0.1 * TRIP_GAP:
                return bushes
            if reached < 0.9 * best.gap:
                best = _Best(bushes, reached, rounds)
            if best.gap <= rough and rounds >= min(best.rounds + PATIENCE, MAX_ROUNDS):
                return best.bushes
            progress.show(f"Equilibrium, gap {max(reached, worst):.0e}", done=-math.log10(max(reached, worst)))
            bushes = bushes.grown(trees)
            if rounds % FILLING == 0:
                bushes = bushes.filled_where_crowded(trees, is_open, CROWDED)
            # How much lost time the steps may leave: well below what the gap allows, or a small share of what is lost.
            precisely = 0.2 * gap * spent
            if is_reached:  # only cheap trips are left, and the rounding errors of the others would drown them out
                bushes, damping = rebalance(bushes, times, v, tau, 0, damping, tie=1e-3 * TRIP_GAP)
            elif rounds <= bold_rounds:
                bushes, _ = rebalance(bushes.filled(is_open), times, v, tau, precisely, UNDAMPED)
            else:  # it does not pay to balance precisely among routes that will be replaced
                roughly = max(precisely, min(0.02, 3 * math.sqrt(reached)) * lost)
                bushes, damping = rebalance(bushes, times, v, tau, roughly, damping)
    left = f"one trip's gap is {worst:.2g}" if is_reached else f"the gap is {reached:.2g}, not {gap:g}"
    raise SolverError(f"After {MAX_ROUNDS} rounds {left}. Ask for a larger `gap`, which is that of all trips together.")


def _worst_trip_gap(bushes: Bushes, tau: Array, trees: Trees, lost: float) -> float:
    """The largest gap of a trip, or a bound on it that is small enough: no trip loses more than all together."""
    demand = bushes.graph.demand
    cheapest = (demand * trees.distance)[demand > 0].min(initial=np.inf)
    if lost < 0.1 * TRIP_GAP * cheapest:
        return lost / cheapest
    return trip_gaps(bushes, tau, trees).max()


def first_loading(arrays: Arrays, times: Times) -> Bushes:
    """Each commodity on the path that is quickest under a light load.

    On empty roads, a path that is free only while it is empty would tie with one that is always free. That matters
    when the equilibrium costs nothing, since the relative gap of any other flow is then 1.
    """
    light = np.full(len(arrays.price), 1e-6 * arrays.demand.sum())
    return all_or_nothing(arrays.trees(times.on_open_edges(times(light))))
