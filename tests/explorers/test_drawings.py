"""A studio's drawing comes back whole: from the shelf, from its file, and from its code."""

import json
import math
import random
from pathlib import Path

import pytest

import cndp
from cndp import examples, explorers
from tests.explorers.test_studio import NETWORKS
from tests.explorers.touching import copied, run_code, send, sentence_of, touch

STORED = Path(__file__).parents[1] / "stored/drawing-1.json"


def file_of(live):
    return json.loads(live.canvas.scene)["file"]


def test_a_drawing_of_version_1_opens_whole(opened):
    studio, live = opened(STORED)
    net = studio.network
    assert net.edges == (("Mühle", ("x", 1), "1 + x", 2), ("Mühle", ("x", 1), 3, 0))
    assert isinstance(net.edges[1].latency, cndp.Permanent)
    assert (net.directed, net.zones, net.capacity.tolist()) == (False, {"Mühle"}, [1, math.inf])
    assert sentence_of(live).startswith("Your design costs 4,")  # 1.5 travellers need 1 + 1.5/1.5, and 0.5 costs 2 each
    assert "No road touches 7" in sentence_of(live)


def scribble(live, rng):
    """A few edits, which may leave it half built or faulty."""
    for _ in range(12):
        send(live, "ground", rng.randrange(460), rng.randrange(356))
        send(live, "choose", rng.choice(["place", "place", "road"]), rng.randrange(4))
        name = rng.choice(["latency", "price", "capacity", "added", "demand"])
        live.inputs[name].value = rng.choice(["2", "0.5", "x^2", "∞", "1 +", "'\\"])
    live.inputs["task"].children[0].index = rng.randrange(2)


@pytest.mark.parametrize("seed", range(6))
def test_any_drawing_comes_back_in_all_three_ways(opened, seed, tmp_path):
    start = examples.three_towns() if seed % 2 else None
    _, live = opened(start)
    scribble(live, random.Random(seed))
    drawn = live.values["history"].plan
    (tmp_path / "mine.json").write_text(file_of(live))
    assert opened(tmp_path / "mine.json")[1].values["history"].plan == drawn
    from_code = run_code(live)["studio"]
    from_code._ipython_display_()
    assert from_code._live.values["history"].plan == drawn
    _, rerun = opened(start)
    assert rerun.values["history"].plan != drawn
    rerun.inputs["back"].click()
    assert rerun.values["history"].plan == drawn


@pytest.mark.parametrize("net", NETWORKS.values(), ids=NETWORKS)
def test_a_network_comes_back_from_its_file(opened, net):
    studio, live = opened(net)
    again, _ = opened(json.loads(file_of(live)))
    assert (again.network.nodes, again.network.commodities) == (net.nodes, net.commodities)
    assert cndp.equilibrium(again.network).cost == cndp.equilibrium(studio.network).cost


def test_the_code_keeps_the_capacities_of_a_network_that_came_without(opened):
    studio, live = opened(examples.three_towns())
    touch(live, "Road A → C")
    live.inputs["delete"].click()
    cost = cndp.equilibrium(studio.network).cost
    assert (
        cost == cndp.equilibrium(copied(live)).cost == pytest.approx(40)
    )  # 4 drivers take 4 on each, and each costs 4


def test_no_later_drawing_overwrites_an_earlier_one(opened):
    _, first = opened()
    send(first, "ground", 100, 100)
    send(first, "ground", 200, 100)
    first.inputs["start"].children[0].value = "Pigou"
    send(first, "move", 0, 50, 50)
    _, second = opened()
    send(second, "ground", 300, 300)
    _, third = opened()
    offered = [label for label in third.inputs["start"].children[0].options if label.startswith("yours")]
    assert offered == ["yours 1: 1 node, 0 roads", "yours 2: 2 nodes, 2 roads", "yours 3: 2 nodes, 0 roads"]


def test_a_folder_that_cannot_be_written_is_named_and_the_drawing_stays(opened, tmp_path):
    (tmp_path / ".cndp").touch()
    _, live = opened()
    live.inputs["add"].click()
    assert "1 node" in live.canvas.scene
    assert "Press Save to keep it" in live.message.value


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "Upgrade cndp"),
        ('"version": 1', '"version": "1"', "the version cannot be"),
        ("cndp drawing", "other", "no drawing"),
        ("1.5}]}", "1.", "not whole"),
        ('"sink": 1', '"sink": 3', "no such node"),
        ('"name": 7', '"name": "Mühle"', "same name"),
        ("[2.0, 2.5]", "[2.0, NaN]", "position cannot be"),
        ("[2.0, 2.5]", "[2.0, 1e9]", "off the ground"),
        ('"scale": 100', '"scale": 0', "scale cannot be"),
        ('"price": 2.0,', "", "has no price"),
    ],
)
def test_a_damaged_file_is_refused_and_the_drawing_stays(opened, tmp_path, old, new, cause):
    damaged = STORED.read_text().replace(old, new)
    (tmp_path / "damaged.json").write_text(damaged)
    with pytest.raises(cndp.InputError, match=cause):
        explorers.studio("damaged.json")
    studio, live = opened(examples.pigou())
    live.canvas._handle_custom_msg({"id": "any", "acts": [["open", damaged]]}, [])
    assert cause in live.message.value
    assert studio.network.edges == examples.pigou().edges


def test_an_example_that_was_only_looked_at_is_not_the_last_drawing(opened):
    _, live = opened(examples.three_towns())
    live.inputs["add"].click()
    drawn = live.values["history"].plan
    live.inputs["start"].children[0].value = "Braess"
    live.inputs["task"].children[0].index = 1
    live.inputs["reset"].click()
    _, later = opened(examples.three_towns())
    later.inputs["back"].click()
    assert later.values["history"].plan == drawn


def test_a_drawing_comes_back_from_its_state_with_nothing_to_undo(opened):
    _, live = opened(examples.three_towns())
    scribble(live, random.Random(0))
    _, later = opened(examples.three_towns())
    later.canvas._handle_custom_msg({"id": "any", "state": live.canvas.state}, [])
    assert later.canvas.scene == live.canvas.scene
    assert later.inputs["undo"].disabled


def test_undo_across_two_drawings_overwrites_neither(opened):
    _, live = opened()
    send(live, "ground", 100, 100)
    send(live, "open", STORED.read_text())
    live.inputs["undo"].click()
    send(live, "ground", 200, 100)
    _, later = opened()
    offered = [label for label in later.inputs["start"].children[0].options if label.startswith("yours")]
    assert sorted(label.partition(": ")[2] for label in offered) == ["2 nodes, 0 roads", "3 nodes, 2 roads"]
