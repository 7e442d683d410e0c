"""The pages that a reader's own table of contents leaves out, the links to them, and the links to decks."""

import glob
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.matching import get_matching_files, patmatch

from . import decks


def omit_pages_outside_the_toc(app: Any, config: Any) -> None:
    """Jupyter Book does this too, but takes the folder's name for a pattern: in Networks [winter] it finds no file."""
    if not config.external_toc_exclude_missing:
        return
    toc = config.external_site_map
    patterns = [f"**{suffix}" for suffix in config.source_suffix]
    omitted = []
    for name in get_matching_files(app.srcdir, patterns, config.exclude_patterns):
        page = name.rpartition(".")[0]
        if name not in toc and page not in toc and not any(patmatch(page, each) for each in toc.globs()):
            omitted.append(glob.escape(name))
    config.exclude_patterns = [*config.exclude_patterns, *omitted]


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
            if Path(self.env.srcdir, f"{page}.md") in decks.published(self.app):
                address = self.app.builder.get_relative_uri(link["refdoc"], page)
                link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))
            else:
                link.replace_self(link.children)
