"""Follow the pages for lecturers, command by command."""

import os
import subprocess
import sys
from pathlib import Path

from markdown_it import MarkdownIt
from uv import find_uv_bin

from tests.browsing import ROOT


def blocks(page, language):
    tokens = MarkdownIt().parse((ROOT / f"docs/{page}.md").read_text())
    return [token.content for token in tokens if token.type == "fence" and token.info == language]


def environment(desk):
    """That of a terminal in which the manual's environment is active, or will be."""
    path = os.pathsep.join([str(desk / "cndp-env/bin"), str(Path(sys.executable).parent), os.environ["PATH"]])
    return {**os.environ, "PATH": path, "VIRTUAL_ENV": str(desk / "cndp-env"), "PYTHONPATH": ""}


def shell(desk, commands, folder=None):
    """uv stands in for pip, which would take minutes."""
    script = f'pip() {{ "{find_uv_bin()}" pip "$@"; }}\n{commands}'
    options = {"cwd": folder or desk, "env": environment(desk), "capture_output": True, "text": True}
    result = subprocess.run(["bash", "-e", "-c", script], **options)
    assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
    return result.stdout
