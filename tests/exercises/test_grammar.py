"""Latencies, answers and the website's boxes share one grammar."""

import math
import random

import pytest
import sympy

import cndp
from cndp._engine import grammar, read_latency
from cndp.exercises import Answer, check
from cndp.exercises._reading import readings
from tests.browsing import ROOT
from tests.exercises.spellings import CASES

# Each function's value at 1/2, to six digits, from tables.
AT_A_HALF = {"erf": 0.520500, "LambertW": 0.351734, "asin": 0.523599, "atanh": 0.549306, "Abs": 0.5, "sign": 1}
AT_A_HALF |= {"arctan": 0.463648, "ln": -0.693147, "cbrt": 0.793701, "asinh": 0.481212, "Heaviside": 1}
LEAVES = ["x", "x", "2", "3", "0.5", "e", "pi", "½", "1e-1"]
FORMS = ["{} + {}", "{} − {}", "{}·{}", "({})/({})", "({})({})", "({})^({})", "({})²", "-({})", "√({})", "pow({}, {})"]
FORMS += [r"\frac{{{}}}{{{}}}", r"\sqrt[3]{{{}}}", "max({}, {})", *(f"{name}({{}})" for name in grammar.FUNCTIONS)]
PIECES = [*"0123456789,.+-*/^()(){}[] %=√∛²⅓πμλℓdlex<|?😀", "1,333", "1.250,5", "**", "≈", "lam", "\\", "\t", "\f"]
PIECES += [
    r"\frac",
    r"\sqrt",
    r"\sqrt[",
    r"\cdot",
    r"\left(",
    r"\right)",
    "pow(",
    "ln",
    "Piecewise",
    *grammar.FUNCTIONS,
]


def formula(rng, depth):
    if not depth or rng.random() < 0.2:
        return rng.choice(LEAVES)
    return rng.choice(FORMS[:13] if rng.random() < 0.7 else FORMS).format(*(formula(rng, depth - 1) for _ in range(2)))


@pytest.mark.parametrize(("name", "value"), AT_A_HALF.items())
def test_an_answer_may_use_the_functions_of_a_latency(name, value):
    assert check(Answer(value, ""), f"{name}(1/2)")
    assert check(Answer(f"{name}(x)", "", "x"), f"2{name}(x)/2")


def test_what_is_read_as_a_latency_has_the_same_value_as_an_answer():
    rng = random.Random(0)
    compared = 0
    for text in {formula(rng, 2) for _ in range(400)}:
        [(value, _), *_] = readings(text, {"x": 0.7})
        try:
            expression = read_latency(text).expression
        except cndp.InputError:
            continue
        latency = expression.subs(dict.fromkeys(expression.free_symbols, sympy.Float(0.7))).evalf()
        if latency.is_real and math.isfinite(value):
            assert value == pytest.approx(float(latency), rel=1e-9, abs=1e-12), text
            compared += 1
    assert compared > 200


READ = """([texts, at, spellings]) => texts.map((text) => {
  try {
    return cndpReadings(text, at, spellings).map((term) => [term.value, term.text]);
  } catch (reason) {
    return reason;
  }
})"""


@pytest.mark.browser
def test_the_websites_script_reads_generated_text_as_python_does(browser):
    rng = random.Random(1)
    texts = [text for _, text, _ in CASES] + [formula(rng, 3) for _ in range(1500)]
    texts += ["".join(rng.choices(PIECES, k=rng.randint(1, 7))) for _ in range(6000)]
    for a, b in ((rng.randint(-99, 99), rng.randint(1, 30)) for _ in range(300)):
        sides = [f"{a}/{b}", f"{a / b + rng.choice([0, 0.01]):.{rng.randint(0, 3)}f}", f"{a / b:.0%}", f"{a / b:.1e}"]
        texts.append(" = ".join(rng.sample(sides, rng.randint(2, 3))))
    at = {"x": 0.7, "d": 0.3, "ell": 0.6, "lambda": 0.9}
    with browser.new_page() as page:
        page.add_script_tag(path=ROOT / "cndp/_site/static/reading.js")
        scripts = page.evaluate(READ, [texts, at, grammar.SPELLINGS])
    assert 2000 < sum(isinstance(each, list) for each in scripts) < 6000
    for text, script in zip(texts, scripts, strict=True):
        try:
            terms = readings(text, at)
        except cndp.InputError as error:
            has_two_faults = "," in text  # the script finds a stray comma while it reads, and Python afterwards
            assert script == str(error) or (has_two_faults and isinstance(script, str)), text
            continue
        assert [read for _, read in script] == [term.text for term in terms], text
        values = [term.value for term in terms]
        assert [value for value, _ in script] == pytest.approx(values, rel=1e-6, abs=1e-9, nan_ok=True), text
