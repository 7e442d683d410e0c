"""Run JupyterLab or Jupyter Book, in this process, on a copy of the course."""

import os
import shutil
from pathlib import Path
from urllib.parse import quote

from .._engine import InputError
from .._lab import add_search_paths

_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def takes_a_value(command: str, option: str) -> bool:
    """Whether the word after this option is its value. The program that gets the option is asked."""
    if command == "book":
        from jupyter_book.cli.main import build

        return any(option in each.opts and not (each.is_flag or each.count) for each in build.params[1:])
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    return option.lstrip("-") not in {*serverapp.flags, *LabApp.flags}


def deck(folder: Path, number: int) -> str:
    """The address of a deck on the server."""
    found = sorted(folder.glob(f"notebooks/lectures/{number}-*.md"))
    if found:
        return "/voila/render/" + quote(found[0].relative_to(folder).as_posix())
    decks = ", ".join(sorted(path.name for path in folder.glob("notebooks/lectures/*.md")))
    raise InputError(f"There is no deck {number}. The decks are {decks}.")


def lab(folder: Path, page: str, options: list[str]) -> None:
    """Run JupyterLab on the folder, starting at this page. The reader's options replace ours."""
    from jupyterlab.labapp import LabApp

    add_search_paths()
    os.environ.update(CNDP_LAB="1", JUPYTERLAB_WORKSPACES_DIR=str(folder / ".cndp/workspaces"))
    ours = {"--ServerApp.ip": "127.0.0.1", "--ServerApp.root_dir": folder, "--LabApp.default_url": page}
    if os.name == "posix" and os.geteuid() == 0:  # as in a container, where there is no other user
        ours["--ServerApp.allow_root"] = True
    aliases = {"--ip": "--ServerApp.ip", "--notebook-dir": "--ServerApp.root_dir"}
    given = {aliases.get(name, name) for name in (option.partition("=")[0] for option in options)}
    os.chdir(folder)
    LabApp.launch_instance([*(f"{name}={value}" for name, value in ours.items() if name not in given), *options])


def find_browser() -> str | None:
    """Chromium, or a browser that is built on it."""
    chosen = os.environ.get("CNDP_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS)), None)


def book(folder: Path, options: list[str], pdf: bool, config: str) -> None:
    """Build the website, and the PDF if asked. A warning fails the build. `config` may stand in for _config.yml."""
    from jupyter_book.cli.main import build

    printer = find_browser() if pdf else ""
    if printer is None:
        raise InputError(
            "The PDF is printed by Chromium, Chrome or Edge, in version 131 or later, and none was found. Install one "
            "(on Debian: sudo apt-get install chromium), or set CNDP_CHROMIUM to its path. No TeX is needed."
        )
    os.environ.update(CNDP_PRINTER=printer, CNDP_CONFIG=config, TQDM_DISABLE="1")
    build([str(folder), "--warningiserror", "--keep-going", *(["--config", config] if config else []), *options])
