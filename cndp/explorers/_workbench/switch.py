"""The switch on the workbench: the reader opens its edges as a planner would, and tries to keep the ramp cut."""

import functools
import itertools
import math

from ... import Design, Network, equilibrium, gadgets
from ..._scene.board import row_name, subscripted
from ...gadgets.formulas import Clauses, literal_name, literals_of, of_any_length, variables_of, written
from .._definition import Control, Gesture, Memory, Switches, Text, Values, View
from .._explorer import Explorer
from .assembly import Check, within_limits
from .picture import checklist
from .switch_board import Gates, SwitchBoard

TRIPS = "the variables' trips"
PRESETS = {
    "three clauses": written([[1, 2], [-1, 2], [1, -2]]),
    "all four clauses": written([[1, 2], [-1, 2], [1, -2], [-1, -2]]),
    "a contradiction": written([[1], [-1]]),
    "three variables": written([[1, 2, 3], [-1, 2], [-2, 3], [-3, -1]]),
}
LEGEND = "The planner gives the road its best width.\nGrey edges do no harm, and stay open."


def _clauses(formula: str) -> Clauses:
    return within_limits(of_any_length(formula))


@functools.lru_cache(maxsize=8)
def _network(clauses: Clauses, has_trips: bool) -> Network:
    """The gadget, with or without the variables' commodities."""
    net = gadgets.switch(clauses).network
    trips = [trip for trip in net.commodities if has_trips or not str(trip.source).startswith("V")]
    return Network(net.edges, trips)


def _design(clauses: Clauses, gates: Gates, has_trips: bool) -> Design:
    """The equilibrium with these edges open. The road is built for those who can reach it, and takes the time 1."""
    net = _network(clauses, has_trips)
    trips = net.commodities
    literals = literals_of(variables_of(clauses))
    closed = {("o1", literal_name(literal)) for literal in literals if literal not in gates.true}
    closed |= {(literal_name(literal), "s") for literal in literals if literal not in gates.false}
    capacity = [0 if edge[:2] in closed else math.inf for edge in net.edges]
    capacity[0] = trips[0].demand + (trips[1].demand if gates.both else 0)
    return equilibrium(net, capacity)


def _check(claim: str, faults: list[str], fault: str, detail: str) -> Check:
    return Check(not faults, claim, f"{fault} {subscripted(', '.join(faults))}" if faults else detail)


def _draw(formula: str, gates: Gates, parts: frozenset[str]) -> View:
    clauses = _clauses(formula)
    has_trips = TRIPS in parts
    unserved = [f"C{k}" for k, clause in enumerate(clauses, 1) if gates.true.isdisjoint(clause)]
    stranded = [f"V{i}" for i in variables_of(clauses) if has_trips and gates.false.isdisjoint((i, -i))]
    both = [row_name(literal) for literal in sorted(gates.both, key=abs)]
    checks = [
        _check("Each clause is reached from o", unserved, "no open path to", "each has a true literal"),
        _check("Each variable reaches s", stranded, "no open path from", "each has a false literal"),
        _check("The ramp is cut", both, "it runs through", "no literal is both true and false"),
    ]
    if not has_trips:
        checks[1] = checks[1]._replace(holds=None)
    design = None if unserved or stranded else _design(clauses, gates, has_trips)
    if unserved:
        sentence = f"Nobody can reach {subscripted(unserved[0])} yet. Open the edge from o to one of its literals."
    elif stranded:
        sentence = f"Nobody can leave {subscripted(stranded[0])} yet. Open the edge to s from one of its two literals."
    elif both:
        sentence = f"{both[0]} is both true and false, so the town pours onto the road. Click an edge to close it."
    elif has_trips:
        sentence = "Every trip has a path and the ramp is cut. The literals that are not false satisfy the formula."
    else:
        sentence = "The ramp is cut, but nothing keeps a literal and its negation from both being true."
    board = SwitchBoard(clauses, gates, [*unserved, *stranded])
    return View([board, checklist("What the planner needs", checks, LEGEND, design)], sentence)


def _toggle(values: Values, side: str, literal: int) -> Values:
    gates = values["gates"]
    if side == "true":
        return {"gates": gates._replace(true=gates.true ^ {literal})}
    return {"gates": gates._replace(false=gates.false ^ {literal})}


def _start_again(values: Values, formula: str) -> Values:
    """A formula that is refused, or has the same clauses, leaves the work as it is."""
    return {} if _clauses(formula) == _clauses(values["formula"]) else {"gates": Gates()}


def switch_bench() -> Explorer:
    on_site = list(PRESETS.values())[:2]
    literals = literals_of([1, 2])
    subsets = [frozenset(some) for size in range(5) for some in itertools.combinations(literals, size)]
    controls: dict[str, Control] = {
        "formula": Text("Formula", on_site[0], PRESETS, on_site, _start_again),
        "parts": Switches("", frozenset([TRIPS]), [TRIPS], [TRIPS]),
        "gates": Memory(Gates(), [Gates(true, false) for true in subsets for false in subsets]),
        "toggle": Gesture(_toggle),
    }
    return Explorer(_draw, controls, _still={"gates": Gates(frozenset([1, 2]), frozenset([-1, -2]))})
