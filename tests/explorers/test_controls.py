"""Every control of every explorer that a page or a deck shows, without a browser."""

import re

import ipywidgets as w
import pytest

import cndp
from cndp import examples, explorers
from cndp._browser import sessions
from cndp.explorers._explorer import definition_of
from cndp.explorers._forms import caption, entered, form_of
from cndp.explorers._state import values_from
from tests.browsing import ROOT
from tests.explorers.touching import live_from

BOOK = "".join(path.read_text() for path in ROOT.glob("notebooks/**/*.md"))
CALLS = sorted(set(re.findall(r"^(?:studio = )?(explorers\.\w+\(.*\))$", BOOK, re.MULTILINE)))


def inputs_in(widget):
    """Those that the reader can use now. The studio's two tools change no picture."""
    if widget.layout.display == "none" or getattr(widget, "disabled", False):
        return []
    if isinstance(widget, w.Box):
        return [each for child in widget.children for each in inputs_in(child)]
    return [widget] if isinstance(widget, w.Button | w.Checkbox | w.Dropdown | w.SelectionSlider) else []


def use(widget):
    if isinstance(widget, w.Button):
        widget.click()
    elif isinstance(widget, w.Checkbox):
        widget.value = not widget.value
    elif isinstance(widget, w.SelectionSlider):
        widget.index = widget.index - 1 if widget.index else 1
    else:
        widget.index = max(set(range(len(widget.options))) - {widget.index})


@pytest.mark.parametrize("call", CALLS)
def test_each_control_changes_the_picture_and_reset_brings_it_back(call, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    live = live_from(eval(call, {"explorers": explorers, "examples": examples}))
    first = live.canvas.scene
    for name, holder in live.inputs.items():
        for widget in inputs_in(holder) if name != "reset" else []:
            use(widget)
            assert not live.message.value, name
            assert live.canvas.scene != first, name
            live.inputs["reset"].click()
            assert live.canvas.scene == first, name


def test_an_explorer_that_a_visitors_cell_shows_keeps_its_other_controls_when_one_is_moved():
    sessions.begin("mine", explorers.landscape())
    reply = sessions.explore({"explorer": "mine", "frame": 0, "steps": [{"entry": ["ring", 20]}]})
    design = cndp.equilibrium(examples.three_towns(), [1.35, 1.35, 2])
    assert f"The cost is {design.cost:.2f}" in reply["scene"]["sentence"]


@pytest.mark.parametrize("call", CALLS)
def test_each_caption_typed_beside_a_slider_is_taken(call, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    explorer = definition_of(eval(call, {"explorers": explorers, "examples": examples}))
    for slider in [each for each in form_of(explorer, explorer.defaults()) if each.get("isNumber")]:
        for text in slider["options"]:
            values = entered(explorer, explorer.defaults(), slider["name"], text)
            assert caption(values[slider["name"]]) == text


def test_a_stored_value_that_a_control_does_not_offer_never_reaches_the_function():
    explorer = definition_of(explorers.tolls())
    assert values_from(explorer, '{"toll0": "1 + 1", "toll1": 2, "gone": 1}') == {"toll0": 0, "toll1": 2, "toll2": 0}
