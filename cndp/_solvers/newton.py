"""Damped Newton steps on the Beckmann potential, which move flow among the paths that are known."""

import functools
from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from .._model.families import Array
from .._model.graph import Paths

Times = Callable[[Array, int], Array]  # (edge flows, 0) → travel times; (edge flows, 1) → their slopes

STEPS = 16  # at most, in one round
REBASE = 4  # steps between two choices of the bases
CG_ITERATIONS = 30
CG_TOLERANCE = 0.03


@functools.lru_cache(maxsize=4)
def _fingerprints(edges: int) -> Array:
    """A random whole number for each edge, small enough for the sum along a path to be exact."""
    return np.random.default_rng(0).integers(2**42, size=edges).astype(float)


class Swaps:
    """The ways of moving flow from one known path to another.

    The fullest path of a commodity is its base, and the others are detours. A detour differs from its base in a few
    edges, and in a city many commodities face the very same difference. Each distinct difference is one swap, and
    one row of B. So Bt is the potential's gradient, and B·diag(t′)·Bᵀ its Hessian.
    """

    def __init__(self, paths: Paths, rows: Array, fingerprint: Array, commodities: int) -> None:
        """`rows` are the paths whose commodity has more than one."""
        owner, flow = paths.commodity[rows], paths.flow[rows]
        most, base_of = np.zeros(commodities), np.zeros(commodities, dtype=int)
        np.maximum.at(most, owner, flow)
        fullest = rows[flow == most[owner]]
        base_of[paths.commodity[fullest]] = fullest
        self.detour = rows[base_of[owner] != rows]
        self.base = base_of[paths.commodity[self.detour]]

        # A swap moves flow forward from `giver` to `taker`. Which of the two is the base varies with the commodity.
        difference = fingerprint[self.detour] - fingerprint[self.base]
        self.sign = np.where(difference > 0, 1.0, -1.0)
        self.giver = np.where(difference > 0, self.base, self.detour)
        self.taker = self.base + self.detour - self.giver
        distinct, self.swap = np.unique(abs(difference), return_inverse=True)
        sample = np.zeros(len(distinct), dtype=int)
        sample[self.swap] = np.arange(len(self.swap))
        self.b = paths.edges[self.taker[sample]] - paths.edges[self.giver[sample]]
        self.b_t, self.squares = self.b.T, abs(self.b)

    def time_lost(self, flow: Array, gradient: Array) -> float:
        """The time that travellers could save by single swaps."""
        slower = gradient[self.swap]
        return float(np.where(slower > 0, flow[self.taker], -flow[self.giver]) @ slower)

    def step(self, flow: Array, gradient: Array, slope: Array, damping: float) -> Array:
        """The flow to move onto each detour. Commodities share a swap in proportion to what they can give."""
        giving, taking = flow[self.giver], flow[self.taker]
        forward, backward = np.bincount(self.swap, giving), np.bincount(self.swap, taking)
        amount = _newton_step(self, gradient, slope, damping, forward, backward)
        share = (amount / np.maximum(np.where(amount > 0, forward, backward), 1e-300))[self.swap]
        step = self.sign * share * np.where(share > 0, giving, taking)
        # A base with several detours may be asked for more than it has.
        asked = np.bincount(self.base, np.maximum(step, 0))[self.base]
        there = flow[self.base] - np.bincount(self.base, np.minimum(step, 0))[self.base]
        return step * np.divide(there, asked, out=np.ones(len(step)), where=(asked > there) & (step > 0))


def rebalance(paths: Paths, commodities: int, times: Times, v: Array, enough: float, damping: float) -> float:
    """Shift `paths.flow`, whose edge flow is v, until at most `enough` time is lost. Returns the new damping."""
    flow, fingerprint = paths.flow, paths.edges @ _fingerprints(len(v))
    rows = np.flatnonzero(np.bincount(paths.commodity)[paths.commodity] > 1)
    for count in range(STEPS if len(rows) else 0):
        if count % REBASE == 0:
            swaps = Swaps(paths, rows, fingerprint, commodities)
        t = times(v, 0)
        gradient = swaps.b @ t
        if count and swaps.time_lost(flow, gradient) <= enough:
            break
        step = swaps.step(flow, gradient, times(v, 1), damping)
        amount = np.bincount(swaps.swap, swaps.sign * step)
        change = swaps.b_t @ amount
        length = _line_search(times, v, t, change, gradient @ amount)
        flow[swaps.detour] += length * step
        np.subtract.at(flow, swaps.base, length * step)
        np.maximum(flow, 0, out=flow)
        v = np.maximum(v + length * change, 0)
        damping = max(damping / 4, 1e-8) if length > 0.9 else min(damping * (2 if length > 0.3 else 6), 1e8)
    return damping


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
