"""An explorer is defined once: named controls, and a function from their values to a picture and a sentence.

Each control has `frames`, the few values that the website offers. With one value or none it is live only.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

Values = Mapping[str, Any]
Options = Sequence[Any] | Callable[[Values], Sequence[Any]]  # options may depend on the other controls


class View(NamedTuple):
    figure: Figure
    sentence: str
    formulas: Sequence[tuple[str, str]] = ()  # each with its words and its LaTeX


class Slider(NamedTuple):
    label: str
    value: Any
    options: Sequence[Any]
    frames: Sequence[Any]


class Menu(NamedTuple):
    label: str
    value: Any
    options: Options
    frames: Sequence[Any]


class Text(NamedTuple):
    """A text box with a menu of presets, by name. The website has the menu alone."""

    label: str
    value: str
    presets: Mapping[str, str]
    frames: Sequence[str]


class Switches(NamedTuple):
    """A row of switches. The value is the set of those that are on."""

    label: str
    value: frozenset[str]
    options: Options
    frames: Sequence[str]


class Editor(NamedTuple):
    """A menu with no value of its own: it shows and changes a part of the other controls' values."""

    label: str
    options: Options
    read: Callable[[Values], Any]
    change: Callable[[Values, Any], Values]


class Button(NamedTuple):
    """It sets other controls. On the website, it must lead from frames to frames."""

    label: str
    change: Callable[[Values], Values]
    on_site: bool = False


Control = Slider | Menu | Text | Switches | Editor | Button


def steps(low: float, high: float, step: float) -> list[float]:
    return np.arange(low, high + step / 2, step).round(6).tolist()


def caption(option: Any) -> str:
    return f"{option:g}".replace("inf", "∞") if isinstance(option, float | int) else str(option)


@dataclass(repr=False)
class Explorer:
    """Controls over a picture. In JupyterLab it is live, and on the website it swaps frames drawn in advance."""

    _draw: Callable[..., View]
    _controls: dict[str, Control]
    _more: str = "finer steps"

    @property
    def _defaults(self) -> dict[str, Any]:
        return {name: c.value for name, c in self._controls.items() if not isinstance(c, Editor | Button)}

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, display

        if folder := os.environ.get("CNDP_FRAMES"):  # set while the website is built
            from ._frames import frames

            display(HTML(frames(self, folder)))
        else:
            from ._live import Live

            display(Live(self).widget)
