"""The page for revision: each chapter's summary, and a map of how the theorems depend on each other.

A result depends on those to which its statement or its proof refers. A link into another chapter names only a section,
so the result says which it means, by a line such as ``:class: uses-lem-vi uses-lem-rectangle``.
"""

import copy
import html
import itertools
import posixpath
import re
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote, urljoin

from bs4 import Tag

from .._lab.myst import chapter_of

PAGE = "notebooks/revision"
MAPPED = range(1, 11)  # the chapters that follow the paper
_RESULTS = "div.proof:is(.theorem, .lemma, .corollary, .proposition)"
_PLACE = re.compile(r'<div class="cndp-revision" data-part="(\w+)">.*?</div>', re.DOTALL)


class Result(NamedTuple):
    page: str
    number: str  # such as "Lemma 4.1"
    title: str
    uses: set[str]  # labels


def name_of(block: Tag) -> tuple[str, str]:
    """The number and the title of a theorem or an exercise."""
    number, _, title = block.select(".admonition-title")[0].get_text().partition(" (")
    return number.strip(), title.strip().removesuffix(")")


def _address(page: str, link: str = "") -> str:
    """A link on that page, as a link from the page for revision."""
    here = quote(posixpath.relpath(f"{page}.html", posixpath.dirname(PAGE)))
    return urljoin(f"./{here}", link) if link else here


def _summaries(articles: dict[str, Tag], titles: dict[str, str]) -> str:
    markup = ""
    for page, article in articles.items():
        for section in map(copy.copy, article.select("#what-to-remember") if page != PAGE else []):
            for element in section.select("h2, .cell"):
                element.extract()
            for element in section.select("[id]"):
                del element["id"]
            for attribute in ("href", "src"):
                for element in section.select(f"[{attribute}]"):
                    element[attribute] = _address(page, str(element[attribute]))
            markup += f'<h3><a href="{_address(page)}">{html.escape(titles[page])}</a></h3>{section.decode_contents()}'
    return markup


def _results_in(articles: dict[str, Tag]) -> dict[str, Result]:
    """By label, in the book's order. Each uses only results that this edition has."""
    results = {}
    for page, article in articles.items():
        for block in article.select(_RESULTS) if chapter_of(Path(page)) in MAPPED else []:
            links = block.select("a[href]")
            proof = block.find_next_sibling()
            if proof and proof.get("id") == "proof":
                links += proof.select("a[href]")
            uses = {str(link["href"]).partition("#")[2] for link in links}
            uses |= {name.removeprefix("uses-") for name in block.get_attribute_list("class")}
            results[str(block["id"])] = Result(page, *name_of(block), uses)
    return {label: each._replace(uses=each.uses & (results.keys() - {label})) for label, each in results.items()}


def _lanes(spans: dict[int, int]) -> dict[int, int]:
    """A lane for each line, by its first row. Lines that share rows get different ones, and the shortest get lane 1."""
    lanes: dict[int, int] = {}
    for first in sorted(spans, key=lambda first: spans[first] - first):
        taken = {lane for other, lane in lanes.items() if other < spans[first] and first < spans[other]}
        lanes[first] = next(lane for lane in itertools.count(1) if lane not in taken)
    return lanes


def _lines(edges: list[tuple[int, int]], rows: int) -> str:
    """From each result a line runs down its lane, and branches off to those that use it. A row is 1 high."""
    lanes = _lanes({first: max(last for other, last in edges if other == first) for first, _ in edges})
    paths = ""
    for first, last in edges:
        x = -lanes[first] - 0.5
        route = f"M0 {first}m0 0.09H{x + 1}q-1 0 -1 0.41V{last - 0.5}q0 0.41 1 0.41H0"  # in above a dot, and out below
        paths += f'<path class="near-{first} near-{last} cndp-lane-{lanes[first] % 5}" d="{route}"/>'
    width = max(lanes.values(), default=0) + 1
    box = f"{-width} -0.5 {width} {rows}"
    return f'<svg viewBox="{box}" preserveAspectRatio="none" aria-hidden="true">{paths}</svg>'


def _map(results: dict[str, Result]) -> str:
    """A list, with lines beside it. Pointing at a row lights its lines, and the rows at their other ends."""
    row = {label: place for place, label in enumerate(results)}
    edges = sorted((row[used], row[label]) for label, result in results.items() for used in result.uses)
    items = ""
    for label, result in results.items():
        near = {row[label]}.union(*(edge for edge in edges if row[label] in edge))
        classes = " ".join(f"near-{each}" for each in sorted(near))
        sources = ", ".join(other.number for name, other in results.items() if name in result.uses)
        link = f"{_address(result.page)}#{label}"
        items += f'<li data-result="{html.escape(result.number)}" class="{classes}">'
        items += f'<a href="{html.escape(link)}"><b>{html.escape(result.number)}</b> {html.escape(result.title)}</a>'
        items += f"<small>Uses {html.escape(sources)}.</small></li>" if sources else "</li>"
    lit = [f".cndp-map:has(li:nth-child({i + 1}):is(:hover, :focus-within)) .near-{i}" for i in row.values()]
    style = f"<style>{', '.join(lit)} {{ --cndp-lit: 1 }}</style>"
    return f'{style}<div class="cndp-map">{_lines(edges, len(row))}<ol>{items}</ol></div>' if results else ""


def fill(app: Any, articles: dict[str, Tag], titles: dict[str, str]) -> None:
    file = Path(app.outdir, f"{PAGE}.html")
    if PAGE in app.env.found_docs:
        parts = {"summaries": _summaries(articles, titles), "map": _map(_results_in(articles))}
        text = _PLACE.sub(lambda place: parts.get(place[1], place[0]), file.read_text(encoding="utf-8"))
        file.write_text(text, encoding="utf-8")
