"""Pictures in the Markdown of a slide."""

from nbconvert.filters.markdown_mistune import IPythonRenderer
from voila.exporter import VoilaMarkdownRenderer


class LinkedPictures(VoilaMarkdownRenderer):
    """Leave a picture as a link. Voilà 0.5 tries to embed it, and inside JupyterLab the deck then never opens."""

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return IPythonRenderer.image(self, text, url, title)
