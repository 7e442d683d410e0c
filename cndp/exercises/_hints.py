"""The commonest slip in a cell: x^3, which is how a latency is typed, and which Python takes for something else."""

import ast
import contextlib
import sys
from typing import Any


def power_hint(source: str) -> str:
    """Advice if the code has ^ outside its strings, and else nothing."""
    with contextlib.suppress(SyntaxError, ValueError):
        if any(isinstance(node, ast.BitXor) for node in ast.walk(ast.parse(source))):
            return "In Python, ^ is no power. Write x**3 for x³. Only a latency in quotes takes ^."
    return ""


def hint_in_jupyter() -> None:
    """There the hint follows only a cell that has failed, since any notebook may import this library."""

    def after(run: Any) -> None:
        if "^" in str(run.error_in_exec) and (hint := power_hint(run.info.raw_cell)):
            print(hint, file=sys.stderr)

    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell:
        shell.events.register("post_run_cell", after)
