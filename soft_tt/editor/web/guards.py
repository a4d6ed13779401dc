"""Keeps out every request but those of the editor's own page."""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Request, Response

HOST = "127.0.0.1"
BODY_BYTES = 1_000_000
HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Passes a request on only if its path begins with the secret, and no other site is behind it.

    The secret is in the path and not in a cookie, since a browser sends a cookie to every port of a host.
    """

    def __init__(self, app: WSGIApplication, secret: str) -> None:
        self._app, self._secret = app, secret

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        given, slash, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        if refusal := self._refusal(Request(environ), given):
            status, reason = refusal
            return Response(f"{reason}\n", status, HEADERS)(environ, start_response)
        environ["SCRIPT_NAME"], environ["PATH_INFO"] = f"/{self._secret}", slash + rest
        return self._app(environ, start_response)

    def _refusal(self, request: Request, secret: str) -> tuple[int, str] | None:
        port, host = request.environ["SERVER_PORT"], request.headers.get("Host", "")
        # A browser leaves out the port if it is 80.
        if host not in (f"{HOST}:{port}", f"localhost:{port}") and (host, port) != (HOST, "80"):
            return 403, "This server answers only under its own address."
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            return 403, "This server answers only its own page."
        if not hmac.compare_digest(secret.encode(), self._secret.encode()):
            return 403, "Open the whole address that `softtt edit` printed. It is new each time."
        if (request.content_length or 0) > BODY_BYTES:
            return 413, f"A request may hold at most {BODY_BYTES:,} bytes."
        return None
