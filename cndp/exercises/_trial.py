"""Try a student's function on one case after another, and report the first on which it fails."""

import contextlib
import copy
import inspect
import io
import sys
import textwrap
import traceback
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from .. import InputError, Network, SolverError, draw
from .._engine import Array, excerpt
from ..gadgets import FormulaGadget
from ._patience import SECONDS, Stopped, outcome
from ._verdict import Verdict

_CALLS_WATCHED = 50_000  # for each case
MOST_LINES = 20  # that a function may print during one check
MOST_CHARACTERS = 2_000


class Case(NamedTuple):
    """The arguments of one call, by name, with the network or gadget first.

    `fault` takes what the function returned, and says what is wrong with it, or nothing.
    """

    arguments: dict[str, Any]
    fault: Callable[[Any], str]


def numbers(result: Any, net: Network, what: str) -> Array:
    """A result as an array with an entry for each edge."""
    try:
        array = np.array(result, dtype=float)
    except (TypeError, ValueError):
        array = None
    if array is None or array.shape != (len(net.edges),):
        raise InputError(f"The {what} must be one number for each edge, and the function gave {excerpt(result)}.")
    return array


def difference(net: Network, given: Array, wanted: Array, what: str) -> str:
    """The first edge on which the two differ, in words. Empty if there is none."""
    differs = ~np.isclose(given, wanted, rtol=5e-4, atol=1e-9)
    if not differs.any():
        return ""
    e = differs.argmax()
    edge = net.edges[e]
    return f"The {what} of {edge.tail} → {edge.head} should be {wanted[e]:.5g}, and yours is {given[e]:.5g}."


def _as_code(value: Any) -> str:
    if isinstance(value, Network):
        edges = "".join(f"        {tuple(edge)},\n" for edge in value.edges)
        trips = [tuple(commodity) for commodity in value.commodities]
        return f"cndp.Network(\n    [\n{edges}    ],\n    {trips},\n)"
    if isinstance(value, FormulaGadget):
        return f"cndp.gadgets.sat({[list(clause) for clause in value.clauses]}, eps={value.eps})"
    if isinstance(value, np.ndarray):
        return f"np.array({value.tolist()})"
    return repr(value)


def _failure(function: Any, case: Case, passed: int, fault: str) -> Verdict:
    # One call and no assignment, since the chapter may use the same names for its symbols.
    lines = "".join(f"{_as_code(value)},  # {name}\n" for name, value in case.arguments.items())
    call = f"{getattr(function, '__name__', 'function')}(\n{textwrap.indent(lines, '    ')})"
    subject = next(iter(case.arguments.values()))
    picture = draw.network(subject) if isinstance(subject, Network) else draw.gadget(subject)
    before = f"It passes {passed}, and fails on this one" if passed else "It fails on the very first"
    return Verdict(
        False, f"Not yet. We try your function on networks of growing size. {before}. {fault}", call, picture
    )


def _crash(error: BaseException, function: Any) -> str:
    """An error, with the student's own line that led to it."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [frame.line for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file and frame.line]
    where = f" The line is: {lines[-1]}" if lines else ""
    if isinstance(error, Stopped):
        return f"It has not finished after {SECONDS} seconds, so we stopped it. Does every loop end?{where}"
    return f"It stops with {type(error).__name__}: {str(error).rstrip('.')}.{where}"


class _Watched:
    """A function, and whether it has called one whose full name starts with `solver`, under whatever other name.

    Watching halves Python's speed. So it ends after many calls, by when the function is doing work of its own.
    """

    def __init__(self, function: Callable[..., Any], solver: str) -> None:
        self.function = function
        self.solver = solver
        self.has_called = False
        self.calls = 0

    def notice(self, frame: FrameType, *_: Any) -> None:
        is_function = frame.f_code.co_flags & inspect.CO_NEWLOCALS  # and no module that is being imported
        if is_function and f"{frame.f_globals.get('__name__')}.{frame.f_code.co_name}".startswith(self.solver):
            self.has_called = True
        self.calls += 1
        if self.calls > _CALLS_WATCHED:
            sys.settrace(None)

    def __call__(self, *arguments: Any) -> Any:
        before = sys.gettrace()
        self.calls = 0
        sys.settrace(self.notice)
        try:
            return self.function(*arguments)
        finally:
            sys.settrace(before)


class _Brief(io.TextIOBase):
    """Passes on the first lines that a function prints, so that the verdict stays in sight."""

    def __init__(self) -> None:
        self.stream = sys.stdout
        self.lines = 0
        self.characters = 0

    def is_full(self) -> bool:
        return self.lines >= MOST_LINES or self.characters >= MOST_CHARACTERS

    def write(self, text: str) -> int:
        if self.is_full():
            return len(text)
        shown = "".join(text[:MOST_CHARACTERS].splitlines(keepends=True)[: MOST_LINES - self.lines])
        self.lines += shown.count("\n")
        self.characters += len(shown)
        self.stream.write(shown)
        if self.is_full():
            self.stream.write("\n… The rest is left out. Call your function yourself to see all that it prints.\n")
        return len(text)


def try_out(function: Any, cases: Iterable[Case], solver: str) -> Verdict:
    """The cases come smallest first."""
    if not callable(function):
        return Verdict(False, "Give the function itself, by its name and without brackets.")
    passed = 0
    watched = _Watched(function, solver)
    printed: Any = _Brief()
    for case in cases:
        arguments = [
            copy.copy(each) if isinstance(each, np.ndarray | dict) else each for each in case.arguments.values()
        ]
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            result, raised = outcome(watched, arguments)
        if watched.has_called:
            return Verdict(
                False, "Not yet. Your function lets the library do the very work that this exercise is about."
            )
        if raised is not None:
            return _failure(function, case, passed, _crash(raised, function))
        if result is ...:
            return Verdict(False, "Put your code in the place of the three dots, and run the cell again.")
        try:
            fault = case.fault(result)
        except (InputError, SolverError) as error:
            fault = str(error)
        if fault:
            return _failure(function, case, passed, fault)
        passed += 1
    return Verdict(True, f"Right, on all {passed} networks.")
