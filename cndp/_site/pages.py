"""Which pages and decks an edition has, their numbers, and the links to those that it lacks."""

import glob
import posixpath
from collections.abc import Iterable
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from docutils import nodes
from sphinx.addnodes import pending_xref
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.matching import get_matching_files, patmatch

from .._lab import course
from .._lab.myst import chapter_of

DECKS = "notebooks/lectures"


def decks_of(app: Any) -> list[Path]:
    """The decks that `exclude_patterns` in _config.yml does not keep from the site."""
    names = get_matching_files(app.srcdir, [f"{DECKS}/*.md"], app.config.cndp_excluded)
    return [Path(app.srcdir, name) for name in sorted(names)]


def linked_decks(app: Any, texts: Iterable[str]) -> list[Path]:
    """A deck is published once the text of a page links to it."""
    text = unquote("".join(texts))
    return [path for path in decks_of(app) if f"lectures/{path.name}" in text]


def in_order(config: Any, page: str = "") -> list[str]:
    """The pages that the table of contents names, from its root or from this one."""
    toc = config.external_site_map
    entry = toc[page] if page else toc.root
    below = [other for child in entry.child_files() for other in in_order(config, child)]
    return [entry.docname.removesuffix(".md"), *below]


def linked_page(page: str, target: str) -> str:
    """The page to which a link to a file leads from this one."""
    return posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(target))).removesuffix(".md")


def is_omitted(app: Any, page: str) -> bool:
    """Whether the page was left out or deleted. One whose name is misspelt was not."""
    path = Path(app.srcdir, f"{page}.md")
    if not path.is_file():
        return f"{page}.md" in course.books_files(Path(app.srcdir))
    return page not in app.env.found_docs and path not in decks_of(app)


def drop_deleted_pages(app: Any, config: Any) -> None:
    """A page of the book that has been deleted may still stand in the table of contents."""
    deleted = {name for name in course.books_files(Path(app.srcdir)) if not Path(app.srcdir, name).exists()}
    for entry in config.external_site_map.values():
        for tree in entry.subtrees:
            tree.items = [item for item in tree.items if deleted.isdisjoint([str(item), f"{item}.md"])]
        entry.subtrees = [tree for tree in entry.subtrees if tree.items]
    config.cndp_pages = in_order(config)


def forget_numbers(app: Any, env: Any) -> list[str]:
    """Sphinx keeps the headings of the last build, and fails on one whose number it did not give."""
    for page, toc in env.tocs.items():
        for heading in (env.titles[page], *toc.findall(nodes.reference)):
            heading.attributes.pop("secnumber", None)
    return []


def number_by_name(app: Any, env: Any) -> list[str]:
    """Sphinx counts the chapters that are there. The text and JupyterLab go by the files' names, so the site must."""
    for page in env.found_docs:
        chapter = chapter_of(Path(page))
        prefix: tuple[int, ...] = (chapter,) if chapter else ()
        counted = env.toc_secnumbers.get(page, {})
        sections = env.toc_secnumbers[page] = {"": prefix}
        env.titles[page]["secnumber"] = list(prefix)
        for link in env.tocs[page].findall(nodes.reference):
            anchor = link["anchorname"]
            below = (counted.get(anchor) or ())[1:]  # there is more only if the table of contents numbers sections
            sections.setdefault(anchor, (chapter, *below) if chapter and below else ())
            link["secnumber"] = list(sections[anchor])
        for numbers in env.toc_fignumbers.get(page, {}).values():
            numbers.update({place: (*prefix, count) for count, place in enumerate(numbers, 1)})
    return []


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
    """Such a link becomes plain text, and does not fail the build. A misspelt link still does.

    An edited _toc.yml is never overwritten, so it lacks the pages that a new edition adds and links to. A deck is in no
    table of contents either, but the site has a page for it.
    """

    default_priority = 8  # just before MyST resolves its links

    def run(self, **_: Any) -> None:
        for link in list(self.document.findall(pending_xref)):
            page = link["reftarget"]
            file = page.partition("#")[0]
            if not link.get("refdomain") and file.endswith(".md"):  # MyST did not find it
                page = linked_page(link["refdoc"], file)
            elif link.get("refdomain") != "doc" or page in self.env.found_docs:
                continue
            if is_omitted(self.app, page):
                link.replace_self(link.children)
            elif Path(self.env.srcdir, f"{page}.md").is_file():
                address = self.app.builder.get_relative_uri(link["refdoc"], page)
                link.replace_self(nodes.reference("", "", *link.children, refuri=address, internal=True))
