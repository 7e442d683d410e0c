"""The loop that solves a convex programme by a sequence of linear ones.

A linear programme stands in for the convex one. Each round solves it, and adds to it what its solution shows to be
missing: a tangent, a condition, a path or a load. Rounding can lead the linear solver astray, so its value proves
nothing. Only its multipliers are used: whatever they are, they give a lower bound that we compute ourselves.
"""

import math
from typing import NamedTuple, Protocol


class Programme(Protocol):
    def solve(self) -> float | None:
        """Find a new solution. Returns the lower bound that comes with it, or None if the work cannot go on."""

    def cost(self) -> float:
        """Check that solution. Returns the true cost of the answer that is now on offer, or infinity."""

    def refine(self) -> None:
        """Add what the check has found to be missing."""


class Outcome(NamedTuple):
    bound: float
    is_met: bool  # whether the answer on offer meets the bound


def cutting_planes(programme: Programme, tolerance: float, rounds: int, cutoff: float = math.inf) -> Outcome:
    """Refine until cost ≤ bound·(1 + tolerance), or until the bound shows that nothing costs less than `cutoff`."""
    bound = 0.0
    for _ in range(rounds):
        proved = programme.solve()
        if proved is None:
            break
        bound = max(bound, proved)
        if bound >= cutoff:
            break
        if programme.cost() <= bound * (1 + tolerance):
            return Outcome(bound, is_met=True)
        programme.refine()
    return Outcome(bound, is_met=False)
