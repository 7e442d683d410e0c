"""A site is built from nothing in a folder of its own, and replaces the last one only if all went well."""

import shutil
from pathlib import Path
from typing import Any

from sphinx.util import logging

PDF = "cndp.pdf"


def has_failed(app: Any, error: Exception | None) -> bool:
    """With --keep-going, Sphinx counts the warnings that are errors, and fails only after the last of our steps."""
    return error is not None or bool(app.keep_going and app._warncount)  # noqa: SLF001


def begin(app: Any) -> None:
    app.cndp_site = Path(app.outdir)
    app.cndp_failed_before = False
    if app.builder.format == "html":
        app.outdir = app.builder.outdir = app.outdir.with_name(".draft")
        app.cndp_failed_before = app.outdir.exists()
        _empty(app.outdir)


def pages_to_read_again(app: Any, env: Any, *_: object) -> list[str]:
    """Sphinx names a page's faults only when it reads the page. A second build must not pass because it does not."""
    return list(env.found_docs) if app.cndp_failed_before else []


def _empty(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)


def _is_the_lecturers(path: Path) -> bool:
    """Such as .git or CNAME, which a host may need beside the pages."""
    return path.name.startswith(".") or (path.is_file() and path.suffix != ".html" and path.name != PDF)


def finish(app: Any, error: Exception | None) -> None:
    draft = Path(app.outdir)
    if draft == app.cndp_site:
        return
    if has_failed(app, error):
        _empty(draft)  # it stays, to tell the next build
        logging.getLogger(__name__).info(f"The build failed, so {app.cndp_site} is as it was.", color="darkred")
        return
    shutil.rmtree(draft / "reports", ignore_errors=True)  # with the code of each cell that failed
    old = draft.with_name(".replaced")
    _empty(old)
    for path in list(app.cndp_site.iterdir()):
        if (draft / path.name).exists() or not _is_the_lecturers(path):
            shutil.move(path, old)
    for path in list(draft.iterdir()):
        shutil.move(path, app.cndp_site)
    draft.rmdir()
    shutil.rmtree(old)
