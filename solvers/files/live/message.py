"""A GTFS-Realtime message as plain data. Only this module knows the bindings."""

from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any, Literal, NamedTuple

from solvers.files.problem_log import refusal
from solvers.railway.times import parse_clock
from solvers.words import counted, listed

Kind = Literal["running", "cancelled", "added", "replaced"]

_KINDS: dict[str, Kind] = {
    "CANCELED": "cancelled",
    "DELETED": "cancelled",
    "ADDED": "added",
    "NEW": "added",
    "DUPLICATED": "added",
    "REPLACEMENT": "replaced",
}
_CREDIBLE = range(*(int(datetime(y, 1, 1, tzinfo=UTC).timestamp()) for y in (1971, 2100)))
_USE_TRIP_UPDATES = "Use the operator's feed of trip updates."


class Event(NamedTuple):
    """An arrival or a departure, in seconds: since 1970, and after the planned time."""

    time: int | None
    delay: int | None


class StopUpdate(NamedTuple):
    stop_id: str
    sequence: int | None
    arrival: Event
    departure: Event
    is_skipped: bool
    has_no_data: bool


class TripUpdate(NamedTuple):
    trip_id: str
    kind: Kind
    start_date: date | None
    start_min: float | None
    delay: int | None
    """In seconds. It holds until a stop has a prediction of its own."""
    stops: tuple[StopUpdate, ...]


class Message(NamedTuple):
    timestamp: int
    trips: tuple[TripUpdate, ...]


def live_timestamp(content: bytes, name: str = "") -> int:
    """When a message of trip updates was made, in seconds since 1970. Raises `InputError`."""
    return _timestamp(_parse(content, name), name)


def read_message(content: bytes, name: str) -> Message:
    """The trip updates of a whole, dated message. Raises `InputError` for anything else."""
    feed = _parse(content, name)
    updates = (e.trip_update for e in feed.entity if e.HasField("trip_update") and not e.is_deleted)
    return Message(_timestamp(feed, name), tuple(map(_trip, updates)))


def _parse(content: bytes, name: str) -> Any:
    from google.protobuf.message import DecodeError
    from google.transit.gtfs_realtime_pb2 import FeedHeader, FeedMessage

    feed = FeedMessage()
    try:
        feed.ParseFromString(content)
    except (DecodeError, UnicodeDecodeError):
        feed.Clear()
    if not feed.header.HasField("gtfs_realtime_version"):
        raise refusal(name, *_what_it_is(content))
    if feed.header.incrementality == FeedHeader.DIFFERENTIAL:
        cause = "The feed is differential: it holds only what has changed since some earlier one."
        raise refusal(name, cause, "Use the operator's full feed (FULL_DATASET).")
    if feed.entity and not any(entity.HasField("trip_update") for entity in feed.entity):
        others = [
            counted(count, noun)
            for field, noun in (("alert", "alert"), ("vehicle", "vehicle position"))
            if (count := sum(entity.HasField(field) for entity in feed.entity))
        ]
        only = f", only {listed(others)}" if others else ""
        raise refusal(name, f"The feed holds no trip updates{only}.", _USE_TRIP_UPDATES)
    return feed


def _what_it_is(content: bytes) -> tuple[str, str]:
    start = content[:200].removeprefix(b"\xef\xbb\xbf").lstrip()
    if not content:
        return "It is empty.", _USE_TRIP_UPDATES
    if start.startswith((b"\x1f\x8b", b"PK\x03\x04")):
        return "It is an archive, not GTFS-Realtime.", "Unpack it, and use the .pb file inside."
    if start.startswith((b'{"', b"{\n", b"{\r", b"<", b"header")):
        return "It is text, not GTFS-Realtime.", "Use the binary form of the feed, a .pb file."
    return "It is not GTFS-Realtime, or it is cut short.", "Download the trip updates again."


def _timestamp(feed: Any, name: str) -> int:
    seconds: int = feed.header.timestamp or max(
        (entity.trip_update.timestamp for entity in feed.entity), default=0
    )
    if seconds not in _CREDIBLE:
        cause = f"The feed's timestamp, {seconds}, is no time." if seconds else "It has no time."
        raise refusal(name, cause, "Its header needs a timestamp, in seconds since 1970.")
    return seconds


def _trip(update: Any) -> TripUpdate:
    trip, start_date, start_min = update.trip, None, None
    with suppress(ValueError):
        start_date = date.fromisoformat(_text(trip.start_date))
    with suppress(ValueError):
        start_min = parse_clock(_text(trip.start_time))
    return TripUpdate(
        trip_id=_text(trip.trip_id),
        kind=_KINDS.get(trip.ScheduleRelationship.Name(trip.schedule_relationship), "running"),
        start_date=start_date,
        start_min=start_min,
        delay=_given(update, "delay"),
        stops=tuple(map(_stop, update.stop_time_update)),
    )


def _stop(update: Any) -> StopUpdate:
    return StopUpdate(
        stop_id=_text(update.stop_id),
        sequence=_given(update, "stop_sequence"),
        arrival=_event(update.arrival),
        departure=_event(update.departure),
        is_skipped=update.schedule_relationship == update.SKIPPED,
        has_no_data=update.schedule_relationship == update.NO_DATA,
    )


def _event(event: Any) -> Event:
    # Some feeds write 0 for a time that they do not know.
    return Event(event.time or None, _given(event, "delay"))


def _given(message: Any, field: str) -> int | None:
    return getattr(message, field) if message.HasField(field) else None


def _text(value: str | bytes) -> str:
    """The bindings give bytes for text that is not UTF-8."""
    return (value if isinstance(value, str) else value.decode(errors="replace")).strip()
