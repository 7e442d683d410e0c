"""A lecturer's own edition: its settings in _config.yml, and the text of each page as it is published.

The site, the downloads and the PDF are all made from that text. So what it leaves out is in none of them.
"""

import difflib
import hashlib
import html
import os
from pathlib import Path
from typing import Any, NamedTuple

import jupytext
import nbformat
import yaml
from myst_nb.core.read import is_myst_markdown_notebook
from sphinx.errors import ConfigError
from sphinx.search import js_index
from sphinx.util import logging
from sphinx_exercise.nodes import is_solution_node

from .._cli.myst import DIRECTIVE, chapter_of, directives, slide_type
from .._engine import quote
from . import lists
from .texts import is_the_books

_LOG = logging.getLogger(__name__)
_BOOK = ("Continuous Network Design", "How much capacity to buy when drivers choose their routes")
_WITHHELD = "## Exercises\n\n*This edition does not give the solutions of these exercises.*\n"


class Settings(NamedTuple):
    """Ours, which stand in _config.yml beside Jupyter Book's."""

    subtitle: str = ""
    withhold_solutions: tuple[str, ...] = ()  # the pages
    publish_notes: bool = False


def _pages_named(folder: Path, name: object) -> list[str]:
    paths = [path for path in folder.glob("notebooks/*") if path.suffix in (".md", ".ipynb")]
    pages = [f"notebooks/{path.stem}" for path in paths if str(name) in (str(chapter_of(path) or ""), path.stem)]
    if not pages:
        raise ConfigError(
            f"withhold_solutions in _config.yml has {quote(name)}, which is not in notebooks/. Give the numbers of "
            "chapters, or the names of files without .md, as in [4, 7, my-page]."
        )
    return pages


def read_settings(app: Any, config: Any) -> None:
    """A misspelt setting would publish what should be private, so it stops the build."""
    path = Path(os.environ.get("CNDP_CONFIG") or Path(app.srcdir, "_config.yml"))
    given = yaml.safe_load(path.read_text(encoding="utf-8")) or {}
    for name in map(str, given):
        meant = difflib.get_close_matches(name, Settings._fields, 1, 0.8)
        if meant and name not in meant:
            raise ConfigError(f"{path.name} sets {quote(name)}. Did you mean {meant[0]}?")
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


def _written(path: Path, notebook: Any) -> str:
    if path.suffix == ".ipynb":
        return str(nbformat.writes(notebook))
    return str(jupytext.writes(notebook, "md:myst") if notebook.metadata else notebook.cells[0].source)


def _without_solution(directive: Any) -> str:
    if directive["kind"] == "solution":
        return ""
    return str(directive[0].replace(directive["body"], DIRECTIVE.sub(_without_solution, directive["body"])))


def _without_solutions(cells: list[Any]) -> list[Any]:
    """A solution's code is in the folded cells that follow it."""
    kept = []
    is_in_solution = False
    for cell in cells:
        if cell.cell_type == "markdown":
            is_in_solution = bool(directives("solution", cell.source))
            cell.source = DIRECTIVE.sub(_without_solution, cell.source).replace("## Exercises\n", _WITHHELD)
        elif is_in_solution and "hide-cell" in cell.metadata.get("tags", []):
            continue
        kept.append(cell)
    return kept


def is_private(app: Any, cell: Any) -> bool:
    """The speaker's notes that came with the book are public already."""
    return slide_type(cell) == "notes" and not app.cndp.publish_notes and not is_the_books("notes", cell.source)


def published(app: Any, path: Path) -> str:
    text = path.read_text(encoding="utf-8-sig", errors="replace")
    page = path.relative_to(app.srcdir).with_suffix("").as_posix()
    is_withheld = page in app.cndp.withhold_solutions
    is_list = page in (app.config.root_doc, lists.SLIDES)
    if not (is_withheld or is_list or "slide_type" in text):
        return text
    notebook = parsed(path, text)
    before = [cell.source for cell in notebook.cells]
    notebook.cells = [cell for cell in notebook.cells if not is_private(app, cell)]
    if is_withheld:
        notebook.cells = _without_solutions(notebook.cells)
    if is_list:
        notebook.cells = lists.fitted(app, page, notebook.cells)
    return text if [cell.source for cell in notebook.cells] == before else _written(path, notebook)


def read_as_published(app: Any, page: str, source: list[str]) -> None:
    source[0] = published(app, Path(app.env.doc2path(page)))


def changed_pages(app: Any, env: Any, *_: object) -> list[str]:
    """Sphinx sees only whether a file has changed."""
    before = getattr(env, "cndp_digests", {})
    texts = {page: published(app, Path(env.doc2path(page))) for page in env.found_docs}
    env.cndp_digests = {page: hashlib.sha256(text.encode()).digest() for page, text in texts.items()}
    return [page for page, digest in env.cndp_digests.items() if before.get(page) != digest]


def refuse_a_solution(app: Any, doctree: Any, page: str) -> None:
    if page in app.cndp.withhold_solutions and any(doctree.findall(is_solution_node)):
        _LOG.warning("A solution could not be withheld. Write it as :::{solution}, with no indent.", location=page)


def _forget_words(index: Path) -> None:
    """The search index keeps a word that no page has any longer."""
    data = js_index.loads(index.read_text(encoding="utf-8"))
    data["terms"] = {word: pages for word, pages in data["terms"].items() if pages != []}
    index.write_text(js_index.dumps(data), encoding="utf-8")


def tidy_site(app: Any, error: Exception | None) -> None:
    """Sphinx offers each page's file as it is, and never deletes what an earlier build has left."""
    site = Path(app.outdir)
    pages = {*app.env.found_docs, *app.cndp_decks}
    for folder in (site, site / "_sources") if app.builder.name == "html" else ():  # others name their files otherwise
        for path in [*folder.glob("notebooks/**/*.*"), *folder.glob("docs/**/*.*")]:
            page = path.relative_to(folder).with_suffix("").as_posix()
            if path.suffix in (".html", ".md", ".ipynb") and page not in pages:
                path.unlink()
    for index in site.glob("searchindex.js"):
        _forget_words(index)
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        copy = site / "_sources" / source.relative_to(app.srcdir)
        if copy.exists():
            copy.write_text(published(app, source), encoding="utf-8")
