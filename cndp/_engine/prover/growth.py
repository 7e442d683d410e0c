"""How a formula grows at very large and at very small loads, read from its form."""

import functools
import itertools
from typing import NamedTuple

import sympy
from sympy import oo

from ..latency.tree import symbol

X = symbol()


class NotProved(Exception):
    """The form of the formula does not tell."""


class Growth(NamedTuple):
    """The function behaves like sign·t^power as t grows, up to logarithms. An infinite power is an exponential."""

    power: sympy.Expr
    sign: int


_LEVEL = Growth(sympy.S.Zero, 1)


def written_plainly(f: sympy.Expr) -> sympy.Expr:
    """A function with the same growth and the same bounds on its elasticity, in forms that the rules know.

    The derivative of tanh becomes a positive function, and a^b becomes exp(b log a) where b varies. 1 − exp(−u) is
    concave, starts like u and levels off, and no rule knows more about tanh(u), which stands in for it.
    """
    plain = {1 - each**2: sympy.cosh(each.args[0]) ** -2 for each in f.atoms(sympy.tanh)}
    for each in f.atoms(sympy.exp):
        if (-each.args[0]).is_positive:
            plain[1 - each] = sympy.tanh(-each.args[0])
    for power in f.atoms(sympy.Pow):
        if power.exp.has(X):
            plain[power] = sympy.exp(power.exp * sympy.log(power.base), evaluate=False)
    return f.xreplace(plain)


@functools.lru_cache(maxsize=4096)  # a logarithm asks twice about its argument, so nested ones would take for ever
def growth(f: sympy.Expr, end: int) -> Growth:
    """The growth of f in t, where x = t^end. So `end` is 1 for large loads, and −1 for small ones.

    Examples
    --------
    >>> growth(X * sympy.log(1 + X), 1).power, growth(X * sympy.log(1 + X), -1).power
    (1, -2)
    """
    if not f.has(X) and (f.is_positive or f.is_negative):
        return Growth(sympy.S.Zero, 1 if f.is_positive else -1)
    if f == X:
        return Growth(sympy.Integer(end), 1)
    if f.is_Add:
        return _of_sum([growth(term, end) for term in f.args])
    if f.is_Mul:
        powers, signs = zip(*(growth(factor, end) for factor in f.args))
        if not (oo in powers and -oo in powers):
            return Growth(added(powers), (-1) ** signs.count(-1))
    elif f.is_Pow and not f.exp.has(X):
        base = growth(f.base, end)
        if base.sign > 0 or f.exp.is_Integer:
            return Growth(base.power * f.exp, 1 if f.exp.is_even else base.sign)
    elif f.func == sympy.log:
        return _of_logarithm(f.args[0], end)
    elif f.func in (sympy.exp, sympy.sinh, sympy.cosh, sympy.tanh, sympy.atan, sympy.asinh):
        return _of_function(f.func, growth(f.args[0], end))
    raise NotProved


def added(exponents: tuple[sympy.Expr, ...]) -> sympy.Expr:
    """Their sum, with 1 + max(0, n − 1) written as max(1, n). Only in that form can sympy see that two are equal."""
    total = sympy.S.Zero
    for exponent in exponents:
        choices = [each.args if each.func == sympy.Max else [each] for each in (total, exponent)]
        total = sympy.Max(*(sympy.expand(one + other) for one, other in itertools.product(*choices)))
    return total


def _of_sum(terms: list[Growth]) -> Growth:
    """The fastest terms decide, unless they may cancel."""
    powers, signs = zip(*terms)
    if len(set(signs)) == 1:
        return Growth(sympy.Max(*powers), signs[0])  # which also compares exponents that are letters
    fastest = max(terms)
    if Growth(fastest.power, -fastest.sign) in terms:
        raise NotProved
    return fastest


def _of_logarithm(argument: sympy.Expr, end: int) -> Growth:
    """The growth of log(argument)."""
    constant, rest = argument.as_independent(X, as_Add=True)
    varying = growth(rest, end)
    if constant == 1 and varying.power < 0:  # log(1 + u) is about u
        return varying
    whole = growth(argument, end)
    if whole.power.is_finite and whole.power != 0:
        return Growth(sympy.S.Zero, 1 if whole.power > 0 else -1)
    if whole.power == 0 and constant >= 1 and varying.sign > 0:
        return _LEVEL
    raise NotProved


def _of_function(function: sympy.FunctionClass, inner: Growth) -> Growth:
    """The growth of function(u), given that of u."""
    if inner.power < 0:  # near 0, the function is about 1 or about its argument
        return _LEVEL if function in (sympy.exp, sympy.cosh) else inner
    if function in (sympy.tanh, sympy.atan) or (function == sympy.asinh and inner.power < oo):
        return Growth(sympy.S.Zero, inner.sign)
    if function == sympy.asinh or inner.power == 0:
        raise NotProved
    if function == sympy.exp:
        return Growth(inner.sign * oo, 1)
    return Growth(oo, 1 if function == sympy.cosh else inner.sign)
