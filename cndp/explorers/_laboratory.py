"""The laboratory: the relaxation and the three algorithms, side by side on any network."""

import functools
from collections.abc import Callable

import numpy as np

from .. import Network, best_of_many, datasets, examples, relax
from .._scene.charts import Bar, bar
from .._scene.maps import Map
from .._scene.marks import text
from .._scene.pens import ranges
from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.scale_uniformly import scaled
from ..network import arrays_of
from ..theory.bounds import scaling_bound, shrinking_bound, two_guarantee
from ..theory.classes import proven_numbers
from ._definition import Control, Slider, View, decades
from ._explorer import Explorer
from ._networks import Networks

BUILT_IN: dict[str, Callable[[], Network]] = {
    "generated city": examples.city,
    "three towns": examples.three_towns,
    "valley": examples.valley,
    "bypass": examples.bypass,
}
AS_GIVEN = "as given"


@functools.lru_cache(maxsize=8)
def _base(network: Network | str, degree: float | None) -> Network:
    """A real network comes by its name. At its best load, its median road takes 15% longer than when empty."""
    if isinstance(network, Network):
        return examples.rescaled(network, degree=degree)
    net = examples.rescaled(datasets.load(network), degree=degree)
    latencies = arrays_of(net).latencies
    priced = net.price > 0
    load = latencies.inverse(1.15 * latencies(np.zeros(len(priced))))
    fitting_price = load**2 * latencies(load, 1)  # ℓ = u² S′(u)
    return examples.rescaled(net, float(np.median(fitting_price[priced] / net.price[priced])))


def _draw(network: Network | str, degree: float | str, price: float, demand: float) -> View:
    net = examples.rescaled(_base(network, None if degree == AS_GIVEN else degree), price, demand)
    mu, gamma = proven_numbers(net)
    best = two_guarantee(mu, gamma)
    relaxed = relax(net)
    by_shrinking = shrunk(relaxed)
    by_scaling = scaled(relaxed)
    many = best_of_many(net)
    p = relaxed.p
    columns = [
        ("Relaxation", "relaxation", relaxed, None),
        ("BringToEquilibrium", "bring_to_equilibrium", by_shrinking, shrinking_bound(p, gamma)),
        ("ScaleUniformly", "scale_uniformly", by_scaling, scaling_bound(p, mu)),
        ("Best of many", "best_of_many", many, many.guarantee),
    ]

    scales = ranges([relaxed, by_shrinking, by_scaling, many])
    full = relaxed.cost * (1 + mu) or 1
    decimals = 1 if full < 1e4 else 0
    panels = []
    for name, color, design, bound in columns:
        note = f"ratio {design.ratio:.3f} ≤ bound {bound:.3f} (tick)" if bound else f"p = {p:.3f} (the strong part)"
        tick = bound * relaxed.cost if bound else None
        row = Bar(name, color, [design.routing_cost, design.construction_cost], f"{design.cost:,.{decimals}f}", tick)
        panel = Map(design, scales, [], size=290 + 350j, top=76)
        panel.alt = f"{name}: cost {row.note}, {note}. {panel.alt}"
        panel.add(bar(14 + 14j, 262, row, full), text(14 + 64j, note, size=12, side="e"))
        panels.append(panel)

    winner = "BringToEquilibrium" if by_shrinking.cost < by_scaling.cost else "ScaleUniformly"
    ratio = min(by_shrinking.ratio, by_scaling.ratio)
    sentence = (
        f"The relaxation costs {relaxed.cost:,.1f}, with p = {p:.3f}. The best of two is {winner}, with the ratio "
        f"{ratio:.3f} and the guarantee {best:.3f}. The best of many has {many.ratio:.3f} and {many.guarantee:.3f}."
    )
    if not net.positions:
        sentence += " This network has no coordinates, so its maps are schematic."
    return View(panels, sentence)


def laboratory(net: Network | None = None) -> Explorer:
    """Choose a network, the latencies' degree, the price level and the demand.

    See the page *Laboratory*.

    Parameters
    ----------
    net
        The network that it starts from. By default it is a generated city.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.laboratory()
    """
    real = {name: name for name in datasets.available()}
    networks = Networks(net, {name: make() for name, make in BUILT_IN.items()} | real, framed=len(BUILT_IN))
    controls: dict[str, Control] = {
        "degree": Slider("Degree Δ", AS_GIVEN, [AS_GIVEN, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6]),
        "price": Slider("Price level", 1, decades(-2, 2, 4)),
        "demand": Slider("Demand level", 1, [0.25, 0.35, 0.5, 0.7, 1, 1.4, 2, 2.8, 4], ()),
    }
    return networks.explorer(_draw, controls)
