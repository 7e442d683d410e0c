"""The server's link from a kernel to the browser, without the pause that TCP puts between small messages.

A kernel answers each move of a slider with several of them. By default TCP holds the second back until the first is
acknowledged, and the acknowledgement can take 40 ms. That would double the time of a redraw during a drag.
"""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Our settings name this class as the server's `kernel_websocket_connection_class`."""

    def connect(self) -> Any:
        """Send each message as soon as it is there."""
        self.websocket_handler.set_nodelay(True)
        return super().connect()
