"""The explorers of Chapter 15, and the studio's task of widening."""

import math

import numpy as np
import pytest

import cndp
from cndp import examples, explorers
from cndp._engine.expansion.blend import blend
from cndp.algorithms.widened import candidates_of
from cndp.explorers import _bending
from cndp.explorers._studio import view
from cndp.network import arrays_of
from tests.explorers.test_studio import described, marked, row
from tests.explorers.touching import copied, live_from, send, sentence_of, touch


@pytest.mark.parametrize("name", _bending.choices())
def test_the_closed_form_of_the_blend_is_the_solvers(name):
    choice = _bending.choices()[name]
    net = choice.net
    for i in range(0, 241, 30):
        added = choice.additions[i] * np.isin(range(len(net.edges)), choice.widened)
        bill = arrays_of(net).price @ added
        expected = [cndp.equilibrium(net, net.capacity + added).routing_cost + bill]
        expected.append(blend(arrays_of(net), candidates_of(net), added, 0.3).value)
        expected.append(cndp.system_optimum(net, net.capacity + added).routing_cost + bill)
        assert [_bending.blended(choice, epsilon)[i] for epsilon in (0, 0.3, math.inf)] == pytest.approx(expected)


def test_the_ball_finds_the_deep_valley_unless_pigous_road_is_dear():
    live = live_from(explorers.bending())
    live.inputs["network"].children[0].value = "Pigou, price 1/9"
    assert "one valley" in send(live, "epsilon", _bending.EPSILONS.index(0.45))
    assert "two valleys" in send(live, "epsilon", _bending.EPSILONS.index(0.35))
    assert "y = 2.50, where the true cost is 0.611" in send(live, "epsilon", 0)
    live.inputs["network"].children[0].value = "Pigou, price 0.3"
    assert "y = 0.00, where the true cost is 1.000. The least true cost is 0.945" in sentence_of(live)


def test_the_harker_friesz_landscape_has_two_valleys():
    net = examples.harker_friesz()
    added = np.bincount([5, 14, 15], [5.2, 7, 2])
    cost = cndp.equilibrium(net, net.capacity + added).routing_cost + 5.2 + 6 * 7 + 2
    live = live_from(explorers.harker_friesz())
    assert f"The cost is {cost:.1f}." in sentence_of(live)
    assert "end at 211.9" in sentence_of(live)
    assert "end at 199.6" in send(live, "north", 2)


@pytest.fixture
def widening(opened):
    return lambda net: opened(net, existing=True)


def typed(live, road, **fields):
    touch(live, f"Road {road}")
    for name, text in fields.items():
        live.inputs[name].value = text
    touch(live, f"Road {road}")


def test_two_roads_win_the_first_challenge_and_the_network_stays_todays(widening):
    net = examples.harker_friesz()
    studio, live = widening(net)
    assert "costs 336.57, and does not beat" in sentence_of(live)
    assert "cost 192.97" in row(live, "Relaxation:")
    typed(live, "3 → 1", added="5.2")
    typed(live, "6 → 5", added="7.6")
    assert "costs 199.63, and beats the relaxation's additions" in sentence_of(live)
    assert "not won" in row(live, "Save 99%")
    live.inputs["expand"].click()
    assert ": won" in row(live, "Save 99%")
    assert described(studio.network) == described(copied(live)) == described(net)


def test_the_hints_win_the_other_challenges(widening):
    _, live = widening(examples.braess())
    typed(live, "a → b", price="0.1", capacity="0.5", added="2")
    assert f"won. +{(2 - 1 / 4.5) / 1.6 - 1:.1%}" in row(live, "Make your additions")
    _, live = widening(examples.pigou())
    assert row(live, "Make the relaxation's").endswith("not won. it adds nothing here")
    send(live, "choose", "road", 0)
    for name, text in {"latency": "1 + 0.01x", "price": "0.0001", "capacity": "1"}.items():
        live.inputs[name].value = text
    assert ": won" in row(live, "Make the relaxation's")


@pytest.mark.parametrize("existing", [False, True])
@pytest.mark.parametrize("name", view.EXAMPLES)
def test_no_challenge_is_won_by_choosing_an_example(opened, name, existing):
    _, live = opened(examples.pigou(), existing)
    live.inputs["start"].children[0].value = name
    assert live.canvas.scene.count(": not won") == 3


def test_the_task_can_be_changed_and_changed_back(widening):
    _, live = widening(examples.harker_friesz())
    live.inputs["task"].children[0].value = "build from nothing"
    assert "best of two" in sentence_of(live)
    live.inputs["undo"].click()
    assert "336.57" in sentence_of(live)


def test_faults_in_widening_are_named_and_marked(widening):
    _, live = widening(cndp.Network([("s", "t", "x", 1)], [("s", "t", 1)], capacity=[0]))
    assert "no open route in your design" in sentence_of(live)
    typed(live, "s → t", added="-1")
    assert "Road s → t: The addition is -1" in sentence_of(live)
    assert marked(live)
    typed(live, "s → t", added="1")
    assert "Your design costs 2," in sentence_of(live)
    typed(live, "s → t", price="0")
    assert "only if it has a price" in sentence_of(live)
    with pytest.raises(cndp.InputError, match="no capacities"):
        explorers.studio(examples.three_towns(), existing=True)


@pytest.mark.parametrize(("existing", "solver"), [(True, "cndp.expand"), (False, "cndp.improve")])
def test_a_network_too_large_for_the_studio_is_sent_to_the_solver_of_its_task(existing, solver):
    row_of_roads = [(node, node + 1, "1 + x", 1) for node in range(401)]
    net = cndp.Network(row_of_roads, [(0, 401, 1)], capacity=[1] * 401)
    assert f"Use {solver} and" in sentence_of(live_from(explorers.studio(net, existing=existing)))


def test_roads_without_prices_open_for_widening_and_not_as_free_ones(opened):
    links = {"from": [1, 2], "to": [2, 3], "latency": ["1 + x"] * 2, "capacity": [1, 1], "price": [9, None]}
    _, live = opened(cndp.Network.from_tables(links, [{"origin": 1, "destination": 3, "demand": 12}]))
    assert "No design costs less than 231" in sentence_of(live)  # 12·4 + 9·3 on the first road, and 12·13
