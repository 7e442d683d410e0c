"""Tables for notebooks and pages, in which text stays text."""

import html
from collections.abc import Iterable, Sequence
from typing import Any

import sympy


def as_text(text: object) -> str:
    """HTML that shows the text as it is. Each sign that could open a formula stands alone, where none can close it."""
    return html.escape(str(text)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def shown(value: Any) -> str:
    """A number to six significant digits, and anything else as it prints."""
    return f"{value:.6g}".replace("inf", "∞") if isinstance(value, float) else str(value)


def html_table(head: Sequence[str], rows: Iterable[Sequence[Any]], caption: str = "") -> str:
    """An HTML table. Sympy expressions are typeset."""

    def cell(value: Any) -> str:
        if isinstance(value, sympy.Basic):
            return f'<td><span class="math">\\(\\displaystyle {html.escape(sympy.latex(value))}\\)</span></td>'
        return f"<td>{as_text(shown(value))}</td>"

    header = "".join(f'<th scope="col">{as_text(title)}</th>' for title in head)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    title = f"<p>{as_text(caption)}</p>" if caption else ""
    return f'<div class="cndp-table">{title}<table><thead><tr>{header}</tr></thead><tbody>{body}</tbody></table></div>'
