"""Fill the cache of executed chapters and decks on all cores. Sphinx then finds each chapter done."""

import os
import re
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PurePosixPath
from typing import Any

import jupytext
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.executors.utils import ExecutionResult, single_nb_execution
from myst_nb.core.config import NbParserConfig
from myst_nb.core.read import is_myst_markdown_notebook
from nbformat import NotebookNode
from sphinx.util import logging

from .._formats.files import checksum
from . import decks
from .edition import published
from .pages import linked_decks

_PACKAGE = Path(__file__).parents[1]
_LOG = logging.getLogger(__name__)
_EXPLORER = re.compile(r'explorers\.\w+\((?:"[^"]*")?\)')  # a call that depends on nothing else in its notebook
_BORROWED = "# borrowed: "


def execute_chapters(app: Any, env: Any, *_: object) -> list[str]:
    """Returns the pages that must be read again though their text is unchanged."""
    build = Path(app.outdir).parent
    is_stale = _empty_if_stale(build, Path(env.mystnb_config.execution_cache_path))
    os.environ["CNDP_FRAMES"] = str(build / "frames")  # the kernels inherit it, and their explorers then write frames
    paths = sorted(Path(env.doc2path(name)) for name in env.found_docs)
    texts = {path: published(app, path) for path in paths}
    notebooks = {
        path: jupytext.reads(text, "md:myst")
        for path, text in texts.items()
        if path.suffix == ".md" and is_myst_markdown_notebook(text)
    }
    cached = {path: each for path, each in notebooks.items() if _settings(env, each).execution_mode == "cache"}
    chapters = _execute(env, cached)  # in any other mode, Sphinx would run them again
    if app.builder.format == "html":
        _build_decks(app, linked_decks(app, texts.values()), list(chapters.values()))
    return list(env.found_docs) if is_stale else []


def _settings(env: Any, notebook: NotebookNode) -> NbParserConfig:
    """What _config.yml says under `execute`, with what the notebook says for itself."""
    book = env.mystnb_config
    try:
        return book.copy(**notebook.metadata.get(book.metadata_key, {}))
    except (TypeError, ValueError):  # Sphinx names the fault when it reads the page
        return book


def _is_to_run(path: Path, settings: NbParserConfig) -> bool:
    is_excluded = any(map(PurePosixPath(path.as_posix()).match, settings.execution_excludepatterns))
    return settings.execution_mode != "off" and not is_excluded


def _execute(env: Any, notebooks: dict[Path, NotebookNode]) -> dict[Path, NotebookNode]:
    """The notebooks with their outputs. One that fails is not cached, so Sphinx runs a chapter again and says why."""
    cache = get_cache(env.mystnb_config.execution_cache_path)
    executed = dict(notebooks)
    waiting = []
    for path, notebook in notebooks.items():
        if not _is_to_run(path, _settings(env, notebook)):
            continue
        try:
            executed[path] = cache.merge_match_into_notebook(notebook)[1]
        except KeyError:
            waiting.append(path)

    def run(path: Path) -> Any:
        if all(cell.cell_type != "code" for cell in notebooks[path].cells):  # a kernel would take a second to start
            return ExecutionResult(notebooks[path], "", 0)
        settings = _settings(env, notebooks[path])
        with tempfile.TemporaryDirectory() as elsewhere:
            folder = elsewhere if settings.execution_in_temp else str(path.parent)
            return single_nb_execution(
                notebooks[path], folder, settings.execution_timeout, settings.execution_allow_errors, True
            )

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for path, result in zip(waiting, pool.map(run, waiting)):
            executed[path] = result.nb
            if result.err is None:
                _LOG.info(f"ran {path.name} in {result.time:.0f} s")
                cache.cache_notebook_bundle(CacheBundleIn(result.nb, str(path)), check_validity=False, overwrite=True)
            else:
                _LOG.info(f"{path.name} stopped with an error, which its page shows")
    return executed


def _build_decks(app: Any, paths: list[Path], chapters: list[NotebookNode]) -> None:
    """Frames take most of a build's time. So a deck borrows each explorer that a chapter shows too."""
    shown = {}
    for chapter in chapters:
        for cell in chapter.cells:
            last_line = cell.source.rpartition("\n")[2]
            if cell.get("outputs") and _EXPLORER.fullmatch(last_line):
                shown[_BORROWED + last_line] = cell.outputs[-1:]

    notebooks = {path: jupytext.reads(published(app, path), "md:myst") for path in paths}
    for notebook in notebooks.values():
        for cell in notebook.cells:
            if cell.cell_type == "code" and _BORROWED + cell.source in shown:
                cell.source = _BORROWED + cell.source
    for path, notebook in _execute(app.env, notebooks).items():
        for cell in notebook.cells:
            if cell.source in shown:
                cell.outputs = shown[cell.source]
                cell.source = cell.source.removeprefix(_BORROWED)
        decks.write_deck(app, path, notebook)


def _library_digest() -> str:
    """It changes with any of the files that a chapter's cells use."""
    files = sorted(path for path in _PACKAGE.rglob("*") if path.suffix in (".py", ".toml", ".css"))
    unused = ("_site", "_cli", "_lab", "_browser", "_homework", "_course")
    sources = [path for path in files if path.relative_to(_PACKAGE).parts[0] not in unused]
    return checksum(b"".join(map(Path.read_bytes, sources)))


def _empty_if_stale(build: Path, cache: Path) -> bool:
    """The cache knows only the chapters' cells. Empty it when the part of the library that they use has changed."""
    digest = _library_digest()
    stamp = build / "frames/library.txt"
    if stamp.exists() and stamp.read_text() == digest:
        return False
    shutil.rmtree(build / "frames", ignore_errors=True)
    if (cache / "global.db").exists():
        get_cache(cache).clear_cache()
    stamp.parent.mkdir(parents=True)
    stamp.write_text(digest)
    return True
