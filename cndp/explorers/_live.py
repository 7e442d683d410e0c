"""The live back end: ipywidgets for the controls, over a picture that `picture.js` draws.

A redraw runs inside the message that asked for it. The browser holds back further changes until that message is
answered, and then sends only the newest, so dragging queues nothing.

The reader goes on using the controls while messages are under way. Two rules keep such a change from being lost. The
controls are sent before the picture, so whoever sees a picture also sees its controls. And a message from a control
means what that control showed, whatever has happened in the kernel since.
"""

import functools
import html
import json
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets as w
import traitlets

from .._engine import as_text
from .._scene import SCRIPTS, STYLE
from ._definition import Definition, Field, Values, complaint
from ._forms import entered, form_of
from ._inputs import KINDS, Refresh
from ._state import state_of, values_from
from ._whereabouts import way_to_the_studio

_HERE = Path(__file__).parent
_DRAWING = threading.RLock()  # widget messages may arrive on another thread than the cells run in


def _joined(*paths: Path) -> str:
    return "".join(path.read_text(encoding="utf-8") for path in paths)


class Canvas(anywidget.AnyWidget):
    """The picture and its sentence. The scene travels as one string, which ipywidgets need not look into."""

    _esm = _joined(*SCRIPTS, _HERE / "live.js")
    _css = _joined(STYLE, _HERE / "live.css")
    scene = traitlets.Unicode().tag(sync=True)
    state = traitlets.Unicode().tag(sync=True)
    heard = traitlets.Unicode().tag(sync=True)
    studio = traitlets.Unicode().tag(sync=True)


class Live:
    """The widgets of one explorer. `values` is the truth, and the controls are made to show it.

    `keep` is given the values after each change.
    """

    def __init__(self, explorer: Definition, keep: Callable[[Values], None] = lambda _: None) -> None:
        self.explorer = explorer
        self.keep = keep
        self.values: Values = explorer.defaults()
        self.message = w.HTML().add_class("cndp-message")
        self.canvas = Canvas(studio=way_to_the_studio())
        self.canvas.on_msg(self._touched)
        self.formulas = w.HTMLMath().add_class("cndp-formulas")
        self.busy = False
        self.inputs: dict[str, Any] = {}
        self.refreshers: dict[str, Refresh] = {}
        for first in form_of(explorer, self.values):
            name = first["name"]
            self.inputs[name], self.refreshers[name] = KINDS[first["kind"]](first, functools.partial(self.enter, name))
        # Fields come and go. They have a row of their own, so that the picture under the pointer stays where it is.
        fields = [widget for name, widget in self.inputs.items() if isinstance(explorer.controls[name], Field)]
        rows = [w.Box([widget for widget in self.inputs.values() if widget not in fields]).add_class("cndp-controls")]
        if fields:
            rows.append(w.Box(fields).add_class("cndp-controls").add_class("cndp-fields"))
        self.widget = w.VBox([*rows, self.message, self.canvas, self.formulas]).add_class("cndp-live")
        self.apply(lambda _: {})

    def enter(self, name: str, entry: Any) -> None:
        self.apply(lambda values: entered(self.explorer, values, name, entry))

    def apply(self, change: Callable[[Values], Values]) -> None:
        """Make a change and redraw. If that fails, say why, and keep the last good picture."""
        with _DRAWING:
            if self.busy:  # the controls are being set from the values
                return
            self.busy = True
            try:
                self._set(change)
                try:
                    self.keep(self.values)
                finally:
                    self._redraw()
            except Exception as error:
                self.message.value = f'<p role="alert">{as_text(complaint(error))}</p>'
            finally:
                self.busy = False

    def _touched(self, _: Any, content: dict[str, Any], buffers: Any) -> None:
        """Carry out what the reader did in the picture, and answer even if it changed nothing."""

        def change(values: Values) -> Values:
            if "state" in content:
                return values_from(self.explorer, content["state"])
            for act in content["acts"]:
                values = self.explorer.after(values, act)
            return values

        with _DRAWING, self.canvas.hold_sync():
            if "state" in content or "acts" in content:  # or it only asks whether all before it is done
                self.apply(change)
            self.canvas.heard = content["id"]

    def _set(self, change: Callable[[Values], Values]) -> None:
        """Make the change. The controls then show the values, also if it was refused."""
        try:
            self.values = {**self.values, **change(self.values)}
        finally:
            for now in form_of(self.explorer, self.values):
                self.refreshers[now["name"]](now)
                self.inputs[now["name"]].layout.display = "none" if now.get("hidden") else None

    def _redraw(self) -> None:
        """Send the picture, the sentence and the formulas for the present values."""
        view = self.explorer.draw(**self.values)
        self.message.value = ""
        self.canvas.scene = json.dumps(self.explorer.scene(view), separators=(",", ":"), allow_nan=False)
        self.canvas.state = state_of(self.explorer, self.values)
        self.formulas.value = "".join(
            f'<div class="{words and "cndp-line"}"><span>{as_text(words)}</span> \\({html.escape(latex)}\\)</div>'
            for words, latex in view.formulas
        )
