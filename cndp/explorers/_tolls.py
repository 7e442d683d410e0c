"""An explorer for tolls that the reader sets by hand."""

from .. import InputError, equilibrium, examples, marginal_tolls, system_optimum
from .._engine import excerpt
from .._scene.charts import Bar, bars
from .._scene.maps import Grip, Map, Scales, Touch
from .._scene.words import labels_of, road_name
from ._definition import Control, Slider, View, steps
from ._design import TOWNS_PACE
from ._explorer import Explorer


def tolls(network: str = "three towns") -> Explorer:
    """Drag the tolls on three roads, and watch the travel time.

    See Chapter 16.

    Parameters
    ----------
    network
        "three towns", at the relaxation's capacities, or "Braess".

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.tolls("Braess")
    """
    if network == "three towns":
        untolled = equilibrium(examples.three_towns(), [1, 1, 2])
        roads, highest, scales, pace = (0, 1, 2), 4.0, Scales(2.6, 4), TOWNS_PACE
    elif network == "Braess":
        untolled = equilibrium(examples.braess())
        roads, highest, scales, pace = (0, 3, 4), 0.8, Scales(2, 1.5), (1, 1.5)
    else:
        raise InputError(f'Choose the network "three towns" or "Braess", not {excerpt(network)}.')
    net = untolled.network
    options = steps(0, highest, highest / 16)
    before = untolled.routing_cost
    optimum = system_optimum(net, untolled.capacity)
    least = optimum.routing_cost

    def draw(**chosen: float) -> View:
        charges = [chosen.get(f"toll{e}", 0) for e in range(len(net.edges))]
        design = equilibrium(net, untolled.capacity, tolls=charges)
        now = design.routing_cost
        rows = [
            Bar("travel time with your tolls", "highlight", [now], f"{now:.2f}"),
            Bar("travel time without tolls", "routing", [before], f"{before:.2f}"),
            Bar("the least travel time", "relaxation", [least], f"{least:.2f}"),
            Bar("revenue", "improve", [design.revenue], f"{design.revenue:.2f}"),
        ]
        touch = Touch({e: Grip(f"toll{e}", options, charges[e], "Toll on") for e in roads})
        labels = labels_of(design, ["flow", "time", "toll"])
        drawing = Map(design, scales, labels, touch=touch, pace=pace, size=440 + 370j)
        panels = [drawing, bars("All drivers together", rows, 1.5 * before, width=280)]
        verdict = "No flow is quicker." if now < least * (1 + 1e-6) else f"That is {now - least:.3g} above the least."
        return View(panels, f"The travel time is {now:.2f}. {verdict} The tolls bring in {design.revenue:.2f}.")

    controls: dict[str, Control] = {}
    for e in roads:
        name = road_name(net.edges[e].tail, net.edges[e].head, directed=True)
        controls[f"toll{e}"] = Slider(f"Toll on {name}", 0, options, options[::2])
    best = marginal_tolls(optimum).round(6).tolist()
    return Explorer(draw, controls, _still={f"toll{e}": best[e] for e in roads})
