"""An explorer is defined once: named controls, and a function from their values to a picture and a sentence.

Each control with a value has `frames`: the values that the website draws in advance. Any others need Python.
"""

import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .. import InputError, SolverError
from .._engine import excerpt
from .._scene.marks import Panel
from ..draw._picture import Picture, panels_of

MAX_STEPS = 10_000
Values = Mapping[str, Any]
Options = Sequence[Any] | Callable[[Values], Sequence[Any]]  # options may depend on the other controls


class View(NamedTuple):
    """What an explorer shows at one setting of its controls.

    See the page *Teaching with this book*.

    Parameters
    ----------
    figure
        A picture from `draw`.
    sentence
        Plain text, which says what to see in it.
    formulas
        Pairs of words and LaTeX, which stand below it.

    Examples
    --------
    >>> from cndp import draw, examples, explorers
    >>> view = explorers.View(draw.network(examples.pigou()), "Two roads.")
    """

    figure: Picture | Sequence[Panel]
    sentence: str
    formulas: Sequence[tuple[str, str]] = ()  # each with its words and its LaTeX
    code: str = ""  # for the button that copies it
    file: str = ""  # for the button that saves it. Beside that is one that hands a file to the gesture "open".
    task: Mapping[str, Any] | None = None  # a problem to answer, as `task.js` takes it
    sheet: Sequence[Any] | None = None  # a `Worksheet`: an algorithm's lines and numbers
    drawing: bool | None = None  # whether it shows the reader's drawing. Unless it is None, a link leads to the studio.


class Slider(NamedTuple):
    """A control that chooses one of some values.

    See the page *Teaching with this book*.

    Parameters
    ----------
    label
        The words beside it.
    value
        The option at which it starts.
    options
        Its stops, from left to right.
    frames
        Those of them that the website draws in advance. By default it draws all.

    Examples
    --------
    >>> from cndp import explorers
    >>> slider = explorers.Slider("Demand", 1, explorers.steps(0.5, 2, 0.1), frames=[0.5, 1, 2])
    """

    label: str
    value: Any
    options: Options
    frames: Sequence[Any] | None = None


class Menu(NamedTuple):
    label: str
    value: Any
    options: Options
    frames: Sequence[Any] = ()
    spread: bool = False  # whether its options are a row of buttons


class Text(NamedTuple):
    """A text box with a menu of presets, by name.

    Where the presets depend on the other controls, those that are always offered must come first.
    """

    label: str
    value: str
    presets: Mapping[str, str] | Callable[[Values], Mapping[str, str]]
    frames: Sequence[str] = ()
    follow: Callable[[Values, str], Values] = lambda *_: {}  # what else changes, from the old values and the new text


class Switches(NamedTuple):
    """A row of switches. The value is the set of those that are on."""

    label: str
    value: frozenset[str]
    options: Options
    frames: Sequence[str] = ()


class Memory(NamedTuple):
    """A value with no input of its own, such as what the reader has built so far."""

    value: Any
    frames: Sequence[Any] = ()


class Editor(NamedTuple):
    """A menu with no value of its own: it shows and changes a part of the other controls' values."""

    label: str
    options: Options  # which are texts
    read: Callable[[Values], str]
    change: Callable[[Values, str], Values]


class Field(NamedTuple):
    """A text box with no value of its own. It is hidden while `read` gives None."""

    label: str
    read: Callable[[Values], str | None]
    change: Callable[[Values, str], Values]


class Button(NamedTuple):
    """It sets other controls. It is greyed out unless it is `ready`, and hidden unless it is `shown`."""

    label: str
    change: Callable[[Values], Values]
    on_site: bool = False
    ready: Callable[[Values], bool] = lambda _: True
    shown: Callable[[Values], bool] = lambda _: True
    keys: Sequence[str] = ()  # that press it from within the picture
    stands_out: bool = False


class Gesture(NamedTuple):
    """What a click or a drag in the picture does. `change` takes the values and then the act's arguments."""

    change: Callable[..., Values]


Valued = Slider | Menu | Text | Switches | Memory
Control = Valued | Editor | Field | Button | Gesture


