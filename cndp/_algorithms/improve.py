"""Better designs than the paper's, from the same relaxation."""

from dataclasses import replace
from typing import cast

import numpy as np
from scipy.optimize import minimize_scalar

from .._arrays.bushes import Bushes
from .._errors import InputError
from .._model.design import Design
from .._model.network import Network
from .._programmes.fixed_paths import best_for_paths
from .._routing.wardrop import GAP, wardrop_flow
from .._theory.bounds import retuned_guarantee, retuned_scale
from .algorithms import better_of_two
from .relaxation import relax

PROGRAMME_EDGES = 1000
PROGRAMME_EFFORT = 8e7  # a few seconds' work


def one_degree(net: Network) -> float | None:
    """Δ, if every edge with a price has a latency a + b·x^Δ."""
    priced = [latency.terms for latency, price in zip(net._latencies.each, net._price) if price]
    exponents = {exponent for terms in priced for exponent in terms or () if exponent}
    return float(*exponents) if None not in priced and len(exponents) == 1 else None


def improve(net: Network) -> Design:
    """The best design that is quick to find. It is never worse than `best_of_two`.

    It tries the paper's two algorithms, the retuned λ, a search over λ and, on up to 1,000 used edges, the best
    capacities for the relaxation's paths. If all priced latencies are a + b·x^Δ with one Δ, the guarantee is the
    sharper one of the retuned λ.
    """
    relaxed = relax(net)
    paper = better_of_two(relaxed)
    designs, guarantee, start = [paper], paper.guarantee, cast(Bushes, relaxed._routing)

    def scaled(scale: float, gap: float = GAP) -> Design:
        nonlocal start
        capacity = scale * relaxed.capacity
        start = wardrop_flow(net, capacity, gap, start=start)
        return Design(net, capacity, start)

    def rough_cost(log_scale: float) -> float:
        try:
            return scaled(np.exp(log_scale), 1e-6).cost
        except InputError:  # too little capacity for a latency with a pole
            return 2 * paper.cost - log_scale * paper.cost

    if (degree := one_degree(net)) and relaxed.p < 1:
        designs.append(scaled(retuned_scale(relaxed.p, degree)))
        guarantee = retuned_guarantee(degree)
    designs.append(scaled(1.0))
    if designs[-1].ratio > 1 + 1e-9:
        search = minimize_scalar(rough_cost, bounds=(-0.7, 0.7), options={"xatol": 2e-3})
        designs.append(scaled(np.exp(search.x)))
        if np.count_nonzero(relaxed.flow) <= PROGRAMME_EDGES:
            cutoff = min(design.cost for design in designs)
            _, found = best_for_paths(net, relaxed._routing.paths(), cutoff, effort=PROGRAMME_EFFORT)
            if found and found.gap <= GAP:
                designs.append(found)
    return replace(min(designs, key=lambda design: design.cost), guarantee=guarantee)
