"""Fetch the parts of the website's Python once, and keep them in the user's cache, ready to be served."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

import pooch
from sphinx.errors import SphinxError

from ..._formats.files import checksum
from .packer import pack, unpack

_HERE = Path(__file__).parent
_PARTS = tomllib.loads((_HERE / "parts.toml").read_text(encoding="utf-8"))
_PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", "--retries=1", "--timeout=30")
_BINARY = ("--no-deps", "--only-binary=:all:")
_RECENT_NODE = "process.exit(parseInt(process.versions.node) >= 20 ? 0 : 1)"


class NotFetched(SphinxError):
    category = "The website has no Python"


def _run(*command: object, folder: Path) -> None:
    result = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True, errors="replace")
    if result.returncode:
        lines = [line for line in result.stderr.splitlines() if "error" in line.lower()]
        raise NotFetched(lines[0].strip()[:200] if lines else f"{command[0]} has failed")


def _node(folder: Path) -> tuple[str, list[str]]:
    """The commands for Node.js and for npm. A machine without them gets both by pip, for this one use."""
    node = shutil.which("node")
    npm = shutil.which("npm")
    if node and npm and subprocess.run([node, "-e", _RECENT_NODE], capture_output=True).returncode == 0:
        return node, [npm]
    _run(*_PIP, "install", *_BINARY, "--no-compile", "--target=node", _PARTS["node"], folder=folder)
    [node] = [str(path) for name in ("node", "node.exe") for path in folder.glob(f"node/**/{name}") if path.is_file()]
    [npm] = map(str, folder.glob("node/**/npm-cli.js"))
    return node, [node, npm]


def _check(files: list[Path]) -> None:
    """The downloads must be the very files that parts.toml names."""
    due = {*_PARTS["pip"].values(), *_PARTS["npm"].values()}
    for file in files:
        if checksum(file.read_bytes()) not in due:
            raise NotFetched(f"{file.name} has not the checksum that parts.toml gives")


def download(folder: Path) -> str:
    """Download the parts into this folder, check them and unpack them. Returns the command for Node.js."""
    platform = (f"--platform={_PARTS['platform']}", f"--python-version={_PARTS['python']}")
    _run(*_PIP, "download", *_BINARY, *platform, *_PARTS["pip"], folder=folder)
    node, npm = _node(folder)
    _run(*npm, "pack", "--ignore-scripts", "--fetch-retries=1", *_PARTS["npm"], folder=folder)
    downloads = [*folder.glob("*.whl"), *folder.glob("*.tgz")]
    _check(downloads)
    unpack(downloads, folder)
    return node


def fetched_parts() -> Path:
    """The folder with the files to serve. It raises `NotFetched` if they are not in the cache and cannot be had."""
    recipe = b"".join(path.read_bytes() for path in sorted(_HERE.iterdir()) if path.is_file())
    kept = Path(pooch.os_cache("cndp"), f"python-{checksum(recipe, 12)}")
    if kept.is_dir():
        return kept
    try:
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=kept.parent) as name:
            folder = Path(name)
            node = download(folder)
            _run(node, _HERE / "compile.mjs", folder, folder=folder)
            made = pack(folder)
            if not kept.is_dir():  # another build may have been quicker
                made.rename(kept)
    except OSError as error:
        raise NotFetched(str(error)) from None
    return kept
