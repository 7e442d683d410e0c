"""The explorer for μ: the largest rectangle between a latency curve and its top."""

import functools

import numpy as np

from .. import InputError, LatencyClass
from .._engine import latex, read_latency, sympy
from .._engine.latency.latencies import Latencies
from .._engine.latency.tree import symbol
from .._scene.charts import Chart
from ._definition import Control, Slider, Text, View, steps
from ._explorer import Explorer

PRESETS = ("x", "1 + x", "sqrt(x)", "1 + 0.15x^4", "x/(1-x)")
WIDTHS = steps(0.02, 0.98, 0.02)


@functools.lru_cache(maxsize=32)
def _derivation(text: str) -> tuple[Latencies, float, list[tuple[str, str]]]:
    """The typed latency, its μ, and the three lines that lead to μ."""
    latency = read_latency(text)
    latencies = Latencies([latency]).checked()
    s = latency.expression
    x = symbol()
    gamma = sympy.Symbol("gamma", positive=True)
    if latency.degree == 0:
        raise InputError("A constant latency leaves no room for a rectangle, so its μ is 0. Type one that grows.")
    mu = LatencyClass.of(text).mu
    value = rf"\approx {float(mu):.4f}"
    if not mu.is_Float:
        value = f"= {latex(mu)}" + ("" if mu.is_Integer else value)
    share = gamma * (1 - s.subs(x, gamma * x) / s)
    top = sympy.Eq((x * s).diff(x).subs(x, gamma * x), s, evaluate=False)
    formulas = [
        ("The share is", latex(share)),
        ("Its slope in γ is 0 where", latex(top)),
        ("Over all x, numerically," if mu.is_Float else "Over all x,", rf"\mu {value}"),
    ]
    return latencies, float(mu), formulas


def rectangle() -> Explorer:
    """Type a latency, and move the load x and the rectangle's width γ.

    See Chapter 4.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.rectangle()
    """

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

        place = WIDTHS.index(gamma)
        drawn = np.r_[0:40:4, 40:960:20, 960:1001:4]  # closer at the ends, where a curve may be steep
        corner = (widths[best] * x, curve_values[best])

        alt = "The latency curve in a box. A rectangle reaches from the box's top left corner to a point on the curve."
        left = Chart(alt, "load", (0, 1.04 * x), "latency", (0, 1.06 * top))
        left.shade((0, x), (0, top), "wash")
        left.shade((0, gamma * x), (level, top), "highlight", opacity=0.55)
        left.curve([0, corner[0], corner[0]], [corner[1], corner[1], top], "grey", 1.2, "6 4")
        left.curve(widths[drawn] * x, curve_values[drawn])
        left.label(0.9 * x, curve_values[900], "S", side="se")
        levels = np.interp(WIDTHS, widths, curve_values)
        left.knob("The rectangle's corner", "gamma", place, f"γ = {gamma:g}", np.multiply(WIDTHS, x), levels)

        alt = "The rectangle's share against its width: an arch that never rises above μ."
        right = Chart(alt, "width γ of the rectangle", (0, 1), "share of the whole", (0, 1.2 * mu))
        right.curve([0, 1], [mu, mu], "grey", 1.2, "6 4")
        right.label(0.05, mu, "μ", "grey", "n")
        right.curve(widths[drawn], share[drawn])
        right.dot(widths[best], share[best], "grey")
        right.knob("γ, on its curve", "gamma", place, f"{gamma:g}", WIDTHS, np.interp(WIDTHS, widths, share))
        note = f"This latency ends at {latencies.end[0]:.3g}, so x stops at {x:.3g}. " if x < load else ""
        sentence = (
            f"{note}Your rectangle covers {mine:.1%} of the whole. The largest at this load, dashed, has "
            f"γ = {widths[best]:.3f} and covers {share[best]:.1%}."
        )
        return View([left, right], sentence, formulas)

    loads = [*steps(0.1, 0.9, 0.1), 0.95, 1, 1.5, 2, 3, 4, 6, 10, 20, 50]
    controls: dict[str, Control] = {
        "latency": Text("Latency S(x)", "x", {text: text for text in (*PRESETS, "log(1+x)", "exp(x)")}, PRESETS),
        "load": Slider("Load x", 0.9, loads),
        "gamma": Slider("Width γ", 0.3, WIDTHS),
    }
    return Explorer(draw, controls)
