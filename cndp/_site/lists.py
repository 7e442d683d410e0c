"""The welcome and the page of slides list what an edition has, and promise nothing else."""

import posixpath
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from .._lab import course
from .._lab.myst import chapter_of
from .pages import in_order, is_omitted, linked_page

Prose = Callable[[Path], str]  # gives the text that a page shows
SLIDES = "notebooks/slides"
_LINK = re.compile(r"\]\(([^):#]+)\.md[)#]")
_ROW = re.compile(r"\| *\[[^|]*\.md\) *\|")  # whose first cell is a link
_CHAPTERS = "| Chapter |"
_SELECTION = (
    "This edition is a selection. Its chapters keep the numbers that they have in the whole book, and their text "
    "sometimes names a chapter that is not here."
)


def _linked(page: str, text: str) -> list[str]:
    return [linked_page(page, target) for target in _LINK.findall(text)]


def _row(page: str, path: Path, folder: Path, text: str) -> str:
    """A page's number and title, and the first question in its text."""
    title = re.search(r"^# +(.*)", text, re.MULTILINE)
    question = re.search(r"(?:\n\n|\. )(\w[^.?!:`|#]*\?)", text)
    name = (f"{chapter_of(path)}. " if chapter_of(path) else "") + (title[1] if title else path.stem)
    link = quote(posixpath.relpath(path.relative_to(folder).as_posix(), posixpath.dirname(page)))
    name = name.replace("|", r"\|")
    return f"| [{name}]({link}) | {' '.join(question[1].split()) if question else ''} |"


def _with_own_pages(app: Any, page: str, lines: list[str], mentioned: list[str], prose: Prose) -> list[str]:
    """Each page of the lecturer's gets a row in the table of chapters, after that of the page before it."""
    lines = list(lines)
    place = next(i for i, line in enumerate(lines) if line.startswith(_CHAPTERS)) + 2
    books = course.books_files(Path(app.srcdir))
    for other in in_order(app.config):
        rows = [i for i, line in enumerate(lines) if _ROW.match(line) and _linked(page, line)[:1] == [other]]
        path = Path(app.srcdir, f"{other}.md")
        if rows:
            place = rows[0] + 1
        elif other not in (page, *mentioned) and f"{other}.md" not in books and path.exists():
            lines.insert(place, _row(page, path, Path(app.srcdir), prose(path)))
            place += 1
    return lines


def fitted(app: Any, page: str, cells: list[Any], prose: Prose) -> list[Any]:
    """A cell with the tag whole-book needs every chapter, and one with needs-its-links the pages that it links to."""
    chapters = [Path(name) for name in course.books_files(Path(app.srcdir)) if chapter_of(Path(name))]
    is_whole = not any(is_omitted(app, path.with_suffix("").as_posix()) for path in chapters if path.suffix == ".md")
    mentioned = [other for cell in cells for other in _linked(page, cell.source)]

    def is_dead(text: str) -> bool:
        return any(is_omitted(app, other) for other in _linked(page, text))

    kept = []
    for cell in cells:
        tags = cell.metadata.get("tags", [])
        if ("whole-book" in tags and not is_whole) or ("needs-its-links" in tags and is_dead(cell.source)):
            continue
        if cell.cell_type == "markdown":
            lines = [line for line in cell.source.split("\n") if not (_ROW.match(line) and is_dead(line.split("|")[1]))]
            if any(line.startswith(_CHAPTERS) for line in lines):
                lines = _with_own_pages(app, page, lines, mentioned, prose) + ([] if is_whole else ["", _SELECTION])
            cell.source = "\n".join(lines)
        kept.append(cell)
    return kept
