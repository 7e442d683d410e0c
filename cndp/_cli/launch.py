"""Start Jupyter or Jupyter Book on a copy of the course."""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote

from .._engine import InputError
from . import course

# Our settings and the slide template. Jupyter reads them for this run only, so the reader's own stay as they are.
SETTINGS = Path(__file__).parent / "jupyter"
WELCOME = f"/lab/tree/{course.WELCOME}"
_PYTHON = (sys.executable, "-P")  # without it, a file random.py in the course folder would replace Python's own
_BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)


def _environment(**variables: object) -> dict[str, str]:
    """Kernels come from this Python, whatever others the reader has registered."""
    return os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"} | {name: str(value) for name, value in variables.items()}


def search_paths() -> dict[str, str]:
    """The environment variables by which Jupyter finds our settings, our extension and the template."""
    names = ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH")
    return {name: os.pathsep.join(filter(None, (str(SETTINGS), os.environ.get(name)))) for name in names}


def _run(command: list[str], environment: dict[str, str]) -> int:
    """Wait for a program to end. Ctrl-C reaches it too, and it may take its time or ask the reader first."""
    program = subprocess.Popen(command, env=environment)
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:
            continue


def deck(folder: Path, number: int) -> str:
    """The address of a deck on the server."""
    found = sorted(folder.glob(f"notebooks/lectures/{number}-*.md"))
    if found:
        return "/voila/render/" + quote(found[0].relative_to(folder).as_posix())
    decks = ", ".join(sorted(path.name for path in folder.glob("notebooks/lectures/*.md")))
    raise InputError(f"There is no deck {number}. The decks are {decks}.")


def lab(folder: Path, page: str | None, options: list[str]) -> int:
    """Run JupyterLab on the folder, starting at this page. The reader's options replace ours."""
    environment = _environment(CNDP_LAB=1, JUPYTERLAB_WORKSPACES_DIR=folder / ".cndp/workspaces", **search_paths())
    ours = {"--ServerApp.ip": "127.0.0.1", "--ServerApp.root_dir": folder, "--LabApp.default_url": page or WELCOME}
    if os.name == "posix" and os.geteuid() == 0:  # as in a container, where there is no other user
        ours["--ServerApp.allow_root"] = True
    aliases = {"--ip": "--ServerApp.ip", "--notebook-dir": "--ServerApp.root_dir"}
    given = {aliases.get(name, name) for name in (option.partition("=")[0] for option in options)}
    command = [*_PYTHON, "-m", "jupyterlab", *(f"{k}={v}" for k, v in ours.items() if k not in given), *options]
    os.chdir(folder)
    if os.name == "posix":
        os.execve(sys.executable, command, environment)  # signals then reach Jupyter itself
    return _run(command, environment)


def find_browser() -> str | None:
    """Chromium, or a browser that is built on it."""
    chosen = os.environ.get("CNDP_CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else _BROWSERS)), None)


def book(folder: Path, options: list[str], pdf: bool = False) -> int:
    """Build the website, and the PDF if asked. A warning fails the build."""
    printer = find_browser() if pdf else ""
    if printer is None:
        raise InputError(
            "The PDF is printed by Chromium, Chrome or Edge, in version 131 or later, and none was found. Install one "
            "(on Debian: sudo apt-get install chromium), or set CNDP_CHROMIUM to its path. No TeX is needed."
        )
    command = [*_PYTHON, "-c", "from jupyter_book.cli.main import main; main()", "build", str(folder)]
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--config", default="")  # which has settings of ours too
    environment = _environment(
        CNDP_PRINTER=printer, CNDP_CONFIG=parser.parse_known_args(options)[0].config, TQDM_DISABLE=1
    )
    return _run([*command, "--warningiserror", "--keep-going", *options], environment)
