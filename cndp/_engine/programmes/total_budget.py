"""The relaxation under one total budget B, by shortest paths and a search for the worth θ of a unit of money.

At the prices θℓ, the ordinary relaxation has a routing cost R, and capacities that cost K at the true prices. For every
θ, R + θ(K − B) is a lower bound. K falls as θ rises. So find one solution that spends too much and one that spends too
little, and mix them so as to spend B. Routing cost is convex, so the mix routes for at most the mix of their R.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Arrays, all_or_nothing
from ..errors import InputError, SolverError
from ..floats import Array
from .budget import NO_BUDGET, TOLERANCE

MAX_ROUNDS = 200
WIDEST_STRIDE = 1e20  # the factor by which θ may move in a round


class _Solution(NamedTuple):
    theta: float
    flow: Array
    capacity: Array
    routing: float  # R
    bill: float  # K


def relax_under_total(arrays: Arrays, money: float) -> tuple[Array, float]:
    """Capacities with ℓ·z ≤ `money`, and a lower bound on R that their best flow meets."""
    empty = arrays.latencies.checked()(np.zeros(len(arrays.price)))  # S(0)
    trees = arrays.trees(np.where((arrays.price > 0) & (money == 0), np.inf, empty), NO_BUDGET)
    bound = trees.total()  # that of θ = 0
    flow = all_or_nothing(trees).edge_flow()
    if money == math.inf or not flow @ arrays.price:  # the quickest paths can all have infinite capacity
        return arrays.capacity_for(flow, load=np.zeros(len(flow))), bound
    _check_that_it_fits(arrays, money)

    theta = _first_guess(arrays, flow, money)
    stride = 2.0
    spent = money * (1 - 1e-14)  # so that rounding never breaks the budget
    lavish = None  # the solution of the highest θ that spends more than B
    thrifty = None  # and that of the lowest θ that does not
    for _ in range(MAX_ROUNDS):
        solution = _solved(arrays, theta)
        bound = max(bound, solution.routing + theta * (solution.bill - money))
        if solution.bill > spent:
            lavish = solution
        else:
            thrifty = solution
        if thrifty:
            capacity, routing = _mixed(lavish, thrifty, spent, bound) if lavish else _widened(arrays, thrifty, spent)
            if routing <= bound * (1 + TOLERANCE):
                return capacity, min(bound, routing)
        if lavish and thrifty:
            theta = _between(lavish, thrifty)
        else:
            theta = theta * stride if lavish else theta / stride
            stride = min(stride**2, WIDEST_STRIDE)
    raise SolverError(f"The budgeted relaxation is not solved after {MAX_ROUNDS} rounds: it is at least {bound:g}.")


def _check_that_it_fits(arrays: Arrays, money: float) -> None:
    """Refuse a budget that is too small even with every edge at its highest load."""
    least_price = arrays.price / arrays.latencies.end
    least_bill = least_price * all_or_nothing(arrays.trees(least_price)).edge_flow()
    if least_bill.sum() >= money * (1 - 1e-12):
        name = arrays.edge_name(least_bill.argmax())
        raise InputError(f"{name}: The budget is too small to carry the demand. Raise it.")


def _first_guess(arrays: Arrays, flow: Array, money: float) -> float:
    """A θ in the network's own units: the time of this flow at a moderate load, for each unit of money."""
    return float(flow @ arrays.latencies(np.minimum(arrays.latencies.end / 2, 1))) / money


def _solved(arrays: Arrays, theta: float) -> _Solution:
    """The ordinary relaxation at the prices θℓ."""
    price = theta * arrays.price
    load = arrays.latencies.best_load(price)
    flow = all_or_nothing(arrays.trees(arrays.latencies.unit_cost(load, price))).edge_flow()
    capacity = arrays.capacity_for(flow, load)
    priced = arrays.price > 0
    bill = arrays.price[priced] @ capacity[priced]
    return _Solution(theta, flow, capacity, float(flow @ arrays.latencies(load)), float(bill))


def _widened(arrays: Arrays, thrifty: _Solution, money: float) -> tuple[Array, float]:
    """Its capacities, multiplied so as to spend B, and what they route for. That will do if money buys little time."""
    capacity = thrifty.capacity * (money / thrifty.bill if thrifty.bill else 1)
    load = np.divide(thrifty.flow, capacity, out=np.zeros(len(capacity)), where=capacity > 0)
    return capacity, float(thrifty.flow @ arrays.latencies(load))


def _mixed(lavish: _Solution, thrifty: _Solution, money: float, bound: float) -> tuple[Array, float]:
    """The capacities that spend B, and what they route for at most. A thrifty solution that will do is left unmixed."""
    share = (money - thrifty.bill) / (lavish.bill - thrifty.bill)
    if share == 0 or (share < TOLERANCE and thrifty.routing <= bound * (1 + TOLERANCE)):
        return thrifty.capacity, thrifty.routing
    capacity = share * lavish.capacity + (1 - share) * thrifty.capacity
    return capacity, share * lavish.routing + (1 - share) * thrifty.routing


def _between(lavish: _Solution, thrifty: _Solution) -> float:
    """The next θ. Once the two are near, it is where they cost the same, which finds a change of routes at once."""
    crossing = (thrifty.routing - lavish.routing) / (lavish.bill - thrifty.bill)
    if lavish.theta < crossing < thrifty.theta < 4 * lavish.theta:
        return crossing
    return math.sqrt(lavish.theta) * math.sqrt(thrifty.theta)
