"""No train uses what is closed, beyond the capacity that a closure leaves."""

from collections import Counter
from collections.abc import Iterator

from solvers.railway import Closure
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Move, Trip, is_before, is_within


def closure_faults(operation: Operation) -> Iterator[str]:
    moves = operation.moves_on({c.segment for c, _, _ in operation.closures if c.segment})
    for closure, start, until in operation.closures:
        if closure.segment:
            is_single = operation.case.segment[closure.segment].is_single
            users = [
                (move.trip, "" if is_single else move.entry)
                for move in moves.get(closure.segment, ())
                if _uses_segment(operation, closure, move, start, until)
            ]
        else:
            users = [(trip, "") for trip in _station_users(operation, closure, start, until)]
        yield from _too_many(closure, users)


def _too_many(closure: Closure, users: list[tuple[Trip, str]]) -> Iterator[str]:
    """Each user comes with its direction, which is blank where both directions count together."""
    place = closure.segment or closure.station
    load: Counter[str] = Counter()
    for trip, direction in users:
        load[direction] += trip.count
        if not closure.capacity:
            yield f"{trip.name} enters {place} while it is closed."
    if closure.capacity and (most := max(load.values(), default=0)) > closure.capacity:
        yield f"{most} trains enter {place} while it takes only {closure.capacity}."


def _uses_segment(
    operation: Operation, closure: Closure, move: Move, start: float, until: float
) -> bool:
    enters, leaves = move.actual
    failure = operation.failure_on(move)
    is_trapped = failure is not None and failure.is_trapped
    if is_trapped or operation.clock.is_given(enters) or _is_unstoppable(move, start):
        return False
    if is_within(enters, start, until):
        return True
    if failure or operation.clock.is_caught(enters, leaves):
        return False
    is_still_on_it = enters < until - SLIP_MIN and leaves > start + SLIP_MIN and start < until
    return is_still_on_it and not closure.capacity


def _station_users(
    operation: Operation, closure: Closure, start: float, until: float
) -> Iterator[Trip]:
    """A trip for each time that it arrives at the station, or starts there, within the span."""
    for trip in operation.trips:
        if closure.station not in trip.path.stations:
            continue
        for index, station in enumerate(trip.path.stations):
            if station != closure.station:
                continue
            move = trip.move(max(0, index - 1))
            time = move.actual.leaves if index else move.actual.enters
            has_left = operation.clock.is_caught(move.actual.enters, time)
            if is_within(time, start, until) and not (has_left or _is_unstoppable(move, start)):
                yield trip


def _is_unstoppable(move: Move, start: float) -> bool:
    """Whether it set out at its planned time, before the closure began."""
    return bool(move.planned and move.enters_as_planned and is_before(move.planned.enters, start))
