"""Who may use the server, what its pages may load, and what it says when something goes wrong."""

import logging
from collections.abc import Collection
from dataclasses import dataclass
from hmac import compare_digest
from ipaddress import ip_address
from time import perf_counter
from urllib.parse import urlsplit

from dash import Dash
from flask import Response, g, jsonify, request
from werkzeug.exceptions import HTTPException

HEALTH = "/health"
_SLOW_S = 2.0
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Access:
    """By default: from this machine alone, with no password."""

    is_public: bool = False
    """Whether the server listens beyond loopback."""
    names: Collection[str] = ()
    """The host names under which it may be reached, beside localhost and its addresses."""
    password: str | None = None

    def admits_host(self, host: str) -> bool:
        """Another site can point a name of its own at this server, but not an address."""
        name = host_name(host)
        try:
            return ip_address(name).is_loopback or self.is_public or name in self.names
        except ValueError:
            return name == "localhost" or name in self.names

    def admits_origin(self, origin: str, host: str) -> bool:
        """Its own pages; or, behind a proxy that rewrites the host, those under its names."""
        is_proxied = host_name(origin) in self.names and host_name(origin) != host_name(f"//{host}")
        return origin.lower().partition("://")[2] == host.lower() or is_proxied

    def admits_password(self, given: str | None) -> bool:
        return self.password is None or compare_digest(
            (given or "").encode(), self.password.encode()
        )


def protect(app: Dash, access: Access) -> None:
    """Call it last: the policy names every script that has been registered by then."""
    server = app.server
    headers = {
        "Content-Security-Policy": (
            f"default-src 'self'; script-src 'self' {' '.join(dict.fromkeys(app.csp_hashes()))}; "
            "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; "
            "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
        ),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "same-origin",
    }

    def check() -> Response | None:
        g.started = perf_counter()
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        if not access.admits_host(host):
            return _refuse(403, "This server does not go by that name. Start it with --allow-host.")
        if origin is not None and not access.admits_origin(origin, host):
            return _refuse(403, "Another site may not use this server.")
        given = request.authorization
        if request.path != HEALTH and not access.admits_password(given.password if given else None):
            refusal = _refuse(401, "Give Turnout’s password, with any user name.")
            refusal.headers["WWW-Authenticate"] = 'Basic realm="Turnout", charset="UTF-8"'
            return refusal
        return None

    server.before_request_funcs.setdefault(None, []).insert(0, check)

    @server.after_request
    def finish(response: Response) -> Response:
        seconds = perf_counter() - g.started
        is_notable = seconds > _SLOW_S or (
            request.method != "GET" and request.path.startswith(("/_cases", "/_scenarios"))
        )
        level = logging.INFO if is_notable else logging.DEBUG
        _log.log(level, "%s: %d in %.2f s", _described(), response.status_code, seconds)
        response.headers.update(headers)
        return response

    @server.errorhandler(Exception)
    def apologise(error: Exception) -> Response:
        if isinstance(error, HTTPException):
            return _refuse(error.code or 400, f"{error.name}.")
        _log.error("%s failed", _described(), exc_info=error)
        return Response(
            "Turnout could not do that. Its log has the cause.\n", 500, mimetype="text/plain"
        )

    @server.get(HEALTH)
    def health() -> Response:
        return jsonify(status="ok")


def _refuse(status: int, words: str) -> Response:
    _log.warning("%s, for host %r: %s", _described(), request.headers.get("Host"), words)
    return Response(f"{words}\n", status, mimetype="text/plain")


def _described() -> str:
    """The request for the log, in which a path cannot start a line of its own."""
    return f"{request.remote_addr} {request.method} {request.path[:200]!r}"


def host_name(address: str) -> str:
    """The name in a host or an origin, in lower case and without its port."""
    try:
        return urlsplit(address if "//" in address else f"//{address}").hostname or ""
    except ValueError:
        return ""
