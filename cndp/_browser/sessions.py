"""The explorers that the website's Python has taken over.

Each request says all that is needed to set its explorer up again, since Python may have been stopped in between.
"""

import contextlib
import io
import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import InputError
from ..explorers import Explorer, studio
from ..explorers._definition import Values, complaint
from ..explorers._explorer import definition_of
from ..explorers._forms import entered, form_of
from ..explorers._frames import Frames, markup
from ..explorers._state import state_of, values_from
from ..explorers._studio.drawing import write_drawing
from ..explorers._studio.edits import is_own
from ..explorers._studio.shelf import FOLDER
from .running import in_words, run


class Session:
    """One explorer, with its values."""

    def __init__(self, explorer: Explorer) -> None:
        self.explorer = definition_of(explorer)
        self.frames = Frames(self.explorer)
        self.values: Values = self.explorer.defaults()
        self.frame = self.frames.number(self.values) or 0

    def holds_own_drawing(self) -> bool:
        return "history" in self.values and is_own(self.values)

    def follow(self, frame: int) -> None:
        """Take over what the reader has changed by frames, as they can while Python starts."""
        before = self.frames.values_at(self.frame)
        after = self.frames.values_at(frame)
        self.values = {**self.values, **{name: value for name, value in after.items() if value != before[name]}}
        self.frame = frame

    def reply(self, steps: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
        """Take the steps, each an `act` in the picture or an `entry` in a control. A step that fails gets a message."""
        reply: dict[str, Any] = {"message": ""}
        for step in steps:
            try:
                if "act" in step:
                    self.values = self.explorer.after(self.values, step["act"])
                else:
                    self.values = entered(self.explorer, self.values, *step["entry"])
            except Exception as error:
                reply["message"] = complaint(error)
        try:
            view = self.explorer.draw(**self.values)
            reply["scene"] = self.explorer.scene(view) | {"formulas": view.formulas}
        except Exception as error:
            reply["message"] = complaint(error)
        reply["controls"] = form_of(self.explorer, self.values)
        reply["state"] = state_of(self.explorer, self.values)
        if self.holds_own_drawing():
            reply["sheet"] = self.values["history"].sheet  # on which the page is to keep this drawing
        return reply


_SESSIONS: dict[str, Session] = {}


def stock_shelf(drawings: Sequence[str]) -> None:
    """Put the drawings that the browser has kept, newest first, where the next studio looks for them."""
    Path(FOLDER).mkdir(parents=True, exist_ok=True)
    for former in Path(FOLDER).glob("*-web-web.json"):
        former.unlink()
    for count, text in enumerate(reversed(drawings), 1):
        Path(FOLDER, f"{count}-web-web.json").write_text(text, encoding="utf-8", errors="replace")


def begin(name: str, explorer: Explorer) -> dict[str, Any]:
    """The output of a cell that shows an explorer."""
    session = _SESSIONS[name] = Session(explorer)
    session.frame = 0  # the page has no frames of it, and always names this one
    data = {"start": 0, "controls": [], "axes": [], "files": []}
    return {"explorer": markup(data), "name": name, "reply": session.reply([])}


def _from_its_cell(request: Mapping[str, Any]) -> Explorer:
    """A studio needs only its first drawing, so it works even if its cell does not."""
    if request.get("first"):
        return studio(json.loads(request["first"]))
    shown: list[Any] = []
    errors: list[BaseException] = []
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            run(request["recipe"], lambda *values: shown.extend(values), errors.append)
        return [value for value in shown if isinstance(value, Explorer)][request["nth"]]
    except Exception as error:
        cause = in_words([*errors, error][0], request["recipe"]["index"])
        raise InputError(f"This explorer's cell does not run here. {cause}") from None


def _resumed(request: Mapping[str, Any]) -> Session:
    session = Session(_from_its_cell(request))
    if request.get("state"):
        session.values = values_from(session.explorer, request["state"])
        session.frame = request["frame"]
    return session


def explore(request: Mapping[str, Any]) -> dict[str, Any]:
    """The reply has a `failure` if the explorer cannot be set up."""
    name = request["explorer"]
    is_new = name not in _SESSIONS
    stock_shelf(request.get("earlier", ())[: None if is_new else 1])  # another tab may have drawn in the meantime
    try:
        if is_new:
            _SESSIONS[name] = _resumed(request)
    except InputError as error:
        return {"failure": str(error)}
    session = _SESSIONS[name]
    session.follow(request["frame"])
    resumed = write_drawing(session.values["history"].plan) if is_new and session.holds_own_drawing() else ""
    return session.reply(request["steps"]) | {"isNew": is_new, "resumed": resumed}
