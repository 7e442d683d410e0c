"""The signature figure, with the ratios that the two algorithms reach on some networks."""

from collections.abc import Iterable

from .. import LatencyClass, Network, relax
from .._scene import signature as scene
from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.scale_uniformly import scaled
from ._picture import Picture


def signature(degree: float = 1, networks: Iterable[Network] = ()) -> Picture:
    """Both algorithms' bounds against the routing share p.

    See Chapter 7.

    Parameters
    ----------
    degree
        That of the polynomials.
    networks
        Each adds a dot for each algorithm, at its p and its ratio.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw
    >>> "They cross at p = 0.610, at the height 1.195." in draw.signature(1).alt
    True
    """
    latencies = LatencyClass.polynomials(degree)
    _, _, p_star, best = scene.numbers_of(latencies)
    chart = scene.signature(latencies, 1 / (1 + float(degree)), None, 540)
    shift, side = (-0.04, "w") if p_star > 0.55 else (0.08, "ne")
    chart.label(p_star + shift, best, f"best of two: {best:.3f}", "best_of_two", side, font_weight="bold")
    relaxations = [relax(net) for net in (networks if isinstance(networks, Iterable) else [networks])]
    for relaxed in relaxations:
        chart.dot(relaxed.p, shrunk(relaxed).ratio, "bring_to_equilibrium", "s", 3)
        chart.dot(relaxed.p, scaled(relaxed).ratio, "scale_uniformly", "o", 3)
    chart.dot(p_star, best, "best_of_two")  # once more, over the others
    chart.alt = (
        f"The two bounds against p for degree {degree}. That of BringToEquilibrium is a falling line, that of "
        f"ScaleUniformly an arch. They cross at p = {p_star:.3f}, at the height {best:.3f}. A level line below that "
        "marks the limit of the best of many."
    )
    if relaxations:
        chart.alt += f" Dots show the ratios measured on {len(relaxations)} networks."
    return Picture([chart], chart.alt)
