"""The signature figure, with the ratios that the two algorithms reach on some networks."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from .. import InputError, LatencyClass, Network, relax
from .._scene import signature as scene
from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.scale_uniformly import scaled
from ..theory.classes import least_share, proven_class
from ._picture import Picture


def signature(
    degree: float | None = None, networks: Iterable[Network] = (), latencies: Any = None, many: bool = False
) -> Picture:
    """Both algorithms' bounds against the routing share p.

    With neither `degree` nor `latencies`, the class is that of the networks, or else affine. See Chapter 7.

    Parameters
    ----------
    degree
        That of a class of polynomials.
    networks
        Each adds a dot for each algorithm, at its p and its ratio. One that lies outside the class is refused.
    latencies
        A latency, or a `LatencyClass`. Where a search has found μ or γ, the figure takes their proved bounds.
    many
        Whether a level line shows the limit of the best of many, from Chapter 13.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw
    >>> "They cross at p = 0.610, at the height 1.195." in draw.signature(latencies="4 + x").alt
    True
    """
    networks = list(networks) if isinstance(networks, Iterable) else [networks]
    chosen = _class_for(degree, latencies, networks)
    mu, gamma, p_star, best = scene.numbers_of(chosen)
    chart = scene.signature(chosen, None, 540)
    chart.alt = (
        f"The two bounds against p, for μ = {mu:.4g} and γ = {gamma:.4g}. That of BringToEquilibrium is a falling "
        f"line, that of ScaleUniformly an arch. They cross at p = {p_star:.3f}, at the height {best:.3f}."
    )
    if many:
        limit = scene.limit_of(chosen)
        chart.curve([0, 1], [limit, limit], "best_of_many", 1.6)
        at = 0.01 if least_share(chosen) > 0.45 else 1 - (limit - 1) / gamma  # where it has room
        chart.label(at, limit, f"best of many\n→ {limit:.3f}", "best_of_many", "ne")
        chart.alt += f" A level line at {limit:.3f} marks the limit of the best of many."
    shift, side = (-0.04, "w") if p_star > 0.55 else (0.08, "ne")
    chart.label(p_star + shift, best, f"best of two: {best:.3f}", "best_of_two", side, font_weight="bold")
    for relaxed in map(relax, networks):
        ratios = shrunk(relaxed).ratio, scaled(relaxed).ratio
        scene.mark_ratios(chart, relaxed.p, *ratios, radius=3 if len(networks) > 5 else 5.5)
    chart.dot(p_star, best, "best_of_two")  # once more, over the others
    if networks:
        chart.alt += f" Dots show the ratios measured on {len(networks)} networks."
    return Picture([chart], chart.alt)


def _class_for(degree: float | None, latencies: Any, networks: list[Network]) -> LatencyClass:
    """The class whose bounds are drawn. They hold for all these networks."""
    own = [proven_class(net) for net in networks]
    if degree is None and latencies is None and own:
        steepest = max(own, key=lambda each: float(each.mu))
        return replace(steepest, gamma=max((each.gamma for each in own), key=float))
    if degree is not None and latencies is not None:
        raise InputError("Give a `degree` or `latencies`, and not both.")
    if latencies is None:
        latencies = LatencyClass.polynomials(1 if degree is None else degree)
    given = (latencies if isinstance(latencies, LatencyClass) else LatencyClass.of(latencies)).safe
    mu, gamma, *_ = scene.numbers_of(given)
    for number, each in enumerate(own):
        if float(each.mu) > mu + 1e-9 or float(each.gamma) > gamma + 1e-9:
            raise InputError(
                f"Network {number} lies outside the class with μ = {mu:.4g} and γ = {gamma:.4g}. Its own has "
                f"μ = {float(each.mu):.4g} and γ = {float(each.gamma):.4g}. Give no class, to draw the networks' own."
            )
    return given
