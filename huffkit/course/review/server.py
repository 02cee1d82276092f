"""Serve the desk with Jupyter Server, which checks the token, the host and the XSRF cookie.

None of Jupyter's own services is loaded, and nor are the marker's settings or extensions. So there
are no kernels or terminals, and no file on the disk can be asked for.
"""

import secrets
import sqlite3
from pathlib import Path, PurePosixPath
from typing import Any
from urllib.parse import quote

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.serverapp import ServerApp
from pygments.formatters import HtmlFormatter
from tornado import web

from huffkit.course.lab import has_screen
from huffkit.course.review.actions import act
from huffkit.course.review.desk import Desk
from huffkit.course.review.pages import VIEWS, page
from huffkit.errors import HuffkitError

STATIC = Path(__file__).with_name("static")
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; "
    "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
)
NO_TOKEN = "open the whole address that huffkit review printed, with its token"


class _Server(ServerApp):
    default_services: Any = ()

    def load_config_file(self, *args: Any, **options: Any) -> None:
        """Read no settings, which could turn the token off or open the desk to the network."""

    def _handle_sigint(self, sig: Any, frame: Any) -> None:
        """Stop without asking, since everything is saved."""
        self.stop(from_signal=True)


class _Handler(JupyterHandler):
    """Takes every address, so that Jupyter's own pages answer to none."""

    content_security_policy = POLICY

    def initialize(self, desk: Desk) -> None:
        self.desk = desk

    def get_login_url(self) -> str:
        raise web.HTTPError(403)  # there is no page for logging in

    @web.authenticated
    def get(self, name: str) -> None:
        self.set_header("Cache-Control", "no-store")
        if name in ("", *VIEWS):
            self.xsrf_token  # noqa: B018 (reading it sets the cookie)
            self.finish(page(self.desk, name or "class", self._fields()))
        elif name == "desk.js":
            self.set_header("Content-Type", "text/javascript; charset=utf-8")
            self.finish((STATIC / name).read_bytes())
        elif name == "desk.css":
            self.set_header("Content-Type", "text/css; charset=utf-8")
            self.finish((STATIC / name).read_text(encoding="utf-8") + _code_colours())
        elif name == "download":
            self._download(self._fields())
        else:
            raise web.HTTPError(404)

    @web.authenticated
    def post(self, name: str) -> None:
        if name != "save":
            raise web.HTTPError(404)
        self.finish(act(self.desk, self._fields())._asdict())

    def _fields(self) -> dict[str, str]:
        return {name: self.get_argument(name, strip=False) for name in self.request.arguments}

    def _download(self, query: dict[str, str]) -> None:
        """A student's file from the record, in a form that a browser saves and does not open."""
        attempt, name = query.get("attempt", ""), query.get("name", "")
        files = self.desk.record.files(int(attempt)) if attempt.isdecimal() else {}
        if name not in files:
            raise web.HTTPError(404)
        saved_as = quote(PurePosixPath(name).name, safe="")
        self.set_header("Content-Type", "application/octet-stream")
        self.set_header("Content-Disposition", f"attachment; filename*=UTF-8''{saved_as}")
        self.finish(files[name])

    def log_exception(self, kind: Any, error: Any, traceback: Any) -> None:
        if not isinstance(error, HuffkitError | web.HTTPError):
            super().log_exception(kind, error, traceback)

    def write_error(self, status_code: int, **details: Any) -> None:
        """Say what went wrong in plain text, which the page shows as it is."""
        error = details["exc_info"][1] if "exc_info" in details else None
        if is_refusal := isinstance(error, HuffkitError | sqlite3.OperationalError):
            self.set_status(409)
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        message = str(error) if is_refusal else NO_TOKEN if status_code == 403 else self._reason
        self.finish(message.encode("utf-8", "replace"))


def _code_colours() -> str:
    light, dark = (
        "\n".join(HtmlFormatter(style=style).get_token_style_defs(".code"))
        for style in ("default", "github-dark")
    )
    return (
        f"@media not (prefers-color-scheme: dark) {{ {light} }}\n"
        f"@media (prefers-color-scheme: dark) {{ {dark} }}\n"
    )


def serve(desk: Desk, port: int, browser: bool) -> None:
    """Serve the desk until Ctrl-C: to this computer alone, and only to whoever has the token."""
    token = secrets.token_hex(24)
    settings = {
        "ServerApp.ip": "127.0.0.1",
        "ServerApp.port": port,
        "ServerApp.log_level": "ERROR",
        "ServerApp.allow_root": True,  # in a container there may be no other user
        "ServerApp.open_browser": browser and has_screen(),
        "ServerApp.default_url": "/class",
        "IdentityProvider.token": token,
    }
    server = _Server.instance(tornado_settings={"log_function": lambda handler: None})
    server.initialize([f"--{name}={value}" for name, value in settings.items()], False)
    server.web_app.add_handlers(".*", [("/(.*)", _Handler, {"desk": desk})])
    address = f"http://127.0.0.1:{server.port}/class?token={token}"
    news = f"The desk is open. Press Ctrl-C to close it. Its address is\n\n{address}\n"
    server.io_loop.add_callback(print, news, flush=True)  # once it is listening
    server.start()
