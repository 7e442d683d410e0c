"""Undo what Jupyter changes in a notebook that is only run, unfolded and saved. None of that is editing."""

_FORMAT = """\
  text_representation:
    extension: .md
    format_name: myst
    format_version: 0.13
"""
# Every header that chapters have been released with. JupyterLab writes the first one back as it is.
HEADERS = (
    f"""\
---
jupytext:
  notebook_metadata_filter: -jupytext.text_representation.jupytext_version
{_FORMAT}kernelspec:
  name: python3
  display_name: Python 3 (ipykernel)
  language: python
---
""",
    f"""\
---
jupytext:
{_FORMAT}kernelspec:
  display_name: Python 3
  language: python
  name: python3
---
""",
)
_WRITTEN_BY_JUPYTEXT = {"text_representation", "notebook_metadata_filter", "default_lexer"}
_VIEW = {"jupyter", "collapsed", "scrolled"}  # what is folded or scrolled on the screen
_FOLDED = {"hide-input", "hide-cell"}  # the book folds the cells with these tags, and no others


def _has_our_header(notebook: dict) -> bool:
    """Whether the metadata hold only what we wrote, and what jupytext adds."""
    metadata = notebook["metadata"]
    if set(metadata) != {"jupytext", "kernelspec"} or not set(metadata["jupytext"]) <= _WRITTEN_BY_JUPYTEXT:
        return False
    return metadata["kernelspec"].get("name") == "python3"


def _refold(cell: dict) -> None:
    """Fold the cell as the book does, whatever the reader has folded or unfolded."""
    metadata = {name: value for name, value in cell["metadata"].items() if name not in _VIEW}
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
