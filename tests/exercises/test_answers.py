"""The check of numbers and formulas. That each solution passes it is seen when the chapters run."""

import numpy as np
import pytest
import sympy as sp

import cndp
from cndp.exercises import check
from cndp.exercises._answers import ANSWERS, NEGATIVE_IF_RIGHT

R = sp.Rational


@pytest.mark.parametrize("exercise", ANSWERS)
def test_a_wrong_answer_is_told_so(exercise):
    for answer in (..., 19, None, "<b>", [1, 1, 1], sp.Symbol("u"), cndp.examples.three_towns(), sp.I):
        assert not check(exercise, answer)


def test_a_wrong_answer_gets_a_hint_and_a_right_one_may_take_many_forms():
    assert "Hint: At a small demand" in repr(check("useful-shortcut", 0.5))
    assert all(check("useful-shortcut", answer) for answer in (2 / 3, 0.6667, R(2, 3), "2/3", np.float64(2 / 3)))


def test_no_other_symbol_passes_for_the_right_one():
    d, ell = sp.symbols("d ell", positive=True)
    assert check("one-road", 2 * d * sp.sqrt(ell))
    assert check("one-road", sp.sqrt(4 * d**2 * ell))
    assert not check("one-road", 2 * ell * sp.sqrt(d))
    for name in [*"abcefghijklmnopqrstuvwxyzD", "mu", "lambda", "lle"]:
        assert not check("one-road", 2 * sp.Symbol(name) * sp.sqrt(ell))
        assert not check("one-road", 2 * d * sp.sqrt(sp.Symbol(name)))


def test_dots_in_a_list_are_asked_to_be_replaced():
    assert "three dots" in repr(check("why-four", [3, ...]))


def test_the_websites_formula_for_the_three_towns_is_the_solvers_cost():
    excess = sp.lambdify(sp.symbols("a b c"), sp.sympify(NEGATIVE_IF_RIGHT["beat-towns"]))
    for capacity in 10 ** np.random.default_rng(0).uniform(-1, 1, (60, 3)):
        assert excess(*capacity) + 31.23 == pytest.approx(cndp.equilibrium(cndp.examples.three_towns(), capacity).cost)
