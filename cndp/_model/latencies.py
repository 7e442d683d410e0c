"""The latencies of all edges, as one function of the vector of loads."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import tree
from .errors import quote
from .families import Array, Formulas, PowerSums, bisect
from .latency import Latency


class Latencies:
    """S_e(x_e) for every edge e. `end` is the load at which each becomes infinite, such as 1 for Davidson's."""

    def __init__(self, each: Sequence[Latency], where: Callable[[int], str] = lambda _: "") -> None:
        def namer(edges: Sequence[int]) -> Callable[[int], str]:
            return lambda i: f"{where(edges[i])}The latency {each[edges[i]].shown or quote(each[edges[i]].expression)}"

        self.each = each
        self.constant = np.array([latency.degree == 0 for latency in each])
        self.families: list[tuple[Array, Any]] = []
        shapes: dict[tree.Tree, dict[int, list[float]]] = defaultdict(dict)
        sums = {}
        for e, latency in enumerate(each):
            if latency.terms is not None:
                sums[e] = latency.terms
            else:
                numbers: list[float] = []
                shapes[tree.template(latency.formula, numbers)][e] = numbers
        if sums:
            self.families.append((np.array(list(sums)), PowerSums(list(sums.values()))))
        for shape, rows in shapes.items():
            self.families.append((np.array(list(rows)), Formulas(shape, list(rows.values()), namer(list(rows)))))
        self.end = np.empty(len(each))
        for edges, family in self.families:
            self.end[edges] = family.end

    def __call__(self, x: Array, order: int = 0) -> Array:
        """S(x), S′(x) or S″(x)."""
        if len(self.families) == 1:
            return self.families[0][1](x, order)
        result = np.empty(np.shape(x))
        for edges, family in self.families:
            result[..., edges] = family(x[..., edges], order)
        return result

    def marginal(self, x: Array, order: int = 0) -> Array:
        """The marginal cost S*(x) = S(x) + x S′(x), or its derivative."""
        return (order + 1) * self(x, order) + x * self(x, order + 1)

    def inverse(self, latency: Array) -> Array:
        """The load x with S(x) = latency."""
        return self._solve(lambda x: self(x) <= latency, latency > self(np.zeros(len(self.end))))

    def best_load(self, price: Array) -> Array:
        """The load u with u² S′(u) = price, at which a traveller costs least. It is 0 on a free edge."""
        return self._solve(lambda x: x * x * self(x, 1) <= price, price > 0)

    def shrink_factor(self, load: Array) -> Array:
        """The γ with S(load/γ) = S(load) + load·S′(load), and 1 where the load is 0."""
        tight = self.inverse(self.marginal(load))
        return np.minimum(np.divide(load, tight, out=np.ones(np.shape(load)), where=(load > 0) & (tight > 0)), 1)

    def _solve(self, below: Callable[[Array], Array], solvable: Array) -> Array:
        zero = np.zeros(np.shape(solvable))
        return np.where(solvable & ~self.constant, bisect(below, zero, zero + self.end), 0.0)
