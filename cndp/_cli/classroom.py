"""`cndp enable` and `cndp disable`. The setting that they write names this module, so it must stay here."""

import json
import shutil
import sys
from pathlib import Path

from .._formats.files import write_whole
from .._lab import course


def _publish(target: Path, files: dict[str, bytes]) -> None:
    """The students' servers must read it, whatever the administrator's umask."""
    draft = target.with_name(f".{target.name}")
    shutil.rmtree(draft, ignore_errors=True)
    for name, data in files.items():
        write_whole(draft / name, data)
    for path in (draft, *draft.rglob("*")):
        path.chmod(0o755 if path.is_dir() else 0o644)
    shutil.rmtree(target, ignore_errors=True)
    draft.rename(target)


def switch(is_on: bool, folder: Path | None = None) -> list[str]:
    """For all servers in this environment. The files are not the package's, so an upgrade leaves them as they are."""
    settings = Path(sys.prefix, "etc/jupyter")
    edition = settings / course.EDITION
    what = "has the whole book, with its solutions" if is_on else "does not have the course"
    if folder:
        from .._site.handout import handout

        _publish(edition, handout(folder.expanduser().resolve()))
        what = f"has the edition in {folder}, as it is now. Run this again when you have changed it"
    elif not is_on:
        shutil.rmtree(edition, ignore_errors=True)
    elif edition.exists():
        what = "has the edition that was enabled before. For the whole book, run cndp disable first"
    path = settings / "jupyter_server_config.d/cndp.json"
    write_whole(path, json.dumps({"ServerApp": {"jpserver_extensions": {__name__: is_on}}}).encode())
    path.chmod(0o644)
    return [f"From its next start, a Jupyter server in {sys.prefix} {what}."]


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": "cndp._lab.classroom"}]
