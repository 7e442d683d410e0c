"""Which exercises and speaker's notes are the book's own. texts.json has their digests, from every edition."""

import json
import re
from pathlib import Path

from .._formats.files import checksum

DIGESTS = Path(__file__).with_name("texts.json")
_KNOWN = json.loads(DIGESTS.read_bytes())


def digest(text: str) -> str:
    """It does not depend on where the lines break."""
    return checksum(" ".join(text.split()).encode(), 10)


def asked(exercise: re.Match[str]) -> str:
    """An exercise's label and question."""
    return exercise["options"] + exercise["body"]


def is_the_books(kind: str, text: str) -> bool:
    return digest(text) in _KNOWN[kind]
