"""A Jupyter server extension that brings the course to a server which `cndp lab` did not start, as under JupyterHub.

It takes up the settings that `cndp lab` would give, and keeps a copy of the course in the user's own folder.
"""

import os
import re
from pathlib import Path

from jupyter_core.paths import jupyter_config_path
from jupyter_server.base.handlers import RedirectWithParams
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from traitlets.config import JSONFileConfigLoader

from . import SETTINGS, add_search_paths, course
from .server import manage_kernels, serve


def _link_jupyter_server_extension(server: ServerApp) -> None:
    """Jupyter calls this before it makes its managers. What the administrator has set stays."""
    if "CNDP_LAB" in os.environ:  # `cndp lab` has seen to it
        return
    add_search_paths()
    settings = JSONFileConfigLoader("jupyter_server_config.json", str(SETTINGS)).load_config()
    del settings.ServerApp["jpserver_extensions"]  # which have been found by now
    settings.merge(server.config)
    server.update_config(settings)
    manage_kernels(server)


def _edition_for(folder: Path) -> course.Edition | None:
    """The one that `cndp enable` has left, unless this is the lecturer's own copy, from which it was made."""
    editions = (course.edition_in(Path(place, course.EDITION)) for place in jupyter_config_path())
    edition = next(filter(None, editions), None)
    return edition if edition and Path(edition.origin) != folder.resolve() else None


def _load_jupyter_server_extension(server: ServerApp) -> None:
    if "CNDP_LAB" in os.environ:  # `cndp lab` has seen to it
        return
    serve(server)
    root = Path(server.root_dir).resolve()
    folder = root if course.is_course(root) else root / course.FOLDER
    for private in (folder, root / ".cndp"):  # a home may be open to the machine's other users
        private.mkdir(0o700, exist_ok=True)
    edition = server.web_app.settings["cndp_edition"] = _edition_for(folder)
    os.environ["CNDP_WITHHELD"] = " ".join(edition.withheld if edition else ())  # the kernels inherit it
    for note in course.copy_to(folder, edition):
        server.log.info(note)
    welcome = folder / (edition.welcome if edition else course.WELCOME)
    if server.default_url.removeprefix(server.base_url).strip("/") in ("", "lab") and welcome.exists():
        address = url_path_join(server.base_url, "lab/tree", welcome.relative_to(root).as_posix())
        start = (f"{re.escape(server.base_url)}?", RedirectWithParams, {"url": address, "permanent": False})
        server.web_app.add_handlers(".*$", [start])
