"""Serving the page on loopback."""

import socket
from collections.abc import Sequence
from contextlib import suppress
from threading import Thread

import uvicorn

from pipeline.core.errors import InputError
from pipeline.core.workspace import Workspace
from windmark.app.desk import Desk
from windmark.app.guards import LOOPBACK, LocalOnly
from windmark.app.routes import page_routes

USUAL_PORT = 8740


class PageServer:
    """Listens from the moment that it is made, so a browser can be sent to `address` at once."""

    def __init__(
        self, workspace: Workspace, buildings: Sequence[str] = (), port: int | None = None
    ) -> None:
        self._desk = Desk(workspace, buildings)
        self._socket = _listen(port)
        port = int(self._socket.getsockname()[1])
        self.address = f"http://{LOOPBACK}:{port}"
        config = uvicorn.Config(
            LocalOnly(page_routes(self._desk), port),
            log_level="warning",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=2,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        """Serve until Ctrl+C or `stop`."""
        Thread(target=self._desk.warm_up, daemon=True).start()
        with self._socket, suppress(KeyboardInterrupt):
            self._server.run([self._socket])

    def stop(self) -> None:
        """From another thread."""
        self._server.should_exit = True


def _listen(port: int | None) -> socket.socket:
    try:
        listening = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        raise InputError(
            f"Cannot use port {port}: {error.strerror}. Give another with --port."
        ) from None
    # Otherwise the body of each reply waits some 40 ms for its headers to be acknowledged.
    listening.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listening
