"""How P_ε bends from the convex relaxation into the true cost."""

import functools
import math
from typing import NamedTuple

import numpy as np

from .. import Network, examples
from .._engine import Array
from .._scene.charts import Chart
from ..network import arrays_of
from ._definition import Control, Menu, Slider, View
from ._explorer import Explorer
from ._forms import caption
from ._valleys import downhill, valleys

EPSILONS = [0, 0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.45, 0.6, 0.8, 1, 1.25, 1.5, 2, 3, 5, 10, math.inf]


class Choice(NamedTuple):
    """An affine network in which one trip has two routes. The same addition y goes to each of the `widened` edges."""

    net: Network
    flows: tuple[list[float], list[float]]  # with all of that trip on the one route, and on the other
    widened: list[int]
    additions: Array
    costs: tuple[float, float]  # the range that is drawn


def _pigou(price: float, lowest: float) -> Choice:
    net = Network([("s", "t", 1, 0), ("s", "t", "x", price)], [("s", "t", 1)], capacity=[math.inf, 0.5])
    return Choice(net, ([1, 0], [0, 1]), [1], np.linspace(0, 3, 241), (lowest, 1.25))


def choices() -> dict[str, Choice]:
    towns = examples.three_towns()
    narrow = Network(towns.edges, towns.commodities, capacity=[0.4, 0.4, 2])
    return {
        "three towns": Choice(narrow, ([2, 2, 2], [4, 4, 0]), [0, 1], np.linspace(0, 2, 241), (24, 32)),
        "Pigou, price 1/9": _pigou(1 / 9, 0.55),
        "Pigou, price 0.3": _pigou(0.3, 0.8),
    }


def blended(choice: Choice, epsilon: float) -> Array:
    """P_ε at all the additions at once. With two routes, Φ + εR is a parabola in the share that takes the second."""
    arrays = arrays_of(choice.net)
    empty = np.zeros(len(arrays.price))
    a = arrays.latencies(empty)
    b = arrays.latencies(empty, 1)
    added = np.outer(choice.additions, np.isin(range(len(a)), choice.widened))
    steepness = b / (choice.net.capacity + added)
    first, second = np.array(choice.flows)
    change = second - first

    def potential_and_routing(toll: float) -> tuple[Array, Array]:
        """Φ and R, when drivers pay this share of the delay that they cause."""
        share = -(a / (1 + toll) + steepness * first) @ change / (steepness @ change**2)
        v = first + np.outer(np.clip(share, 0, 1), change)
        congestion = (steepness * v**2).sum(axis=1)
        return v @ a + congestion / 2, v @ a + congestion

    least, _ = potential_and_routing(0)
    potential, routing = potential_and_routing(_toll(epsilon))
    penalty = (potential - least) / epsilon if epsilon else 0
    return routing + penalty + added @ arrays.price


def _toll(epsilon: float) -> float:
    return 1 - 1 / (1 + epsilon)


def bending() -> Explorer:
    """Lower ε, and watch P_ε bend from the relaxation into the true cost, with a ball in its valley.

    See Chapter 15.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.bending()
    """
    cases = choices()
    tolls = [_toll(epsilon) for epsilon in EPSILONS]

    @functools.cache
    def solved(network: str) -> tuple[list[Array], list[int]]:
        """For each ε, the curve P_ε and the place of the ball, which rolls on from where the next larger ε left it."""
        curves = [blended(cases[network], epsilon) for epsilon in EPSILONS]
        balls = [int(curves[-1].argmin())]
        for curve in reversed(curves[:-1]):
            balls.insert(0, downhill(curve, (balls[0],))[-1][0])
        return curves, balls

    def draw(network: str, epsilon: float) -> View:
        y = cases[network].additions
        curves, balls = solved(network)
        k = EPSILONS.index(epsilon)
        ball = balls[k]
        alt = "Against the addition: the true cost, the relaxation below it, and the curve P between the two."
        costs = Chart(alt, "addition y", (0, y[-1]), "cost", cases[network].costs, 420)
        costs.curve(y[::2], curves[k][::2], "improve", 5, opacity=0.8)
        costs.curve(y[::2], curves[-1][::2], "relaxation", 1.5, "6 4")
        costs.curve(y[::2], curves[0][::2], "ink", 1.5)
        ridge = int((curves[0] - curves[-1]).argmax())
        costs.label(y[ridge], curves[0][ridge], "true cost", side="ne")
        side = "sw" if curves[-1][ridge] < curves[-1][ridge - 1] else "se"
        costs.label(y[ridge + 25], curves[-1][ridge + 25], "relaxation", "relaxation", side)
        costs.label(y[-1], costs.ylim[1], f"P at ε = {caption(epsilon)}", "improve", "w", font_weight="bold")
        costs.dot(y[ball], curves[k][ball], "ink")

        alt = "The additions at which P has a valley, against the toll. A line follows the valley of the ball."
        trail = Chart(alt, "share of the toll, ε/(1 + ε)", (0, 1), "addition y", (-y[-1] / 20, y[-1]), 340)
        for toll, curve in zip(tolls, curves):
            for valley in valleys(curve):
                trail.dot(toll, y[valley], "wire", "D")
        trail.curve(tolls[k:], y[balls[k:]], "improve", 3)
        trail.label(1, y[-1], "◆ valleys of P", "grey", "w")
        trail.knob("ε, along the ball's way", "epsilon", k, f"ε = {caption(epsilon)}", tolls, y[balls])

        count = "one valley" if len(valleys(curves[k])) == 1 else "two valleys"
        return View(
            [costs, trail],
            f"At ε = {caption(epsilon)}, P has {count}. The ball lies at y = {y[ball]:.2f}, where the true cost is "
            f"{curves[0][ball]:.3f}. The least true cost is {curves[0].min():.3f}, at y = {y[curves[0].argmin()]:.2f}.",
        )

    names = list(cases)
    controls: dict[str, Control] = {
        "network": Menu("Network", names[0], names, names),
        "epsilon": Slider("ε", 2, EPSILONS),
    }
    return Explorer(draw, controls)
