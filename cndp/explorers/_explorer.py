"""What a reader holds: an explorer, which picks the back end that shows it."""

import os
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import InputError
from .._engine import quote
from ._definition import Control, Definition, Slider, Values, View
from ._frames import frames


@dataclass(repr=False)
class Explorer:
    """Controls over a picture. The website has its frames drawn in advance, and starts Python for the rest.

    ``Explorer(function, sliders)`` makes one of your own. `sliders` maps the names of the function's arguments to a
    `Slider` each, and the function returns a `View`.
    """

    _draw: Callable[..., View]
    _controls: dict[str, Control]
    _more: str = ""  # what Python offers on the website that no control there shows
    _still: Values | None = None  # what is changed for print

    def __post_init__(self) -> None:
        self._controls = {name: _checked(name, control) for name, control in self._controls.items()}

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, display  # here, since the website's Python has neither this nor widgets

        from ._live import Live

        folder = os.environ.get("CNDP_FRAMES")  # set while the website is built
        if folder:
            display(HTML(frames(definition_of(self), folder)))
        else:
            display(Live(definition_of(self)).widget)


def _checked(name: str, control: Control) -> Control:
    if not isinstance(control, Control):
        raise InputError(f"The control {quote(name)} is {quote(control)}. Give Slider(label, value, options).")
    if not isinstance(control, Slider):
        return control
    options = np.asarray(control.options, dtype=object).tolist()
    frames = options if control.frames is None else list(control.frames)
    is_listed = isinstance(options, list) and all(each in options for each in frames)
    if not is_listed or control.value not in (frames or options):
        raise InputError(f"The slider {quote(name)} needs a list of options that holds its value, and all its frames.")
    return control._replace(options=options, frames=frames)


def definition_of(explorer: Explorer) -> Definition:
    """The explorer as the back ends take it."""
    return Definition(explorer._draw, explorer._controls, explorer._more, explorer._still)  # noqa: SLF001
