"""The ipywidgets that stand for an explorer's controls."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as w

from ._definition import Button, Editor, Field, Menu, Slider, Switches, Text, Values, caption, offered

Selection = Menu | Slider | Editor


def _show(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


class Inputs:
    """Builds widgets that hand the reader's changes to `apply`, and that `refresh` sets from the values."""

    def __init__(self, apply: Callable[[Callable[[Values], Values]], None]) -> None:
        self.apply = apply
        self.refreshers: list[Callable[[Values], None]] = []

    def refresh(self, values: Values) -> None:
        for refresh in self.refreshers:
            refresh(values)

    def build(self, name: str, control: Selection | Button | Field | Switches | Text) -> Any:
        """The widget for a control."""
        if isinstance(control, Button):
            return self._button(control)
        if isinstance(control, Field):
            return self._field(control)
        if isinstance(control, Switches):
            return self._switches(name, control)
        if isinstance(control, Text):
            return self._text(name, control)
        if callable(control.options):
            return self._changing_menu(name, control)
        selection = self._selection(name, control, control.options)
        self.refreshers.append(lambda values: self._select(name, control, selection, values))
        return selection

    def _watch(self, widget: Any, change: Callable[[Values, Any], Values]) -> None:
        """Make the change whenever the reader gives the widget a new value."""
        widget.observe(lambda event: self.apply(lambda values: change(values, event.new)), "value")

    def _button(self, control: Button) -> Any:
        button = w.Button(description=control.label)
        if control.stands_out:
            button.add_class("cndp-stands-out")

        def refresh(values: Values) -> None:
            button.disabled = not control.ready(values)
            _show(button, control.shown(values))

        self.refreshers.append(refresh)
        button.on_click(lambda _: self.apply(control.pressed))
        return button

    def _field(self, control: Field) -> Any:
        box = w.Text(description=control.label, continuous_update=False).add_class("cndp-field")

        def refresh(values: Values) -> None:
            text = control.read(values)
            box.value = text or ""
            _show(box, text is not None)

        self.refreshers.append(refresh)
        self._watch(box, control.change)
        return box

    def _selection(self, name: str, control: Selection, options: Sequence[Any]) -> Any:
        """A menu, a row of buttons or a slider with these options."""
        kind = w.SelectionSlider if isinstance(control, Slider) else w.Dropdown
        if isinstance(control, Menu) and control.spread:
            kind = w.ToggleButtons
        selection = kind(options=[(caption(option), option) for option in options], description=control.label)
        self._watch(selection, control.change if isinstance(control, Editor) else lambda _, option: {name: option})
        return selection

    def _select(self, name: str, control: Selection, selection: Any, values: Values) -> None:
        """Let a menu or slider show its value, or its first option if it does not offer that value."""
        value = control.read(values) if isinstance(control, Editor) else values[name]
        options = [option for _, option in selection.options]
        selection.index = options.index(value) if value in options else 0

    def _changing_menu(self, name: str, control: Selection) -> Any:
        """The browser reports a choice by its place in the list. So each list of options gets a menu of its own."""
        holder = w.Box()
        menus: dict[tuple[Any, ...], Any] = {}

        def refresh(values: Values) -> None:
            options = tuple(offered(control.options, values))
            _show(holder, bool(options))
            if not options:
                return
            if options not in menus:
                menus[options] = self._selection(name, control, options)
            self._select(name, control, menus[options], values)
            holder.children = [menus[options]]

        self.refreshers.append(refresh)
        return holder

    def _text(self, name: str, control: Text) -> Any:
        """A text box, beside the menu of its presets."""
        box = w.Text(description=control.label, continuous_update=False)
        menu = w.Dropdown(tooltip=f"{control.label}: presets")

        def refresh(values: Values) -> None:
            presets = offered(control.presets, values)
            options = (("presets…", ""), *presets.items())
            if menu.options != options:
                menu.options = options
            box.value = values[name]
            menu.value = box.value if box.value in presets.values() else ""

        self.refreshers.append(refresh)
        self._watch(box, lambda values, text: control.typed(values, name, text))
        self._watch(menu, lambda values, preset: control.typed(values, name, preset) if preset else {})
        return w.HBox([box, menu]).add_class("cndp-text")

    def _switches(self, name: str, control: Switches) -> Any:
        """A row of boxes to tick, one for each option that is on offer."""
        row = w.Box().add_class("cndp-switches")
        title = [w.Label(control.label)] if control.label else []
        boxes: dict[str, Any] = {}

        def new_box(option: str) -> Any:
            box = w.Checkbox(description=option, indent=False)
            self._watch(box, lambda values, is_on: control.turned(values, name, option, is_on))
            return box

        def refresh(values: Values) -> None:
            options = offered(control.options, values)
            for option in options:
                if option not in boxes:
                    boxes[option] = new_box(option)
                boxes[option].value = option in values[name]
            row.children = [*title, *map(boxes.get, options)]

        self.refreshers.append(refresh)
        return row
