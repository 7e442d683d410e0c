"""No result depends on units: another unit of time, money or demand only rescales it."""

import random

import numpy as np
import pytest

import cndp
from cndp import examples
from tests.oracles import mixed_network

# Each takes a network, and the units of its money and of its demand. Costs are in time × demand, so where a price
# is added to a time, money is time too. Under a budget it is not, and has a unit of its own.
PRICED = {
    solve.__name__: lambda net, money, demand, solve=solve: solve(net)
    for solve in (
        cndp.equilibrium,
        cndp.system_optimum,
        cndp.relax,
        cndp.bring_to_equilibrium,
        cndp.scale_uniformly,
        cndp.best_of_two,
        cndp.best_of_many,
        cndp.improve,
        cndp.optimum,
    )
}
BUDGETED = {
    "total": lambda net, money, demand: cndp.budgeted(net, total=150 * money * demand),
    "per edge": lambda net, money, demand: cndp.budgeted(net, per_edge=[90 * money * demand] * len(net.edges)),
    "constraint": lambda net, money, demand: cndp.budgeted(
        net, constraints=[lambda z: money * (z.sum() - 70 * demand)]
    ),
}


def in_units(net, time, money, demand):
    edges = [(tail, head, f"{time}*({latency})", money * price) for tail, head, latency, price in net.edges]
    trips = [(source, sink, demand * amount) for source, sink, amount in net.commodities]
    return cndp.Network(edges, trips, net.directed, capacity=[12 * demand] * len(edges))


def units(seed):
    rng = random.Random(seed)
    return [rng.choice([1e-9, 1e9, 10 ** rng.uniform(-9, 9)]) for _ in range(3)]


def network(seed):
    """The random rings have no ties, which rounding could break either way."""
    net = examples.random_network(seed, degree=[1, 4, 0.5][seed % 3], nodes=4, chords=2)
    if seed % 2:
        return net
    rng = random.Random(seed)
    edges = [edge._replace(price=edge.price * rng.uniform(0.9, 1.1)) for edge in mixed_network(seed, free=0).edges]
    return cndp.Network(edges, mixed_network(seed, free=0).commodities)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", PRICED)
def test_other_units_rescale_the_design(name, seed):
    time, _, demand = units(seed)
    plain = PRICED[name](in_units(network(seed), 1, 1, 1), 1, 1)
    other = PRICED[name](in_units(network(seed), time, time, demand), time, demand)
    assert other.cost / (time * demand) == pytest.approx(plain.cost, rel=1e-6)
    assert other.ratio == pytest.approx(plain.ratio, rel=1e-6)
    assert other.guarantee == plain.guarantee
    assert other.capacity / demand == pytest.approx(plain.capacity, rel=2e-3)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("name", BUDGETED)
@pytest.mark.slow
def test_other_units_rescale_the_budgeted_design(name, seed):
    time, money, demand = units(seed)
    plain = BUDGETED[name](in_units(network(seed), 1, 1, 1), 1, 1)
    other = BUDGETED[name](in_units(network(seed), time, money, demand), money, demand)
    assert other.lower_bound / (time * demand) == pytest.approx(plain.lower_bound, rel=3e-8)
    assert other.cost / (time * demand) == pytest.approx(plain.cost, rel=1e-4)  # capacities have about four digits
    assert other.guarantee == plain.guarantee


@pytest.mark.parametrize("seed", range(6))
def test_other_units_rescale_the_tree_of_one_sink(seed):
    time, _, demand = units(seed)
    net = examples.valley()
    other = cndp.single_sink(in_units(net, time, time, demand))
    assert np.allclose(other.capacity / demand, cndp.single_sink(net).capacity, rtol=1e-9, atol=0)
