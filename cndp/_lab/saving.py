"""Undo what Jupyter changes in a notebook that is only run, unfolded and saved. None of that is editing."""

from pathlib import Path

# Every header that chapters have been released with, newest first. JupyterLab writes that one back as it is.
HEADERS = [path.read_text() for path in sorted(Path(__file__).parent.glob("headers/*.txt"), reverse=True)]
_WRITTEN_BY_JUPYTEXT = {"text_representation", "notebook_metadata_filter", "default_lexer"}
_VIEW = {"jupyter", "collapsed", "scrolled"}  # what is folded or scrolled on the screen
_DEFAULTS = [("editable", True), ("slideshow", {"slide_type": ""}), ("tags", []), ("raw_mimetype", "")]
_FOLDED = {"hide-input", "hide-cell"}  # the book folds the cells with these tags, and no others


def without_defaults(metadata: dict) -> dict:
    """A cell's metadata without what the Property Inspector writes into each cell that it shows. So says opening.js."""
    return {name: value for name, value in metadata.items() if (name, value) not in _DEFAULTS}


def _has_our_header(notebook: dict) -> bool:
    """Whether the metadata hold only what we wrote, and what jupytext adds."""
    metadata = notebook["metadata"]
    if set(metadata) != {"jupytext", "kernelspec"} or not set(metadata["jupytext"]) <= _WRITTEN_BY_JUPYTEXT:
        return False
    return metadata["kernelspec"].get("name") == "python3"


def _refold(cell: dict) -> None:
    """Fold the cell as the book does, whatever the reader has folded or unfolded."""
    metadata = {name: value for name, value in without_defaults(cell["metadata"]).items() if name not in _VIEW}
    if _FOLDED & set(metadata.get("tags", [])):
        metadata["jupyter"] = {"source_hidden": True}
    cell["metadata"] = dict(sorted(metadata.items()))


def originals(data: bytes) -> list[bytes]:
    """The files that these bytes may have been before they were saved. For anything but a chapter there are none."""
    import jupytext  # slow to load, and needed only after an upgrade

    try:
        notebook = jupytext.reads(data.decode().replace("\r\n", "\n"), "md:myst")
        if not _has_our_header(notebook):
            return []
        for cell in notebook.cells:
            _refold(cell)
        body = jupytext.writes(notebook, "md:myst").partition("\n---\n")[2]
    except Exception:  # jupytext has no error of its own, and whatever it cannot read is the reader's work
        return []
    texts = [header + body for header in HEADERS]
    return [text.replace("\n", end).encode() for text in texts for end in ("\n", "\r\n")]
