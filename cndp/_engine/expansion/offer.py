"""What the planner may add to today's roads, and what that costs."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arguments import by_edge, checked_amounts
from ..arrays import Arrays
from ..errors import InputError, amount, quote
from ..floats import Array


class Offer(NamedTuple):
    """Edge e has the `existing` capacity, and an addition y up to its `limit` costs ℓ·y^q.

    The limit is 0 wherever nothing can be added, or nothing could be gained.
    """

    existing: Array
    price: Array
    exponent: float
    limit: Array

    def bill(self, added: Array) -> Array:
        """ℓ·y^q for each edge."""
        return self.price * np.where(self.price > 0, added, 0) ** self.exponent

    def marginal_price(self, added: Array) -> Array:
        """q·ℓ·y^(q−1): the price of one more unit."""
        return self.exponent * self.price * np.where(self.price > 0, added, 0) ** (self.exponent - 1)


def checked_offer(arrays: Arrays, existing: Array | None, prices: Any, exponent: Any, limit: Any) -> Offer:
    """The offer that the arguments of `expand` make to a network with the `existing` capacities."""
    if existing is None:
        raise InputError("This network has no capacities to add to. Give it `capacity`, with 0 for an unbuilt road.")
    if not isinstance(exponent, numbers.Real) or not 1 <= float(exponent) < np.inf:
        raise InputError(f"The exponent is {quote(exponent)}. It must be a number of at least 1, for a convex bill.")
    price, is_candidate = _prices(arrays, prices)
    constant = arrays.latencies.checked().constant
    is_wide_enough = np.isinf(existing) | (constant & (existing > 0))
    most = np.where(is_candidate & ~is_wide_enough & ~arrays.closed, _limits(arrays, limit), 0)
    priced_constant = constant & (price > 0) & (most > 0)
    if priced_constant.any():
        raise InputError(
            f"{arrays.edge_name(priced_constant.argmax())}: An unbuilt road of constant latency must have price 0, "
            "since no capacity would be the cheapest. Set the price to 0, or let the latency grow with x."
        )
    arrays.trees(np.where(existing + most > 0, 1, np.inf), "Let the missing roads of one of its paths be built.")
    return Offer(existing, price, float(exponent), most)


def _prices(arrays: Arrays, prices: Any) -> tuple[Array, Array]:
    """ℓ for each edge, and whether the edge is a candidate."""
    if prices is None:
        return arrays.price, arrays.price > 0
    if not isinstance(prices, Mapping):
        raise InputError(f"`prices` is {quote(prices)}. Give a mapping from edge numbers to prices, like {{0: 2.5}}.")
    each = by_edge(arrays, prices, "prices", 0)
    price = [amount(value, f"{arrays.edge_name(e)}: The price") for e, value in enumerate(each)]
    return np.array(price), np.array([e in prices for e in range(len(each))])


def _limits(arrays: Arrays, limit: Any) -> Array:
    """The most that each edge may gain, and infinity where the reader has set no limit."""
    if not isinstance(limit, Mapping):
        most = np.inf if limit is None else amount(limit, "The limit", infinite=True)
        return np.full(len(arrays.price), most)
    each = by_edge(arrays, limit, "limit", None)
    return checked_amounts(arrays, [np.inf if most is None else most for most in each], "limit")
