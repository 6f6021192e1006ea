"""How many connections and waiting requests the server bears."""

import resource
import select
import socket
from contextlib import ExitStack, closing, contextmanager
from http.client import HTTPConnection
from threading import Event, Semaphore, Thread

import pytest
from flask import Flask
from waitress import wasyncore

from dashboard.cli import http_server


@contextmanager
def small_server():
    """Gives a function that connects, a count of the requests to /wait, and what ends those."""
    app, waiting, release = Flask(__name__), Semaphore(0), Event()
    app.add_url_rule("/", "quick", lambda: "")
    app.add_url_rule("/wait", "wait", lambda: waiting.release() or str(release.wait()))
    listener = socket.create_server(("127.0.0.1", 0))
    server = http_server.http_server(app, listener, None)
    (loop := Thread(target=server.run, daemon=True)).start()
    with ExitStack() as opened:

        def connect(path="/"):
            connection = HTTPConnection(*listener.getsockname(), timeout=30)
            opened.enter_context(closing(connection)).request("GET", path)
            return connection

        try:
            yield connect, waiting, release
        finally:
            release.set()
            server.task_dispatcher.shutdown()
            server.trigger.pull_trigger(lambda: wasyncore.close_all(server._map))
            loop.join()


def is_answered(connection):
    with connection.getresponse() as reply:
        reply.read()
        return reply.status == 200


@pytest.mark.parametrize("has_poll", [True, False], ids=["poll", "select, as on Windows"])
def test_sixty_browsers_keep_their_connections(monkeypatch, has_poll):
    if not has_poll:
        monkeypatch.delattr(select, "poll")
    with small_server() as (connect, _, _):
        connections = [connect() for _ in range(60 * 6)]
        assert all(map(is_answered, connections))
        connections[0].request("GET", "/")
        assert is_answered(connections[0])


def test_beyond_the_limit_idle_connections_make_room_and_busy_ones_stay(monkeypatch):
    monkeypatch.setattr(http_server, "_MOST_CONNECTIONS", 40)
    with small_server() as (connect, waiting, release):
        busy = connect("/wait")
        assert waiting.acquire(timeout=30)
        assert all(is_answered(connect()) for _ in range(100))
        release.set()
        assert is_answered(busy)


def test_waiting_requests_never_hold_all_the_threads():
    with small_server() as (connect, waiting, _):
        for _ in range(70):
            connect("/wait")
        assert all(waiting.acquire(timeout=30) for _ in range(70))
        assert is_answered(connect())


@pytest.mark.parametrize(
    ("limits", "raised", "connections"),
    [
        ((256, resource.RLIM_INFINITY), [(1064, resource.RLIM_INFINITY)], 500),
        ((256, 1024), [(1024, 1024)], 480),
        ((256, 256), [], 96),
        ((20_000, 20_000), [], 500),
    ],
)
def test_the_limit_on_open_files_is_raised_or_kept_to(monkeypatch, limits, raised, connections):
    asked = []
    monkeypatch.setattr(resource, "getrlimit", lambda _: limits)
    monkeypatch.setattr(resource, "setrlimit", lambda _, new: asked.append(new))
    assert (http_server._connection_limit(), asked) == (connections, raised)
