"""The studio's menus, buttons and boxes, and the two searches that a button starts."""

from collections.abc import Sequence

from ... import InputError, SolverError, expand, optimum
from ..._engine import is_installed
from ..._scene.marks import counted
from .._definition import Button, Control, Editor, Gesture, Memory, Menu, Packing, Values
from . import edits, widening
from .drawing import drawing_of, plan_from, read_drawing
from .plan import Plan
from .scores import OPTIMUM, OWN, ROWS
from .solving import algorithms, network_of, problem_of
from .view import EXAMPLES, Search, example, is_solvable

SECONDS = 5  # for the optimum
TASKS = ["build from nothing", "widen what exists"]


def _optimum(values: Values) -> Values:
    plan = values["history"].plan
    net = algorithms(plan)["relaxation"].network
    try:
        return {"search": Search(problem_of(plan), optimum(net, SECONDS)), "shown": OPTIMUM}
    except SolverError as error:
        note = f"The optimum was not proved within {SECONDS} seconds."
        if error.design:
            note += f" It lies between {error.bound:.5g} and {error.design.cost:.5g}."
        return {"search": Search(problem_of(plan), None, note)}


def _expand(values: Values) -> Values:
    if not is_installed("scipy"):
        raise InputError("Expand needs scipy, which is not on the website. Save this, and open it in JupyterLab.")
    plan = values["history"].plan
    return {"search": Search(problem_of(plan), expand(network_of(plan))), "shown": widening.EXPAND}


def _widens(values: Values) -> bool:
    return values["history"].plan.widens


def packing_for(first: Plan, earlier: Sequence[Plan]) -> Packing:
    """What outlasts a reload. The history does not, so Undo has nothing to take back afterwards."""

    def pack(values: Values) -> Values:
        view = {name: values[name] for name in ("chosen", "named", "tool")}
        return {"drawing": drawing_of(values["history"].plan), "is_own": edits.is_own(values), **view}

    def unpack(data: Values) -> Values:
        plan = plan_from(data["drawing"])
        is_own = data.get("is_own", True)
        parts = [(kind, i) for kind, rows in edits.LISTS.items() for i in range(len(getattr(plan, rows)))]
        return {
            "history": edits.History(plan),
            "given": (first,) if is_own else (first, plan),
            "offered": bool(earlier) and not is_own,
            "chosen": next((part for part in parts if list(part) == data.get("chosen")), None),
            "named": bool(data.get("named")),
            "tool": "Trips" if data.get("tool") == "Trips" else "Roads",
        }

    return Packing(pack, unpack)


def controls_for(first: Plan, earlier: Sequence[Plan]) -> dict[str, Control]:
    kept = {
        f"yours {i}: {counted(len(plan.places), 'node')}, {counted(len(plan.roads), 'road')}": plan
        for i, plan in enumerate(earlier, 1)
    }

    def start(values: Values, name: str) -> Values:
        if name == "…":
            return {}
        if name in kept:
            return edits.replaced(values, kept[name], offered=False)
        plan = example(name) if name in EXAMPLES else Plan()
        widens = _widens(values) or name == "Harker–Friesz"
        return edits.replaced(values, plan._replace(widens=widens), given=(*values["given"], plan))

    def set_task(values: Values, task: str) -> Values:
        return edits.changed(values, values["history"].plan._replace(widens=task == TASKS[1]), shown=OWN)

    def direct(values: Values, kind: str) -> Values:
        return edits.changed(values, values["history"].plan._replace(directed=kind == "directed"))

    def reset(values: Values) -> Values:
        return edits.replaced(values, first, tool="Roads", search=None)

    def direction(values: Values) -> str:
        return "directed" if values["history"].plan.directed else "undirected"

    def bring_back(values: Values) -> Values:
        return edits.replaced(values, earlier[0], offered=False)

    def is_offered(values: Values) -> bool:
        return values["offered"]

    return {
        "start": Editor("Start from", ["…", "nothing", *EXAMPLES, *kept], lambda _: "…", start),
        "task": Editor("Task", TASKS, lambda values: TASKS[1] if _widens(values) else TASKS[0], set_task),
        "tool": Menu("Join by", "Roads", ["Roads", "Trips"], spread=True),
        "directed": Editor("Roads", ["directed", "undirected"], direction, direct),
        "add": Button("Add node", edits.add_place_anywhere),
        "delete": Button(
            "Delete", edits.delete, ready=lambda values: bool(values["chosen"]), keys=["delete", "backspace"]
        ),
        "undo": Button("Undo", edits.undo, ready=lambda values: bool(values["history"].past), keys=["Ctrl+z"]),
        "redo": Button(
            "Redo", edits.redo, ready=lambda values: bool(values["history"].future), keys=["Ctrl+Shift+z", "Ctrl+y"]
        ),
        "optimum": Button("Optimum", _optimum, ready=is_solvable, shown=lambda values: not _widens(values)),
        "expand": Button("Expand", _expand, ready=is_solvable, shown=_widens),
        "reset": Button("Reset", reset),
        "back": Button("Bring back my last drawing", bring_back, ready=is_offered, shown=is_offered, stands_out=True),
        "name": edits.field("place", "name"),
        "latency": edits.field("road", "latency"),
        "price": edits.field("road", "price"),
        "capacity": edits.field("road", "capacity"),
        "added": edits.field("road", "added"),
        "demand": edits.field("trip", "demand"),
        "history": Memory(edits.History(first)),
        "given": Memory((first,)),
        "chosen": Memory(None),
        "named": Memory(False),
        "last_sheet": Memory(0),
        "offered": Memory(bool(earlier)),
        "shown": Memory(OWN, [OWN] if first.widens else [row for row in ROWS if row != OPTIMUM]),
        "search": Memory(None),
        "ground": Gesture(edits.click_ground),
        "move": Gesture(edits.move),
        "widen": Gesture(edits.widen),
        "choose": Gesture(edits.choose),
        "open": Gesture(lambda values, content: edits.replaced(values, read_drawing(content))),
    }
