"""Tables, the results of a derivation, and the library's own source."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from .._engine import InputError, excerpt, html_table, latex, sympy

_LONGEST_LINE = 170  # characters of LaTeX, which is about what fits the website's column


class Table(str):
    """The HTML of a table, or of a listing. It shows itself in a notebook."""

    def _repr_html_(self) -> str:
        return str(self)


class _Formula(str):
    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self}$"


def table(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    """A table with these column titles. Sympy expressions are typeset, and floats get six digits."""
    return Table(html_table(head, rows))


def formulas(values: Mapping[str, Any]) -> Any:
    """Equations *name = value*, typeset as in the text. A name is LaTeX, or plain words. A decimal gets ≈."""
    equations = []
    for name, value in values.items():
        value = sympy.sympify(value, strict=True)
        left = rf"\text{{{name}}}" if re.fullmatch(r"[a-z ]{3,}", name) else name
        sign = r"\approx" if value.has(sympy.Float) else "="
        equations.append((left, f"{sign} {latex(value)}"))
    line = r",\qquad ".join(" ".join(equation) for equation in equations)
    if len(line) <= _LONGEST_LINE or len(equations) == 1:
        return _Formula(line)
    rows = r"\\[1ex]".join(" &".join(equation) for equation in equations)
    return _Formula(rf"\begin{{aligned}}{rows}\end{{aligned}}")


def source(algorithm: Callable[..., Any]) -> Table:
    """The library's own code of an algorithm, folded: its file, from the first function down to this one."""
    from pygments import formatters, highlight, lexers  # which the website fetches only for this

    module = inspect.getmodule(algorithm)
    if not inspect.isfunction(algorithm) or not module or not module.__name__.startswith("cndp.algorithms."):
        raise InputError(f"{excerpt(algorithm)} is none of the library's algorithms. Give one such as cndp.relax.")
    whole = inspect.getsource(module)
    own = inspect.getsource(algorithm)
    code = whole[whole.index("\ndef ") : whole.index(own)] + own
    title = f"The library's <code>{algorithm.__name__}</code>, from {module.__name__.replace('.', '/')}.py"
    listing = highlight(code, lexers.PythonLexer(), formatters.HtmlFormatter())
    return Table(f'<details class="cndp-source"><summary>{title}</summary>{listing}</details>')
