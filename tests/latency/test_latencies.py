"""Typed latencies, and the assumption that they must meet."""

import contextlib
import math

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import cndp
from cndp._engine import lazy
from cndp.examples import three_towns
from tests.oracles import assert_equilibrium

y = sympy.Symbol("y")


def value(latency, load):
    return cndp.equilibrium(cndp.Network([(0, 1, latency, 0)], [(0, 1, load)]), [1]).latency[0]


@pytest.mark.parametrize(
    ("latency", "at_four"),
    [
        *[(text, 9) for text in ("2x+1", " 1 + 2 · X ", "2×x + 1", "2(x + ½)", "1 + 2v/z", "3x − x + 1", "1 + 4/2x")],
        *[(text, 16) for text in ("x^2", "x²", "X**2", "x x", "(v/z)²", "S(x) = x^2", "S_e(v/z) = x^{2}", "2^x")],
        *[(text, 2) for text in ("√x", "sqrt(x)", "x^0.5", "x^(1/2)", "√(x)", "x^.5", "x^1/2", "2", "5e-1x")],
        ("1 + 0.15 (v/z)^4", 1 + 0.15 * 256),
        ("1+0.15(v/c)^4", 1 + 0.15 * 256),
        (r"t(v/c) = 1 + 0.15\left(\frac{v}{c}\right)^{4}", 1 + 0.15 * 256),
        ("pow(x,4)", 256),
        ("2pow(1 + x, 1/2)", 2 * math.sqrt(5)),
        (r"\frac{x}{2}+1", 3),
        ("\frac{x}{2}+1", 3),  # as typed without the r
        (r"$\frac12 x \cdot \sqrt{x}$", 4),
        (r"\dfrac{x^{2}}{1+\frac{x}{4}}", 8),
        (r"\sqrt[3]{2x} + \ln(1+x)", 2 + math.log(5)),
        (r"x^\frac{3}{2}", 8),
        (sympy.Max(1, 2 * y), 8),
        ("sqrt((x-4)^2) + 2x", 8),
        ("3(1+0.15x)⁴", 3 * 1.6**4),
        ("x^2 ln(1+x)", 16 * math.log(5)),
        ("e^x", math.exp(4)),
        ("x^2^2", 256),
        ("x/(5-x)", 4),
        ("x^100", 4.0**100),
        ("LambertW(x e^4)", 4),
        ("1 + ((x - 1) + sqrt((x - 1)^2 + 4x))/4", 3),
        ("Piecewise((x, x < 1), (2 - 1/x, x < 3), (x - 4/3, True))", 8 / 3),  # x²S′ is constant in the middle
        (y**2 + sympy.Float(0.5), 16.5),
        (y + sympy.erf(y) * y**2, 4 + 16 * math.erf(4)),
        (sympy.Rational(3, 2), 1.5),
    ],
)
def test_a_latency_means_what_it_says(latency, at_four):
    assert value(latency, 4) == pytest.approx(at_four)


