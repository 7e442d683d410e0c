"""The website's first back end: a scene for every combination of the controls' frames, computed in advance.

The page holds the controls' descriptions and the first scene. The others lie in files of a few hundred each, which the
site's script loads when they are needed. A file lists each distinct mark once, in sorted order so that it compresses
well. It is a script and not JSON, because a page that was opened from disk may load nothing else.
"""

import base64
import itertools
import json
import math
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from .._engine import InputError, as_text
from .._formats.files import checksum
from ._definition import Button, Control, Definition, Menu, Slider, Switches, Text, Valued, Values, offered
from ._forms import caption, described, form_of
from ._state import state_of

FRAMES_IN_A_FILE = 200
MAX_FRAMES = 100_000


def _axis(control: Control) -> list[Any]:
    """The values of a control that have frames. Those of a row of switches are sets."""
    options = list(control.frames or ()) if isinstance(control, Valued) else []
    if not isinstance(control, Switches):
        return options
    subsets = [control.value.difference(options)]
    for switch in options:
        subsets += [subset | {switch} for subset in subsets]
    return subsets


def _as_shown(control: Control, value: Any, values: Values) -> Any:
    """A value as the page knows it: a slider's place, the switches that are on, or a caption."""
    if isinstance(control, Slider):
        return offered(control.options, values).index(value)
    if isinstance(control, Switches):
        return sorted(value)
    return caption(value) if isinstance(control, Menu | Text) else None


def _packed(value: Any) -> str:
    """JSON without spaces, as JavaScript writes it."""
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def _acts(marks: Iterable[dict[str, Any]]) -> Iterator[Sequence[Any]]:
    """What clicks on these marks report."""
    return (mark["act"] for mark in marks if "act" in mark and not mark.get("located"))


class Frames:
    """The frames of one explorer. They are numbered in the order of the axes, with the last changing fastest."""

    def __init__(self, explorer: Definition) -> None:
        self.explorer = explorer
        self.defaults = explorer.defaults()
        axes = {name: _axis(control) for name, control in explorer.controls.items()}
        self.axes = {name: {value: i for i, value in enumerate(axis)} for name, axis in axes.items() if len(axis) > 1}
        count = math.prod(map(len, self.axes.values()))
        if count > MAX_FRAMES:
            raise InputError(
                f"The website would draw {count:,} frames of this explorer in advance. The limit is {MAX_FRAMES:,}. "
                "Give its sliders fewer `frames`."
            )
        self.buttons = [name for name, each in explorer.controls.items() if isinstance(each, Button) and each.on_site]
        self.controls = form_of(explorer, self.defaults)

    def grid(self) -> Iterator[Values]:
        """The values of every frame."""
        for choice in itertools.product(*self.axes.values()):
            yield self.defaults | dict(zip(self.axes, choice))

    def values_at(self, number: int) -> Values:
        """The values of the frame with this number."""
        places = np.unravel_index(number, list(map(len, self.axes.values())))
        return self.defaults | {name: list(axis)[place] for (name, axis), place in zip(self.axes.items(), places)}

    def number(self, values: Values) -> int | None:
        """The frame with these values, if there is one."""
        number = 0
        for name, default in self.defaults.items():
            places = self.axes.get(name)
            if values[name] not in (places or [default]):
                return None
            number = number * len(places) + places[values[name]] if places else number
        return number

    def scene(self, values: Values) -> dict[str, Any]:
        """A frame's scene, with its formulas, its state, where each click leads, and the controls that differ."""
        view = self.explorer.draw(**values)
        scene = self.explorer.scene(view)
        acts = [act for panel in scene["panels"] for act in _acts(panel["marks"])]
        acts += [[name] for name in self.buttons]
        targets = {_packed(act): self.number(self.explorer.after(values, act)) for act in acts}
        leads = {act: number for act, number in targets.items() if number is not None}
        changed = {}
        for first in self.controls:
            name = first["name"]
            control = described(name, self.explorer.controls[name], values)
            if control and first["kind"] == "slider":  # the page knows its place, and has its stops
                control = first | {"hidden": control["hidden"]}
            if control != first:
                changed[name] = control
        state = state_of(self.explorer, values)
        return scene | {"formulas": view.formulas, "leads": leads, "controls": changed, "state": state}

    def write(self, folder: str) -> list[str]:
        """Write the files of all frames, and return their names."""
        names: list[str] = []
        grid = list(self.grid())
        for start in range(0, len(grid), FRAMES_IN_A_FILE):
            data = _compressed([self.scene(values) for values in grid[start : start + FRAMES_IN_A_FILE]])
            name = f"{checksum(data.encode(), 16)}.js"
            Path(folder, name).write_text(f'document.currentScript.scenes = "{data}";\n')
            names.append(name)
        return names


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


def markup(data: dict[str, Any]) -> str:
    """An explorer's place on the page, with the `data` from which its script makes the controls and the picture."""
    sentence = as_text(data["first"]["sentence"]) if "first" in data else ""
    script = _packed(data).replace("<", "\\u003c")
    return (
        '<div class="cndp-explorer"><div class="cndp-controls"></div><p role="alert" hidden></p>'
        f'<div class="cndp-scene"><p class="cndp-sentence">{sentence}</p></div>'
        f'<div class="cndp-formulas"></div><script type="application/json">{script}</script></div>'
    )


def frames(explorer: Definition, folder: str) -> str:
    """Write the frames into `folder`, which the site serves as _static/frames, and return the explorer's markup."""
    every = Frames(explorer)
    sliders = [each for each in explorer.controls.values() if isinstance(each, Slider)]
    is_coarse = any(1 < len(slider.frames or ()) < len(offered(slider.options, every.defaults)) for slider in sliders)
    still = {**every.defaults, **(explorer.still or {})}
    framed = {name: explorer.controls[name] for name in every.axes}
    labelled = {name: each for name, each in framed.items() if isinstance(each, Slider | Menu | Text)}
    data = {
        "first": every.scene(every.defaults),
        "controls": every.controls,
        "axes": [(name, [_as_shown(framed[name], each, still) for each in axis]) for name, axis in every.axes.items()],
        "framed": [*framed, *every.buttons],
        "start": every.number(every.defaults),
        "files": every.write(folder),
        "numbering": checksum("".join(state_of(explorer, values) for values in every.grid()).encode(), 12),
        "each": FRAMES_IN_A_FILE,
        "more": explorer.more or ("finer steps" if is_coarse else ""),
        "still": explorer.still and every.scene(still),
        "settings": [f"{each.label} = {caption(still[name])}" for name, each in labelled.items()],
    }
    return markup(data)
