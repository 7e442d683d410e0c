"""Explorers that set the algorithms against their bounds, as functions of the routing share p."""

import numpy as np

from .. import LatencyClass, examples, relax
from .._scene.charts import Chart
from .._scene.maps import Map, Scales
from .._scene.marks import handle, track
from .._scene.signature import mark_ratios, signature
from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.scale_uniformly import scaled
from ..theory import bounds
from ._definition import Control, Menu, Slider, View, decades, steps
from ._explorer import Explorer


def bypass() -> Explorer:
    """Tune the bypass network, and push its dot up to the sharp bound.

    See Chapter 11.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.bypass()
    """
    demands = steps(0.02, 2, 0.02)
    shares = np.linspace(0.5, 0.9, 21)
    rules = {"the paper's": lambda p: bounds.paper_scale(p, 1 / 4), "retuned": lambda p: bounds.retuned_scale(p, 1)}
    sharp = {name: [bounds.sharp_bound(rule(p), p, 1) for p in shares] for name, rule in rules.items()}

    def draw(demand: float, latency: float, rule: str) -> View:
        relaxed = relax(examples.bypass(demand, latency))
        p = relaxed.p
        scale = rules[rule](p)
        design = scaled(relaxed, scale)
        best = min(design.ratio, shrunk(relaxed).ratio)
        alt = "This network's ratio, as a dot under the sharp bound, which lies under the paper's bound."
        chart = Chart(alt, "routing share p", (0.5, 0.9), "cost ÷ lower bound", (1, 1.29))
        chart.curve(shares, bounds.scaling_bound(shares, 1 / 4), "grey", 1.2, "6 4")
        chart.curve(shares, sharp[rule], "scale_uniformly")
        chart.curve(shares, bounds.shrinking_bound(shares, 1 / 2), "bring_to_equilibrium")
        chart.label(0.8, 1.25, "paper's bound", "grey", "n")
        chart.label(0.54, sharp[rule][2], "sharp\nbound", "scale_uniformly", "se")
        chart.label(0.82, 1.09, "BringTo-\nEquilibrium", "bring_to_equilibrium", "sw")
        routing = 1 + latency * np.array(demands)  # in the relaxation, whose construction costs 1
        stops = track(["demand"], demands.index(demand), f"d = {demand:g}", x=chart.x(routing / (routing + 1)))
        chart.add(handle("The dot", chart.at(p, design.ratio), stops))
        return View(
            [Map(design, Scales(2, 2)), chart],
            f"Here p = {p:.3f} and λ = {scale:.3f}. Scaling has the ratio {design.ratio:.4f}, against a sharp bound "
            f"of {bounds.sharp_bound(scale, p, 1):.4f}. The best of two has {best:.4f}.",
        )

    controls: dict[str, Control] = {
        "demand": Slider("Second demand d", 0.8, demands, steps(0.08, 1.88, 0.12)),
        "latency": Slider("Bypass time c", 1.2, steps(1, 1.99, 0.01), steps(1, 1.98, 0.02)),
        "rule": Menu("λ", "the paper's", list(rules), list(rules)),
    }
    return Explorer(draw, controls)


def price_levels() -> Explorer:
    """The generated city at different price levels: its map, and its dots under the bounds.

    See Chapter 12.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.price_levels()
    """
    city = examples.city(8)
    latencies = LatencyClass.polynomials(4)
    levels = decades(-2, 2, 5)
    relaxations = [relax(examples.rescaled(city, price)) for price in levels]
    shares = [relaxed.p for relaxed in relaxations]
    designs = [(shrunk(relaxed), scaled(relaxed), scaled(relaxed, 1)) for relaxed in relaxations]

    def draw(price: float) -> View:
        place = levels.index(price)
        p = shares[place]
        ratios = [design.ratio for design in designs[place]]
        chart = signature(latencies, p, 420)
        mark_ratios(chart, p, ratios[0], ratios[1])
        chart.dot(p, ratios[2], "improve", "D")
        chart.knob("p, which the price sets", "price", place, f"price level {price:g}", shares, chart.ylim[1])
        return View(
            [Map(designs[place][2], Scales(60, 3), size=350 + 340j), chart],
            f"The generated city has p = {p:.3f}. The ratios are {ratios[0]:.4f} for BringToEquilibrium (square), "
            f"{ratios[1]:.4f} for ScaleUniformly (circle) and {ratios[2]:.4f} for λ = 1 (diamond, and the map).",
        )

    return Explorer(draw, {"price": Slider("Price level", 1, levels)})
