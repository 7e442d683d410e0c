"""The sheets, the worked solutions and the feedback, as pages that print well and need no other file."""

import html
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .sheet import Sheet
from .variants import Task

_STYLE = Path(__file__).with_name("pages.css").read_text(encoding="utf-8")
_RULES = "Each number is worth one point. Give at least four significant digits, or a fraction like 7/3."


def paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{html.escape(text)}</p>" for text in texts)


def _section(task: Task, student: str, picture: str, is_solved: bool) -> str:
    """Each problem bears the name, so that a page which has come loose finds its owner."""
    rows = ""
    for name, question in task.parts():
        answer = f"{float(question.answer):.5g}" if is_solved else ""
        rows += f"<tr><th>{name}</th><td>{html.escape(question.words)}</td><td><span>{answer}</span></td></tr>"
    return (
        f"<section><h2>{task.number}. {html.escape(task.title)}<small>{html.escape(student)}</small></h2>"
        f"<div>{paragraphs([task.problem.text])}{picture}</div><table>{rows}</table>"
        f"{paragraphs(task.problem.solution) if is_solved else ''}</section>"
    )


def _article(title: str, student: str, body: str) -> str:
    return f"<article><header><h1>{html.escape(title)}</h1><b>{html.escape(student)}</b></header>{body}</article>"


def articles(sheet: Sheet, student: str, tasks: Sequence[Task]) -> tuple[str, str]:
    """One student's sheet, and the same with its solutions."""
    markups = [task.picture._repr_html_() if task.picture else "" for task in tasks]

    def article(notes: list[str], is_solved: bool) -> str:
        sections = "".join(_section(task, student, markup, is_solved) for task, markup in zip(tasks, markups))
        return _article(sheet.title, student, paragraphs(filter(None, notes)) + sections)

    return article([sheet.note, _RULES], False), article(["The key, with solutions."], True)


def page(title: str, contents: Iterable[str]) -> bytes:
    return (
        '<!doctype html><html lang="en"><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{html.escape(title)}</title><style>{_STYLE}</style>{''.join(contents)}</html>"
    ).encode()


def feedback(title: str, student: str, parts: Sequence[tuple[str, str, float, str]], total: str, solved: str) -> bytes:
    """Each part has its name, the student's answer, the right one and its mark. `solved` is their page of the key."""
    rows = "<tr><th>Part</th><th>Your answer</th><th>Right answer</th><th>Mark</th></tr>"
    for name, answer, right, mark in parts:
        cells = (html.escape(answer) or "<i>none</i>", f"{right:.5g}", mark or "<i>pending</i>")
        rows += f"<tr><th>{html.escape(name)}</th><td>{'</td><td>'.join(cells)}</td></tr>"
    outcome = f"Your total is {total} of {len(parts)}." if total else "You have no total yet."
    solutions = "".join(re.findall("<section>.*</section>", solved, re.DOTALL))
    body = f'<p><b>{outcome}</b></p><table class="marks">{rows}</table>{solutions}'
    return page(f"{title}: your marks", [_article(title, student, body)])
