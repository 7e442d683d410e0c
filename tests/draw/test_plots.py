"""Plots of formulas, the signature figure's class, and saved figures."""

import math
import re

import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

import cndp
from cndp import draw, examples
from cndp.draw._picture import panels_of

x, a = sp.symbols("x a")


def pieces(picture):
    """The unbroken pieces of the first curve, as arrays of x + yj in the chart's own numbers."""
    [chart] = panels_of(picture)
    paths = [kid["d"][1:].split() for kid in chart.marks[1]["kids"]]
    return [chart.numbers_at(np.array([complex(*map(float, at.split(","))) for at in path])) for path in paths]


@pytest.mark.parametrize("curve", [x**2, sp.Symbol("x", positive=True) ** 2, lambda t: t * t, sp.Lambda(a, a**2)])
@pytest.mark.parametrize("over", [(x, 1, 3), ("x", 1, 3), ["load x", sp.S.One, np.float64(3)]])
@pytest.mark.parametrize("log", [False, True])
def test_a_curve_runs_through_its_values(curve, over, log):
    [points] = pieces(draw.plot({"square": curve}, over, log=log))
    assert points.imag == pytest.approx(points.real**2, abs=0.01)
    assert points.real[[0, -1]] == pytest.approx([1, 3], abs=0.001)


@pytest.mark.parametrize(
    ("curve", "ends"),
    [
        (1 / (x - 1), [0, 1, 1, 4]),
        (1 / (x - sp.Rational(13, 11)), [0, 13 / 11, 13 / 11, 4]),
        (sp.tan(x), [0, math.pi / 2, math.pi / 2, 4]),
        (sp.sqrt(2.22 - x), [0, 2.22]),
        (lambda t: math.log(t - 1.11), [1.11, 4]),
        (lambda t: (1.11 - t) ** 0.5, [0, 1.11]),
        (lambda t: t + (t > 1.11), [0, 1.11, 1.11, 4]),
        (x**0.1, [0, 4]),
    ],
)
def test_a_curve_breaks_at_poles_and_jumps_and_where_it_is_not_real(curve, ends):
    picture = draw.plot({"curve": curve}, (x, 0, 4))
    assert [end for piece in pieces(picture) for end in piece.real[[0, -1]]] == pytest.approx(ends, abs=0.002)
    assert np.ptp(panels_of(picture)[0].ylim) < 30


def test_a_narrow_peak_is_not_taken_for_a_pole():
    assert panels_of(draw.plot({"peak": sp.exp(-100 * x**2)}, (x, -3, 3)))[0].ylim[1] >= 1


@pytest.mark.parametrize(
    ("curves", "over", "message"),
    [
        ({"line": a * x}, (x, 0, 1), "curve 'line', there is no value for a"),
        ({"line": lambda t: a * t}, (x, 0, 1), "no value for a"),
        ({"line": x}, ("p", 0, 1), "no value for x"),
        ({"root": sp.sqrt(-1 - x)}, (x, 0, 1), "no real value"),
        ({"text": "x^2"}, (x, 0, 1), "sympy expression or a function"),
        ({"line": x}, (x, 1, 0), "lower one first"),
        ({"line": x}, (x, 0, sp.oo), "finite"),
        ({"line": x}, x, "variable and its range"),
        ([x], (x, 0, 1), "with their labels"),
    ],
)
def test_what_cannot_be_plotted_is_named(curves, over, message):
    with pytest.raises(cndp.InputError, match=message):
        draw.plot(curves, over)


def test_a_plot_follows_the_theme_with_the_algorithms_colours_and_labels_stay_text():
    page = draw.plot({"BringToEquilibrium": x, "<b>": 1}, (x, 0, 1))._repr_html_()
    assert "stroke:var(--cndp-bring_to_equilibrium" in page
    assert "<b>" not in page


def test_the_signature_takes_the_class_of_its_networks():
    city = examples.city(4)
    assert "μ = 0.535 and γ = 0.6687" in draw.signature(networks=[examples.three_towns(), city]).alt
    assert draw.signature(networks=[city]).alt == draw.signature(4, [city]).alt
    assert draw.signature(latencies="1 + log(1 + x)").alt == draw.signature().alt
    assert "many" not in draw.signature()._repr_html_()
    assert "1.126" in draw.signature(many=True)._repr_html_()
    for given in ({"degree": 1}, {"latencies": "x^3"}, {"latencies": cndp.LatencyClass.concave()}):
        with pytest.raises(cndp.InputError, match="Network 1 lies outside"):
            draw.signature(networks=[examples.three_towns(), city], **given)
    with pytest.raises(cndp.InputError, match="depend on n"):
        draw.signature(latencies="x^n")


PICTURES = {
    "signature": draw.signature,
    "plot": lambda: draw.plot({"square": x**2}, (x, 0, 1), "value"),
    "axes": lambda: draw.show(draw.axes("load", "time"), "Axes."),
    "map": lambda: draw.network(examples.braess()),
    "two maps": lambda: draw.network(*[cndp.relax(examples.three_towns())] * 2),
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_figure_for_a_journals_column_has_its_width_and_no_small_or_type_3_letters(name, tmp_path, monkeypatch):
    picture, sizes = PICTURES[name](), []
    before = picture._repr_html_()
    save = Figure.savefig

    def measured(figure, *given, **named):
        save(figure, *given, **named)
        sizes.extend(text.get_fontsize() for text in figure.findobj(Text) if text.get_text())

    monkeypatch.setattr(Figure, "savefig", measured)
    picture.save(tmp_path / "a.png", width=3.3, dpi=300)
    picture.save(tmp_path / "a.pdf", width=3.3)
    pdf = (tmp_path / "a.pdf").read_bytes()
    assert Image.open(tmp_path / "a.png").width == pytest.approx(990, abs=1)
    assert float(re.search(rb"MediaBox \[ 0 0 ([\d.]+)", pdf)[1]) == pytest.approx(3.3 * 72)
    assert b"/Type3" not in pdf
    assert min(sizes) >= 6.5
    assert picture._repr_html_() == before


@pytest.mark.parametrize("size", [{"width": 0}, {"width": 800}, {"dpi": -1}, {"dpi": 1e6}])
def test_a_senseless_size_is_refused(size, tmp_path):
    with pytest.raises(cndp.InputError):
        draw.signature().save(tmp_path / "a.png", **size)
