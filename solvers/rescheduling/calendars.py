"""Who holds a segment or a station's tracks, and when."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from solvers.railway.clock import DAY_MIN
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.planned_use import Uses
from solvers.rescheduling.rules import CLEAR_MIN, CRAWL_MIN

if TYPE_CHECKING:
    from solvers.rescheduling.duties import Duty


@dataclass(eq=False, slots=True)
class Booking:
    """A train on a segment, or in a station until its track is clear again."""

    start: float
    end: float
    arc: int
    """The arc that it runs on, or that it came in over."""
    duty: Duty
    train: str
    lane: int = 0
    """Which of a segment's tracks it is on."""
    planned: tuple[float, float] | None = None
    """When the timetable has it enter and leave the segment, if it does."""


class Calendar:
    """Bookings by time. The few long ones are kept apart, so that a look-up stays narrow."""

    __slots__ = ("_brief", "_brief_min", "_long", "_starts")

    def __init__(self, bookings: Iterable[Booking], brief_min: float) -> None:
        ordered = sorted(bookings, key=lambda booking: booking.start)
        self._brief_min = brief_min
        self._brief = [b for b in ordered if b.end - b.start <= brief_min]
        self._long = [b for b in ordered if b.end - b.start > brief_min]
        self._starts = [booking.start for booking in self._brief]

    def near(self, since: float, until: float) -> list[Booking]:
        """All bookings that touch a span, and a few that do not."""
        starts = self._starts
        first, last = bisect_left(starts, since - self._brief_min), bisect_right(starts, until)
        return self._long + self._brief[first:last]

    def add(self, booking: Booking) -> None:
        if booking.end - booking.start > self._brief_min:
            self._long.append(booking)
        else:
            index = bisect_left(self._starts, booking.start)
            self._starts.insert(index, booking.start)
            self._brief.insert(index, booking)

    def remove(self, booking: Booking) -> None:
        if booking.end - booking.start > self._brief_min:
            self._long.remove(booking)
        else:
            index = self._brief.index(booking, bisect_left(self._starts, booking.start))
            del self._starts[index], self._brief[index]


@dataclass(frozen=True, slots=True)
class Platforms:
    """A station's tracks, as a train that comes in over one arc finds them."""

    calendar: Calendar
    tracks: int
    tracks_one_way: int
    """How many of them the trains that came in over that arc may fill."""


class Calendars:
    """Each calendar is filled with the timetable when it is first asked for.

    An incident on a national network therefore costs only as much as it touches.
    """

    def __init__(self, incident: Incident, planned_duty: Callable[[Trip], Duty]) -> None:
        self._incident, self._network, self._use = incident, incident.network, incident.use
        self._planned_duty = planned_duty
        self._segment, self._station = cache(self._load_segment), cache(self._load_station)
        self._degree = np.bincount(incident.track.tail, minlength=len(incident.case.stations))
        self.lanes, self.platforms = cache(self._lanes), cache(self._platforms)

    def line(self, arc: int) -> Calendar:
        """The trains that one on this arc could meet."""
        return self._segment(arc >> 1)[arc & 1]

    def _lanes(self, arc: int) -> tuple[int, ...]:
        """The tracks that an arc may use, its outermost first. An odd one out serves both ways."""
        tracks = self._network.segment_tracks(arc)
        own = range((tracks + 1) // 2)
        return tuple(tracks - 1 - lane if arc & 1 else lane for lane in own)

    def _platforms(self, station: int, came: int) -> Platforms | None:
        """None where the tracks are not known. There are always as many as the timetable needs."""
        if (given := self._network.station_tracks(station)) is None:
            return None
        tracks = max(given, int(self._use.tracks_needed[station]))
        one_way = tracks
        if came >= 0 and self._degree[station] > 1:
            one_way = max(given - 1, 1, int(self._use.tracks_needed_from[came]))
        return Platforms(self._station(station), tracks, one_way)

    def _load_segment(self, segment: int) -> tuple[Calendar, Calendar]:
        moves = self._use.moves.of(segment)
        bookings = sorted(self._repeated(moves), key=lambda booking: booking.start)
        last_entry: dict[int, float] = {}
        for booking in bookings:
            booking.planned = booking.start, booking.end
            booking.lane = self._planned_lane(booking, last_entry)
            last_entry[booking.lane] = booking.start
        brief_min = float((moves.end - moves.start).max(initial=0)) + CRAWL_MIN + 1e-3
        if self._network.segment_tracks(2 * segment) % 2:
            return (shared := Calendar(bookings, brief_min)), shared
        along, against = ([b for b in bookings if b.arc & 1 == way] for way in (0, 1))
        return Calendar(along, brief_min), Calendar(against, brief_min)

    def _planned_lane(self, booking: Booking, last_entry: dict[int, float]) -> int:
        """Its own outer track, unless the timetable has it too close behind another train there."""
        lanes = self.lanes(booking.arc)
        unshared = lanes[: self._network.segment_tracks(booking.arc) // 2]
        latest = booking.start - self._network.headway_min
        return next((lane for lane in unshared if last_entry.get(lane, -inf) <= latest), lanes[0])

    def _load_station(self, station: int) -> Calendar:
        return Calendar(self._repeated(self._use.stays.of(station)), CLEAR_MIN + CRAWL_MIN)

    def _repeated(self, uses: Uses) -> Iterator[Booking]:
        """The timetable's bookings on each day, as far as they matter to the incident."""
        incident, headway_min = self._incident, self._network.headway_min
        for day in incident.days:
            start, end = uses.start + day * DAY_MIN, uses.end + day * DAY_MIN
            matters = (end >= incident.now - headway_min) & (
                start <= incident.horizon + headway_min
            )
            columns = (column[matters].tolist() for column in (start, end, uses.arc, uses.run))
            for since, until, arc, run in zip(*columns, strict=True):
                train = self._use.trains[run]
                yield Booking(since, until, arc, self._planned_duty(Trip(train, day)), train)
