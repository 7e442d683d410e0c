"""What a cell of the website shows while it runs."""

import contextlib
import io
import pprint
from collections.abc import Callable, Mapping
from typing import Any

from ..exercises._hints import power_hint
from ..exercises._verdict import Verdict
from ..explorers import Explorer
from .running import in_words, run
from .sessions import begin, stock_shelf

MOST_TEXT = 20_000  # characters that one run may print
MOST_OUTPUTS = 200


class Outputs(io.TextIOBase):
    """Hands each output to `show`. It also stands in for the streams to which Python prints."""

    def __init__(self, name: str, show: Callable[[dict[str, Any]], None]) -> None:
        self.run_name = name
        self.show = show
        self.printed = 0
        self.shown = 0
        self.explorers = 0
        self.verdict = Verdict(False, "")

    def write(self, text: str) -> int:
        room = MOST_TEXT - self.printed
        self.printed += len(text)
        if text and room >= 0:
            self.show({"text": text if len(text) <= room else f"{text[:room]}\n… The rest is left out."})
        return len(text)

    def display(self, *values: Any) -> None:
        for value in values:
            if value is not None and self.shown < MOST_OUTPUTS:
                self.shown += 1
                self._display(value)

    def _display(self, value: Any) -> None:
        """In its richest form, as JupyterLab would."""
        if isinstance(value, Explorer):
            self.show(begin(f"{self.run_name} {self.explorers}", value) | {"nth": self.explorers})
            self.explorers += 1
            return
        if isinstance(value, Verdict):
            self.verdict = value
        for kind in ("html", "latex"):
            method = getattr(type(value), f"_repr_{kind}_", None)
            markup = method(value) if method else None
            if markup:
                self.show({kind: markup})
                return
        self.write(f"{pprint.pformat(value, sort_dicts=False)}\n")


def run_cell(request: Mapping[str, Any], show: Callable[[dict[str, Any]], None]) -> dict[str, Any]:
    """The reply has the `error` that ended the run, a `warning` about the cells above, a `hint` and a `verdict`."""
    recipe = request["recipe"]
    here = recipe["index"]
    hints = [power_hint(recipe["cells"][cell]) for cell in [here, *recipe.get("edited", ())]]
    reply = {"error": "", "warning": "", "hint": max(hints)}
    outputs = Outputs(request["run"], show)
    stock_shelf(request.get("earlier", ()))

    def warn(error: BaseException) -> None:
        reply["warning"] = in_words(error, here)

    with contextlib.redirect_stdout(outputs), contextlib.redirect_stderr(outputs):
        try:
            run(recipe, outputs.display, warn, lambda text: show({"news": {"text": text}}))
        except BaseException as error:  # also that of exit()
            reply["error"] = in_words(error, here)
    return {**reply, "verdict": outputs.verdict.text, "isRight": outputs.verdict.right}
