"""No train runs faster, stops more briefly or leaves earlier than planned."""

from collections.abc import Iterator

from solvers.audit.times import least_minutes
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Move, Trip, is_before

_MOST_LOST_MIN = 3.0
_REVERSAL_MIN = 10.0


def running_faults(operation: Operation) -> Iterator[str]:
    for change in operation.changes:
        for trip in change.trips:
            for move in trip.moves():
                yield from _on_the_line(operation, move)
            yield from _at_stations(operation, trip)


def _on_the_line(operation: Operation, move: Move) -> Iterator[str]:
    name, kind, segment = move.trip.name, move.trip.kind, operation.case.segment[move.segment]
    if move.planned:
        earliest, least = move.planned.enters, move.planned.leaves - move.planned.enters
    else:
        earliest = move.trip.planned.departs[0]
        least = least_minutes(kind, segment)
        if segment.exit_from(move.entry) is None or kind.barred_from(segment):
            yield f"{name} may not use {segment.id} from {move.entry}."
    enters, leaves = move.actual
    if enters < earliest - SLIP_MIN:
        yield f"{name} leaves {move.entry} too early."
    if leaves - enters < least - SLIP_MIN:
        yield f"{name} runs too fast on {segment.id}."
    most = max(least, operation.slowed_min(move)) + _MOST_LOST_MIN
    if leaves - enters > most + SLIP_MIN and not _may_stand(operation, move, leaves):
        yield f"{name} stands on the open line at {segment.id}."


def _may_stand(operation: Operation, move: Move, until: float) -> bool:
    """Whether it has failed there, or news came between its entry and that time."""
    enters = move.actual.enters
    if operation.clock.is_caught(enters, until) or operation.failure_on(move):
        return True
    return any(
        (ahead.segment, ahead.entry) == (move.segment, move.entry)
        and ahead.actual.enters <= enters
        and is_before(enters, _midway(ahead))
        for ahead, _, _ in operation.failures
    )


def _midway(move: Move) -> float:
    usual = move.planned or move.actual
    return move.actual.enters + (usual.leaves - usual.enters) / 2


def _at_stations(operation: Operation, trip: Trip) -> Iterator[str]:
    path = trip.path
    for index in range(1, len(path.segments)):
        station, dwell = path.stations[index], _planned_dwell(trip, index)
        stands = path.departs[index] - path.arrives[index]
        if stands < dwell - SLIP_MIN:
            yield f"{trip.name} stops too briefly at {station}."
        if (
            operation.case.station[station].loop
            or _may_stand(operation, trip.move(index - 1), path.departs[index])
            or any(delay.trip is trip and delay.call == index for delay in operation.delays)
        ):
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
