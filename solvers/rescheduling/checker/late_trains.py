"""Late, failed and trapped trains come to their trouble, and are as late as reported."""

from collections.abc import Iterator

from solvers.railway.times import clock
from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.reports import Delay, Report
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip


def late_train_faults(operation: Operation) -> Iterator[str]:
    for report in operation.reports:
        if report.row.state != "cancelled" and _avoids_its_trouble(operation, report):
            planned, state = report.planned, report.row.state
            place = "at" if state == "late" else "beyond"
            where = f"{place} {planned.path.stations[report.at]}"
            yield f"{planned.name} is reported {state} {where}, but does not run there as planned."
    for delay in operation.delays:
        yield from _leaves_too_soon(operation, delay)
    for move, until, is_trapped in operation.failures:
        if move.actual.leaves < until - SLIP_MIN:
            verb = "is trapped" if is_trapped else "has failed"
            limit = f"cannot reach {move.exit} before {clock(until)}"
            yield f"{move.trip.name} {verb} on {move.segment}, and {limit}."


def _leaves_too_soon(operation: Operation, delay: Delay) -> Iterator[str]:
    trip, call, until = delay
    late = f"{trip.name} is late at {trip.path.stations[call]}"
    if call < len(trip.positions):
        if trip.path.departs[call] < until - SLIP_MIN:
            yield f"{late}, and cannot leave before {clock(until)}."
        return
    for formed, feeder in handovers(operation.trips_on[trip.day]).items():
        departs = formed.path.departs[0]
        if feeder is trip and departs < until - SLIP_MIN and not operation.clock.is_given(departs):
            yield f"{late}, and its set cannot leave as {formed.name} before {clock(until)}."


def _avoids_its_trouble(operation: Operation, report: Report) -> bool:
    planned = report.planned
    way = planned.path.arcs[: report.at + report.row.is_on_the_line]
    trips = operation.trips_of(planned)
    if not way or _runs(trips, way):
        return False
    issued = operation.issued.get((planned.train, planned.day))
    is_decided = (
        (issued is not None and not _runs(issued, way))
        or any(pin.train == planned.train for pin in operation.scenario.pins)
        or planned.train in operation.reported_cancelled
    )
    may_lack_a_set = operation.never_reopens and bool(planned.kind.stock)
    return not (is_decided or may_lack_a_set or _may_meet_a_closure(operation, planned, len(way)))


def _runs(trips: tuple[Trip, ...], way: list[tuple[str, str]]) -> bool:
    return bool(trips) and trips[0].path.arcs[: len(way)] == way


def _may_meet_a_closure(operation: Operation, planned: Trip, length: int) -> bool:
    """Whether one of its first segments, or their stations, is closed when it is due or later."""
    return any(
        (closure.segment == move.segment or closure.station in (move.entry, move.exit))
        and move.actual.enters < until
        for move in map(planned.move, range(length))
        for closure, _, until in operation.closures
    )
