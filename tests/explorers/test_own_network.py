"""The explorers that take any network, with their tables held against calculations by hand."""

import json
import math
import os
import random

import pytest
from bs4 import BeautifulSoup

import cndp
from cndp import examples, explorers
from cndp._browser import sessions
from cndp.explorers._definition import Slider, offered
from cndp.explorers._studio.drawing import write_drawing
from cndp.explorers._studio.plan import plan_of
from tests.explorers.touching import live_from, send, sentence_of

NAMES = ["relaxation", "shrinking", "scaling", "guarantees", "laboratory"]
# The best loads solve 2u³ = 16, u² = 4 and u² = 1. The way through b weighs 12 + 4, and the direct road 13.
EDGES = [("a", "b", "x^2", 16), ("b", "c", "x", 4), ("a", "c", "11 + x", 1)]
NET = cndp.Network(EDGES, [("a", "b", 4), ("b", "c", 2), ("a", "c", 3)])
MU = 2 / 27**0.5
P = (4 * 4 + 2 * 2 + 3 * 12) / 95


def columns_of(live):
    """Of all the worksheet's tables. An empty cell is None."""
    _, _, *tables, _, _ = json.loads(live.canvas.scene)["sheet"]
    columns = {}
    for table in BeautifulSoup("".join(tables), "html.parser").select("table")[::-1]:
        rows = [[cell.text for cell in row.children] for row in table.select("tr")]
        columns |= {title: [read(cell) for cell in cells] for title, *cells in zip(*rows)}
    return columns


