"""A time limit for sympy, which has none of its own."""

import ctypes
import threading
from collections.abc import Callable


class _Interrupted(BaseException):
    """Not an Exception, so that sympy's own handlers let it pass."""


def attempt(work: Callable[[], None], seconds: float) -> None:
    """Run `work` until it ends, fails or runs out of time. It keeps what it has found by then.

    A thread does the work, since signals exist neither on Windows nor outside the main thread.
    """
    finished = threading.Event()

    def run() -> None:
        try:
            try:
                work()
            finally:
                finished.set()
        except (Exception, _Interrupted):  # sympy gives up with errors of many kinds; each means "not proved"
            pass

    worker = threading.Thread(target=run, daemon=True)
    worker.start()
    if not finished.wait(seconds):
        ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(worker.ident or 0), ctypes.py_object(_Interrupted))
        worker.join(0.2)
