"""Classes of latency functions, and the guarantees that are proved for them."""

from __future__ import annotations

import functools
import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._engine import InputError, excerpt, html_table, is_sympy, read_latency, sympy, whole_number
from .._engine.latency.latencies import Latencies
from .._engine.latency.latency import Latency, with_letters
from .._engine.latency.tree import MAX_ROOT, symbol
from .._engine.prover.suprema import numerical
from ..network import Network, arrays_of
from .bounds import crossing, many_guarantee, two_guarantee

if TYPE_CHECKING:
    from .._engine.prover.degrees import Degrees

MAX_RUNS = 10_000


def _of_a_power(degree: Any) -> tuple[Any, Any]:
    """μ and γ of x^Δ, for a finite Δ above 0."""
    gamma = (1 + degree) ** (-1 / degree)
    return gamma * degree / (1 + degree), gamma


def _exactly(degree: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr]:
    """The same in sympy. At 0 and ∞ they are the limits."""
    if degree == 0:
        return sympy.S.Zero, sympy.exp(-1)
    if degree == sympy.oo:
        return sympy.S.One, sympy.S.One
    return _of_a_power(degree.evalf() if degree.is_Rational and max(degree.p, degree.q) > MAX_ROOT else degree)


def _tidy(value: sympy.Expr) -> sympy.Expr:
    """Clear a square root from the denominator. Higher roots would only grow longer."""
    roots = value.atoms(sympy.Pow)
    if value.is_number and all(root.exp.is_Integer or root.exp == sympy.S.Half for root in roots):
        return sympy.expand(sympy.radsimp(sympy.together(sympy.expand(value))))
    return value


