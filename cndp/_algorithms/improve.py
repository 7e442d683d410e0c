"""Better designs than the paper's, from the same relaxation."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy.optimize import minimize_scalar

from .._arrays.arrays import Arrays
from .._errors import InputError
from .._model.design import Design, bushes_of
from .._model.network import Network, arrays_of
from .._programmes.fixed_paths import best_for_paths
from .._routing.wardrop import GAP, wardrop_flow
from .._theory.bounds import retuned_guarantee, retuned_scale
from .best_of_two import better_of_two
from .relaxation import relax, sized

PROGRAMME_EDGES = 1000
PROGRAMME_EFFORT = 8e7  # a few seconds' work


def improve(net: Network) -> Design:
    """The best design that is quick to find. It is never worse than `best_of_two`.

    It tries the paper's two algorithms, the retuned λ, a search over λ and, on up to 1,000 used edges, the best
    capacities for the relaxation's paths. If all priced latencies are a + b·x^Δ with one Δ, the guarantee is the
    sharper one of the retuned λ.
    """
    relaxed = relax(net)
    paper = better_of_two(relaxed)
    designs = [paper]
    guarantee = paper.guarantee

    scalings = _Scalings(relaxed)
    degree = _one_degree(arrays_of(net))
    if degree and relaxed.p < 1:
        designs.append(scalings.design(retuned_scale(relaxed.p, degree)))
        guarantee = retuned_guarantee(degree)
    plain = scalings.design(1.0)
    designs.append(plain)

    if plain.ratio > 1 + 1e-9:
        designs.append(scalings.design(scalings.best_scale(paper.cost)))
        on_its_paths = _best_on_the_same_paths(relaxed, cutoff=min(design.cost for design in designs))
        if on_its_paths:
            designs.append(on_its_paths)
    best = min(designs, key=lambda design: design.cost)
    return replace(best, guarantee=guarantee)


def _one_degree(arrays: Arrays) -> float | None:
    """Δ, if every edge with a price has a latency a + b·x^Δ."""
    exponents: set[Fraction] = set()
    for e in np.flatnonzero(arrays.price).tolist():
        terms = arrays.latencies.each[e].terms
        if terms is None:
            return None
        exponents.update(exponent for exponent in terms if exponent > 0)
    return float(exponents.pop()) if len(exponents) == 1 else None


class _Scalings:
    """The designs λz* for many λ. Each equilibrium starts from the one before."""

    def __init__(self, relaxed: Design) -> None:
        self.relaxed = relaxed
        self.bushes = bushes_of(relaxed)

    def design(self, scale: float, gap: float = GAP) -> Design:
        """The equilibrium at the capacities λz*."""
        net = self.relaxed.network
        capacity = scale * self.relaxed.capacity
        self.bushes = wardrop_flow(arrays_of(net), capacity, gap, start=self.bushes)
        return Design(net, capacity, self.bushes)

    def best_scale(self, known_cost: float) -> float:
        """The cheapest λ between about 1/2 and 2, roughly."""

        def rough_cost(log_scale: float) -> float:
            try:
                return self.design(np.exp(log_scale), gap=1e-6).cost
            except InputError:  # too little capacity for a latency with a pole, so steer the search upward
                return 2 * known_cost - log_scale * known_cost

        search = minimize_scalar(rough_cost, bounds=(-0.7, 0.7), options={"xatol": 2e-3})
        return np.exp(search.x)


def _best_on_the_same_paths(relaxed: Design, cutoff: float) -> Design | None:
    """The cheapest equilibrium on the relaxation's paths, if one below `cutoff` is quick to find."""
    if np.count_nonzero(relaxed.flow) > PROGRAMME_EDGES:
        return None
    bushes = bushes_of(relaxed)
    _, load = best_for_paths(arrays_of(relaxed.network), bushes.paths(), cutoff, effort=PROGRAMME_EFFORT)
    if load is None:
        return None
    design = sized(relaxed.network, bushes, load)
    return design if design.gap <= GAP else None
