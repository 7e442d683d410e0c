"""Links to pages that a reader's own table of contents leaves out, and links to decks."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.transforms.post_transforms import SphinxPostTransform

from . import decks


class LinksToOmittedPages(SphinxPostTransform):
    """Such a link becomes plain text, and does not fail the build. A link to a file that is missing still does.

    An edited _toc.yml is never overwritten, so it lacks the pages that a new edition adds and links to. A deck is in no
    table of contents either, but the site has a page for it.
    """

    default_priority = 8  # just before MyST resolves its links

    def run(self, **_: Any) -> None:
        for link in list(self.document.findall(pending_xref)):
            page = link["reftarget"]
            is_omitted = link.get("refdomain") == "doc" and page not in self.env.found_docs
            if not is_omitted or not Path(self.env.srcdir, f"{page}.md").is_file():
                continue
            if page.rpartition("/")[0] == decks.FOLDER:
                address = self.app.builder.get_relative_uri(link["refdoc"], page)
                link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))
            else:
                link.replace_self(link.children)
