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
    return f"^{degree}" if degree.is_Symbol or degree.func == sympy.Max else f"^({degree})"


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
    steps = _elasticity_bounded(rise, name, degree)
    is_by_parts = not steps[0][1].is_Equality  # which must then be there to see
    shown = rise if is_by_parts else _simplified(rise) or rise
    return [("Now do the same for x S′(x).", Eq(name, shown, evaluate=False)), *steps]


def bound_reached(s: sympy.Expr, degree: sympy.Expr) -> Step:
    """The end of the loads at which S grows like x^Δ."""
    limits = {"large": Limit(SHARE(X, WIDTH), X, oo), "small": Limit(SHARE(X, WIDTH), X, 0)}
    end = end_with(s, degree)
    limit = limits.get(end) or sympy.Max(*limits.values(), evaluate=False)
    reason = f"At {end} loads the elasticity tends to {degree}, and the share to its bound."
    return reason, Eq(limit, WIDTH * (1 - WIDTH**degree), evaluate=False)


def end_with(f: sympy.Expr, degree: sympy.Expr) -> str:
    """The loads at which the elasticity of f tends to the degree. The prover may know that only from x f′."""
    for end, words in ((1, "large"), (-1, "small")):
        tells = [f, rise_of(f)] if end == 1 or f.subs(X, 0) == 0 else [f]
        if any(degree in ends_of(written_plainly(each), (end,)) for each in tells):
            return words
    if not degree.is_number:  # it depends on the letters
        return "either small or large"
    # Roots were counted, so f is algebraic, and is soon near its limit.
    far_out = (X * f.diff(X) / f).evalf(subs=dict.fromkeys(f.free_symbols, 2) | {X: 1e60})
    return "large" if abs(far_out - degree) < 1e-6 else "small"


def _simplified(f: sympy.Expr) -> Any:
    """As one fraction, or None if it is long. `simplify` and `factor` may take any time, so this uses neither."""
    if sympy.count_ops(f) > LONGEST:
        return None
    top, bottom = sympy.together(f).as_numer_denom()
    is_small = all(abs(power.exp) <= 4 for power in top.atoms(sympy.Pow) if power.base.is_Add and power.exp.is_number)
    tops = [sympy.expand(top, multinomial=way, power_exp=False, log=False) for way in (False, is_small)]
    return min(map(sympy.factor_terms, tops), key=sympy.count_ops) / bottom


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
        (first, bound), *others = [*dict.fromkeys(parts), (reason, claim)]
        return [(f"Bound the elasticity from the inside outward. {first}", bound), *others]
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
