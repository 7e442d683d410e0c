"""The studio without a browser: its edits, its faults, its scores, and the way out to Python."""

import math
import random

import pytest
import sympy

import cndp
from cndp import examples, explorers
from cndp.explorers._studio import controls, view
from tests.explorers.touching import copied, marks_of, send, sentence_of, touch


def described(net):
    capacity = None if net.capacity is None else net.capacity.tolist()
    kinds = [isinstance(edge.latency, cndp.Permanent) for edge in net.edges]
    return net.edges, net.commodities, net.directed, net.zones, kinds, capacity


def row(live, start):
    [name] = [mark["name"] for mark in marks_of(live) if mark.get("name", "").startswith(start)]
    return name


def marked(live):
    return [mark for mark in marks_of(live) if "alarm" in (mark.get("stroke"), mark.get("fill"))]


ODD = ['a"b', "c'\\\n", "__import__('os')", ("x", 1), 7, "<b>$"]
NETWORKS = {name: make() for name, make in view.EXAMPLES.items()} | {
    "odd names": cndp.Network(
        [(a, b, "1 + x", 0.1) for a, b in zip(ODD, ODD[1:])], [(ODD[-1], ODD[0], 1 / 3)], False, zones=[ODD[0]]
    ),
    "gadget": cndp.gadgets.sat([[1, -2, 3]]).network,
    "closed and infinite": cndp.Network([(1, 2, math.inf, 0), (1, 2, "x", 0)], [(1, 2, 1)], capacity=[0, math.inf]),
    "no demand": cndp.Network([(1, 2, "x", 1)], [(1, 2, 0)]),
    "one spot": cndp.Network([(1, 2, "x", 1), (2, 2, "x", 1)], [(1, 2, 1)], positions={1: (0, 0), 2: (0, 0)}),
}


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("net", NETWORKS.values(), ids=NETWORKS)
def test_a_network_comes_back_as_it_went_in_and_as_code(opened, net):
    studio, live = opened(net)
    assert sentence_of(live).startswith("Your design costs")
    assert described(studio.network) == described(copied(live))
    assert sentence_of(live).startswith(f"Your design costs {cndp.equilibrium(copied(live)).cost:.5g},")
    assert described(studio.network)[:-1] == described(net)[:-1]
    assert net.capacity is None or described(studio.network) == described(net)
    assert copied(live).positions == studio.network.positions
    assert len(set(net.positions.values())) < 2 or studio.network.positions.items() <= net.positions.items()


def test_the_alternative_text_counts_what_is_drawn(opened):
    _, live = opened(cndp.Network([(1, 2, "x", 1)], [(1, 2, 1)]))
    assert "A drawing of 2 nodes, 1 road and 1 trip." in live.canvas.scene


def test_a_sympy_latency_is_copied_as_text(opened):
    load = sympy.Symbol("load")
    _, live = opened(cndp.Network([("s", "t", 1 + load**2 / 3, 2)], [("s", "t", 1)]))
    assert cndp.relax(copied(live)).cost == pytest.approx(1 + 3 ** (2 / 3))  # u³ = 3, so 1 + u²/3 + 2/u


def test_the_scores_are_the_librarys(opened):
    net = examples.three_towns()
    _, live = opened(net)
    live.inputs["optimum"].click()
    assert "cost 30, routing 20 + construction 10, the lower bound, with p = 0.667" in row(live, "Relaxation")
    assert "cost 35, routing 30 + construction 5, ratio 1.167 ≤ guarantee 1.250" in row(live, "BringToEquilibrium:")
    assert f"cost {cndp.scale_uniformly(net).cost:.5g}" in row(live, "ScaleUniformly")
    assert "cost 31.217" in row(live, "Optimum")
    assert "the ratio 1.075: the better of the two never exceeds 1.195" in sentence_of(live)
    send(live, "move", 0, 100, 100, False)
    assert "cost 31.217" in row(live, "Optimum")
    touch(live, "Road A → C")
    live.inputs["price"].value = "2"
    assert "Optimum: cost" not in live.canvas.scene  # it was that of another network


def test_each_challenge_can_be_won_and_is_not_won_at_the_start(opened):
    _, live = opened(examples.three_towns())
    live.inputs["optimum"].click()
    assert live.canvas.scene.count(": not won") == 3
    touch(live, "Road A → C")
    live.inputs["latency"].value = "7"
    live.inputs["price"].value = "0"
    live.inputs["optimum"].click()
    assert row(live, "Make the optimum").endswith(": won. 6.7%")  # no ring road costs 32, and the bound is 30
    _, live = opened(cndp.Network([("s", "t", "x", 1)], [("s", "t", 1)]))
    assert row(live, "Make BringToEquilibrium").endswith(": won. 25.0%")
    _, live = opened(examples.braess())
    assert row(live, "Make one road").endswith(": not won. not with our example")
    touch(live, "Road a → t")
    live.inputs["latency"].value = "1.0"
    touch(live, "Road a → b")
    assert row(live, "Make one road").endswith(": won. a → b: +33.3%")
    _, live = opened(cndp.Network([("s", "t", "x^4", 1)], [("s", "t", 1)]))
    assert ": not won" in row(live, "Make BringToEquilibrium")


