"""Reports of late, failed, trapped and cancelled trains, laid on the timetable and on the plan."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from solvers.railway import LateTrain
from solvers.rescheduling.checker.incident_clock import IncidentClock
from solvers.rescheduling.checker.timetable import Timetable
from solvers.rescheduling.checker.trips import SLIP_MIN, Move, Trip


class Report(NamedTuple):
    """A row of `late_trains`, with the run that it is about."""

    row: LateTrain
    planned: Trip
    at: int
    """The position of its station on the planned route."""

    @property
    def news(self) -> float:
        """When it becomes known."""
        path = self.planned.path
        if self.row.is_on_the_line and self.at < len(path.segments):
            return (path.departs[self.at] + path.arrives[self.at + 1]) / 2
        return path.departs[self.at]


class Delay(NamedTuple):
    """A trip, or its set if it ends there, cannot leave one of its stations before some time."""

    trip: Trip
    call: int
    until: float


class Failure(NamedTuple):
    """A trip stands on a segment, and cannot reach the next station before some time."""

    move: Move
    until: float
    is_trapped: bool


def read_reports(timetable: Timetable, rows: Iterable[LateTrain]) -> Iterator[Report]:
    """A row says nothing of a train that has no times, or does not come to its station."""
    for row in rows:
        if row.train in timetable.trips:
            planned = timetable.trip_on(row.train, row.day)
            stations = planned.path.stations
            if (station := row.station or stations[0]) in stations:
                yield Report(row, planned, stations.index(station))


def delay_of(report: Report, trips: Sequence[Trip], clock: IncidentClock) -> Delay | None:
    """Where the plan's train is late: as reported, or else at the first station not yet left."""
    if not (visit := _visit(report, trips)):
        return None
    trip, first = visit
    for call in range(first, len(trip.path.stations)):
        at = report.at if call == first else _position(trip, call)
        if at is None or first < call == len(trip.planned.segments):
            continue
        until, departs = trip.planned.departs[at] + report.row.delay_min, trip.path.departs[call]
        was_that_late = call == first and departs >= until - SLIP_MIN
        if was_that_late or call == len(trip.positions) or not clock.is_given(departs):
            return Delay(trip, call, until)
    return None


def failure_of(
    report: Report,
    trips: Sequence[Trip],
    clock: IncidentClock,
    shut: Sequence[tuple[str, float, float]],
) -> Failure | None:
    """Where the plan's train stands. `shut` has each closed segment, with its start and its end."""
    if not (visit := _visit(report, trips)):
        return None
    (trip, first), is_trapped = visit, report.row.state == "trapped"
    for index in range(first, len(trip.positions)):
        move = trip.move(index)
        enters, leaves = move.actual
        until = move.planned.leaves + report.row.delay_min if move.planned else enters
        for segment, start, end in shut if is_trapped else ():
            if segment == move.segment and start <= leaves and enters < end:
                until = max(until, end)
        if not clock.is_given(leaves) or (index == first and leaves >= until - SLIP_MIN):
            return Failure(move, until, is_trapped)
    return None


def _visit(report: Report, trips: Sequence[Trip]) -> tuple[Trip, int] | None:
    """The trip that comes to the report's station, and the position among its own calls."""
    station = report.planned.path.stations[report.at]
    for trip in trips:
        if station in trip.path.stations and (trip.positions[0] or 0) <= report.at:
            return trip, trip.path.stations.index(station)
    return None


def _position(trip: Trip, call: int) -> int | None:
    """That of one of a trip's later calls on the planned route."""
    if (came := trip.positions[call - 1]) is not None:
        return came + 1
    return trip.positions[call] if call < len(trip.positions) else len(trip.planned.segments)
