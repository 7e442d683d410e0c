"""Tables and formulas for notebooks and pages. Text stays text, and formulas look like the book's."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

from .lazy import is_sympy, sympy


def latex(value: "sympy.Basic") -> str:
    """A sympy expression in LaTeX, as the book would write it."""
    from .printer import BookPrinter  # which loads sympy

    for power in value.atoms(sympy.exp):
        if power.args[0].is_Rational:  # sympy would move it into a denominator, with its own fraction above it
            value = value.xreplace({power: sympy.Symbol(f"e^{{{power.args[0]}}}")})
    return BookPrinter({"fold_frac_powers": True}).doprint(value).replace(r"\epsilon", r"\varepsilon")


def with_decimals(formula: "sympy.Basic") -> str:
    """A formula in LaTeX. A number on its right gets its decimals too, or those alone if its exact form is long."""
    value = formula.rhs if formula.is_Relational else formula
    if not (formula.is_Relational and value.is_number and value.is_finite) or (1000 * value).is_Integer:
        return latex(formula)
    if value.has(sympy.Float) or len(latex(value)) > 50:
        sign = {"==": r"\approx", "<=": r"\lesssim", ">=": r"\gtrsim"}[formula.rel_op]
        return f"{latex(formula.lhs)} {sign} {float(value):.4f}"
    return rf"{latex(formula)} \approx {float(value):.4f}"


def as_text(text: object, tag: str = "span") -> str:
    """HTML that shows the text as it is. Each sign that could open a formula stands alone, where none can close it."""
    return html.escape(str(text)).replace("$", f"<{tag}>$</{tag}>").replace("\\", f"<{tag}>\\</{tag}>")


def shown(value: Any) -> str:
    """A number to six significant digits, and anything else as it prints."""
    return f"{value:.6g}".replace("inf", "∞") if isinstance(value, float) else str(value)


def html_table(head: Sequence[str], rows: Iterable[Sequence[Any]], caption: str = "") -> str:
    """An HTML table. Sympy expressions are typeset."""

    def cell(value: Any) -> str:
        if is_sympy(value, "Basic"):
            return f'<td><span class="math">\\(\\displaystyle {html.escape(latex(value))}\\)</span></td>'
        return f"<td>{as_text(shown(value))}</td>"

    header = "".join(f'<th scope="col">{as_text(title)}</th>' for title in head)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    title = f"<p>{as_text(caption)}</p>" if caption else ""
    return f'<div class="cndp-table">{title}<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div>'
