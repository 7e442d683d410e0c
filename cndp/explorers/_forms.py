"""An explorer's controls as plain data, from which both back ends build their inputs, and what an entry in one does."""

import functools
from collections.abc import Sequence
from typing import Any

from .._engine import InputError, excerpt
from ..exercises._reading import typed_number
from ._definition import Button, Control, Definition, Editor, Field, Menu, Slider, Switches, Text, Values, offered

Description = dict[str, Any]  # a control's `name`, `label` and `kind`, and what it shows now


@functools.lru_cache(maxsize=20_000, typed=True)  # each redraw describes every stop of every slider
def _figure(number: float) -> str:
    return f"{number:g}".replace("inf", "∞")


def caption(option: Any) -> str:
    """How a control shows one of its options."""
    return _figure(option) if isinstance(option, float | int) else str(option)


def described(name: str, control: Control, values: Values) -> Description | None:
    """The control at these values, or None if it has no input."""
    details: Description
    if isinstance(control, Button):
        details = {"kind": "button", "hidden": not control.shown(values), "disabled": not control.ready(values)}
        details["standsOut"] = control.stands_out
    elif isinstance(control, Field):
        text = control.read(values)
        details = {"kind": "field", "value": text or "", "hidden": text is None}
    elif isinstance(control, Text):
        details = {"kind": "text", "value": values[name], "presets": list(offered(control.presets, values).items())}
    elif isinstance(control, Switches):
        details = {"kind": "switches", "options": [*offered(control.options, values)], "value": sorted(values[name])}
    elif isinstance(control, Slider | Menu | Editor):
        options = list(offered(control.options, values))
        value = control.read(values) if isinstance(control, Editor) else values[name]
        details = {"kind": _kind(control), "options": list(map(caption, options)), "hidden": not options}
        details["value"] = options.index(value) if value in options else 0
        if isinstance(control, Slider):
            details["isNumber"] = any(isinstance(option, float | int) for option in options)
    else:
        return None
    return {"name": name, "label": control.label, **details}


def _kind(control: Slider | Menu | Editor) -> str:
    if isinstance(control, Slider):
        return "slider"
    return "choice" if isinstance(control, Menu) and control.spread else "menu"


def form_of(explorer: Definition, values: Values) -> list[Description]:
    """All controls that have an input."""
    return list(filter(None, (described(name, control, values) for name, control in explorer.controls.items())))


def _nearest_stop(slider: Slider, stops: Sequence[Any], text: str) -> Any:
    """For a number that is typed beside a slider."""
    for stop in stops:
        if caption(stop) == text.strip():
            return stop
    stops = [stop for stop in stops if isinstance(stop, float | int)]  # a word such as "the paper's" may be among them
    number = typed_number(text)
    if isinstance(number, str) or not min(stops) <= number <= max(stops):
        ends = f"from {caption(min(stops))} to {caption(max(stops))}"
        raise InputError(f"{slider.label} takes a number {ends}, and not {excerpt(text)}.")
    if number in stops:  # which may be ∞, and then has no distance from itself
        return stops[stops.index(number)]
    return min(stops, key=lambda stop: abs(stop - number))


def entered(explorer: Definition, values: Values, name: str, entry: Any) -> Values:
    """The values after the reader has used a control.

    A menu reports the caption that was chosen, and not its place, since the options may have changed in the meantime.
    """
    control = explorer.controls[name]
    if isinstance(control, Text):
        return {**values, name: entry, **control.follow(values, entry)}
    if isinstance(control, Slider) and isinstance(entry, str):
        stops = offered(control.options, values)  # of which there may be none by now
        return {**values, name: _nearest_stop(control, stops, entry)} if stops else values
    if isinstance(control, Switches):
        option, is_on = entry
        return {**values, name: values[name] | {option} if is_on else values[name] - {option}}
    if isinstance(control, Menu):
        chosen = [option for option in offered(control.options, values) if caption(option) == entry]
        return {**values, name: chosen[0]} if chosen else values
    return explorer.after(values, [name, entry])
