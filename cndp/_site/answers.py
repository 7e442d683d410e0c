"""A box under each exercise that checks the answer, from the table that `exercises.check` uses."""

import html
import inspect
import json
from typing import Any

import sympy
from docutils import nodes
from sphinx_exercise.nodes import is_exercise_node

from ..exercises._answers import ANSWERS, NEGATIVE_IF_RIGHT, PARTS, TOLERANCE, trial_points
from ..exercises._programs import PROGRAMS

_NEEDS_PYTHON = (
    '<p class="cndp-elsewhere">Checking this one takes Python. Open the chapter in JupyterLab, or download it as a '
    "notebook with the button at the top of the page.</p>"
)


def _trials(answer: Any) -> list[dict[str, Any]]:
    """The value that each part of the answer must have, at each point. A number needs only one point."""
    parts = [sympy.sympify(part) for part in (answer if isinstance(answer, list) else [answer])]
    symbols = sorted(set().union(*(part.free_symbols for part in parts)), key=str)
    trials = []
    for point in trial_points(symbols) if symbols else [{}]:
        at = {symbol.name: value for symbol, value in point.items()}
        trials.append({"at": at, "values": [float(part.subs(point)) for part in parts]})
    return trials


def box(name: str) -> str:
    """The markup for this exercise. It is empty if the answer is a proof."""
    if name in PROGRAMS:
        return _NEEDS_PYTHON
    if name not in ANSWERS:
        return ""
    answer, hint = ANSWERS[name]
    data: dict[str, Any] = {"name": name, "hint": hint.replace("`", ""), "tolerance": TOLERANCE}
    if name in NEGATIVE_IF_RIGHT:
        data["negative"] = NEGATIVE_IF_RIGHT[name]
    elif inspect.isfunction(answer):
        return _NEEDS_PYTHON
    else:
        data["trials"] = _trials(answer)
    fields = "".join(
        f'<label>{label} <input autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        for label in PARTS.get(name, ["Your answer"])
    )
    return (
        f'<form class="cndp-answer" data-exercise="{html.escape(json.dumps(data))}">'
        f'{fields}<button>Check</button><p role="status"></p></form>'
    )


def add_boxes(app: Any, doctree: nodes.document, page: str) -> None:
    """An exercise with the label ex-NAME has the answer NAME."""
    for exercise in list(doctree.findall(is_exercise_node)):
        markup = box(exercise.get("label", "").removeprefix("ex-"))
        if markup:
            exercise += nodes.raw("", markup, format="html")
