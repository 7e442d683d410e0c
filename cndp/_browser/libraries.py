"""The libraries that the website's Python fetches at their first import."""

import importlib
import sys
import zlib
from collections.abc import Callable, Collection
from importlib.machinery import ModuleSpec, PathFinder
from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import ZipFile

FOLDER = Path("/lib/fetched")


class Fetcher:
    """Python asks it for each module that is not found otherwise. `fetch` gives a library's archive, or None."""

    def __init__(self, names: Collection[str], fetch: Callable[[str], Any]) -> None:
        self.names = names
        self.fetch = fetch

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        library = "sympy" if name == "mpmath" else name
        if library not in self.names:
            return None
        data = self.fetch(library)
        if not data:
            raise ConnectionError(f"The library {library} could not be loaded. Check the connection, and try again.")
        content = zlib.decompress(data.to_bytes())
        archive = ZipFile(BytesIO(content))
        place = FOLDER / library
        FOLDER.mkdir(exist_ok=True)
        if any(member.endswith(".so") for member in archive.namelist()):  # which cannot be loaded from an archive
            archive.extractall(place)
        else:
            place.write_bytes(content)
        sys.path.append(str(place))
        return PathFinder.find_spec(name, [str(place)])


def fetch_at_first_import() -> None:
    worker = importlib.import_module("cndp_worker")  # which _site/static/worker.js provides
    sys.meta_path.append(Fetcher(list(worker.libraries), worker.library))
