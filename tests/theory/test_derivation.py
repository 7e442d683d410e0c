"""Each step of `derive_mu`, held against the definitions in many-digit arithmetic."""

import random

import mpmath
import pytest
import sympy as sp
from bs4 import BeautifulSoup

import cndp
from tests.theory.test_theory import random_formula

X, WIDTH = sp.symbols("x gamma", positive=True)
FAR = mpmath.mpf(10) ** 40


class Checker:
    """It knows only the latency, with numbers for its letters, and what the formulas have named so far."""

    def __init__(self, latency, letters):
        self.letters = letters
        self.latency = latency.subs(letters)
        self.named = {}

    def spelt_out(self, formula):
        s = self.latency
        formula = formula.xreplace(self.letters).xreplace(self.named)
        formula = formula.replace(sp.Function("S"), lambda load: s.subs(X, load))
        formula = formula.replace(sp.Function("share"), lambda at, g: g * (1 - s.subs(X, g * at) / s.subs(X, at)))
        formula = formula.replace(sp.Derivative, lambda f, variable: f.diff(variable))
        return formula.replace(sp.Function("elasticity"), lambda f: X * f.diff(X) / f)

    def value(self, formula, load, width):
        if formula.func == sp.Max and formula.has(sp.Limit):
            return max(self.value(each, load, width) for each in formula.args)
        if isinstance(formula, sp.Limit):
            end = formula.args[2].subs(self.letters)
            load = FAR if end == sp.oo else 1 / FAR if end == 0 else mpmath.mpf(end.evalf(300)) * (1 - 1 / FAR)
            formula = formula.args[0]
        return sp.lambdify((X, WIDTH), self.spelt_out(formula), "mpmath")(load, width)


@mpmath.workdps(400)
def assert_each_step_holds(text, function, letters=None, end=None):
    """`function` is the latency once more, as plain Python."""
    derivation = cndp.derive_mu(text)
    latency = derivation.steps[0][1].rhs
    letters = {each: sp.Rational(letters[each.name]) for each in latency.free_symbols - {X}}
    checker = Checker(latency, letters)
    largest = 2.5 if latency.has(sp.tanh) else 45  # beyond which no digit of 1 − tanh² is left
    loads = list(map(mpmath.mpf, (0.03, 0.6, 2, largest) if end is None else (end / 9, end / 2, 0.9 * end)))
    assert [float(checker.value(latency, x, 0)) for x in loads] == pytest.approx([function(float(x)) for x in loads])
    checker.named = {sp.Symbol("μ(S)"): derivation.mu.subs(letters), sp.Symbol("γ(S)"): derivation.gamma.subs(letters)}
    bound = None
    for reason, step in derivation.steps:
        assert reason.endswith(".")
        if not step.is_Relational:
            continue
        if step.lhs.is_Symbol and step.lhs.name in ("gamma^*", "gamma_0"):  # each is where a slope in γ vanishes
            checker.named[step.lhs] = step.rhs.subs(letters)
            curve = checker.spelt_out(sp.Function("share")(X, WIDTH) if step.lhs.name == "gamma^*" else bound)
            step = sp.Eq(curve.diff(WIDTH).subs(WIDTH, checker.named[step.lhs]), 0, evaluate=False)
        if step.rel_op == "<=" and step.lhs.func.__name__ == "share":
            bound = step.rhs
        slack = 2e-4 if step.has(sp.Float, sp.Limit) else 1e-9
        if step.has(sp.Limit) and latency.has(sp.log):  # whose elasticity fades slowly
            slack = 0.01
        for load, width in zip(loads, map(mpmath.mpf, ("0.2", "0.5", "0.9", "0.7"))):
            gap = (
                checker.value(step.lhs, load, width) - checker.value(step.rhs, load, width) if step.rhs != sp.oo else 0
            )
            assert {"==": abs(gap), "<=": gap, ">=": -gap}[step.rel_op] <= slack, (text, reason, step, load)
    whole = cndp.LatencyClass.of(text)
    assert (derivation.mu, derivation.gamma) == (whole.mu, whole.gamma)
    return derivation


E, LOG = mpmath.exp, mpmath.log
CASES = {  # the latency, μ by hand, and words that tell the way
    "2 + 3x^2": (lambda x: 2 + 3 * x**2, 2 / 27**0.5, "has a limit"),
    "sqrt(x)": (lambda x: x**0.5, 4 / 27, "same at every load"),
    "1 + x + x^3": (lambda x: 1 + x + x**3, 0.75 / 4 ** (1 / 3), "At large loads"),
    "(1 + 0.15x)^4": (lambda x: (1 + 0.15 * x) ** 4, 0.8 / 5**0.25, "At large loads"),
    "log(1 + x)": (lambda x: LOG(1 + x), 1 / 4, "At small loads"),
    "x^2/(1 + x)": (lambda x: x * x / (1 + x), 2 / 27**0.5, "At small loads"),
    "sqrt(1 + x) - 1": (lambda x: (1 + x) ** 0.5 - 1, 1 / 4, "integrate"),
    "x + 1 - exp(-x)": (lambda x: x + 1 - E(-x), 1 / 4, "elasticity tends to 1"),
    "x + atan(x)": (lambda x: x + mpmath.atan(x), 1 / 4, "weighted mean"),
    "1 + log(1 + x)": (lambda x: 1 + LOG(1 + x), 0.10063, "search"),
    "x^3 - x^2 + x": (lambda x: x**3 - x * x + x, 0.48323, "Counting the roots"),
    "exp(x)": (E, 1, "faster than any power"),
    "1 + x^2.345678": (lambda x: 1 + x**2.345678, 2.345678 / 3.345678 ** (1 + 1 / 2.345678), "has a limit"),
    "(0.15x)^2.345678": (lambda x: (0.15 * x) ** 2.345678, 2.345678 / 3.345678 ** (1 + 1 / 2.345678), "every load"),
}


