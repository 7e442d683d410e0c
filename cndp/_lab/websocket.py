"""The server's link between a kernel and the browser. server.py chooses this class for it."""

import json
from typing import Any

from jupyter_server.services.kernels.connection.base import deserialize_binary_message, deserialize_msg_from_ws_v1
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

from .kernels import Kernels


def is_work(message: dict[str, Any]) -> bool:
    """Whether the reader runs code or uses a widget. opening.js marks the run of a chapter as the book's."""
    kind = message["header"]["msg_type"]
    if kind == "execute_request":
        return bool(message["content"].get("code")) and not message["metadata"].get("cndp_book")
    return kind == "comm_msg" and message["content"].get("data", {}).get("method") in ("update", "custom")


class PromptConnection(ZMQChannelsWebsocketConnection):
    """It sends without delay, and notices the reader's work."""

    def connect(self) -> Any:
        """Send each message as soon as it is there.

        A kernel answers each move of a slider with several. By default TCP holds the second back until the first is
        acknowledged, and that can take 40 ms. It would double the time of a redraw during a drag.
        """
        self.websocket_handler.set_nodelay(True)
        return super().connect()

    def _unpacked(self, packed: Any) -> dict[str, Any]:
        """A message in any of the three forms that Jupyter's clients send."""
        if self.subprotocol == "v1.kernel.websocket.jupyter.org":
            _, parts = deserialize_msg_from_ws_v1(packed)
            return dict(zip(("header", "parent_header", "metadata", "content"), map(json.loads, parts[:4])))
        return deserialize_binary_message(packed) if isinstance(packed, bytes) else json.loads(packed)

    def handle_incoming_message(self, incoming_msg: str) -> None:
        super().handle_incoming_message(incoming_msg)
        if isinstance(self.multi_kernel_manager, Kernels) and is_work(self._unpacked(incoming_msg)):
            self.multi_kernel_manager.notify_work(self.kernel_id)
