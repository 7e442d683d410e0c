"""A progress bar for the equilibrium."""

import math
import time
from typing import Any

QUIET_SECONDS = 2.0


class Progress:
    """A bar that counts the digits of the gap, and appears only on long runs."""

    def __init__(self, gap: float) -> None:
        self._digits = max(-math.log10(gap), 1)
        self._started = time.monotonic()
        self._bar: Any = None

    def show(self, reached: float) -> None:
        text = f"Equilibrium, gap {reached:.0e}"
        if self._bar is None and time.monotonic() - self._started > QUIET_SECONDS:
            from tqdm.auto import tqdm  # here, because in a notebook it loads ipywidgets

            layout = "{desc} {bar} {elapsed}"
            self._bar = tqdm(desc=text, total=self._digits, leave=False, miniters=0, bar_format=layout)
        if self._bar is not None:
            self._bar.set_description_str(text, refresh=False)
            self._bar.n = min(max(-math.log10(reached), 0), self._digits)
            self._bar.update(0)  # which redraws at most ten times a second

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()
