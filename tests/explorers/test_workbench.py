"""The workbench against the library's gadgets, networkx's list of paths, and the chapter's numbers."""

import itertools
import json
import random

import networkx as nx
import pytest

import cndp
from cndp import explorers, gadgets
from cndp.explorers._explorer import definition_of
from cndp.explorers._frames import Frames
from cndp.explorers._workbench import PRESETS
from cndp.explorers._workbench.assembly import Assembly, Numbers, Work, spelled_out
from cndp.explorers._workbench.checks import checks
from tests.explorers.touching import live_from, send, sentence_of, touch

BOOK = Numbers(4, 0.1, 1)
TWO = [[1, 3, 4], [1, 2, 3]]


def assembled(clauses, true=(), numbers=BOOK, wires=True, lean=False):
    return Assembly(clauses, spelled_out(Work(true=frozenset(true), by_the_book=True), clauses), numbers, wires, lean)


def failing(assembly):
    return [check.claim for check in checks(assembly, assembly.stray()) if check.holds is False]


@pytest.mark.parametrize(("preset", "lean"), [(name, False) for name in PRESETS] + [("each literal twice", True)])
def test_the_finished_assembly_is_the_librarys_gadget(preset, lean):
    clauses = gadgets.parse(PRESETS[preset])
    gadget = (gadgets.max_sat if lean else gadgets.sat)(clauses)
    for values in itertools.product((False, True), repeat=len(gadget.variables)):
        assignment = dict(zip(gadget.variables, values))
        assembly = assembled(clauses, [i for i in assignment if assignment[i]], lean=lean)
        assert assembly.design().cost == pytest.approx(gadget.witness(assignment).cost, abs=1e-7)
    assert set(assembly.network().edges) == set(gadget.network.edges)
    assert set(assembly.network().commodities) == set(gadget.network.commodities)
    assert not failing(assembly)


def test_without_wires_the_chapters_shortcut_shows():
    assembly = assembled(TWO, wires=False)
    name, path = assembly.stray()
    assert (name, assembly.weight(path)) == ("C2", 4)
    assert assembly.design().lower_bound == pytest.approx(16 + 4.1 + 4)


@pytest.mark.parametrize("wires", [True, False])
def test_a_stray_shows_exactly_when_a_commodity_has_a_third_path(wires):
    found = set()
    for detours in itertools.product(*map(itertools.permutations, TWO)):
        assembly = Assembly(TWO, Work(4, detours), BOOK, wires, False)
        net = assembly.network()
        counts = [len(list(nx.all_simple_paths(net.to_networkx(), s, t))) for s, t, _ in net.commodities]
        assert (assembly.stray() is None) == (set(counts) == {2})
        found.add(assembly.stray() is None)
        if wires:  # the clauses share x1 and x3, and must agree on their order
            assert (assembly.stray() is None) == (len({each.index(1) < each.index(3) for each in detours}) == 1)
    assert found == {True, False}


@pytest.mark.parametrize(
    ("numbers", "claims"),
    [
        (Numbers(3.25, 0.1, 1), []),
        (Numbers(5.75, 0.1, 1), []),
        (Numbers(2.75, 0.1, 1), ["Drivers want an open detour"]),
        (Numbers(6, 0.1, 1), ["The planner wants the clause edge"]),
        (Numbers(4, 2, 1), ["The planner wants the clause edge"]),
        (Numbers(4, 0.1, 0.4), ["The planner wants the clause edge"]),
        (Numbers(4, 0.1, 2), ["Drivers want an open detour"]),
    ],
)
def test_the_right_inequality_fails(numbers, claims):
    assert failing(assembled(TWO, numbers=numbers)) == claims


def test_the_threshold_tells_assignments_apart_when_all_properties_hold():
    rng = random.Random(0)
    seen = set()
    for _ in range(60):
        numbers = Numbers(rng.uniform(2, 7), rng.uniform(0.1, 3), rng.uniform(0.2, 2.6))
        numbers = Numbers(*(round(number, 2) for number in numbers))
        satisfying, violating = (assembled(TWO, true, numbers) for true in ([1], [4]))
        works = satisfying.design().ratio < 1 + 1e-11 < violating.design().ratio
        broken = failing(satisfying)
        seen.add(tuple(broken))
        assert works == (not broken)
    assert len(seen) == 3


def test_lean_rows_need_a_balanced_formula():
    assert failing(assembled(gadgets.parse(PRESETS["uneven"]), lean=True)) == ["A variable's rows weigh the same"]
    assert failing(assembled([[1, -2, 3]], lean=True)) == ["A variable's rows weigh the same"]


def test_a_wrong_literal_stops_the_work_until_it_is_undone():
    live = live_from(explorers.workbench())
    for _ in range(5):
        send(live, "add")
    assert touch(live, "The edge of ¬x3 in column 1").endswith("Press Undo.")
    assert send(live, "add").endswith("Press Undo.")
    live.inputs["undo"].click()
    assert sentence_of(live).startswith("Click the first literal edge")


def test_a_formula_that_is_refused_keeps_the_work():
    live = live_from(explorers.workbench())
    send(live, "add")
    live.inputs["formula"].children[0].value = "x1 | x2"
    assert "three distinct" in live.message.value
    assert live.values["work"] == Work(1)


def test_on_the_website_every_click_leads_to_a_frame():
    frames = Frames(definition_of(explorers.workbench()))
    for values in random.Random(0).sample(list(frames.grid()), 60):
        scene = frames.scene(values)
        acts = [mark["act"] for panel in scene["panels"] for mark in panel["marks"] if "act" in mark]
        acts += [["undo"], ["reset"]]
        assert {json.dumps(act, separators=(",", ":")) for act in acts} == set(scene["leads"])


def test_an_unknown_start_is_refused():
    with pytest.raises(cndp.InputError, match="cannot start 'full'"):
        explorers.workbench("full")


@pytest.mark.parametrize(
    ("start", "act"), [("empty", ["add"]), ("lean", ["flip", 1]), ("switch", ["toggle", "true", 1])]
)
def test_the_same_formula_entered_again_keeps_the_work(start, act):
    live = live_from(explorers.workbench(start))
    send(live, *act)
    built = live.canvas.scene
    for ending in ("", " "):
        live.enter("formula", live.values["formula"] + ending)
        assert live.canvas.scene == built


def test_undo_brings_back_the_work_that_another_formula_has_replaced():
    live = live_from(explorers.workbench())
    send(live, "add")
    built = live.canvas.scene
    live.enter("formula", PRESETS["one clause"])
    live.enter("formula", PRESETS["uneven"])
    assert live.canvas.scene != built
    live.inputs["undo"].click()
    assert live.canvas.scene == built