@dataclass(frozen=True)
class LatencyClass:
    """A set of latency functions, known by its two numbers μ and γ.

    All values are sympy expressions. They are exact, unless `exact` is false: then a search found μ or γ, which is a
    `sympy.Float`, and the algorithms use the larger class `safe`, whose numbers are proved. A degree with many digits,
    such as 2.3457, gives decimals too. See Chapter 4 for the numbers, and Chapter 7 for the guarantees.

    Attributes
    ----------
    mu
        μ, which bounds the price of anarchy.
    gamma
        γ, the largest factor to which BringToEquilibrium shrinks a capacity.

    Examples
    --------
    >>> import cndp
    >>> affine = cndp.LatencyClass.polynomials(1)
    >>> affine.mu, affine.gamma, affine.best_of_two_guarantee
    (1/4, 1/2, 49/41)
    """

    mu: sympy.Expr
    gamma: sympy.Expr
    _bounds: LatencyClass | None = field(default=None, repr=False)
    _degree: Any = field(default=math.inf, repr=False, compare=False)  # no latency of the class has a larger elasticity

    @classmethod
    def polynomials(cls, degree: Any) -> LatencyClass:
        """Sums of powers up to x^degree, with no negative coefficient.

        See Chapter 4.

        Parameters
        ----------
        degree
            A number of at least 0, which may be a fraction, or a sympy symbol, or infinity.

        Returns
        -------
        LatencyClass
            The class.

        Examples
        --------
        >>> import cndp
        >>> cndp.LatencyClass.polynomials(2).mu
        2*sqrt(3)/9
        """
        try:
            delta = sympy.sympify(degree, strict=True)
            valid = bool(delta.free_symbols) or delta.is_extended_nonnegative
        except (sympy.SympifyError, AttributeError):
            valid = False
        if not valid:
            raise InputError(f"The degree is {excerpt(degree)}. Give a number of at least 0, a symbol or infinity.")
        if delta.is_Float:
            delta = sympy.Rational(Fraction(float(delta)).limit_denominator(10**9))
        return cls(*_exactly(delta), _degree=delta)

    @classmethod
    def concave(cls) -> LatencyClass:
        """All concave latencies. None is worse than a straight line.

        See Chapter 4.

        Returns
        -------
        LatencyClass
            The class.

        Examples
        --------
        >>> import cndp
        >>> cndp.LatencyClass.concave().mu
        1/4
        """
        return cls.polynomials(1)

    @classmethod
    def general(cls) -> LatencyClass:
        """All latencies that meet the assumption.

        See Chapter 4.

        Returns
        -------
        LatencyClass
            The class.

        Examples
        --------
        >>> import cndp
        >>> cndp.LatencyClass.general().best_of_two_guarantee
        9/5
        """
        return cls.polynomials(sympy.oo)

    @classmethod
    def of(cls, latency_or_network: Any) -> LatencyClass:
        """The class of one latency, or of all latencies in a network.

        See Chapter 7.

        Parameters
        ----------
        latency_or_network
            A latency as `mu` takes it, or a `Network`.

        Returns
        -------
        LatencyClass
            The class.

        Examples
        --------
        >>> import cndp
        >>> cndp.LatencyClass.of(cndp.examples.three_towns()).p_star
        25/41
        """
        if isinstance(latency_or_network, Network) or hasattr(latency_or_network, "network"):
            return _class_of(arrays_of(latency_or_network).latencies)
        _, example, degrees = examined(latency_or_network)
        return _of_degrees(degrees) if degrees.mu.sharp and degrees.gamma.sharp else _class_of(example)

    @property
    def exact(self) -> bool:
        """Whether μ and γ are both exact."""
        return self._bounds is None

    @property
    def safe(self) -> LatencyClass:
        """The class itself if it is exact, and otherwise one whose μ and γ are proven upper bounds."""
        return self._bounds or self

    @property
    def anarchy_value(self) -> sympy.Expr:
        """The most by which selfish routing can multiply the routing cost, 1/(1−μ)."""
        return sympy.oo if self.mu == 1 else _tidy(1 / (1 - self.mu))

    @property
    def single_guarantee(self) -> sympy.Expr:
        """The guarantee of either algorithm alone, 1+μ."""
        return 1 + self.mu

    @functools.cached_property
    def best_of_two_guarantee(self) -> sympy.Expr:
        """The guarantee of the better of the two."""
        return _tidy(two_guarantee(self.mu, self.gamma))

    def best_of_many_guarantee(self, runs: Any) -> sympy.Expr:
        """ρ_m: the guarantee of the best of m runs.

        See Chapter 13.

        Parameters
        ----------
        runs
            A whole number, a sympy symbol, or infinity for the limit.

        Returns
        -------
        sympy.Expr
            The guarantee.

        Examples
        --------
        >>> import cndp
        >>> affine = cndp.LatencyClass.polynomials(1)
        >>> [affine.best_of_many_guarantee(runs) for runs in (1, 2, 3, float("inf"))]
        [5/4, 49/41, 27/23, 1/(1 - exp(-3/2)/2)]
        """
        if runs == math.inf:
            runs = sympy.oo
        elif not (is_sympy(runs) and runs.free_symbols):
            runs = whole_number(runs, "The number of runs", most=MAX_RUNS)
        guarantee = many_guarantee(runs, self.mu, self.gamma)
        return _tidy(guarantee) if runs in (1, 2) else guarantee  # further powers are shorter as they stand

    @functools.cached_property
    def p_star(self) -> sympy.Expr:
        """The routing share p at which the two algorithms' bounds cross."""
        return _tidy(crossing(self.mu, self.gamma))

    def _repr_html_(self) -> str:
        values = {
            "μ": self.mu,
            "γ": self.gamma,
            "anarchy value": self.anarchy_value,
            "either algorithm": self.single_guarantee,
            "best of two": self.best_of_two_guarantee,
            "p*": self.p_star,
            "best of many, in the limit": self.best_of_many_guarantee(sympy.oo),
        }
        rows = [
            (name, "found numerically" if value.has(sympy.Float) else value, float(value) if value.is_number else "")
            for name, value in values.items()
        ]
        return html_table(("quantity", "exact", "decimal"), rows)


_polynomials = functools.lru_cache(maxsize=128)(LatencyClass.polynomials)


def proven_numbers(net: Network) -> tuple[float, float]:
    """μ and γ of a network's `safe` class, on which the guarantees rest. Sums of powers need no sympy for that."""
    latencies = arrays_of(net).latencies.checked()
    degrees: set[Any] = {latency.degree for latency in set(latencies.each)}
    if None not in degrees:  # all are sums of powers
        top = float(max(degrees))
        if top >= 0.01:  # below that, 1 + Δ would lose too many of Δ's digits
            return _of_a_power(top)
    safe = _safe_class(latencies)
    return float(safe.mu), float(safe.gamma)


def proven_class(net: Network) -> LatencyClass:
    """A network's `safe` class, which needs no search."""
    return _safe_class(arrays_of(net).latencies)


def _safe_class(latencies: Latencies) -> LatencyClass:
    from .._engine.prover.degrees import degrees_of  # which loads sympy

    return _of_degrees(degrees_of(latencies))


def _of_degrees(degrees: Degrees) -> LatencyClass:
    if degrees.mu.value == degrees.gamma.value:
        return _polynomials(degrees.mu.value)
    mu, _ = _exactly(degrees.mu.value)
    _, gamma = _exactly(degrees.gamma.value)
    return LatencyClass(mu, gamma, _degree=degrees.mu.value)


