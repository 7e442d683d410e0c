"""Proofs about μ and γ of a latency that is no sum of powers, by comparison with a power x^Δ.

The elasticity of a positive function f is x f′/f, which is Δ for x^Δ. The chapter on μ proves:

- if the elasticity of S is at most Δ everywhere, then μ(S) ≤ μ(x^Δ);
- if that of x S′ is at most Δ everywhere, then γ(S) ≤ γ(x^Δ).

Each bound is exact if the function grows like x^Δ at an end of the domain. The proofs follow the formula part by part,
and never search. So they always end, and come out the same on every machine.
"""

import functools
import math
from fractions import Fraction
from typing import NamedTuple

import sympy
from sympy import oo

from ..clock import seconds_left
from ..latency.latencies import Latencies
from ..latency.latency import Latency
from .elasticity import elasticity_range
from .growth import NotProved, X, growth, written_plainly
from .suprema import has_pole

MAX_DEGREE = 30  # of a polynomial whose roots are counted


class Degree(NamedTuple):
    """A proven bound: the supremum is at most that of x^value. If `sharp`, the two are equal."""

    value: sympy.Expr = oo
    sharp: bool = False


class Degrees(NamedTuple):
    mu: Degree = Degree()
    gamma: Degree = Degree()


@functools.lru_cache(maxsize=4096)
def proven_degrees(s: sympy.Expr) -> Degrees:
    """The degrees that bound μ and γ of a smooth latency.

    Examples
    --------
    >>> proven_degrees(X * sympy.log(1 + X)).mu
    Degree(value=2, sharp=True)
    """
    seconds_left()
    plain = written_plainly(s)
    if oo in ends_of(plain):
        return Degrees(Degree(oo, sharp=True), Degree(oo, sharp=True))
    rise = written_plainly(rise_of(s))
    gamma = degree_of(rise, ends_of(rise))
    # S is S(0) plus the integral of x S′/x. So its elasticity is at most the bound on that of x S′. It has the same
    # limit at large loads, and if S(0) = 0 at small ones too, even where terms of S cancel.
    ends = ends_of(plain) + ends_of(rise, (1, -1) if s.subs(X, 0) == 0 else (1,))
    mu = degree_of(plain, ends)
    if not mu.sharp:
        mu = min(mu, Degree(gamma.value, gamma.value in ends), key=_looseness)
    return Degrees(mu, gamma)


def rise_of(s: sympy.Expr) -> sympy.Expr:
    """x S′, with common factors taken out."""
    return sympy.powsimp(sympy.factor_terms(X * s.diff(X)), combine="exp")


def degree_of(f: sympy.Expr, ends: list[sympy.Expr]) -> Degree:
    """The least bound on the elasticity of f that we can prove. It is sharp if it is one of the limits `ends`."""
    try:
        bound = elasticity_range(f)[1]
    except NotProved:
        bound = oo
    if bound in ends or (ends and bound == sympy.Max(*ends)):  # with letters, either end may be the steeper one
        return Degree(bound, sharp=True)
    return min(Degree(bound), _by_roots(f), key=_looseness)


def _looseness(degree: Degree) -> tuple[sympy.Expr, bool]:
    """The order of bounds: a smaller degree is better, and among equal ones a sharp one."""
    return degree.value, not degree.sharp


def ends_of(f: sympy.Expr, ends: tuple[int, ...] = (1, -1)) -> list[sympy.Expr]:
    """The limits of the elasticity at large loads (1) and at small ones (−1), as far as they are known."""
    limits = []
    for end in ends:
        try:
            limits.append(end * growth(f, end).power)
        except (NotProved, TypeError):  # sympy cannot tell which of two exponents with letters is larger
            continue
    return limits


