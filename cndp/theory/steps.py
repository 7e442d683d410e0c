"""The steps of `derive_mu`: by calculus where the best width has a closed form, and otherwise by comparison."""

from typing import Any, NamedTuple

import sympy
from sympy import Eq, Le, Limit, oo

from .._engine.latency.latencies import Latencies
from .._engine.prover.degrees import Degree, Degrees, rise_of
from .._engine.prover.growth import X
from .._engine.prover.suprema import has_pole, worst_rectangle
from .bounds import two_guarantee
from .classes import LatencyClass, examined
from .comparison import SHARE, WIDTH, S, Step, bound_reached, end_with, raised, rise_bounded, share_bounded

BEST = sympy.Symbol("gamma^*", positive=True)  # the best width at a load
MU = sympy.Symbol("μ(S)")
GAMMA = sympy.Symbol("γ(S)")


def steps_for(latency: Any, numbers: LatencyClass) -> list[Step]:
    """The steps from a latency to the `numbers` of its class."""
    s, example, degrees = examined(latency)
    letters = " Its letters are positive constants." if s.free_symbols - {X} else ""
    steps = [(f"This is the latency.{letters}", _equal(S(X), s))]
    form = _power(s, example) or _davidson(s, example)
    if example.constant[0]:
        steps.append(("A constant leaves no room for a rectangle.", _equal(MU, 0)))
        steps.append(("Its γ is the limit of that of a power, for the degree 0.", _equal(GAMMA, numbers.gamma)))
    elif form:
        steps += _by_calculus(form, numbers)
    elif degrees.mu == Degree(oo, sharp=True):
        steps += _steeper_than_powers(example, has_letters=bool(letters))
    else:
        steps += _by_comparison(s, example, degrees, numbers)
    return steps + _guarantees(numbers)


def _equal(left: Any, right: Any) -> Eq:
    return Eq(left, right, evaluate=False)


class _ClosedForm(NamedTuple):
    """The share is `height`, which has no γ in it, times a `shape`. That has its `top` at the best `width`."""

    height: sympy.Expr
    shape: sympy.Expr
    slope: sympy.Expr
    width: sympy.Expr
    top: sympy.Expr
    end: sympy.Expr  # of the loads


def _power(s: sympy.Expr, example: Latencies) -> _ClosedForm | None:
    """That of a + b·x^Δ."""
    if len(set(example.each[0].terms or ()) - {0}) != 1:
        return None
    constant, term = sympy.expand(s, power_exp=False).as_independent(X, as_Add=True)
    term = sympy.powsimp(sympy.factor_terms(term))
    base, degree = term.as_independent(X, as_Add=False)[1].as_base_exp()
    if base != X:  # two exponents were equal only in the example
        return None
    power = LatencyClass.polynomials(degree)
    height = sympy.together(term / (constant + term))
    slope = 1 - (1 + degree) * WIDTH**degree
    return _ClosedForm(height, WIDTH * (1 - WIDTH**degree), slope, power.gamma, power.mu, oo)


def _davidson(s: sympy.Expr, example: Latencies) -> _ClosedForm | None:
    """That of a + b·x/(c − x), which is any quotient of two straight lines that meets the assumption."""
    top, bottom = s.as_numer_denom()
    if not has_pole(example) or top.diff(X, 2) != 0 or bottom.diff(X, 2) != 0:
        return None
    pole = -bottom.subs(X, 0) / bottom.diff(X)
    height = sympy.factor_terms(sympy.expand(top - s.subs(X, 0) * bottom)) / sympy.factor_terms(sympy.expand(top))
    shape = WIDTH * (1 - WIDTH) / (1 - WIDTH * X / pole)
    slope = (1 - 2 * WIDTH + WIDTH**2 * X / pole) / (1 - WIDTH * X / pole) ** 2
    width = 1 / (1 + sympy.sqrt(1 - X / pole))
    return _ClosedForm(height, shape, slope, width, width**2, pole)


