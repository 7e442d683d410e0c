"""From a plan to its designs, or to the fault that keeps it from having any."""

import contextlib
import functools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ... import Design, Network, best_of_many, bring_to_equilibrium, equilibrium, relax, scale_uniformly
from ..._engine import InputError, Permanent, SolverError, Unreachable, amount
from .plan import Plan

Part = tuple[str, int]  # "place", "road" or "trip", and its number


class Fault(InputError):
    """What is missing from a plan or wrong with it, and the `parts` that are to be marked."""

    def __init__(self, message: str, parts: Sequence[Part] = ()) -> None:
        super().__init__(message)
        self.parts = parts


@functools.lru_cache(maxsize=1024, typed=True)
def _fault_of_a_road(latency: Any, price: Any, capacity: Any) -> str:
    """What the library says against a network of this one road."""
    try:
        relax(Network([(0, 1, latency, price)], [(0, 0, 0)], capacity=[capacity]))
    except InputError as error:
        cause = str(error).removeprefix("Edge 0 (0 → 1)").lstrip(": ")
        return cause.replace("is permanent", "It is permanent")
    return ""


def _check(plan: Plan) -> None:
    """Raise the first fault that shows without a search for paths."""
    if not plan.places:
        raise Fault("The ground is empty. Click it to add a node.")
    if len(plan.places) == 1 and not plan.roads:
        raise Fault("A road needs two ends. Click the ground to add another node.")
    if not plan.roads:
        raise Fault("There is no road yet. Click one node and then another to lay one.")
    for e, road in enumerate(plan.roads):
        cause = _fault_of_a_road(road.latency, road.price, road.capacity)
        if cause:
            raise Fault(f"Road {plan.between(*road[:2])}: {cause}", [("road", e)])
    if not plan.trips:
        raise Fault("Nobody travels yet. Choose Trips, and click where a trip starts and then where it ends.")
    connected = plan.connected()
    for k, trip in enumerate(plan.trips):
        try:
            amount(trip.demand, "The demand")
        except InputError as error:
            raise Fault(f"Trip {plan.between(*trip[:2], False)}: {error}", [("trip", k)]) from None
        if not connected.issuperset(trip[:2]):
            raise _cut_off(plan, k, "has no route. Lay roads that lead there.")


def _cut_off(plan: Plan, k: int, words: str) -> Fault:
    return Fault(f"The trip {plan.between(*plan.trips[k][:2], False)} {words}", [("trip", k)])


@contextlib.contextmanager
def solving(plan: Plan) -> Iterator[None]:
    """Check the plan. What the library then refuses within this block becomes a `Fault` too."""
    _check(plan)
    try:
        yield
    except Unreachable as error:
        advice = "Lay roads that lead there" + (", and mind their directions." if plan.directed else ".")
        if plan.widens:
            advice += " A road of capacity 0 can be built only if it has a price."
        raise _cut_off(plan, error.commodities[0], f"has no route. {advice}") from None
    except (InputError, SolverError) as error:
        raise Fault(str(error)) from None


@contextlib.contextmanager
def settling(plan: Plan, closed: Sequence[int]) -> Iterator[None]:
    """Within this block, what is refused is a `Fault` of the reader's design, which leaves these roads closed."""
    try:
        yield
    except Unreachable as error:
        fault = _cut_off(plan, error.commodities[0], "has no open route in your design. Give one some capacity.")
        raise Fault(str(fault), [*fault.parts, *(("road", e) for e in closed)]) from None
    except (InputError, SolverError) as error:
        raise Fault(f"Your design has no equilibrium. {error}") from None


def network_of(plan: Plan) -> Network:
    """The plan's network, unless it has a `Fault`."""
    with solving(plan):
        return Network(**plan.arguments())


class Problem(NamedTuple):
    """All of a plan that the algorithms see. Moving a node or widening a road leaves it the same."""

    edges: tuple[Any, ...]
    commodities: tuple[Any, ...]
    directed: bool
    zones: tuple[Any, ...]
    permanent: tuple[bool, ...]  # since Permanent(1) equals 1
    existing: tuple[Any, ...] | None


def problem_of(plan: Plan) -> Problem:
    given = plan.arguments()
    permanent = tuple(isinstance(road.latency, Permanent) for road in plan.roads)
    existing = tuple(given["capacity"]) if plan.widens else None
    zones = tuple(given.get("zones", ()))
    return Problem(tuple(given["edges"]), tuple(given["commodities"]), plan.directed, zones, permanent, existing)


@functools.lru_cache(maxsize=32)
def _algorithms(problem: Problem) -> dict[str, Design]:
    net = Network(problem.edges, problem.commodities, problem.directed, zones=problem.zones)
    return {
        "relaxation": relax(net),
        "bring_to_equilibrium": bring_to_equilibrium(net),
        "scale_uniformly": scale_uniformly(net),
        "best_of_many": best_of_many(net),
    }


def algorithms(plan: Plan) -> dict[str, Design]:
    """The relaxation and the three algorithms' designs, unless the plan has a `Fault`."""
    with solving(plan):
        return _algorithms(problem_of(plan))


@functools.lru_cache(maxsize=8)
def settled(net: Network, capacity: tuple[Any, ...]) -> Design:
    """The equilibrium, which stays the same while a node is moved."""
    return equilibrium(net, capacity)


def own_design(plan: Plan, net: Network) -> Design:
    """The equilibrium at the reader's capacities, unless they have a `Fault`."""
    with settling(plan, closed=[e for e, road in enumerate(plan.roads) if not road.capacity]):
        return settled(net, tuple(road.capacity for road in plan.roads))
