"""BringToEquilibrium: keep the relaxation's flow, and build less."""

from dataclasses import replace

import numpy as np

from .._errors import SolverError
from .._model.design import Design
from .._model.network import Network, arrays_of
from .._theory.classes import proven_class
from .relaxation import relax


def bring_to_equilibrium(net: Network) -> Design:
    """Shrink each relaxed capacity until the relaxed flow is a Wardrop equilibrium. The guarantee is 1+μ."""
    design = shrunk(relax(net))
    guarantee = proven_class(arrays_of(net).latencies).single_guarantee
    return replace(design, guarantee=float(guarantee))


def shrunk(relaxed: Design) -> Design:
    """The capacities z_e = γ_e z*_e, at which each used edge takes as long as it weighs."""
    arrays = arrays_of(relaxed.network)
    # This solves S(u/γ) = S(u) + u S′(u). The right side is the weight, which has a value at a kink of S too.
    gamma = arrays.latencies.shrink_factor(relaxed.load, arrays.weight)
    design = replace(relaxed, capacity=gamma * relaxed.capacity)
    used = design.flow > 0
    if np.allclose(design.latency[used], arrays.weight[used], rtol=1e-9, atol=0) or design.gap <= 1e-8:
        return design
    raise SolverError(f"The loads are too near a pole to compute with: a gap of {design.gap:.2g} remains.")
