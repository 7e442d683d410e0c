"""Call a student's function, and stop it if it does not return. It runs in a thread, wherever there are threads."""

import contextvars
import ctypes
import sys
import threading
import time
from collections.abc import Callable
from types import CodeType
from typing import Any

HAS_THREADS = sys.platform != "emscripten"  # the website's Python has none
SECONDS = 8 if HAS_THREADS else 30  # for one call. It is slower too, and may run on a tablet.
_TOOL = 3  # a number that sys.monitoring leaves free


class Stopped(BaseException):
    """Raised within a function that takes too long. `except Exception` does not catch it."""


def _stop(thread: threading.Thread) -> None:
    """Python has no public way to interrupt a thread. It takes several tries if the function has a bare `except`."""
    for _ in range(100):
        if thread.ident and thread.is_alive():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread.ident), ctypes.py_object(Stopped))
            thread.join(0.01)


def _watched(function: Callable[..., Any], arguments: list[Any]) -> tuple[Any, BaseException | None]:
    """Look at the clock at each loop and each call in the student's code. All other code runs at its full speed."""
    monitoring = vars(sys)["monitoring"]  # which Python has since 3.12
    events = monitoring.events
    deadline = time.monotonic() + SECONDS

    def watch(code: CodeType, *_: int) -> Any:
        if not code.co_filename.startswith("<cell "):
            return monitoring.DISABLE
        if time.monotonic() > deadline:
            raise Stopped
        return None

    monitoring.use_tool_id(_TOOL, "cndp")
    for event in (events.JUMP, events.PY_START):
        monitoring.register_callback(_TOOL, event, watch)
    monitoring.set_events(_TOOL, events.JUMP | events.PY_START)
    try:
        return function(*arguments), None
    except BaseException as error:  # also that of exit()
        return None, error
    finally:
        monitoring.free_tool_id(_TOOL)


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
