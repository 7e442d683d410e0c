"""The explorers' definitions and the live back end, without a browser."""

import random

import pytest

import cndp
from cndp import explorers
from cndp.explorers import _design, _formula, _paths
from cndp.explorers._definition import Menu, Slider, offered
from cndp.explorers._explorer import definition_of
from cndp.explorers._frames import Frames
from tests.explorers.touching import live_from, marks_of, touch
from tests.oracles import fewest_violated

NAMES = [name for name in explorers.__all__ if name not in ("Explorer", "Slider", "View", "steps")]


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("name", NAMES)
def test_the_ends_of_every_slider_and_random_settings_can_be_drawn(name, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    rng = random.Random(0)
    live = live_from(getattr(explorers, name)())
    first = live.canvas.scene
    choices = {
        key: control.options
        for key, control in live.explorer.controls.items()
        if isinstance(control, Slider | Menu) and not callable(control.options)
    }
    for pick in (lambda options: options[0], lambda options: options[-1], *[rng.choice] * 4):
        live.apply(lambda _, pick=pick: {key: pick(options) for key, options in choices.items()})
        assert not live.message.value
    live.inputs["reset"].click()
    assert live.canvas.scene == first  # nothing of the earlier pictures is left


@pytest.mark.parametrize("text", ["", "0,15x", "1 - x", "3", "<b>$a_", "9^9^9^9"])
def test_bad_typing_shows_a_message_and_keeps_the_picture(text):
    live = live_from(explorers.rectangle())
    picture = live.canvas.scene
    live.inputs["latency"].children[0].value = text
    assert "alert" in live.message.value
    assert "could not be drawn" not in live.message.value
    assert "<b>" not in live.message.value
    assert live.canvas.scene == picture


def test_the_controls_are_sent_before_the_picture():
    live = live_from(explorers.formula_builder())
    live.apply(lambda _: {"clause": 2})
    sent = []
    live.inputs["clause"].children[0].observe(lambda _: sent.append("menu"), "index")
    live.inputs["literal 0"].layout.observe(lambda _: sent.append("editor"), "display")
    live.canvas.observe(lambda _: sent.append("picture"), "scene")
    live.inputs["reset"].click()
    assert sent == ["menu", "editor", "picture"]


def test_a_late_message_means_what_its_control_showed():
    """Each `set_state` is what the browser sends for a control that the kernel has changed in the meantime."""
    live = live_from(explorers.formula_builder())
    live.apply(lambda _: {"formula": "(x1 | x2 | x3) & (x4 | x5 | x6)", "clause": 1, "true": frozenset({"x6"})})
    [editor] = live.inputs["literal 0"].children
    switch = live.inputs["true"].children[-1]
    wanted = editor.options.index("¬x7")
    live.apply(lambda _: {"formula": "(x1 | x2 | x3)", "true": frozenset()})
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
    live.apply(lambda _: {"clause": 1})
    [editor] = live.inputs["literal 0"].children
    for name, literal in [("¬x4", -4), ("x4", 4), ("¬x1", -1)]:
        editor.value = name
        assert cndp.gadgets.parse(live.values["formula"])[0] == [literal, 2, 3]
        assert live.inputs["literal 0"].children == (editor,)


def test_the_laboratory_offers_the_real_networks_that_are_there(load):
    load("Anaheim")
    live = live_from(explorers.laboratory())
    live.inputs["network"].children[0].value = "Anaheim"
    assert "p = 0.591" in live.canvas.scene
    assert "schematic" in live.canvas.scene


@pytest.mark.parametrize(("town", "ring"), [(0.4, 0), (0.5, 3), (1, 2), (1.5, 0.5), (2.5, 4)])
def test_the_landscapes_closed_form_is_the_equilibrium(town, ring):
    design = cndp.equilibrium(cndp.examples.three_towns(), [town, town, ring])
    assert _design.three_towns_cost(town, ring) == pytest.approx((design.routing_cost, design.construction_cost))


@pytest.mark.parametrize("formula", _formula.PRESETS.values(), ids=_formula.PRESETS)
def test_the_button_finds_a_best_assignment(formula):
    live = live_from(explorers.formula_builder())
    live.apply(lambda _: {"formula": formula})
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


def test_two_clicks_on_nodes_add_an_edge_to_the_paths_graph():
    live = live_from(explorers.paths_builder())
    touch(live, "Road m → t₂")
    assert touch(live, "Road m → t₁").startswith("No path")
    touch(live, "Road s₂ → t₂")
    for first, second in [("t₂", "s₁"), ("m", "t₁")]:
        touch(live, f"Node {first}")
        sentence = touch(live, f"Node {second}")
    assert sentence == "The paths s₁→m→t₁ and s₂→t₂ are disjoint. The best design costs 1.5."
    assert "t₂→s₁" in live.values["on"]


@pytest.mark.parametrize("kind", ["APX, directed", "APX, undirected", "NP"])
def test_every_edit_that_the_formula_builder_offers_succeeds(kind):
    rng = random.Random(1)
    live = live_from(explorers.formula_builder(kind))
    formulas = set()
    for _ in range(120):
        widget = rng.choice([each for name, each in live.inputs.items() if name not in ("true", "best", "reset")])
        if widget.layout.display == "none" or getattr(widget, "disabled", False):
            continue
        if hasattr(widget, "click"):
            widget.click()
        else:
            menu = next(each for each in widget.children if hasattr(each, "options"))
            menu.index = rng.randrange(len(menu.options))
        assert not live.message.value
        formulas.add(live.values["formula"])
    assert len(formulas) > 10


def test_the_apx_gadgets_offer_no_single_clause():
    live = live_from(explorers.formula_builder("APX, directed"))
    assert [live.inputs[name].layout.display for name in ("add", "remove", "larger")] == ["none", "none", None]


@pytest.mark.parametrize("name", NAMES)
def test_a_handle_stands_on_its_track_at_the_value_of_its_slider(name):
    rng = random.Random(2)
    live = live_from(getattr(explorers, name)())
    controls = live.explorer.controls
    sliders = {key: offered(each.options, live.values) for key, each in controls.items() if isinstance(each, Slider)}
    for _ in range(3):
        live.apply(lambda _: {key: rng.choice(options) for key, options in sliders.items()})
        for mark in marks_of(live):
            for track in mark.get("tracks", []):
                options = sliders[track["act"][0]]
                assert options[track["place"]] == live.values[track["act"][0]]
                for axis, at in zip("xy", mark["at"]):
                    assert axis not in track or abs(track[axis][track["place"]] - at) < 1
                    assert axis not in track or len(track[axis]) == len(options)


@pytest.mark.parametrize("name", NAMES)
def test_the_website_starts_on_a_frame_and_has_enough_stops(name):
    definition = definition_of(getattr(explorers, name)())
    frames = Frames(definition)
    assert frames.number(frames.defaults) is not None
    assert frames.scene(frames.defaults)["sentence"] == definition.draw(**frames.defaults).sentence
    for control in definition.controls.values():
        if isinstance(control, Slider) and control.frames:
            options = offered(control.options, frames.defaults)
            assert len(control.frames) >= min(9, len(options))
            assert set(control.frames) <= set(options)


def test_a_roads_tip_has_the_librarys_numbers():
    live = live_from(explorers.welcome())
    [tip] = [mark["tip"] for mark in marks_of(live) if mark.get("name") == "Road A → C"]
    # By hand: 2(4 − y) = 5 + y/2 gives y = 1.2.
    assert tip.splitlines() == ["A → C", "latency 5 + x", "capacity 2", "flow 1.2", "time 5.6"]


def test_the_plots_take_the_light_themes_colours():
    assert len(cndp.draw.COLORS) == 9
    assert (cndp.draw.COLORS["bring_to_equilibrium"], cndp.draw.COLORS["routing"]) == ("#D55E00", "#36495c")


@pytest.mark.parametrize("name", [name for name in NAMES if name != "studio"])
def test_the_state_that_a_deck_keeps_gives_a_new_kernel_the_same_picture(name, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    rng = random.Random(1)
    live = live_from(getattr(explorers, name)())
    for _ in range(5):
        acts = [mark["act"] for mark in marks_of(live) if "act" in mark and not mark.get("located")]
        acts += [[key, 0] for key, control in live.explorer.controls.items() if isinstance(control, Slider)]
        live.canvas._handle_custom_msg({"id": "any", "acts": rng.sample(acts, min(len(acts), 1))}, [])
    fresh = live_from(getattr(explorers, name)())
    fresh.canvas._handle_custom_msg({"id": "any", "state": live.canvas.state}, [])
    assert not fresh.message.value
    assert (fresh.values, fresh.canvas.scene) == (live.values, live.canvas.scene)
