"""The programming exercises: networks that no chapter shows, and what a function must return for them."""

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from .. import Design, Network, best_of_many, bring_to_equilibrium, equilibrium, gadgets, relax, scale_uniformly
from .._engine import Array, InputError, power_text
from ._trial import Case, difference, numbers

BOOKS_SEED = 2014
# The numbers of nodes and of roads that skip a node, for each network in turn.
SIZES = [(2, 0), (3, 0), (3, 1), (3, 1), (3, 1), (4, 2), (4, 2), (4, 3), (4, 3), (5, 4), (5, 4), (5, 5), (6, 6), (7, 8)]


class Town(NamedTuple):
    """Places along a street of quick and dear roads, with slow and cheap roads that skip some."""

    ends: list[tuple[str, str]]
    a: Array
    b: Array
    price: Array
    trips: list[tuple[str, str, float]]

    def network(self, latencies: list[str]) -> Network:
        edges = [(*ends, latency, price) for ends, latency, price in zip(self.ends, latencies, self.price)]
        return Network(edges, self.trips)

    def of_degree(self, degree: int) -> Network:
        """With the latencies a + b·x^Δ, and the constant a where b is 0."""
        return self.network([power_text(a, b, degree) if b else f"{a:g}" for a, b in zip(self.a, self.b)])


def _towns(seed: int) -> Iterator[Town]:
    rng = np.random.default_rng(seed)
    for nodes, skipping in SIZES:
        names = "ABCDEFG"[:nodes]
        longer = [(i, j) for i, j in itertools.combinations(range(nodes), 2) if j > i + 1]
        pairs = list(itertools.pairwise(range(nodes)))
        if nodes > 3:
            pairs.append((nodes - 1, 1))  # a quick way back, which tempts whoever forgets that roads are one-way
        pairs += [longer[i] for i in sorted(rng.choice(len(longer), skipping, replace=False))]
        hops = np.array([j - i for i, j in pairs])
        a = np.where(hops > 1, hops * rng.uniform(2, 5, len(pairs)), rng.uniform(0, 1, len(pairs)))
        price = np.where(hops > 1, rng.uniform(0.1, 1, len(pairs)), rng.uniform(2, 5, len(pairs)))
        b = rng.uniform(0.5, 2, len(pairs))
        wanted = sorted({(0, 1), (0, nodes - 1), *(pair for pair in pairs if rng.random() < 0.6)})
        trips = [(names[i], names[j], round(rng.uniform(1, 4), 1)) for i, j in wanted]
        yield Town([(names[i], names[j]) for i, j in pairs], a.round(1), b.round(1), price.round(1), trips)


def _imbalance(net: Network, flow: Array) -> str:
    """Why these numbers are no flow. Empty if at every node they fit the demands."""
    if not np.all(flow >= -1e-9):
        return "A flow cannot be negative or undefined."
    for node in net.nodes:
        leaving = sum(v for edge, v in zip(net.edges, flow) if edge.tail == node)
        leaving -= sum(v for edge, v in zip(net.edges, flow) if edge.head == node)
        wanted = sum(trip.demand for trip in net.commodities if trip.source == node)
        wanted -= sum(trip.demand for trip in net.commodities if trip.sink == node)
        if not np.isclose(leaving, wanted, atol=1e-4):
            return f"At {node}, what leaves less what arrives should be {wanted:.5g}, and is {leaving:.5g}."
    return ""


def _unsettled(settled: Design, b: Array, result: Any) -> str:
    """At the gap g, the potential is at most g·R above its minimum, and it is at least Σ b(v − v̄)²/2 above it."""
    net = settled.network
    flow = numbers(result, net, "flow")
    fault = _imbalance(net, flow)
    excess = b * (flow - settled.flow) ** 2 / 2
    if fault or excess.sum() <= 2e-4 * settled.routing_cost:
        return fault
    worst = np.arange(len(flow)) == excess.argmax()
    return difference(net, np.where(worst, flow, settled.flow), settled.flow, "flow")


def _frank_wolfe(seed: int) -> Iterator[Case]:
    for town in _towns(seed):
        net = town._replace(price=0 * town.price).of_degree(1)
        settled = equilibrium(net, np.ones(len(net.edges)))
        yield Case({"net": net, "a": town.a, "b": town.b}, partial(_unsettled, settled, town.b))


def _other_capacities(design: Design, result: Any) -> str:
    capacity = numbers(result, design.network, "capacity")
    return difference(design.network, capacity, design.capacity, "capacity")


def _other_relaxation(relaxed: Design, result: Any) -> str:
    if not isinstance(result, tuple | list) or len(result) != 2:
        raise InputError("The function must return two things: the flow and the capacities.")
    flow = numbers(result[0], relaxed.network, "flow")
    return difference(relaxed.network, flow, relaxed.flow, "flow") or _other_capacities(relaxed, result[1])


