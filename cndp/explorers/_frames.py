"""The website's first back end: a scene for every combination of the controls' frames, computed in advance.

The page holds the controls and the first scene. The others lie in files of a few hundred each, which the site's script
loads when they are needed. A file lists each distinct mark once, in sorted order so that it compresses well. It is a
script and not JSON, because a page that was opened from disk may load nothing else.
"""

import base64
import hashlib
import html
import itertools
import json
import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._engine import InputError, as_text
from ._definition import Button, Definition, Memory, Menu, Slider, Switches, Text, Valued, Values, caption, offered
from ._forms import described

FRAMES_IN_A_FILE = 200
MAX_FRAMES = 100_000


class Axis(NamedTuple):
    """One input on the page. A row of switches is one axis for each switch."""

    name: str
    places: dict[Any, int]  # of its options
    markup: str
    switch: str | None = None

    def option(self, values: Values) -> Any:
        """What this input shows at these values."""
        return self.switch in values[self.name] if self.switch else values[self.name]


def _axes(explorer: Definition) -> Iterator[Axis]:
    """The inputs of the controls that have frames to choose from."""
    for name, control in explorer.controls.items():
        if not isinstance(control, Valued):
            continue
        places = {option: i for i, option in enumerate(control.frames or ())}
        if isinstance(control, Switches):
            title = f"<span>{as_text(control.label)}</span>" if control.label else ""
            for switch in places:
                state = " checked" if switch in control.value else ""
                box = f'<input type="checkbox" autocomplete="off"{state}>'
                yield Axis(name, {False: 0, True: 1}, f"{title}<label>{box} {as_text(switch)}</label>", switch)
                title = ""
        elif len(places) < 2:
            continue
        elif isinstance(control, Memory):
            yield Axis(name, places, f'<input type="hidden" max="{len(places) - 1}">')
        else:
            field = _field(name, control, explorer.defaults())
            yield Axis(name, places, f"<label><span>{as_text(control.label)}</span> {field}</label>")


def _field(name: str, control: Slider | Menu | Text, values: Values) -> str:
    """The markup of a slider or a menu. A text box becomes the menu of its presets."""
    options = control.frames or ()
    presets = offered(control.presets, values) if isinstance(control, Text) else {}
    names = {text: title for title, text in presets.items()}
    captions = [caption(names.get(option, option)) for option in options]
    chosen = options.index(control.value)
    if isinstance(control, Slider):
        stops = [control.options.index(option) for option in options]
        return (
            f'<input type="range" name="{html.escape(name)}" autocomplete="off" max="{len(captions) - 1}" '
            f'value="{chosen}" data-stops="{stops}" data-captions="{html.escape(json.dumps(captions))}">'
            f"<output>{as_text(captions[chosen])}</output>"
        )
    markup = ""
    for i, text in enumerate(captions):
        state = " selected" if i == chosen else ""
        markup += f"<option{state}>{html.escape(text)}</option>"
    return f'<select autocomplete="off">{markup}</select>'


