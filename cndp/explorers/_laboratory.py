"""The laboratory: the relaxation and both algorithms, side by side on any network."""

import functools
from collections.abc import Callable

import numpy as np

from .. import datasets, examples
from .._algorithms.bring_to_equilibrium import shrunk
from .._algorithms.relaxation import relax
from .._algorithms.scale_uniformly import scaled
from .._model.network import Network, arrays_of
from .._theory.bounds import scaling_bound, shrinking_bound
from .._theory.classes import LatencyClass
from ..draw._network import draw_key, draw_map, ranges
from ..draw._style import GREY, INK, WIDE, bars, figure, sheet, write
from ._definition import Control, Menu, Slider, View
from ._explorer import Explorer

BUILT_IN: dict[str, Callable[[], Network]] = {
    "three towns": examples.three_towns,
    "valley": examples.valley,
    "bypass": examples.bypass,
    "generated city": examples.city,
}


@functools.lru_cache(maxsize=8)
def _base(name: str, degree: float) -> Network:
    """A real network is priced so that, at its best load, its median road takes 15% longer than when empty."""
    if name in BUILT_IN:
        return examples.rescaled(BUILT_IN[name](), degree=degree)
    net = examples.rescaled(datasets.load(name), degree=degree)
    latencies = arrays_of(net).latencies
    price = arrays_of(net).price
    priced = price > 0
    load = latencies.inverse(1.15 * latencies(np.zeros(len(priced))))
    fitting_price = load**2 * latencies(load, 1)  # ℓ = u² S′(u)
    return examples.rescaled(net, float(np.median(fitting_price[priced] / price[priced])))


def _draw(network: str, degree: float, price: float, demand: float) -> View:
    net = examples.rescaled(_base(network, degree), price, demand)
    latencies = LatencyClass.of(net)
    relaxed = relax(net)
    by_shrinking = shrunk(relaxed)
    by_scaling = scaled(relaxed)
    p = relaxed.p
    columns = [
        ("Relaxation", "relaxation", relaxed, None),
        ("BringToEquilibrium", "bring_to_equilibrium", by_shrinking, shrinking_bound(p, float(latencies.gamma))),
        ("ScaleUniformly", "scale_uniformly", by_scaling, scaling_bound(p, float(latencies.mu))),
    ]

    fig = figure(WIDE, 3.6)
    ax = sheet(fig, (0, 0, WIDE, 3.6))
    scales = ranges([relaxed, by_shrinking, by_scaling])
    third = WIDE / 3
    width = third - 0.4
    full = relaxed.cost * float(latencies.single_guarantee)
    decimals = 1 if full < 1e4 else 0
    for i, (name, color, design, bound) in enumerate(columns):
        left = i * third + 0.2
        write(ax, left + width / 2, 3.42, name, color, 10.5, weight="bold")
        draw_map(ax, (i * third, 1.2, third, 2.08), design, None, scales)
        row = ("cost", color, [design.routing_cost, design.construction_cost], f"{design.cost:,.{decimals}f}")
        [y] = bars(ax, (left, 0.62, width, 0.55), [row], full)
        if bound:
            ax.plot([left + width * bound * relaxed.cost / full] * 2, [y - 0.11, y + 0.11], color=INK, lw=1.5)
        write(ax, left, 0.53, f"ratio {design.ratio:.3f} ≤ bound {bound:.3f}" if bound else f"p = {p:.3f}", ha="left")
    draw_key(ax, 1.6, 0.15, scales[1])
    write(ax, WIDE - 0.2, 0.15, "dark: routing    pale: construction    tick: bound at this p", GREY, 8.5, ha="right")

    winner = "BringToEquilibrium" if by_shrinking.cost < by_scaling.cost else "ScaleUniformly"
    ratio = min(by_shrinking.ratio, by_scaling.ratio)
    sentence = (
        f"The relaxation costs {relaxed.cost:,.1f}, with p = {p:.3f}. {winner} wins with the ratio {ratio:.3f}, "
        f"where the best of two guarantees {float(latencies.best_of_two_guarantee):.3f}."
    )
    if not net.positions:
        sentence += " This network has no coordinates, so its maps are schematic."
    return View(fig, sentence)


def laboratory() -> Explorer:
    """Choose a network, the latencies' degree, the price level and the demand."""
    controls: dict[str, Control] = {
        "network": Menu("Network", "generated city", [*BUILT_IN, *datasets.available()], list(BUILT_IN)),
        "degree": Slider("Degree Δ", 4, [0.25, 0.5, 1, 2, 3, 4, 6], [1, 2, 4]),
        "price": Slider("Price level", 1, [0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 100], [0.1, 1, 10]),
        "demand": Slider("Demand level", 1, [0.25, 0.5, 1, 2, 4], [1, 2]),
    }
    return Explorer(_draw, controls, "real road networks, and finer steps")
