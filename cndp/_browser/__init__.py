"""What the website's Python does: it answers the requests that `_site/static/worker.js` hands over."""

import json
from collections.abc import Callable

from .cells import run_cell
from .sessions import explore


def answer(request: str, show: Callable[[str], None]) -> str:
    """The reply to a request, both as JSON. A cell's outputs go to `show` as they come."""
    asked = json.loads(request)
    reply = run_cell(asked, lambda output: show(json.dumps(output))) if "run" in asked else explore(asked)
    return json.dumps(reply, separators=(",", ":"), allow_nan=False)
