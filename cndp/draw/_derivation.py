"""How a derivation of μ shows itself: its steps as formulas, and the best share against the load."""

import html
from typing import Any

import numpy as np

from .. import LatencyClass
from .._engine import as_text, with_decimals
from .._engine.prover.suprema import worst_rectangle
from .._scene.charts import Chart
from ..theory.classes import examined, example_values
from ..theory.derivation import Derivation
from ._curves import chart_of
from ._picture import Picture


def lines_of(derivation: Derivation) -> list[tuple[str, str]]:
    """Each step's sentence, and its formula in LaTeX."""
    return [(reason, rf"\displaystyle {with_decimals(formula)}") for reason, formula in derivation.steps]


def best_shares(latency: Any, width: float) -> Chart:
    """The share of the best rectangle at each load, under the bound that is proved. A search's peak is marked."""
    s, example, degrees = examined(latency)
    numbers = LatencyClass.of(latency)
    widths = np.linspace(0, 1, 501)

    def best_share(load: float) -> float:
        times = example((widths * load)[:, None])[:, 0]
        is_above_noise = times[-1] > 1e5 * example.noise(np.array([load]))[0]
        return (widths * (1 - times / times[-1])).max() if is_above_noise else np.nan

    peak = 1.0 if degrees.mu.sharp else worst_rectangle(example)[0]
    high = min(1000 * peak, 0.9999 * example.end[0])
    bound = float(numbers.safe.mu.subs(example_values(s)))
    curves = {"best share": best_share, "μ": bound}
    if not degrees.mu.sharp:
        curves = {f"best share, peak {float(numbers.mu):.4f}": best_share, "proved bound": bound}
    over = ("load x", min(peak, high) / 1000, high)
    chart = chart_of(curves, over, "share of the whole", (0, 1.15 * bound or 1), True, width)
    if not degrees.mu.sharp:
        chart.dot(peak, float(numbers.mu), "ink")
    return chart


def as_html(derivation: Derivation) -> str:
    """The picture is there only if a search was needed."""
    row = "display:flex;flex-wrap:wrap;gap:0.2em 1.5em;align-items:center;padding:0.4em 0;border-top:1px solid #8884"
    right = "min-width:55%;max-width:100%;overflow:auto hidden"
    items = "".join(
        f'<li style="{row}"><span style="flex:1 1 15em">{as_text(reason)}</span>'
        f'<span class="math" style="{right}">\\({html.escape(latex)}\\)</span></li>'
        for reason, latex in lines_of(derivation)
    )
    picture = ""
    if not examined(derivation.latency)[2].mu.sharp:
        chart = best_shares(derivation.latency, 540)
        picture = Picture([chart], chart.alt)._repr_html_()
    return f'<ol class="cndp-derivation" style="padding:0">{items}</ol>{picture}'
