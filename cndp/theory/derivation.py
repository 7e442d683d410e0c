"""μ of one latency, derived step by step as Chapter 4 does it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .._engine import read_latency, sympy
from .._engine.latency.latency import with_letters
from .classes import LatencyClass, refuse_a_long_formula


@dataclass(frozen=True)
class Derivation:
    """The `steps` that lead to a latency's `mu` and `gamma`. It shows itself in a notebook."""

    steps: list[tuple[str, sympy.Basic]] = field(repr=False)
    mu: sympy.Expr
    gamma: sympy.Expr
    latency: Any

    def _repr_html_(self) -> str:
        from ..draw._derivation import as_html

        return as_html(self)


def derive_mu(latency: Any) -> Derivation:
    """μ of a latency with its whole derivation, and then γ, the anarchy value and the guarantees.

    For a + b·x^Δ and for Davidson's latency, it finds the best width by calculus. It compares any other latency with a
    power. If that gives only a bound, a search finds the worst load, and a picture shows it. See Chapter 4.

    Parameters
    ----------
    latency
        As `mu` takes it. A letter other than x and e is a positive constant, and may be an exponent. It may have
        up to 30 operations and 6 letters, with 2 in exponents.

    Returns
    -------
    Derivation
        It shows itself as formulas. Its `steps` are pairs of a sentence and a sympy expression or relation. Its `mu`
        and `gamma` are those of `LatencyClass.of`.

    Examples
    --------
    >>> import cndp
    >>> derivation = cndp.derive_mu("a + b x")
    >>> derivation.steps[1][1]
    Eq(share(x, gamma), b*gamma*x*(1 - gamma)/(a + b*x))
    >>> derivation.mu, derivation.gamma
    (1/4, 1/2)
    """
    from .steps import steps_for  # which loads sympy

    refuse_a_long_formula(with_letters(latency) or read_latency(latency).expression)
    numbers = LatencyClass.of(latency)
    return Derivation(steps_for(latency, numbers), numbers.mu, numbers.gamma, latency)
