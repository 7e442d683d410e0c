"""The unknowns of a Newton step: the amounts of flow that change from one route to another."""

import numpy as np

from ..arrays.matrices import squared
from ..floats import Array
from .merges import Merges


class Swaps:
    """A swap moves flow between a detour and its base.

    Followed back along bases, a detour differs from its base in a few edges, and in a city many origins face the very
    same difference. Each distinct difference is one swap, and one row of the matrix N: 1 on the edges that gain flow,
    and −1 on those that lose it. So Nτ is the gradient of the potential Φ, and N·diag(τ′)·Nᵀ its Hessian.
    """

    def __init__(self, merges: Merges) -> None:
        self._detour = (~merges.is_base).nonzero()[0]
        base = merges.base[merges.head[self._detour]]

        # Equal differences have equal fingerprints, up to their sign. A swap moves flow forward from its giver to its
        # taker, and which of the two is the base varies with the origin.
        fingerprint = merges.from_origin(merges.fingerprint)
        difference = fingerprint[self._detour] - fingerprint[base]
        detour_takes = difference > 0
        self._sign = np.where(detour_takes, 1.0, -1.0)
        self._giver = np.where(detour_takes, base, self._detour)
        self._taker = np.where(detour_takes, self._detour, base)
        distinct, self._swap = np.unique(abs(difference), return_inverse=True)

        sample = np.zeros(len(distinct), dtype=int)  # one detour for each swap
        sample[self._swap] = np.arange(len(self._swap))
        self.matrix = merges.differences(self._taker[sample], self._giver[sample])
        self.transposed = self.matrix.T
        self.squared = squared(self.matrix)

    def room(self, flow: Array) -> tuple[Array, Array]:
        """How much each swap can move forward, and how much backward, at this flow on the ways."""
        forward = np.bincount(self._swap, flow[self._giver])
        backward = np.bincount(self._swap, flow[self._taker])
        return forward, backward

    def wanted(self, flow: Array, share: Array) -> Array:
        """The flow on the detours if each swap moves this share of its room. A negative share moves backward."""
        own_share = share[self._swap]
        moved = own_share * flow[np.where(own_share > 0, self._giver, self._taker)]
        wanted = np.zeros(len(flow))
        wanted[self._detour] = flow[self._detour] + self._sign * moved
        return wanted

    def amounts(self, change: Array) -> Array:
        """How much each swap moves forward when the flow on the ways changes by this much."""
        return np.bincount(self._swap, self._sign * change[self._detour])
