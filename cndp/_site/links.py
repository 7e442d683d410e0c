"""Links to pages that a reader's own table of contents leaves out."""

from pathlib import Path
from typing import Any

from sphinx.addnodes import pending_xref
from sphinx.transforms.post_transforms import SphinxPostTransform


class LinksToOmittedPages(SphinxPostTransform):
    """Such a link becomes plain text, and does not fail the build. A link to a file that is missing still does.

    An edited _toc.yml is never overwritten, so it lacks the pages that a new edition adds and links to.
    """

    default_priority = 8  # just before MyST resolves its links

    def run(self, **_: Any) -> None:
        for link in list(self.document.findall(pending_xref)):
            page = link["reftarget"]
            is_omitted = link.get("refdomain") == "doc" and page not in self.env.found_docs
            if is_omitted and Path(self.env.srcdir, f"{page}.md").is_file():
                link.replace_self(link.children)
