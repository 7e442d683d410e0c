"""The page for revision: each chapter's summary, and a map of how the theorems depend on each other.

A result depends on those to which its statement or its proof refers. A link into another chapter names only a section,
so the result says which it means, by a line such as ``:class: uses-lem-vi uses-lem-rectangle``.
"""

import copy
import html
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


def results_in(articles: dict[str, Tag]) -> dict[str, Result]:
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


def _arc(start: int, end: int, rows: int) -> str:
    """From one row to another, on a canvas that is 100 wide, with one unit for each row. Longer arcs reach further."""
    reach = 12 + 86 * (abs(end - start) / rows) ** 0.6
    return f"M100 {start + 0.5}A{reach:.1f} {abs(end - start) / 2} 0 0 {int(end < start)} 100 {end + 0.5}"


def _map(results: dict[str, Result]) -> str:
    """A list, with arcs beside it. Pointing at a row lights its arcs, and the rows at their other ends."""
    row = {label: place for place, label in enumerate(results)}

    def link(label: str, words: str) -> str:
        return f'<a href="{_address(results[label].page)}#{html.escape(label)}">{html.escape(words)}</a>'

    items = ""
    arcs = ""
    lit = []
    for label, result in results.items():
        used = sorted(result.uses, key=row.__getitem__)
        users = [other for other in results if label in results[other].uses]
        sources = ", ".join(link(each, results[each].number) for each in used)
        kind = result.number.partition(" ")[0].lower()
        related = " ".join(f"near-{row[each]}" for each in [label, *used, *users])
        items += (
            f'<li class="cndp-{html.escape(kind)} {related}"><span>{link(label, f"{result.number} {result.title}")}'
        )
        items += f"</span><small>{sources and 'uses '}{sources}</small></li>"
        for each in used:
            arcs += f'<path class="near-{row[label]} near-{row[each]}" d="{_arc(row[each], row[label], len(row))}"/>'
        lit.append(f".cndp-map:has(li:nth-child({row[label] + 1}):is(:hover, :focus-within)) .near-{row[label]}")
    picture = f'<svg viewBox="0 0 100 {len(row)}" preserveAspectRatio="none" aria-hidden="true">{arcs}</svg>'
    style = f"<style>{', '.join(lit)} {{ --cndp-lit: 1 }}</style>"
    return f'{style}<div class="cndp-map">{picture}<ol>{items}</ol></div>' if results else ""


def fill(app: Any, articles: dict[str, Tag], titles: dict[str, str]) -> None:
    file = Path(app.outdir, f"{PAGE}.html")
    if PAGE in app.env.found_docs:
        parts = {"summaries": _summaries(articles, titles), "map": _map(results_in(articles))}
        text = _PLACE.sub(lambda place: parts.get(place[1], place[0]), file.read_text(encoding="utf-8"))
        file.write_text(text, encoding="utf-8")
