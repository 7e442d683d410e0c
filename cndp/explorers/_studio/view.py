"""What the studio shows: the ground, the scoreboard, and a sentence on how the reader's design stands."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from ... import Design, Network, examples
from ..._scene.marks import Panel, text
from ..._scene.pens import ranges
from .._definition import Values, View
from . import edits, widening
from .code import code
from .drawing import write_drawing
from .ground import Ground
from .plan import Plan, plan_of
from .scores import OPTIMUM, OWN, ROWS, Challenge, challenge_bars, challenges, scoreboard, standing
from .solving import Fault, Part, Problem, algorithms, network_of, own_design, problem_of

COMFORTABLE = 30  # nodes
MOST_ROADS = 400  # beyond this, a network is not even drawn
EXAMPLES: dict[str, Callable[[], Network]] = {
    "three towns": examples.three_towns,
    "Pigou": examples.pigou,
    "Braess": examples.braess,
    "valley": examples.valley,
    "bypass": examples.bypass,
    "random ring": functools.partial(examples.random_network, 0),
    "small city": functools.partial(examples.city, 4, zones=4),
    "Harker–Friesz": examples.harker_friesz,
}


class Search(NamedTuple):
    """The outcome of a search that the reader has asked for: its design, or else what is known of the optimum."""

    problem: Problem
    design: Design | None
    note: str = ""


def _rivals(plan: Plan) -> dict[str, Design]:
    return widening.rivals(plan) if plan.widens else algorithms(plan)


def is_solvable(values: Values) -> bool:
    plan = values["history"].plan
    try:
        return len(plan.roads) <= MOST_ROADS and bool(_rivals(plan))
    except Fault:
        return False


def _remarks(plan: Plan, chosen: Part | None, named: bool, tool: str) -> list[str]:
    """What there is to say besides the results."""
    remarks = []
    lonely = sorted(set(range(len(plan.places))) - plan.connected())
    if lonely and plan.roads:
        remarks.append(f"No road touches {', '.join(map(plan.name, lonely[:5]))} yet.")
    if chosen and chosen[0] == "place" and not named and len(plan.places) > 1:
        kind = "road" if tool == "Roads" else "trip"
        remarks.append(f"Click another node for a {kind} from {plan.name(chosen[1])}.")
    if plan.widens and chosen and chosen[0] == "road" and not plan.roads[chosen[1]].can_grow:
        remarks.append("Only a road with a price and a finite capacity can be widened.")
    if len(plan.places) > COMFORTABLE:
        remarks.append(f"The studio is made for {COMFORTABLE} nodes. With {len(plan.places)} it is cramped and slow.")
    return remarks


def _too_large(plan: Plan) -> View:
    size = f"{len(plan.places):,} nodes and {len(plan.roads):,} roads"
    panel = Panel(f"A network of {size}, too large to draw here.", 460, 80, [text(230 + 40j, size, "grey", 18)])
    limit = f"The studio is made for {COMFORTABLE} nodes, and draws no more than {MOST_ROADS} roads."
    solver = "cndp.expand" if plan.widens else "cndp.improve"
    return View([panel], f"{limit} Use {solver} and cndp.draw.network for this one.")


def _scores(plan: Plan, designs: dict[str, Design], chosen: Part | None) -> list[Challenge]:
    if plan.widens:
        return widening.challenges(designs)
    if not designs:
        return challenges(designs)
    e = chosen[1] if chosen and chosen[0] == "road" else len(plan.roads) - 1
    return challenges(designs, e, plan.between(*plan.roads[e][:2]))


@functools.cache
def example(name: str) -> Plan:
    return plan_of(EXAMPLES[name]())


def _unless_an_example(plan: Plan, scores: list[Challenge]) -> list[Challenge]:
    """No challenge is won by choosing from the menu."""
    if not any(score.won for score in scores):
        return scores
    if all((plan.roads, plan.trips) != (each.roads, each.trips) for each in map(example, EXAMPLES)):
        return scores
    return [score._replace(score=None, note="not with our example") if score.won else score for score in scores]


def _is_network(plan: Plan) -> bool:
    try:
        return bool(network_of(plan))
    except Fault:
        return False


def draw(
    history: edits.History, chosen: Part | None, named: bool, tool: str, shown: str, search: Search | None, **_: Any
) -> View:
    plan = history.plan
    if len(plan.roads) > MOST_ROADS:
        return _too_large(plan)
    designs: dict[str, Design] = {}
    marked: list[Part] = []
    remarks = _remarks(plan, chosen, named, tool)
    rows = widening.ROWS if plan.widens else ROWS
    try:
        designs |= _rivals(plan)
        if search and search.problem == problem_of(plan):
            designs |= {widening.EXPAND if plan.widens else OPTIMUM: search.design} if search.design else {}
            remarks.insert(0, search.note)
        if plan.widens:
            designs[OWN] = widening.own_design(plan)
            sentence = widening.standing(designs)
        else:
            designs[OWN] = own_design(plan, designs["relaxation"].network)
            sentence = standing(designs)
    except Fault as fault:
        sentence = str(fault)
        marked += fault.parts
    shown = shown if shown in designs else OWN
    scales = ranges(list(designs.values()))
    ground = Ground(plan, chosen, marked, designs.get(shown), scales, rows[shown].name if shown in designs else "")
    board = scoreboard(designs, ground.roads, scales, shown, rows)
    board.add(*challenge_bars(_unless_an_example(plan, _scores(plan, designs, chosen))))
    python = code(plan, bool(designs) or _is_network(plan)) if plan.places else ""
    return View([ground, board], " ".join(filter(None, [sentence, *remarks])), code=python, file=write_drawing(plan))
