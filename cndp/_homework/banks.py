"""The variants as question banks, from which Moodle and Canvas deal and mark.

Their numerical questions ask for one number. So each number of the sheet has a pool of its own to draw from.
"""

import base64
import contextlib
import html
import re
import tempfile
import textwrap
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

from text2qti.config import Config
from text2qti.qti import QTI
from text2qti.quiz import Quiz

from .._formats.files import checksum
from .._scene.svg import as_file
from ..draw._picture import panels_of
from ..exercises._families.problem import Question
from .pages import paragraphs
from .variants import Task

# An English Moodle reads 12,5 as 125.
_DECIMALS = "Give at least four significant digits. Write a decimal point, as in 0.1234, and no comma."


class Item(NamedTuple):
    text: str
    svg: str  # empty if there is no picture
    alt: str
    question: Question
    solution: Sequence[str]

    def asks_the_same_as(self, other: "Item") -> bool:
        """Two variants may differ only in their other question. text2qti refuses a question that stands twice."""
        return (self.text, self.svg, self.question.words) == (other.text, other.svg, other.question.words)


Pools = dict[str, list[Item]]


def pools_of(tasks: Iterable[Task]) -> Pools:
    """The different variants of each number that is asked."""
    pools: Pools = {}
    for task in tasks:
        picture = task.picture
        svg = as_file(panels_of(picture), picture.alt) if picture else ""
        for name, question in task.parts():
            item = Item(task.problem.text, svg, picture.alt if picture else "", question, task.problem.solution)
            pool = pools.setdefault(f"{name}. {task.title}", [])
            if not any(item.asks_the_same_as(other) for other in pool):
                pool.append(item)
    return pools


def _with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def moodle(title: str, pools: Pools) -> bytes:
    """Moodle XML, with a category for each pool. In a category's name, a slash is written twice."""
    quiz = Element("quiz")
    for name, items in pools.items():
        category = f"$course$/top/{title.strip('/').replace('/', '//')}/{name}"
        _with_text(SubElement(quiz, "question", type="category"), "category", category)
        for number, item in enumerate(items, 1):
            question = SubElement(quiz, "question", type="numerical")
            _with_text(question, "name", f"{name}, variant {number}")
            image = f'<p><img src="@@PLUGINFILE@@/network.svg" alt="{html.escape(item.alt)}"></p>' if item.svg else ""
            words = paragraphs([item.text]) + image + paragraphs([f"{item.question.words} {_DECIMALS}"])
            text = _with_text(question, "questiontext", words, format="html")
            if item.svg:
                file = SubElement(text, "file", name="network.svg", path="/", encoding="base64")
                file.text = base64.b64encode(item.svg.encode()).decode()
            _with_text(question, "generalfeedback", paragraphs(item.solution), format="html")
            SubElement(question, "defaultgrade").text = "1"
            answer = _with_text(question, "answer", f"{float(item.question.answer):.10g}", fraction="100")
            SubElement(answer, "tolerance").text = f"{item.question.tolerance:g}"
    return tostring(quiz, "utf-8", xml_declaration=True)


def _inert(text: str) -> str:
    """In Markdown, two stars as in C* would set what lies between them in italics."""
    return re.sub(r"[*_\[\]]", r"\\\g<0>", text)


def _block(mark: str, texts: Iterable[str]) -> str:
    return mark + textwrap.indent("\n\n".join(texts), "    ")[len(mark) :] + "\n"


def canvas(title: str, pools: Pools) -> bytes:
    """A QTI package with one quiz, and a group of questions for each pool.

    All weeks' pictures land in one folder of the course, so each is named after its content.
    """
    text = f"Quiz title: {title}\n\n"
    pictures: dict[str, str] = {}
    for name, items in pools.items():
        text += "GROUP\npick: 1\n\n"
        for item in items:
            texts = [f"**{name}.** {_inert(item.text)}", f"{_inert(item.question.words)} {_DECIMALS}"]
            if item.svg:
                file = pictures.setdefault(item.svg, f"network-{checksum(item.svg.encode(), 12)}.svg")
                texts.insert(1, f"![{_inert(item.alt)}]({file})")
            text += _block("1.", texts) + _block("...", map(_inert, item.solution))
            text += f"=   {float(item.question.answer):.10g} +- {item.question.tolerance:g}\n\n"
        text += "END_GROUP\n\n"
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for svg, file in pictures.items():
            Path(file).write_text(svg, encoding="utf-8")
        return QTI(Quiz(text, config=Config())).zip_bytes()
