"""What a reader holds: an explorer, which picks the back end that shows it."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from IPython.display import HTML, display

from ._definition import Control, Definition, View
from ._frames import frames
from ._live import Live


@dataclass(repr=False)
class Explorer:
    """Controls over a picture. In JupyterLab it is live, and on the website it swaps frames drawn in advance."""

    _draw: Callable[..., View]
    _controls: dict[str, Control]
    _more: str = "finer steps"

    def _ipython_display_(self) -> None:
        folder = os.environ.get("CNDP_FRAMES")  # set while the website is built
        if folder:
            display(HTML(frames(definition_of(self), folder)))
        else:
            display(Live(definition_of(self)).widget)


def definition_of(explorer: Explorer) -> Definition:
    """The explorer as the back ends take it."""
    return Definition(explorer._draw, explorer._controls, explorer._more)  # noqa: SLF001
