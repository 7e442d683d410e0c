"""The workbench: the reader assembles the reduction from 3-SAT, and then breaks it."""

from collections.abc import Iterator

from ... import Design, InputError, gadgets
from ..._engine import excerpt
from ..._scene.board import row_name, subscripted
from ...gadgets.formulas import checked, literals_of, variables_of, written
from .._definition import Button, Control, Gesture, Memory, Slider, Switches, Text, Values, View, steps
from .._explorer import Explorer
from .assembly import Assembly, Clauses, Numbers, Work, misplaced, spelled_out, stage, within_limits
from .checks import checks
from .picture import board_of, checklist, meets
from .switch import switch_bench

WIRES = "wires in the rows"
LEAN = "only the edges on detours"
PRESETS = {
    "two clauses": written([[1, 3, 4], [1, 2, 3]]),
    "three variables": written([[1, 2, 3], [1, -2, 3]]),
    "one clause": written([[1, -2, 3]]),
    "each literal twice": written([[1, 2, 3], [1, -2, -3], [-1, 2, -3], [-1, -2, 3]]),
    "uneven": written([[1, 2, 3], [1, -2, -3], [1, 2, -3], [-1, -2, 3]]),
}
# The formulas that each start offers on the website. It opens with the first.
STARTS = {"empty": ["two clauses"], "assembled": ["three variables"], "lean": ["uneven", "each literal twice"]}


def _clauses(formula: str) -> Clauses:
    return within_limits(checked(gadgets.parse(formula)))


def _added(work: Work, clauses: Clauses) -> Work:
    """With the next variable's rows, or the next clause's edge."""
    now = stage(work, clauses)
    if now == "rows":
        return work._replace(variables=work.variables + 1)
    return work._replace(detours=(*work.detours, ())) if now == "clause" else work


def _led_through(work: Work, clauses: Clauses, literal: int) -> Work:
    """With one more literal edge on the newest detour."""
    if stage(work, clauses) != "detour" or literal in work.detours[-1]:
        return work
    return work._replace(detours=(*work.detours[:-1], (*work.detours[-1], literal)))


def _undone(work: Work) -> Work:
    """Without the newest piece."""
    if not work.detours:
        return Work(max(work.variables - 1, 0))
    *earlier, newest = work.detours
    return Work(work.variables, (*earlier, newest[:-1]) if newest else tuple(earlier))


def _assignments(work: Work, clauses: Clauses) -> list[Work]:
    """The work with each assignment."""
    works = [work]
    for i in variables_of(clauses):
        works += [each._replace(true=each.true | {i}) for each in works]
    return works


def _every_work(work: Work, clauses: Clauses) -> Iterator[Work]:
    """All that clicks can make of this work, wrong turns included."""
    now = stage(work, clauses)
    yield from _assignments(work, clauses) if now == "done" else [work]
    following = [_led_through(work, clauses, literal) for literal in literals_of(variables_of(clauses))]
    for other in [_added(work, clauses), *following]:
        if other != work:
            yield from _every_work(other, clauses)


def _next_step(assembly: Assembly) -> str:
    """What to do now."""
    work = assembly.work
    now = stage(work, assembly.clauses)
    clause = subscripted(f"C{len(work.detours)}")
    if now == "rows":
        name = row_name(variables_of(assembly.clauses)[work.variables])
        joints = (
            "with a wire between their edges" if assembly.wires else "in which each edge starts where the last ends"
        )
        return f"Click the plus to give {name} its two rows, {joints}."
    if now == "clause":
        return subscripted(f"Click the plus to give C{len(work.detours) + 1} its clause edge.")
    if now == "detour":
        turn = ("first", "second", "third")[len(work.detours[-1])]
        return f"Click the {turn} literal edge that the detour of {clause} should run through."
    wrong = row_name(misplaced(work, assembly.clauses)[0])
    return f"{wrong} would cut this detour by being true, though that does nothing for {clause}. Press Undo."


def _verdict(assembly: Assembly, design: Design) -> str:
    """The assignment against the formula, and its design against the threshold."""
    violated = subscripted(", ".join(f"C{k}" for k in assembly.violated()))
    if violated and meets(design):
        return f"This assignment violates {violated}, and yet it meets the threshold. The reduction is broken."
    if violated:
        return f"This assignment violates {violated}, and misses the threshold. Click a row to flip its variable."
    if meets(design):
        return "This assignment satisfies the formula, and meets the threshold."
    return "This assignment satisfies the formula, and yet its design misses the threshold. The proof is broken."


