"""A lecturer's edition as files for a class server. Sphinx says which pages it has, and they are not run."""

import io
import json
import re
import tempfile
from pathlib import Path
from typing import Any

from jupyter_book.config import get_final_config
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace
from sphinx_external_toc.parsing import MalformedError
from yaml import YAMLError

from .._engine import InputError
from .._lab.course import EDITION_RECORD
from .answers import withheld_answers
from .edition import NOT_WITHHELD, published, written
from .pages import is_omitted, linked_decks, linked_page
from .shown import shown_notebook
from .withholding import SOLUTION

_PAGES = (".md", ".ipynb")
_LINK_TO_A_PAGE = re.compile(r"\[([^\]]*)\]\(([^):#]+\.md)(?:#[^)]*)?\)")
_TARGET = re.compile(
    r"""(?: \]\(< | \{download\}`[^`<]*< ) ([^>\n]+)
      | (?: \]\( | ^[ ]*\[[^\]\n]+\]:[ ]+ ) ([^)\s]+)
      | (?: <img[^>]*src=["'] | \{(?:image|figure)\}[ ]+ | \{download\}` ) ([^"'`\n]+)""",
    re.MULTILINE | re.VERBOSE,
)


def _page(app: Any, name: str) -> dict[str, bytes]:
    """The page as its download shows it, with the pictures and files to which that text refers."""
    folder = Path(app.srcdir)
    notebook = shown_notebook(app, folder / name)

    def relinked(link: re.Match[str]) -> str:
        return link[1] if is_omitted(app, linked_page(name, link[2])) else link[0]

    files = {}
    for cell in notebook.cells:
        if cell.cell_type != "markdown":
            continue
        if app.env.path2doc(name) in app.cndp.withhold_solutions and SOLUTION.search(cell.source):
            raise InputError(f"{name}: {NOT_WITHHELD}")
        cell.source = _LINK_TO_A_PAGE.sub(relinked, cell.source)
        for groups in _TARGET.findall(cell.source):
            file = linked_page(name, "".join(groups).strip()).lstrip("/")  # which for Sphinx is the course's folder
            if not file.startswith(".") and not file.endswith(_PAGES) and (folder / file).is_file():
                files[file] = (folder / file).read_bytes()
    return files | {name: written(folder / name, notebook).encode()}


def _files(app: Any) -> dict[str, bytes]:
    app.env.find_files(app.config, app.builder)
    paths = sorted(Path(app.env.doc2path(page)) for page in app.env.found_docs)
    paths += linked_decks(app, [published(app, path) for path in paths])
    files: dict[str, bytes] = {}
    for path in paths:
        if path.suffix in _PAGES:
            files |= _page(app, path.relative_to(app.srcdir).as_posix())
    record = {
        "origin": str(app.srcdir),
        "welcome": Path(app.env.doc2path(app.config.root_doc, False)).as_posix(),
        "files": sorted(files),
        "withheld": sorted(withheld_answers(app)),
    }
    return files | {EDITION_RECORD: json.dumps(record, indent=1).encode()}


def handout(folder: Path) -> dict[str, bytes]:
    """The files by name, with the record that `course.edition_in` reads."""
    if not (folder / "_config.yml").is_file() or not (folder / "_toc.yml").is_file():
        raise InputError(f"{folder} is no edition, since it lacks _config.yml or _toc.yml. Make one with cndp lab.")
    try:
        options = {"latex_individualpages": False}  # which Jupyter Book cannot do without
        config, _ = get_final_config(user_yaml=folder / "_config.yml", cli_config=options, sourcedir=folder)
        with tempfile.TemporaryDirectory() as scratch, docutils_namespace():
            app = Sphinx(folder, None, scratch, scratch, "dummy", config, status=None, warning=io.StringIO())
            if not hasattr(app, "cndp"):
                raise InputError(f"{folder}: Put cndp._site back among the extra_extensions in _config.yml.")
            return _files(app)
    except (SphinxError, MalformedError, YAMLError) as error:
        raise InputError(f"{folder}: {error}") from None
