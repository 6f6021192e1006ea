"""Trains keep to speed limits, and to the tracks that a restriction leaves."""

from collections.abc import Iterator, Mapping, Sequence

from solvers.railway.times import clock
from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.incident_clock import is_during
from solvers.rescheduling.checker.layout import Section
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.spacing import cannot_share
from solvers.rescheduling.checker.station_tracks import Stay, occupancies, stays_at
from solvers.rescheduling.checker.trips import SLIP_MIN, Move, Trip, is_within
from solvers.words import listed


def restriction_faults(operation: Operation) -> Iterator[str]:
    yield from _speeding(operation)
    yield from _short_of_station_tracks(operation)
    for section, start, until in operation.one_track:
        moves = operation.moves_on(section.segments)
        for on_segment in moves.values():
            yield from _clashes(operation, on_segment, start, until)
        yield from _passing_inside(operation, section, moves, start, until)


def _speeding(operation: Operation) -> Iterator[str]:
    limited = {r.segment for r in operation.restrictions if r.segment and r.speed_kmh}
    for segment, moves in operation.moves_on(limited).items():
        for move in moves:
            enters, leaves = move.actual
            is_too_fast = leaves - enters < operation.slowed_min(move) - SLIP_MIN
            if is_too_fast and not operation.clock.is_given(enters):
                yield f"{move.trip.name} breaks the speed limit on {segment}."


def _short_of_station_tracks(operation: Operation) -> Iterator[str]:
    for restriction in operation.restrictions:
        station, left = restriction.station, restriction.tracks
        if not (station and left):
            continue
        stays = stays_at(operation.timetable, operation.trips, {station})
        for stay, present in occupancies(stays.get(station, ())):
            if len(present) > left and _comes_in(operation, stay, *restriction.span):
                where = f"at {station} at {clock(stay.arrives)}"
                yield f"{stay.trip.name} finds no free track {where}, which has {left} left."


def _comes_in(operation: Operation, stay: Stay, start: float, until: float) -> bool:
    return is_within(stay.arrives, start, until) and not operation.clock.is_given(stay.arrives)


def _clashes(
    operation: Operation, moves: Sequence[Move], start: float, until: float
) -> Iterator[str]:
    moves = sorted(moves, key=lambda move: move.actual)
    for index, first in enumerate(moves):
        for second in moves[index + 1 :]:
            if second.actual.enters >= first.actual.leaves + operation.headway_min:
                break
            if (
                any(is_within(move.actual.enters, start, until) for move in (first, second))
                and not operation.clock.is_given(second.actual.enters)
                and first.trip is not second.trip
                and not operation.is_passing(first, second)
                and cannot_share(first, second, operation.headway_min)
            ):
                verb = "is too close to" if first.entry == second.entry else "meets"
                where = f"on the one track of {first.segment}"
                yield f"{second.trip.name} {verb} {first.trip.name} {where}."


def _passing_inside(
    operation: Operation,
    section: Section,
    moves: Mapping[str, Sequence[Move]],
    start: float,
    until: float,
) -> Iterator[str]:
    stays = stays_at(operation.timetable, operation.trips, section.inner_stations)
    groups = [_inside(operation, section, moves, stays, time) for time in operation.clock.moments]
    for station, at_station in stays.items():
        for stay, present in occupancies(at_station):
            trips = {other.trip for other in present}
            is_allowed = len(trips) == 1 or any(trips <= group for group in groups)
            if not is_allowed and _comes_in(operation, stay, start, until):
                names = listed(sorted(trip.name for trip in trips))
                yield f"{names} are at {station} at {clock(stay.arrives)}, which has one track."


def _inside(
    operation: Operation,
    section: Section,
    moves: Mapping[str, Sequence[Move]],
    stays: Mapping[str, Sequence[Stay]],
    moment: float,
) -> set[Trip]:
    """The trips that are in the section at a moment, and those that their sets form there."""
    inside = {m.trip for on in moves.values() for m in on if is_during(moment, *m.actual)}
    inside |= {s.trip for at in stays.values() for s in at if s.arrives <= moment < s.clears}
    turns = sorted(handovers(operation.trips).items(), key=lambda turn: turn[0].path.departs[0])
    for trip, feeder in turns:
        if feeder in inside and trip.path.stations[0] in section.inner_stations:
            inside.add(trip)
    return inside
