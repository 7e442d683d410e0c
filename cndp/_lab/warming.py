"""The route that starts a chapter's kernel early. Its libraries then load while the browser lays out the text."""

import re
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from tornado import web

from .kernels import Kernels
from .outputs import NotebookHandler

_FIRST_CELL = re.compile(r"^```\{code-cell\}.*?^```", re.MULTILINE | re.DOTALL)
_IMPORT = re.compile(r"^(?:import|from) [\w., ]+$", re.MULTILINE)


def _imports_of(chapter: str) -> str:
    """Code that loads what the first cell needs, and sets no name."""
    found = _FIRST_CELL.search(chapter)
    cell = found[0] if found else ""
    lines = _IMPORT.findall(cell)
    if "draw.axes" in cell or ".figure" in cell:
        lines.append("import cndp.draw._figures")
    code = "\n".join(lines)
    return f"exec({code!r}, {{}})"


class Warming(NotebookHandler):
    """It does nothing for a notebook that is not the book's, or that has a kernel."""

    auth_resource = "sessions"

    @web.authenticated
    @authorized
    async def post(self, path: str) -> None:
        source = await self.file_of(path)
        sessions: Any = self.session_manager
        is_local = type(self.kernel_manager) in (Kernels, AsyncMappingKernelManager)
        if is_local and self.may_run(source) and not await sessions.session_exists(path=path):
            session = await sessions.create_session(path, Path(path).name, "notebook", "python3")
            kernel: Any = self.kernel_manager.get_kernel(session["kernel"]["id"])
            shell = kernel.connect_shell()
            shell.on_recv(lambda _: shell.close())
            code = _imports_of(source.read_text(encoding="utf-8"))
            kernel.session.send(shell, "execute_request", {"code": code, "silent": True})
        self.finish("{}")