def test_each_step_from_nothing_says_what_is_missing(opened):
    studio, live = opened()
    assert "Click it to add a node" in sentence_of(live)
    assert "another node" in send(live, "ground", 100, 100)
    assert "no road yet" in send(live, "ground", 300, 100)
    touch(live, "Node A")
    assert "Nobody travels" in touch(live, "Node B")
    live.inputs["tool"].children[0].value = "Trips"
    touch(live, "Node B")
    assert "The trip B → A has no route" in touch(live, "Node A")
    assert len(marked(live)) == 2
    with pytest.raises(cndp.InputError, match="B → A has no route"):
        studio.network  # noqa: B018
    live.inputs["directed"].children[0].value = "undirected"
    assert sentence_of(live).startswith("Your design costs 3,")  # time 1 + 1, and a capacity of 1 at the price 1
    assert not marked(live)


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("latency", "1 +", "cannot be read"),
        ("latency", "", "cannot be read"),
        ("latency", "1 - x", "Road A → B: "),
        ("latency", "3", "must have price 0"),
        ("price", "dear", "price is 'dear'"),
        ("price", "-1", "price is -1"),
        ("price", "nan", "price is nan"),
        ("capacity", "1,500", "capacity is '1,500'"),
        ("capacity", "1/0", "capacity is '1/0'"),
        ("capacity", "0", "no open route"),
    ],
)
def test_a_faulty_road_is_named_and_marked_and_its_text_is_kept(opened, field, text, cause):
    _, live = opened(examples.three_towns())
    touch(live, "Road A → B")
    good = live.canvas.scene
    live.inputs[field].value = text
    assert cause in sentence_of(live)
    assert "A → B" in sentence_of(live)
    assert "Edge 0" not in sentence_of(live)
    assert marked(live)
    assert live.inputs[field].value == text
    live.inputs["undo"].click()
    touch(live, "Road A → B")
    assert live.canvas.scene == good


def test_a_name_that_is_taken_is_refused(opened):
    studio, live = opened(examples.three_towns())
    touch(live, "Node A")
    live.inputs["name"].value = "B"
    assert "Another node" in live.message.value
    live.inputs["name"].value = "O'Hare"
    assert studio.network.nodes == ("O'Hare", "B", "C")


def test_a_node_takes_its_roads_and_trips_with_it(opened):
    studio, live = opened(examples.three_towns())
    touch(live, "Node B")
    live.inputs["delete"].click()
    assert described(studio.network)[:2] == ((("A", "C", "5 + x", 1),), (("A", "C", 2),))


def test_one_undo_takes_back_a_whole_drag(opened):
    studio, live = opened(examples.three_towns())
    for x, goes_on in [(60, False), (70, True), (80, True)]:
        send(live, "move", 0, x, 100, goes_on)
    assert studio.network.positions["A"] != (0, 0)
    live.inputs["undo"].click()
    assert studio.network.positions["A"] == (0, 0)
    assert live.inputs["undo"].disabled


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(6))
def test_any_edits_can_be_drawn_undone_and_redone(opened, seed):
    rng = random.Random(seed)
    _, live = opened(examples.valley() if seed % 2 else None)
    first = live.values["history"].plan
    texts = ["0", "2", "0.5", "x", "x^2", "x/(1-x)", "∞", "?", "1e-9", "1e12"]
    for _ in range(120):
        name = rng.choice(["ground", "move", "widen", *["click"] * 8, *live.inputs])
        widget = live.inputs.get(name)
        if name in ("ground", "move", "widen"):
            numbers = {"ground": [], "move": [rng.randrange(9)], "widen": []}[name]
            send(live, name, *numbers, rng.randrange(27), rng.randrange(27) if name == "widen" else rng.randrange(400))
        elif name == "click":
            send(live, *rng.choice([mark["act"] for mark in marks_of(live) if "on" in mark] or [["add"]]))
        elif hasattr(widget, "children"):
            widget.children[0].index = rng.randrange(len(widget.children[0].options))
        elif hasattr(widget, "click") and name not in ("optimum", "expand"):
            widget.click()
        elif name in ("latency", "price", "capacity", "added", "demand"):
            widget.value = rng.choice(texts)
        assert not live.message.value
    last = live.values["history"].plan
    steps = len(live.values["history"].past)
    for _ in range(steps):
        send(live, "undo")
    assert live.values["history"].plan == first
    for _ in range(steps):
        send(live, "redo")
    assert live.values["history"].plan == last


def test_it_says_so_beyond_its_limit_and_keeps_the_network(opened):
    assert "30 nodes" not in sentence_of(opened(examples.random_network(0, nodes=30))[1])
    for net in (examples.random_network(0, nodes=31), examples.city(12)):
        studio, live = opened(net)
        assert "made for 30 nodes" in sentence_of(live)
        assert studio.network.edges == net.edges


def test_an_optimum_that_takes_too_long_gives_its_bounds(opened, monkeypatch):
    monkeypatch.setattr(controls, "SECONDS", 0)
    _, live = opened(examples.three_towns())
    live.inputs["optimum"].click()
    assert "It lies between 30 and" in sentence_of(live)


def test_only_a_network_opens():
    with pytest.raises(cndp.InputError, match="starts from a Network"):
        explorers.studio("braess")


@pytest.mark.parametrize("text", ["1/2", "0,5", "½", "√0.25", r"\frac12", "50%"])
def test_an_amount_is_typed_as_an_answer_is(opened, text):
    studio, live = opened(examples.three_towns())
    touch(live, "Road A → B")
    live.inputs["price"].value = text
    assert studio.network.edges[0].price == 0.5
