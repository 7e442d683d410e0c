"""The buttons at the top of a page: its notebook, the library, the PDF, and Binder and Colab."""

import re
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from sphinx.errors import ConfigError

from .._version import __version__
from .draft import PDF
from .plain import plain_notebook
from .shown import shown_notebook
from .wheel import WHEEL

FOLDER = "_sources"  # of the site. The publishing workflow copies its notebooks and the wheel to the branch.
BRANCH = "generated-notebooks"  # Binder and Colab open only what lies in a repository
_GITHUB = "https://github.com/"
_INSTALLATION = Path(__file__).with_name("installation.txt").read_text(encoding="utf-8").strip()  # a first cell


def check_repository(app: Any, config: Any) -> None:
    config.cndp_repository = config.cndp_repository.removesuffix("/").removesuffix(".git")
    if config.cndp_repository and not re.fullmatch(re.escape(_GITHUB) + r"[\w.-]+/[\w.-]+", config.cndp_repository):
        raise ConfigError(
            f"CNDP_REPOSITORY is {config.cndp_repository!r}. Colab opens notebooks from GitHub only, so it must have "
            f"the form {_GITHUB}OWNER/NAME. Leave it unset for a site without Binder and Colab."
        )


def _button(text: str, url: str, tooltip: str, icon: str, label: str) -> dict[str, str]:
    return {"type": "link", "text": text, "url": url, "tooltip": tooltip, "icon": icon, "label": label}


def _launchers(repository: str, page: str) -> dict[str, Any]:
    name = repository.removeprefix(_GITHUB)
    file = quote(f"{page}.ipynb")
    binder = f"https://mybinder.org/v2/gh/{name}/{BRANCH}?urlpath=lab/tree/{file}"
    colab = f"https://colab.research.google.com/github/{name}/blob/{BRANCH}/{file}"
    buttons = [
        _button("Binder", binder, "Run this chapter on Binder", "_static/images/logo_binder.svg", "binder"),
        _button("Colab", colab, "Run this chapter in Colab", "_static/images/logo_colab.png", "colab"),
    ]
    look = {"tooltip": "Run this chapter", "icon": "fas fa-rocket", "label": "launch"}
    return {"type": "group", "buttons": buttons, **look}


def _write_notebook(app: Any, page: str) -> None:
    repository = app.config.cndp_repository
    address = f"{repository}/raw/{BRANCH}/{WHEEL}" if repository else ""
    version = tuple(map(int, __version__.split(".")))
    installation = _INSTALLATION.format(version=version, wheel=WHEEL, address=address)
    target = Path(app.outdir, FOLDER, f"{page}.ipynb")
    target.parent.mkdir(parents=True, exist_ok=True)
    path = Path(app.env.doc2path(page))
    nbformat.write(plain_notebook(path, shown_notebook(app, path, has_keys=True), installation), target)


def write_twins(app: Any, error: Exception | None) -> None:
    """IIS refuses the extensions that it does not know. So download.js fetches copies that end in .bin."""
    folder = Path(app.outdir, FOLDER)
    for file in [*folder.rglob("*.ipynb"), *folder.glob(WHEEL)]:
        shutil.copyfile(file, f"{file}.bin")


def offer(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    """Write the page's notebook, and add the buttons."""
    menu = next((each for each in context.get("header_buttons", []) if each.get("label") == "download-buttons"), None)
    if doctree is None or menu is None:
        return

    def url(name: str) -> str:
        return context["pathto"](name, 1)

    ours = []
    if "kernelspec" in app.env.metadata[page]:
        _write_notebook(app, page)
        notebook = url(f"{FOLDER}/{page}.ipynb")
        ours.append(_button(".ipynb", notebook, "This chapter as a notebook", "fas fa-code", "download-notebook"))
        ours.append(_button("with my code", notebook, "The same, with your changes", "fas fa-pen", "download-mine"))
        library = url(f"{FOLDER}/{WHEEL}")
        ours.append(_button("library", library, "For a notebook that runs offline", "fas fa-box", "download-library"))
        if app.config.cndp_repository:
            context["header_buttons"].insert(0, _launchers(app.config.cndp_repository, page))
    menu["buttons"] = ours + [each for each in menu["buttons"] if each.get("text") != ".ipynb"]
    if app.config.cndp_printer:
        book = _button("PDF", url(PDF), "The whole book as a PDF", "fas fa-book", "download-book")
        context["header_buttons"].insert(0, book)
