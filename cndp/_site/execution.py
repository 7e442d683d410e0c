"""Fill the cache of executed chapters on all cores. Sphinx then finds each chapter done."""

import hashlib
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import jupytext
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.executors.utils import single_nb_execution
from sphinx.util import logging

_PACKAGE = Path(__file__).parents[1]


def execute_chapters(app: Any, env: Any, *_: object) -> list[str]:
    """Returns the pages that must be read again though their text is unchanged."""
    build = Path(app.outdir).parent
    is_stale = _empty_if_stale(build)
    cache = get_cache(build / ".jupyter_cache")
    waiting = {}
    for path in sorted(Path(env.doc2path(name)) for name in env.found_docs):
        notebook = jupytext.read(path)
        if "kernelspec" in notebook.metadata:
            try:
                cache.match_cache_notebook(notebook)
            except KeyError:
                waiting[path] = notebook

    def run(path: Path) -> Any:
        return single_nb_execution(waiting[path], str(path.parent), app.config.nb_execution_timeout, False, False)

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        for path, result in zip(waiting, pool.map(run, waiting)):
            logging.getLogger(__name__).info(f"ran {path.name} in {result.time:.0f} s")
            if result.err is None:  # a chapter that fails is left to Sphinx, which reports why
                cache.cache_notebook_bundle(CacheBundleIn(result.nb, str(path)), check_validity=False, overwrite=True)
    return list(env.found_docs) if is_stale else []


def _empty_if_stale(build: Path) -> bool:
    """The cache knows only the chapters' cells. Empty it when the library has changed."""
    sources = sorted(path for path in _PACKAGE.rglob("*.py") if path.parent.name not in ("_site", "_cli"))
    digest = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()
    stamp = build / "frames/library.txt"
    if stamp.exists() and stamp.read_text() == digest:
        return False
    for stale in (".jupyter_cache", "frames", "html/_static/frames"):
        shutil.rmtree(build / stale, ignore_errors=True)
    stamp.parent.mkdir(parents=True)
    stamp.write_text(digest)
    return True
