"""The finished pages of the site, bound into one for printing, with a title, contents, solutions and an index."""

import html
import json
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

import matplotlib
from bs4 import BeautifulSoup, Tag
from sphinx import addnodes

from .._scene import SCRIPTS, STYLE
from .edition import ROOM_TO_WORK
from .index import index
from .overview import WORK
from .reference import INDEX

_PRINT = Path(__file__).with_name("print")
_FONTS = {  # matplotlib ships these, so the book looks the same wherever it is printed
    "STIXGeneral": "font-family: Text",
    "STIXGeneralItalic": "font-family: Text; font-style: italic",
    "STIXGeneralBol": "font-family: Text; font-weight: bold",
    "STIXGeneralBolIta": "font-family: Text; font-style: italic; font-weight: bold",
    "DejaVuSans": "font-family: Labels",
    "DejaVuSans-Bold": "font-family: Labels; font-weight: bold",
    "DejaVuSansMono": "font-family: Code",
}
_FOR_THE_SCREEN = (
    ".headerlink, .toctree-wrapper, .tag_hide-input details, summary, .cndp-answer, .cndp-cell, #another-one-like-this"
)


def _place(page: str, anchor: str = "") -> str:
    """A name that is unique in the whole book, and that a PDF keeps as it is."""
    return re.sub(r"[^A-Za-z0-9-]", "_", f"{page}--{unquote(anchor)}")


def _markup(text: str) -> BeautifulSoup:
    return BeautifulSoup(text, "html.parser")


def _order(app: Any) -> list[str]:
    """The pages as the arrows at their feet lead through them. That of the reader's work is empty on paper."""
    relations = app.env.collect_relations()
    pages = [app.config.root_doc]
    while relations[pages[-1]][2]:
        pages.append(relations[pages[-1]][2])
    return [page for page in pages if page != WORK]


def _relink(article: Tag, page: str, pages: list[str], site: Path) -> None:
    """Links stay within the book. One that leads to no printed page becomes text."""
    for element in article.select("[id]"):
        element["id"] = _place(page, str(element["id"]))
    for image in article.select("img:not([src*=':'])"):
        image["src"] = (site / page).parent.joinpath(unquote(str(image["src"]))).resolve().as_uri()
    for link in article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        file = posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address.path)))
        target = file.removesuffix(".html") if address.path else page
        if address.scheme:
            continue
        if target in pages:
            link["href"] = f"#{_place(target, address.fragment)}"
        else:
            link.unwrap()


def _still(explorer: Tag) -> None:
    """Keep the picture that an explorer has for print, or else its first, with its formulas and its settings."""
    data = json.loads(str(explorer.select("script")[0].string))
    first = data["still"] or data["first"]
    lines = "".join(
        f"<span class=math>{html.escape(words)} \\({html.escape(latex)}\\)</span>" for words, latex in first["formulas"]
    )
    shown = f" Here {'; '.join(data['settings'])}." if data["settings"] else ""
    explorer.replace_with(
        _markup(
            f'<figure class="still"><div data-scene="{html.escape(json.dumps(first))}"></div><p>{lines}</p>'
            f"<figcaption>An explorer, which moves on the website and in JupyterLab.{html.escape(shown)}</figcaption>"
            "</figure>"
        )
    )


def _take_solutions(article: Tag, numbers: dict[str, int]) -> str:
    """Cut out each solution with its code, and leave the number of its page."""
    taken = ""
    for solution in article.select(".solution"):
        place = str(solution["id"])
        link = solution.select_one(".admonition-title a")
        exercise = article.find(id=str(link["href"])[1:]) if link else None
        if isinstance(exercise, Tag):
            exercise.append(
                _markup(f'<a class="onward" href="#{place}">Solution on page {numbers.get(place, 999)}</a>')
            )
        code = solution.find_next_sibling()
        if isinstance(code, Tag) and "tag_hide-cell" in code.get_attribute_list("class"):
            solution.append(code)
        taken += str(solution.extract())
    return taken


