"""Shut down the idle kernels that hold nothing of the reader's. server.py makes this class the kernel manager.

Each page that is opened starts a kernel. It becomes the reader's when they run a cell or touch an explorer, and then it
stays. A deck's kernel never does, since no page can return to it.
"""

from datetime import UTC, datetime
from typing import Any

from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from traitlets import Integer


class Kernels(AsyncMappingKernelManager):
    """While its page is open, a chapter's kernel may be idle for `cull_idle_timeout` seconds, and a deck's for ever."""

    cull_idle_timeout = Integer(2700).tag(config=True)
    cull_interval = Integer(30).tag(config=True)
    cull_closed_timeout = Integer(120, help="The seconds for which such a kernel outlasts its page.").tag(config=True)

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.decks: set[str] = set()
        self.readers: set[str] = set()

    async def start_kernel(self, **arguments: Any) -> str:  # type: ignore[override]
        kernel_id = await super().start_kernel(**arguments)
        if "VOILA_REQUEST_URL" in arguments.get("env", {}):
            self.decks.add(kernel_id)
        return kernel_id

    def notify_work(self, kernel_id: str) -> None:
        """The reader has done something in this kernel."""
        if kernel_id not in self.decks:
            self.readers.add(kernel_id)

    async def restart_kernel(self, kernel_id: str, now: bool = False) -> Any:  # type: ignore[override]
        self.readers.discard(kernel_id)
        return await super().restart_kernel(kernel_id, now)

    def notify_disconnect(self, kernel_id: str) -> None:
        """The wait starts now, so that a page can reload, or a laptop wake, and find its kernel."""
        super().notify_disconnect(kernel_id)
        if kernel_id in self:
            self.get_kernel(kernel_id).last_activity = datetime.now(UTC)  # type: ignore[attr-defined]

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        kernel = self.kernel_model(kernel_id)
        is_open = kernel["connections"] > 0
        if kernel_id in self.readers or kernel["execution_state"] == "busy" or (is_open and kernel_id in self.decks):
            return
        idle = datetime.now(UTC) - datetime.fromisoformat(kernel["last_activity"])
        if idle.total_seconds() > (self.cull_idle_timeout if is_open else self.cull_closed_timeout):
            self.log.info("Shutting down the idle kernel %s, which holds none of your work.", kernel_id)
            await self.shutdown_kernel(kernel_id)
