"""Marginal tolls: each traveller pays for the delay that they cause the others."""

import numpy as np

from .._engine import Array, InputError, excerpt
from ..design import Design
from ..network import arrays_of


@np.errstate(all="ignore")
def marginal_tolls(design: Design) -> Array:
    """The toll x·S′(x) for each edge, at this design's load x.

    Under the tolls of a system optimum, that flow is an equilibrium. So is the relaxation under its own, and they pay
    for its capacities exactly. A load at a kink of its latency is refused, since S′ has no value there. See Chapter 16.

    Parameters
    ----------
    design
        Usually that of `system_optimum` or of `relax`.

    Returns
    -------
    numpy.ndarray
        One toll for each edge, in units of time.

    Examples
    --------
    >>> import cndp
    >>> cndp.marginal_tolls(cndp.relax(cndp.examples.three_towns())).round(6)
    array([2., 2., 1.])
    """
    if not isinstance(design, Design):
        raise InputError(f"Give a design such as system_optimum(net), not {excerpt(design)}.")
    x = design.load
    latencies = arrays_of(design.network).latencies
    latencies.refuse_kinks(x, 1e-6)
    return np.where(x > 0, x * latencies(x, 1), 0)  # at 0, the slope of √x is infinite
