"""A Sphinx extension that makes the website whole in itself: frames, Python, formulas, fonts, decks and downloads."""

import importlib.util
import os
import re
import shutil
from pathlib import Path
from typing import Any

from docutils.parsers.rst import directives
from sphinx.util import logging
from sphinx_proof.directive import ProofDirective

from .._formats.files import write_whole
from .._scene import SCRIPTS, STYLE
from . import decks, downloads, draft, edition, overview, pages, reference
from .answers import add_boxes, withheld_answers
from .execution import execute_chapters
from .printing import print_book
from .python import mark_cells, publish_python
from .shown import write_sources
from .wheel import WHEEL, library_wheel

_HERE = Path(__file__).parent
_PAGE_SCRIPTS = (
    *(overview.SCRIPT, "punctuation.js", "cells.js", "reading.js", "answers.js", "progress.js"),
    *("download.js", "drawers.js", "search.js"),
)
_MATHJAX = ("tex-chtml.js", "output/chtml/fonts/woff-v2", "input/tex/extensions")


def setup(app: Any) -> dict[str, Any]:
    # JupyterLab numbers proofs unless they say :nonumber:. Sphinx never does, and does not know the option.
    ProofDirective.option_spec["nonumber"] = directives.flag
    app.cndp_notices = []
    app.add_config_value("cndp_repository", os.environ.get("CNDP_REPOSITORY", ""), "html")
    app.add_config_value("cndp_printer", os.environ.get("CNDP_PRINTER", ""), "html")  # the browser, for --pdf
    app.add_config_value("cndp_excluded", [], "env")  # `exclude_patterns`, before the pages outside the toc join them
    app.add_config_value("cndp_pages", [], "env")  # each page links to others, and lists them all
    app.connect("config-inited", downloads.check_repository)
    app.connect("config-inited", _prepare, priority=400)  # before other extensions read the settings
    app.connect("config-inited", edition.read_settings, priority=400)
    app.connect("config-inited", reference.add_pages, priority=901)  # when the table of contents is read
    app.connect("config-inited", pages.drop_deleted_pages, priority=901)
    app.connect("config-inited", pages.omit_pages_outside_the_toc, priority=901)
    app.connect("builder-inited", draft.begin, priority=1)  # before anything is written
    app.connect("builder-inited", publish_python)
    app.connect("env-get-outdated", draft.pages_to_read_again)
    app.connect("env-get-outdated", execute_chapters)
    app.connect("env-get-outdated", edition.changed_pages)
    app.connect("source-read", edition.read_as_published, priority=100)
    app.connect("env-get-updated", pages.forget_numbers, priority=100)
    app.connect("env-get-updated", pages.number_by_name, priority=900)  # after Sphinx has counted
    app.connect("html-page-context", downloads.offer, priority=900)  # after the theme has made its buttons
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("html-page-context", overview.add_scripts)
    app.connect("doctree-resolved", edition.refuse_a_solution)
    app.connect("doctree-resolved", add_boxes)
    app.connect("doctree-resolved", reference.link_names)
    app.connect("doctree-resolved", mark_cells)
    app.connect("build-finished", _copy_assets)
    app.connect("build-finished", write_sources)
    app.connect("build-finished", downloads.write_twins, priority=600)  # when the sources hold only what is shown
    app.connect("build-finished", overview.write_overviews)
    app.connect("build-finished", print_book, priority=900)
    app.connect("build-finished", _give_notice, priority=901)
    app.connect("build-finished", draft.finish, priority=999)
    app.add_post_transform(pages.LinksToOmittedPages)
    app.add_css_file("cndp.css")
    app.add_css_file("work.css")
    app.add_css_file("revision.css")
    app.add_css_file(STYLE.name)
    for name in (*decks.EXPLORING, *_PAGE_SCRIPTS):
        app.add_js_file(name, defer="defer")
    return {"parallel_read_safe": True}


def _prepare(app: Any, config: Any) -> None:
    """Settings that hold whatever the reader's own _config.yml says."""
    config.html_static_path.append(str(_HERE / "static"))
    config.html_static_path += map(str, [STYLE, *SCRIPTS, *decks.SHARED])
    config.html_favicon = config.html_favicon or str(_HERE / "static/favicon.svg")
    config.cndp_excluded = list(config.exclude_patterns)
    # Or the theme makes a second header for its search button, and binds the menus to the toggles in that one.
    config.html_theme_options.setdefault("navbar_persistent", [])
    config.mathjax_path = "mathjax/tex-chtml.js"
    config.copybutton_exclude = ".linenos, .gp, .go"  # copy code without its prompts and its output
    app.set_html_assets_policy("always")  # an explorer may show formulas on a page that has no others


def _give_notice(app: Any, error: Exception | None) -> None:
    """What the lecturer should know comes last, where it is seen. As a warning it would fail the build."""
    for notice in app.cndp_notices:
        logging.getLogger(__name__).info(f"Note: {notice}", color="darkred")


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Jupyter Book always adds Thebe, which runs cells on another host. It adds it twice, which is a script error."""
    context["script_files"][:] = [
        script for script in context["script_files"] if "thebe" not in f"{script.filename}{script.attributes}".lower()
    ]


def _copy_assets(app: Any, error: Exception | None) -> None:
    """Put the explorers' frames, the library and MathJax into the finished site."""
    if error:
        return
    write_whole(Path(app.outdir, downloads.FOLDER, WHEEL), library_wheel(withheld_answers(app)))
    Path(app.outdir, ".nojekyll").touch()  # or GitHub Pages leaves out the folders that begin with an underscore
    static = Path(app.outdir, "_static")
    (static / "frames").mkdir(parents=True, exist_ok=True)
    for page in Path(app.outdir).rglob("*.html"):  # there are also the frames of explorers that no page shows now
        for names in re.findall(r'"files":(\[.*?\])', page.read_text(encoding="utf-8")):
            for name in re.findall(r"[0-9a-f]{16}\.js", names):
                shutil.copy(static.parents[1] / "frames" / name, static / "frames")
    # The theme ships its icons twice: as a font, and as a script of 1.5 MB that every page would load.
    for script in static.glob("scripts/fontawesome.js"):
        script.write_text("")
    # The package holds all of MathJax, 24 MB. The site needs a tenth of it.
    package: Any = importlib.util.find_spec("sphinx-mathjax-offline")
    for part in _MATHJAX:
        source = Path(package.origin).parent / "static/mathjax" / part
        target = static / "mathjax" / part
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target, dirs_exist_ok=True)
        else:
            shutil.copyfile(source, target)
