"""The library alone as a wheel, for downloaded notebooks and for the website's Python.

The whole package would install its own JupyterLab over the one that the reader is working in.
"""

import base64
import functools
import hashlib
import io
import re
import zipfile
from importlib import metadata
from pathlib import Path

from .._version import __version__
from ..exercises._answers import WITHHELD

_PACKAGE = Path(__file__).parents[1]
_LEFT_OUT = {"_cli", "_lab", "_site", "_homework", "_course", "__main__.py", "__pycache__"}
_NEEDED = {"anywidget", "contourpy", "matplotlib", "networkx", "numpy", "pooch", "scipy", "sympy", "tqdm"}
_NEEDED |= {"ipython", "pillow", "pygments", "python-calamine", "traitlets"}
_ANSWERS = "cndp/exercises/answers.toml"
WHEEL = f"cndp-{__version__}-py3-none-any.whl"


def _description() -> str:
    """The package's own requirements. anywidget brings ipywidgets, in any version, so Colab keeps its own."""
    lines = ["Metadata-Version: 2.1", "Name: cndp", f"Version: {__version__}", "Requires-Python: >=3.11"]
    needed = [each for each in metadata.requires("cndp") or [] if re.split(r"[^\w-]", each)[0] in _NEEDED]
    return "\n".join([*lines, *(f"Requires-Dist: {each}" for each in needed)]) + "\n"


def _without_answers(table: str, names: frozenset[str]) -> str:
    def entry(found: re.Match[str]) -> str:
        return f'[{found[1]}]\nhint = "{WITHHELD}"\n\n' if found[1] in names else found[0]

    return re.sub(r"^\[([\w-]+)\].*?(?=^\[|\Z)", entry, table, flags=re.MULTILINE | re.DOTALL)


@functools.cache  # a build needs it twice
def library_wheel(withheld: frozenset[str]) -> bytes:
    """It lacks the answers and hints of the exercises that have these names."""
    files = {}
    for path in sorted(_PACKAGE.rglob("*")):
        name = path.relative_to(_PACKAGE.parent)
        if path.is_file() and _LEFT_OUT.isdisjoint(name.parts):
            files[name.as_posix()] = path.read_bytes()
    files[_ANSWERS] = _without_answers(files[_ANSWERS].decode(), withheld).encode()
    info = f"cndp-{__version__}.dist-info"
    files[f"{info}/METADATA"] = _description().encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nGenerator: cndp\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = ""
    for member, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        record += f"{member},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as wheel:
        for member, data in files.items():
            wheel.writestr(zipfile.ZipInfo(member), data, zipfile.ZIP_DEFLATED)  # with a fixed date
    return buffer.getvalue()
