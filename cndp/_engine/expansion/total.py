"""Expansions under a total budget B, by way of expansions without one at the prices θℓ."""

import numpy as np

from ..arrays import Arrays
from ..errors import InputError
from ..floats import Array
from ..programmes.multiplier import Solution, within_budget
from .candidates import Candidates
from .relaxation import Relaxed, Widening, relax_expansion


def relax_within(arrays: Arrays, candidates: Candidates, total: float) -> Relaxed:
    """The relaxation's additions for the total. Each θ gives a lower bound: that at the prices θℓ, less θB."""
    seen: list[Relaxed] = []

    def solved(theta: float) -> Solution:
        relaxed = relax_expansion(arrays, candidates.at(theta), start=seen[-1].bushes if seen else None)
        seen.append(relaxed._replace(bound=relaxed.bound - theta * total, theta=theta))
        return _solution(candidates, theta, relaxed.widening, relaxed.bushes.edge_flow())

    try:
        added, _ = within_budget(solved, _first_guess(arrays, candidates, total), total)
    except InputError:
        if not seen:
            raise
        raise InputError(f"The total {total:g} is too small to carry the demand below a pole. Raise it.") from None
    best = max(seen, key=lambda relaxed: relaxed.bound)
    return best._replace(added=candidates.affordable(added), bound=max(best.bound, 0))


def best_additions(arrays: Arrays, candidates: Candidates, v: Array, theta: float) -> Array:
    """The additions that serve the fixed flow v best. Under a total, the search for θ starts at `theta`."""
    if not candidates.total:
        return Widening(arrays, candidates).added(v)

    def solved(theta: float) -> Solution:
        return _solution(candidates, theta, Widening(arrays, candidates.at(theta)), v)

    added, _ = within_budget(solved, theta, candidates.total)
    return candidates.affordable(added)


def _solution(candidates: Candidates, theta: float, widening: Widening, v: Array) -> Solution:
    """The best additions for the flow v at the prices θℓ, with their routing cost and their true bill."""
    added = widening.added(v)
    routing = v @ widening.latencies(widening.load(v))
    return Solution(theta, v, added, float(routing), float(candidates.bill(added).sum()))


def _first_guess(arrays: Arrays, candidates: Candidates, total: float) -> float:
    """A θ in the network's own units: the time of all trips at a moderate load, over the worth of all roads."""
    time = arrays.latencies(np.minimum(arrays.latencies.end / 2, 1))
    worth = total + candidates.bill(np.where(candidates.limit > 0, candidates.existing, 0)).sum()
    return (arrays.trees(time).total() or 1) / (worth or 1)