def steps(low: float, high: float, step: float) -> list[float]:
    """Evenly spaced stops for a slider.

    See the page *Teaching with this book*.

    Parameters
    ----------
    low, high
        The first and the last.
    step
        The distance between two.

    Returns
    -------
    list
        The stops, rounded to six decimals.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorers.steps(0, 0.3, 0.1)
    [0.0, 0.1, 0.2, 0.3]
    """
    if not all(isinstance(each, numbers.Real) for each in (low, high, step)) or not (low <= high and step > 0):
        raise InputError(f"steps{(low, high, step)} needs numbers, with low ≤ high and a step above 0.")
    if not (step >= 1e-6 and (high - low) / step <= MAX_STEPS):
        raise InputError(f"steps{(low, high, step)}: The limits are {MAX_STEPS:,} steps, each of at least 1e-6.")
    return np.arange(low, high + step / 2, step).round(6).tolist()


def decades(low: int, high: int, each: int) -> list[float]:
    """Stops from 10^low to 10^high, with `each` steps to a factor of ten, rounded to two digits."""
    return [float(f"{10 ** (i / each):.2g}") for i in range(low * each, high * each + 1)]


def offered(choices: Any, values: Values) -> Any:
    """A control's options or presets, at these values."""
    return choices(values) if callable(choices) else choices


def complaint(error: Exception) -> str:
    """Why a change was refused. A room full of people should never see a traceback."""
    if isinstance(error, InputError | SolverError | ConnectionError):
        return str(error)
    return f"This could not be drawn ({type(error).__name__}: {error})."


class Packing(NamedTuple):
    """How values that JSON cannot hold become plain data, and come back."""

    pack: Callable[[Values], Values]
    unpack: Callable[[Values], Values]


class Definition(NamedTuple):
    """All that a back end knows of an explorer. `draw` takes the value of each control by its name."""

    draw: Callable[..., View]
    controls: Mapping[str, Control]
    more: str  # what Python offers on the website that no control there shows
    still: Values | None = None  # what is changed for print, if the first picture has too little to show
    packing: Packing | None = None

    def defaults(self) -> dict[str, Any]:
        """The first value of each control that has one."""
        return {name: each.value for name, each in self.controls.items() if isinstance(each, Valued)}

    def after(self, values: Values, act: Sequence[Any]) -> Values:
        """The values after a click or a drag in the picture. The act names a control, and then what to do with it."""
        name, *arguments = act
        control = self.controls[name]
        change: Values = {}
        if isinstance(control, Slider):
            stops = offered(control.options, values)  # which may be fewer than when the reader chose
            change = {name: stops[arguments[0]]} if arguments[0] < len(stops) else {}
        elif isinstance(control, Menu | Memory):
            change = {name: arguments[0]}
        elif isinstance(control, Switches):
            change = {name: values[name] ^ {arguments[0]}}
        elif isinstance(control, Gesture | Editor | Field):
            change = control.change(values, *arguments)
        elif isinstance(control, Button) and control.ready(values):
            change = control.change(values)
        return {**values, **change}

    def scene(self, view: View) -> dict[str, Any]:
        """A view, as `picture.js` takes it."""
        if not isinstance(view, View):
            raise InputError(f"The explorer's function must return View(picture, sentence), not {excerpt(view)}.")
        panels: Any = view.figure
        if isinstance(panels, Picture):
            panels = panels_of(panels)
        if not isinstance(panels, list):
            raise InputError(f"A View needs a picture, as from draw.network or draw.show, not {excerpt(panels)}.")
        buttons = {name: each for name, each in self.controls.items() if isinstance(each, Button)}
        return {
            "panels": [{"alt": p.alt, "width": p.width, "height": p.height, "marks": p.marks} for p in panels],
            "sentence": view.sentence,
            "code": view.code,
            "file": view.file,
            **{name: part for name in ("task", "sheet", "drawing") if (part := getattr(view, name)) is not None},
            "keys": {key: [name] for name, button in buttons.items() for key in button.keys},
        }