def _warning(name: str) -> str:
    """How a stray path leaves its own ground."""
    if name.startswith("x"):
        return f"{subscripted(name)} can leave its rows by a detour's wire, and come back: see the red path."
    return f"{subscripted(name)} can get into another clause's detour: see the red path."


def _draw(formula: str, work: Work, parts: frozenset[str], a: float, eps: float, price: float, **_: object) -> View:
    clauses = _clauses(formula)
    work = spelled_out(work, clauses)
    assembly = Assembly(clauses, work, Numbers(a, eps, price), WIRES in parts, LEAN in parts)
    stray = assembly.stray()
    design = assembly.design() if stage(work, clauses) == "done" else None
    sentence = _verdict(assembly, design) if design else _next_step(assembly)
    if stray:
        sentence = f"{_warning(stray[0])} {sentence}"
    board = board_of(assembly, stray[1] if stray else [], design)
    legend = f"literal edge: latency x, price {price:g}\nclause edge: latency {a:g} + x, price {eps**2 / 4:.3g}"
    return View([board, checklist("What the proof needs", checks(assembly, stray), legend, design)], sentence)


def _add(values: Values) -> Values:
    return {"work": _added(values["work"], _clauses(values["formula"]))}


def _through(values: Values, literal: int) -> Values:
    return {"work": _led_through(values["work"], _clauses(values["formula"]), literal)}


def _undo(values: Values) -> Values:
    """With no piece left to take away, it goes back to the work on the formula before."""
    if values["work"] != Work():
        return {"work": _undone(values["work"])}
    return {"formula": values["former_formula"], "work": values["former_work"], "former_work": Work()}


def _can_undo(values: Values) -> bool:
    return values["work"] != Work() or values["former_work"] != Work()


def _flip(values: Values, variable: int) -> Values:
    return {"work": values["work"]._replace(true=values["work"].true ^ {variable})}


def workbench(start: str = "empty") -> Explorer:
    """Assemble the gadget of a small formula, and see which properties of the proof hold.

    See Chapter 8, Chapter 9 and Chapter 14.

    Parameters
    ----------
    start
        "empty", to be built piece by piece; "assembled", with its numbers to be changed; or "lean", with a choice to
        drop the literal edges on no detour. With "switch" it holds another gadget, `gadgets.switch`, whose edges are to
        be opened and closed.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.workbench("assembled")
    """
    if start == "switch":
        return switch_bench()
    if start not in STARTS:
        raise InputError(f"The workbench cannot start {excerpt(start)}. Choose from {[*STARTS, 'switch']}.")
    formulas = [PRESETS[name] for name in STARTS[start]]
    clauses = _clauses(formulas[0])
    work = Work(by_the_book=start != "empty")
    works = _assignments(work, clauses) if work.by_the_book else list(_every_work(work, clauses))
    switch = LEAN if start == "lean" else WIRES
    parts = frozenset([WIRES] if work.by_the_book else [])
    has_numbers = start == "assembled"  # there are frames either for the numbers or for the switch

    def start_again(values: Values, formula: str) -> Values:
        """A formula that is refused, or has the same clauses, leaves the work as it is."""
        if _clauses(formula) == _clauses(values["formula"]) or values["work"] == work:
            return {}
        return {"work": work, "former_formula": values["formula"], "former_work": values["work"]}

    controls: dict[str, Control] = {
        "formula": Text("Formula", formulas[0], PRESETS, formulas, start_again),
        "parts": Switches("", parts, [switch], () if has_numbers else [switch]),
        "a": Slider("Time a", 4, steps(2, 7, 0.25), None if has_numbers else ()),
        "eps": Slider("ε", 0.1, steps(0.1, 3, 0.1), ()),
        "price": Slider("Price ℓ", 1, steps(0.2, 2.6, 0.1), steps(0.4, 2, 0.2) if has_numbers else ()),
        "work": Memory(work, works),
        "former_formula": Memory(formulas[0]),
        "former_work": Memory(work),
        "flip": Gesture(_flip),
    }
    if start == "empty":
        controls |= {"add": Gesture(_add), "through": Gesture(_through)}
        controls["undo"] = Button("Undo", _undo, True, _can_undo, keys=["Ctrl+z"])
    # In print, the empty bench is assembled without the rows' wires, and so shows the text's stray path.
    return Explorer(_draw, controls, _still=None if work.by_the_book else {"work": Work(by_the_book=True)})
