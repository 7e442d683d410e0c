"""Call a student's function, and stop it if it does not return. It runs in a thread, wherever there are threads."""

import contextvars
import ctypes
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import Any

HAS_THREADS = sys.platform != "emscripten"  # the website's Python has none
SECONDS = 8  # for one call


class Stopped(BaseException):
    """Raised within a function that takes too long. `except Exception` does not catch it."""


def _stop(thread: threading.Thread) -> None:
    """Python has no public way to interrupt a thread. It takes several tries if the function has a bare `except`."""
    for _ in range(100):
        if thread.ident and thread.is_alive():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident), ctypes.py_object(Stopped))
            thread.join(0.01)


def _watched(function: Callable[..., Any], arguments: list[Any]) -> tuple[Any, BaseException | None]:
    """Look at the clock before each line that the student has written."""
    deadline = time.monotonic() + SECONDS

    def watch(frame: FrameType, event: str, argument: Any) -> Any:
        if time.monotonic() > deadline:
            raise Stopped
        return watch if frame.f_globals.get("__name__") == getattr(function, "__module__", None) else None

    before = sys.gettrace()
    sys.settrace(watch)
    try:
        return function(*arguments), None
    except BaseException as error:  # also that of exit()
        return None, error
    finally:
        sys.settrace(before)


def outcome(function: Callable[..., Any], arguments: list[Any]) -> tuple[Any, BaseException | None]:
    """What the function returns, and what it raises."""
    if not HAS_THREADS:
        return _watched(function, arguments)
    results: list[tuple[Any, BaseException | None]] = []
    finished = threading.Event()

    def call() -> None:
        try:
            results.append((function(*arguments), None))
        except BaseException as error:  # also that of exit()
            results.append((None, error))
        finished.set()

    thread = threading.Thread(target=contextvars.copy_context().run, args=[call], daemon=True)
    thread.start()
    try:
        is_in_time = finished.wait(SECONDS)
    finally:
        if not finished.is_set():  # also if the reader has interrupted the kernel
            _stop(thread)
    if results and (is_in_time or isinstance(results[0][1], Stopped)):
        return results[0]
    return None, Stopped()
