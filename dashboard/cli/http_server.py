"""Waitress, set up for a room of browsers, each of which holds six connections open."""

import socket
import sys
from contextlib import suppress

from flask import Flask
from waitress.adjustments import Adjustments
from waitress.server import TcpWSGIServer
from waitress.task import ThreadedTaskDispatcher

from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB

_MOST_CONNECTIONS = 500
"""Windows has only select(), which takes 512 sockets."""
_FILES_PER_CONNECTION = 2
"""Its socket, and a temporary file for a large request or answer."""
_OTHER_FILES = 64
_SPARE_CONNECTIONS = 16
_LAST_WORDS_S = 0.5
"""How long a request under way may take to end after Ctrl+C."""


class _Threads(ThreadedTaskDispatcher):  # type: ignore[misc]
    """Adds a thread when all are taken, so that no request waits behind searches in line.

    A connection has one request at a time, so there are never more threads than connections.
    """

    def add_task(self, task: object) -> None:
        with self.lock:
            needed, present = self.active_count + len(self.queue) + 1, len(self.threads)
        if needed > present:
            self.set_thread_count(present + 1)
        super().add_task(task)

    def shutdown(self) -> None:
        super().shutdown(timeout=_LAST_WORDS_S)


class _Server(TcpWSGIServer):  # type: ignore[misc]
    def readable(self) -> bool:
        """Near the limit, close the connection that has been idle longest. Its browser opens
        another when it needs one, whereas a newcomer would wait for minutes."""
        if len(self.active_channels) > self.adj.connection_limit - _SPARE_CONNECTIONS:
            channels = self.active_channels.values()
            idle = (c for c in channels if not (c.request or c.requests or c.total_outbufs_len))
            if oldest := min(idle, key=lambda channel: channel.last_activity, default=None):
                oldest.will_close = True
        return bool(super().readable())


def http_server(app: Flask, listener: socket.socket, trusted_proxy: str | None) -> _Server:
    """Its `run` returns after Ctrl+C. Forwarded headers from anyone but the proxy are dropped."""
    # The host is never taken from a forwarded header: many proxies pass on the client's own.
    forwarded = {"x-forwarded-for", "x-forwarded-proto"}
    proxy = {"trusted_proxy": trusted_proxy, "trusted_proxy_headers": forwarded}
    settings = Adjustments(
        sockets=[listener],
        connection_limit=_connection_limit(),
        # Elsewhere than on Windows, select() fails once any file's number is over 1,023.
        asyncore_use_poll=True,
        max_request_body_size=(MOST_UPLOAD_MB + 1) * 2**20,
        **(proxy if trusted_proxy else {}),
    )
    address = listener.family, listener.type, listener.proto, listener.getsockname()
    return _Server(
        app,
        _sock=listener,
        dispatcher=_Threads(),
        adj=settings,
        sockinfo=address,
        bind_socket=False,
    )


def _connection_limit() -> int:
    """Raises the limit on open files as far as is needed and allowed. On macOS it starts at 256."""
    if sys.platform == "win32":
        return _MOST_CONNECTIONS
    import resource

    wanted = _MOST_CONNECTIONS * _FILES_PER_CONNECTION + _OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    files, most = (wanted if n == resource.RLIM_INFINITY else min(n, wanted) for n in limits)
    if files < most:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (most, limits[1]))
            files = most
    return max((files - _OTHER_FILES) // _FILES_PER_CONNECTION, 2 * _SPARE_CONNECTIONS)
