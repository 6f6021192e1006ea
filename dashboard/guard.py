"""Who may use the server, what its pages may load, and what it says when something goes wrong."""

import logging
import secrets
from collections.abc import Collection
from dataclasses import dataclass
from hmac import compare_digest
from ipaddress import ip_address
from math import ceil
from threading import Lock
from time import monotonic, perf_counter
from urllib.parse import urlsplit

from dash import Dash
from flask import Response, g, jsonify, request
from werkzeug.exceptions import HTTPException

HEALTH = "/health"
_SLOW_S = 2.0
_USUAL_PORTS = {"http": 80, "https": 443}
_FREE_TRIES = 10
_TRY_EVERY_S = 6.0
_MOST_CLIENTS = 10_000
_KNOWN_BROWSER = "turnout-known"
"""A cookie that spares its browser the wait for others' wrong passwords. It is no password."""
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

    def admits_origin(self, origin: str, host: str, site: str | None = None) -> bool:
        """Its own pages, also where a proxy has rewritten the host, or added or dropped its port.

        `site` is the browser's own verdict, from Sec-Fetch-Site. It gives none over plain HTTP.
        """
        name, usual = host_name(origin), _USUAL_PORTS.get(origin.partition(":")[0].lower())
        is_same_name = name == host_name(host)
        if is_same_name and (_port(origin) or usual) == (_port(host) or usual):
            return True
        if site:
            return site == "same-origin" and self.admits_host(origin)
        return name in self.names and not (is_same_name and _port(host))

    def admits_password(self, given: str | None) -> bool:
        return self.password is None or compare_digest(
            (given or "").encode(), self.password.encode()
        )


class PasswordTries:
    """Allows each client ten wrong passwords, and then one more every six seconds.

    A client that has to wait is refused at once, so that no thread waits with it. Its password is
    not looked at meanwhile, or the refusal would still tell right from wrong.
    """

    def __init__(self, access: Access) -> None:
        self._access, self._lock = access, Lock()
        self._forgiven_at: dict[str, float] = {}

    def attempt(self, client: str, password: str | None) -> tuple[bool, int]:
        """Whether the client is let in, and for how many seconds it has yet to wait."""
        with self._lock:
            owed_s = max(0.0, self._forgiven_at.get(client, 0.0) - monotonic())
            if (wait_s := owed_s - (_FREE_TRIES - 1) * _TRY_EVERY_S) > 0:
                return False, ceil(wait_s)
            if self._access.admits_password(password):
                return True, 0
            self._forgiven_at.pop(client, None)
            self._forgiven_at[client] = monotonic() + owed_s + _TRY_EVERY_S
            if len(self._forgiven_at) > _MOST_CLIENTS:
                del self._forgiven_at[next(iter(self._forgiven_at))]
            return False, 0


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

    tries, token = PasswordTries(access), secrets.token_urlsafe()

    def check() -> Response | None:
        g.started = perf_counter()
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        if not access.admits_host(host):
            return _refuse(403, "This server does not go by that name. Start it with --allow-host.")
        site = request.headers.get("Sec-Fetch-Site")
        if origin is not None and not access.admits_origin(origin, host, site):
            return _refuse(403, "Another site may not use this server.")
        return None if access.password is None or request.path == HEALTH else check_password()

    def check_password() -> Response | None:
        if (given := request.authorization) is None:
            return _ask_for_password()
        # A classroom may share one address. Those who are in already know the password.
        if compare_digest(request.cookies.get(_KNOWN_BROWSER, "").encode(), token.encode()):
            return None if access.admits_password(given.password) else _ask_for_password()
        g.is_newly_known, wait_s = tries.attempt(request.remote_addr or "", given.password)
        if wait_s:
            refusal = _refuse(429, f"Too many wrong passwords. Wait {wait_s} s, and reload.")
            refusal.headers["Retry-After"] = str(wait_s)
            return refusal
        return None if g.is_newly_known else _ask_for_password()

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
        if g.get("is_newly_known"):
            response.set_cookie(
                _KNOWN_BROWSER, token, secure=request.is_secure, httponly=True, samesite="Lax"
            )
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


def _ask_for_password() -> Response:
    refusal = _refuse(401, "Give Turnout’s password, with any user name.")
    refusal.headers["WWW-Authenticate"] = 'Basic realm="Turnout", charset="UTF-8"'
    return refusal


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


def _port(address: str) -> int | None:
    """The port that a host or an origin names. One that cannot be read is -1."""
    try:
        return urlsplit(address if "//" in address else f"//{address}").port
    except ValueError:
        return -1
