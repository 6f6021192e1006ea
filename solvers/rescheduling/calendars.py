"""Who holds a segment or a station's tracks, and when."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from math import inf
from sys import maxsize
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solvers.railway import Restriction
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.planned_use import Occupations
from solvers.rescheduling.rules import CLEAR_MIN, CRAWL_MIN, LATE_MIN

if TYPE_CHECKING:
    from solvers.rescheduling.duties import Duty

_FETCHED_MIN = 60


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
    can_be_passed: bool = False
    """Whether the train is stranded on the segment, on one of several tracks."""


class Calendar:
    """Bookings by time. The few long ones are kept apart, so that a look-up stays narrow.

    The timetable's own are fetched for an hour at a time, as they are asked for. An incident on
    a national network therefore costs only as much as it touches.
    """

    __slots__ = (
        "_brief",
        "_brief_min",
        "_fetch",
        "_fetched",
        "_known_since",
        "_known_until",
        "_long",
        "_starts",
    )

    def __init__(
        self, fetch: Callable[[float, float], Iterable[Booking]], brief_min: float
    ) -> None:
        """`fetch` gives the timetable's bookings that start within a span. None of them is long."""
        self._fetch, self._brief_min = fetch, brief_min
        self._brief: list[Booking] = []
        self._starts: list[float] = []
        self._long: list[Booking] = []
        self._fetched: set[int] = set()
        self._known_since, self._known_until = inf, -inf

    def near(self, since: float, until: float) -> list[Booking]:
        """All bookings that touch a span, and a few that do not."""
        since, starts = since - self._brief_min, self._starts
        if since < self._known_since or until >= self._known_until:
            self._fetch_around(since, until)
        return self._long + self._brief[bisect_left(starts, since) : bisect_right(starts, until)]

    def find(self, like: Booking) -> Booking:
        """The booking of the same duty and arc that starts when another does."""
        near = self.near(like.start - LATE_MIN, like.start + LATE_MIN)
        own = [b for b in near if b.duty is like.duty and b.arc == like.arc]
        if len(own) == 1:
            return own[0]
        return min(own, key=lambda booking: abs(booking.start - like.start))

    def _fetch_around(self, since: float, until: float) -> None:
        first, last = int(since // _FETCHED_MIN), int(until // _FETCHED_MIN)
        for block in range(first, last + 1):
            if block not in self._fetched:
                self._fetched.add(block)
                for booking in self._fetch(block * _FETCHED_MIN, (block + 1) * _FETCHED_MIN):
                    self.add(booking)
        while first - 1 in self._fetched:
            first -= 1
        while last + 1 in self._fetched:
            last += 1
        self._known_since, self._known_until = first * _FETCHED_MIN, (last + 1) * _FETCHED_MIN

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


class TrackLimit(NamedTuple):
    """Fewer tracks in a station for a time."""

    restriction: Restriction
    tracks: int
    exempt: frozenset[str]
    """The trains that may be there together all the same, as they are inside its section now."""


@dataclass(frozen=True, slots=True)
class Platforms:
    """A station's tracks, as a train that comes in over one arc finds them."""

    calendar: Calendar
    tracks: int
    tracks_one_way: int
    """How many of them the trains that came in over that arc may fill."""
    limits: tuple[TrackLimit, ...]


class Calendars:
    """The calendars of a network's segments and stations."""

    def __init__(self, incident: Incident, planned_duty: Callable[[Trip], Duty]) -> None:
        self._incident, self._network, self._use = incident, incident.network, incident.use
        self._planned_duty, self._duty_of = planned_duty, cache(self._timetabled_duty)
        self._segment, self._station = cache(self._load_segment), cache(self._load_station)
        self._degree = np.bincount(incident.track.tail, minlength=len(incident.case.stations))
        self.lanes, self.platforms = cache(self._lanes), cache(self._platforms)
        self._limit = cache(self._track_limit)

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
        limits = tuple(map(self._limit, self._network.track_limits_at(station)))
        if (given := self._network.station_tracks(station)) is None:
            return Platforms(self._station(station), maxsize, maxsize, limits) if limits else None
        tracks = max(given, int(self._use.tracks_needed[station]))
        one_way = tracks
        if came >= 0 and self._degree[station] > 1:
            one_way = max(given - 1, 1, int(self._use.tracks_needed_from[came]))
        return Platforms(self._station(station), tracks, one_way, limits)

    def _track_limit(self, restriction: Restriction) -> TrackLimit:
        section = self._network.sections.get(restriction)
        exempt = self._incident.trains_inside(section) if section else frozenset()
        return TrackLimit(restriction, restriction.tracks or 1, exempt)

    def _load_segment(self, segment: int) -> tuple[Calendar, Calendar]:
        moves = self._use.moves.of(segment)
        brief_min = float((moves.end - moves.start).max(initial=0)) + CRAWL_MIN + 1e-3
        lanes = self._planned_lanes(2 * segment, moves)

        def calendar(arcs: tuple[int, ...]) -> Calendar:
            planned = self._repeating(moves, arcs)

            def fetch(since: float, until: float) -> Iterator[Booking]:
                for row, booking in planned(since, until):
                    booking.lane = lanes[row] if lanes else self.lanes(booking.arc)[0]
                    booking.planned = booking.start, booking.end
                    yield booking

            return Calendar(fetch, brief_min)

        is_shared = any(r.tracks for r in self._network.restrictions_on(2 * segment))
        if is_shared or self._network.segment_tracks(2 * segment) % 2:
            return (shared := calendar((2 * segment, 2 * segment + 1))), shared
        return calendar((2 * segment,)), calendar((2 * segment + 1,))

    def _planned_lanes(self, arc: int, moves: Occupations) -> list[int]:
        """Each move's outer track, unless the timetable has it too close behind another there.

        There are none to choose where each direction has just one track of its own.
        """
        if (own_tracks := self._network.segment_tracks(arc) // 2) < 2:
            return []
        lanes: list[int] = []
        last_entry: dict[int, float] = {}
        for way, enters in zip(moves.arc.tolist(), (moves.start % DAY_MIN).tolist(), strict=True):
            own, latest = self.lanes(way)[:own_tracks], enters - self._network.headway_min
            lanes.append(next((n for n in own if last_entry.get(n, -inf) <= latest), own[0]))
            last_entry[lanes[-1]] = enters
        return lanes

    def _load_station(self, station: int) -> Calendar:
        stays = self._use.stays.of(station)
        longest_min = float((stays.end - stays.start).max(initial=0))
        planned = self._repeating(stays)

        def fetch(since: float, until: float) -> Iterator[Booking]:
            return (booking for _, booking in planned(since, until))

        return Calendar(fetch, max(longest_min, CLEAR_MIN + CRAWL_MIN) + 1e-3)

    def _repeating(
        self, uses: Occupations, arcs: tuple[int, ...] = ()
    ) -> Callable[[float, float], Iterator[tuple[int, Booking]]]:
        """Gives the timetable's bookings that start in a part of one day, each with its row.

        If `arcs` are given, it is only those on them.
        """
        start_of, end_of = uses.start.item, uses.end.item
        arc_of, run_of = uses.arc.item, uses.run.item
        times, trains, duty_of = (uses.start % DAY_MIN).data, self._use.trains, self._duty_of

        def planned(since: float, until: float) -> Iterator[tuple[int, Booking]]:
            day, time = divmod(since, DAY_MIN)
            for row in range(bisect_left(times, time), bisect_left(times, time + until - since)):
                if (arc := arc_of(row)) in arcs or not arcs:
                    start, run = start_of(row), run_of(row)
                    if duty := duty_of(run, own_day := int(day - start // DAY_MIN)):
                        shift = own_day * DAY_MIN
                        yield (
                            row,
                            Booking(start + shift, end_of(row) + shift, arc, duty, trains[run]),
                        )

        return planned

    def _timetabled_duty(self, run: int, day: int) -> Duty | None:
        trip = Trip(self._use.trains[run], day)
        is_running = day in self._incident.days and self._incident.is_timetabled(trip)
        return self._planned_duty(trip) if is_running else None
