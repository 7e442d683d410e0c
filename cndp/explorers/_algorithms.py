"""Explorers for the two algorithms and their bounds."""

import functools
from dataclasses import replace

import numpy as np
import sympy

from .. import examples
from .._algorithms.bring_to_equilibrium import shrunk
from .._algorithms.relaxation import relax
from .._algorithms.scale_uniformly import scaled
from .._model.network import Network, arrays_of
from .._theory import bounds
from .._theory.classes import LatencyClass
from ..draw._network import panel
from ..draw._signature import MARKERS, draw_bounds
from ..draw._style import GREY, HEIGHT, INK, LEFT, RIGHT, WIDE, bars, chart, curve, dot, figure, sheet, write
from ._definition import Control, Menu, Slider, View, steps
from ._explorer import Explorer

_LINES = (
    "1  solve the relaxation",
    "2  for each edge:  u ← v*/z*",
    "3      solve S(u/γ) = S(u) + uS′(u)",
    "4      z ← γ z*",
)


def shrinking() -> Explorer:
    """Step through BringToEquilibrium line by line."""
    towns = examples.three_towns()
    tied = Network([*towns.edges[:2], ("A", "C", "6 + x", 1)], towns.commodities, positions=towns.positions)
    networks = {"6 + x (a tie)": tied, "5 + x": towns}
    order = [2, 0, 1]  # of the edges, with the ring road first
    program = [(0, 0)] + [(line, e) for e in order for line in (1, 2, 3)]  # each step's line and edge

    def draw(ring: str, step: int) -> View:
        net = networks[ring]
        relaxed = relax(net)
        weight = arrays_of(net).weight
        gamma = arrays_of(net).latencies.shrink_factor(relaxed.load, weight)
        line, e = program[step]
        done = order[: step // 3]
        capacity = relaxed.capacity.copy()
        capacity[done] *= gamma[done]
        design = replace(relaxed, capacity=capacity)
        labels = [f"z = {z:g}\ntime {t:g}" for z, t in zip(capacity.round(3), design.latency.round(3))]
        fig = figure()
        panel(sheet(fig, LEFT), design, labels, (2, 4))

        ax = sheet(fig, RIGHT)
        for i, text in enumerate(_LINES):
            mark = {"facecolor": "#fdebc2", "lw": 0, "pad": 2.5} if i == line else None
            write(ax, 0.3, 3.05 - 0.26 * i, text, INK if i == line else GREY, 10, ha="left", bbox=mark)
        ring_time = design.latency[2]
        town_times = design.latency[:2]
        rows = [
            ("A → C by the ring road (used)", "bring_to_equilibrium", [ring_time], f"{ring_time:g}"),
            ("A → B → C (not used)", "routing", town_times, f"{town_times.sum():g}"),
        ]
        levels = bars(ax, (0.3, 0.5, 3.2, 1.45), rows, 8.5)
        for y, path_weight in zip(levels, (weight[2], weight[:2].sum())):
            ax.plot([0.3 + 3.2 * path_weight / 8.5] * 2, [y - 0.12, y + 0.1], color=INK, lw=1.5)
        write(ax, 1.9, 0.15, "bars: travel time    ticks: weight", GREY, 8.5)

        road = f"{net.edges[e].tail} → {net.edges[e].head}"
        actions = (
            "The relaxation sends the through traffic by the ring road.",
            f"The road {road} has the load u = {relaxed.load[e]:g}.",
            f"To lift the time on {road} to its weight {weight[e]:g}, take γ = {gamma[e]:g}.",
            f"The capacity of {road} shrinks to {capacity[e]:g}.",
        )
        saving = ring_time - town_times.sum()
        state = f"Cutting through B would save {saving:g}." if saving > 1e-9 else "No driver can save time."
        return View(fig, f"{actions[line]} {state} The cost is {design.cost:g}.")

    controls: dict[str, Control] = {
        "ring": Menu("Ring road", "6 + x (a tie)", list(networks), list(networks)),
        "step": Slider("Step", 0, range(10), range(10)),
    }
    return Explorer(draw, controls, "the same steps as code that you can change")


def scaling() -> Explorer:
    """Move λ, and see the true cost under the bound."""
    networks = {"three towns": examples.three_towns(), "bypass": examples.bypass(), "valley": examples.valley()}
    scales = np.array([0.3, 0.35, 0.4, 0.45, *steps(0.5, 1.2, 0.05), 1.3, 1.4, 1.6, 1.8, 2])
    fine = np.linspace(0.3, 2, 150)
    relaxations = {name: relax(net) for name, net in networks.items()}
    truth = {name: [scaled(relaxed, scale).ratio for scale in scales] for name, relaxed in relaxations.items()}

    def draw(network: str, scale: float) -> View:
        net = networks[network]
        relaxed = relaxations[network]
        design = scaled(relaxed, scale)
        mu = float(LatencyClass.of(net).mu)
        chosen = bounds.paper_scale(relaxed.p, mu)
        fig = figure()
        labels = [f"flow {round(v, 2):g}" if z else "" for v, z in zip(design.flow, design.capacity)]
        widest = 2 * relaxed.capacity[arrays_of(net).price > 0].max()
        panel(sheet(fig, LEFT), design, labels, (widest, 4))
        ax = chart(fig, RIGHT, "scale λ", "cost ÷ lower bound", xlim=(0.3, 2), ylim=(0.97, 1.7))
        curve(ax, fine, bounds.scaled_bound(fine, relaxed.p, mu), "bound", "scale_uniformly", 1.5, ls="--")
        curve(ax, scales, truth[network], "true cost", "scale_uniformly", 1.45, "se")
        ax.plot([chosen] * 2, [0.97, 1.55], ":", color=GREY, lw=1)
        write(ax, chosen, 1.58, "the paper's λ", GREY, 9)
        dot(ax, scale, min(design.ratio, 1.7))
        return View(
            fig,
            f"At λ = {scale:g} the ratio is {design.ratio:.3f}, and the bound is {design.guarantee:.3f}. "
            f"With p = {relaxed.p:.3f}, the bound is lowest at λ = {chosen:.3f}.",
        )

    controls: dict[str, Control] = {
        "network": Menu("Network", "three towns", list(networks), list(networks)),
        "scale": Slider("Scale λ", 1, steps(0.4, 2, 0.05), [0.45, 0.55, 0.65, 0.75, 0.9, 1, 1.2, 1.5, 2]),
    }
    return Explorer(draw, controls)


def guarantees() -> Explorer:
    """The signature figure for each class of latencies, with its exact values."""
    degrees = [sympy.Rational(text) for text in ("1/4", "1/3", "1/2", "1", "2", "3", "4", "8")]
    classes = {f"degree {d}": (LatencyClass.polynomials(d), float(1 / (1 + d))) for d in degrees}
    classes |= {"concave": (LatencyClass.concave(), 1 / 2), "general": (LatencyClass.general(), 0)}

    def exact(symbol: str, value: sympy.Expr) -> str:
        """The LaTeX of an equation: the exact value if it is short, and then its decimals."""
        latex = sympy.latex(value)
        equals = f" = {latex}" if len(latex) < 60 else ""
        about = "" if value.is_Integer else rf" \approx {float(value):.4f}"
        return symbol + equals + about

    def draw(name: str, p: float) -> View:
        latencies, least = classes[name]
        falling = bounds.shrinking_bound(p, float(latencies.gamma))
        arch = bounds.scaling_bound(p, float(latencies.mu))
        fig = figure(WIDE - 1, HEIGHT + 0.2)
        ax = draw_bounds(fig, (0, 0, WIDE - 1, HEIGHT + 0.2), latencies, least)
        ax.axvline(p, color="#E69F00", lw=1.5)
        better = "ScaleUniformly" if arch <= falling else "BringToEquilibrium"
        sentence = (
            f"At p = {p:g} the bounds are {falling:.3f} for BringToEquilibrium and {arch:.3f} for ScaleUniformly, "
            f"so run {better}."
        )
        if p < least:
            sentence = f"No network of this class has p = {p:g}: its routing share is at least {least:.3f}."
        numbers = {
            r"\mu": latencies.mu,
            r"\gamma": latencies.gamma,
            "p^*": latencies.p_star,
            r"\text{guarantee}": latencies.best_of_two_guarantee,
        }
        return View(fig, sentence, [("", exact(symbol, value)) for symbol, value in numbers.items()])

    controls: dict[str, Control] = {
        "name": Menu("Latencies", "degree 1", list(classes), list(classes)),
        "p": Slider("Routing share p", 0.85, steps(0.05, 0.99, 0.01), [0.3, 0.55, 0.85, 0.95]),
    }
    return Explorer(draw, controls)


def bypass() -> Explorer:
    """Tune the bypass network, and push its dot up to the sharp bound."""
    shares = np.linspace(0.5, 0.9, 21)
    rules = {"the paper's": lambda p: bounds.paper_scale(p, 1 / 4), "retuned": lambda p: bounds.retuned_scale(p, 1)}
    sharp = {name: [bounds.sharp_bound(rule(p), p, 1) for p in shares] for name, rule in rules.items()}

    def draw(demand: float, latency: float, rule: str) -> View:
        relaxed = relax(examples.bypass(demand, latency))
        p = relaxed.p
        scale = rules[rule](p)
        design = scaled(relaxed, scale)
        best = min(design.ratio, shrunk(relaxed).ratio)
        fig = figure()
        panel(sheet(fig, LEFT), design, scales=(2, 2))
        ax = chart(fig, RIGHT, "routing share p", "cost ÷ lower bound", xlim=(0.5, 0.9), ylim=(1, 1.29))
        curve(ax, shares, bounds.scaling_bound(shares, 1 / 4), "paper's bound", GREY, 0.8, "n", lw=1, ls="--")
        curve(ax, shares, sharp[rule], "sharp\nbound", "scale_uniformly", 0.545, "se")
        falling = bounds.shrinking_bound(shares, 1 / 2)
        curve(ax, shares, falling, "BringTo-\nEquilibrium", "bring_to_equilibrium", 0.79, "sw")
        dot(ax, p, design.ratio)
        return View(
            fig,
            f"Here p = {p:.3f} and λ = {scale:.3f}. Scaling has the ratio {design.ratio:.4f}, against a sharp bound "
            f"of {bounds.sharp_bound(scale, p, 1):.4f}. The best of two has {best:.4f}.",
        )

    controls: dict[str, Control] = {
        "demand": Slider("Second demand d", 0.8, steps(0.02, 2, 0.02), [0.2, 0.44, 0.8, 1.5]),
        "latency": Slider("Bypass time c", 1.2, steps(1, 1.99, 0.01), [1, 1.2, 1.4, 1.6, 1.8, 1.99]),
        "rule": Menu("λ", "the paper's", list(rules), list(rules)),
    }
    return Explorer(draw, controls)


def price_levels() -> Explorer:
    """The generated city at different price levels: its map, and its dots under the bounds."""
    city = examples.city(8)
    latencies = LatencyClass.polynomials(4)
    priced = functools.lru_cache(maxsize=32)(functools.partial(examples.rescaled, city))

    def draw(price: float) -> View:
        relaxed = relax(priced(price))
        p = relaxed.p
        plain = scaled(relaxed, 1)
        ratios = [shrunk(relaxed).ratio, scaled(relaxed).ratio, plain.ratio]
        fig = figure()
        panel(sheet(fig, LEFT), plain, scales=(60, 3))
        ax = draw_bounds(fig, RIGHT, latencies, 1 / 5)
        for (name, marker), ratio in zip(MARKERS.items(), ratios):
            dot(ax, p, ratio, name, 8, marker)
        return View(
            fig,
            f"The generated city has p = {p:.3f}. The ratios are {ratios[0]:.4f} for BringToEquilibrium (square), "
            f"{ratios[1]:.4f} for ScaleUniformly (circle) and {ratios[2]:.4f} for λ = 1 (diamond, and the map).",
        )

    levels = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100]
    return Explorer(draw, {"price": Slider("Price level", 1, sorted([*levels, 0.05, 0.2, 0.5, 2, 5, 20, 50]), levels)})
