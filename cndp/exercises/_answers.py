"""The answers and hints, for `check` and for the website's boxes. Reading this file spoils the exercises."""

from typing import Any

import sympy

from .. import examples
from .._engine.errors import InputError, SolverError
from ..algorithms.equilibrium import equilibrium
from ..algorithms.optimum import optimum
from ..network import Network, arrays_of
from ._patience import SECONDS
from ._reading import readings

_d, _ell, _u, _mu, _lam = sympy.symbols("d ell u mu lambda")


def _beats_the_towns(answer: Any) -> bool:
    capacity = getattr(answer, "capacity", answer)
    if isinstance(capacity, list | tuple):
        capacity = [readings(each, {})[0].value if isinstance(each, str) else each for each in capacity]
    return equilibrium(examples.three_towns(), capacity).cost < 31.23


def _has_a_weak_bound(answer: Any) -> bool:
    """Whether the optimum of an affine network lies more than 5% above the relaxation."""
    if not isinstance(answer, Network):
        raise InputError("The answer is a cndp.Network.")
    for latency in arrays_of(answer).latencies.each:
        if latency.terms is None or not set(latency.terms) <= {0, 1}:
            raise InputError("All latencies must be affine.")
    try:
        return optimum(answer, SECONDS).ratio > 1.05
    except SolverError as error:
        if error.design and error.design.ratio <= 1.05:
            return False
        if error.bound and error.bound > 1.05 * error.design.lower_bound:
            return True
        raise InputError("Its optimum was not found in time. Try a smaller network: three roads are enough.") from None


# Each exercise has an answer, or a test that the answer must pass, and a hint.
ANSWERS: dict[str, tuple[Any, str]] = {
    "two-roads": (2, "Put v on one road and 2 − v on the other, and make the two times equal."),
    "useful-shortcut": (2 / 3, "At a small demand d, everybody takes the shortcut. Compare that with an even split."),
    "one-road": (2 * _d * sympy.sqrt(_ell), "Each of the d travellers needs d/z. Add ℓz, and minimise over z."),
    "beat-towns": (_beats_the_towns, "Let cutting through B take exactly as long as a ring road that is well used."),
    "bpr-load": (26, "Solve u²S′(u) = ℓ, and then add the time S(u) and the share ℓ/u."),
    "ring-offset": (3, "The planner compares weights, and the drivers compare times. What does each route take?"),
    "mu-cubic": (0.75 / 4 ** (1 / 3), "Only the degree matters. Maximise γ(1 − γ³)."),
    "anarchy-bpr": (1 / (1 - 4 / 5**1.25), "The factor is 1/(1 − μ), for the degree 4."),
    "gamma-apart": (3**-0.5, "Solve S(u/γ) = S(u) + uS′(u) for γ², and look at small loads as well as large ones."),
    "shrink-ratio": (
        100 + 30 / 3**0.5,
        "The routing cost becomes the whole lower bound. By what do capacities shrink?",
    ),
    "shrink-davidson": (1 / (2 - _u), "Work out the marginal cost, and the load at which the latency equals it."),
    "shrink-less": (28 + 64 / 13, "The two town roads together must take as long as the ring road, which is 6.5."),
    "scale-choice": (7 / 4, "p is routing over the total, and μ = 1/4."),
    "scale-blind": (1 + _mu, "The bound is linear in p. Make its values at p = 0 and p = 1 equal."),
    "p-star-general": (1 / 5, "Put μ = γ = 1 into the formula for p*."),
    "known-p": (1.15, "Which of the two curves is lower to the right of 0.7, and where is it highest?"),
    "who-wins": (26, "Compare `best_of_two(net, run_both=False)` with `best_of_two(net)`, seed by seed."),
    "threshold": (4013.1, "Each variable pays 2 for each of κ literal edges, and each clause pays 4 + ε."),
    "why-four": ([3, 6], "Drivers look at the detour's time, and the planner at its weight."),
    "read-optimum": (5, "Subtract (7 + ε)κ. Each violated clause adds about 1/4."),
    "kind-five": (38.95, "The detour has two wires of kind 4 and three literal edges at the load 1."),
    "budget-series": ([2, 1], "At the optimum, a unit of money saves the same time on either road."),
    "budget-tight": (4 / 3, "Compare Pigou's equilibrium with Pigou's system optimum."),
    "sharp-left-end": ((_lam + 1 / _lam) / 2, "At p = 1/2 nothing of the routing cost is constant, so R₀ = 0."),
    "plain-worst": (5 / 4, "Everybody joins the road, which then takes c. Do not forget the construction cost."),
    "relaxation-gap": (_has_a_weak_bound, "Start from the three towns, and make both of their basins expensive."),
    "real-price": (0.6 * 2**5, "For BPR, u²S′(u) = 0.6·a·u⁵, where a is the time on the empty road."),
    "real-shrink": (1 + 0.4 / 5**0.25, "With one degree, the bound 1 + γ(1 − p) is an equation."),
    "many-one-road": (3**-1.5, "The discount lowers the best load, and shrinking raises it. Make the two cancel."),
    "many-general": (64 / 37, "The step is 1/3. There are two steps, and then the floor at the last discount."),
    "many-runs": (36, "Evaluate the formula for ρ with μ = 1/4 and γ = 1/2, for one m after another."),
    "many-worse": (3, "Add runs in the explorer, and watch the diamond."),
    "fan-two": ([0.18, 0.44], "The bypasses take 4/3 and 5/3. Find d₂ first, when only d₀ stays on the road."),
    "fan-one": (27 / 25, "For each c, choose the town's demand so that giving in and deterring cost the same."),
    "fan-towns": (17, "The function gap gives A/C* for any number of towns."),
    "budget-split": (8 / 5, "With the switch cut, the road has the load 1/2. Without, everything costs at least 1."),
    "widen-square": (1, "One more unit saves x²S′(x) = 4/z², and costs the derivative of the bill."),
    "widen-pigou": (6 - 4 * 2**0.5, "In the second valley everybody is on the road, which has the best load √ℓ."),
    "widen-braess": (10 / 7, "All three paths stay in use. So s → a and b → t take the same time."),
    "widen-without": (211.272, "Pass `prices` with every edge but the last, and `limit=10`."),
}

