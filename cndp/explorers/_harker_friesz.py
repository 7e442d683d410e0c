"""The two valleys of the Harker–Friesz network."""

import functools

import numpy as np

from .. import examples
from .._engine import Array, wardrop_flow
from .._scene.charts import Chart, basins
from .._scene.maps import Map, Scales
from .._scene.marks import Mark, track
from ..algorithms.widened import candidates_of, expanded, widened
from ..network import arrays_of
from ._definition import Control, Slider, View, steps
from ._explorer import Explorer
from ._valleys import downhill

FIXED = {5: 5.2}  # the addition to 3 → 1, as in the best design that `expand` finds
NORTH = 14  # the edges 6 → 4 and 6 → 5
SOUTH = 15
NORTH_STOPS = steps(0, 10, 0.5)
SOUTH_STOPS = steps(0, 10, 0.25)
LEVELS = (300, 260, 240, 228, 220, 216, 214, 212.6, 211.8, 208, 204, 201, 200)


def _added(north: float, south: float) -> Array:
    chosen = FIXED | {NORTH: north, SOUTH: south}
    return np.array([chosen.get(e, 0.0) for e in range(16)])


def _plane() -> Chart:
    alt = "The cost over the additions to 6 → 4 and 6 → 5. It has a deep valley at the left, and another at the bottom."
    return Chart(alt, "added to 6 → 4", (0, 10), "added to 6 → 5", (0, 10))


@functools.cache
def _landscape() -> tuple[Array, list[Mark]]:
    """The cost at each pair of stops, and its picture. Each equilibrium starts from the one before."""
    net = examples.harker_friesz()
    candidates = candidates_of(net)
    costs = np.empty((len(NORTH_STOPS), len(SOUTH_STOPS)))
    flow = None
    for i, j in np.ndindex(costs.shape):
        added = _added(NORTH_STOPS[i], SOUTH_STOPS[j])
        flow = wardrop_flow(arrays_of(net), candidates.existing + added, 1e-6, flow)
        costs[i, j] = expanded(net, candidates, added, flow=flow).cost
    return costs, basins(_plane(), NORTH_STOPS, SOUTH_STOPS, costs.T, LEVELS)


def harker_friesz() -> Explorer:
    """The cost of the Harker–Friesz network, over the additions to the two roads that leave node 6.

    See Chapter 15.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.harker_friesz()
    """
    net = examples.harker_friesz()

    def draw(north: float, south: float) -> View:
        costs, layers = _landscape()
        design = widened(net, _added(north, south))
        i = NORTH_STOPS.index(north)
        j = SOUTH_STOPS.index(south)
        walk = downhill(costs, (i, j))
        xs = [NORTH_STOPS[spot[0]] for spot in walk]
        ys = [SOUTH_STOPS[spot[1]] for spot in walk]
        chart = _plane()
        chart.add(*layers)
        chart.curve(xs, ys, "ink", 2, "2 4")
        chart.dot(xs[-1], ys[-1], "ink", "D")
        across = track(["north"], i, f"6 → 4 gains {north:g}", x=chart.x(NORTH_STOPS))
        up = track(["south"], j, f"6 → 5 gains {south:g}", y=chart.y(SOUTH_STOPS))
        chart.pin(north, south, f"{design.cost:.1f}", across, up)
        outlook = f"Small steps downhill end at {costs[walk[-1]]:.1f}." if len(walk) > 1 else "No small step helps."
        return View(
            [Map(design, Scales(18, 2), pace=(8, 10)), chart],
            f"The cost is {design.cost:.1f}. The road 6 → 4 carries {design.flow[NORTH]:.1f}, and 6 → 5 carries "
            f"{design.flow[SOUTH]:.1f}. {outlook}",
        )

    controls: dict[str, Control] = {
        "north": Slider("Widen 6 → 4", 7, NORTH_STOPS),
        "south": Slider("Widen 6 → 5", 2, SOUTH_STOPS, steps(0, 10, 0.5)),
    }
    return Explorer(draw, controls)
