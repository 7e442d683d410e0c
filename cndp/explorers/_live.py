"""The live back end: ipywidgets, with one image that is replaced in place.

A redraw runs inside the widget's own message. The browser holds back further changes until that message is
answered, and then sends only the newest, so dragging queues nothing.
"""

import html
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import ipywidgets as w

from .._model.errors import InputError, SolverError
from .._model.table import as_text
from ..draw._easel import Easel
from ..draw._style import encoded
from ._explorer import Button, Control, Editor, Explorer, Slider, Switches, Text, Values, caption

_STYLE = f"<style>{(Path(__file__).parent / 'live.css').read_text()}</style>"
_DRAWING = threading.RLock()  # widget messages may arrive on another thread than the cells run in


class Live:
    def __init__(self, explorer: Explorer) -> None:
        self.explorer, self.values = explorer, explorer._defaults
        self.image, self.sentence, self.formulas, self.message = (
            w.Image(format="jpeg"),
            w.HTML(),
            w.HTMLMath(),
            w.HTML(),
        )
        self.refreshers: list[Callable[[], None]] = []
        self.easel, self.busy = Easel(), False
        controls = {**explorer._controls, "reset": Button("Reset", lambda _: explorer._defaults)}
        self.inputs = {name: self._build(name, control) for name, control in controls.items()}
        bar = w.Box(list(self.inputs.values())).add_class("cndp-controls")
        parts = [w.HTML(_STYLE), bar, self.message, self.image, self.sentence, self.formulas]
        for part, name in zip(parts[2:], ("message", "image", "sentence", "formulas")):
            part.add_class(f"cndp-{name}")
        self.widget = w.VBox(parts).add_class("cndp-live")
        self.apply(lambda: {})

    def apply(self, change: Callable[[], Values]) -> None:
        """Make a change and redraw. If that fails, say why, and keep the last good picture."""
        with _DRAWING:
            if self.busy:  # the controls are being set from the values
                return
            self.busy = True
            try:
                self.values = {**self.values, **change()}
                with self.easel:
                    view = self.explorer._draw(**self.values)
                self.image.value = encoded(view.figure, "jpeg", quality=92, subsampling=0)  # far quicker than PNG
                self.sentence.value = f'<p aria-live="polite">{as_text(view.sentence)}</p>'
                self.formulas.value = "".join(
                    f"<div><span>{as_text(words)}</span> \\({html.escape(latex)}\\)</div>"
                    for words, latex in view.formulas
                )
                self.message.value = ""
            except Exception as error:  # a room full of people should never see a traceback
                known = isinstance(error, InputError | SolverError)
                text = str(error) if known else f"This could not be drawn ({type(error).__name__}: {error})."
                self.message.value = f'<p role="alert">{as_text(text)}</p>'
            finally:
                for refresh in self.refreshers:
                    refresh()
                self.busy = False

    def _build(self, name: str, control: Control) -> Any:
        if isinstance(control, Button):
            button = w.Button(description=control.label)
            button.on_click(lambda _: self.apply(lambda: control.change(self.values)))
            return button
        if isinstance(control, Switches):
            return self._switches(name, control)
        if isinstance(control, Text):
            return self._text(name, control)
        return self._selection(name, control)

    def _options(self, control: Any) -> list[Any]:
        return list(control.options(self.values) if callable(control.options) else control.options)

    def _selection(self, name: str, control: Any) -> Any:
        editor = isinstance(control, Editor)
        kind = w.SelectionSlider if isinstance(control, Slider) else w.Dropdown
        widget = kind(options=[""], description=control.label)
        shown = [None]

        def refresh() -> None:
            options = self._options(control)
            value = control.read(self.values) if editor else self.values[name]
            if (pairs := tuple((caption(option), option) for option in options)) != widget.options:
                widget.options, shown[0] = pairs or [""], None
            widget.layout.display = None if options else "none"
            if options and value != shown[0]:  # never send a slider its own value back in the middle of a drag
                widget.value = shown[0] = value if value in options else options[0]

        def changed(event: Any) -> None:
            shown[0] = event.new
            self.apply(lambda: control.change(self.values, event.new) if editor else {name: event.new})

        self.refreshers.append(refresh)
        widget.observe(changed, "value")
        return widget

    def _text(self, name: str, control: Text) -> Any:
        box = w.Text(description=control.label, continuous_update=False)
        menu = w.Dropdown(options=[("presets…", ""), *control.presets.items()], tooltip=f"{control.label}: presets")

        def refresh() -> None:
            box.value = self.values[name]
            menu.value = box.value if box.value in control.presets.values() else ""

        self.refreshers.append(refresh)
        box.observe(lambda event: self.apply(lambda: {name: event.new}), "value")
        menu.observe(lambda event: self.apply(lambda: {name: event.new or box.value}), "value")
        return w.HBox([box, menu]).add_class("cndp-text")

    def _switches(self, name: str, control: Switches) -> Any:
        row, title = w.Box().add_class("cndp-switches"), w.Label(control.label)
        boxes: dict[str, Any] = {}

        def refresh() -> None:
            options = self._options(control)
            for option in options:
                if option not in boxes:
                    boxes[option] = w.Checkbox(description=option, indent=False)
                    flip = {option}
                    boxes[option].observe(lambda _, f=flip: self.apply(lambda: {name: self.values[name] ^ f}), "value")
                boxes[option].value = option in self.values[name]
            row.children = [title, *map(boxes.get, options)]

        self.refreshers.append(refresh)
        return row
