"""Travel times τ as functions of the edge flows v, at fixed capacities."""

from collections.abc import Callable

import numpy as np

from ..arrays import Arrays
from ..errors import InputError
from ..floats import Array

Curve = Callable[[Array, int], Array]  # a function of the loads at the order 0, and its derivative at the order 1


class Times:
    """τ(v) = S(v/z). Another `latency`, such as the marginal cost Ŝ, may take the place of S.

    A latency may have a pole, as x/(1−x) has at 1. From a limit just below it, the latency continues along its tangent,
    so a first loading past the pole is merely expensive. A flow that stays below the limit is a true equilibrium.
    """

    def __init__(self, arrays: Arrays, capacity: Array, latency: Curve | None = None) -> None:
        latencies = arrays.latencies.checked()
        total = arrays.demand.sum()
        self.capacity = capacity
        self.trickle = 1e-40 * (total or 1)  # the slope is taken no closer to 0, where √x has none
        self._arrays = arrays
        self._latency = latency or latencies
        self._per_unit = 1 / np.where(capacity > 0, capacity, np.inf)
        self._limit = 0.9 * latencies.end
        self._may_exceed = bool((self.load(np.full(len(capacity), total)) > self._limit).any())

    def load(self, v: Array) -> Array:
        """x(v) = v/z."""
        return v * self._per_unit

    def load_slope(self, v: Array) -> Array:
        """x′(v)."""
        return self._per_unit

    def __call__(self, v: Array) -> Array:
        load = self.load(v)
        if not self._may_exceed:
            return self._latency(load, 0)
        inside = np.minimum(load, self._limit)
        return self._latency(inside, 0) + (load - inside) * self._latency(inside, 1)

    def slope(self, v: Array) -> Array:
        """τ′(v)."""
        v = np.maximum(v, self.trickle)
        load = self.load(v)
        if self._may_exceed:
            load = np.minimum(load, self._limit)
        return self._latency(load, 1) * self.load_slope(v)

    def on_open_edges(self, tau: Array) -> Array:
        """These times as weights for shortest paths, with infinity on the closed edges."""
        return np.where(self.capacity > 0, tau, np.inf)

    def is_past_limit(self, v: Array) -> bool:
        """Whether some edge's time is that of the tangent."""
        return bool((self.load(v) > self._limit).any())

    def widen(self, v: Array) -> None:
        """Move the limit toward the pole on the edges that exceed it."""
        load = self.load(v)
        over = load > self._limit
        # Put tolls on these edges. Every flow pays at least what the cheapest routes do, and a flow that fits pays less
        # than full edges would. So if the first amount reaches the second, no flow fits.
        end = self._arrays.latencies.end
        most_flow = self.capacity * end
        toll = np.where(over, self(v), 0)
        paid = self._arrays.trees(self.on_open_edges(toll)).total()
        room = 1 - self._limit / end
        if paid >= (1 - 1e-12) * toll[over] @ most_flow[over] or room[over].min() < 1e-10:
            e = np.argmax(load / end)
            raise InputError(
                f"{self._arrays.edge_name(e)}: The demand does not fit. The latency is infinite from a flow of "
                f"{most_flow[e]:.6g} on, and other paths cannot take the rest. Raise the capacity."
            )
        self._limit = np.where(over, end * (1 - room / 10), self._limit)
