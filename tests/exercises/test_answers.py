"""The check of numbers and formulas. That each solution passes it is seen when the chapters run."""

import re

import numpy as np
import pytest
import sympy as sp

import cndp
from cndp.exercises import Answer, _answers, check
from cndp.exercises._answers import ANSWERS, NEGATIVE_IF_RIGHT
from cndp.exercises._marking import precision
from tests.browsing import ROOT
from tests.exercises.spellings import CASES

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


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("exercise", "text", "verdict"), CASES, ids=lambda each: ascii(each)[:30])
def test_text_is_read_as_people_write_it(exercise, text, verdict):
    result = check(exercise, text)
    assert result.text.startswith((verdict, f"Not yet. {verdict}"))
    assert bool(result) == (verdict == "Right.")
    assert "latenc" not in result.text


def test_the_verdict_shows_how_text_was_read():
    assert "Read as ((1 + λ^2)/2)·λ." in check("sharp-left-end", "(1+λ²)/2λ").text
    assert check("one-road", "2 d sqrt(l)").text == "Right. Read as 2·d·sqrt(ℓ)."
    assert check("budget-tight", "1,333").text == "Right. Read as 1.333."
    assert check("fan-two", ["18%", 0.44]).text == "Right. Read as (18/100)."
    assert check("budget-tight", "\frac{4}{3} \times 1")  # with a form feed and a tab, as plain quotes give them
    assert check("beat-towns", ["0,688", "0.688", "2.47"])


def test_a_number_that_just_misses_is_told_what_the_question_wants():
    assert check("threshold", 4013.1)
    assert check("threshold", 4012).text.startswith("Not yet, but close. Give one decimal.")
    assert check("who-wins", 26.01).text.startswith("Not yet, but close. Give a whole number.")
    assert check("fan-two", [0.18, 0.441]).text.startswith("Not yet, but close. Give four significant digits")
    assert "a list of 2 values" in check("fan-two", 0.18).text


def test_each_question_for_a_number_says_how_exact_it_must_be():
    book = "".join(path.read_text() for path in ROOT.glob("notebooks/*.md"))
    questions = dict(re.findall(r":label: ex-(\S+)\n(.*?)\n:::", book, re.DOTALL))
    for name, answer in ANSWERS.items():
        if answer.values and not answer.symbols:
            assert precision(ANSWERS[name]) in " ".join(questions[name].split()), name


def test_a_network_that_is_not_yet_right_is_drawn():
    verdict = check("relaxation-gap", cndp.Network([("Here", "There", "2 + x", 1)], [("Here", "There", 1)]))
    assert not verdict  # with one road, the relaxation is the optimum
    assert re.search("<svg.*There", verdict._repr_html_(), re.DOTALL)


def test_a_solver_that_gives_up_leads_to_a_verdict(monkeypatch):
    monkeypatch.setattr(_answers, "SECONDS", 0)
    edges = [("A", "B", "x", 1), ("B", "C", "x", 1), ("A", "C", 3, 0)]
    undecided = cndp.Network(edges, [("A", "B", 1), ("B", "C", 1), ("A", "C", 0.6)])
    assert "Try a smaller network" in check("relaxation-gap", undecided).text

    def gives_up(*_):
        raise cndp.SolverError("No equilibrium was reached.")

    monkeypatch.setattr(_answers, "equilibrium", gives_up)
    assert check("beat-towns", [1, 1, 1]).text == "Not yet. No equilibrium was reached."


@pytest.mark.parametrize(
    ("own", "right", "wrong"),
    [
        (Answer("7/3", "Even out."), ["2,333", 7 / 3], ["2.33", "two-roads"]),
        (Answer(-2 / 3, "Even out."), ["-0.6667", "−0.6666"], ["0.6667", "-0.6665"]),
        (Answer(0, "Even out."), ["0", 0.1 + 0.2 - 0.3], ["0.001"]),
        (Answer([1, "√2"], "Even out."), [[1, 1.414]], [[1.414, 1]]),
        (Answer("2d√ℓ", "Even out.", ["d", "ell"]), ["sqrt(4 l) d"], ["2dl"]),
    ],
)
def test_an_answer_of_ones_own_is_checked_and_gives_its_hint(own, right, wrong):
    assert all(check(own, each) for each in right)
    assert not any(check(own, each) for each in wrong)
    assert check(own, wrong[0]).text.endswith("Hint: Even out.")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["2d", ""], "'d' is not known"),
        (["1,500", ""], "Write decimals with a point"),
        (["1/0", ""], "not one finite value"),
        ([1, "", (), "exact"], "the precision"),
        ([[1, 2], "", (), "", ["Time"]], "one box for each"),
    ],
)
def test_an_answer_of_ones_own_that_cannot_be_checked_is_refused(arguments, cause):
    with pytest.raises(cndp.InputError, match=cause):
        Answer(*arguments)
