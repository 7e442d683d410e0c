"""The proof of the best of many, as a gate that the curve F(θ) has to pass."""

import functools

import numpy as np

from .. import LatencyClass, Network, examples
from .._scene.charts import Chart
from .._scene.marks import counted
from .._scene.signature import limit_of
from ..algorithms.bring_to_equilibrium import discounted
from ..network import arrays_of
from ..theory.bounds import discounts, many_guarantee
from ._definition import Button, Control, Menu, Slider, View
from ._explorer import Explorer

MU = 1 / 4  # of affine latencies
GAMMA = 1 / 2
RUNS = range(1, 25)
WORST = "the proof's limit"
FINE = np.linspace(0.25, 1, 151).tolist()


def _ratios(net: Network, thetas: list[float]) -> tuple[list[float], list[float]]:
    """F(θ) and C(θ), over the lower bound. A run's routing cost is F(θ), since its times are the weights."""
    designs = list(discounted(net, thetas))
    bound = arrays_of(net).lower_bound
    return [design.routing_cost / bound for design in designs], [design.ratio for design in designs]


def steps_down(least: float, runs: int) -> list[float]:
    """The most that F can be at each discount, if no run costs less than `least`. The unit is the lower bound."""
    growth = 1 + (1 + MU - GAMMA) / (runs * GAMMA)
    return [least - (least - 1) * growth**j for j in range(runs)]


def _gate(least: float, runs: int) -> Chart:
    """The line A, the staircase that hangs from it, and the floor that it lifts. They end in a gate."""
    thetas = np.array(discounts(runs, MU, GAMMA))
    heights = np.array(steps_down(least, runs))
    alt = "Against the discount: a level line A, a staircase that falls to the left, and a curved floor below it."
    chart = Chart(alt, "discount θ", (0.25, 1.03), "cost ÷ lower bound", (0.44, 1.35), 420)
    under = np.linspace(thetas[-1] - 0.02, 1.02, 30)
    floor = least * thetas[-1] / (thetas[-1] + MU)
    chart.curve([thetas[-1]] * 2, [floor, heights[-1]], "best_of_many", 11, opacity=0.3)
    chart.curve(under, least * under / (under + MU), "best_of_many", 1.5, "2 3")
    chart.curve(np.repeat(thetas, 2)[1:], np.repeat(heights, 2)[:-1], "best_of_many", 2)
    chart.curve(chart.xlim, [least, least], "best_of_many", 1.2, "6 4")
    chart.dot(thetas[-1], heights[-1], "best_of_many")
    chart.label(0.25, least - 0.01, f"A = {least:.3f}", "best_of_many", "se")
    chart.label(1.03, least * 0.76, "floor", "best_of_many", "sw")
    if runs > 1:
        chart.label(1, 1, "staircase", "best_of_many", "nw")
    return chart


def _falling(runs: int, found: list[float]) -> Chart:
    """The guarantee against the number of runs, over the ratios that were `found` so far."""
    guarantees = many_guarantee(np.array(RUNS), MU, GAMMA)
    limit = limit_of(LatencyClass.polynomials(1))
    alt = f"The guarantee falls with the number of runs, from 1.25 toward {limit:.4f}."
    chart = Chart(alt, "number of runs m", (0, RUNS[-1] + 1), "cost ÷ lower bound", (0.99, 1.27), 340)
    chart.curve(chart.xlim, [limit, limit], "grey", 1, "6 4")
    chart.curve(RUNS, guarantees, "best_of_many")
    chart.label(2.8, 1.25, "5/4: one algorithm", "grey", "e")
    chart.label(3.8, 49 / 41, "49/41: the best of two", "grey", "e")
    chart.label(RUNS[-1] + 1, 1.156, f"guarantee → {limit:.4f}", "best_of_many", "nw")
    if found:
        chart.curve(RUNS[:runs], found[:runs], "ink", 1.2)
        chart.dot(runs, found[runs - 1], "ink", "D")
        chart.label(0.5, 1.005, "◆ A, on this network", side="e")
    chart.knob("Runs, along the guarantee", "runs", runs - 1, counted(runs, "run"), RUNS, guarantees)
    return chart


def staircase() -> Explorer:
    """Add runs to the best of many on an affine network, and watch its guarantee fall.

    See Chapter 13.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.staircase()
    """
    networks = {"three towns": examples.three_towns(), "bypass": examples.bypass(), "fan": examples.fan(9)}

    @functools.cache
    def solved(network: str) -> tuple[list[float], list[float], list[list[float]]]:
        """A network's curves F and C, and the ratios of its runs for each m. It is solved when it is first chosen."""
        net = networks[network]
        relaxed, true = _ratios(net, FINE)
        return relaxed, true, [_ratios(net, discounts(m, MU, GAMMA))[1] for m in RUNS]

    def draw(network: str, runs: int) -> View:
        guarantee = many_guarantee(runs, MU, GAMMA)
        thetas = discounts(runs, MU, GAMMA)
        if network == WORST:
            return View(
                [_gate(guarantee, runs), _falling(runs, [])],
                f"With {counted(runs, 'run')} and A = {guarantee:.4f}, the last step lands on the floor, at θ = "
                f"{thetas[-1]:.3g}. A higher A would leave no room for F.",
            )
        relaxed, true, costs = solved(network)
        each = costs[runs - 1]
        least = min(each)
        chart = _gate(least, runs)
        chart.curve(FINE, relaxed, "ink", 2)
        chart.curve(FINE, true, "bring_to_equilibrium", 1, opacity=0.6)
        chart.label(0.27, relaxed[4], "F(θ)", side="se")
        chart.label(1, true[-1] + 0.02, "runs C(θ)", "bring_to_equilibrium", "nw")
        for theta, cost in zip(thetas, each):
            chart.dot(theta, cost, "bring_to_equilibrium", "s")
        return View(
            [chart, _falling(runs, [min(ratios) for ratios in costs])],
            f"With {counted(runs, 'run')}, the cheapest has the discount {thetas[each.index(least)]:.3g} and the ratio "
            f"A = {least:.4f}. The guarantee is {guarantee:.4f}.",
        )

    names = [*networks, WORST]
    controls: dict[str, Control] = {
        "network": Menu("Network", names[0], names, names),
        "runs": Slider("Runs m", 3, RUNS),
        "add": Button(
            "Add a run", lambda values: {"runs": values["runs"] + 1}, True, lambda values: values["runs"] < RUNS[-1]
        ),
    }
    return Explorer(draw, controls)
