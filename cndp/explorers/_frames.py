"""The website's back end: every combination of the controls' coarse values, drawn in advance.

The page holds the controls and a list of frames. The site's script swaps them, and loads each image on demand.
"""

import hashlib
import html
import itertools
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .._markup import as_text
from ..draw._easel import Easel
from ..draw._style import encoded, image_tag
from ._definition import Button, Definition, Editor, Menu, Slider, Switches, Text, Values, caption


class Axis(NamedTuple):
    """One input on the page. A row of switches is one axis for each switch."""

    name: str
    options: Sequence[Any]
    markup: str
    switch: str | None = None

    def position(self, values: Values) -> int:
        """Which of its options this input shows at these values."""
        value = values[self.name]
        return self.options.index(self.switch in value if self.switch else value)


def _axes(explorer: Definition) -> Iterator[Axis]:
    """The inputs of the controls that have several frames."""
    for name, control in explorer.controls.items():
        if isinstance(control, Editor | Button) or len(control.frames) < 2:
            continue
        title = f"<span>{as_text(control.label)}</span>"
        if not isinstance(control, Switches):
            yield Axis(name, control.frames, f"<label>{title} {_field(control)}</label>")
            continue
        for switch in control.frames:
            state = " checked" if switch in control.value else ""
            box = f'<input type="checkbox" autocomplete="off"{state}>'
            yield Axis(name, (False, True), f"{title}<label>{box} {as_text(switch)}</label>", switch)
            title = ""


def _field(control: Slider | Menu | Text) -> str:
    """The markup of a slider or a menu. A text box becomes the menu of its presets."""
    names = {text: name for name, text in control.presets.items()} if isinstance(control, Text) else {}
    captions = [caption(names.get(option, option)) for option in control.frames]
    chosen = control.frames.index(control.value)
    if isinstance(control, Slider):
        return (
            f'<input type="range" autocomplete="off" max="{len(captions) - 1}" value="{chosen}" '
            f'data-captions="{html.escape(json.dumps(captions))}"><output>{as_text(captions[chosen])}</output>'
        )
    options = ""
    for i, text in enumerate(captions):
        state = " selected" if i == chosen else ""
        options += f"<option{state}>{html.escape(text)}</option>"
    return f'<select autocomplete="off">{options}</select>'


def grid(explorer: Definition) -> Iterator[Values]:
    """The values of every frame. The last axis changes fastest."""
    axes = list(_axes(explorer))
    for choice in itertools.product(*(axis.options for axis in axes)):
        values = explorer.defaults()
        for axis, option in zip(axes, choice):
            if axis.switch:
                option = values[axis.name] | {axis.switch} if option else values[axis.name] - {axis.switch}
            values[axis.name] = option
        yield values


def frames(explorer: Definition, folder: str) -> str:
    """Write the images into `folder`, which the site serves as _static/frames, and return the explorer's markup."""
    axes = list(_axes(explorer))
    buttons = [control for control in explorer.controls.values() if isinstance(control, Button) and control.on_site]
    easel = Easel()
    records = []
    first = ""
    for values in grid(explorer):
        with easel:
            view = explorer.draw(**values)
        image = encoded(view.figure, "webp", quality=82, method=2)
        name = f"{hashlib.sha256(image).hexdigest()[:16]}.webp"
        Path(folder, name).write_bytes(image)
        targets = [[axis.position({**values, **button.change(values)}) for axis in axes] for button in buttons]
        address = f"../_static/frames/{name}"
        records.append([address, view.sentence, view.formulas, targets])
        if values == explorer.defaults():
            first = image_tag(view.figure, address, view.sentence)
            first += f'<p class="cndp-sentence" aria-live="polite">{as_text(view.sentence)}</p>'
    inputs = "".join(axis.markup for axis in axes)
    inputs += "".join(f'<button type="button">{as_text(button.label)}</button>' for button in buttons)
    data = json.dumps(records).replace("<", "\\u003c")
    return (
        f'<div class="cndp-explorer"><form class="cndp-controls">{inputs}<button type="reset">Reset</button></form>'
        f'{first}<div class="cndp-formulas"></div><script type="application/json">{data}</script>'
        f'<p class="cndp-more">Live in JupyterLab, it also offers {as_text(explorer.more)}.</p></div>'
    )
