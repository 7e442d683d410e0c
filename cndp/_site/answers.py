"""A box under each exercise that checks the answer, from the table that `exercises.check` uses."""

import html
import json
from typing import Any

from docutils import nodes
from sphinx_exercise.nodes import is_exercise_node

from ..exercises._answers import ANSWERS, NEGATIVE_IF_RIGHT
from ..exercises._marking import precision, trials
from ..exercises._reading import SPELLINGS


def box(name: str) -> str:
    """The markup for this exercise. It is empty if the answer is a proof, or is written in a cell."""
    if name not in ANSWERS:
        return ""
    answer = ANSWERS[name]
    data: dict[str, Any] = {"name": name, "hint": answer.hint.replace("`", ""), "spellings": SPELLINGS}
    if name in NEGATIVE_IF_RIGHT:
        data["negative"] = NEGATIVE_IF_RIGHT[name]
    elif not answer.values:
        return ""
    else:
        data["trials"] = [trial._asdict() for trial in trials(name)]
        data["precision"] = precision(name)
    fields = "".join(
        f'<label>{label} <input autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        for label in answer.boxes
    )
    return (
        f'<form class="cndp-answer" data-exercise="{html.escape(json.dumps(data, ensure_ascii=False))}">'
        f'{fields}<button>Check</button><p role="status"></p></form>'
    )


def add_boxes(app: Any, doctree: nodes.document, page: str) -> None:
    """An exercise with the label ex-NAME has the answer NAME."""
    for exercise in list(doctree.findall(is_exercise_node)):
        markup = box(exercise.get("label", "").removeprefix("ex-"))
        if markup:
            exercise += nodes.raw("", markup, format="html")
