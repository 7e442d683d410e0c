"""Downhill on P_ε, by scipy's L-BFGS-B. What it sees is free of units, and about as curved in each variable."""

import contextlib

import numpy as np

from ..arrays import Arrays
from ..errors import InputError, SolverError
from ..floats import Array
from ..lazy import optimize
from .blend import Blend, blend
from .candidates import Candidates
from .relaxation import Relaxed
from .tolls import rent

PRECISION = 1e-6  # of P_ε, as a share of the cost. Its two potentials need this much times ε.
STIFFNESS = 10  # under a total, overspending by a tenth doubles the worth of money
SLIVER = 1e-4  # the share of its size that an unbuilt road keeps open, so that its load tells what it would be worth


class Descent:
    """A search among the additions that may undercut a known `cost`."""

    def __init__(self, arrays: Arrays, candidates: Candidates, relaxed: Relaxed, cost: float) -> None:
        self._arrays = arrays
        self._offer = candidates
        self._cost = cost
        self._flow = relaxed.bushes.edge_flow()
        # An edge's size is its own capacity, or else one that suits a usual flow.
        usual = np.where(self._flow > 0, self._flow, self._flow[self._flow > 0].mean())
        suited = np.where(candidates.price > 0, relaxed.widening.added(usual), np.minimum(usual, candidates.limit))
        self._size = np.where(candidates.existing > 0, candidates.existing, suited)
        self._most = self._largest_additions()
        self._least = np.where(candidates.existing > 0, 0, SLIVER * np.minimum(self._size, self._most))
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
                here = self._blend(added, epsilon)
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
        """These additions, less those that are only there for the search's sake."""
        return np.where(added > 2 * self._least, added, 0)

    @np.errstate(divide="ignore")
    def _largest_additions(self) -> Array:
        return np.minimum(self._offer.limit, (self._cost / self._offer.price) ** (1 / self._offer.exponent))

    def _blend(self, added: Array, epsilon: float) -> Blend:
        return blend(self._arrays, self._offer, added, epsilon, PRECISION * epsilon, self._latest)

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


class DescentWithin(Descent):
    """The same under a total B, by an augmented Lagrangian.

    At the bill K, a unit of money is worth θ + stiffness·(K/B − 1), or else nothing. So overspending meets a rising
    price. After each descent θ becomes the worth at its end, which draws the next one's bill closer to B.
    """

    def __init__(self, arrays: Arrays, candidates: Candidates, relaxed: Relaxed, cost: float, total: float) -> None:
        super().__init__(arrays, candidates.at(relaxed.theta), relaxed, cost)
        self._true = candidates
        self._total = total
        self._first_theta = relaxed.theta
        self._theta = relaxed.theta
        self._stiffness = STIFFNESS * max(relaxed.theta, 0.001 * cost / total)  # the relaxation may not need B

    def downhill(self, start: Array, epsilon: float, evaluations: int) -> Array:
        added = super().downhill(self._true.affordable(start), epsilon, evaluations)
        self._theta = self._worth(added)
        return added

    def forget(self) -> None:
        super().forget()
        self._theta = self._first_theta

    def _worth(self, added: Array) -> float:
        return max(self._theta + self._stiffness * float(self._true.bill(added).sum() / self._total - 1), 0)

    def _largest_additions(self) -> Array:
        return self._offer.limit  # which the total has set

    def _blend(self, added: Array, epsilon: float) -> Blend:
        free = blend(self._arrays, self._true.at(0), added, epsilon, PRECISION * epsilon, self._latest)
        worth = self._worth(added)
        overspent = self._total * ((worth - self._theta) / self._stiffness)  # K − B, while money is worth anything
        value = free.value + overspent * (worth + self._theta) / 2
        return free._replace(value=value, gradient=free.gradient + worth * self._true.marginal_price(added))
