"""The best of two: one algorithm is at its best where the other is at its worst."""

from dataclasses import replace

from ..design import Design
from ..network import Network, arrays_of
from ..theory.classes import proven_class
from .bring_to_equilibrium import shrunk
from .relaxation import relax
from .scale_uniformly import scaled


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
    latency_class = proven_class(arrays_of(relaxed.network).latencies)
    if run_both:
        design = min(shrunk(relaxed), scaled(relaxed), key=lambda design: design.cost)
    elif relaxed.p <= float(latency_class.p_star):
        design = scaled(relaxed)
    else:
        design = shrunk(relaxed)
    return replace(design, guarantee=float(latency_class.best_of_two_guarantee))
