"""The two bounds against p: for a class, for a typed latency, or with the two designs of a network under them."""

import functools

import numpy as np

from .. import InputError, LatencyClass, Network, examples, relax
from .._engine import sympy, with_decimals
from .._scene.charts import Bar, bars
from .._scene.signature import mark_ratios, numbers_of, signature
from ..algorithms.bring_to_equilibrium import shrunk
from ..algorithms.scale_uniformly import scaled
from ..theory import bounds
from ..theory.classes import least_share, proven_class
from ._definition import Control, Slider, Text, View, steps
from ._explorer import Explorer
from ._networks import Networks
from ._worksheet import steepest

TYPED = "the typed latency"
SHARES = steps(0.05, 0.99, 0.01)
PRESETS = ("1 + x + x^3", "x^2/(1 + x)", "1 + log(1 + x)", "x/(1 - x)")


def guarantees(net: Network | None = None) -> Explorer:
    """Both bounds against p, for a class, a typed latency or a network. A network's true ratios stand under them.

    See Chapter 7.

    Parameters
    ----------
    net
        The network that it starts from. By default it starts from the affine class.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import examples, explorers
    >>> explorer = explorers.guarantees(examples.three_towns())
    """
    degrees = ("1/4", "1/3", "1/2", "1", "2", "3", "4", "8")
    classes = {f"degree {degree}": LatencyClass.polynomials(sympy.Rational(degree)) for degree in degrees}
    classes |= {"concave": LatencyClass.concave(), "general": LatencyClass.general()}
    built_in = classes | {"three towns": examples.three_towns(), "bypass": examples.bypass(), TYPED: None}
    subjects = Networks(net, built_in, framed=len(built_in) - 1)
    subjects.menu = subjects.menu._replace(label="Class or network", value=subjects.menu.value if net else "degree 1")
    shares = subjects.options(lambda subject: [] if isinstance(subject, Network) else SHARES)
    controls: dict[str, Control] = {
        "p": Slider("Routing share p", 0.85, shares, () if net else SHARES),
        "latency": Text("Type a latency", "", {text: text for text in PRESETS}, follow=lambda *_: {"network": TYPED}),
    }
    return subjects.explorer(_draw, controls)


def _draw(subject: LatencyClass | Network | None, p: float, latency: str) -> View:
    if isinstance(subject, Network):
        return _for_a_network(subject)
    if subject is None and not latency.strip():
        return View([], "Type a latency into the box, such as 2 + 3x^2, and press Enter.")
    latencies = subject or _class_of(latency)
    view = _for_a_class(latencies.safe, p)
    if latencies.exact:
        return view
    found = f"A search finds μ ≈ {float(latencies.mu):.4f} and γ ≈ {float(latencies.gamma):.4f}"
    return view._replace(sentence=f"{view.sentence} {found}, but the algorithms use the proved bounds below.")


@functools.lru_cache(maxsize=32)
def _class_of(latency: str) -> LatencyClass:
    latencies = LatencyClass.of(latency)
    if latencies.mu == 0:
        raise InputError("With constant latencies, nothing is built and nothing is lost. Type a latency that grows.")
    return latencies


@functools.lru_cache(maxsize=32)
def _exact(latencies: LatencyClass) -> list[tuple[str, str]]:
    """The class's numbers as equations."""
    numbers = {"mu": latencies.mu, "gamma": latencies.gamma, "p^*": latencies.p_star}
    numbers[r"\text{guarantee}"] = latencies.best_of_two_guarantee
    return [("", with_decimals(sympy.Eq(sympy.Symbol(name), value, evaluate=False))) for name, value in numbers.items()]


def _for_a_class(latencies: LatencyClass, p: float) -> View:
    mu, gamma, _, best = numbers_of(latencies)
    falling = bounds.shrinking_bound(np.array(SHARES), gamma)
    arch = bounds.scaling_bound(np.array(SHARES), mu)
    i = SHARES.index(p)
    chart = signature(latencies, p, 480)
    chart.knob("p, along the bounds", "p", i, f"{p:g}", SHARES, np.minimum(falling, arch))
    rows = [
        Bar("BringToEquilibrium", "bring_to_equilibrium", [falling[i] - 1], f"{falling[i] - 1:.1%}"),
        Bar("ScaleUniformly", "scale_uniformly", [max(arch[i] - 1, 0)], f"{arch[i] - 1:.1%}"),
        Bar("best of two, at any p", "best_of_two", [best - 1], f"{best - 1:.1%}"),
    ]
    better = "ScaleUniformly" if arch[i] <= falling[i] else "BringToEquilibrium"
    sentence = (
        f"At p = {p:g} the bounds are {falling[i]:.3f} for BringToEquilibrium and {arch[i]:.3f} for "
        f"ScaleUniformly, so run {better}."
    )
    if p < least_share(latencies):
        rows = rows[2:]
        sentence = f"No network of this class has p = {p:g}: its p is at least {least_share(latencies):.3f}."
    return View([chart, bars(f"The most that is lost at p = {p:g}", rows, mu, width=290)], sentence, _exact(latencies))


@functools.lru_cache(maxsize=8)
def _for_a_network(net: Network) -> View:
    latencies = proven_class(net)
    mu, gamma, p_star, _ = numbers_of(latencies)
    relaxed = relax(net)
    p = relaxed.p
    if p == 1:
        return View([], "The relaxation builds nothing here, so p = 1. Both algorithms have the ratio 1.")
    runs = {
        "BringToEquilibrium": ("bring_to_equilibrium", shrunk(relaxed).ratio, bounds.shrinking_bound(p, gamma)),
        "ScaleUniformly": ("scale_uniformly", scaled(relaxed).ratio, bounds.scaling_bound(p, mu)),
    }
    ratios = {name: ratio for name, (_, ratio, _) in runs.items()}
    chart = signature(latencies, p, 480)
    mark_ratios(chart, p, *ratios.values())
    rows = [
        Bar(name, color, [ratio - 1], f"{ratio:.3f} ≤ {bound:.3f}", bound - 1)
        for name, (color, ratio, bound) in runs.items()
    ]
    picked = "ScaleUniformly" if p <= p_star else "BringToEquilibrium"
    winner = min(ratios, key=lambda name: ratios[name])
    outcome = f"{winner} wins, with the ratio {ratios[winner]:.3f} against {max(ratios.values()):.3f}."
    if np.ptp([*ratios.values()]) < 1e-9:
        outcome = "The two designs cost the same."
    sentence = (
        f"The steepest latency, on {steepest(net)}, sets μ. The network has p = {p:.3f}, "
        f"{'at most' if p <= p_star else 'above'} p* = {p_star:.3f}, so the rule picks {picked}. {outcome}"
    )
    panel = bars("True ratios, and their bounds", rows, 1.05 * mu, "bars: the loss    ticks: its bound", 290)
    return View([chart, panel], sentence, _exact(latencies))