def _packed(value: Any) -> str:
    """JSON without spaces, as JavaScript writes it."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def _acts(marks: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
    """What clicks on these marks report."""
    return (mark["act"] for mark in marks if "act" in mark and not mark.get("located"))


class Frames:
    """The frames of one explorer. They are numbered in the order of the inputs, with the last changing fastest."""

    def __init__(self, explorer: Definition) -> None:
        self.explorer = explorer
        self.defaults = explorer.defaults()
        self.axes = list(_axes(explorer))
        count = math.prod(len(axis.places) for axis in self.axes)
        if count > MAX_FRAMES:
            raise InputError(
                f"The website would draw {count:,} frames of this explorer in advance. The limit is {MAX_FRAMES:,}. "
                "Give its sliders fewer `frames`."
            )
        self.buttons = {
            name: each for name, each in explorer.controls.items() if isinstance(each, Button) and each.on_site
        }
        framed = {*self.buttons, *(axis.name for axis in self.axes)}
        self.others = {  # which need Python. A text box is one, beside the menu of its frames.
            name: each for name, each in explorer.controls.items() if name not in framed or isinstance(each, Text)
        }

    def grid(self) -> Iterator[Values]:
        """The values of every frame."""
        return map(self._values, itertools.product(*(axis.places for axis in self.axes)))

    def values_at(self, number: int) -> Values:
        """The values of the frame with this number."""
        choice: list[Any] = []
        for axis in reversed(self.axes):
            number, place = divmod(number, len(axis.places))
            choice.insert(0, list(axis.places)[place])
        return self._values(choice)

    def _values(self, choice: Iterable[Any]) -> Values:
        values = dict(self.defaults)
        for axis, option in zip(self.axes, choice):
            if axis.switch:
                option = values[axis.name] | {axis.switch} if option else values[axis.name] - {axis.switch}
            values[axis.name] = option
        return values

    def number(self, values: Values) -> int | None:
        """The frame with these values, if there is one."""
        choice = [axis.option(values) for axis in self.axes]
        number = 0
        for axis, option in zip(self.axes, choice):
            if option not in axis.places:
                return None
            number = number * len(axis.places) + axis.places[option]
        return number if self._values(choice) == values else None

    def scene(self, values: Values) -> dict[str, Any]:
        """A frame's scene, with its formulas, the frame to which each click leads, and the other controls."""
        view = self.explorer.draw(**values)
        scene = self.explorer.scene(view)
        acts = [act for panel in scene["panels"] for act in _acts(panel["marks"])]
        acts += [[name] for name, button in self.buttons.items() if button.ready(values)]
        targets = {_packed(act): self.number(self.explorer.after(values, act)) for act in acts}
        leads = {act: number for act, number in targets.items() if number is not None}
        others = filter(None, (described(name, control, values) for name, control in self.others.items()))
        return scene | {"formulas": view.formulas, "leads": leads, "controls": list(others)}

    def write(self, folder: str) -> list[str]:
        """Write the files of all frames, and return their names."""
        names: list[str] = []
        grid = self.grid()
        while True:
            scenes = [self.scene(values) for values in itertools.islice(grid, FRAMES_IN_A_FILE)]
            if not scenes:
                return names
            data = _compressed(scenes)
            name = f"{hashlib.sha256(data.encode()).hexdigest()[:16]}.js"
            Path(folder, name).write_text(f'document.currentScript.scenes = "{data}";\n')
            names.append(name)


def _compressed(scenes: list[dict[str, Any]]) -> str:
    """The distinct marks, and the scenes with each mark replaced by its place among them."""
    panels = [panel for scene in scenes for panel in scene["panels"]]
    for panel in panels:
        panel["marks"] = list(map(_packed, panel["marks"]))
    marks = sorted({mark for panel in panels for mark in panel["marks"]})
    place = {mark: i for i, mark in enumerate(marks)}
    for panel in panels:
        panel["marks"] = [place[mark] for mark in panel["marks"]]
    text = f"[[{','.join(marks)}],{_packed(scenes)}]"
    return base64.b64encode(zlib.compress(text.encode())).decode()


def markup(inputs: str, data: dict[str, Any]) -> str:
    """An explorer on the page, with the `inputs` that choose its frames, and with `data` for its script."""
    sentence = as_text(data["first"]["sentence"]) if "first" in data else ""
    script = _packed(data).replace("<", "\\u003c")
    return (
        f'<div class="cndp-explorer"><div class="cndp-controls"><form>{inputs}</form></div><p role="alert" hidden></p>'
        f'<div class="cndp-scene"><p class="cndp-sentence">{sentence}</p></div>'
        f'<div class="cndp-formulas"></div><script type="application/json">{script}</script></div>'
    )


def frames(explorer: Definition, folder: str) -> str:
    """Write the frames into `folder`, which the site serves as _static/frames, and return the explorer's markup."""
    every = Frames(explorer)
    sliders = {name: each for name, each in explorer.controls.items() if isinstance(each, Slider)}
    is_coarse = any(1 < len(slider.frames or ()) < len(slider.options) for slider in sliders.values())
    data = {
        "first": every.scene(every.defaults),
        "start": every.number(every.defaults),
        "files": every.write(folder),
        "each": FRAMES_IN_A_FILE,
        "more": explorer.more or ("finer steps" if is_coarse else ""),
    }
    if explorer.still:
        data["still"] = every.scene({**every.defaults, **explorer.still})
        data["moved"] = {
            each.label: caption(explorer.still[name]) for name, each in sliders.items() if name in explorer.still
        }
    inputs = "".join(axis.markup for axis in every.axes)
    for name, button in every.buttons.items():
        inputs += f'<button type="button" name="{html.escape(name)}">{as_text(button.label)}</button>'
    if "reset" not in explorer.controls:
        inputs += '<button type="reset">Reset</button>'
    return markup(inputs, data)
