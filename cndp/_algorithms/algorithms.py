"""The paper's approximation algorithms."""

from dataclasses import replace
from typing import cast

import numpy as np

from .._arrays.bushes import Bushes
from .._errors import SolverError, amount
from .._model.design import Design
from .._model.network import Network
from .._routing.wardrop import wardrop_flow
from .._theory.bounds import paper_scale, scaled_bound
from .._theory.classes import proven_class
from .relaxation import relax


def bring_to_equilibrium(net: Network) -> Design:
    """Shrink each relaxed capacity until the relaxed flow is a Wardrop equilibrium. The guarantee is 1+μ."""
    return replace(shrunk(relax(net)), guarantee=float(proven_class(net).single_guarantee))


def shrunk(relaxed: Design) -> Design:
    """The design of BringToEquilibrium, in which each used edge takes as long as it weighs."""
    net = relaxed.network
    # This solves S(u/γ) = S(u) + u S′(u). The right side is the weight, which has a value at a kink of S too.
    gamma = net._latencies.shrink_factor(relaxed.load, net._weight)
    design = replace(relaxed, capacity=gamma * relaxed.capacity)
    used = design.flow > 0
    if not np.allclose(design.latency[used], net._weight[used], rtol=1e-9, atol=0) and not design.gap <= 1e-8:
        raise SolverError(f"The loads are too near a pole to compute with: a gap of {design.gap:.2g} remains.")
    return design


def scale_uniformly(net: Network, scale: float | None = None) -> Design:
    """Multiply all relaxed capacities by λ = μ + √(μp/(1−p)), and let the travellers settle. The guarantee is 1+μ.

    `scale` overrides λ. The guarantee is then the bound for that λ at this network's p, and None if λ ≤ μ.
    Free edges all stay open, since they cost nothing and the routes are the travellers' choice.
    """
    return _scaled(relax(net), scale)


def _scaled(relaxed: Design, scale: float | None = None) -> Design:
    net = relaxed.network
    p, mu = relaxed.p, float(proven_class(net).mu)
    guarantee: float | None
    if scale is None:
        scale, guarantee = (paper_scale(p, mu) if p < 1 else 1.0), 1 + mu  # at p = 1 there is nothing to buy
    else:
        scale = amount(scale, "The scale", positive=True)
        guarantee = scaled_bound(scale, p, mu) if scale > mu else None
    capacity = np.where(net._price > 0, scale * relaxed.capacity, np.inf)
    return Design(net, capacity, wardrop_flow(net, capacity, start=cast(Bushes, relaxed._routing)), guarantee)


def best_of_two(net: Network, run_both: bool = True) -> Design:
    """The cheaper of the two algorithms' designs.

    With ``run_both=False`` only one is run: ScaleUniformly if p ≤ p*, and otherwise BringToEquilibrium.
    The guarantee is the same.

    Examples
    --------
    >>> round(best_of_two(Network([("s", "t", "1 + x", 1)], [("s", "t", 1)])).guarantee, 5)
    1.19512
    """
    return better_of_two(relax(net), run_both)


def better_of_two(relaxed: Design, run_both: bool = True) -> Design:
    """`best_of_two`, from a relaxation that is solved already."""
    latencies = proven_class(relaxed.network)
    if run_both:
        design = min(shrunk(relaxed), _scaled(relaxed), key=lambda design: design.cost)
    else:
        design = _scaled(relaxed) if relaxed.p <= float(latencies.p_star) else shrunk(relaxed)
    return replace(design, guarantee=float(latencies.best_of_two_guarantee))
