"""The comparison of a latency with a power x^Δ, as steps that a reader can follow. The prover has found the Δ."""

from typing import Any

import sympy
from sympy import Eq, Ge, Le, Limit, oo

from .._engine.prover.degrees import degree_of, ends_of, rise_of
from .._engine.prover.elasticity import chain_rule, elasticity_range
from .._engine.prover.growth import NotProved, X, written_plainly

Step = tuple[str, sympy.Basic]  # a reason, and the formula that follows from it
WIDTH = sympy.Symbol("gamma", positive=True)
S = sympy.Function("S")
SHARE = sympy.Function("share")  # of the rectangle with a width, at a load
ELASTICITY = sympy.Function("elasticity")  # x f′/f
LONGEST = 60  # operations in a formula that is worth simplifying and showing


def raised(degree: sympy.Expr) -> str:
    """An exponent, for a sentence."""
    if degree.is_Integer:
        return "" if degree == 1 else str(degree).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    return f"^{degree}" if degree.is_Symbol else f"^({degree})"


def share_bounded(s: sympy.Expr, degree: sympy.Expr) -> list[Step]:
    """Why no rectangle of S has a larger share than that of x^Δ with the same width."""
    steps: list[Step] = []
    elasticity = _simplified(X * s.diff(X) / s)
    if elasticity is not None:
        reason = "Its elasticity x S′(x)/S(x) compares it with powers, whose elasticity is their exponent."
        steps.append((reason, Eq(ELASTICITY(S(X)), elasticity, evaluate=False)))
    if degree_of(written_plainly(s), []).value == degree:
        steps += _elasticity_bounded(s, S(X), degree)
    else:
        steps += rise_bounded(s, degree)
        reason = f"So t S′(t) ≥ (t/x){raised(degree)} x S′(x) for t ≤ x. Divide by t, integrate, and use S(0) ≥ 0."
        steps.append((reason, Le(ELASTICITY(S(X)), degree, evaluate=False)))
    reason = f"So S(x)/x{raised(degree)} never rises, and S(γx) ≥ γ{raised(degree)} S(x). That bounds each share."
    return [*steps, (reason, Le(SHARE(X, WIDTH), WIDTH * (1 - WIDTH**degree), evaluate=False))]


def rise_bounded(s: sympy.Expr, degree: sympy.Expr) -> list[Step]:
    """Why the elasticity of x S′ is at most the degree."""
    name = X * S(X).diff(X)
    rise = rise_of(s)
    first = ("Now do the same for x S′(x).", Eq(name, _simplified(rise) or rise, evaluate=False))
    return [first, *_elasticity_bounded(rise, name, degree)]


def bound_reached(s: sympy.Expr, degree: sympy.Expr) -> Step:
    """The end of the loads at which S grows like x^Δ."""
    large, small = (_limits(s, end) for end in (1, -1))
    at_large, at_small = (Limit(SHARE(X, WIDTH), X, end) for end in (oo, 0))
    bound = WIDTH * (1 - WIDTH**degree)
    if degree.func == sympy.Max and degree not in large + small:
        reason = f"At one end of the loads the elasticity tends to {degree}, and the share to its bound."
        return reason, Eq(sympy.Max(at_small, at_large, evaluate=False), bound, evaluate=False)
    is_large = degree in large
    if degree not in large + small:  # roots were counted, so S is algebraic and soon near its limit
        is_large = abs((X * s.diff(X) / s).evalf(subs=dict.fromkeys(s.free_symbols, 2) | {X: 1e60}) - degree) < 1e-6
    reason = (
        f"At {'large' if is_large else 'small'} loads the elasticity tends to {degree}, and the share to its bound."
    )
    return reason, Eq(at_large if is_large else at_small, bound, evaluate=False)


def _limits(s: sympy.Expr, end: int) -> list[sympy.Expr]:
    """What the prover knows of the elasticity's limit at this end. It may know it only from x S′."""
    tells = [s, rise_of(s)] if end == 1 or s.subs(X, 0) == 0 else [s]
    return [limit for f in tells for limit in ends_of(written_plainly(f), (end,))]


def _simplified(f: sympy.Expr) -> Any:
    """As one fraction, or None if it is long. `simplify` and `factor` may take any time, so this uses neither."""
    if sympy.count_ops(f) > LONGEST:
        return None
    top, bottom = sympy.together(f).as_numer_denom()
    return sympy.factor_terms(sympy.expand(top, multinomial=False, power_exp=False, log=False)) / bottom


def _elasticity_bounded(f: sympy.Expr, name: sympy.Expr, degree: sympy.Expr) -> list[Step]:
    """The shortest proof that the elasticity of f, which is called `name`, is at most the degree."""
    claim = Le(ELASTICITY(name), degree, evaluate=False)
    gap = _simplified(degree - X * f.diff(X) / f)
    steps: list[Step] = []
    if gap is not None:
        difference = Eq(degree - ELASTICITY(name), gap, evaluate=False)
        steps.append((f"To bound its elasticity by {degree}, look at the difference.", difference))
    if gap == 0 or (gap is not None and _range_of(gap)):
        return [*steps, ("Nothing in this difference is negative.", claim)]
    rules = _range_of(f)
    if rules and rules[1] == degree:
        *parts, (reason, _) = _by_rules(f, is_upper=True) or [("This is a power.", claim)]
        return [*dict.fromkeys(parts), (reason, claim)]
    return [*steps, ("Counting the roots of its numerator and denominator shows that it is never negative.", claim)]


def _range_of(f: sympy.Expr) -> tuple[sympy.Expr, sympy.Expr] | None:
    """The prover's bounds on the elasticity. It has none unless f is positive by its form."""
    try:
        return elasticity_range(written_plainly(f))
    except NotProved:
        return None


def _by_rules(f: sympy.Expr, is_upper: bool) -> list[Step]:
    """A bound for each part of f, from the inside outward. Under a negative exponent, the lower one is needed."""
    plain = written_plainly(f)
    low, high = elasticity_range(plain)
    if low == high:  # a constant or a power of x
        return []
    if plain.is_Add or plain.is_Mul:
        steps = [step for part in f.args for step in _by_rules(part, is_upper)]
        reason = "A sum has a weighted mean of its terms' elasticities."
        if plain.is_Mul:
            reason = "The elasticities of factors add up."
    else:
        inner, least, most = chain_rule(plain)
        is_falling = bool(sympy.S(least).is_extended_negative)
        steps = _by_rules(inner, is_upper != is_falling)
        reason = f"The outer function {'falls' if is_falling else 'rises'}."
        if least == most:
            reason = "A power multiplies the elasticity by its exponent."
        elif most == 1 and is_upper:
            reason = "The outer function is concave and not negative, so it cannot raise the elasticity."
    bound = Le(ELASTICITY(f), high, evaluate=False) if is_upper else Ge(ELASTICITY(f), low, evaluate=False)
    return [*steps, (reason, bound)] if bound.rhs.is_finite else steps
