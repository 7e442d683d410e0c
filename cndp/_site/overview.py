"""What one page says about all the others. It is read from the finished pages, so it holds only what they show."""

import json
import re
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag

from .._engine.grammar import SPELLINGS
from .._formats.files import checksum
from .._lab.myst import chapter_of
from . import revision
from .downloads import FOLDER
from .python import STUDIO
from .wheel import WHEEL

SCRIPT = "course.js"
WORK = "notebooks/my-work"


def _exercise(exercise: Tag) -> dict[str, Any]:
    """With the box or the `program` that checks it, and the keys of the `cells` between it and its solution."""
    number, title = revision.name_of(exercise)
    stars = "★" * title.count("★")
    form = exercise.select_one(".cndp-answer")
    cells = []
    for sibling in exercise.find_next_siblings():
        if not {"exercise", "solution"}.isdisjoint(sibling.get_attribute_list("class")) or sibling.name == "section":
            break
        cells += [json.loads(str(each["data-cell"])) for each in sibling.select(".cell_input > [data-cell]")]
    return {
        "id": exercise["id"],
        "number": number,
        "title": title.replace("★", "").strip(),
        "stars": stars,
        "box": form and json.loads(str(form["data-exercise"])) | {"hint": "", "precision": ""},
        "program": next((cell["key"] for cell in cells if cell["isExercise"] and not cell["lacks"]), None),
        "cells": [cell["key"] for cell in cells],
    }


def _page(page: str, title: str, article: Tag) -> dict[str, Any]:
    practice = article.find("script", string=re.compile('"task":{'))
    section = practice and practice.find_parent("section")
    exercises = list(map(_exercise, article.select("div.exercise")))
    return {"page": page, "title": title, "exercises": exercises, "practice": section and section["id"]}


def add_scripts(app: Any, page: str, *_: object) -> None:
    if page == WORK:
        for name in ("merging.js", "mywork.js"):
            app.add_js_file(name, priority=600, defer="defer")


def write_overviews(app: Any, error: Exception | None) -> None:
    """Write the list of exercises for progress.js, and fill the page for revision."""
    if error or app.builder.format != "html":
        return
    articles = {}
    titles = {}
    for page in app.config.cndp_pages + sorted(app.env.found_docs - set(app.config.cndp_pages)):
        text = Path(app.outdir, f"{page}.html").read_text(encoding="utf-8") if page in app.env.found_docs else ""
        if re.search('class="(cndp-cell|exercise|proof)|id="what-to-remember', text):
            articles[page] = BeautifulSoup(text, "html.parser").select("article.bd-article")[0]
            number = chapter_of(Path(page))
            titles[page] = (f"{number}. " if number else "") + app.env.titles[page].astext()
    revision.fill(app, articles, titles)

    course = {
        "pages": [_page(page, titles[page], article) for page, article in articles.items()],
        "spellings": SPELLINGS,
        "studio": STUDIO if STUDIO in app.env.found_docs else "",
        "notebooks": FOLDER,
        "library": f"{FOLDER}/{WHEEL}",
    }
    script = f"const cndpCourse = {json.dumps(course, separators=(',', ':'))};\n".encode()
    Path(app.outdir, "_static", SCRIPT).write_bytes(script)
    # Sphinx gives each script a version for the browser's cache, and this one did not exist then.
    versioned = f'_static/{SCRIPT}?v={checksum(script, 8)}"'.encode()
    for file in Path(app.outdir).rglob("*.html"):
        file.write_bytes(file.read_bytes().replace(f'_static/{SCRIPT}"'.encode(), versioned))