def least_share(latencies: LatencyClass) -> float:
    """1/(1+Δ): no network of the class has a smaller routing share p."""
    return 1 / (1 + float(latencies.safe._degree))  # noqa: SLF001


def example_values(s: sympy.Expr) -> dict[sympy.Symbol, int]:
    """The numbers 2, 3, … for a latency's letters. With these it is drawn, and tested against the assumption."""
    letters = sorted(s.free_symbols - {symbol()}, key=str)
    return {letter: sympy.Integer(value) for value, letter in enumerate(letters, 2)}


def example_in_words(s: sympy.Expr) -> str:
    return ", ".join(f"{letter} = {value}" for letter, value in example_values(s).items())


def refuse_a_long_formula(s: sympy.Expr) -> None:
    """Derivatives grow with the cube of a formula's length, and each letter multiplies the cases."""
    exponents = {letter for power in s.atoms(sympy.Pow) for letter in power.exp.free_symbols}
    if sympy.count_ops(s) > 30 or len(example_values(s)) > 6 or len(exponents) > 2:
        raise InputError(
            "This latency is too long to derive. The limits are 30 operations and 6 letters, with 2 in exponents. "
            "With numbers for its letters, `cndp.mu` still gives its μ."
        )


@functools.lru_cache(maxsize=32)  # testing it against the assumption takes most of a derivation's time
def _alone(latency: Latency, where: str) -> Latencies:
    return Latencies([latency], lambda _: where)


def examined(latency: Any) -> tuple[sympy.Expr, Latencies, Degrees]:
    """A latency's formula, an example of it with numbers for any letters, and the degrees that are proved for it."""
    from .._engine.prover.degrees import degrees_of, degrees_with_letters

    s = with_letters(latency)
    if s is None:
        example = _alone(read_latency(latency), "")
        return example.each[0].expression, example, degrees_of(example)
    refuse_a_long_formula(s)
    example = _alone(read_latency(s.xreplace(example_values(s))), f"With {example_in_words(s)}: ")
    degrees = degrees_with_letters(s, example)
    if not (degrees.mu.sharp and degrees.gamma.sharp):
        raise InputError(
            f"For the latency {excerpt(latency)}, no formula for μ and γ is proved for all values of its letters. "
            f"Its μ is at most {_of_degrees(degrees).mu}. Put in numbers for the letters."
        )
    return s, example, degrees


def anarchy_guarantee(net: Network) -> float | None:
    """1/(1−μ): the guarantee of building what a relaxation asks for. None if no μ below 1 is proved."""
    mu, _ = proven_numbers(net)
    return 1 / (1 - mu) if mu < 1 else None


def _class_of(latencies: Latencies) -> LatencyClass:
    """The class with μ and γ exact where the proof is sharp, and else as a search finds them."""
    from .._engine.prover.degrees import degrees_of, split

    degrees = degrees_of(latencies)
    safe = _safe_class(latencies)
    if degrees.mu.sharp and degrees.gamma.sharp:
        return safe
    mu, gamma = _searched(*split(latencies))
    return LatencyClass(safe.mu if degrees.mu.sharp else mu, safe.gamma if degrees.gamma.sharp else gamma, safe)


@functools.lru_cache(maxsize=128)
def _searched(top: sympy.Rational, others: tuple[Latency, ...]) -> tuple[sympy.Float, sympy.Float]:
    """μ and γ of the polynomials of degree `top` together with some other latencies, as decimals."""
    mu, gamma = numerical(Latencies(others))
    if top:
        power_mu, power_gamma = _of_a_power(float(top))
        mu = max(mu, power_mu)
        gamma = max(gamma, power_gamma)
    return sympy.Float(mu, 8), sympy.Float(gamma, 8)


def mu(latency: Any) -> sympy.Expr:
    """μ of one latency: the largest share of xS(x) that a rectangle above the curve can take.

    See Chapter 4.

    Parameters
    ----------
    latency
        A number, a sympy expression, or text such as ``"4 + x"``. A letter other than x and e is a positive constant.

    Returns
    -------
    sympy.Expr
        An exact value where one can be proved, and otherwise a `sympy.Float`.

    Examples
    --------
    >>> import cndp
    >>> cndp.mu("4 + x"), cndp.mu("sqrt(x)"), cndp.mu("x/(1-x)")
    (1/4, 4/27, 1)
    >>> cndp.mu("a + b x^2")
    2*sqrt(3)/9
    """
    return LatencyClass.of(latency).mu
