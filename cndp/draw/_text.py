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
    """A table for a notebook.

    Chapter 2 uses it.

    Parameters
    ----------
    head
        The columns' titles.
    rows
        Sympy expressions are typeset, and floats get six digits.

    Returns
    -------
    Table
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw
    >>> "<td>0.333333</td>" in draw.table(["road", "flow"], [["A → B", 1 / 3]])
    True
    """
    return Table(html_table(head, rows))


def formulas(values: Mapping[str, Any]) -> Any:
    """Equations *name = value*, typeset as in the text. A decimal gets ≈.

    Chapter 4 uses it.

    Parameters
    ----------
    values
        A mapping from names to numbers or sympy expressions. A name is LaTeX, or plain words.

    Returns
    -------
    str
        The LaTeX, which shows itself typeset in a notebook.

    Examples
    --------
    >>> from cndp import draw, mu
    >>> print(draw.formulas({"m": mu("exp(x)")}))
    m = 1
    """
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
    """The library's own code of an algorithm, folded: its file, from the first function down to this one.

    Chapter 3 uses it.

    Parameters
    ----------
    algorithm
        A function such as `cndp.relax`.

    Returns
    -------
    Table
        It shows itself in a notebook.

    Examples
    --------
    >>> import cndp
    >>> "from cndp/algorithms/relaxation.py" in cndp.draw.source(cndp.relax)
    True
    """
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
