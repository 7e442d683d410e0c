"""Take comments and solutions out of a page's Markdown, and with them what only they refer to."""

import re
from typing import Any

from .._lab.myst import DIRECTIVE, directives

_WITHHELD = "## Exercises\n\n*This edition does not give the solutions of these exercises.*\n"
_MARKUP = re.compile(
    r"""
    ^[ \t>]*(?P<fence>`{3,}|~{3,})(?P<info>[^`\n]*)\n(?P<body>.*?)^[ \t>]*(?P=fence)[`~]*[ ]*$
    | (?P<ticks>`+)(?:(?!\n\n).)+?(?P=ticks)
    | (?P<comment> <!--.*?--> | ^[ \t>]*<!--.* | ^[ \t>]*(?:[-*+][ ]+|\d+\.[ ]+)?%[^\n]*\n? )
    | ^[ ]*\[(?P<footnote>\^[^\]\n]+)\]:[^\n]*(?:\n+[ \t]+\S[^\n]*|\n(?![\[\#]|:::|```)\S[^\n]*)*
    | (?:\A|(?<=\n))[ ]*\[(?P<link>[^\]\n]+)\]:[ ]+\S+(?:[ ]+["'(][^\n]*)?$
    """,
    re.MULTILINE | re.DOTALL | re.VERBOSE,
)
_DEFINED = re.compile(r"^ *\[[^\]\n]+\]:", re.MULTILINE)  # a label where it is defined, and not referred to
_HOLDS_MARKDOWN = re.compile(r" *\{(?!code|sourcecode|eval-rst)")  # what follows the fence of such a directive
_GATE = re.compile(r"^ *(:{3,}|`{3,}) *\{solution-(start|end)\}.*?^ *\1 *$", re.MULTILINE | re.DOTALL)
SOLUTION = re.compile(r"(:::|```|~~~) *\{solution")


def without_comments(text: str, page: str | None = None) -> str:
    """Code stays as it is. Given the whole `page`, footnotes and addresses to which it does not refer go too."""

    def kept(found: re.Match[str]) -> str:
        label = found["footnote"] or found["link"]
        if label and page is not None and f"[{label}]".lower() not in _DEFINED.sub("", page).lower():
            return ""
        if found["footnote"]:
            start, _, note = found[0].partition("]:")
            return f"{start}]:{without_comments(note)}"
        if found["body"] and _HOLDS_MARKDOWN.match(found["info"]):
            return found[0].replace(found["body"], without_comments(found["body"], page))
        return "" if found["comment"] else found[0]

    return _MARKUP.sub(kept, text)


def drop_what_nothing_refers_to(cells: list[Any]) -> None:
    """A footnote may refer to another, so this goes on until nothing changes."""
    texts = [cell for cell in cells if cell.cell_type == "markdown"]
    before = None
    while (page := "\n".join(cell.source for cell in texts)) != before:
        before = page
        for cell in texts:
            cell.source = without_comments(cell.source, page)


def _without_solution(directive: re.Match[str]) -> str:
    if directive["kind"] == "solution":
        return ""
    return directive[0].replace(directive["body"], DIRECTIVE.sub(_without_solution, directive["body"]))


def _with_closed_gates(cells: list[Any]) -> list[Any]:
    """All that lies between {solution-start} and {solution-end} becomes an empty solution of the usual kind."""
    kept = []
    is_inside = False
    for cell in cells:
        if cell.cell_type == "markdown":
            outside = ""
            start = 0
            for gate in _GATE.finditer(cell.source):
                outside += ":::{solution}\n:::" if is_inside else cell.source[start : gate.start()]
                is_inside = gate[2] == "start"
                start = gate.end()
            cell.source = outside if is_inside else outside + cell.source[start:]
        if cell.cell_type == "markdown" or not is_inside:
            kept.append(cell)
    return kept


def without_solutions(cells: list[Any]) -> list[Any]:
    """A solution's code is in the folded cells that follow it."""
    kept = []
    is_in_solution = False
    for cell in _with_closed_gates(cells):
        if cell.cell_type == "markdown":
            is_in_solution = bool(directives("solution", cell.source))
            cell.source = DIRECTIVE.sub(_without_solution, cell.source).replace("## Exercises\n", _WITHHELD)
        elif is_in_solution and "hide-cell" in cell.metadata.get("tags", []):
            continue
        kept.append(cell)
    return kept
