"""Made-up GTFS-Realtime messages, the timetable that they refer to, and a server for them."""

from contextlib import contextmanager, suppress
from datetime import date, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from zoneinfo import ZoneInfo

from google.transit.gtfs_realtime_pb2 import FeedMessage

from tests.gtfs import feeds

DAY = date(2026, 3, 11)
ZONE = "America/New_York"
TRIPS = ("A 8:00, B 8:10, C 8:20, D 8:30", "D 9:00, C 9:10, B 9:20, A 9:30")
DAILY = {
    "agency": f"agency_name,agency_timezone\nTiny,{ZONE}",
    "calendar": feeds.WEEK + "s,1,1,1,1,1,1,1,20260101,20261231",
}


def timetable(*trips, day=DAY, **changes):
    return feeds.feed(*trips or TRIPS, **DAILY | changes).to_case(day)


def at(time, day=DAY):
    """The timestamp of a time such as "08:05" on the railway's clocks."""
    return int(datetime.fromisoformat(f"{day} {time}").replace(tzinfo=ZoneInfo(ZONE)).timestamp())


def stop(stop_id=None, delay=None, time=None, **fields):
    departure = {"delay": delay, "time": time}
    return {"stop_id": stop_id, "departure": departure} | fields


def trip(trip_id, *stops, delay=None, **descriptor):
    update = {"trip": {"trip_id": trip_id, **descriptor}, "stop_time_update": stops, "delay": delay}
    return {"trip_update": update}


def message(timestamp, *entities, **header):
    return FeedMessage(
        header={"gtfs_realtime_version": "2.0", "timestamp": timestamp, **header},
        entity=[{"id": str(number), **entity} for number, entity in enumerate(entities)],
    ).SerializeToString()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.headers)
        answer = self.server.answers[self.path.partition("?")[0]]
        with suppress(ConnectionError):
            answer(self) if callable(answer) else self.reply(200, answer)

    def reply(self, status, content=b"", **headers):
        self.send_response(status)
        for name, value in ({"Content-Length": len(content)} | headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def publishing(content=b""):
    """A server on loopback. Its `answers` are content or functions by path, and `url` is "/"."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.answers, server.asked = {"/": content}, []
        server.url = f"http://127.0.0.1:{server.server_port}/"
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
