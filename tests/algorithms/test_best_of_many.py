"""Discounts, the three inequalities, and the guarantee that follows from them."""

import math

import numpy as np
import pytest
import sympy as sp

import cndp
from cndp import examples
from cndp._engine.routing import wardrop
from cndp.algorithms import bring_to_equilibrium
from cndp.theory import bounds
from tests.oracles import CONSTANTS, assert_equilibrium, mixed_network, power_latency, tangled_grid

R = sp.Rational
POLYNOMIALS = cndp.LatencyClass.polynomials


def relaxed_at(net, theta):
    """F(θ) and K(θ), from a network that really has the lower prices."""
    relaxed = cndp.relax(examples.rescaled(net, price=theta))
    return relaxed.cost, relaxed.construction_cost / theta


def constants(net):
    return max(CONSTANTS.get(edge.latency, (0, 0)) for edge in net.edges)


def rho(runs, mu, gamma):
    """By walking down the staircase, and not by the closed form."""
    h = (1 + mu - gamma) / runs
    shortfall = mu / (1 - (runs - 1) * h + mu)  # (A − F)/A at the last discount
    for _ in range(runs - 1):
        shortfall /= 1 + h / gamma
    return 1 / (1 - shortfall)


def test_the_three_towns_by_hand():
    costs = [cndp.bring_to_equilibrium(examples.three_towns(), theta).cost for theta in (1, 3 / 4, 1 / 4)]
    assert costs == pytest.approx([35, 10 + 10 * 3**0.5 + 10 / 3**0.5, 32])
    assert cndp.bring_to_equilibrium(examples.three_towns(), discount=1 / 4).capacity == pytest.approx([2, 2, 0])


@pytest.mark.parametrize("seed", range(120))
def test_the_three_inequalities(seed):
    net = mixed_network(seed)
    mu, gamma = constants(net)
    lower, theta = np.sort(np.random.default_rng(seed).uniform(0.01, 1, 2))
    F, K = relaxed_at(net, theta)
    design = cndp.bring_to_equilibrium(net, theta)
    assert_equilibrium(design)
    assert design.network is net
    assert design.routing_cost == pytest.approx(F)
    assert design.cost <= (F + gamma * K) * (1 + 1e-9)
    assert design.cost <= F * (1 + mu / theta) * (1 + 1e-9)
    assert relaxed_at(net, lower)[0] <= (F - (theta - lower) * K) * (1 + 1e-9)
    assert design.ratio <= design.guarantee * (1 + 1e-9)
    assert design.guarantee == pytest.approx(1 + mu / theta)


@pytest.mark.parametrize("seed", range(60))
def test_it_is_the_cheapest_run_and_keeps_its_guarantee(seed):
    net = mixed_network(seed)
    mu, gamma = constants(net)
    runs = [1, 2, 3, 5, 16][seed % 5]
    design = cndp.best_of_many(net, runs)
    each = [cndp.bring_to_equilibrium(net, 1 - j * (1 + mu - gamma) / runs).cost for j in range(runs)]
    assert_equilibrium(design)
    assert design.cost == pytest.approx(min(each))
    assert design.guarantee == pytest.approx(rho(runs, mu, gamma))
    assert 1 - 1e-9 <= design.ratio <= design.guarantee + 1e-9


@pytest.mark.parametrize("degree", [0.5, 1, 4])
@pytest.mark.parametrize("runs", [1, 2, 7, 64])
def test_the_guarantee_holds_on_the_networks_that_are_made_to_break_it(degree, runs):
    for net in (examples.fan(60, degree), examples.bypass(0.4, 1 + 0.6 * degree, degree)):
        design = cndp.best_of_many(net, runs)
        assert design.gap < 1e-12
        assert design.ratio <= design.guarantee + 1e-12


@pytest.mark.parametrize("seed", range(12))
def test_ties_and_free_cycles_do_no_harm(seed):
    assert_equilibrium(cndp.best_of_many(tangled_grid(seed), 4))


