"""The Markdown of a live deck."""

from pathlib import Path
from typing import Any

from nbconvert.filters.markdown_mistune import IPythonRenderer
from voila.exporter import VoilaMarkdownRenderer

from .myst import make_plain


def with_theorems(request: Any, notebook: Any, cwd: str) -> None:
    """Voilà calls this before it shows a deck."""
    make_plain(notebook.cells, chapters=Path(request.contents_manager.root_dir, cwd).parent)


class LinkedPictures(VoilaMarkdownRenderer):
    """Leave a picture as a link. Voilà 0.5 tries to embed it, and inside JupyterLab the deck then never opens."""

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return IPythonRenderer.image(self, text, url, title)
