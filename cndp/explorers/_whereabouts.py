"""Where the kernel's notebook lies, and where the book's studio is from there."""

import os
from pathlib import Path


def notebook_file() -> Path:
    """Jupyter's name for it, which may be empty."""
    return Path(os.environ.get("JPY_SESSION_NAME", ""))


def notebook_folder() -> Path:
    file = notebook_file()
    return file.parent if file.is_absolute() and file.parent.is_dir() else Path.cwd()


def way_to_the_studio() -> str:
    """The relative path from a chapter or a deck. It is empty for a notebook that is not in the book."""
    return next((way for way in ("studio.md", "../studio.md") if (notebook_folder() / way).is_file()), "")
