"""`cndp enable` and `cndp disable`. The setting that they write names this module, so it must stay here."""

import json
import sys
from pathlib import Path

from .._formats.files import write_whole


def switch(is_on: bool) -> str:
    """For all servers in this environment. The file is not the package's, so an upgrade leaves it as it is."""
    path = Path(sys.prefix, "etc/jupyter/jupyter_server_config.d/cndp.json")
    write_whole(path, json.dumps({"ServerApp": {"jpserver_extensions": {__name__: is_on}}}).encode())
    path.chmod(0o644)  # the students' servers must read it, whatever the administrator's umask
    return f"From its next start, a Jupyter server in {sys.prefix} {'has' if is_on else 'does not have'} the course."


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "cndp._lab.classroom"}]
