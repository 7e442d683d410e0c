"""Damped Newton steps on the Beckmann potential, which move flow among the routes that are known."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from .._arrays.bushes import Bushes
from .._floats import Array
from .merges import Merges

Times = Callable[[Array, int], Array]  # (edge flows, 0) → travel times; (edge flows, 1) → their slopes

STEPS = 12  # at most, in one round
REBASE = 4  # steps between two choices of the bases
CG_ITERATIONS = 300  # few are needed, unless many routes are nearly empty and nearly tied
CG_TOLERANCE = 0.03


class Swaps:
    """The ways of moving flow from one route to another.

    The fullest way into a merge is its base, and the others are detours. Followed back along bases, a detour differs
    from its base in a few edges, and in a city many origins face the very same difference. Each distinct difference
    is one swap, and one row of B. So Bt is the potential's gradient, and B·diag(t′)·Bᵀ its Hessian.
    """

    def __init__(self, merges: Merges) -> None:
        merges.rebase()
        self.detour = np.flatnonzero(~merges.is_base)
        base = merges.base[merges.head[self.detour]]

        # A swap moves flow forward from `giver` to `taker`. Which of the two is the base varies with the origin.
        fingerprint = merges.from_origin(merges.fingerprint)
        difference = fingerprint[self.detour] - fingerprint[base]
        self.sign = np.where(difference > 0, 1.0, -1.0)
        self.giver = np.where(difference > 0, base, self.detour)
        self.taker = base + self.detour - self.giver
        distinct, self.swap = np.unique(abs(difference), return_inverse=True)
        sample = np.zeros(len(distinct), dtype=int)
        sample[self.swap] = np.arange(len(self.swap))
        self.b = b = merges.differences(self.taker[sample], self.giver[sample])
        self.b_t, self.squares = b.T, csr_array((b.data**2, b.indices, b.indptr), b.shape)


def rebalance(bushes: Bushes, times: Times, v: Array, enough: float, damping: float) -> tuple[Bushes, float]:
    """Shift the flow, whose edge flow is v, until at most `enough` time is lost. Returns the new damping too."""
    merges = Merges(bushes, times(v, 0))
    for count in range(STEPS if len(merges.flow) > len(merges.base) else 0):
        if count % REBASE == 0:
            swaps = Swaps(merges)
        flow, t = merges.flow, times(v, 0)
        gradient, giving, taking = swaps.b @ t, flow[swaps.giver], flow[swaps.taker]
        forward, backward = np.bincount(swaps.swap, giving), np.bincount(swaps.swap, taking)
        if count and np.where(gradient > 0, backward, -forward) @ gradient <= enough:
            break

        # Origins share a swap in proportion to what they can give.
        amount = _newton_step(swaps, gradient, times(v, 1), damping, forward, backward)
        share = (amount / np.maximum(np.where(amount > 0, forward, backward), 1e-300))[swaps.swap]
        wanted = np.zeros(len(flow))
        wanted[swaps.detour] = flow[swaps.detour] + swaps.sign * share * np.where(share > 0, giving, taking)
        target = merges.feasible(wanted)

        amount = np.bincount(swaps.swap, swaps.sign * (target - flow)[swaps.detour])
        change = swaps.b_t @ amount
        length = _line_search(times, v, t, change, gradient @ amount)
        merges.flow = (1 - length) * flow + length * target
        v = np.maximum(v + length * change, 0)
        damping = max(damping / 4, 1e-8) if length > 0.9 else min(damping * (2 if length > 0.3 else 6), 1e8)
    return merges.bushes(), damping


def _newton_step(swaps: Swaps, gradient: Array, slope: Array, damping: float, forward: Array, backward: Array) -> Array:
    """The amount of each swap, between −backward and forward. One that would run dry is pinned, and the rest adapt."""
    diagonal = swaps.squares @ slope
    # The second term bounds the step where the potential is flat, as between constant latencies.
    brake = damping * (diagonal + abs(gradient) / (forward + backward + 1e-100)) + 1e-150
    downhill = np.where(gradient > 0, -backward, forward)
    pinned = abs(downhill) * (diagonal + brake) <= abs(gradient)
    amount = np.where(pinned, downhill, 0)
    residual = -gradient - swaps.b @ (slope * (swaps.b_t @ amount))
    scaling = np.where(pinned, 0, 1 / (diagonal + brake))
    amount += _conjugate_gradients(swaps.b, swaps.b_t, slope, brake, scaling, residual)
    return np.clip(amount, -backward, forward)


def _conjugate_gradients(
    b: csr_array, b_t: csr_array, slope: Array, brake: Array, scaling: Array, residual: Array
) -> Array:
    """Roughly solve (B·diag(slope)·Bᵀ + diag(brake))·x = residual, in the rows where `scaling` is not 0."""
    x, direction = np.zeros(len(residual)), scaling * residual
    size = start = residual @ direction
    for _ in range(CG_ITERATIONS):
        if size <= CG_TOLERANCE**2 * start:
            break
        image = b @ (slope * (b_t @ direction)) + brake * direction
        length = size / (direction @ image)
        x += length * direction
        residual = residual - length * image
        scaled = scaling * residual
        size, before = residual @ scaled, size
        direction = scaled + size / before * direction
    return x


def _line_search(times: Times, v: Array, t: Array, change: Array, descent: float) -> float:
    """A length in [0, 1] near the potential's minimum along `change`. Its slope at length 0 is `descent`."""
    if not descent < 0:
        return 0.0
    low, high, at_low, at_high, length = 0.0, 1.0, descent, 0.0, 1.0
    for _ in range(40):
        slope = descent + (times(np.maximum(v + length * change, 0), 0) - t) @ change
        if slope <= -0.1 * descent and (length == 1 or slope >= 0.3 * descent):
            return length
        if slope < 0:
            low, at_low = length, slope
        else:
            high, at_high = length, slope
        length = low + (high - low) * min(max(at_low / (at_low - at_high), 0.1), 0.9)
    return low
