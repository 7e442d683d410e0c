"""The reference is an index, and the pages that it links to. Readers' settings and links name the index alone."""

import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx_external_toc.api import Document, FileItem, TocTree

INDEX = "docs/reference"


def add_pages(app: Any, config: Any) -> None:
    """A table of contents that has the index gets its pages too, in the order of their links."""
    toc = config.external_site_map
    index = Path(app.srcdir, f"{INDEX}.md")
    text = index.read_text(encoding="utf-8", errors="replace") if INDEX in toc and index.exists() else ""
    for name in dict.fromkeys(re.findall(r"\]\(reference/(\w+)\.md", text)):
        page = f"{INDEX}/{name}"
        if page not in toc:
            toc[page] = Document(page)
            toc[INDEX].subtrees.append(TocTree([FileItem(page)], titlesonly=True))
            config.exclude_patterns = [each for each in config.exclude_patterns if each != f"{page}.md"]


def link_names(app: Any, doctree: Any, page: str) -> None:
    """In the index, a name leads to its entry. It also has that entry's anchors, from which page.js leads on."""
    if page != INDEX:
        return
    links = {f"cndp.{link.astext()}": link for link in doctree.findall(nodes.reference)}
    for name, entry in app.env.domains["py"].objects.items():
        if name in links:
            links[name]["refuri"] += f"#{entry.node_id}"
        link = links.get(name, links.get(name.rpartition(".")[0]))
        if link is not None:
            link["ids"].append(entry.node_id)
