"""The past stays, and no train runs faster, stops more briefly or leaves earlier than planned."""

from collections.abc import Iterator

from solvers.audit.times import least_minutes
from solvers.rescheduling.checker.changes import Change
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Move, Trip, is_before

_MOST_LOST_MIN = 3.0
_REVERSAL_MIN = 10.0


def running_faults(operation: Operation) -> Iterator[str]:
    for change in operation.changes:
        yield from _changed_past(change, operation.now)
        for trip in change.trips:
            for move in trip.moves():
                yield from _on_the_line(operation, move)
            yield from _at_stations(operation, trip)


def _changed_past(change: Change, now: float) -> Iterator[str]:
    first_part = change.trips[0].moves() if change.trips else iter(())
    for was in change.planned.moves():
        if not is_before(was.actual.enters, now):
            return
        move = next(first_part, None)
        is_kept = (
            move is not None
            and (move.segment, move.planned) == (was.segment, was.actual)
            and move.enters_as_planned
            and (move.leaves_as_planned or not is_before(was.actual.leaves, now))
        )
        if not is_kept:
            yield f"{was.trip.name} is changed on {was.segment} before the incident."
            return


def _on_the_line(operation: Operation, move: Move) -> Iterator[str]:
    name, kind, segment = move.trip.name, move.trip.kind, operation.case.segment[move.segment]
    if move.planned:
        earliest, least = move.planned.enters, move.planned.leaves - move.planned.enters
    else:
        earliest = max(operation.now, move.trip.planned.departs[0])
        least = least_minutes(kind, segment)
        if segment.exit_from(move.entry) is None or kind.barred_from(segment):
            yield f"{name} may not use {segment.id} from {move.entry}."
    enters, leaves = move.actual
    if enters < earliest - SLIP_MIN:
        yield f"{name} leaves {move.entry} too early."
    if leaves - enters < least - SLIP_MIN:
        yield f"{name} runs too fast on {segment.id}."
    if leaves - enters > least + _MOST_LOST_MIN + SLIP_MIN and not is_before(enters, operation.now):
        yield f"{name} stands on the open line at {segment.id}."


def _at_stations(operation: Operation, trip: Trip) -> Iterator[str]:
    path = trip.path
    for index in range(1, len(path.segments)):
        station, dwell = path.stations[index], _planned_dwell(trip, index)
        stands = path.departs[index] - path.arrives[index]
        if stands < dwell - SLIP_MIN:
            yield f"{trip.name} stops too briefly at {station}."
        was_heading_there = is_before(path.departs[index - 1], operation.now)
        if operation.case.station[station].loop or was_heading_there:
            continue
        is_diverted = None in trip.positions[index - 1 : index + 1]
        if is_diverted and path.stations[index - 1] == path.stations[index + 1]:
            dwell = max(dwell, _REVERSAL_MIN)
        if is_diverted and station in trip.planned.stations:
            at = trip.planned.stations.index(station)
            dwell = max(dwell, trip.planned.departs[at] - trip.planned.arrives[at])
        if stands > dwell + SLIP_MIN:
            yield f"{trip.name} waits at {station}, which has no loop."


def _planned_dwell(trip: Trip, index: int) -> float:
    """A diversion that comes to a planned station twice need stop there only once."""
    planned, station = trip.planned, trip.path.stations[index]
    came, goes = trip.positions[index - 1 : index + 1]
    is_only_visit = trip.path.stations.count(station) == 1
    if goes is not None:
        at = goes
    elif came is not None:
        at = came + 1
    elif is_only_visit and station in planned.stations:
        at = planned.stations.index(station)
    else:
        return 0.0
    return planned.departs[at] - planned.arrives[at] if 0 < at < len(planned.segments) else 0.0