@pytest.mark.parametrize(
    "latency",
    [
        "sqrt(1 + x^2)",
        "1 + log(1 + x)",
        "x^100",
        "x^(1/100)",
        "1 + 1e-30x",
        sp.Max(sp.Symbol("x"), 3 * sp.Symbol("x") - 2),
    ],
    ids=str,
)
@pytest.mark.parametrize("price", [0, 1e-12, 2, 1e9])
def test_it_takes_the_odd_networks_that_the_best_of_two_takes(latency, price):
    edges = [(0, 1, latency, price), (1, 2, latency, price), (0, 2, cndp.Permanent(9), 0), (0, 2, math.inf, 0)]
    net = cndp.Network(edges, [(0, 1, 1), (0, 2, 2), (1, 2, 0)], zones=[0])
    for design in (cndp.best_of_two(net), cndp.best_of_many(net), cndp.improve(net)):
        assert design.gap <= 1e-8
        assert design.ratio <= design.guarantee + 1e-9


def test_it_solves_no_equilibrium(monkeypatch):
    monkeypatch.setattr(wardrop, "Times", None)
    with pytest.raises(TypeError):
        cndp.best_of_two(examples.city())
    assert cndp.best_of_many(examples.city()).gap < 1e-12


def test_batches_of_discounts_change_nothing(monkeypatch):
    whole = cndp.best_of_many(examples.city())
    monkeypatch.setattr(bring_to_equilibrium, "NUMBERS_AT_ONCE", 400)
    assert list(cndp.best_of_many(examples.city()).capacity) == list(whole.capacity)


@pytest.mark.parametrize("degree", [0.5, 1, 4])
def test_the_discount_gamma_minus_mu_gives_every_edge_its_best_load(degree):
    net = examples.random_network(3, degree)
    design = cndp.bring_to_equilibrium(net, (1 + degree) ** (-1 - 1 / degree))
    assert_equilibrium(design, power_latency)
    best_load = np.array([(edge.price / degree) ** (1 / (1 + degree)) for edge in net.edges])
    assert design.load[design.flow > 0] == pytest.approx(best_load[design.flow > 0])


def test_the_exact_guarantees():
    affine, general = POLYNOMIALS(1), cndp.LatencyClass.general()
    assert [affine.best_of_many_guarantee(m) for m in (1, 2, 3, 4)] == [R(5, 4), R(49, 41), R(27, 23), R(14641, 12593)]
    assert [general.best_of_many_guarantee(m) for m in (1, 2, 3)] == [2, R(9, 5), R(64, 37)]
    assert affine.best_of_many_guarantee(sp.oo) == 1 / (1 - sp.exp(-R(3, 2)) / 2)
    assert sp.simplify(general.best_of_many_guarantee(math.inf) - sp.E / (sp.E - 1)) == 0
    assert POLYNOMIALS(0).best_of_many_guarantee(5) == 1
    assert float(POLYNOMIALS(4).best_of_many_guarantee(32)) == pytest.approx(1.289834, abs=1e-6)
    m = sp.Symbol("m", positive=True)
    assert affine.best_of_many_guarantee(m).subs(m, 3) == R(27, 23)
    assert sp.limit(affine.best_of_many_guarantee(m), m, sp.oo).equals(affine.best_of_many_guarantee(sp.oo))


def test_one_run_and_two_have_the_papers_guarantees():
    latencies = cndp.LatencyClass(*sp.symbols("mu gamma", positive=True))
    assert sp.simplify(latencies.best_of_many_guarantee(1) - latencies.single_guarantee) == 0
    assert sp.simplify(latencies.best_of_many_guarantee(2) - latencies.best_of_two_guarantee) == 0


def test_a_bound_on_mu_above_that_on_gamma_is_lowered_to_it():
    assert float(cndp.LatencyClass(sp.S.One, R(1, 2)).best_of_many_guarantee(3)) == pytest.approx(rho(3, 0.5, 0.5))
    assert bounds.many_guarantee(3, 1, 0.5) == pytest.approx(rho(3, 0.5, 0.5))
    assert bounds.discounts(4, 1, 0.5) == [1, 0.75, 0.5, 0.25]


@pytest.mark.parametrize("runs", [0, -1, 2.5, "3", None, True, math.nan, [2]])
def test_a_bad_number_of_runs_is_named(runs):
    with pytest.raises(cndp.InputError, match="number of runs"):
        cndp.best_of_many(examples.three_towns(), runs)
    with pytest.raises(cndp.InputError, match="number of runs"):
        POLYNOMIALS(1).best_of_many_guarantee(runs)


@pytest.mark.parametrize("discount", [0, -0.5, 1.01, math.inf, math.nan, "half", None])
def test_a_bad_discount_is_named(discount):
    with pytest.raises(cndp.InputError, match="discount"):
        cndp.bring_to_equilibrium(examples.three_towns(), discount)