def _article(site: Path, page: str, pages: list[str]) -> Tag:
    article = _markup((site / f"{page}.html").read_text(encoding="utf-8")).select("article.bd-article")[0]
    for element in article.select(_FOR_THE_SCREEN):
        element.extract()
    for room_to_work in [cell for cell in article.select("div.cell") if cell.get_text().strip() == ROOM_TO_WORK]:
        room_to_work.extract()
    for folded in article.select("details"):
        folded.unwrap()
    for explorer in article.select(".cndp-explorer"):
        _still(explorer)
    _relink(article, page, pages, site)
    return article


def _head(site: Path, titles: list[str]) -> str:
    """The styles and scripts. Each chapter has a kind of page of its own, with its title at the top."""
    fonts = Path(matplotlib.get_data_path(), "fonts/ttf")
    rules = [f'@font-face {{ {face}; src: url("{(fonts / name).as_uri()}.ttf") }}' for name, face in _FONTS.items()]
    for i, title in enumerate(titles):
        rules.append(f"@page chapter{i} {{ @top-center {{ content: {json.dumps(title, ensure_ascii=False)} }} }}")
    styles = [site / "_static/pygments.css", STYLE, site / "_static/revision.css", _PRINT / "book.css"]
    scripts = [*SCRIPTS, site / "_static/punctuation.js", _PRINT / "book.js", site / "_static/mathjax/tex-chtml.js"]
    head = "".join(f'<link rel="stylesheet" href="{path.as_uri()}">' for path in styles)
    head += "".join(f'<script defer src="{path.as_uri()}"></script>' for path in scripts)
    return f'<meta charset="utf-8">{head}<style>{"".join(rules)}</style>'


def volume(app: Any, numbers: dict[str, int]) -> str:
    """The book's HTML. `numbers` has the page of each place, as far as it is known."""
    site = Path(app.outdir).resolve()
    pages = _order(app)
    trees = app.env.tocs[app.config.root_doc].findall(addnodes.toctree)
    parts = {tree["includefiles"][0]: tree.get("caption") for tree in trees if tree["includefiles"]}
    articles = {page: _article(site, page, pages) for page in pages}
    titles = {page: article.select("h1")[0].text for page, article in articles.items()}
    solutions = ""
    for page, article in articles.items():
        taken = _take_solutions(article, numbers)
        solutions += f"<h2>{html.escape(titles[page])}</h2>{taken}" if taken else ""
    entries = index(articles, _place("notebooks/bibliography"), numbers)
    back = [("solutions", "Solutions", f"<h1>Solutions</h1>{solutions}")] if solutions else []
    if entries:
        back.append(("the-index", "Index", entries))
    if back:
        parts[back[0][0]] = "At the back"
    chapters = [(page, titles[page], article.decode_contents()) for page, article in articles.items()] + back

    contents = ""
    text = ""
    for i, (page, title, markup) in enumerate(chapters):
        place = _place(page)
        contents += f'<p class="part">{html.escape(parts[page])}</p>' if parts.get(page) else ""
        line = f'<a href="#{place}"><span>{html.escape(title)}</span><span>{numbers.get(place, 999)}</span></a>'
        contents += "" if page.startswith(f"{INDEX}/") else line  # the reference has an index of its own
        text += f'<article id="{place}" style="page: chapter{i}">{markup}</article>'
    name = html.escape(app.config.html_title)
    return (
        f'<!doctype html><html lang="en" data-theme="light">{_head(site, [title for _, title, _ in chapters])}<body>'
        f'<header><p id="title">{name}</p><p>{html.escape(app.cndp.subtitle)}</p>'
        f'<img alt="" src="{(site / "_static/favicon.svg").as_uri()}"><p>{html.escape(app.config.author)}</p></header>'
        f"<nav><h1>Contents</h1>{contents}</nav>{text}</body></html>"
    )
