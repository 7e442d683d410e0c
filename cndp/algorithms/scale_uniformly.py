"""ScaleUniformly: keep the relaxation's proportions, and let the travellers choose."""

from dataclasses import replace

import numpy as np

from .._engine import amount, wardrop_flow
from ..design import Design, bushes_of
from ..network import Network, arrays_of
from ..theory.bounds import paper_scale, scaled_bound
from ..theory.classes import proven_numbers
from .relaxation import relax

NAME = "ScaleUniformly, λ = {:g}"


def scaled(relaxed: Design, scale: float | None = None) -> Design:
    """ScaleUniformly, from a relaxation that is solved already."""
    net = relaxed.network
    arrays = arrays_of(net)
    p = relaxed.p
    if scale is None:  # λ = μ + √(μp/(1−p)). At p = 1 there is nothing to buy.
        mu, _ = proven_numbers(net)
        scale = paper_scale(p, mu) if p < 1 else 1.0
    capacity = np.where(arrays.price > 0, scale * relaxed.capacity, np.inf)
    flow = wardrop_flow(arrays, capacity, start=bushes_of(relaxed))
    return Design(net, capacity, flow, method=NAME.format(scale))


def scale_uniformly(net: Network, scale: float | None = None) -> Design:
    """Multiply all relaxed capacities by one λ, and let the travellers settle.

    Free edges all stay open, since they cost nothing. See Chapter 6.

    Parameters
    ----------
    net
        The network.
    scale
        A λ of your own. By default, λ = μ + √(μp/(1−p)).

    Returns
    -------
    Design
        An equilibrium with the guarantee 1+μ. For a λ of your own, the guarantee is the
        bound for that λ at this network's p, and None if λ ≤ μ.

    Examples
    --------
    >>> import cndp
    >>> towns = cndp.examples.three_towns()
    >>> round(cndp.scale_uniformly(towns).ratio, 3)
    1.075
    >>> cndp.scale_uniformly(towns, scale=2).capacity
    array([2., 2., 4.])
    """
    relaxed = relax(net)
    mu, _ = proven_numbers(net)
    if scale is None:
        return replace(scaled(relaxed), guarantee=1 + mu)
    scale = amount(scale, "The scale", positive=True)
    guarantee = scaled_bound(scale, relaxed.p, mu) if scale > mu else None
    return replace(scaled(relaxed, scale), guarantee=guarantee)
