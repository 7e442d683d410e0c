"""Damped Newton steps on the potential Φ, which move flow among the routes that are known."""

import numpy as np

from .._arrays.bushes import Bushes
from .._floats import Array
from .merges import Merges
from .swaps import Swaps
from .times import Times

STEPS = 12  # at most, in one round
REBASE = 4  # steps between two choices of the bases
CG_ITERATIONS = 300  # few are needed, unless many routes are nearly empty and nearly tied
CG_TOLERANCE = 0.03


def rebalance(bushes: Bushes, times: Times, v: Array, enough: float, damping: float) -> tuple[Bushes, float]:
    """Shift the flow, whose edge flow is v, until at most `enough` time is lost. Returns the new damping too."""
    tau = times(v)
    merges = Merges(bushes, tau)
    if len(merges.flow) == merges.count:  # one way into each merge leaves no choice
        return merges.bushes(), damping
    for step in range(STEPS):
        if step % REBASE == 0:
            swaps = Swaps(merges)
        flow = merges.flow
        gradient = swaps.matrix @ tau
        forward, backward = swaps.room(flow)
        lost = np.where(gradient > 0, backward, -forward) @ gradient  # by those on the slower side of each swap
        if step > 0 and lost <= enough:
            break

        amount = newton_step(swaps, gradient, times.slope(v), damping, forward, backward)
        room = np.where(amount > 0, forward, backward)
        target = merges.feasible(swaps.wanted(flow, amount / np.maximum(room, 1e-300)))

        amount = swaps.amounts(target - flow)
        change = swaps.transposed @ amount
        length, v, tau = _line_search(times, v, tau, change, gradient @ amount)
        merges.flow = (1 - length) * flow + length * target
        damping = _adapted(damping, length)
    return merges.bushes(), damping


def _adapted(damping: float, length: float) -> float:
    """Less damping after a step that could be taken whole, and more after one that had to be cut short."""
    if length > 0.9:
        return max(damping / 4, 1e-8)
    if length > 0.3:
        return min(damping * 2, 1e8)
    return min(damping * 6, 1e8)


def newton_step(swaps: Swaps, gradient: Array, slope: Array, damping: float, forward: Array, backward: Array) -> Array:
    """The amounts y with (N·diag(τ′)·Nᵀ + brake)·y = −Nτ, held between −backward and forward.

    A swap that would run dry even on its own is pinned there, and the rest adapt.
    """
    diagonal = swaps.squared @ slope
    steepness = abs(gradient)
    # The second term bounds the step where the potential is flat, as between constant latencies.
    brake = damping * (diagonal + steepness / (forward + backward + 1e-100)) + 1e-150
    braked = diagonal + brake
    downhill = np.where(gradient > 0, -backward, forward)
    pinned = abs(downhill) * braked <= steepness
    amount = np.where(pinned, downhill, 0)
    residual = -gradient - swaps.matrix @ (slope * (swaps.transposed @ amount))
    scaling = np.where(pinned, 0, 1 / braked)
    amount += _conjugate_gradients(swaps, slope, brake, scaling, residual)
    return np.minimum(np.maximum(amount, -backward), forward)


def _conjugate_gradients(swaps: Swaps, slope: Array, brake: Array, scaling: Array, residual: Array) -> Array:
    """Roughly solve (N·diag(slope)·Nᵀ + diag(brake))·y = residual, in the rows where `scaling` is not 0."""
    y = np.zeros(len(residual))
    direction = scaling * residual
    size = residual @ direction
    small_enough = CG_TOLERANCE**2 * size
    for _ in range(CG_ITERATIONS):
        if size <= small_enough:
            break
        image = swaps.matrix @ (slope * (swaps.transposed @ direction)) + brake * direction
        length = size / (direction @ image)
        y += length * direction
        residual = residual - length * image
        scaled = scaling * residual
        size_before = size
        size = residual @ scaled
        direction = scaled + size / size_before * direction
    return y


def _line_search(times: Times, v: Array, tau: Array, change: Array, descent: float) -> tuple[float, Array, Array]:
    """A length in [0, 1] near the minimum of Φ(v + length·change), with v and τ there. At 0 the slope is `descent`."""
    if not descent < 0:
        return 0.0, v, tau
    low = (0.0, v, tau)  # the farthest point at which Φ is known to fall
    slope_at_low = descent
    high = 1.0
    slope_at_high = 0.0
    length = 1.0
    for _ in range(40):
        moved = np.maximum(v + length * change, 0)
        moved_tau = times(moved)
        slope = descent + (moved_tau - tau) @ change
        if slope <= -0.1 * descent and (length == 1 or slope >= 0.3 * descent):
            return length, moved, moved_tau
        if slope < 0:
            low = (length, moved, moved_tau)
            slope_at_low = slope
        else:
            high = length
            slope_at_high = slope
        crossing = slope_at_low / (slope_at_low - slope_at_high)  # where the slope is 0 if it is a straight line
        length = low[0] + (high - low[0]) * min(max(crossing, 0.1), 0.9)
    return low
