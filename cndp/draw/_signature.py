"""The book's signature figure: the two algorithms' bounds against the routing share p."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.relaxation import relax
from ..algorithms.scale_uniformly import scaled
from ..network import Network
from ..theory.bounds import scaling_bound, shrinking_bound
from ..theory.classes import LatencyClass
from ._style import COLORS, GREY, NARROW, Picture, chart, curve, dot, figure, show, write

MARKERS = {"bring_to_equilibrium": "s", "scale_uniformly": "o", "best_of_many": "^", "improve": "D"}


def many_label(limit: float, gamma: float, least_p: float) -> tuple[float, str]:
    """The p and the side at which the level line of the best of many has room for its name."""
    if least_p > 0.3:
        return 0.01, "se"
    return 1 - (limit - 1) / gamma, "ne"  # where the falling line has just passed it


def _draw_bounds(latencies: LatencyClass, least_p: float) -> Axes:
    """The bounds, their lower envelope and its peak. Values of p below `least_p` cannot occur."""
    mu = float(latencies.mu)
    gamma = float(latencies.gamma)
    p_star = float(latencies.p_star)
    best = float(latencies.best_of_two_guarantee)
    low = 1 - 0.13 * mu
    high = 1 + 1.55 * mu
    box = (0, 0, NARROW + 1, 4)
    fig = figure(*box[2:])
    ax = chart(fig, box, "routing share p of the relaxation", "cost ÷ lower bound", xlim=(0, 1), ylim=(low, high))
    p = np.sort(np.append(1 - np.linspace(0, 1, 200) ** 2, p_star))
    shrinking = shrinking_bound(p, gamma)
    scaling = scaling_bound(p, mu)
    if least_p:
        ax.axvspan(0, least_p, color="#eef0f2", lw=0, zorder=0)
        if least_p * box[2] > 0.9:
            write(ax, min(least_p / 2, 0.15), 1 + 0.78 * mu, "these p\ncannot\noccur", GREY, 9)
    curve(ax, p, 1, color=GREY, lw=0.6)
    curve(ax, p, 1 + mu, "1 + μ", GREY, 0.99, "nw", lw=1, ls="--")
    limit = float(latencies.best_of_many_guarantee(np.inf))
    at, side = many_label(limit, gamma, least_p)
    curve(ax, p, limit, f"best of many\n→ {limit:.3f}", "best_of_many", at, side, lw=1.4)
    ax.plot(p, np.minimum(shrinking, scaling), color=COLORS["best_of_two"], lw=8, alpha=0.3, solid_capstyle="butt")
    at = max(1 - 1.4 * mu / gamma, 0.02)
    curve(ax, p, shrinking, "BringToEquilibrium", "bring_to_equilibrium", at, "ne")
    curve(ax, p, scaling, color="scale_uniformly")
    top = 1 / (1 + mu)
    side = "right" if top > 0.7 else "center"
    write(ax, min(top, 0.86), 1 + 1.02 * mu, "ScaleUniformly", "scale_uniformly", va="bottom", ha=side)
    ax.plot([p_star, p_star], [low, best], ":", color=COLORS["best_of_two"], lw=1.2)
    dot(ax, p_star, best, "best_of_two")
    ax.lines[-1].set_zorder(8)
    write(ax, p_star + 0.012, 1 - 0.068 * mu, f"p* = {p_star:.3f}", "best_of_two", 9, ha="left")
    text = f"best of two: {best:.3f}"
    if p_star > 0.55:
        write(ax, p_star - 0.045, best - 0.005 * mu, text, "best_of_two", ha="right", weight="bold")
    else:
        write(ax, p_star + 0.06, best, text, "best_of_two", ha="left", weight="bold")
    return ax


def signature(degree: float = 1, networks: Iterable[Network] = ()) -> Picture:
    """Both bounds against p for polynomials of this degree. Each of the `networks` adds a dot for each algorithm."""
    latencies = LatencyClass.polynomials(degree)
    ax = _draw_bounds(latencies, 1 / (1 + float(degree)))
    relaxations = [relax(net) for net in networks]
    shares = [relaxed.p for relaxed in relaxations]
    ratios = {
        "bring_to_equilibrium": [shrunk(relaxed).ratio for relaxed in relaxations],
        "scale_uniformly": [scaled(relaxed).ratio for relaxed in relaxations],
    }
    for name in ratios:
        dot(ax, shares, ratios[name], name, 4.5, MARKERS[name])
    alt = (
        f"The two bounds against p for degree {degree}. That of BringToEquilibrium is a falling line, that of "
        f"ScaleUniformly an arch. They cross at p = {float(latencies.p_star):.3f}, at the height "
        f"{float(latencies.best_of_two_guarantee):.3f}. A level line below that marks the limit of the best of many."
    )
    if relaxations:
        alt += f" Dots show the ratios measured on {len(relaxations)} networks."
    return show(ax, alt)
