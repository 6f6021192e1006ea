"""Pins and reported cancellations are kept, unless the plan says why they cannot be."""

from collections import defaultdict
from collections.abc import Iterator

from solvers.railway import Pin
from solvers.railway.scenario import PinnedPart
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip, is_before


def pin_faults(operation: Operation) -> Iterator[str]:
    plan, timetable = operation.plan, operation.timetable
    pins = defaultdict(list)
    for pin in operation.scenario.pins:
        pins[pin.train].append(pin)
    changed = {(c.planned.train, c.planned.day): c.trips for c in operation.changes}
    for a in plan.assignments:
        if not a.pinned or a.train not in timetable.trips:
            continue
        planned = timetable.trip_on(a.train, getattr(a, "day", 0))
        trips = changed.get((a.train, planned.day), (planned,))
        if a.train not in pins:
            yield f"{a.train} is called pinned, but has no pin."
        elif not any(_obeys(pin, planned, trips, operation.clock.now) for pin in pins[a.train]):
            yield f"{planned.name} does not do what its pin asks."

    accounted_for = {*plan.set_aside, *(a.train for a in plan.assignments if a.pinned)}
    for train in pins:
        if train in accounted_for or train not in timetable.trips:
            continue
        for pin in pins[train]:
            days = [day for day in operation.changed_days if (train, day) in changed]
            if pin.day is not None:
                days = [pin.day]
            runs = [timetable.trip_on(train, day) for day in days or [0]]
            if not any(
                _obeys(pin, run, changed.get((train, run.day), (run,)), operation.clock.now)
                for run in runs
            ):
                yield f"The pin on {train} is ignored without a reason."


def cancellation_faults(operation: Operation) -> Iterator[str]:
    for report in operation.reports:
        planned, known = report.planned, max(operation.clock.now, report.news)
        if (
            report.row.state == "cancelled"
            and planned.day in operation.trips_on
            and planned.train not in operation.plan.set_aside
            and not _is_given_up(planned, operation.trips_of(planned), known)
        ):
            yield f"{planned.name} is reported cancelled, but runs without a reason."


def _obeys(pin: Pin, planned: Trip, trips: tuple[Trip, ...], now: float) -> bool:
    routes = [trip.path.segments for trip in trips]
    route = pin.segments or planned.path.segments
    if pin.parts:
        return routes == [route[part.first : part.last] for part in pin.parts] and all(
            _waits(part, trip) for part, trip in zip(pin.parts, trips, strict=True)
        )
    if pin.action == "turn":
        return bool(routes) and routes != [route] and all(None not in t.positions for t in trips)
    if pin.action == "hold" or pin.segments:
        return routes == [route]
    return _is_given_up(planned, trips, now)


def _is_given_up(planned: Trip, trips: tuple[Trip, ...], now: float) -> bool:
    """A train that has left cannot be cancelled, and ends short instead."""
    have_left = all(is_before(trip.path.departs[0], now) for trip in trips)
    return have_left and sum(len(trip.positions) for trip in trips) < len(planned.positions)


def _waits(part: PinnedPart, trip: Trip) -> bool:
    path = trip.path
    for position, arrives, departs in part.waits:
        index = position - part.first
        if 0 < index <= len(path.segments) and path.arrives[index] < arrives - SLIP_MIN:
            return False
        if 0 <= index < len(path.segments) and path.departs[index] < departs - SLIP_MIN:
            return False
    return True