def _by_calculus(form: _ClosedForm, numbers: LatencyClass) -> list[Step]:
    share = SHARE(X, WIDTH)
    best = form.height * form.top
    steps = [
        ("At the load x, the width γ has the share γ(1 − S(γx)/S(x)).", _equal(share, form.height * form.shape)),
        ("Differentiate with respect to γ.", _equal(share.diff(WIDTH), form.height * form.slope)),
        ("The derivative has one zero below 1, and that is the best width.", _equal(BEST, form.width)),
        ("Put it in, to get the best share at this load.", _equal(SHARE(X, BEST), best)),
    ]
    if best.has(X):
        limit = Limit(SHARE(X, BEST), X, form.end, "-")
        steps.append(("That rises with the load, and has a limit.", _equal(limit, numbers.mu)))
    supremum = "The supremum over all loads is this limit." if best.has(X) else "It is the same at every load."
    width = "The best width tends to 1 at the pole." if form.width.has(X) else "The best width never changes."
    return [*steps, (supremum, _equal(MU, numbers.mu)), (width, _equal(GAMMA, numbers.gamma))]


def _steeper_than_powers(example: Latencies, has_letters: bool) -> list[Step]:
    end = oo
    reason = "S grows faster than any power, so S(γx)/S(x) tends to 0 for each γ < 1."
    if has_pole(example):
        end = sympy.Symbol("x_pole") if has_letters else sympy.sympify(f"{example.end[0]:.6g}")
        reason = "Toward its pole S(x) grows without bound, while S(γx) stays finite for each γ < 1."
    return [
        (reason, _equal(Limit(SHARE(X, WIDTH), X, end, "-"), WIDTH)),
        ("So shares come as near to 1 as we like, and none is larger.", _equal(MU, 1)),
        ("The largest best width lies between μ and 1.", _equal(GAMMA, 1)),
    ]


def _by_comparison(s: sympy.Expr, example: Latencies, degrees: Degrees, numbers: LatencyClass) -> list[Step]:
    degree = degrees.mu.value
    steps = []
    if degree != oo:
        steps = share_bounded(s, degree) + ([bound_reached(s, degree)] if degrees.mu.sharp else [])
        factor = 1 + degree if degree.is_Integer else f"({1 + degree})"
        zero = _equal(sympy.Symbol("gamma_0"), LatencyClass.polynomials(degree).gamma)
        steps.append((f"The bound is largest where its slope 1 − {factor}γ{raised(degree)} is 0.", zero))
    if degrees.mu.sharp:
        steps.append(("Its value there is μ.", _equal(MU, numbers.mu)))
    else:
        bound = "Its value there is a proved bound on μ." if steps else "No comparison with a power is proved."
        load, width = (sympy.Float(f"{each:.3g}") for each in worst_rectangle(example))
        search = "The bound need not be reached. A search over the loads, as in the picture, finds this best rectangle."
        steps.append((bound, Le(MU, numbers.safe.mu, evaluate=False)))
        steps.append((search, _equal(SHARE(load, width), numbers.mu)))
        steps.append(("Its share is μ, as far as a search can tell.", _equal(MU, numbers.mu)))
    return steps + _largest_width(s, degrees.gamma, numbers, steps)


def _largest_width(s: sympy.Expr, degree: Degree, numbers: LatencyClass, known: list[Step]) -> list[Step]:
    """γ, by the second part of the comparison with a power. What is `known` is not shown again."""
    steps = []
    reason = "No best width is above 1."
    if degree.value != oo:
        steps = [step for step in rise_bounded(s, degree.value) if step not in known]
        power = f"x{raised(degree.value)}"
        reason = f"As x S′(x)/{power} never rises, S is a concave function of {power}. So γ is at most that of {power}."
    steps.append((reason, Le(GAMMA, numbers.safe.gamma, evaluate=False)))
    reason = "A search finds this largest best width."
    if degree.sharp:
        end = end_with(rise_of(s), degree.value)
        reason = f"At {end} loads the elasticity of x S′(x) tends to {degree.value}, and the best width to this bound."
    return [*steps, (reason, _equal(GAMMA, numbers.gamma))]


def _guarantees(numbers: LatencyClass) -> list[Step]:
    """The algorithms rest on proved bounds. With letters left in μ, the last guarantee is shorter as a formula."""
    safe = numbers.safe
    relation = Eq if numbers.exact else Le
    proved = "" if numbers.exact else " It rests on the proved bounds."
    two = two_guarantee(MU, GAMMA)
    if safe.mu.is_number and safe.gamma.is_number:
        two = relation(two, safe.best_of_two_guarantee, evaluate=False)
    return [
        ("The anarchy value bounds the loss from selfish routing.", _equal(1 / (1 - MU), numbers.anarchy_value)),
        (f"Either algorithm has this guarantee.{proved}", relation(1 + MU, safe.single_guarantee, evaluate=False)),
        (f"The best of two has this one, for these μ and γ.{proved}", two),
    ]
