"""A Jupyter server extension that brings the course to a server which `cndp lab` did not start, as under JupyterHub.

It takes up the settings that `cndp lab` would give, and keeps a copy of the course in the user's own folder.
"""

import json
import os
import re
import sys
from pathlib import Path

from jupyter_server.base.handlers import RedirectWithParams
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from traitlets.config import JSONFileConfigLoader

from .._formats.files import write_whole
from . import course, files, launch, outputs


def switch(is_on: bool) -> str:
    """For all servers in this environment. The file is not the package's, so an upgrade leaves it as it is."""
    path = Path(sys.prefix, "etc/jupyter/jupyter_server_config.d/cndp.json")
    write_whole(path, json.dumps({"ServerApp": {"jpserver_extensions": {__name__: is_on}}}).encode())
    path.chmod(0o644)  # the students' servers must read it, whatever the administrator's umask
    return f"From its next start, a Jupyter server in {sys.prefix} {'has' if is_on else 'does not have'} the course."


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _is_from_cndp_lab() -> bool:
    return "CNDP_LAB" in os.environ


def _link_jupyter_server_extension(server: ServerApp) -> None:
    """Jupyter calls this before it makes its managers. What the administrator has set stays."""
    if _is_from_cndp_lab():
        return
    os.environ.update(launch.search_paths())
    settings = JSONFileConfigLoader("jupyter_server_config.json", str(launch.SETTINGS)).load_config()
    del settings.ServerApp["jpserver_extensions"]  # which have been found by now
    settings.merge(server.config)
    server.update_config(settings)


def _load_jupyter_server_extension(server: ServerApp) -> None:
    if _is_from_cndp_lab():
        return
    files.serve(server)
    outputs.serve(server)
    root = Path(server.root_dir).resolve()
    folder = root if course.is_course(root) else root / course.FOLDER
    for private in (folder, root / ".cndp"):  # a home may be open to the machine's other users
        private.mkdir(0o700, exist_ok=True)
    for note in course.copy_to(folder):
        server.log.info(note)
    welcome = folder / course.WELCOME
    if server.default_url.removeprefix(server.base_url).strip("/") in ("", "lab") and welcome.exists():
        address = url_path_join(server.base_url, "lab/tree", welcome.relative_to(root).as_posix())
        start = (f"{re.escape(server.base_url)}?", RedirectWithParams, {"url": address, "permanent": False})
        server.web_app.add_handlers(".*$", [start])
