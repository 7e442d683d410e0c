"""The explorers' definitions and the live back end, without a browser."""

import random

import pytest

import cndp
from cndp import explorers
from cndp.explorers import _design, _formula, _paths
from cndp.explorers._definition import Menu, Slider
from cndp.explorers._explorer import definition_of
from cndp.explorers._live import Live
from tests.oracles import fewest_violated

NAMES = [name for name in explorers.__all__ if name != "Explorer"]


def live_from(explorer):
    return Live(definition_of(explorer))


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("name", NAMES)
def test_the_ends_of_every_slider_and_random_settings_can_be_drawn(name, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    rng = random.Random(0)
    live = live_from(getattr(explorers, name)())
    first = live.image.value
    choices = {
        key: control.options
        for key, control in live.explorer.controls.items()
        if isinstance(control, Slider | Menu) and not callable(control.options)
    }
    for pick in (lambda options: options[0], lambda options: options[-1], *[rng.choice] * 4):
        live.apply(lambda pick=pick: {key: pick(options) for key, options in choices.items()})
        assert not live.message.value
    live.inputs["reset"].click()
    assert live.image.value == first  # nothing of the earlier pictures is left


@pytest.mark.parametrize("text", ["", "0,15x", "1 - x", "3", "<b>$a_", "9^9^9^9"])
def test_bad_typing_shows_a_message_and_keeps_the_picture(text):
    live = live_from(explorers.rectangle())
    picture = live.image.value
    live.inputs["latency"].children[0].value = text
    assert "alert" in live.message.value
    assert "could not be drawn" not in live.message.value
    assert "<b>" not in live.message.value
    assert live.image.value == picture


def test_the_controls_are_sent_before_the_picture():
    live = live_from(explorers.formula_builder())
    live.apply(lambda: {"clause": 2})
    sent = []
    live.inputs["clause"].children[0].observe(lambda _: sent.append("menu"), "index")
    live.inputs["literal 0"].layout.observe(lambda _: sent.append("editor"), "display")
    live.image.observe(lambda _: sent.append("picture"), "value")
    live.inputs["reset"].click()
    assert sent == ["menu", "editor", "picture"]


def test_a_late_message_means_what_its_control_showed():
    """Each `set_state` is what the browser sends for a control that the kernel has changed in the meantime."""
    live = live_from(explorers.formula_builder())
    live.apply(lambda: {"formula": "(x1 | x2 | x3) & (x4 | x5 | x6)", "clause": 1, "true": frozenset({"x6"})})
    [editor] = live.inputs["literal 0"].children
    switch = live.inputs["true"].children[-1]
    wanted = [label for label, _ in editor.options].index("¬x7")
    live.apply(lambda: {"formula": "(x1 | x2 | x3)", "true": frozenset()})
    editor.set_state({"index": wanted})
    switch.set_state({"value": False})
    assert cndp.gadgets.parse(live.values["formula"]) == [[-7, 2, 3]]
    assert live.values["true"] == set()
    assert not live.message.value
    live.inputs["reset"].click()
    editor.set_state({"index": 1})
    assert "Choose a clause" in live.message.value


def test_a_literal_keeps_its_menu_and_so_the_keyboard_while_it_is_changed():
    live = live_from(explorers.formula_builder())
    live.apply(lambda: {"clause": 1})
    [editor] = live.inputs["literal 0"].children
    for name, literal in [("¬x4", -4), ("x4", 4), ("¬x1", -1)]:
        editor.value = name
        assert cndp.gadgets.parse(live.values["formula"])[0] == [literal, 2, 3]
        assert live.inputs["literal 0"].children == (editor,)


def test_the_laboratory_offers_the_real_networks_that_are_there(load):
    load("Anaheim")
    live = live_from(explorers.laboratory())
    live.inputs["network"].value = "Anaheim"
    assert "p = 0.591" in live.sentence.value
    assert "schematic" in live.sentence.value


@pytest.mark.parametrize(("town", "ring"), [(0.4, 0), (0.5, 3), (1, 2), (1.5, 0.5), (2.5, 4)])
def test_the_landscapes_closed_form_is_the_equilibrium(town, ring):
    design = cndp.equilibrium(cndp.examples.three_towns(), [town, town, ring])
    assert _design.three_towns_cost(town, ring) == pytest.approx((design.routing_cost, design.construction_cost))


@pytest.mark.parametrize("formula", _formula.PRESETS.values(), ids=_formula.PRESETS)
def test_the_button_finds_a_best_assignment(formula):
    live = live_from(explorers.formula_builder())
    live.apply(lambda: {"formula": formula})
    live.inputs["best"].click()
    clauses = cndp.gadgets.parse(formula)
    violated = sum(
        not any((f"x{abs(lit)}" in live.values["true"]) == (lit > 0) for lit in clause) for clause in clauses
    )
    assert not live.message.value
    assert violated == fewest_violated(clauses)


def test_the_paths_builder_moves_between_three_halves_and_two():
    draw, edges = definition_of(explorers.paths_builder()).draw, list(_paths.EDGES)
    assert draw(on=frozenset(edges[:4])).sentence.endswith("costs 2.")
    assert draw(on=frozenset(edges[:5])).sentence.endswith("costs 1.5.")
    assert draw(on=frozenset()).sentence.startswith("No path")