def _by_roots(f: sympy.Expr) -> Degree:
    """For a product of powers of polynomials, the elasticity is a fraction top/bottom, and roots can be counted."""
    root = math.lcm(*(power.exp.q for power in f.atoms(sympy.Pow) if power.base == X and power.exp.is_Rational))
    f = f.xreplace({X: X**root})  # which makes all powers of x whole
    factors = [factor.as_base_exp() for factor in sympy.Mul.make_args(sympy.together(f)) if factor.has(X)]
    most = MAX_DEGREE // max(len(f.free_symbols), 1) ** 2  # each letter multiplies the number of terms
    if not all(power.is_Rational for _, power in factors) or sum(_size(base) for base, _ in factors) > max(most, 6):
        return Degree()
    top = sympy.Poly(0, X, domain="QQ")
    bottom = sympy.Poly(1, X, domain="QQ")
    for base, power in factors:
        part = sympy.Poly(base, X)
        top = top * part + bottom * part.diff() * sympy.Poly(power * X / root, X)
        bottom = bottom * part
    top, bottom = top.cancel(bottom, include=True)
    if not factors or bottom.eval(0) == 0:
        return Degree()
    at_infinity = top.LC() / bottom.LC() if top.degree() == bottom.degree() else 0
    least = sympy.Max(sympy.cancel(top.eval(0) / bottom.eval(0)), sympy.cancel(at_infinity))
    if not least.is_Rational or not _has_no_root(bottom):
        return Degree()
    for degree in (least, *range(int(least) + 1, int(least) + 4)):
        if _never_negative((bottom * degree - top) * bottom.eval(0)):
            return Degree(sympy.Rational(degree), degree == least)
    return Degree()


def _size(f: sympy.Expr) -> float:
    """The degree of a polynomial in rational numbers and letters, found without multiplying it out. Else infinity."""
    if not f.has(X) and (f.is_Rational or f.is_Symbol):
        return 0
    if f == X:
        return 1
    if f.is_Add or f.is_Mul:
        return max(map(_size, f.args)) if f.is_Add else sum(map(_size, f.args))
    return _size(f.base) * int(f.exp) if f.is_Pow and f.exp.is_Integer and f.exp > 0 else math.inf


def _has_no_root(polynomial: sympy.Poly) -> bool:
    """Whether the polynomial keeps the sign that it has at 0, for all x > 0."""
    if polynomial.free_symbols - {X}:
        return _never_negative(polynomial * polynomial.eval(0))
    return not polynomial.count_roots(0)


def _never_negative(polynomial: sympy.Poly) -> bool:
    """Whether the polynomial is at least 0 for all x > 0: no coefficient is negative, or it never changes its sign."""
    if all(coefficient.is_nonnegative for coefficient in polynomial.coeffs()):
        return True
    if polynomial.free_symbols - {X}:
        return False
    _, polynomial = polynomial.terms_gcd()
    _, factors = polynomial.sqf_list()
    return polynomial.LC() > 0 and all(power % 2 == 0 or not part.count_roots(0) for part, power in factors)


def degrees_with_letters(s: sympy.Expr, example: Latencies) -> Degrees:
    """Those of a latency with letters, which hold for all their positive values. The `example` has one such choice."""
    if has_pole(example.checked()) and any(map(_changes_sign, s.atoms(sympy.Add))):
        return Degrees(Degree(oo, sharp=True), Degree(oo, sharp=True))
    try:
        return proven_degrees(s)
    except TypeError:  # as in `ends_of`
        return Degrees()


def _changes_sign(f: sympy.Expr) -> bool:
    """Whether f has other signs at small loads and at large ones, whatever its letters are."""
    try:
        return growth(f, 1).sign != growth(f, -1).sign
    except (NotProved, TypeError):
        return False


def split(latencies: Latencies) -> tuple[sympy.Rational, tuple[Latency, ...]]:
    """The largest degree among the sums of powers, and the other latencies."""
    distinct = dict.fromkeys(latencies.each)
    top = max((each.degree for each in distinct if each.degree is not None), default=Fraction(0))
    return sympy.Rational(top), tuple(each for each in distinct if each.terms is None)


@functools.lru_cache(maxsize=2)  # one run asks several times
def degrees_of(latencies: Latencies) -> Degrees:
    """The least degrees Δ for which μ and γ are proved to be at most those of x^Δ."""
    top, others = split(latencies.checked())
    degree = sympy.oo if others and has_pole(latencies) else top
    found = [Degrees(Degree(degree, sharp=True), Degree(degree, sharp=True))]
    if latencies.kinked.any():  # derivatives do not see a kink, so they prove nothing about it
        found.append(Degrees())
    elif degree != sympy.oo:
        found += [proven_degrees(each.expression) for each in others]
    # Of equal degrees, a sharp one wins.
    return Degrees(max(each.mu for each in found), max(each.gamma for each in found))
