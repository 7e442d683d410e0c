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
from ._explorer import Button, Editor, Explorer, Slider, Switches, Text, Values, caption


class Axis(NamedTuple):
    """One input on the page. A row of switches is one axis for each switch."""

    name: str
    options: Sequence[Any]
    markup: str
    switch: str | None = None

    def position(self, values: Values) -> int:
        return self.options.index(self.switch in values[self.name] if self.switch else values[self.name])


def _axes(explorer: Explorer) -> Iterator[Axis]:
    for name, control in explorer._controls.items():
        if isinstance(control, Editor | Button) or len(control.frames) < 2:
            continue
        label = as_text(control.label)
        if isinstance(control, Switches):
            for i, switch in enumerate(control.frames):
                box = f'<input type="checkbox" autocomplete="off"{" checked" * (switch in control.value)}>'
                title = "" if i else f"<span>{label}</span>"
                yield Axis(name, (False, True), f"{title}<label>{box} {as_text(switch)}</label>", switch)
            continue
        names = {text: key for key, text in control.presets.items()} if isinstance(control, Text) else {}
        captions, chosen = [caption(names.get(o, o)) for o in control.frames], control.frames.index(control.value)
        if isinstance(control, Slider):
            data = html.escape(json.dumps(captions))
            field = f'<input type="range" autocomplete="off" max="{len(captions) - 1}" value="{chosen}" '
            field += f'data-captions="{data}"><output>{as_text(captions[chosen])}</output>'
        else:
            options = (
                f"<option{' selected' * (i == chosen)}>{html.escape(c)}</option>" for i, c in enumerate(captions)
            )
            field = f'<select autocomplete="off">{"".join(options)}</select>'
        yield Axis(name, control.frames, f"<label><span>{label}</span> {field}</label>")


def grid(explorer: Explorer) -> Iterator[Values]:
    """The values of every frame. The last axis changes fastest."""
    axes = list(_axes(explorer))
    for choice in itertools.product(*(axis.options for axis in axes)):
        values = explorer._defaults
        for axis, option in zip(axes, choice):
            if axis.switch:
                option = values[axis.name] | {axis.switch} if option else values[axis.name] - {axis.switch}
            values[axis.name] = option
        yield values


def frames(explorer: Explorer, folder: str) -> str:
    """Write the images into `folder`, which the site serves as _static/frames, and return the explorer's markup."""
    axes = list(_axes(explorer))
    buttons = [control for control in explorer._controls.values() if isinstance(control, Button) and control.on_site]
    records, first, easel = [], "", Easel()
    for values in grid(explorer):
        with easel:
            view = explorer._draw(**values)
        image = encoded(view.figure, "webp", quality=82, method=2)
        name = f"{hashlib.sha256(image).hexdigest()[:16]}.webp"
        Path(folder, name).write_bytes(image)
        targets = [[axis.position({**values, **button.change(values)}) for axis in axes] for button in buttons]
        records.append([f"../_static/frames/{name}", view.sentence, view.formulas, targets])
        if values == explorer._defaults:
            first = f"{image_tag(view.figure, f'../_static/frames/{name}', view.sentence)}"
            first += f'<p class="cndp-sentence" aria-live="polite">{as_text(view.sentence)}</p>'
    inputs = "".join(axis.markup for axis in axes)
    inputs += "".join(f'<button type="button">{as_text(button.label)}</button>' for button in buttons)
    data = json.dumps(records).replace("<", "\\u003c")
    return (
        f'<div class="cndp-explorer"><form class="cndp-controls">{inputs}<button type="reset">Reset</button></form>'
        f'{first}<div class="cndp-formulas"></div><script type="application/json">{data}</script>'
        f'<p class="cndp-more">Live in JupyterLab, it also offers {as_text(explorer._more)}.</p></div>'
    )
