import math
import random

import numpy as np
import pytest
import sympy
from sympy import Rational as R
from sympy import oo, root, sqrt

import cndp
from cndp import LatencyClass

# Table 1 of the paper: each algorithm alone, and the best of two. Floats are its three decimals.
TABLE = {
    0: (1, 1),
    R(1, 4): (R(3381, 3125), 1.064),
    R(1, 3): (R(283, 256), 1.083),
    R(1, 2): (R(31, 27), R(1849, 1657)),
    1: (R(5, 4), R(49, 41)),
    2: (1 + R(2, 9) * sqrt(3), R(311, 479) + R(180, 479) * sqrt(3)),
    3: (1 + R(3, 16) * root(16, 3), 1.369),
    4: (1 + R(4, 25) * root(125, 4), 1.418),
    oo: (2, R(9, 5)),
    "concave": (R(5, 4), R(49, 41)),
    "convex, or any": (2, R(9, 5)),
}


def assert_entry(value, expected):
    if isinstance(expected, float):
        assert round(float(value), 3) == expected
    else:
        assert sympy.simplify(value - expected) == 0


@pytest.mark.parametrize("name", TABLE)
def test_the_papers_table(name):
    named = {"concave": LatencyClass.concave(), "convex, or any": LatencyClass.general()}
    latencies = named.get(name) or LatencyClass.polynomials(name)
    assert_entry(latencies.single_guarantee, TABLE[name][0])
    assert_entry(latencies.best_of_two_guarantee, TABLE[name][1])


@pytest.mark.parametrize("degree", [0.25, 1 / 3, 0.5, 1, 2, 3, 4, 9])
def test_the_closed_forms_match_a_numerical_maximisation(degree):
    grid = np.linspace(0, 1, 1_000_001)
    share = grid * (1 - grid**degree)
    mu, gamma = share.max(), grid[share.argmax()]
    envelope = np.minimum(1 + gamma * (1 - grid), (np.sqrt(grid) + np.sqrt(mu * (1 - grid))) ** 2)
    delta = sympy.Symbol("Delta", positive=True)
    for each in (LatencyClass.polynomials(degree), LatencyClass.polynomials(delta)):
        found = [each.mu, each.gamma, each.anarchy_value, each.best_of_two_guarantee, each.p_star]
        expected = [mu, gamma, 1 / (1 - mu), envelope.max(), grid[envelope.argmax()]]
        assert [float(value.subs(delta, degree)) for value in found] == pytest.approx(expected, abs=3e-6)


def searched(function, loads):
    """μ and γ straight from the definition."""
    widths, loads = np.linspace(0, 1, 20_001)[:, None], np.asarray(loads)
    share = widths * (1 - function(widths * loads) / function(loads))
    return share.max(), widths[share.argmax(axis=0)].max()


WIDE = np.geomspace(1e-4, 1e7, 300)


@pytest.mark.parametrize(
    ("text", "function", "loads", "exact"),
    [
        ("x", lambda x: x, WIDE, R(1, 4)),
        ("4 + x", lambda x: 4 + x, WIDE, R(1, 4)),
        ("log(1+x)", np.log1p, WIDE, R(1, 4)),
        ("sqrt(x)", np.sqrt, WIDE, R(4, 27)),
        ("x^2", np.square, WIDE, 2 * sqrt(3) / 9),
        ("1 + x + x^2", lambda x: 1 + x + x * x, WIDE, 2 * sqrt(3) / 9),
        ("1 + 0.15x^4", lambda x: 1 + 0.15 * x**4, WIDE[100:], 4 / 5 ** R(5, 4)),
        ("(1 + 0.15x)^4", lambda x: (1 + 0.15 * x) ** 4, WIDE, 4 / 5 ** R(5, 4)),
        ("x/(1-x)", lambda x: x / (1 - x), [1 - 1e-9], 1),
        ("exp(x)", lambda x: np.exp(x - 1e5), [1e5], 1),
        ("sqrt(1+x^2)", lambda x: np.hypot(1, x), WIDE, R(1, 4)),
        ("x log(1+x)", lambda x: x * np.log1p(x), WIDE, 2 * sqrt(3) / 9),
        ("sqrt(1+x) - 1", lambda x: x / (np.sqrt(1 + x) + 1), WIDE, R(1, 4)),
        ("x tanh(x)", lambda x: x * np.tanh(x), WIDE, 2 * sqrt(3) / 9),
        ("x^2/(1+x)", lambda x: x * x / (1 + x), WIDE, 2 * sqrt(3) / 9),
    ],
)
def test_mu_is_exact_and_matches_the_definition(text, function, loads, exact):
    latencies = LatencyClass.of(text)
    assert latencies.exact
    assert sympy.simplify(cndp.mu(text) - exact) == 0
    assert (float(latencies.mu), float(latencies.gamma)) == pytest.approx(searched(function, loads), abs=3e-4)


