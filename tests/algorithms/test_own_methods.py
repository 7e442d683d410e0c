"""What a reader needs to hold a method of their own against ours."""

import pickle

import numpy as np
import pandas as pd
import pytest

import cndp
from cndp import examples
from cndp.algorithms import optimum as search

TOWNS = examples.three_towns()


@pytest.mark.parametrize(("prices", "exponent"), [(None, 1), ({5: 2, 15: 0.5}, 2)])
def test_the_additions_of_expand_cost_the_same_when_they_are_ones_own(prices, exponent):
    net = examples.harker_friesz()
    best = cndp.expand(net, prices, exponent)
    own = pickle.loads(pickle.dumps(cndp.widened(net, best.added, prices, exponent)))
    assert (own.cost, own.construction_cost, own.lower_bound) == pytest.approx(
        (best.cost, best.construction_cost, best.lower_bound)
    )
    assert (own.guarantee, own.table()["price"]) == (None, best.table()["price"])


def test_additions_are_billed_and_todays_roads_are_not():
    road = cndp.Network([("s", "t", "1 + x", 4)], [("s", "t", 6)], capacity=[1])
    assert cndp.widened(road, [2], exponent=2).cost == pytest.approx(6 * (1 + 6 / 3) + 4 * 2**2)
    assert cndp.widened(road, [0]).cost == pytest.approx(6 * 7)


@pytest.mark.parametrize(
    ("added", "message"),
    [([1], "1 entries for 2"), ([0, -1], "at least 0"), ([1, 0], "Edge 0 .* cannot be widened"), ({1: 1}, "a list")],
)
def test_additions_that_cannot_be_made_are_refused(added, message):
    with pytest.raises(cndp.InputError, match=message):
        cndp.widened(examples.pigou(), added)


def test_replace_changes_what_is_named_and_keeps_the_rest():
    edges = [("a", "b", "x", 1), ("b", "c", cndp.Permanent(2), 0)]
    net = cndp.Network(edges, [("a", "c", 2)], False, capacity=[1, 2], zones=["a"], positions={"a": (0, 1)})
    new = net.replace(price=[3, 0], demand=5)
    assert (new.price.tolist(), new.demand.tolist(), net.price.tolist()) == ([3, 0], [5], [1, 0])
    assert (new.directed, new.zones, new.positions, new.capacity.tolist()) == (False, {"a"}, {"a": (0, 1)}, [1, 2])
    assert isinstance(new.edges[1].latency, cndp.Permanent)
    other = net.replace(capacity=4, latency="1 + x")
    assert (other.capacity.tolist(), [edge.latency for edge in other.edges]) == ([4, 4], ["1 + x"] * 2)
    assert net.replace(price=pd.Series({1: 0, 0: 7})).price.tolist() == [7, 0]


def test_an_edge_without_a_price_does_not_become_free_when_all_prices_are_doubled():
    links = {"from": [0, 0], "to": [1, 1], "latency": ["x", "x"], "capacity": [1, 1], "price": [1, None]}
    net = cndp.Network.from_tables(links, [{"from": 0, "to": 1, "demand": 1}])
    with pytest.raises(cndp.InputError, match="has no price"):
        cndp.relax(net.replace(price=2 * net.price))
    assert cndp.relax(net.replace(price=1)).cost == pytest.approx(2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"price": [1, 2]}, "2 entries"),
        ({"price": {0: 1, 1: 1, 2: 1}}, "must be a finite number"),
        ({"demand": -1}, "at least 0"),
        ({"demand": pd.Series([1, 2, 3], index=[2, 1, 0])}, "index of its own"),
        ({"latency": "1 - x"}, "increasing"),
        ({"capacity": [1]}, "1 entries"),
    ],
)
def test_replace_checks_its_values(change, message):
    with pytest.raises(cndp.InputError, match=message):
        TOWNS.replace(**change)


def test_a_design_names_the_method_that_made_it():
    papers = f"ScaleUniformly, λ = {1 / 4 + np.sqrt(1 / 2):g}"
    assert cndp.scale_uniformly(TOWNS).method == cndp.best_of_two(TOWNS).method == papers
    assert cndp.best_of_two(TOWNS, run_both=False).method == "BringToEquilibrium, θ = 1"
    assert cndp.best_of_many(TOWNS, 2).method in ("BringToEquilibrium, θ = 1", "BringToEquilibrium, θ = 0.625")
    many = cndp.best_of_many(TOWNS)
    assert cndp.bring_to_equilibrium(TOWNS, float(many.method.split()[-1])).cost == pytest.approx(many.cost, rel=1e-5)
    others = [cndp.relax(TOWNS), cndp.equilibrium(TOWNS, [1] * 3), cndp.optimum(TOWNS), cndp.budgeted(TOWNS, 5)]
    assert [each.method for each in others] == ["Relaxation", "Equilibrium", "optimum", "budgeted"]
    assert pickle.loads(pickle.dumps(many)).method == many.method


def test_an_optimum_that_runs_out_of_time_is_no_worse_than_improve(monkeypatch):
    def out_of_time(*_):
        raise TimeoutError

    monkeypatch.setattr(search._Search, "visit", out_of_time)
    net = examples.city(4)
    with pytest.raises(cndp.SolverError) as stop:
        cndp.optimum(net)
    assert stop.value.design.cost == cndp.improve(net).cost < 0.99 * cndp.best_of_two(net).cost
