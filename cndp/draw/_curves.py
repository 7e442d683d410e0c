"""Plots of formulas and functions. They are scenes, so they need no matplotlib and follow the page's theme."""

import itertools
import math
import numbers
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from .._engine import Array, InputError, excerpt, is_sympy, sympy
from .._scene.charts import Chart
from .._scene.marks import figures, room_for, text
from ._picture import Picture
from ._plots import COLORS

POINTS = 161
MOST_CURVES = 12
_ALGORITHMS = {name.replace("_", ""): name for name in COLORS if "_" in name}  # each has its colour everywhere
_PENS = (("ink", None), ("improve", "7 4"), ("grey", "2 3"), ("ink", "9 3 2 3"), ("improve", None), ("grey", "7 4"))
_GREEK = {"Delta": "Δ", "gamma": "γ", "mu": "μ", "lambda": "λ", "theta": "θ", "epsilon": "ε", "ell": "ℓ"}
Function = Callable[[float], float]


def plot(
    curves: Mapping[str, Any],
    over: tuple[Any, float, float],
    ylabel: str = "",
    ylim: tuple[float, float] | None = None,
    log: bool = False,
    alt: str = "",
) -> Picture:
    """Curves against one variable, each with its label beside it.

    A curve has a gap at a pole or a jump, and wherever it has no real value. Chapter 7 uses it.

    Parameters
    ----------
    curves
        A mapping from labels to sympy expressions, numbers, or functions of one number. A label that names one of the
        book's algorithms gets its colour.
    over
        The variable, as a sympy symbol or a name, and its lowest and highest value. The name may have words before it,
        as in ``"routing share p"``.
    ylabel
        The words at the upright axis.
    ylim
        Its lowest and highest value. By default all curves fit, except near their poles.
    log
        Whether the variable's axis is logarithmic.
    alt
        What the picture shows, for those who cannot see it. By default it says where each curve runs.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> import sympy
    >>> from cndp import draw
    >>> p = sympy.Symbol("p")
    >>> draw.plot({"line": 1 + (1 - p) / 2, "square": lambda p: p * p}, over=(p, 0, 1)).alt
    'Curves against p, from 0 to 1. line: from 1.5 to 1. square: from 0 to 1.'
    """
    chart = chart_of(curves, over, ylabel, ylim, log, 540)
    chart.alt = alt or chart.alt
    return Picture([chart], chart.alt)


def chart_of(curves: Mapping[str, Any], over: Any, ylabel: str, ylim: Any, log: bool, width: float) -> Chart:
    """The chart of `plot`, at any width."""
    if not isinstance(curves, Mapping) or not 0 < len(curves) <= MOST_CURVES:
        raise InputError(f"Give 1 to {MOST_CURVES} curves with their labels, as in {{'square': x**2}}.")
    if not isinstance(over, tuple | list) or len(over) != 3:
        raise InputError(f"`over` is {excerpt(over)}. Give the variable and its range, as in (x, 0, 1).")
    name = str(over[0])
    xlim = _range(over[1:], "`over`", 0 if log else -math.inf)
    xs = (np.geomspace if log else np.linspace)(*xlim, POINTS)
    traces = {str(label): _traced(_function(label, curve, name), xs, label) for label, curve in curves.items()}
    low = min(trace[2][0] for trace in traces.values())
    high = max(trace[2][1] for trace in traces.values())
    margin = 0.08 * (high - low if high - low > 1e-9 * abs(high) else abs(high) or 1)
    ylim = (low and low - margin, high + margin) if ylim is None else _range(ylim, "`ylim`", -math.inf)
    alt = f"Curves against {name}, from {xlim[0]:g} to {xlim[1]:g}."
    chart = Chart(alt, _GREEK.get(name, name), xlim, ylabel, ylim, width, log)
    pens = itertools.cycle(_PENS)
    points = [np.array(chart.points(x, y)) for x, y, _ in traces.values()]
    labels = []
    for i, (label, (x, y, _)) in enumerate(traces.items()):
        algorithm = _ALGORITHMS.get(re.sub("[^a-z]", "", label.lower()))
        color, dashes = (algorithm, None) if algorithm else next(pens)
        chart.curve(x, y, color, 2.5 if dashes is None else 2, dashes)
        half = room_for(label, 13) / 2
        at = _place(chart, half, points[i], np.concatenate([[0j], *points[:i], *points[i + 1 :]]))
        labels.append(text(at, label, color, class_="halo"))
        points.append(at + np.linspace([-half, -half.conjugate()], [half.conjugate(), half], 20).ravel())  # its outline
        chart.alt += f" {label}: {_course(y[np.isfinite(y)], ylim)}."
    chart.add(*labels)
    return chart


def _range(ends: Any, what: str, least: float) -> tuple[float, float]:
    try:
        low, high = map(float, ends)
    except (TypeError, ValueError):
        low = high = math.nan
    if not least < low < high < math.inf:
        above = "" if least else ", both above 0"
        raise InputError(f"{what} has the range {excerpt(ends)}. Give two finite numbers{above}, the lower one first.")
    return low, high