def _relaxation(seed: int) -> Iterator[Case]:
    for town in _towns(seed):
        net = town.of_degree(1)
        yield Case({"net": net, "a": town.a, "b": town.b}, partial(_other_relaxation, relax(net)))


def _shrinking(seed: int) -> Iterator[Case]:
    for i, town in enumerate(_towns(seed)):
        c = (town.b[::-1] / 2).round(1) * (i > 0)  # the first network is affine, and can be worked by hand
        net = town.network([f"{power_text(a, b, 1)} + {cubic:g}x^3" for a, b, cubic in zip(town.a, town.b, c)])
        arguments = {"net": net, "a": town.a, "b": town.b, "c": c}
        yield Case(arguments, partial(_other_capacities, bring_to_equilibrium(net)))


def _scaling(seed: int) -> Iterator[Case]:
    for town, degree in zip(_towns(seed), itertools.cycle((1, 2, 4))):
        if len(town.ends) > 3:  # the last road becomes free, and so slow that the planner often leaves it out
            town.a[-1] += 4
            town.b[-1] = 0
            town.price[-1] = 0
        net = town.of_degree(degree)
        yield Case({"net": net, "degree": degree}, partial(_other_capacities, scale_uniformly(net)))


def _many(seed: int) -> Iterator[Case]:
    counts = itertools.cycle((1, 2, 3, 5, 8))
    for town, degree in itertools.product(_towns(seed), (1, 2, 4)):
        net = town.of_degree(degree)
        runs = next(counts)
        yield Case({"net": net, "degree": degree, "runs": runs}, partial(_other_capacities, best_of_many(net, runs)))


def _no_witness(gadget: gadgets.FormulaGadget, assignment: dict[int, bool], result: Any) -> str:
    design = equilibrium(gadget.network, numbers(result, gadget.network, "capacity"))
    if not np.isclose(design.cost, gadget.threshold, rtol=1e-6):
        return f"Your design costs {design.cost:.6g} in equilibrium, and the threshold is {gadget.threshold:.6g}."
    if gadget.assignment(design) != assignment:
        return "Your design meets the threshold, but for another assignment. Build the rows of the false literals."
    return ""


def _witness(seed: int) -> Iterator[Case]:
    rng = np.random.default_rng(seed)
    for variables, size in ((3, 1), (3, 1), (3, 2), (3, 3), (4, 3), (4, 5), (5, 6), (6, 8)):
        truth = {i: bool(rng.integers(2)) for i in range(1, variables + 1)}
        clauses = []
        for _ in range(size):
            chosen = rng.choice(list(truth), 3, replace=False).tolist()
            true = [i if truth[i] else -i for i in chosen]
            clauses.append([true[0], -true[1], -true[2]])  # just one literal saves the clause
        gadget = gadgets.sat(clauses, eps=float(rng.choice([0.05, 0.1])))
        assignment = {i: truth[i] for i in gadget.variables}
        yield Case({"gadget": gadget, "assignment": assignment}, partial(_no_witness, gadget, assignment))


def _other_additions(net: Network, added: Array, result: Any) -> str:
    return difference(net, numbers(result, net, "addition"), added, "addition")


def _additions(seed: int) -> Iterator[Case]:
    """Each case is made backwards: from a worth of money θ to its additions, and from those to the total."""
    for town, theta in zip(_towns(seed), itertools.cycle((0.05, 0.2, 0.1))):
        net = town.of_degree(1)
        existing = town.b[::-1] / 2
        flow = equilibrium(net, existing).flow.round(2)
        added = np.maximum(flow * np.sqrt(town.b / (theta * town.price)) - existing, 0)
        arguments = {"net": net, "b": town.b, "existing": existing, "flow": flow, "total": float(town.price @ added)}
        yield Case(arguments, partial(_other_additions, net, added))


# For each exercise its cases, and the start of the full names of the library's functions that would solve it.
PROGRAMS: dict[str, tuple[Callable[[int], Iterator[Case]], str]] = {
    "write-frank-wolfe": (_frank_wolfe, "cndp._engine.routing."),
    "write-relaxation": (_relaxation, "cndp.algorithms.relaxation."),
    "write-shrinking": (_shrinking, "cndp.algorithms.bring_to_equilibrium."),
    "write-scaling": (_scaling, "cndp.algorithms.scale_uniformly."),
    "write-witness": (_witness, "cndp.gadgets.rows_and_columns.witness"),
    "write-many": (_many, "cndp.algorithms.best_of_many."),
    "write-additions": (_additions, "cndp.algorithms.expand."),
}