@pytest.mark.parametrize(
    ("text", "function"), [("1 + log(1+x)", lambda x: 1 + np.log1p(x)), ("x^3 - x^2 + x", lambda x: x**3 - x * x + x)]
)
def test_a_numerical_mu_is_marked_and_the_guarantee_rests_on_a_bound(text, function):
    latencies, (mu, gamma) = LatencyClass.of(text), searched(function, WIDE)
    assert not latencies.exact
    assert isinstance(cndp.mu(text), sympy.Float)
    assert float(latencies.mu) == pytest.approx(mu, abs=1e-4)
    assert latencies.safe.mu > mu
    assert latencies.safe.gamma >= gamma
    net = cndp.Network([(0, 1, text, 1)], [(0, 1, 1)])
    assert cndp.scale_uniformly(net).guarantee == float(1 + latencies.safe.mu)


@pytest.mark.parametrize("edges", [5, 300])
def test_any_number_of_logarithms_has_the_concave_guarantee(edges):
    net = cndp.Network([(i, i + 1, f"{i + 2}*log(1 + {i + 1.5}x)", 1) for i in range(edges)], [(0, edges, 1)])
    assert cndp.best_of_two(net).guarantee == pytest.approx(49 / 41)


@pytest.mark.parametrize("unit", [1e-30, 1e-12, 1e12])
@pytest.mark.parametrize("text", ["1 + log(1+x)", "x^3 - x^2 + x", "x - log(1+x)", "log(sqrt(1 + x^4))", "cosh(x) - 1"])
def test_mu_has_no_unit(text, unit):
    plain, scaled = LatencyClass.of(text), LatencyClass.of(f"{unit}*({text})")
    assert float(scaled.mu) == pytest.approx(float(plain.mu), abs=1e-5)
    assert (scaled.exact, scaled.safe) == (plain.exact, plain.safe)


def random_formula(rng, depth):
    """Text, and the same function in numpy."""
    if not depth:
        factor, power = rng.choice([1, 0.15, 3.7]), rng.choice([0.5, 1, 1, 2, 2.3, 4])
        return f"{factor}*x^{power}", lambda x: factor * x**power
    (a, f), (b, g) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice(
        [
            (f"({a} + {b})", lambda x: f(x) + g(x)),
            (f"({a} * {b})", lambda x: f(x) * g(x)),
            (f"log(1 + {a})", lambda x: np.log1p(f(x))),
            (f"sqrt(2 + {a})", lambda x: np.sqrt(2 + f(x))),
            (f"({b} + atan({a}))", lambda x: g(x) + np.arctan(f(x))),
            (f"({b} + tanh({a}))", lambda x: g(x) + np.tanh(f(x))),
            (f"({b} + exp(-{a}))", lambda x: g(x) + np.exp(-f(x))),
            (f"({b} * {a}/(1 + {a}))", lambda x: g(x) * f(x) / (1 + f(x))),
        ]
    )


@pytest.mark.slow
def test_no_proven_bound_lies_below_the_definition():
    rng, proved = random.Random(0), 0
    for _ in range(60):
        text, function = random_formula(rng, 2)
        try:
            safe = LatencyClass.of(text).safe
        except cndp.InputError:  # many of these are not semi-convex
            continue
        mu, gamma = searched(function, np.geomspace(0.05, 1e5, 60))
        assert mu <= safe.mu + 1e-6, text
        assert gamma <= safe.gamma + 2e-4, text
        proved += bool(safe.mu < 1)
    assert proved >= 35


def test_a_kink_is_not_taken_for_a_straight_line():
    x = sympy.Symbol("x")
    mu, gamma = searched(lambda x: np.maximum(x, 9 * x - 8), WIDE)
    latencies = LatencyClass.of(sympy.Max(x, 9 * x - 8))
    assert latencies.safe.mu >= mu > 1 / 2
    assert latencies.safe.gamma >= gamma
    assert float(latencies.mu) == pytest.approx(mu, abs=1e-3)


def test_a_network_has_the_class_of_its_worst_latency():
    net = cndp.Network([(0, 1, "x^3", 1), (0, 1, "log(1+x)", 1), (0, 1, 2, 0)], [(0, 1, 1)])
    assert float(cndp.mu(net)) == pytest.approx(0.75 / 4 ** (1 / 3))


@pytest.mark.parametrize("degree", [-1, math.nan, "four", None])
def test_a_bad_degree_is_named(degree):
    with pytest.raises(cndp.InputError, match="degree"):
        LatencyClass.polynomials(degree)
