"""MyST's theorems, exercises and references as plain Markdown, for slides and for notebooks without jupyterlab-myst."""

import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

DIRECTIVE = re.compile(
    r"^(?P<fence>:{3,}|`{3,}) *\{(?P<domain>prf:)?(?P<kind>\w+)\} *(?P<title>[^\n]*)\n"
    r"(?P<options>(?::\w+:[^\n]*\n)*)(?P<body>.*?)^(?P=fence) *$",
    re.MULTILINE | re.DOTALL,
)
_LABEL = re.compile(r"^:label: *(\S+)", re.MULTILINE)
_EQUATION = re.compile(r"\$\$ \((\S+)\)$", re.MULTILINE)
_REFERENCE = re.compile(r"\{(?:eq|prf:ref)\}`([^`]+)`")
_FRAME = '<div class="cndp-block" style="border-left: 3px solid #a9b7c5; padding-left: 1em; margin-bottom: 1em">'


def chapter_of(path: PurePath) -> int:
    """A page has the number with which its file's name starts, or 0 for none. A deck has none. So says numbers.js."""
    found = re.match(r"(\d+)-", path.name)
    return int(found[1]) if found and path.parent.name != "lectures" else 0


def slide_type(cell: Any) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type", ""))


def directives(kind: str, text: str) -> list[re.Match[str]]:
    """Those of one kind, such as "exercise", that lie within no other."""
    return [each for each in DIRECTIVE.finditer(text) if each["kind"] == kind]


def label_of(directive: re.Match[str]) -> str:
    found = _LABEL.search(directive["options"])
    return found[1] if found else ""


class Page:
    """It counts through one page. `names` has what each label is called, as in Lemma 5.2 or (5.1)."""

    def __init__(self, chapter: int) -> None:
        self.prefix = f"{chapter}." if chapter else ""
        self.counts: Counter[str] = Counter()
        self.names: dict[str, str] = {}

    def _number(self, kind: str) -> str:
        self.counts[kind] += 1
        return f"{self.prefix}{self.counts[kind]}"

    def _equation(self, label: re.Match[str]) -> str:
        number = self._number("equation")
        self.names[label[1]] = f"({number})"
        return f"\\tag{{{number}}}\n$$"

    def _block(self, directive: re.Match[str]) -> str:
        kind = directive["kind"]
        title = directive["title"]
        name = kind.capitalize()
        if (directive["domain"] or kind == "exercise") and ":nonumber:" not in directive["options"]:
            name += f" {self._number(kind)}"
        self.names[label_of(directive)] = name
        body = DIRECTIVE.sub(self._block, directive["body"].strip())
        if kind == "proof":
            return f"**Proof.**\n\n{body} ∎" if not body.endswith("$$") else f"**Proof.**\n\n{body}\n\n∎"
        if kind == "solution":
            title = f"Solution to {self.names.get(title, 'the exercise')}"
        elif kind != "admonition":
            title = f"{name} ({title})" if title else name
        if "dropdown" in directive["options"]:
            return f"<details><summary><b>{title}</b></summary>\n\n{body}\n\n</details>"
        return f"{_FRAME}\n\n**{title}**\n\n{body}\n\n</div>"

    def blocks(self, text: str) -> str:
        """The next part of the page. Its references stay, since they may point ahead."""
        return DIRECTIVE.sub(self._block, _EQUATION.sub(self._equation, text))


def _names_in_chapters(folder: Path) -> dict[str, str]:
    """As links from a deck."""
    names = {}
    for path in sorted(folder.glob("*.md")):
        page = Page(chapter_of(path))
        page.blocks(path.read_text(encoding="utf-8", errors="replace"))
        for label, name in page.names.items():
            names[label] = f"[{name}](../{quote(path.name)}#{label})"
    return names


def make_plain(cells: Iterable[Any], chapter: int = 0, chapters: Path | None = None) -> None:
    """Rewrite the Markdown cells. A deck may also refer to the labels of the chapters in a folder."""
    page = Page(chapter)
    texts = [cell for cell in cells if cell.cell_type == "markdown"]
    for cell in texts:
        cell.source = page.blocks(cell.source)
    names = page.names
    if chapters and any(label not in names for cell in texts for label in _REFERENCE.findall(cell.source)):
        names = _names_in_chapters(chapters) | names
    for cell in texts:
        cell.source = _REFERENCE.sub(lambda label: names.get(label[1], label[1]), cell.source)
