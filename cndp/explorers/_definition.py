"""An explorer is defined once: named controls, and a function from their values to a picture and a sentence.

Each control has `frames`, the few values that the website offers. With one value or none it is live only.
"""

from collections.abc import Callable, Mapping, Sequence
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
    """The stops of a slider, with both ends."""
    return np.arange(low, high + step / 2, step).round(6).tolist()


def caption(option: Any) -> str:
    """How a control shows one of its options."""
    return f"{option:g}".replace("inf", "∞") if isinstance(option, float | int) else str(option)


class Definition(NamedTuple):
    """All that a back end knows of an explorer. `draw` takes the value of each control by its name."""

    draw: Callable[..., View]
    controls: Mapping[str, Control]
    more: str  # what the live explorer offers beyond the website's

    def defaults(self) -> dict[str, Any]:
        """The first value of each control that has one."""
        return {name: each.value for name, each in self.controls.items() if not isinstance(each, Editor | Button)}
