"""Record the chapters as they stand as the book's own, so that JupyterLab runs them on opening.

The same goes for the exercises, which the website then gives the book's answers, and for the decks' notes, which it
publishes. Those of earlier editions stay on record, since readers' copies still have them.
"""

import json
from collections.abc import Iterable

import jupytext

from cndp._formats.files import checksum
from cndp._lab import course
from cndp._lab.myst import directives, slide_type
from cndp._site import texts


def checksums() -> dict[str, str]:
    chapters = sorted(course.SOURCE.glob("notebooks/*.md"))
    return {path.name: checksum(path.read_bytes()) for path in chapters}


def digests(pages: Iterable[str]) -> dict[str, list[str]]:
    """Those on record, with those of these pages."""
    known = json.loads(texts.DIGESTS.read_bytes())
    for page in pages:
        known["exercises"] += [texts.digest(texts.asked(each)) for each in directives("exercise", page)]
        cells = jupytext.reads(page, "md:myst").cells if "slide_type" in page else []
        known["notes"] += [texts.digest(cell.source) for cell in cells if slide_type(cell) == "notes"]
    return {kind: sorted(set(found)) for kind, found in known.items()}


def present_digests() -> dict[str, list[str]]:
    return digests(path.read_text(encoding="utf-8") for path in course.SOURCE.glob("notebooks/**/*.md"))


if __name__ == "__main__":
    course.CHECKSUMS.write_text(json.dumps(checksums(), indent=1) + "\n")
    texts.DIGESTS.write_text(json.dumps(present_digests(), indent=0) + "\n")
