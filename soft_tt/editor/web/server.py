"""Serves the editor to this machine alone."""

import secrets
import socket

from werkzeug.serving import WSGIRequestHandler, make_server

from soft_tt.editor.web.app import make_app
from soft_tt.editor.web.guards import HOST, Guard
from soft_tt.editor.web.workspace import Workspace
from soft_tt.errors import refuse


class _Handler(WSGIRequestHandler):
    timeout = 60  # seconds, after which a silent connection gives its thread back
    disable_nagle_algorithm = True

    def log(self, type: str, message: str, *args: object) -> None:
        """Logs nothing, since every address holds the secret."""


class Server:
    """It listens from the moment it is made. Port 0 is any free one."""

    def __init__(self, workspace: Workspace, port: int = 0) -> None:
        secret = secrets.token_urlsafe(24)
        try:
            # Werkzeug would end the program if it could not have the port, so it is given an open socket.
            listener = socket.create_server((HOST, port))
        except OSError as error:
            reason = (error.strerror or "").partition(" (")[0]
            raise refuse("--port", f"{port} cannot be used ({reason})", "Name another, or drop it") from None
        with listener:
            port = listener.getsockname()[1]
            app = Guard(make_app(workspace), secret)
            self._server = make_server(
                HOST, port, app, threaded=True, request_handler=_Handler, fd=listener.fileno()
            )
        self.address = f"http://{HOST}:{port}/{secret}/"

    def serve(self) -> None:
        """Returns after Ctrl-C or `stop`."""
        self._server.serve_forever(poll_interval=0.05)

    def stop(self) -> None:
        self._server.shutdown()
