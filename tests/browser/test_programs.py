"""A cell of the website runs only what it needs of the cells above. That must give what running them all gives."""

import ast

import pytest

from cndp._browser.programs import lacking, needed
from cndp._browser.running import run

PAGES = [
    ["a = 1\nb = 2", "a += b", "a"],
    ["rows = []", "for i in range(3):\n    rows.append(i)", "rows"],
    ["table = {}", "table['k'] = 1", "del table['k']\ntable[2] = 3", "table"],
    ["def f():\n    return late", "late = 1", "late = 2\nresult = f()", "result"],
    ["seen = []\ndef note():\n    seen.append(1)", "note()\nnote()\n0", "seen"],
    ["import random\nrandom.seed(4)", "random.random()"],
    ["import random\nrandom.seed(4)\nrows = [1, 2, 3, 4]", "random.shuffle(rows)", "rows"],
    ["from math import *", "floor(pi)"],
    ["x = 1", "if x > 5:\n    x = 2", "[x for x in range(x + 1)]"],
    ["stack = [1, 2, 3]", "top = stack.pop()", "stack"],
    ["import random\nrng = random.Random(1)", "first = rng.random()", "rng.random()"],
    ["a = [1]\nb = a", "b.append(2)", "a"],
    ["count = 0\ndef up():\n    global count\n    count += 1\n    return count", "one = up()", "count"],
]


def shown(cells, **more):
    values, warnings = [], []
    run({"cells": cells, "index": len(cells) - 1, **more}, values.append, warnings.append)
    return values, warnings


@pytest.mark.parametrize("cells", PAGES)
def test_a_cell_gives_what_it_gives_after_all_above(cells):
    names = {}
    exec("\n".join(cells[:-1]), names)
    due = eval(cells[-1], names)
    assert shown(cells) == ([due], [])


def test_what_a_cell_does_not_need_is_not_run():
    cells = [
        "import sympy\nimport math\nx = slow()",
        "x = 4\ny = slow()\nprint(x)",
        "def f(y):\n    return math.sqrt(x)",
    ]
    assert [ast.unparse(each.node) for each in needed(cells[:2] + ["math.sqrt(x)"], 2)] == ["import math", "x = 4"]
    assert "y = slow()" not in [ast.unparse(each.node) for each in needed(cells, 2)]


def test_an_edited_cell_runs_whole_and_its_error_is_reported():
    values, [error] = shown(["x = 1", "1 / 0\nglobals()['x'] = 2", "x"], edited=[1])
    assert (values, type(error)) == ([2], ZeroDivisionError)


@pytest.mark.parametrize(
    ("cells", "lack"),
    [
        (["from scipy.optimize import brentq\nx = 1", "x"], ""),
        (["from scipy.optimize import brentq\ndef f():\n    return brentq", "f()"], "scipy"),
        (["import scipy\nimport math\nmath.pi"], ""),
        (["ax = draw.axes('x', 'y')", "draw.show(ax, 'A plot')"], "matplotlib"),
        (["net = cndp.datasets.load('Braess')", "cndp.relax(net)"], "a data file"),
    ],
)
def test_a_cell_lacks_only_what_it_uses(cells, lack):
    assert lacking(cells, len(cells) - 1) == lack


@pytest.mark.parametrize("body", ["1 / 0", "rows.pop()"])
def test_the_check_of_an_exercise_above_does_not_run_for_a_cell_below(body):
    exercise = f"def mine(rows):\n    {body}\ncheck('name', mine)"
    cells = ["import math\nfrom cndp.exercises import check\nx = 4", exercise, "math.sqrt(x)"]
    assert shown(cells, edited=[1]) == ([2], [])  # the check would fail, as there is no such exercise


def test_the_reader_is_told_which_of_their_lines_above_is_running():
    told = []
    run({"cells": ["x = 1\nslow = 2", "x"], "index": 1, "edited": [0]}, lambda _: None, lambda _: None, told.append)
    assert told[1] == "First running your code above. In the cell that begins “x = 1”, line 2."
