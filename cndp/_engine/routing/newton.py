"""Damped Newton steps on the potential Φ, which move flow among the routes that are known."""

import numpy as np

from ..arrays import Bushes
from ..floats import Array
from .merges import Merges
from .swaps import Swaps
from .times import Times

STEPS = 12  # at most, in one round
REBASE = 4  # steps between two choices of the bases
UNDAMPED = 1e-12  # the damping of a step that is meant to be exact; it only keeps the equations solvable
CG_ITERATIONS = 300  # few are needed, unless many routes are nearly empty and nearly tied
CG_TOLERANCE = 0.03  # the share of the residual that may remain; the next step corrects it


def rebalance(
    bushes: Bushes, times: Times, v: Array, tau: Array, enough: float, damping: float, tie: float = 0
) -> tuple[Bushes, float]:
    """Shift the flow, with edge flows v and times τ, until at most `enough` time is lost. Returns the damping too.

    Two stretches count as equally quick if they differ by at most the share `tie` of their times.
    """
    merges = Merges(bushes, tau)
    if len(merges.flow) == merges.count:  # one way into each merge leaves no choice
        return merges.bushes(), damping
    swaps = Swaps(merges)
    for step in range(STEPS):
        if step > 0 and step % REBASE == 0:
            former = merges.base
            merges.rebase()
            if (merges.base != former).any():
                swaps = Swaps(merges)
        flow = merges.flow
        gradient = swaps.matrix @ tau
        if tie:
            gradient[abs(gradient) <= tie * (swaps.squared @ tau)] = 0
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
    """Less damping after a step that could be taken whole, and more after one that was cut, within 1e-8 and 1e8."""
    if length > 0.9:
        return max(damping / 4, 1e-8)
    if length > 0.3:
        return min(damping * 2, 1e8)
    return min(damping * 6, 1e8)


def newton_step(swaps: Swaps, gradient: Array, slope: Array, damping: float, forward: Array, backward: Array) -> Array:
    """The amounts y with (H + diag(brake))·y = −Nτ, held between −backward and forward.

    H is N·diag(τ′)·Nᵀ. The brake shortens the step, and is about `damping` times the diagonal of H. On its own, a swap
    would move |gradient| / (diagonal + brake). If that is more than its room, it is pinned there, and the rest adapt.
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
    tolerance = 1e-10 if damping == UNDAMPED else CG_TOLERANCE
    amount += _conjugate_gradients(swaps, slope, brake, scaling, residual, tolerance)
    return np.minimum(np.maximum(amount, -backward), forward)


def _conjugate_gradients(
    swaps: Swaps, slope: Array, brake: Array, scaling: Array, residual: Array, tolerance: float
) -> Array:
    """Solve (N·diag(slope)·Nᵀ + diag(brake))·y = residual, in the rows where `scaling` is not 0."""
    y = np.zeros(len(residual))
    direction = scaling * residual
    size = residual @ direction
    small_enough = tolerance**2 * size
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
    """A length in [0, 1] near the minimum of Φ(v + length·change), with v and τ there.

    Φ changes with the length at the rate τ·change. At length 0 that is `descent`, which is negative if the step helps.
    """
    if not descent < 0:
        return 0.0, v, tau
    low = (0.0, v, tau)  # the farthest point at which Φ is known to fall
    rate_at_low = descent
    high = 1.0
    rate_at_high = 0.0
    length = 1.0
    for _ in range(40):
        moved = np.maximum(v + length * change, 0)
        moved_tau = times(moved)
        rate = descent + (moved_tau - tau) @ change
        is_too_long = not rate <= -0.1 * descent  # Φ clearly rises again
        is_too_short = length < 1 and rate < 0.3 * descent  # Φ still falls steeply
        if not is_too_long and not is_too_short:
            return length, moved, moved_tau
        if rate < 0:
            low = (length, moved, moved_tau)
            rate_at_low = rate
        else:
            high = length
            rate_at_high = rate
        crossing = rate_at_low / (rate_at_low - rate_at_high)  # where the rate is 0 if it is a straight line
        length = low[0] + (high - low[0]) * min(max(crossing, 0.1), 0.9)
    return low
