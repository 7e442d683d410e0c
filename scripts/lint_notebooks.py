"""Run ruff on the code cells of the chapters and decks, which it reads only as .ipynb files."""

import subprocess
import sys
import tempfile
from pathlib import Path

import jupytext

ROOT = Path(__file__).parents[1]

with tempfile.TemporaryDirectory() as folder:
    for path in ROOT.glob("notebooks/**/*.md"):
        jupytext.write(jupytext.read(path), Path(folder, f"{path.stem}.ipynb"))
    options = ["--config", str(ROOT / "pyproject.toml"), "--config", "lint.isort.known-first-party = ['cndp']"]
    sys.exit(subprocess.call([sys.executable, "-m", "ruff", "check", *options, folder]))