# All other numbers are asked for to four significant digits.
COUNTS = {"who-wins", "read-optimum", "many-runs", "many-worse", "fan-towns"}
TO_ONE_DECIMAL = {"threshold"}

# The names of the website's boxes, where an answer has several parts or an exercise asks several questions.
PARTS = {
    "beat-towns": ("A → B", "B → C", "A → C"),
    "why-four": ("from", "to"),
    "budget-series": ("first road", "second road"),
    "fan-two": ("d₁", "d₂"),
    "one-road": ("Least cost",),
    "gamma-apart": ("γ(S)",),
    "shrink-davidson": ("Shrink factor",),
    "scale-blind": ("λ",),
    "kind-five": ("Slower by",),
    "budget-tight": ("Ratio",),
    "sharp-left-end": ("Sharp bound",),
    "many-worse": ("Least m",),
    "budget-split": ("Factor",),
    "widen-pigou": ("It pays up to",),
    "widen-without": ("Cost",),
}

# The website has no solver. So here is the three towns' cost less 31.23, at the positive capacities a, b and c.
_tie = "((5 + 2/c - 2/a - 2/b)/(1/a + 1/b + 1/c))"  # the flow through B at which both routes take the same time
_cut = f"((abs({_tie}) - abs({_tie} - 2))/2 + 1)"  # the same, but kept between 0 and 2
NEGATIVE_IF_RIGHT = {
    "beat-towns": f"(2 + {_cut})^2*(1/a + 1/b) + (2 - {_cut})*(5 + (2 - {_cut})/c) + 4*a + 4*b + c - 31.23",
}
