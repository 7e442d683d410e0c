"""Downhill on P_ε, by scipy's L-BFGS-B. What it sees is free of units, and about as curved in each variable."""

import contextlib

import numpy as np

from ..arrays import Arrays
from ..errors import InputError, SolverError
from ..floats import Array
from ..lazy import optimize
from .blend import Blend, blend
from .offer import Offer
from .relaxation import Relaxed
from .tolls import rent

PRECISION = 1e-6  # of P_ε, as a share of the cost. Its two potentials need this much times ε.
SLIVER = 1e-4  # the share of its size that an unbuilt road keeps open, so that its load tells what it would be worth


class Descent:
    """A search among the additions whose bill is below a known `cost`."""

    @np.errstate(divide="ignore")
    def __init__(self, arrays: Arrays, offer: Offer, relaxed: Relaxed, cost: float) -> None:
        self._arrays = arrays
        self._offer = offer
        self._cost = cost
        self._flow = relaxed.bushes.edge_flow()
        # An edge's size is its own capacity, or else one that suits a usual flow.
        usual = np.where(self._flow > 0, self._flow, self._flow[self._flow > 0].mean())
        suited = np.where(offer.price > 0, relaxed.widening.added(usual), np.minimum(usual, offer.limit))
        self._size = np.where(offer.existing > 0, offer.existing, suited)
        self._most = np.minimum(offer.limit, (cost / offer.price) ** (1 / offer.exponent))
        self._least = np.where(offer.existing > 0, 0, SLIVER * np.minimum(self._size, self._most))
        self._latest: Blend | None = None

    def downhill(self, start: Array, epsilon: float, evaluations: int) -> Array:
        """The additions of least P_ε that about this many evaluations find."""
        is_free = (self._most > 0) & ~self._arrays.latencies.constant & np.isfinite(start)
        if not is_free.any():
            return start
        least = self._least[is_free]
        most = self._most[is_free]
        unit = self._units(np.minimum(start, self._most))[is_free]
        lowest = np.inf
        best = start

        def objective(point: Array) -> tuple[float, Array]:
            nonlocal lowest, best
            added = start.copy()
            added[is_free] = np.clip(point * unit, least, most)
            try:
                here = blend(self._arrays, self._offer, added, epsilon, PRECISION * epsilon, self._latest)
            except InputError:  # the demand does not fit under a pole: a wall to back off from
                return 2 * min(lowest / self._cost, 1e100), np.zeros(len(point))
            self._latest = here
            if here.value < lowest:
                lowest = here.value
                best = added
            return here.value / self._cost, here.gradient[is_free] * unit / self._cost

        options = {"maxfun": evaluations, "ftol": PRECISION * epsilon, "gtol": PRECISION / 10, "maxcor": 20}
        bounds = optimize.Bounds(least / unit, most / unit)
        first = start[is_free] / unit
        with contextlib.suppress(SolverError):  # which ends this descent where it is
            optimize.minimize(objective, first, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        return best

    def forget(self) -> None:
        """Start the next equilibria afresh, as is needed when the next additions may close a road."""
        self._latest = None

    def without_slivers(self, added: Array) -> Array:
        """These additions, less those that are only there for the search's sake, or by rounding."""
        return np.where(added > np.maximum(2 * self._least, 1e-9 * self._offer.existing), added, 0)

    @np.errstate(all="ignore")
    def _units(self, added: Array) -> Array:
        """For each edge, the change of capacity at which its second-order effect is about the whole cost.

        That effect is a few times what the edge's capacity is worth, in rent and in money, if the change is as large
        as the capacity.
        """
        latencies = self._arrays.latencies
        capacity = np.maximum(self._offer.existing + added, self._size)
        load = np.minimum(self._flow / capacity, 0.9 * latencies.end)
        worth = capacity * rent(latencies, load) + self._offer.bill(capacity)
        return capacity / np.sqrt(3 * np.clip(worth / self._cost, 1e-6, 1e6))
