"""Damped Newton steps on the Beckmann potential, which move flow among the paths that are known."""

from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array

from .._model.families import Array
from .._model.graph import Paths

Times = Callable[[Array, int], Array]  # (edge flows, 0) → travel times; (edge flows, 1) → their slopes

STEPS = 12
CG_ITERATIONS = 30
CG_TOLERANCE = 0.1


class Choices:
    """The commodities that have several paths. The fullest path of each is its base, the others are detours.

    Row i of B is detour i minus its base. So Bt is the potential's gradient, and B·diag(t′)·Bᵀ its Hessian.
    """

    def __init__(self, paths: Paths, commodities: int) -> None:
        rows = np.flatnonzero(np.bincount(paths.commodity, minlength=commodities)[paths.commodity] > 1)
        rows = rows[np.lexsort((-paths.flow[rows], paths.commodity[rows]))]
        first = np.diff(paths.commodity[rows], prepend=-1) > 0
        self.base, self.detour, self.owner = rows[first], rows[~first], (np.cumsum(first) - 1)[~first]
        self.b = paths.edges[self.detour] - paths.edges[self.base[self.owner]]
        self.b_t, self.squares = self.b.T, abs(self.b)

    def per_commodity(self, values: Array) -> Array:
        return np.bincount(self.owner, values, minlength=len(self.base))


def rebalance(paths: Paths, demand: Array, times: Times, enough: float, damping: float) -> float:
    """Shift `paths.flow` until at most `enough` time is lost on the known paths. Returns the damping to go on with."""
    flow, v = paths.flow, paths.edge_flow()
    choices = Choices(paths, len(demand))
    for _ in range(STEPS):
        t = times(v, 0)
        gradient = choices.b @ t
        saving = np.zeros(len(choices.base))
        np.maximum.at(saving, choices.owner, -gradient)
        if flow[choices.detour] @ gradient + demand[paths.commodity[choices.base]] @ saving <= enough:
            break
        step = _newton_step(choices, flow[choices.detour], gradient, times(v, 1), damping, demand, paths)
        # Shrink each commodity's step so far that its base keeps a flow of at least 0.
        taken, available = choices.per_commodity(step), flow[choices.base]
        short = taken > available
        step *= np.divide(available, taken, out=np.ones(len(taken)), where=short)[choices.owner]
        change = choices.b_t @ step
        length = _line_search(times, v, t, change, gradient @ step)
        flow[choices.detour] += length * step
        flow[choices.base] = np.maximum(available - length * np.where(short, available, taken), 0)
        v = np.maximum(v + length * change, 0)
        damping = max(damping / 4, 1e-8) if length > 0.9 else min(damping * (2 if length > 0.3 else 6), 1e8)
        if short.any():
            choices = Choices(paths, len(demand))
    return damping


def _newton_step(
    choices: Choices, flow: Array, gradient: Array, slope: Array, damping: float, demand: Array, paths: Paths
) -> Array:
    """The change in each detour's flow. One that is about to vanish is sent to 0, and the others adapt."""
    diagonal = choices.squares @ slope
    # The second term bounds the step where the potential is flat, as between constant latencies.
    brake = damping * (diagonal + abs(gradient) / demand[paths.commodity[choices.detour]]) + 1e-150
    pinned = flow * (diagonal + brake) <= gradient
    step = np.where(pinned, -flow, 0)
    residual = -gradient - choices.b @ (slope * (choices.b_t @ step))
    scaling = np.where(pinned, 0, 1 / (diagonal + brake))
    step += _conjugate_gradients(choices.b, choices.b_t, slope, brake, scaling, residual)
    return np.maximum(step, -flow)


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
