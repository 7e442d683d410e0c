"""The latencies of all edges, as one function of the vector of loads."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, excerpt
from ..floats import Array, bisect
from . import tree
from .assumption import examine
from .families import Formulas, PowerSums
from .intervals import UnknownFunction
from .latency import Latency


class Latencies:
    """S_e(x_e) for every edge e. `end` is the load at which each becomes infinite, such as 1 for Davidson's.

    `where(e)` begins a message about edge e. `fault` says which latency breaks the book's assumption, if one does.
    """

    def __init__(self, each: Sequence[Latency], where: Callable[[int], str] = lambda _: "") -> None:
        self.each = each
        self.where = where
        self.constant = np.array([latency.degree == 0 for latency in each])
        self.kinked = np.zeros(len(each), dtype=bool)
        self.kinks: list[tuple[int, float]] = []  # each with its edge and its load
        self.end = np.empty(len(each))
        self.families: list[tuple[Array, Any]] = []
        self.fault: str | None = None
        self.single: tuple[Array, Array] | None = None  # b and Δ, if all are a + b·x^Δ, which has closed forms
        shapes: dict[tree.Tree, dict[int, list[float]]] = defaultdict(dict)
        sums = {}
        for e, latency in enumerate(each):
            if latency.terms is not None:
                sums[e] = latency.terms
            else:
                numbers: list[float] = []
                shapes[tree.template(latency.formula, numbers)][e] = numbers
        if sums:
            family = PowerSums(list(sums.values()))
            self.families.append((np.array(list(sums)), family))
            self.end[list(sums)] = family.end
            self.single = None if shapes else family.single
        for shape, rows in shapes.items():
            self._add_formulas(shape, np.array(list(rows)), np.array(list(rows.values()), float))

    def _add_formulas(self, shape: tree.Tree, edges: Array, numbers: Array) -> None:
        """Add the edges whose latencies share this shape, and test them against the assumption."""
        try:
            family = Formulas(shape, numbers)
            for order in range(3):
                family(np.ones(len(edges)), order).astype(float, casting="safe")
            findings = examine(family)
        except UnknownFunction as function:
            message = f"{self._name(edges[0])} cannot be tested against the assumption, since it uses {function}."
            raise InputError(message) from None
        except (ArithmeticError, NameError, NotImplementedError, TypeError, ValueError):
            message = f"{self._name(edges[0])} must be a real function that sympy can differentiate twice."
            raise InputError(message) from None
        self.families.append((edges, family))
        self.end[edges] = findings.end
        for i, load in findings.kinks:
            self.kinked[edges[i]] = True
            self.kinks.append((edges[i], load))
        if findings.faults and not self.fault:
            first = min(findings.faults)
            self.fault = f"{self._name(edges[first])} must {findings.faults[first]}."

    def _name(self, e: int) -> str:
        return f"{self.where(e)}The latency {self.each[e].shown or excerpt(self.each[e].expression)}"

    def checked(self) -> "Latencies":
        """These latencies, if they all meet the assumption. Every solver and every bound rests on it."""
        if self.fault:
            raise InputError(self.fault)
        return self

    def refuse_kinks(self, x: Array, within: float) -> None:
        """Refuse loads that lie within this share of a kink."""
        for e, kink in self.kinks:
            if abs(x[e] - kink) <= within * kink:
                raise InputError(
                    f"{self._name(e)} has a kink at x = {kink:.6g}, and the edge's load lies there. So it has no "
                    "marginal cost and no marginal toll. Use a smooth latency, as the paper assumes."
                )

    def __call__(self, x: Array, order: int = 0) -> Array:
        """S(x), S′(x) or S″(x)."""
        if len(self.families) == 1:
            return self.families[0][1](x, order)
        result = np.empty(np.shape(x))
        for edges, family in self.families:
            result[..., edges] = family(x[..., edges], order)
        return result

    def marginal(self, x: Array, order: int = 0) -> Array:
        """The marginal cost Ŝ(x) = S(x) + x S′(x), or its derivative."""
        return (order + 1) * self(x, order) + x * self(x, order + 1)

    def inverse(self, latency: Array, flat: Array | bool = False) -> Array:
        """The load x with S(x) = latency. At S(0) it is 0, or where `flat` is set the largest load that takes S(0)."""
        return self._solve(lambda x: self(x) <= latency, flat | (latency > self(np.zeros(len(self.end)))))

    def best_load(self, price: Array) -> Array:
        """The load u with u² S′(u) = price, at which a traveller costs least. It is 0 on a free edge."""
        guess = None
        if self.single is not None:
            b, degree = self.single
            with np.errstate(all="ignore"):
                guess = np.nan_to_num(price ** (1 / (1 + degree)) / (b * degree) ** (1 / (1 + degree)))
        return self._solve(lambda x: x * x * self(x, 1) <= price, price > 0, guess)

    def unit_cost(self, load: Array, price: Array) -> Array:
        """S(x) + ℓ/x: what one traveller costs, in time and capacity together."""
        with np.errstate(divide="ignore", over="ignore"):
            capital = np.divide(price, load, out=np.zeros(np.shape(load)), where=price > 0)
        return self(load) + capital

    def shrink_factor(self, load: Array, time: Array) -> Array:
        """The γ with S(load/γ) = time, where `time` is the marginal cost at that load. It is 1 where the load is 0."""
        if self.single is not None:
            _, degree = self.single
            return np.where(load > 0, np.exp(-np.log1p(degree) / degree), 1.0)
        tight = self.inverse(time)
        return np.minimum(np.divide(load, tight, out=np.ones(np.shape(load)), where=(load > 0) & (tight > 0)), 1)

    def noise(self, x: Array) -> Array:
        """A bound on what S(x) loses by cancellation. Sums of powers lose nothing."""
        result = np.zeros(np.shape(x))
        for edges, family in self.families:
            if isinstance(family, Formulas):
                result[..., edges] = family.noise(x[..., edges])
        return result

    def _solve(self, below: Callable[[Array], Array], solvable: Array, guess: Array | None = None) -> Array:
        """The last load at which `below` holds. It is 0 where that is not `solvable`, or where S is constant.

        A `guess` from a closed form leaves only the last digits to be found. They decide ties between paths.
        """
        low = np.zeros(np.shape(solvable))
        high = low + self.end
        if guess is not None:
            guess = np.minimum(guess, self.end)
            low = guess * (1 - 1e-13)
            high = np.minimum(guess * (1 + 1e-13), self.end)
        return np.where(solvable & ~self.constant, bisect(below, low, high), 0.0)
