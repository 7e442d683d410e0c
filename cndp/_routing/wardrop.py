"""Wardrop equilibria, origin by origin: add the shortest paths, rebalance by Newton's method, and repeat."""

import math
import time
from typing import Any

import numpy as np

from .. import _clock as clock
from .._arrays.bushes import Bushes, all_or_nothing
from .._errors import InputError, SolverError, amount
from .._floats import Array
from .._model.design import Design
from .._model.network import Network
from .newton import rebalance

GAP = 1e-10
MAX_ROUNDS = 500
BRIEF = 2000  # rounds times places: so little work is finished under any time limit
QUIET_SECONDS = 2.0  # a longer run shows a progress bar


def equilibrium(net: Network, capacity: Any = None, gap: float = GAP) -> Design:
    """The Wardrop flow at these capacities: every used path is a shortest one.

    Without `capacity`, the network's own are used, such as those of its TNTP file. If the relative `gap` is not
    reached, `SolverError` is raised.

    Examples
    --------
    >>> pigou = Network([("s", "t", 1, 0), ("s", "t", "x", 1)], [("s", "t", 1)])
    >>> equilibrium(pigou, [1, 0.25]).flow.round(6)
    array([0.75, 0.25])
    """
    capacity = _capacity(net, capacity)
    return Design(net, capacity, wardrop_flow(net, capacity, amount(gap, "The gap", positive=True)))


def system_optimum(net: Network, capacity: Any = None) -> Design:
    """The flow of least routing cost. It is the Wardrop flow for the marginal costs."""
    capacity = _capacity(net, capacity)
    return Design(net, capacity, wardrop_flow(net, capacity, marginal=True))


def _capacity(net: Network, capacity: Any) -> Array:
    if capacity is not None:
        return net._checked_capacity(capacity)
    if net.capacity is None:
        raise InputError("This network has no capacities of its own. Pass `capacity`, with one number for each edge.")
    return net.capacity


class _Times:
    """Travel times as functions of the edge flows.

    Beyond the load `limit`, a latency continues along its tangent. So a first loading past Davidson's pole is
    merely expensive. A flow that stays below the limit never meets the tangent, and is a true equilibrium.
    """

    def __init__(self, net: Network, capacity: Array, marginal: bool) -> None:
        self.net, self.capacity = net, capacity
        latencies = net._latencies.checked()
        self.latency = latencies.marginal if marginal else latencies
        self.per_unit = 1 / np.where(capacity > 0, capacity, np.inf)
        self.trickle = 1e-40 * net._graph.demand.sum()  # the slope is taken no closer to 0, where √x has none
        self.limit = 0.9 * net._latencies.end
        self.may_exceed = bool((net._graph.demand.sum() * self.per_unit > self.limit).any())

    def __call__(self, v: Array, order: int) -> Array:
        load = (np.maximum(v, self.trickle) if order else v) * self.per_unit
        inside = np.minimum(load, self.limit) if self.may_exceed else load
        if order:
            return self.latency(inside, 1) * self.per_unit
        if self.may_exceed:
            return self.latency(inside, 0) + (load - inside) * self.latency(inside, 1)
        return self.latency(load, 0)

    def weights(self, v: Array) -> Array:
        return np.where(self.capacity > 0, self(v, 0), np.inf)

    def widen(self, v: Array) -> bool:
        """Move the limit toward the pole on the edges that exceed it. Returns whether there were any."""
        end, over = self.net._latencies.end, v * self.per_unit > self.limit
        if not over.any():
            return False
        # If, with tolls on these edges, the cheapest routes pay more than full edges would, then no flow fits.
        toll = np.where(over, self(v, 0), 0)
        paid = self.net._shortest_total(np.where(self.capacity > 0, toll, np.inf))
        room = 1 - self.limit / end
        if paid >= (1 - 1e-12) * toll[over] @ (self.capacity * end)[over] or room[over].min() < 1e-10:
            e = np.argmax(v * self.per_unit / end)
            raise InputError(
                f"{self.net._edge_name(e)}: The demand does not fit. The latency is infinite from a flow of "
                f"{self.capacity[e] * end[e]:.6g} on, and other paths cannot take the rest. Raise the capacity."
            )
        self.limit = np.where(over, end * (1 - room / 10), self.limit)
        return True


def wardrop_flow(
    net: Network, capacity: Array, gap: float = GAP, marginal: bool = False, start: Bushes | None = None
) -> Bushes:
    """The equilibrium, origin by origin. `start` is a first guess that uses no closed edge."""
    times, demand = _Times(net, capacity, marginal), net._graph.demand
    # Under a light load, a path that is always free beats one that is free only while empty. That matters when the
    # equilibrium costs nothing, since the relative gap of any other flow is then 1.
    bushes = start or all_or_nothing(net._trees(times.weights(np.full(len(capacity), 1e-6 * demand.sum()))))
    damping, reached = 1.0, math.inf
    with _Progress(gap) as progress:
        for done in range(MAX_ROUNDS):
            if (done + 1) * net._graph.places > BRIEF:
                clock.seconds_left()
            v = bushes.edge_flow()
            t = times(v, 0)
            trees, spent = net._trees(np.where(capacity > 0, t, np.inf)), (v * t).sum()
            lost = spent - (demand * trees.distance).sum()
            reached = lost / spent if spent else 0.0
            if reached <= max(gap, 1e-5) and times.widen(v):
                continue
            if reached <= 0.9 * gap:  # with a margin, so that a check with other rounding agrees
                return bushes
            progress.show(reached)
            # Far from the equilibrium, it does not pay to balance precisely among routes that will be replaced.
            enough = max(min(0.02, 3 * math.sqrt(reached)) * lost, 0.2 * gap * spent)
            bushes = bushes.grown(trees)
            bushes, damping = rebalance(bushes, times, v, enough, damping)
    raise SolverError(f"After {MAX_ROUNDS} rounds the gap is {reached:.2g}, not {gap:g}. Ask for a larger `gap`.")


class _Progress:
    """A bar that counts the digits of the gap, and appears only on long runs."""

    def __init__(self, gap: float) -> None:
        self.digits, self.started = max(-math.log10(gap), 1), time.monotonic()
        self.bar: Any = None

    def show(self, reached: float) -> None:
        text = f"Equilibrium, gap {reached:.0e}"
        if self.bar is None and time.monotonic() - self.started > QUIET_SECONDS:
            from tqdm.auto import tqdm  # here, because in a notebook it loads ipywidgets

            self.bar = tqdm(desc=text, total=self.digits, leave=False, miniters=0, bar_format="{desc} {bar} {elapsed}")
        if self.bar is not None:
            self.bar.set_description_str(text, refresh=False)
            self.bar.n = min(max(-math.log10(reached), 0), self.digits)
            self.bar.update(0)  # which redraws at most ten times a second

    def __enter__(self) -> "_Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self.bar is not None:
            self.bar.close()
