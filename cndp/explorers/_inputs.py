"""An explorer's controls as ipywidgets, from their descriptions in _forms.py. The website's controls.js is its twin."""

from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as w

from ._forms import Description

Enter = Callable[[Any], None]  # takes the reader's entry
Refresh = Callable[[Description], None]  # makes the widget show a description


def _watched(widget: Any, enter: Enter) -> Any:
    widget.observe(lambda event: enter(event.new), "value")
    return widget


def _button(first: Description, enter: Enter) -> tuple[Any, Refresh]:
    button = w.Button(description=first["label"])
    if first["standsOut"]:
        button.add_class("cndp-stands-out")
    button.on_click(lambda _: enter(None))
    return button, lambda now: button.set_trait("disabled", now["disabled"])


def _field(first: Description, enter: Enter) -> tuple[Any, Refresh]:
    box = _watched(w.Text(description=first["label"], continuous_update=False), enter)
    return box.add_class("cndp-field"), lambda now: box.set_trait("value", now["value"])


def _chooser(first: Description, options: Sequence[str]) -> Any:
    if first["kind"] == "slider":  # its captions may repeat, so its values are their places
        places = list(zip(options, range(len(options))))
        return w.SelectionSlider(options=places, description=first["label"], readout=False)
    kind = w.ToggleButtons if first["kind"] == "choice" else w.Dropdown
    return kind(options=options, description=first["label"])


def _choice(first: Description, enter: Enter, *beside: Any) -> tuple[Any, Refresh]:
    """A slider or a menu. The browser reports a place in its list, so each list of options gets a widget of its own."""
    holder = w.Box().add_class("cndp-choice")
    made: dict[tuple[str, ...], Any] = {}

    def refresh(now: Description) -> None:
        options = tuple(now["options"])
        if options and options not in made:
            made[options] = _watched(_chooser(first, options), enter)
        if options:
            made[options].index = now["value"]
            holder.children = [made[options], *beside]

    return holder, refresh


def _slider(first: Description, enter: Enter) -> tuple[Any, Refresh]:
    """With a box for its caption. The slider's own readout could be typed into, and would ignore that."""
    box = w.Label()
    if first["isNumber"]:
        box = _watched(w.Text(tooltip=f"{first['label']}: type a number", continuous_update=False), enter)
        box.layout.width = f"{max(4, *map(len, first['options'])) + 2}ch"
    holder, refresh_slider = _choice(first, enter, box.add_class("cndp-readout"))

    def refresh(now: Description) -> None:
        refresh_slider(now)
        box.value = now["options"][now["value"]] if now["options"] else ""

    return holder.add_class("cndp-slider"), refresh


def _text(first: Description, enter: Enter) -> tuple[Any, Refresh]:
    """A text box, beside the menu of its presets."""
    box = _watched(w.Text(description=first["label"], continuous_update=False), enter)
    menu = _watched(w.Dropdown(tooltip=f"{first['label']}: presets"), lambda text: enter(text) if text else None)

    def refresh(now: Description) -> None:
        options = (("presets…", ""), *now["presets"])
        if menu.options != options:
            menu.options = options
        box.value = now["value"]
        menu.value = box.value if box.value in dict(now["presets"]).values() else ""

    return w.HBox([box, menu]).add_class("cndp-text"), refresh


def _switches(first: Description, enter: Enter) -> tuple[Any, Refresh]:
    """A row of boxes to tick, one for each option that is on offer."""
    row = w.Box().add_class("cndp-switches")
    title = [w.Label(first["label"])] if first["label"] else []
    boxes: dict[str, Any] = {}

    def new_box(option: str) -> Any:
        return _watched(w.Checkbox(description=option, indent=False), lambda is_on: enter([option, is_on]))

    def refresh(now: Description) -> None:
        for option in now["options"]:
            if option not in boxes:
                boxes[option] = new_box(option)
            boxes[option].value = option in now["value"]
        row.children = [*title, *map(boxes.get, now["options"])]

    return row, refresh


KINDS = {"button": _button, "field": _field, "text": _text, "switches": _switches}
KINDS |= {"slider": _slider, "menu": _choice, "choice": _choice}
