"""The studio when the plan's capacities exist already: the designs, the reader's standing, and three challenges."""

import functools
from collections.abc import Mapping

import numpy as np

from ... import Design, InputError, Network
from ..._engine import amount
from ..._engine.expansion.candidates import Candidates
from ..._engine.expansion.relaxation import relax_expansion
from ...algorithms.widened import candidates_of, expanded
from ...network import arrays_of
from ...theory.classes import anarchy_guarantee
from .plan import Plan
from .scores import OWN, Challenge, Row, cost_of, slowdown, verb
from .solving import Fault, Problem, problem_of, settling, solving

EXPAND = "expand"
NOTHING = "nothing"
PLAIN = "plain"
ROWS = {
    OWN: Row("Your design"),
    "relaxation": Row("Relaxation", "relaxation"),
    PLAIN: Row("Relaxation's additions"),
    NOTHING: Row("Adding nothing", absent="the trips cannot all be made"),
    EXPAND: Row("cndp.expand", "improve", "press Expand to run it"),
}


@functools.lru_cache(maxsize=32)
def _rivals(problem: Problem) -> tuple[Candidates, dict[str, Design]]:
    net = Network(problem.edges, problem.commodities, problem.directed, zones=problem.zones, capacity=problem.existing)
    candidates = candidates_of(net)
    relaxed = relax_expansion(arrays_of(net), candidates)
    designs: dict[str, Design] = {
        "relaxation": expanded(net, candidates, relaxed.added, relaxed.bound, relaxed.bushes),
        PLAIN: expanded(net, candidates, relaxed.added, relaxed.bound),
    }
    try:
        return candidates, designs | {NOTHING: expanded(net, candidates, np.zeros(len(net.edges)), relaxed.bound)}
    except InputError:
        return candidates, designs


def rivals(plan: Plan) -> dict[str, Design]:
    """The relaxation, its additions with selfish drivers, and today's roads if they will do. Or else a `Fault`."""
    with solving(plan):
        return _rivals(problem_of(plan))[1]


@functools.lru_cache(maxsize=8)
def _settled(problem: Problem, added: tuple[float, ...]) -> Design:
    candidates, designs = _rivals(problem)
    return expanded(designs[PLAIN].network, candidates, np.array(added), designs[PLAIN].lower_bound)


def own_design(plan: Plan) -> Design:
    """The equilibrium at the reader's additions, unless they have a `Fault`."""
    added = []
    for e, road in enumerate(plan.roads):
        try:
            added.append(amount(road.added, "The addition") if road.can_grow else 0.0)
        except InputError as error:
            raise Fault(f"Road {plan.between(*road[:2])}: {error}", [("road", e)]) from None
    with settling(plan, closed=[e for e, road in enumerate(plan.roads) if not road.capacity and not added[e]]):
        return _settled(problem_of(plan), tuple(added))


def standing(designs: Mapping[str, Design]) -> str:
    """The reader's design against the relaxation's additions, and against `expand` once that has run."""
    own = designs[OWN]
    sentence = f"Your design costs {cost_of(own)}, and {verb(own, designs[PLAIN])} the relaxation's additions."
    if EXPAND in designs:
        return f"{sentence} It {verb(own, designs[EXPAND])} cndp.expand, which pays {cost_of(designs[EXPAND])}."
    return f"{sentence} No design costs less than {cost_of(designs['relaxation'])}."


def challenges(designs: Mapping[str, Design]) -> list[Challenge]:
    """The scores, as far as these designs tell them."""
    saving = Challenge("Save 99% of what cndp.expand saves", 0.99, None, "")
    harm = Challenge("Make your additions slow every trip by 5%", 0.05, None, "")
    loss = Challenge("Make the relaxation's additions lose 30%", 0.3, None, "")
    if OWN in designs and NOTHING in designs:
        today = designs[NOTHING]
        slower = slowdown(today, designs[OWN])
        harm = harm._replace(score=slower, note="" if slower is None else f"{slower:+.1%}")
        saving = saving._replace(note="nothing to save" if EXPAND in designs else "press Expand")
        if EXPAND in designs and designs[EXPAND].cost < today.cost * (1 - 1e-6):
            share = (today.cost - designs[OWN].cost) / (today.cost - designs[EXPAND].cost)
            saving = saving._replace(score=share, note=f"{share:z.1%}")
    if designs:
        plain = designs[PLAIN]
        loss = loss._replace(score=plain.ratio - 1, note=f"{abs(plain.ratio - 1):.1%}")
        if (anarchy_guarantee(plain.network) or np.inf) > 1.34:  # which makes it too easy
            loss = loss._replace(score=None, note="use latencies a + bx")
        elif np.all(plain.capacity == plain.network.capacity):
            loss = loss._replace(score=None, note="it adds nothing here")
    return [saving, harm, loss]
