"""The live back end: ipywidgets, with one image that is replaced in place.

A redraw runs inside the widget's own message. The browser holds back further changes until that message is
answered, and then sends only the newest, so dragging queues nothing.

The reader goes on using the controls while messages are under way. Two rules keep such a change from being lost. The
controls are sent before the picture, so whoever sees a picture also sees its controls. And a message from a control
means what that control showed, whatever has happened in the kernel since.
"""

import html
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import ipywidgets as w

from .._errors import InputError, SolverError
from .._markup import as_text
from ..draw._easel import Easel
from ..draw._style import encoded
from ._definition import Button, Control, Definition, Editor, Menu, Slider, Switches, Text, Values, caption

_STYLE = f"<style>{(Path(__file__).parent / 'live.css').read_text()}</style>"
_DRAWING = threading.RLock()  # widget messages may arrive on another thread than the cells run in


def _captioned(options: Sequence[Any]) -> list[tuple[str, Any]]:
    return [(caption(option), option) for option in options]


class Live:
    """The widgets of one explorer. `values` is the truth, and each of the `refreshers` makes a control show it."""

    def __init__(self, explorer: Definition) -> None:
        self.explorer = explorer
        self.values = explorer.defaults()
        self.message = w.HTML().add_class("cndp-message")
        self.image = w.Image(format="jpeg").add_class("cndp-image")
        self.sentence = w.HTML().add_class("cndp-sentence")
        self.formulas = w.HTMLMath().add_class("cndp-formulas")
        self.refreshers: list[Callable[[], None]] = []
        self.easel = Easel()
        self.busy = False
        controls = {**explorer.controls, "reset": Button("Reset", lambda _: explorer.defaults())}
        self.inputs = {name: self._build(name, control) for name, control in controls.items()}
        bar = w.Box(list(self.inputs.values())).add_class("cndp-controls")
        parts = [w.HTML(_STYLE), bar, self.message, self.image, self.sentence, self.formulas]
        self.widget = w.VBox(parts).add_class("cndp-live")
        self.apply(lambda: {})

    def apply(self, change: Callable[[], Values]) -> None:
        """Make a change and redraw. If that fails, say why, and keep the last good picture."""
        with _DRAWING:
            if self.busy:  # the controls are being set from the values
                return
            self.busy = True
            try:
                self._set(change)
                self._redraw()
            except Exception as error:  # a room full of people should never see a traceback
                known = isinstance(error, InputError | SolverError)
                text = str(error) if known else f"This could not be drawn ({type(error).__name__}: {error})."
                self.message.value = f'<p role="alert">{as_text(text)}</p>'
            finally:
                self.busy = False

    def _set(self, change: Callable[[], Values]) -> None:
        """Make the change. The controls then show the values, also if it was refused."""
        try:
            self.values = {**self.values, **change()}
        finally:
            for refresh in self.refreshers:
                refresh()

    def _redraw(self) -> None:
        """Send the picture, the sentence and the formulas for the present values."""
        with self.easel:
            view = self.explorer.draw(**self.values)
        self.image.value = encoded(view.figure, "jpeg", quality=92, subsampling=0)  # far quicker than PNG
        self.sentence.value = f'<p aria-live="polite">{as_text(view.sentence)}</p>'
        self.formulas.value = "".join(
            f"<div><span>{as_text(words)}</span> \\({html.escape(latex)}\\)</div>" for words, latex in view.formulas
        )
        self.message.value = ""

    def _build(self, name: str, control: Control) -> Any:
        """The widget for a control."""
        if isinstance(control, Button):
            button = w.Button(description=control.label)
            button.on_click(lambda _: self.apply(lambda: control.change(self.values)))
            return button
        if isinstance(control, Switches):
            return self._switches(name, control)
        if isinstance(control, Text):
            return self._text(name, control)
        if callable(control.options):
            return self._changing_menu(name, control)
        selection = self._selection(name, control, control.options)
        self.refreshers.append(lambda: self._select(name, control, selection))
        return selection

    def _options(self, control: Menu | Slider | Switches | Editor) -> tuple[Any, ...]:
        return tuple(control.options(self.values) if callable(control.options) else control.options)

    def _selection(self, name: str, control: Menu | Slider | Editor, options: Sequence[Any]) -> Any:
        """A menu or a slider with these options."""

        def change(option: Any) -> Values:
            if isinstance(control, Editor):
                return control.change(self.values, option)
            return {name: option}

        kind = w.SelectionSlider if isinstance(control, Slider) else w.Dropdown
        selection = kind(options=_captioned(options), description=control.label)
        selection.observe(lambda event: self.apply(lambda: change(event.new)), "value")
        return selection

    def _select(self, name: str, control: Menu | Slider | Editor, selection: Any) -> None:
        """Let a menu or slider show its value, or its first option if it does not offer that value."""
        value = control.read(self.values) if isinstance(control, Editor) else self.values[name]
        options = [option for _, option in selection.options]
        selection.index = options.index(value) if value in options else 0

    def _changing_menu(self, name: str, control: Menu | Slider | Editor) -> Any:
        """The browser reports a choice by its place in the list. So each list of options gets a menu of its own."""
        holder = w.Box()
        menus: dict[tuple[Any, ...], Any] = {}

        def refresh() -> None:
            options = self._options(control)
            holder.layout.display = None if options else "none"
            if not options:
                return
            if options not in menus:
                menus[options] = self._selection(name, control, options)
            self._select(name, control, menus[options])
            holder.children = [menus[options]]

        self.refreshers.append(refresh)
        return holder

    def _text(self, name: str, control: Text) -> Any:
        """A text box, beside the menu of its presets."""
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
        """A row of boxes to tick, one for each option that is on offer."""
        row = w.Box().add_class("cndp-switches")
        title = w.Label(control.label)
        boxes: dict[str, Any] = {}

        def switched(event: Any) -> Values:
            option = {event.owner.description}
            return {name: self.values[name] | option if event.new else self.values[name] - option}

        def refresh() -> None:
            options = self._options(control)
            for option in options:
                if option not in boxes:
                    boxes[option] = w.Checkbox(description=option, indent=False)
                    boxes[option].observe(lambda event: self.apply(lambda: switched(event)), "value")
                boxes[option].value = option in self.values[name]
            row.children = [title, *map(boxes.get, options)]

        self.refreshers.append(refresh)
        return row