@pytest.mark.parametrize(
    ("latency", "message"),
    [
        ("0,15x", "comma"),
        ("pow(x,0,5)", "comma"),
        ("0,15pow(x,4)", "comma"),
        ("pow(x)", "base and an exponent"),
        ("floor(x)", "'floor' is not known"),
        (r"\frac{x}", "ends too early"),
        (r"1\frac{1}{2}x", "mixed number"),
        ("", "ends too early"),
        ("x +", "ends too early"),
        ("(x", "closing bracket"),
        ("x)", "opening bracket"),
        ("x2", r"\* or \^ is missing"),
        ("1 000x", r"\* or \^ is missing"),
        ("2y", "letters, but no x"),
        ("__import__('os')", "not known"),
        ("v/z^2", "letters, but no x"),
        ("e^2x", "two ways"),
        ("√2x", "two ways"),
        ("x/2(1+x)", "two ways"),
        ("1½x", "mixed number"),
        ("log x", "needs brackets"),
        ("x + 1/0", "no real number"),
        ("9^9^9^9", "exponent above 100"),
        ("((x^50)^50)^50", "exponent above 100"),
        ("(((9^99)^99)^99)x", "too large"),
        ("exp(exp(exp(9)))", "too large"),
        ("1e999999999", "too large"),
        ("(" * 50 + "x" + ")" * 50, "nested more than 20"),
        ("-" * 900 + "x", "nested more than 20"),
        ("x+" * 600 + "x", "longer than 1000"),
        (y * sympy.Symbol("a"), "letters, but no x"),
        (sympy.I * y, "no real number"),
        (sympy.Function("f")(y), "differentiate"),
        (math.nan, "not a finite number"),
        (None, "not None"),
        (-1, "not be negative"),
        ("x - 1", "not be negative.* x = 0 "),
        ("5 - x", "increasing.* x = 0 "),
        ("x + sin(x)", "semi-convex.* x = 1.72 "),
        ("x/(1+x)", "without bound.*near 1 "),
        ("1e-20*(5 - x)", "increasing.* x = 0 "),
        ("1e-20*(x - 1)", "not be negative"),
        ("1e-20*(x + sin(x))", "semi-convex.* x = 1.72 "),
        (sympy.Piecewise((1 + y, y <= 1), (5 + y, True)), "jumps at x = 1\\."),
        (sympy.Piecewise((1 + y, y < 2.5), (1.00001 + y, True)), "jumps at x = 2.5\\."),
        (sympy.Piecewise((1 + y, y < 1e-9), (1.5 + y, True)), "jumps at x = 1e-09"),
        (sympy.Piecewise((9, (y > 3) & (y < 3.001)), (y, True)), "jumps at x = 3\\."),
        (y + sympy.Heaviside(y - 3), "jumps at x = 3\\."),
        (sympy.Piecewise((2 * y, y <= 1), ((19 + y) / 10, True)), "falls at its kink at x = 1\\."),
        (1e-15 * sympy.Min(y, 0.999 * y + 0.002), "falls at its kink at x = 2\\."),
        ("100 + 100x - sqrt((x-7)^2)/10", "falls at its kink at x = 7\\."),
        ("2 + x + tanh(10000(x - 3))", "semi-convex.* x = 3 "),
        ("x - 0.9*exp(-1000000*(x-1.03)^2)", "increasing.* near x = 1.0[23]"),
        ("x - 0.9*exp(-1e18*(x-1.03)^2)", "increasing.* near x = 1.03"),
        ("x - 0.9e-8*exp(-1e22*(x-1.03e-8)^2)", r"increasing.* near x = 1.0\d*e-08"),
        ("1 + x - 9/(1 + 1e16(x - 53)^2)", "near x = 53"),
        ("x + tanh(1e9(x - 1.03))/9 - tanh(1e9(x - 1.0301))/9", "near x = 1.03"),
        ("Min(x, 0.1 + 1e9(x - 1.03)^2)", "near x = 1.03"),
        ("Piecewise((0.1, (x - 1.03)^2 < 1e-12), (x, True))", "near x = 1.03"),
        ("x + 1e-12/(x - 1.03)^2", "near x = 1.03"),
        ("x + sqrt((x - 1.03)^2 - 1e-8)/1e9", "near x = 1.03"),
        (y + sympy.Ei(1 + y), "cannot be tested.* uses Ei"),
        ("1/x", "finite"),
        ("1 - sqrt(1-x)", "finite.* x = 1 "),
    ],
)
def test_a_fault_is_named(latency, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.mu(latency)


PIECES = [*"xxx0129+-*/^^(())√²e=. ", "0.5", "1e99", "99", "pi", "exp(", "log(", "tan(", "v/z"]


@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
@settings(derandomize=True, max_examples=1500, deadline=None)
def test_any_text_is_a_latency_or_an_input_error(text):
    with contextlib.suppress(cndp.InputError):
        assert cndp.relax(cndp.Network([(0, 1, text, 0)], [(0, 1, 1)])).cost >= -1e-12


def test_sympy_differentiates_a_shape_once_for_all_its_edges(monkeypatch):
    calls, lambdify = [], sympy.lambdify
    monkeypatch.setattr(lazy.sympy, "lambdify", lambda *a, **k: calls.append(a) or lambdify(*a, **k))
    edges = [(i, i + 1, f"{i + 2} + {i + 3}x^3/(1 - x)", 1) for i in range(500)]
    design = cndp.best_of_two(cndp.Network(edges, [(0, 500, 1)]))
    assert len(calls) == 3  # the value and two derivatives
    assert design.guarantee == 9 / 5


def test_an_upward_kink_keeps_the_bound_true_and_the_designs_equilibria():
    # The town roads' best load is the kink at 2, since x²S′ steps from 4 to 36 there. They weigh 2 + 10/2.
    town = sympy.Max(y, 9 * y - 16)
    net = cndp.Network([("A", "B", town, 10), ("B", "C", town, 10), ("A", "C", "11 + x", 1)], three_towns().commodities)
    assert cndp.relax(net).cost == pytest.approx(2 * (7 + 7 + 13))
    for solve in (cndp.bring_to_equilibrium, cndp.best_of_two, cndp.improve, cndp.optimum):
        design = solve(net)
        assert_equilibrium(design, lambda edge, x: 11 + x if edge.price == 1 else max(x, 9 * x - 16))
        assert design.ratio <= design.guarantee
    assert cndp.bring_to_equilibrium(net).latency == pytest.approx([7, 7, 13])


def kinked(constant):
    """The first road's marginal cost is 2x below the load 1, and 4x − 1 above it. So it jumps from 2 to 3."""
    return cndp.Network([(0, 1, "Max(x, 2x - 1)", 1), (0, 1, constant, 0)], [(0, 1, 3)], capacity=[1, 1])


@pytest.mark.parametrize(("constant", "flow"), [(1, 0.5), (1.9, 0.95), (5, 1.5)])
def test_beside_a_kink_the_marginal_tolls_bring_about_the_system_optimum(constant, flow):
    best = cndp.system_optimum(kinked(constant))
    assert best.flow[0] == pytest.approx(flow)
    assert cndp.equilibrium(best.network, tolls=cndp.marginal_tolls(best)).flow == pytest.approx(best.flow)


def test_at_a_kink_there_is_no_system_optimum_and_no_marginal_toll():
    with pytest.raises(cndp.InputError, match="Edge 0.*kink at x = 1,"):
        cndp.system_optimum(kinked(2.5))
    with pytest.raises(cndp.InputError, match="Edge 0.*kink at x = 1,"):
        cndp.marginal_tolls(cndp.relax(cndp.Network([(0, 1, "Max(x, 2x - 1)", 1.5)], [(0, 1, 3)])))


def test_a_latency_that_starts_flat_has_its_optimum():
    # The three towns' optimum loads the town roads above 1, where nothing has changed.
    town = sympy.Max(1, y)
    net = cndp.Network([("A", "B", town, 4), ("B", "C", town, 4), ("A", "C", "5 + x", 1)], three_towns().commodities)
    assert cndp.optimum(net).cost == pytest.approx(cndp.optimum(three_towns()).cost)


def test_a_price_beyond_the_reach_of_floats_is_refused():
    with pytest.raises(cndp.InputError, match="Edge 0.*price is too high"):
        cndp.relax(cndp.Network([(0, 1, "x/(1-x)", 1e40)], [(0, 1, 1)]))
