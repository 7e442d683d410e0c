"""The explorer for μ: the largest rectangle between a latency curve and its top."""

import functools

import numpy as np
import sympy

from .._errors import InputError
from .._latency.latencies import Latencies
from .._latency.latency import read_latency
from .._latency.tree import X
from .._theory.classes import LatencyClass
from ..draw._style import COLORS, GREY, LEFT, RIGHT, chart, curve, dot, figure
from ._definition import Control, Slider, Text, View, steps
from ._explorer import Explorer

PRESETS = ("x", "1 + x", "sqrt(x)", "1 + 0.15x^4", "x/(1-x)")


@functools.lru_cache(maxsize=32)
def _derivation(text: str) -> tuple[Latencies, float, list[tuple[str, str]]]:
    """The typed latency, its μ, and the three lines that lead to μ."""
    latency = read_latency(text)
    latencies = Latencies([latency]).checked()
    s = latency.expression
    gamma = sympy.Symbol("gamma", positive=True)
    if latency.degree == 0:
        raise InputError("A constant latency leaves no room for a rectangle, so its μ is 0. Type one that grows.")
    mu = LatencyClass.of(text).mu
    value = rf"\approx {float(mu):.4f}"
    if not mu.is_Float:
        value = f"= {sympy.latex(mu)}" + ("" if mu.is_Integer else value)
    share = gamma * (1 - s.subs(X, gamma * X) / s)
    top = sympy.Eq((X * s).diff(X).subs(X, gamma * X), s, evaluate=False)
    formulas = [
        ("The share is", sympy.latex(share)),
        ("Its slope in γ is 0 where", sympy.latex(top)),
        ("Over all x, numerically," if mu.is_Float else "Over all x,", rf"\mu {value}"),
    ]
    return latencies, float(mu), formulas


def rectangle() -> Explorer:
    """Type a latency, and move the load x and the rectangle's width γ."""

    def draw(latency: str, load: float, gamma: float) -> View:
        latencies, mu, formulas = _derivation(latency)
        x = min(load, 0.99 * latencies.end[0])
        widths = np.linspace(0, 1, 1001)
        curve_values = latencies((widths * x)[:, None])[:, 0]
        top = curve_values[-1]  # S(x)
        level = float(np.interp(gamma, widths, curve_values))  # S(γx)
        if not top > 0:
            raise InputError(f"The latency is too small to draw at x = {x:g}. Raise the load.")
        share = widths * (1 - curve_values / top)
        best = share.argmax()
        mine = gamma * (1 - level / top)

        fig = figure()
        ax = chart(fig, LEFT, "load", "latency", xlim=(0, 1.04 * x), ylim=(0, 1.06 * top))
        ax.fill([0, x, x, 0], [0, 0, top, top], color="#eef0f2", lw=0)
        ax.fill([0, gamma * x, gamma * x, 0], [level, level, top, top], color=COLORS["highlight"], alpha=0.6, lw=0)
        corner = (widths[best] * x, curve_values[best])
        ax.plot([0, corner[0], corner[0]], [corner[1], corner[1], top], "--", color=GREY, lw=1)
        curve(ax, widths * x, curve_values, "S", at=0.9 * x, side="se")
        ax = chart(fig, RIGHT, "width γ of the rectangle", "share of the whole", xlim=(0, 1), ylim=(0, 1.2 * mu))
        curve(ax, widths, mu, "μ", GREY, 0.05, "n", lw=1, ls="--")
        curve(ax, widths, share)
        dot(ax, widths[best], share[best], GREY, 6)
        dot(ax, gamma, mine)
        note = f"This latency ends at {latencies.end[0]:.3g}, so x stops at {x:.3g}. " if x < load else ""
        sentence = (
            f"{note}Your rectangle covers {mine:.1%} of the whole. The largest at this load, dashed, has "
            f"γ = {widths[best]:.3f} and covers {share[best]:.1%}."
        )
        return View(fig, sentence, formulas)

    loads = [*steps(0.1, 0.9, 0.1), 0.95, 1, 1.5, 2, 3, 4, 6, 10, 20, 50]
    controls: dict[str, Control] = {
        "latency": Text("Latency S(x)", "x", {text: text for text in (*PRESETS, "log(1+x)", "exp(x)")}, PRESETS),
        "load": Slider("Load x", 0.9, loads, [0.5, 0.9, 10]),
        "gamma": Slider("Width γ", 0.3, steps(0.02, 0.98, 0.02), [0.3, 0.5, 0.66, 0.9]),
    }
    return Explorer(draw, controls, "any latency that you type, and finer steps")
