"""Typed latencies, and the assumption that they must meet."""

import contextlib
import math

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import cndp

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
        ("3(1+0.15x)⁴", 3 * 1.6**4),
        ("x^2 ln(1+x)", 16 * math.log(5)),
        ("e^x", math.exp(4)),
        ("x^2^2", 256),
        ("x/(5-x)", 4),
        ("x^100", 4.0**100),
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
        ("", "missing"),
        ("x +", "missing at the end"),
        ("(x", "closing bracket"),
        ("x)", "opening bracket"),
        ("x2", r"\* or \^ is missing"),
        ("1 000x", r"\* or \^ is missing"),
        ("2y", "'y' is not known"),
        ("__import__('os')", "not known"),
        ("v/z^2", "not known"),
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
        (y * sympy.Symbol("a"), "more than one symbol"),
        (sympy.I * y, "no real number"),
        (sympy.Function("f")(y), "differentiate"),
        (math.nan, "not a finite number"),
        (None, "not None"),
        (-1, "not be negative"),
        ("x - 1", "not be negative.* x = 0 "),
        ("5 - x", "increasing.* x = 0 "),
        ("x + sin(x)", "semi-convex.* x = 1.72 "),
        ("x/(1+x)", "without bound.*near 1 "),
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
    monkeypatch.setattr(sympy, "lambdify", lambda *a, **k: calls.append(a) or lambdify(*a, **k))
    edges = [(i, i + 1, f"{i + 2} + {i + 3}x^3/(1 - x)", 1) for i in range(500)]
    design = cndp.best_of_two(cndp.Network(edges, [(0, 500, 1)]))
    assert len(calls) == 3  # the value and two derivatives
    assert design.guarantee == 9 / 5
