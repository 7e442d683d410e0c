"""What a reader holds: an explorer, which picks the back end that shows it."""

import os
from collections.abc import Callable, Mapping

import numpy as np

from .._engine import InputError, excerpt
from ._definition import Button, Control, Definition, Packing, Slider, Values, View
from ._frames import frames


class Explorer:
    """Controls over a picture. The website has its frames drawn in advance, and starts Python for the rest.

    See the page *Teaching with this book*.

    Parameters
    ----------
    function
        It takes each slider's value by its name, and returns a `View`.
    sliders
        A mapping from those names to a `Slider` each.

    Examples
    --------
    >>> from cndp import draw, examples
    >>> from cndp.explorers import Explorer, Slider, View
    >>> def braess(demand):
    ...     return View(draw.network(examples.braess(demand)), f"The demand is {demand}.")
    >>> explorer = Explorer(braess, {"demand": Slider("Demand", 1, [0.5, 1, 2])})
    """

    def __init__(
        self,
        function: Callable[..., View],
        sliders: Mapping[str, Control],
        _more: str = "",
        _still: Values | None = None,
        _packing: Packing | None = None,
    ) -> None:
        controls = {name: _checked(name, control) for name, control in sliders.items()}
        controls.setdefault("reset", Button("Reset", lambda _: self._definition.defaults(), on_site=True))
        self._definition = Definition(function, controls, _more, _still, _packing)

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, display  # here, since the website's Python has neither this nor widgets

        from ._live import Live

        folder = os.environ.get("CNDP_FRAMES")  # set while the website is built
        if folder:
            display(HTML(frames(self._definition, folder)))
        else:
            display(Live(self._definition).widget)


def _checked(name: str, control: Control) -> Control:
    if not isinstance(control, Control):
        raise InputError(f"The control {excerpt(name)} is {excerpt(control)}. Give Slider(label, value, options).")
    if not isinstance(control, Slider) or callable(control.options):
        return control
    options = np.asarray(control.options, dtype=object).tolist()
    frames = options if control.frames is None else list(control.frames)
    is_listed = isinstance(options, list) and all(each in options for each in frames)
    if not is_listed or control.value not in (frames or options):
        raise InputError(f"The slider {excerpt(name)} needs a list of options that holds its value and frames.")
    return control._replace(options=options, frames=frames)


def definition_of(explorer: Explorer) -> Definition:
    """The explorer as the back ends take it."""
    return explorer._definition  # noqa: SLF001
