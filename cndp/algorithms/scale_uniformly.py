"""ScaleUniformly: keep the relaxation's proportions, and let the travellers choose."""

import numpy as np

from .._engine.errors import amount
from .._engine.routing.wardrop import wardrop_flow
from ..design import Design, bushes_of
from ..network import Network, arrays_of
from ..theory.bounds import paper_scale, scaled_bound
from ..theory.classes import proven_class
from .relaxation import relax


def scale_uniformly(net: Network, scale: float | None = None) -> Design:
    """Multiply all relaxed capacities by λ = μ + √(μp/(1−p)), and let the travellers settle. The guarantee is 1+μ.

    `scale` overrides λ. The guarantee is then the bound for that λ at this network's p, and None if λ ≤ μ.
    Free edges all stay open, since they cost nothing and the routes are the travellers' choice.
    """
    return scaled(relax(net), scale)


def scaled(relaxed: Design, scale: float | None = None) -> Design:
    """The capacities z = λz*, with their Wardrop flow."""
    arrays = arrays_of(relaxed.network)
    p = relaxed.p
    mu = float(proven_class(arrays.latencies).mu)
    guarantee: float | None
    if scale is None:
        scale = paper_scale(p, mu) if p < 1 else 1.0  # at p = 1 there is nothing to buy
        guarantee = 1 + mu
    else:
        scale = amount(scale, "The scale", positive=True)
        guarantee = scaled_bound(scale, p, mu) if scale > mu else None
    capacity = np.where(arrays.price > 0, scale * relaxed.capacity, np.inf)
    bushes = wardrop_flow(arrays, capacity, start=bushes_of(relaxed))
    return Design(relaxed.network, capacity, bushes, guarantee)
