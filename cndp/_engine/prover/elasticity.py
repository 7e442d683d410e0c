"""Bounds on the elasticity x f′/f of a positive function, by one rule for each part of its formula."""

import sympy
from sympy import oo

from .growth import NotProved, X, added

_CONCAVE = (sympy.atan, sympy.asinh, sympy.tanh)  # each starts at 0, so its own elasticity lies between 0 and 1
Range = tuple[sympy.Expr, sympy.Expr]


def elasticity_range(f: sympy.Expr) -> Range:
    """Two numbers between which the elasticity stays. `NotProved` is raised unless f is positive by its form."""
    if not f.has(X) and f.is_positive:
        return sympy.S.Zero, sympy.S.Zero
    if f == X:
        return sympy.S.One, sympy.S.One
    if f.is_Add or f.is_Mul:  # a sum has a weighted mean of its terms' elasticities, and a product their sum
        lows, highs = zip(*map(elasticity_range, f.args))
        return (sympy.Min(*lows), sympy.Max(*highs)) if f.is_Add else (sum(lows), added(highs))
    inner, *outer = chain_rule(f)
    products = [own * other if own and other else sympy.S.Zero for own in elasticity_range(inner) for other in outer]
    return sympy.Min(*products), sympy.Max(*products)


def chain_rule(f: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr, sympy.Expr]:
    """The inner function of f, and two numbers between which the outer function's elasticity stays."""
    if f.is_Pow and not f.exp.has(X):
        return f.base, f.exp, f.exp
    if f.func in _CONCAVE:
        return f.args[0], 0, 1
    if f.func == sympy.log:
        constant, rest = f.args[0].as_independent(X, as_Add=True)
        if (constant - 1).is_nonnegative:
            return rest, 0, 1
    if f.func in (sympy.exp, sympy.sinh, sympy.cosh):
        falls = f.func == sympy.exp and f.args[0].could_extract_minus_sign()
        return (-f.args[0], -oo, 0) if falls else (f.args[0], 0, oo)
    raise NotProved
