"""JupyterLab as the book needs it: the reader's copy of the course, the server, the extension and the slides."""

import os
from pathlib import Path

# Jupyter reads these for one run only, so the reader's own settings stay as they are.
SETTINGS = Path(__file__).parent / "jupyter"


def add_search_paths() -> None:
    """Let Jupyter find our settings, our extension and the slides' template."""
    for name in ("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"):
        os.environ[name] = os.pathsep.join(filter(None, (str(SETTINGS), os.environ.get(name))))
