"""The Jupyter server extension that our settings name: routes for slides, stored outputs and early kernels.

Voilà serves the course folder at /voila/files/ to anyone. Our settings allow it no file, and our route, which Jupyter
loads before Voilà's because it goes by the alphabet, serves those who have logged in.
"""

from jupyter_server.base.handlers import AuthenticatedFileHandler, JupyterHandler
from jupyter_server.gateway.gateway_client import GatewayClient
from jupyter_server.serverapp import ServerApp
from jupyter_server.utils import url_path_join
from tornado import web

from .kernels import Kernels
from .outputs import Outputs
from .slides import with_theorems
from .warming import Warming
from .websocket import PromptConnection


class Cookie(JupyterHandler):
    """Sets the cookie that Voilà needs, and never asks for, to stop a deck's kernel when its page is left."""

    @web.authenticated
    def get(self) -> None:
        self.xsrf_token  # noqa: B018
        self.set_status(204)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def manage_kernels(server: ServerApp) -> None:
    """Jupyter calls this before it makes its managers. A gateway, or other rules for idle kernels, stay in charge."""
    settings = server.config
    if GatewayClient(config=settings).gateway_enabled or "kernel_manager_class" in settings.ServerApp:
        return
    if "kernel_websocket_connection_class" in settings.ServerApp:  # only ours can tell which kernels hold work
        return
    server.kernel_websocket_connection_class = PromptConnection
    theirs = [*settings.MappingKernelManager, *settings.AsyncMappingKernelManager]
    if not any(name.startswith("cull_") for name in theirs):
        server.kernel_manager_class = Kernels


def serve(server: ServerApp) -> None:
    server.config.VoilaConfiguration.setdefault("prelaunch_hook", with_theorems)  # a settings file holds no function
    files = ("/voila/files/(.*)", AuthenticatedFileHandler, {"path": server.root_dir})
    routes = (files, ("/cndp/cookie", Cookie), ("/cndp/outputs/(.+)", Outputs), ("/cndp/warming/(.+)", Warming))
    for route, *handler in routes:
        server.web_app.add_handlers(".*$", [(url_path_join(server.base_url, route), *handler)])


_link_jupyter_server_extension = manage_kernels
_load_jupyter_server_extension = serve