def read(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None


def keep(drawing, name="1-a-a.json", folder="."):
    os.makedirs(f"{folder}/.cndp/drawings", exist_ok=True)
    with open(f"{folder}/.cndp/drawings/{name}", "w", encoding="utf-8") as file:
        file.write(drawing if isinstance(drawing, str) else write_drawing(plan_of(drawing)))


def test_the_relaxation_fills_its_table_line_by_line():
    live = live_from(explorers.relaxation(NET))
    found = {"u": [2, 2, 1], "w": [12, 4, 13], "v*": [4, 2, 3], "z*": [2, 1, 3]}
    for line in range(1, 5):
        send(live, "step", line - 1)
        columns = columns_of(live)
        assert [columns[title] for title in found] == [*list(found.values())[:line], *[[None] * 3] * (4 - line)]
    assert (columns["lightest path"], columns["W"]) == (["a → b", "b → c", "a → c"], [12, 4, 13])
    assert f"C* = 95, with p = {P:.4g}. The flow is not" in send(live, "step", 4)
    live.enter("road", "b → c")
    assert "price of b → c is now 0.4, and not 4" in send(live, "factor", 0)
    assert columns_of(live)["u"][1] == pytest.approx(0.4**0.5, abs=1e-4)


def test_each_road_shrinks_by_its_own_factor():
    live = live_from(explorers.shrinking(NET))
    assert "could save 6 by" in sentence_of(live)  # 12 against 4 + 2
    assert "a → c has the load u = 3/3 = 1" in send(live, "step", 1)
    assert (columns_of(live)["u"], columns_of(live)["γ"]) == ([None, None, 1], [None] * 3)
    assert f"No driver can save time. The cost is {95 + 32 / 3**0.5 + 2 + 1.5:.4g}" in send(live, "step", 10)
    assert columns_of(live)["γ"] == pytest.approx([3**-0.5, 0.5, 0.5], abs=1e-4)
    assert columns_of(live)["z"] == pytest.approx([2 / 3**0.5, 0.5, 1.5], abs=1e-3)


def test_scaling_shows_p_then_lambda_and_then_an_equilibrium():
    live = live_from(explorers.scaling(NET))
    send(live, "step", 1)
    assert (columns_of(live)["p"], columns_of(live)["λ"]) == ([pytest.approx(P, abs=1e-4)], [None])
    assert f"that of a → b. It gives μ = {MU:.4g}" in send(live, "step", 2)
    send(live, "step", 3)
    columns, scale = columns_of(live), MU + math.sqrt(MU * P / (1 - P))
    assert columns["λz*"] == pytest.approx([2 * scale, scale, 3 * scale], rel=1e-3)
    ab, bc, ac = columns["v"]
    assert (ab + ac, bc + ac) == pytest.approx((7, 5), abs=1e-2)
    assert (ab / 2 / scale) ** 2 + bc / scale == pytest.approx(11 + ac / 3 / scale, rel=1e-3)
    assert sorted(columns["route"]) == ["a → b", "a → b → c", "a → c", "b → c"]


def test_the_guarantees_say_which_algorithm_the_rule_picks_and_which_wins():
    live = live_from(explorers.guarantees(examples.three_towns()))
    assert sentence_of(live) == (
        "The steepest latency, on B → C, sets μ. The network has p = 0.667, above p* = 0.610, so the rule picks "
        "BringToEquilibrium. ScaleUniformly wins, with the ratio 1.075 against 1.167."
    )
    assert live.inputs["p"].layout.display == "none"
    live.enter("latency", "a + b x^2")
    assert f"bounds are {1 + 0.15 / 3**0.5:.3f} for" in sentence_of(live)
    live.enter("latency", "1 + log(1 + x)")
    assert "bounds are 1.075 for" in sentence_of(live)
    assert "finds μ ≈ 0.1006" in sentence_of(live)
    live.enter("latency", "x^n")
    assert "Put in a number" in live.message.value


def test_the_rectangle_shows_the_derivation_and_takes_letters():
    live = live_from(explorers.rectangle())
    live.enter("latency", "a + b x^2")
    assert sentence_of(live).startswith("The picture takes a = 2, b = 3.")
    assert live.formulas.value.count("cndp-line") == len(cndp.derive_mu("a + b x^2").steps)
    live.enter("latency", "1 + log(1 + x)")
    assert "peak 0.1006" in live.canvas.scene


@pytest.mark.parametrize("name", NAMES)
def test_my_network_is_the_latest_drawing_or_else_a_sentence(name, opened, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    live = live_from(getattr(explorers, name)())
    live.enter("network", "My network")
    assert "not drawn a network yet" in sentence_of(live)
    keep(NET)
    live.apply(lambda _: {})
    assert sentence_of(live) == sentence_of(live_from(getattr(explorers, name)(NET))) or name == "laboratory"
    assert json.loads(live.canvas.scene)["panels"]
    for drawing, words in [("{", "cannot be used yet"), (examples.city(9), "288 roads, and this explorer takes up to")]:
        keep(drawing, "2-a-a.json")
        live.apply(lambda _: {})
        assert words in sentence_of(live)
        assert not json.loads(live.canvas.scene)["panels"]
    _, studio = opened(examples.pigou())
    send(studio, "choose", "road", 1)
    studio.enter("latency", "1 - x")
    live.apply(lambda _: {})
    assert "must be increasing" in sentence_of(live)


def test_a_deck_finds_the_drawing_of_the_books_studio(tmp_path, monkeypatch):
    (tmp_path / "studio.md").touch()
    (tmp_path / "lectures").mkdir()
    keep(examples.three_towns(), folder="lectures")
    os.utime("lectures/.cndp/drawings/1-a-a.json", (0, 0))
    keep(NET)
    monkeypatch.chdir("lectures")
    live = live_from(explorers.guarantees())
    live.enter("network", "My network")
    assert f"p = {P:.3f}" in sentence_of(live)
    assert live.canvas.studio == "../studio.md"


def test_the_websites_python_follows_a_drawing_that_another_tab_changes():
    sessions.begin("own", explorers.guarantees())
    for net, p in [(NET, P), (examples.three_towns(), 2 / 3)]:
        request = {"explorer": "own", "frame": 0, "earlier": [write_drawing(plan_of(net)), "older"]}
        reply = sessions.explore(request | {"steps": [{"entry": ["network", "My network"]}]})
        assert f"p = {p:.3f}" in reply["scene"]["sentence"]


ODD = {
    "no demand": examples.three_towns().replace(demand=0),
    "all free": examples.three_towns().replace(price=0),
    "constants": cndp.Network([(0, 1, 2, 0), (0, 1, 0, 0)], [(0, 1, 1), (1, 1, 1)]),
    "poles": examples.three_towns().replace(latency="x/(1 - x)", price=[400, 4, 0.01]),
    "kinks and logarithms": examples.three_towns().replace(latency=["max(x, 3x - 2)", "1 + log(1 + x)", "exp(x)"]),
    "nearly free": examples.three_towns().replace(latency="100 + x", price=1e-6),
    "two-way, parallel": cndp.Network(
        [("<b>", 1, "x", 1), (1, "<b>", "x", 1), (1, 2, "x^4", 0)], [(2, "<b>", 1)], False
    ),
    "thirty nodes": examples.random_network(0, nodes=30, chords=20),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("odd", ODD)
@pytest.mark.parametrize("name", NAMES)
def test_an_odd_network_is_drawn_at_the_ends_of_every_slider(name, odd, monkeypatch):
    monkeypatch.setattr(cndp.datasets, "available", list)
    rng, live = random.Random(0), live_from(getattr(explorers, name)(ODD[odd]))
    sliders = {
        key: each for key, each in live.explorer.controls.items() if isinstance(each, Slider) and key != "degree"
    }
    stops = {key: offered(each.options, live.values) for key, each in sliders.items()}
    for pick in (lambda options: options[0], lambda options: options[-1], rng.choice, rng.choice):
        live.apply(lambda _, pick=pick: {key: pick(options) for key, options in stops.items() if options})
        assert not live.message.value or (odd == "poles" and "does not fit" in live.message.value)
        assert "nan" not in live.canvas.scene
        assert "<b>" not in str(json.loads(live.canvas.scene).get("sheet"))


@pytest.mark.parametrize("name", NAMES[:3])
def test_what_cannot_be_stepped_through_is_refused_at_once(name):
    for given, message in [(cndp.relax(NET), "Pass its `.network`"), (examples.city(9), "takes up to 200")]:
        with pytest.raises(cndp.InputError, match=message):
            getattr(explorers, name)(given)
