"""A chapter as a notebook for plain Jupyter and Colab, which know no MyST. The numbers are those of the website."""

import base64
import mimetypes
import re
from collections import Counter
from pathlib import Path
from urllib.parse import unquote

import jupytext
import nbformat

_DIRECTIVE = re.compile(
    r"^:::\{(?:prf:)?(?P<kind>\w+)\} *(?P<title>[^\n]*)\n(?P<options>(?::\w+:[^\n]*\n)*)(?P<body>.*?)^:::$",
    re.MULTILINE | re.DOTALL,
)
_LABEL = re.compile(r"^:label: *(\S+)", re.MULTILINE)
_EQUATION = re.compile(r"^\$\$ \((\S+)\)$", re.MULTILINE)
_REFERENCE = re.compile(r"\{(?:eq|prf:ref)\}`([^`]+)`")
_LINK = re.compile(r"(!?)\[([^\[\]]*)\]\((?!\w+:|#)([^)#\s]+)(#[^)\s]*)?\)")
_FRAME = '<div style="border-left: 3px solid #a9b7c5; padding-left: 1em; margin-bottom: 1em">'


def _names(text: str, chapter: str) -> dict[str, str]:
    """What each label is called, as in Lemma 5.2 or (5.1)."""
    prefix = f"{chapter}." if chapter else ""
    names = {label: f"({prefix}{count})" for count, label in enumerate(_EQUATION.findall(text), 1)}
    counts: Counter[str] = Counter()
    for directive in _DIRECTIVE.finditer(text):
        kind = directive["kind"]
        counts[kind] += 1
        for label in _LABEL.findall(directive["options"]):
            names[label] = f"{kind.capitalize()} {prefix}{counts[kind]}"
    return names


def _block(directive: re.Match[str], names: dict[str, str]) -> str:
    kind = directive["kind"]
    title = directive["title"]
    body = directive["body"].strip()
    label = _LABEL.search(directive["options"])
    if kind == "proof":
        return f"**Proof.**\n\n{body} ∎" if not body.endswith("$$") else f"**Proof.**\n\n{body}\n\n∎"
    if kind == "solution":
        title = f"Solution to {names.get(title, 'the exercise')}"
    elif kind != "admonition":
        name = names[label[1]] if label else kind.capitalize()
        title = f"{name} ({title})" if title else name
    if "dropdown" in directive["options"]:
        return f"<details><summary><b>{title}</b></summary>\n\n{body}\n\n</details>"
    return f"{_FRAME}\n\n**{title}**\n\n{body}\n\n</div>"


def _link(link: re.Match[str], folder: Path) -> str:
    """A picture goes into the notebook, and another chapter is a notebook too. Any other link leads nowhere."""
    is_picture, text, target, anchor = link.groups("")
    file = folder / unquote(target)
    if is_picture and file.is_file():
        return f"![{text}](data:{mimetypes.guess_type(file)[0]};base64,{base64.b64encode(file.read_bytes()).decode()})"
    if file.suffix == ".md" and file.parent == folder:
        return f"[{text}]({target.removesuffix('.md')}.ipynb{anchor})"
    return text


def _markdown(text: str, names: dict[str, str], folder: Path) -> str:
    text = _EQUATION.sub(lambda label: f"\\tag{{{names[label[1]].strip('()')}}}\n$$", text)
    text = _DIRECTIVE.sub(lambda directive: _block(directive, names), text)
    text = _REFERENCE.sub(lambda label: names.get(label[1], label[1]), text)
    text = re.sub(r"^```\{eval-rst\}.*?^```$", "*(Listed on the website.)*", text, flags=re.MULTILINE | re.DOTALL)
    return _LINK.sub(lambda link: _link(link, folder), text)


def plain_notebook(path: Path, chapter: str, installation: str) -> nbformat.NotebookNode:
    """The chapter with this number, without outputs, and with the code of the installation as its first cell."""
    notebook = jupytext.read(path)
    notebook.metadata.pop("jupytext", None)
    names = _names(path.read_text(encoding="utf-8"), chapter)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = _markdown(cell.source, names, path.parent)
        elif cell.metadata.get("jupyter", {}).get("source_hidden") and cell.source.startswith("# "):
            cell.metadata["cellView"] = "form"  # this is how Colab folds a cell
            cell.source = f"# @title {cell.source[2:]}"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(installation))
    notebook.nbformat_minor = 5
    for place, cell in enumerate(notebook.cells):
        cell.id = f"cell-{place}"  # random ones would change the file with every build
    return notebook
