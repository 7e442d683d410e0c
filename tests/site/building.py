"""Build a small book of one's own, as a lecturer would, and look into what comes out."""

import subprocess
import sys
import zipfile

import yaml
from pypdf import PdfReader

from cndp._lab import course
from cndp._lab.saving import HEADERS
from tests.browsing import ROOT


def notebook(text, title="A page"):
    return f"{HEADERS[0]}\n# {title}\n\n{text}"


def cell(code, *tags):
    return f"```{{code-cell}} ipython3\n:tags: {list(tags)}\n\n{code}\n```\n"


def build(folder, pages=None, toc=None, options=(), fails=False, **settings):
    """Copy the course, write these files into notebooks/, and run `cndp book`. Gives all that it prints.

    Without a `toc`, the book has the pages that are no decks, and the first leads it. With neither, the contents stay
    as they are. `settings` replace those of the book's _config.yml.
    """
    course.copy_to(folder)
    for name, text in (pages or {}).items():
        (folder / "notebooks" / name).write_text(text)
    if pages and not toc:
        root, *others = (f"notebooks/{name}" for name in pages if "/" not in name)
        toc = {"root": root} | ({"chapters": [{"file": name} for name in others]} if others else {})
    if toc:
        (folder / "_toc.yml").write_text(yaml.safe_dump({"format": "jb-book", **toc}))
    if folder != ROOT:
        (folder / "_config.yml").write_text(
            yaml.safe_dump(yaml.safe_load((ROOT / "_config.yml").read_text()) | settings)
        )
    command = [sys.executable, "-P", "-m", "cndp", "book", folder, *options]
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert bool(result.returncode) == fails, result.stdout[-5000:]
    return result.stdout


def unpacked(path):
    """A file's bytes, and the contents of an archive or the text of a PDF."""
    data = path.read_bytes()
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            data += b"".join(map(archive.read, archive.namelist()))
    if data.startswith(b"%PDF"):
        data += " ".join(page.extract_text() for page in PdfReader(path).pages).encode()
    return data


def holding(folder, word):
    """The published files that hold the word."""
    files = [path for path in (folder / "_build/html").rglob("*") if path.is_file()]
    return sorted(path.name for path in files if word.encode() in unpacked(path))
