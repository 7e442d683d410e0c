import pytest
import sympy

import cndp
from cndp import draw, examples
from cndp.draw._figures import encoded


def test_a_name_stays_text_in_tables_and_pictures():
    name = "<b>$a_"
    design = cndp.relax(cndp.Network([(name, "$\\(", "x", 1)], [(name, "$\\(", 1)]))
    assert "&lt;b&gt;<span>$</span>a_" in design._repr_html_()
    assert "&lt;b&gt;$a_" in design.network._repr_html_()
    picture = draw.network(design, titles=[name + "$"])
    assert encoded(picture.figure).startswith(b"\x89PNG")
    assert name in [text.get_text() for text in picture.figure.axes[0].texts]


@pytest.mark.parametrize("size", [2, 4, 12])
def test_a_network_without_positions_gets_a_layout(size):
    city = examples.city(size)
    assert f"{size * size} nodes" in cndp.Network(city.edges, city.commodities)._repr_html_()


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        ("-b*(g - 1)/a", r"\frac{b \left(1 - g\right)}{a}"),
        ("(g - 1)**2", r"\left(1 - g\right)^{2}"),
        ("(g - 1)**3", r"\left(g - 1\right)^{3}"),
        ("-g + b + 1", "1 + b - g"),
        ("sqrt(a)/sqrt(b)", r"\sqrt{\frac{a}{b}}"),
        ("sqrt(a - 1)*sqrt(b - 2)", r"\sqrt{a - 1} \sqrt{b - 2}"),
        ("sqrt(3)/3", r"\frac{1}{\sqrt{3}}"),
        ("2*sqrt(3)/9", r"\frac{2 \sqrt{3}}{9}"),
        ("Derivative(f(a), a, a)", "f''(a)"),
    ],
)
def test_a_formula_is_written_as_the_text_would_write_it(formula, written):
    symbols = {name: sympy.Symbol(name, positive=True) for name in "abg"}
    value = sympy.sympify(formula, locals=symbols)
    if formula.startswith("-b"):
        value = sympy.factor(value)
    assert draw.formulas({"y": value}) == f"y = {written}"


def test_words_are_set_as_words_and_a_decimal_is_only_near():
    assert draw.formulas({"mean time": 0.75, "p^*": 1}) == r"\text{mean time} \approx 0.75,\qquad p^* = 1"
