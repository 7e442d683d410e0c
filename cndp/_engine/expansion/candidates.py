"""What the planner may add to today's roads, and what that costs."""

import numbers
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arguments import by_edge, checked_amounts, checked_price, is_series
from ..arrays import Arrays
from ..arrays.rows import NoPrice
from ..errors import InputError, amount, excerpt
from ..floats import Array

DUST = 1e-6  # a share of an edge's capacity, or of a demand, that counts as nothing


class Candidates(NamedTuple):
    """Edge e has the `existing` capacity, and an addition y up to its `limit` costs ℓ·y^q.

    The limit is 0 wherever nothing can be added, or nothing could be gained. With a `total`, the bill is no cost, but
    must not exceed it.
    """

    existing: Array
    price: Array
    exponent: float
    limit: Array
    total: float | None
    charged: list[float] | None  # the reader's prices, if these replace the network's

    def bill(self, added: Array) -> Array:
        """ℓ·y^q for each edge."""
        return self.price * np.where(self.price > 0, added, 0) ** self.exponent

    def marginal_price(self, added: Array) -> Array:
        """q·ℓ·y^(q−1): the price of one more unit."""
        return self.exponent * self.price * np.where(self.price > 0, added, 0) ** (self.exponent - 1)

    def at(self, theta: float) -> "Candidates":
        """The same candidates without a total, where a unit of money is worth θ units of time."""
        return self._replace(price=theta * self.price, total=None)

    def affordable(self, added: Array) -> Array:
        """These additions, scaled down if they cost more than the total."""
        if self.total is None or self.bill(added).sum() <= self.total:
            return added
        share = self.total / self.bill(added).sum() * (1 - 1e-13)  # with a margin for rounding
        return np.where(self.price > 0, share ** (1 / self.exponent), 1) * added

    def without_dust(self, added: Array) -> Array:
        """These additions, less those that only rounding has left."""
        return np.where(added > DUST * np.minimum(self.existing, self.limit), added, 0)


def checked_candidates(
    arrays: Arrays, existing: Array | None, prices: Any, exponent: Any, limit: Any, total: Any
) -> Candidates:
    """The candidates that the arguments of `expand` name, in a network with the `existing` capacities."""
    if existing is None:
        raise InputError("This network has no capacities to add to. Give it `capacity`, with 0 for an unbuilt road.")
    if not isinstance(exponent, numbers.Real) or not 1 <= float(exponent) < np.inf:
        raise InputError(f"The exponent is {excerpt(exponent)}. It must be a number of at least 1, for a convex bill.")
    charged = None if prices is None else _prices(arrays, prices)
    price = arrays.price if charged is None else np.array(charged)
    is_candidate = price > 0 if charged is None else np.array([not isinstance(each, NoPrice) for each in charged])
    constant = arrays.latencies.checked().constant
    is_wide_enough = np.isinf(existing) | (constant & (existing > 0))
    most = np.where(is_candidate & ~is_wide_enough & ~arrays.closed, _limits(arrays, limit), 0)
    priced_constant = constant & (price > 0) & (most > 0)
    if priced_constant.any():
        raise InputError(
            f"{arrays.edge_name(priced_constant.argmax())}: An unbuilt road of constant latency must have price 0, "
            "since no capacity would be the cheapest. Set the price to 0, or let the latency grow with x."
        )
    if total is not None:
        total = amount(total, "The total budget")
        for_all_money = np.divide(total, price, out=np.full(len(price), np.inf), where=price > 0)
        most = np.minimum(most, for_all_money ** (1 / float(exponent)))
    arrays.trees(np.where(existing + most > 0, 1, np.inf), "Let the missing roads of one of its paths be built.")
    return Candidates(existing, price, float(exponent), most, total, charged)


def _prices(arrays: Arrays, prices: Any) -> list[float]:
    """ℓ for each candidate, and no price for the other edges."""
    if not isinstance(prices, Mapping) and not is_series(prices):
        raise InputError(f"`prices` is {excerpt(prices)}. Give a mapping from edge numbers to prices, like {{0: 2.5}}.")
    each = by_edge(arrays, prices, "prices", NoPrice())
    return [checked_price(value, f"{arrays.edge_name(e)}: The price") for e, value in enumerate(each)]


def _limits(arrays: Arrays, limit: Any) -> Array:
    """The most that each edge may gain, and infinity where the reader has set no limit."""
    if not isinstance(limit, Mapping) and not is_series(limit):
        most = np.inf if limit is None else amount(limit, "The limit", infinite=True)
        return np.full(len(arrays.price), most)
    each = by_edge(arrays, limit, "limit", None)
    return checked_amounts(arrays, [np.inf if most is None else most for most in each], "limit")
