"""The whole book as a PDF. A browser prints it from one long page, so it has the website's numbers and pictures."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from pypdf import PdfReader
from sphinx.errors import SphinxError
from sphinx.util import logging

from .draft import PDF, has_failed
from .volume import volume

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--force-prefers-reduced-motion",
    "--no-pdf-header-footer",
    "--generate-pdf-document-outline",
    "--virtual-time-budget=600000",  # print once the page's scripts are done
)


class PrintingError(SphinxError):
    category = "The PDF could not be made"


def _print(browser: str, source: Path, title: str) -> dict[str, int]:
    """Print the file beside itself. Returns the page of each place that a link leads to."""
    target = source.with_suffix(".pdf")
    target.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(dir=source.parent, ignore_cleanup_errors=True) as profile:
        command = [browser, *_FLAGS, f"--user-data-dir={profile}", f"--print-to-pdf={target}", source.as_uri()]
        if os.name == "posix" and os.geteuid() == 0:  # as in a container, where it would refuse to start
            command.insert(1, "--no-sandbox")
        result = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if not target.exists():
        raise PrintingError(f"{browser} printed nothing. It said:\n{result.stderr[-2000:]}")
    reader = PdfReader(target)
    found = reader.metadata.title if reader.metadata else None
    if found != title:  # the page's script sets it last of all, or else names the formula at fault
        raise PrintingError(f"The formulas and pictures were not ready. {found or ''}")
    numbers = {name: reader.get_destination_page_number(place) for name, place in reader.named_destinations.items()}
    return {name.removeprefix("/"): number + 1 for name, number in numbers.items() if number is not None}


def print_book(app: Any, error: Exception | None) -> None:
    """The page numbers in the contents are known only after printing. So print until they no longer change."""
    if has_failed(app, error) or not app.config.cndp_printer:
        return
    source = Path(app.outdir).parent / "print/book.html"
    source.parent.mkdir(exist_ok=True)
    pages: dict[str, int] = {}
    for _ in range(4):
        source.write_text(volume(app, pages), encoding="utf-8")
        found = _print(app.config.cndp_printer, source, app.config.html_title)
        if found == pages:
            shutil.move(source.with_suffix(".pdf"), Path(app.outdir, PDF))
            logging.getLogger(__name__).info(f"The book is in {app.cndp_site / PDF}")
            return
        pages = found
    raise PrintingError("The page numbers do not settle.")
