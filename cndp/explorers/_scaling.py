"""ScaleUniformly line by line, with the paper's λ or another."""

import contextlib
import functools

import numpy as np

from .. import Design, InputError, Network, SolverError, examples, relax
from .._engine import Array
from .._scene.charts import Chart
from .._scene.maps import Map
from .._scene.pens import MOST_WITH_LABELS, ranges
from .._scene.routes import route_name
from .._scene.words import labels_of, without_dust
from ..algorithms.scale_uniformly import scaled
from ..theory import bounds
from ..theory.classes import proven_numbers
from ._definition import Control, Slider, View, steps
from ._explorer import Explorer
from ._networks import Networks, limited
from ._worksheet import LINES, Worksheet, digits, given, steepest, table

CODE = (
    "(v*, z*) ← the relaxation's solution",
    "p ← R*/C*",
    "λ ← μ + √(μp/(1 − p))",
    "v ← the equilibrium for λz*",
    "return (v, λz*)",
)
PAPERS = "the paper's"
SCALES = steps(0.4, 2, 0.02)


def scaling(net: Network | None = None) -> Explorer:
    """Step through ScaleUniformly line by line. Move λ, and see the true cost under the bound.

    See Chapter 6.

    Parameters
    ----------
    net
        The network that it starts from, of up to 200 roads. By default it is the three towns.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import examples, explorers
    >>> explorer = explorers.scaling(examples.valley())
    """
    built_in = {"three towns": examples.three_towns(), "bypass": examples.bypass(), "valley": examples.valley()}
    networks = Networks(net, built_in)
    limited(networks[networks.menu.value])
    controls: dict[str, Control] = {
        "step": Slider("Line", LINES[-1], LINES),
        "scale": Slider("Scale λ", PAPERS, [PAPERS, *SCALES], [PAPERS, *SCALES[::2]]),
    }
    return networks.explorer(_draw, controls)


@functools.lru_cache(maxsize=8)
def _start(net: Network) -> tuple[Design, float, float]:
    """The relaxation, μ and the paper's λ."""
    relaxed = relax(net)
    mu, _ = proven_numbers(net)
    return relaxed, mu, bounds.paper_scale(relaxed.p, mu) if relaxed.p < 1 else 1.0


@functools.lru_cache(maxsize=32)
def _run(net: Network, scale: float) -> tuple[Design, dict[str, list[object]]]:
    """The design, and the columns of its table of routes."""
    design = scaled(_start(net)[0], scale)
    routes = [route for route in design.routes() if route.flow > 1e-7 * net.demand[route.commodity]]
    flows: list[object] = [route.flow for route in routes]
    return design, {"route": list(map(route_name, routes)), "flow": flows, "time": [route.latency for route in routes]}


def _draw(net: Network, step: int, scale: float | str) -> View:
    relaxed, mu, papers = _start(net)
    chosen = papers if isinstance(scale, str) else scale
    design, routes = _run(net, chosen)
    p = relaxed.p
    shown = design if step >= 4 else relaxed
    scales = ranges([relaxed, _run(net, papers)[0]])
    picture = Map(shown, scales._replace(widest=1.5 * scales.widest), labels_of(shown, ["flow"]))
    chart = _chart(net)
    stops = [papers, *SCALES]
    place = [PAPERS, *SCALES].index(scale)
    chart.knob("λ, on its curve", "scale", place, f"{chosen:.4g}", stops, np.interp(stops, *_truth(net)))

    numbers = {"R*": relaxed.routing_cost, "C*": relaxed.cost, "p": p, "μ": mu, "λ": chosen, "cost": design.cost}
    roads = {"v*": relaxed.flow, "z*": relaxed.capacity, "λz*": design.capacity, "v": without_dust(design.flow)}
    since = {"p": 2, "μ": 3, "λ": 3, "λz*": 4, "v": 4, "time": 4, "cost": 5}
    waiting = [title for title, line in since.items() if line > step]
    numbers_and_roads = table({title: [value] for title, value in numbers.items()}, waiting)
    numbers_and_roads += table(given(net) | roads | {"time": design.latency}, waiting)
    sheet = Worksheet(CODE, step, numbers_and_roads, table(routes) if step >= 4 else "")

    bound = f"the bound is {bounds.scaled_bound(chosen, p, mu):.3f}" if chosen > mu else "there is no bound, as λ ≤ μ"
    choice = f"No latency, built or not, is steeper than that of {steepest(net)}. It gives μ = {digits(mu)}, "
    choice += f"so the bound is lowest at λ = {digits(papers)}."
    if p == 1:
        choice = "Nothing is built, so λ changes nothing."
    sentences = (
        f"The relaxation spends R* = {digits(relaxed.routing_cost)} on routing, out of C* = {digits(relaxed.cost)}.",
        f"The routing share is p = {digits(relaxed.routing_cost)}/{digits(relaxed.cost)} = {digits(p)}.",
        choice if scale == PAPERS else f"{choice} You take {scale}.",
        f"At {digits(chosen)} times the capacities, the drivers settle. One way to split their flow is listed.",
        f"At λ = {digits(chosen)} the cost is {digits(design.cost)}. The ratio is {design.ratio:.3f}, and {bound}.",
    )
    return View([picture, chart], sentences[step - 1], sheet=sheet)


@functools.lru_cache(maxsize=8)
def _truth(net: Network) -> tuple[Array, Array]:
    """Some scales with their true ratios. A large network has fewer, and a small λ may not carry the demand."""
    relaxed, _, papers = _start(net)
    beyond = np.linspace(2, max(2, 1.2 * papers), 8).tolist()
    ratios = {}
    for scale in sorted({papers, *SCALES[:: 1 if len(net.edges) <= MOST_WITH_LABELS else 8], *beyond}):
        with contextlib.suppress(InputError, SolverError):
            ratios[scale] = scaled(relaxed, scale).ratio
    return np.array(list(ratios)), np.array(list(ratios.values()))


def _chart(net: Network) -> Chart:
    relaxed, mu, papers = _start(net)
    scales, ratios = _truth(net)
    low = min(0.3, 0.8 * papers)
    top = 1 + max(0.7, 2 * mu)
    alt = "The true cost against λ, under a smooth bound that is lowest at the paper's λ."
    chart = Chart(alt, "scale λ", (low, scales[-1]), "cost ÷ lower bound", (0.97, top))
    fine = np.geomspace(max(low, 1.01 * mu), scales[-1], 60)
    at = 0.8 * scales[-1]
    chart.curve([papers] * 2, [0.97, 0.9 * top], "grey", 1, "2 3")
    chart.curve(fine, bounds.scaled_bound(fine, relaxed.p, mu), "scale_uniformly", 2, "7 4")
    chart.curve(scales, ratios, "scale_uniformly")
    chart.label(papers, 0.9 * top, "the paper's λ", "grey", "n")
    chart.label(at, min(bounds.scaled_bound(at, relaxed.p, mu), 0.85 * top), "bound", "scale_uniformly", "nw")
    chart.label(at, np.clip(np.interp(at, scales, ratios) - 0.01, 1.04, top), "true cost", "scale_uniformly", "se")
    return chart
