"""A progress bar for long runs. It shows in a terminal or a notebook, and leaves no trace in either."""

import io
import os
import sys
import time
from contextvars import ContextVar
from typing import Any

QUIET_SECONDS = 2.0
_OUTER: ContextVar["Progress | None"] = ContextVar("progress", default=None)


class _CellLine(io.TextIOBase):
    """One output of a notebook's cell, as a terminal for tqdm. Its own widget would stay in the saved notebook."""

    encoding = "utf-8"

    def __init__(self) -> None:
        self.output = sys.modules["IPython.display"].display({"text/plain": ""}, raw=True, display_id=True)

    def write(self, text: str) -> int:
        self.output.update({"text/plain": text.strip()}, raw=True)
        return len(text)


def _screen() -> Any:
    """Where somebody would see a bar. None if it would go into a file or a pipe."""
    if os.environ.get("TQDM_DISABLE"):
        return None
    if "ipykernel" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        return _CellLine()
    return sys.stderr if sys.stderr and sys.stderr.isatty() else None


class Progress:
    """A bar that appears only on long runs. Within another one's block it has no bar, and keeps that one ticking."""

    def __init__(self, steps: float) -> None:
        self._steps = steps
        self._started = time.monotonic()
        self._text = ""
        self._done = 0.0
        self._bar: Any = None
        self.inner_runs = 0  # how many others have run within its block

    def show(self, text: str, done: float) -> None:
        """Say what is going on, and how many of the steps are done."""
        self._text = text
        self._done = min(max(done, 0), self._steps)
        self._outermost.redraw()

    def redraw(self) -> None:
        if self._bar is None and time.monotonic() - self._started > QUIET_SECONDS and (screen := _screen()):
            from tqdm import tqdm

            looks: dict[str, Any] = {"bar_format": "{desc} {bar:20} {elapsed}", "file": screen, "leave": False}
            self._bar = tqdm(desc=self._text, total=self._steps, miniters=0, **looks)
        if self._bar is not None:
            self._bar.set_description_str(self._text, refresh=False)
            self._bar.n = self._done
            self._bar.update(0)  # which redraws at most ten times a second

    def __enter__(self) -> "Progress":
        self._outermost = _OUTER.get() or self
        if self._outermost is not self:
            self._outermost.inner_runs += 1
        self._before = _OUTER.set(self._outermost)
        return self

    def __exit__(self, *_: object) -> None:
        _OUTER.reset(self._before)
        if self._bar is not None:
            self._bar.close()
