"""A lecturer's own edition: its settings in _config.yml, and the text of each page as the build reads and runs it.

That text has no comments, and nothing that is withheld. Of its code, `shown.py` says what may be published.
"""

import difflib
import functools
import html
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

import jupytext
import nbformat
import yaml
from myst_nb.core.read import is_myst_markdown_notebook
from sphinx.errors import ConfigError
from sphinx.util import logging
from sphinx_exercise.nodes import is_solution_node

from .._engine import excerpt
from .._formats.files import checksum
from .._lab.myst import chapter_of, slide_type
from . import lists, withholding
from .pages import DECKS
from .texts import is_the_books

_LOG = logging.getLogger(__name__)
_BOOK = ("Continuous Network Design", "How much capacity to buy when drivers choose their routes")
ROOM_TO_WORK = "# Room to work"
NOT_WITHHELD = "A solution could not be withheld. Write it as :::{solution}, with no indent."


class Settings(NamedTuple):
    """Ours, which stand in _config.yml beside Jupyter Book's."""

    subtitle: str = ""
    withhold_solutions: tuple[str, ...] = ()  # the pages and decks
    publish_notes: bool = False


def _pages_named(folder: Path, name: object) -> list[str]:
    pages = []
    for path in sorted(folder.glob("notebooks/**/*")):
        page = path.relative_to(folder).with_suffix("").as_posix()
        names = (str(chapter_of(path) or ""), path.stem, page, page.removeprefix("notebooks/"))
        if path.suffix in (".md", ".ipynb") and str(name).removesuffix(path.suffix) in names:
            pages.append(page)
    if not pages:
        raise ConfigError(
            f"withhold_solutions in _config.yml has {excerpt(name)}, which is not in notebooks/. Give the numbers of "
            "chapters, or the names of pages and decks, as in [4, my-page, lectures/7-bridges]."
        )
    return pages


def read_settings(app: Any, config: Any) -> None:
    """A misspelt setting would publish what should be private, so it stops the build."""
    path = Path(os.environ.get("CNDP_CONFIG") or Path(app.srcdir, "_config.yml"))
    given = yaml.safe_load(path.read_text(encoding="utf-8")) or {}
    for name in map(str, given):
        meant = difflib.get_close_matches(name, Settings._fields, 1, 0.8)
        if meant and name not in meant:
            raise ConfigError(f"{path.name} sets {excerpt(name)}. Did you mean {meant[0]}?")
    if not isinstance(given.get("publish_notes", False), bool):
        raise ConfigError(f"publish_notes in {path.name} must be true or false.")
    names = given.get("withhold_solutions") or []
    names = names if isinstance(names, list) else [names]
    withheld = tuple(page for name in names for page in _pages_named(Path(app.srcdir), name))
    subtitle = given.get("subtitle", _BOOK[1] if config.html_title == _BOOK[0] else "")  # older copies do not set it
    app.cndp = Settings(str(subtitle or ""), withheld, given.get("publish_notes", False))
    heading = f"{html.escape(config.html_title)}<small>{html.escape(app.cndp.subtitle)}</small>"
    config.html_theme_options.setdefault("logo", {}).setdefault("text", heading)


def parsed(path: Path, text: str) -> Any:
    """A page as a notebook. One that is plain text is a single cell."""
    if path.suffix == ".ipynb":
        return nbformat.reads(text, 4)
    if is_myst_markdown_notebook(text):
        return jupytext.reads(text, "md:myst")
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])


def written(path: Path, notebook: Any) -> str:
    if path.suffix == ".ipynb":
        return str(nbformat.writes(notebook))
    return str(jupytext.writes(notebook, "md:myst") if notebook.metadata else notebook.cells[0].source)


def has_tag(cell: Any, tag: str) -> bool:
    """MyST-NB takes remove_cell for remove-cell."""
    return any(str(each).replace("_", "-") == tag for each in cell.metadata.get("tags", []))


def is_removed(page: str, cell: Any) -> bool:
    """Whether the page shows nothing of the cell."""
    return has_tag(cell, "remove-cell") or (page.startswith(f"{DECKS}/") and slide_type(cell) == "skip")


def is_private_note(app: Any, cell: Any) -> bool:
    """The speaker's notes that came with the book are public already, but they give answers away."""
    if slide_type(cell) != "notes" or app.cndp.publish_notes:
        return False
    return bool(app.cndp.withhold_solutions) or not is_the_books("notes", cell.source)


@functools.cache
def published(app: Any, path: Path) -> str:
    """Code that is removed from the page stays in this text, since the other cells may need it when they run."""
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    if path.suffix not in (".md", ".ipynb"):
        return text
    page = app.env.path2doc(str(path))
    notebook = parsed(path, text)
    before = repr(notebook.cells)
    cells = [cell for cell in notebook.cells if not is_private_note(app, cell)]
    for cell in cells:
        if cell.cell_type == "markdown":
            cell.source = withholding.without_comments(cell.source)
        elif cell.cell_type == "code" and not cell.source.strip():
            cell.source = ROOM_TO_WORK  # since MyST-NB would leave the cell out
    if page in app.cndp.withhold_solutions:
        cells = withholding.without_solutions(cells)
        for cell in cells:
            if cell.cell_type == "code" and re.search(r"\bAnswer\(", cell.source) and not is_removed(page, cell):
                cell.metadata.setdefault("tags", []).append("remove-cell")
    cells = [cell for cell in cells if cell.cell_type == "code" or not is_removed(page, cell)]
    withholding.drop_what_nothing_refers_to(cells)
    if page in (app.config.root_doc, lists.SLIDES):
        cells = lists.fitted(app, page, cells, functools.partial(_prose, app))
    notebook.cells = cells
    return text if repr(cells) == before else written(path, notebook)


def _prose(app: Any, path: Path) -> str:
    cells = parsed(path, published(app, path)).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def read_as_published(app: Any, page: str, source: list[str]) -> None:
    source[0] = published(app, Path(app.env.doc2path(page)))


def changed_pages(app: Any, env: Any, *_: object) -> list[str]:
    """Sphinx sees only whether a file has changed."""
    before = getattr(env, "cndp_digests", {})
    texts = {page: published(app, Path(env.doc2path(page))) for page in env.found_docs}
    env.cndp_digests = {page: checksum(text.encode()) for page, text in texts.items()}
    return [page for page, digest in env.cndp_digests.items() if before.get(page) != digest]


def refuse_a_solution(app: Any, doctree: Any, page: str) -> None:
    if page in app.cndp.withhold_solutions and any(doctree.findall(is_solution_node)):
        _LOG.warning(NOT_WITHHELD, location=page)