def _function(label: str, curve: Any, name: str) -> Callable[[float], Any]:
    """Symbols go by their names, since two of one name may differ in what sympy assumes of them."""
    if not is_sympy(curve) or isinstance(curve, sympy.Lambda):
        if not callable(curve) and not isinstance(curve, numbers.Real):
            raise InputError(f"The curve {excerpt(label)} is {excerpt(curve)}. Give a sympy expression or a function.")
        return curve if callable(curve) else lambda _: curve
    own = [each for each in curve.free_symbols if each.name in (name, name.rpartition(" ")[2])]
    _refuse_symbols(label, curve.free_symbols - set(own))
    variable = sympy.Dummy()
    return sympy.lambdify(variable, curve.xreplace(dict.fromkeys(own, variable)).doit(integrals=False), "mpmath")


def _refuse_symbols(label: str, symbols: set[Any]) -> None:
    names = sorted(map(str, symbols))
    if names:
        advice = f"Give one, as in .subs({names[0]}, 1)"
        raise InputError(f"In the curve {excerpt(label)}, there is no value for {' and '.join(names)}. {advice}.")


def _traced(function: Callable[[float], Any], xs: Array, label: str) -> tuple[Array, Array, tuple[float, float]]:
    """The curve's points, with NaN for its gaps, and the range of values that is worth showing."""
    failures: list[Exception] = []

    @np.errstate(all="ignore")
    def value(x: float) -> float:
        try:
            y = function(float(x))
        except (ArithmeticError, ValueError) as error:
            failures.append(error)
            return math.nan
        _refuse_symbols(label, getattr(y, "free_symbols", set()))
        y = complex(y)
        return y.real if abs(y.imag) <= 1e-12 * abs(y.real) < math.inf else math.nan

    ys = np.array([value(x) for x in xs])
    if np.isnan(ys).all():
        cause = f" {failures[0]}" if failures else ""
        raise InputError(f"The curve {excerpt(label)} has no real value from {xs[0]:g} to {xs[-1]:g}.{cause}")
    shown = np.nanquantile(ys, [0.08, 0.92] if _has_pole(value, xs, ys) else [0, 1])
    change = np.abs(np.diff(ys))
    around = np.pad(np.nan_to_num(change), 1)
    is_suspect = (change > (shown[1] - shown[0]) / 40) & (change >= np.maximum(around[:-2], around[2:]))
    for i in np.flatnonzero(is_suspect | np.diff(np.isnan(ys)))[:40][::-1]:
        more = _closer(value, xs[i], xs[i + 1], ys[i], ys[i + 1])
        xs = np.insert(xs, i + 1, more[0])
        ys = np.insert(ys, i + 1, more[1])
    return xs, ys, (float(shown[0]), float(shown[1]))


def _has_pole(value: Function, xs: Array, ys: Array) -> bool:
    """Whether a closer look at the most extreme point finds far more extreme ones than the curve has elsewhere."""
    middle = np.nanmedian(ys)
    heights = np.nan_to_num(abs(ys - middle))
    i = heights.argmax()
    near = [value(x) for x in np.linspace(xs[max(i - 1, 0)], xs[min(i + 1, len(xs) - 1)], 62)]
    return bool(np.nanmax(abs(np.array([*near, ys[i]]) - middle), initial=0) > 8 * np.sort(heights)[-3] > 0)


def _closer(value: Function, left: float, right: float, before: float, after: float) -> Array:
    """Points between two, found by following the larger change. If that change does not fade, they have a gap."""
    first = abs(after - before)
    found = []
    for _ in range(20):
        middle = (left + right) / 2
        y = value(middle)
        found.append((middle, y))
        is_left = abs(y - before) > abs(after - y) or math.isnan(y) != math.isnan(before)
        left, right, before, after = (left, middle, before, y) if is_left else (middle, right, y, after)
    if abs(after - before) > first / 2:
        found.append(((left + right) / 2, math.nan))
    return np.array(sorted(found)).T


def _place(chart: Chart, half: complex, own: Array, others: Array) -> complex:
    """The middle of a label of twice this size: beside its own curve, within the axes, and far from all else."""
    own = own[~np.isnan(own)]
    reach = half + 3 + 3j
    spots = (own[::3, None] + [reach, -reach, reach.conjugate(), -reach.conjugate(), reach.imag * -1j]).ravel()

    def distance(points: Array) -> Array:
        apart = spots[:, None] - points
        return np.nanmin(np.hypot((abs(apart.real) - half.real).clip(0), (abs(apart.imag) - half.imag).clip(0)), axis=1)

    low = chart.at(chart.xlim[0], chart.ylim[1]) + reach
    high = chart.at(chart.xlim[1], chart.ylim[0]) - reach
    inside = spots.real.clip(low.real, high.real) + 1j * spots.imag.clip(low.imag, high.imag)
    score = distance(others).clip(0, 35) + 20 * distance(own).clip(0, 2) - 50 * abs(inside - spots)
    return complex(inside[(score - abs(spots.real - 0.62 * chart.width) / 50).argmax()])


def _course(ys: Array, ylim: tuple[float, float]) -> str:
    """A curve in words."""

    def height(y: float) -> str:
        return figures(y) if ylim[0] <= y <= ylim[1] else "beyond the axes"

    turns = [f", in between to {height(y)}" for y in (ys.max(), ys.min()) if y not in (ys[0], ys[-1])]
    return f"from {height(ys[0])} to {height(ys[-1])}{''.join(dict.fromkeys(turns))}"
