"""An explorer's controls as the website has them: plain data for `controls.js`, and what using one does."""

from typing import Any

from ._definition import (
    NO_CHANGE,
    Button,
    Control,
    Definition,
    Editor,
    Field,
    Menu,
    Slider,
    Switches,
    Text,
    Values,
    caption,
    offered,
)


def described(name: str, control: Control, values: Values) -> dict[str, Any] | None:
    """The control at these values, or None if it has no input."""
    details: dict[str, Any]
    if isinstance(control, Button):
        details = {"kind": "button", "hidden": not control.shown(values), "disabled": not control.ready(values)}
        details["standsOut"] = control.stands_out
    elif isinstance(control, Field):
        text = control.read(values)
        details = {"kind": "field", "value": text or "", "hidden": text is None}
    elif isinstance(control, Text):
        details = {"kind": "text", "value": values[name], "presets": list(offered(control.presets, values).items())}
    elif isinstance(control, Switches):
        details = {"kind": "switches", "options": list(offered(control.options, values)), "value": sorted(values[name])}
    elif isinstance(control, Slider | Menu | Editor):
        options = list(offered(control.options, values))
        value = control.read(values) if isinstance(control, Editor) else values[name]
        details = {"kind": _kind(control), "options": list(map(caption, options)), "hidden": not options}
        details["value"] = options.index(value) if value in options else 0
    else:
        return None
    return {"name": name, "label": control.label, **details}


def _kind(control: Slider | Menu | Editor) -> str:
    if isinstance(control, Slider):
        return "slider"
    return "choice" if isinstance(control, Menu) and control.spread else "menu"


def form_of(explorer: Definition, values: Values) -> list[dict[str, Any]]:
    """All controls that have an input."""
    controls = explorer.with_reset().items()
    return list(filter(None, (described(name, control, values) for name, control in controls)))


def entered(explorer: Definition, values: Values, name: str, entry: Any) -> Values:
    """The values after the reader has used a control.

    A menu reports the caption that was chosen, and not its place, since the options may have changed in the meantime.
    """
    control = explorer.with_reset()[name]
    change = NO_CHANGE
    if isinstance(control, Button):
        change = control.pressed(values)
    elif isinstance(control, Field):
        change = control.change(values, entry)
    elif isinstance(control, Text):
        change = control.typed(values, name, entry)
    elif isinstance(control, Switches):
        change = control.turned(values, name, *entry)
    elif isinstance(control, Slider):
        change = {name: control.options[entry]}
    elif isinstance(control, Menu | Editor):
        for option in offered(control.options, values):
            if caption(option) == entry:
                change = control.change(values, option) if isinstance(control, Editor) else {name: option}
    return {**values, **change}
