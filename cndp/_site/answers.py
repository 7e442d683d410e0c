"""A box under each exercise that checks the answer, from the book's table or from an `Answer` on the page."""

import ast
import functools
import html
import json
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.util import logging
from sphinx_exercise.nodes import is_exercise_node

from .._browser.programs import statements
from .._engine import InputError
from .._lab.myst import directives, label_of
from ..exercises._answers import ANSWERS, NEGATIVE_IF_RIGHT, Answer
from ..exercises._marking import precision, trials
from .edition import parsed, published
from .texts import asked, is_the_books

_LOG = logging.getLogger(__name__)


def box(name: str, answer: Answer) -> str:
    """The browser keeps what is typed under the name. There is no box if the answer is written in a cell."""
    data: dict[str, Any] = {"name": name, "hint": answer.hint.replace("`", ""), "fields": len(answer.boxes)}
    if name in NEGATIVE_IF_RIGHT:
        data["negative"] = NEGATIVE_IF_RIGHT[name]
    elif not answer.values:
        return ""
    else:
        data["trials"] = [trial._asdict() for trial in trials(answer)]
        data["precision"] = precision(answer)
    fields = "".join(
        f'<label>{html.escape(label)} <input autocomplete="off" autocapitalize="off" spellcheck="false"></label>'
        for label in answer.boxes
    )
    return (
        f'<form class="cndp-answer" data-exercise="{html.escape(json.dumps(data, ensure_ascii=False))}">'
        f'{fields}<button>Check</button><p role="status"></p></form>'
    )


def calls_of(name: str, node: ast.AST) -> list[ast.Call]:
    calls = [part for part in ast.walk(node) if isinstance(part, ast.Call)]
    return [call for call in calls if ast.unparse(call.func).rpartition(".")[2] == name]


def _written_in(code: str, page: str) -> Answer | None:
    """It is read and not run, so it is found whichever tags its cell has, and also if execution is off."""
    for call in (call for each in statements(0, code) for call in calls_of("Answer", each.node)):
        try:
            named = {str(each.arg): ast.literal_eval(each.value) for each in call.keywords}
            return Answer(*map(ast.literal_eval, call.args), **named)
        except (InputError, TypeError) as error:
            _LOG.warning(f"{ast.unparse(call)}: {error}", location=page)
        except ValueError:
            _LOG.warning(f'{ast.unparse(call)}: Write out its values, with a formula as text: "7/3".', location=page)
    return None


@functools.cache
def boxes_of(app: Any, page: str) -> dict[str, str]:
    """By label. An `Answer` belongs to the exercise above it. The book's exercise ex-NAME has the answer NAME."""
    path = Path(app.env.doc2path(page))
    boxes = {}
    label = ""
    for cell in parsed(path, published(app, path)).cells:
        own = _written_in(cell.source, page) if cell.cell_type == "code" else None
        if own and not label:
            _LOG.warning("An Answer needs an exercise with a :label: above it, and of its own.", location=page)
        elif own:
            boxes[label] = box(f"{page} {label}", own)
            label = ""
        for exercise in directives("exercise", cell.source):
            label = label_of(exercise)
            name = label.removeprefix("ex-")
            if name in ANSWERS and is_the_books("exercises", asked(exercise)):
                boxes[label] = box(name, ANSWERS[name])
    return boxes


def add_boxes(app: Any, doctree: nodes.document, page: str) -> None:
    exercises = list(doctree.findall(is_exercise_node))
    if not exercises or page in app.cndp.withhold_solutions:
        return
    boxes = boxes_of(app, page)
    for exercise in exercises:
        label = exercise.get("label", "")
        if boxes.get(label):
            exercise += nodes.raw("", boxes[label], format="html")
        elif label not in boxes and label.removeprefix("ex-") in ANSWERS:
            app.cndp_notices.append(
                f"{page}: {label} is the label of an exercise of the book, but its text is another. So it has no box. "
                "Write an Answer below it, and give that to `check` in the place of the book's name."
            )


def withheld_answers(app: Any) -> frozenset[str]:
    """The names of the book's exercises on the pages that are withheld."""
    files = [Path(app.srcdir, page + suffix) for page in app.cndp.withhold_solutions for suffix in (".md", ".ipynb")]
    texts = [path.read_text(encoding="utf-8", errors="replace") for path in files if path.exists()]
    return frozenset(name for text in texts for name in re.findall(r":label: *ex-([\w-]+)", text))
