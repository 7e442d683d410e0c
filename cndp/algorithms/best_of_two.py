"""The best of two: one algorithm is at its best where the other is at its worst."""

from dataclasses import replace

from ..design import Design
from ..network import Network
from ..theory.bounds import crossing, two_guarantee
from ..theory.classes import proven_numbers
from .bring_to_equilibrium import shrunk
from .relaxation import relax
from .scale_uniformly import scaled


def best_of_two(net: Network, run_both: bool = True) -> Design:
    """The cheaper of the two algorithms' designs.

    See Chapter 7.

    Parameters
    ----------
    net
        The network.
    run_both
        If false, only the one with the better bound is run: ScaleUniformly if p ≤ p*,
        and otherwise BringToEquilibrium. The guarantee is the same.

    Returns
    -------
    Design
        An equilibrium with the guarantee `LatencyClass.best_of_two_guarantee`.

    Examples
    --------
    >>> import cndp
    >>> design = cndp.best_of_two(cndp.examples.three_towns())
    >>> round(design.ratio, 3), round(design.guarantee, 3)
    (1.075, 1.195)
    """
    relaxed = relax(net)
    mu, gamma = proven_numbers(net)
    if run_both:
        design = cheapest(shrunk(relaxed), scaled(relaxed))
    elif relaxed.p <= crossing(mu, gamma):  # p ≤ p*
        design = scaled(relaxed)  # ScaleUniformly
    else:
        design = shrunk(relaxed)  # BringToEquilibrium
    return replace(design, guarantee=two_guarantee(mu, gamma))


def cheapest(*designs: Design) -> Design:
    """The design of least cost, and of several such the first."""
    return min(designs, key=lambda design: design.cost)
