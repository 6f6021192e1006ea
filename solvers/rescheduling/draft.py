"""The plan that is being made: each duty's path, and the track and sets that these take up.

It starts as the timetable, and holds only what departs from that. It decides nothing.
"""

from collections.abc import Mapping
from functools import cache
from itertools import count
from math import inf
from types import MappingProxyType
from typing import NamedTuple

from solvers.railway.times import DAY_MIN
from solvers.rescheduling.calendars import Calendars
from solvers.rescheduling.depots import Departure, Depot
from solvers.rescheduling.duties import (
    UNRANKED,
    Course,
    Duty,
    Holds,
    Path,
    Wait,
    bookings_of,
    lay_out,
    unhindered,
)
from solvers.rescheduling.handover import Handover
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Piece, Trip, Working

DepotKey = tuple[int, str, int]
"""A station, a stock and a day."""


class DutyEntry(NamedTuple):
    """All that the plan says about one duty."""

    path: Path
    rank: float = UNRANKED
    patience_min: float = 0.0
    """How long it waits for an undisturbed train, rather than go first."""
    holds: Holds = MappingProxyType({})
    waits: Mapping[int, Wait] = MappingProxyType({})
    blockers: frozenset[Duty] = frozenset()
    set_ready: float = -inf


class Snapshot(NamedTuple):
    patterns: Mapping[Trip, Pattern]
    entries: Mapping[Duty, DutyEntry | None]


class DraftPlan:
    def __init__(self, incident: Incident) -> None:
        self.incident, self.handover = incident, Handover(incident)
        self.patterns: Mapping[Trip, Pattern] = {}
        """Of the trips that do not run all of their planned route."""
        self.entries: dict[Duty, DutyEntry | None] = {}
        """Of the duties that have been touched. A planned one that does not run has None."""
        self.depots: dict[DepotKey, Depot] = {}
        self.changed_depots: dict[Depot, None] = {}
        self._numbers = count()
        self.duty, self.planned_duty = cache(self._duty), cache(self._planned_duty)
        self.course, self._untouched = cache(self._course), cache(self._planned_entry)
        self._depots_of = cache(self._ends_of)
        self._calendars = Calendars(incident, self.planned_duty)

    def entry(self, duty: Duty) -> DutyEntry | None:
        """None if the duty does not run."""
        return self.entries[duty] if duty in self.entries else self._untouched(duty)

    def running(self) -> list[tuple[Duty, DutyEntry]]:
        """The duties that run and have been touched."""
        return [(duty, entry) for duty, entry in self.entries.items() if entry]

    @property
    def sets_astray(self) -> int:
        """How many sets the depots lack at the end of the day."""
        return sum(max(0, -depot.surplus) for depot in self.depots.values())

    def put(self, duty: Duty, entry: DutyEntry | None) -> None:
        old = self.entry(duty)
        self.entries[duty] = entry
        duty.rank = entry.rank if entry else UNRANKED
        was, path = (each.path if each else None for each in (old, entry))
        if was is path:
            return
        for calendar, booking in was.bookings if was else ():
            calendar.remove(booking)
        for calendar, booking in path.bookings if path else ():
            calendar.add(booking)
        origin, terminus = self._depots_of(duty)
        if origin and not (was and path):
            (origin.add_departure if path else origin.remove_departure)(self._departure(duty))
            self.changed_depots[origin] = None
        if terminus:
            terminus.move_arrival(self._ready(duty, was), self._ready(duty, path))
            self.changed_depots[terminus] = None

    def snapshot(self) -> Snapshot:
        return Snapshot(self.patterns, dict(self.entries))

    def restore(self, snapshot: Snapshot) -> None:
        for duty in [duty for duty in self.entries if duty not in snapshot.entries]:
            self.put(duty, self._untouched(duty))
        for duty, entry in snapshot.entries.items():
            if self.entry(duty) is not entry:
                self.put(duty, entry)
        self.patterns, self.entries = snapshot.patterns, dict(snapshot.entries)

    def set_ready(self, duty: Duty) -> float:
        """When a duty's depot has a set for it."""
        origin, _ = self._depots_of(duty)
        return origin.ready_for(self._departure(duty)) if origin else -inf

    def _duty(self, working: Working) -> Duty:
        trip = working[0].trip
        is_extra = trip.train in self.incident.extras
        is_planned = not is_extra and working == self.handover.planned_working(trip)
        return Duty(working, is_planned, next(self._numbers), self.incident.is_goods(trip))

    def _planned_duty(self, trip: Trip) -> Duty:
        return self.duty(self.handover.planned_working(trip))

    def _course(self, duty: Duty) -> Course:
        return lay_out(self.incident, self._calendars, duty.working)

    def _planned_entry(self, duty: Duty) -> DutyEntry | None:
        """A planned duty's path owns the bookings with which the calendars were filled."""
        if not duty.is_planned:
            return None
        course = self.course(duty)
        path = unhindered(course)
        for calendar, own in bookings_of(duty, course, path):
            path.bookings.append((calendar, calendar.find(own)))
        return DutyEntry(path)

    def _departure(self, duty: Duty) -> Departure:
        piece = duty.working[0]
        due = float(self.incident.run(piece.trip).departs[piece.first])
        turn, past = due, self.incident.past
        if piece.trip in past.trips:
            times = past.times(piece.trip, piece.first)
            turn = times.departs[0] if times and times.left else max(due, self.incident.now)
        elif piece.first:
            turn = max(due, self.incident.now)
        return turn, due, piece.trip.train, duty.number, duty

    def _ready(self, duty: Duty, path: Path | None) -> float:
        if path is None:
            return inf
        last = duty.working[-1]
        reports = () if last.detour else self.incident.late.get(last.trip, ())
        late = (r.until for r in reports if r.position == last.last and not r.report.is_on_the_line)
        return max([path.arrives[-1] + self.incident.roster.turn_min(last.trip.train), *late])

    def _ends_of(self, duty: Duty) -> tuple[Depot | None, Depot | None]:
        first, last, stations = duty.working[0], duty.working[-1], self.incident.stations
        return self._depot(first, stations(first)[0]), self._depot(last, stations(last)[-1])

    def _depot(self, piece: Piece, station: int) -> Depot | None:
        roster, stock, day = self.incident.roster, self.incident.stock(piece.trip), piece.trip.day
        place = station, stock
        if not (stock and roster.is_depot(place)):
            return None
        if (key := (station, stock, day)) not in self.depots:
            starts, ends = (
                self.incident.timetabled(side.get(place, ()), day)
                for side in (roster.starts, roster.ends)
            )
            leaving = map(self._departure, map(self.planned_duty, starts))
            ready = (roster.ready(trip.train) + day * DAY_MIN for trip in ends)
            self.depots[key] = Depot(roster.sets_at_dawn(place, day), leaving, ready)
        return self.depots[key]
