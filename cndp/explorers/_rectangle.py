"""The explorers for μ: the largest rectangle between a latency curve and its top, and the derivation."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import InputError, derive_mu
from .._engine.latency.latencies import Latencies
from .._scene.charts import Chart
from .._scene.marks import WIDTH
from ..draw._derivation import best_shares, lines_of
from ..theory.classes import examined, example_in_words, example_values
from ._definition import Control, Slider, Text, View, steps
from ._explorer import Explorer

PRESETS = ("x", "1 + x", "sqrt(x)", "1 + 0.15x^4", "x/(1-x)")
FURTHER = ("a + b x^Δ", "1 + x + x^3", "log(1+x)", "1 + log(1+x)", "exp(x)")
WIDTHS = steps(0.02, 0.98, 0.02)


class _Derived(NamedTuple):
    example: Latencies  # with numbers for any letters
    mu: float
    is_exact: bool
    lines: list[tuple[str, str]]
    note: str


@functools.lru_cache(maxsize=32)
def _derived(text: str) -> _Derived:
    result = derive_mu(text)
    s, example, degrees = examined(text)
    if example.constant[0]:
        raise InputError("A constant latency leaves no room for a rectangle, so its μ is 0. Type one that grows.")
    note = f"The picture takes {example_in_words(s)}. " if example_values(s) else ""
    return _Derived(example, float(result.mu.subs(example_values(s))), degrees.mu.sharp, lines_of(result), note)


_best_shares = functools.lru_cache(maxsize=32)(best_shares)


def _latency_box(first: str, frames: Sequence[str]) -> Text:
    return Text("Latency S(x)", first, {text: text for text in (*PRESETS, *FURTHER)}, frames)


def derivation() -> Explorer:
    """Type a latency, and see its μ derived beside the best share at each load. This is `derive_mu` for a slide.

    See Chapter 4.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.derivation()
    """

    def draw(latency: str) -> View:
        derived = _derived(latency)
        return View([_best_shares(latency, WIDTH)], f"{derived.note}Here μ ≈ {derived.mu:.4f}.", derived.lines)

    return Explorer(draw, {"latency": _latency_box("1 + 0.15x^4", (*PRESETS, *FURTHER))})


def rectangle() -> Explorer:
    """Type a latency, and move the load x and the rectangle's width γ. The derivation of its μ stands below.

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
        latencies, mu, is_exact, formulas, note = _derived(latency)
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
        note += f"This latency ends at {latencies.end[0]:.3g}, so x stops at {x:.3g}. " if x < load else ""
        sentence = (
            f"{note}Your rectangle covers {mine:.1%} of the whole. The largest at this load, dashed, has "
            f"γ = {widths[best]:.3f} and covers {share[best]:.1%}."
        )
        return View([left, right] if is_exact else [left, right, _best_shares(latency, WIDTH)], sentence, formulas)

    loads = [*steps(0.1, 0.9, 0.1), 0.95, 1, 1.5, 2, 3, 4, 6, 10, 20, 50]
    controls: dict[str, Control] = {
        "latency": _latency_box("x", PRESETS),
        "load": Slider("Load x", 0.9, loads),
        "gamma": Slider("Width γ", 0.3, WIDTHS),
    }
    return Explorer(draw, controls)