@pytest.mark.parametrize("text", CASES)
def test_each_kind_of_latency_is_derived_in_its_own_way(text):
    function, mu, words = CASES[text]
    derivation = assert_each_step_holds(text, function)
    assert float(derivation.mu) == pytest.approx(mu, abs=1e-5)
    assert any(words in reason for reason, _ in derivation.steps)
    page = BeautifulSoup(derivation._repr_html_(), "html.parser")
    assert len(page.select("li > .math")) == len(derivation.steps)
    assert bool(page.svg) == any("search" in reason for reason, _ in derivation.steps[:-4])


@pytest.mark.parametrize(
    ("text", "function", "end"),
    [
        ("x/(1 - x)", lambda x: x / (1 - x), 1),
        ("3/(2 - x)", lambda x: 3 / (2 - x), 2),
        ("2(1 + 0.25x/(1 - x))", lambda x: 2 + 0.5 * x / (1 - x), 1),
        ("1/(1 - x)^2", lambda x: (1 - x) ** -2, 1),
    ],
)
def test_a_latency_with_a_pole_has_mu_one(text, function, end):
    assert assert_each_step_holds(text, function, end=end).mu == 1


LETTERS = {
    "a + b x^Δ": lambda x, a, b, n: a + b * x**n,
    "a(1 + b (v/c)^n)": lambda x, a, b, n: a * (1 + b * x**n),
    "1 + x + x^n": lambda x, a, b, n: 1 + x + x**n,
    "(1 + a x)^n": lambda x, a, b, n: (1 + a * x) ** n,
    "a x^2/(b + x)": lambda x, a, b, n: a * x * x / (b + x),
    "a log(1 + bx)": lambda x, a, b, n: a * LOG(1 + b * x),
    "sqrt(a + b x^2)": lambda x, a, b, n: (a + b * x * x) ** 0.5,
    "a + b x/(n - x)": lambda x, a, b, n: a + b * x / (n - x),
}


@pytest.mark.parametrize("values", [(0.25, 3, 0.5), (7, 0.5, 3.5)])
@pytest.mark.parametrize("text", LETTERS)
def test_a_derivation_with_letters_holds_for_their_values(text, values):
    a, b, n = values
    end = n if "n - x" in text else None
    letters = {"a": a, "b": b, "n": n, "Δ": n}
    derivation = assert_each_step_holds(text, lambda x: LETTERS[text](x, *values), letters, end)
    numbers = {each: letters[each.name] for each in derivation.steps[0][1].rhs.free_symbols - {X}}
    plain = cndp.LatencyClass.of(derivation.steps[0][1].rhs.subs(numbers))
    found = [float(each.subs(numbers)) for each in (derivation.mu, derivation.gamma)]
    assert found == pytest.approx([float(plain.mu), float(plain.gamma)])


@pytest.mark.slow
def test_each_step_holds_on_generated_latencies():
    rng, derived = random.Random(3), 0
    for _ in range(40):
        text, function = random_formula(rng, 2)
        try:
            cndp.derive_mu(text)
        except cndp.InputError:  # many of these are not semi-convex
            continue
        assert_each_step_holds(text, function)
        derived += 1
    assert derived >= 25


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a + b log(1 + x)", "no formula .* at most 1/4"),
        ("x/(1 + (a - 3)x)", "no formula"),
        ("a^x", "no formula"),
        ("a - b x", "With a = 2, b = 3: .* increasing"),
        ("sqr(x)", "'sqr' is not known"),
        ("T + t x", "both T and t"),
        ("max(a, x)", "letters go only with"),
        ("γ + x", "not known"),
        ("*".join(f"({i} + x)" for i in range(1, 100)), "too long"),
        ("+".join(f"x^{letter}" for letter in "abcdfgh"), "6 letters"),
    ],
)
def test_a_long_formula_is_refused_and_so_are_letters_that_could_mislead(text, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.derive_mu(text)


def test_letters_keep_their_spelling_and_stay_out_of_networks():
    assert {str(each) for each in cndp.mu(r"t_{0}(1 + \alpha x^\Delta) + B").free_symbols} == {"Delta"}
    assert cndp.mu(sp.sympify("a + b*x**2")) == cndp.mu("A + Bx²") == 2 * sp.sqrt(3) / 9
    with pytest.raises(cndp.InputError, match="'a' is not known"):
        cndp.Network([(0, 1, "a + x", 1)], [(0, 1, 1)])


def test_mu_and_gamma_may_come_from_different_ends():
    reasons = " ".join(reason for reason, _ in cndp.derive_mu("sqrt(1 + x^2)").steps)  # as in Exercise 4.3
    assert "At large loads the elasticity tends to 1" in reasons
    assert "At small loads the elasticity of x S′(x) tends to 2" in reasons
