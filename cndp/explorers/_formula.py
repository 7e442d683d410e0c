"""The formula builder."""

import functools
import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from .. import InputError, gadgets
from .._engine import excerpt
from .._scene.witness import witness
from ..gadgets.formulas import check_balanced, checked, literal_name, literals_of, variables_of, written
from ..gadgets.rows_and_columns import parts_of
from ._definition import Button, Control, Editor, Menu, Slider, Switches, Text, Values, View, steps
from ._explorer import Explorer

MOST_VARIABLES = 20
MOST_CLAUSES = 100
KINDS: dict[str, Callable[..., gadgets.FormulaGadget]] = {
    "NP": gadgets.sat,
    "NP, no wires": functools.partial(gadgets.sat, zero_latency=False),
    "APX, directed": gadgets.max_sat,
    "APX, undirected": functools.partial(gadgets.max_sat, directed=False),
}
BALANCED = {
    "four clauses, each literal twice": written([[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]),
    "six variables, each literal twice": written(gadgets.balanced_formula(6)),
    "twelve variables, each literal twice": written(gadgets.balanced_formula(12)),
}
PRESETS = BALANCED | {
    "one clause": written([[1, -2, 3]]),
    "all eight clauses": written(list(itertools.product((1, -1), (2, -2), (3, -3)))),
    "four variables": written([[1, 2, 3], [-1, 2, 4], [1, -3, -4], [-2, 3, -4], [-1, -2, -3], [2, -3, 4]]),
}


@functools.lru_cache(maxsize=16)
def _gadget(formula: str, kind: str, eps: float) -> gadgets.FormulaGadget:
    """The gadget of a typed formula, unless that is too large to draw."""
    clauses = gadgets.parse(formula)
    if len(clauses) > MOST_CLAUSES or len(variables_of(clauses)) > MOST_VARIABLES:
        raise InputError(f"The builder takes {MOST_VARIABLES} variables and {MOST_CLAUSES} clauses at most.")
    return KINDS[kind](clauses, eps)


def _clauses(values: Values) -> list[list[int]]:
    """The clauses as far as they can be read, so that the controls outlive a typing error."""
    try:
        return gadgets.parse(values["formula"])[:MOST_CLAUSES]
    except InputError:
        return []


def _chosen(values: Values) -> list[int]:
    """The literals of the clause that the menu names, if it names one."""
    clauses = _clauses(values)
    return clauses[values["clause"] - 1] if values["clause"] in range(1, len(clauses) + 1) else []


def _needs_balance(values: Values) -> bool:
    return values["kind"].startswith("APX")


def _presets(values: Values) -> dict[str, str]:
    return BALANCED if _needs_balance(values) else PRESETS


def _variables(values: Values) -> list[str]:
    return [f"x{i}" for i in variables_of(_clauses(values))[:MOST_VARIABLES]]


def _kinds(values: Values) -> list[str]:
    """The gadgets that take this formula, and the one that is chosen."""
    try:
        check_balanced(checked(values["formula"]))
    except InputError:
        return [kind for kind in KINDS if kind.startswith("NP") or kind == values["kind"]]
    return list(KINDS)


def _replacements(values: Values, place: int) -> dict[int, list[list[int]]]:
    """The literals that may stand at this place of the chosen clause, each with the formula that results.

    They are those of the formula's other variables, and of a new one. So the list stays as it is while the reader
    tries it. Where each literal must occur twice, the newcomer changes places with the old literal.
    """
    clauses = _clauses(values)
    k = values["clause"] - 1
    old = clauses[k].pop(place)
    known = variables_of(clauses)
    fresh = [max(known, default=0) + 1] if len(known) < MOST_VARIABLES else []
    variables = {*known, *fresh} - set(variables_of([clauses[k]]))
    results = {}
    for literal in literals_of(sorted({*variables, abs(old)})):
        result = [list(clause) for clause in clauses]
        if _needs_balance(values) and literal != old:
            partners = [
                each for each in result if literal in each and (old == -literal or abs(old) not in map(abs, each))
            ]
            if not partners:
                continue
            partners[0][partners[0].index(literal)] = old
        result[k].insert(place, literal)
        results[literal] = result
    return results


def _literal_editor(place: int) -> Editor:
    """The menu for one of the three literals of the chosen clause."""

    def options(values: Values) -> list[str]:
        return list(map(literal_name, _replacements(values, place))) if place < len(_chosen(values)) else []

    def change(values: Values, name: str) -> Values:
        if place >= len(_chosen(values)):
            raise InputError("Choose a clause, and then change its literals.")
        [[literal]] = gadgets.parse(name)
        if _needs_balance(values):
            return {"formula": written(_replacements(values, place).get(literal, _clauses(values)))}
        clauses = _clauses(values)
        clauses[values["clause"] - 1][place] = literal
        return {"formula": written(clauses)}

    def read(values: Values) -> str:
        chosen = _chosen(values)
        return literal_name(chosen[place]) if place < len(chosen) else ""

    return Editor("is" if place == 0 else "or", options, read, change)


def _add(values: Values) -> Values:
    """Add a clause that the present assignment violates, so that there is something to mend."""
    clauses = gadgets.parse(values["formula"]) if values["formula"].strip() else []
    variables = list(dict.fromkeys([*variables_of(clauses), 1, 2, 3]))[:3]
    clauses.append([-i if f"x{i}" in values["true"] else i for i in variables])
    return {"formula": written(clauses), "clause": len(clauses)}


def _remove(values: Values) -> Values:
    """Remove the chosen clause, or else the last one."""
    clauses = gadgets.parse(values["formula"])
    del clauses[values["clause"] - 1 if _chosen(values) else -1]
    return {"formula": written(clauses), "clause": "none"}


def _resizer(label: str, more: int) -> Button:
    """The button for a balanced formula with `more` variables. No single clause can be added to one, or removed."""

    def size(values: Values) -> int:
        return len(variables_of(_clauses(values))) // 3 * 3 + more

    def change(values: Values) -> Values:
        return {"formula": written(gadgets.balanced_formula(size(values))), "clause": "none"}

    return Button(label, change, ready=lambda values: 3 <= size(values) <= MOST_VARIABLES, shown=_needs_balance)


def _clause_button(label: str, change: Callable[[Values], Values], counts: range) -> Button:
    """A button that works on formulas with these numbers of clauses, if the gadget takes any formula."""

    def shown(values: Values) -> bool:
        return not _needs_balance(values)

    return Button(label, change, ready=lambda values: shown(values) and len(_clauses(values)) in counts, shown=shown)


def _best(values: Values) -> Values:
    """Try all assignments at once: bit j of a number is the value of variable j."""
    gadget = _gadget(values["formula"], values["kind"], values["eps"])
    numbers = np.arange(2 ** len(gadget.variables), dtype=np.int32)
    violated = np.zeros(len(numbers), dtype=np.int8)
    for clause in gadget.clauses:
        bits = {literal: 1 << gadget.variables.index(abs(literal)) for literal in clause}
        all_false = sum(bits[literal] for literal in clause if literal < 0)  # the one way to violate the clause
        violated += (numbers & sum(bits.values())) == all_false
    best = violated.argmin()
    return {"true": frozenset(f"x{i}" for j, i in enumerate(gadget.variables) if best & (1 << j))}


def _draw(formula: str, kind: str, eps: float, true: frozenset[str], clause: Any) -> View:
    gadget = _gadget(formula, kind, eps)
    assignment = {i: f"x{i}" in true for i in gadget.variables}
    design = gadget.witness(assignment)
    violated = gadget.violated(assignment)
    lit = clause if clause in range(1, len(gadget.clauses) + 1) else None
    sentence = f"The cost {design.cost:.3f} meets the threshold: every clause is satisfied."
    if violated:
        each = (design.cost - gadget.threshold) / len(violated)
        names = ", ".join(f"C{k}" for k in violated)
        sentence = f"Violated: {names}. Each adds {each:.3f} to the threshold {gadget.threshold:.3f}."
    if lit:
        parts = parts_of(gadget)
        direct = design.latency[parts.direct[lit - 1]].sum()
        detour = design.latency[parts.detour[lit - 1]].sum()
        other = f"takes {detour:.3f}" if detour < np.inf else "is cut by a closed edge"
        sentence += f" The direct route of C{lit} takes {direct:.3f}, and its detour {other}."
    return View([witness(gadget, assignment, design, lit)], sentence)


def formula_builder(gadget: str = "NP") -> Explorer:
    """Build a formula, flip its variables, and watch the cost.

    See Chapter 8 and Chapter 9.

    Parameters
    ----------
    gadget
        The one that it starts with: "NP", "NP, no wires", "APX, directed" or "APX, undirected".

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.formula_builder("APX, directed")
    """
    if gadget not in KINDS:
        raise InputError(f"There is no gadget {excerpt(gadget)}. Choose from {', '.join(map(repr, KINDS))}.")
    apx = gadget.startswith("APX")
    four = PRESETS["four clauses, each literal twice"]
    eight = PRESETS["all eight clauses"]
    controls: dict[str, Control] = {
        "formula": Text("Formula", four, _presets, [] if apx else [four, eight]),
        "kind": Menu("Gadget", gadget, _kinds, list(KINDS)[2:] if apx else []),
        "eps": Slider("ε", 0.1, steps(0.01, 0.12, 0.01), []),
        "true": Switches("True:", frozenset(), _variables, ["x1", "x2", "x3"]),
        "best": Button("Best assignment", _best, on_site=True),
        "clause": Menu(
            "Clause", "none", lambda values: ["none", *range(1, len(_clauses(values)) + 1)], ["none", 1, 2, 3, 4]
        ),
        **{f"literal {place}": _literal_editor(place) for place in range(3)},
        "add": _clause_button("Add clause", _add, range(MOST_CLAUSES)),
        "remove": _clause_button("Remove clause", _remove, range(2, MOST_CLAUSES + 1)),
        "larger": _resizer("Larger formula", 3),
        "smaller": _resizer("Smaller formula", -3),
    }
    return Explorer(_draw, controls, "every clause and every gadget")
