"""An explorer that a lecturer makes from public names."""

import re
from pathlib import Path

import numpy as np
import pytest

import cndp
from cndp import draw
from cndp.explorers import Explorer, Slider, View
from cndp.explorers._explorer import definition_of
from cndp.explorers._frames import frames
from tests.browsing import ROOT
from tests.explorers.touching import live_from, sentence_of

[EXAMPLE] = re.findall(r"```python\n(import cndp.*?)```", (ROOT / "docs/teaching.md").read_text(), re.DOTALL)


def test_the_manuals_example_runs_as_it_is_printed(tmp_path):
    assert not re.search(r"\b_", EXAMPLE)
    *setup, last_line = EXAMPLE.splitlines()
    names = {}
    exec("\n".join(setup), names)
    explorer = eval(last_line, names)
    live = live_from(explorer)
    assert sentence_of(live) == "The narrow road carries 0.50."  # at which both roads take 1
    live.inputs["capacity"].children[0].label = "0.3"
    assert sentence_of(live) == "The narrow road carries 0.30."
    assert "flow 0.7" in live.canvas.scene
    markup = frames(definition_of(explorer), tmp_path)
    assert f'"axes":[["capacity",{list(range(20))}]]'.replace(" ", "") in markup
    assert len(list(Path(tmp_path).iterdir())) == 1


def plot(n):
    ax = draw.axes("x", "y")
    draw.curve(ax, [0, 1], [0, n])
    return draw.show(ax, "A line")


@pytest.mark.parametrize("picture", [plot, draw.signature, lambda n: draw.gadget(cndp.gadgets.sat([[n, 4, 5]]))])
def test_any_picture_will_do_and_so_will_an_array_of_options(picture, tmp_path):
    explorer = Explorer(lambda n: View(picture(n), f"n = {n}"), {"n": Slider("n", 2, np.arange(1, 4))})
    assert sentence_of(live_from(explorer)) == "n = 2"
    assert "n = 2" in frames(definition_of(explorer), tmp_path)


@pytest.mark.parametrize("control", [Slider("n", 5, [1, 2]), Slider("n", 1, 2), Slider("n", 1, [1], [1, 2]), (1, 2)])
def test_a_faulty_slider_is_refused(control):
    with pytest.raises(cndp.InputError, match="'n'"):
        Explorer(plot, {"n": control})


@pytest.mark.parametrize(
    ("function", "advice"), [(plot, "must return View"), (lambda n: View(cndp.examples.pigou(), ""), "needs a picture")]
)
def test_a_function_that_returns_something_else_is_told_what_to_return(function, advice):
    assert advice in live_from(Explorer(function, {"n": Slider("n", 1, [1, 2])})).message.value
