"""What has happened stays, and what it has settled is not undone."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from solvers.railway.times import clock
from solvers.rescheduling.checker.changes import Change
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip, is_before, is_same_time


class _Event(NamedTuple):
    """A departure onto a segment, or an arrival from it."""

    noun: str
    station: str
    segment: str
    time: float

    def is_among(self, events: Sequence["_Event"]) -> bool:
        return any(self[:3] == e[:3] and is_same_time(self.time, e.time) for e in events)

    def __str__(self) -> str:
        way = "for" if self.noun == "departure" else "from"
        return f"{self.noun} at {self.station} {way} {self.segment} at {clock(self.time)}"


def past_faults(operation: Operation) -> Iterator[str]:
    if operation.scenario.issued is None:
        for change in operation.changes:
            yield from _changed_before_the_incident(change, operation.clock.open_from)
            yield from _more_than_held(operation, change)
        return
    changed = [(change.planned.train, change.planned.day) for change in operation.changes]
    for run in dict.fromkeys((*changed, *operation.issued)):
        planned = operation.planned_trip(*run)
        told, trips = operation.issued.get(run, (planned,)), operation.trips_of(planned)
        rewritten = next(_rewritten(planned.name, told, trips, operation.clock.now), None)
        yield from [rewritten] if rewritten else _unsettled(operation, planned, told, trips)


def _changed_before_the_incident(change: Change, start: float) -> Iterator[str]:
    first_part = change.trips[0].moves() if change.trips else iter(())
    for was in change.planned.moves():
        if not is_before(was.actual.enters, start):
            return
        move = next(first_part, None)
        is_kept = (
            move is not None
            and (move.segment, move.planned) == (was.segment, was.actual)
            and move.enters_as_planned
            and (move.leaves_as_planned or not is_before(was.actual.leaves, start))
        )
        if not is_kept:
            yield f"{was.trip.name} is changed on {was.segment} before the incident."
            return


def _more_than_held(operation: Operation, change: Change) -> Iterator[str]:
    """A train that is held until now may be ended or cancelled where it stands."""
    if operation.never_reopens or operation.clock.now == operation.clock.open_from:
        return
    now = operation.clock.now - SLIP_MIN
    for trip in change.trips:
        if {trip.train, trip.formed_by} & operation.reported_cancelled:
            continue
        if _is_second_part(trip):
            if trip.path.departs[0] < now:
                yield f"{trip.name} is turned before now, though nothing was issued."
        elif _leaves_its_route(trip) < now:
            yield f"{trip.name} is diverted before now, though nothing was issued."


def _rewritten(name: str, told: Sequence[Trip], trips: Sequence[Trip], now: float) -> Iterator[str]:
    were, are = _events(told), _events(trips)
    for event in were:
        if is_before(event.time, now) and not event.is_among(are):
            yield f"The plan changes {name}'s {event}, which is in the past."
    for event in are:
        if event.time < now - SLIP_MIN and not event.is_among(were):
            yield f"The plan puts {name}'s {event} in the past, where there was none."


def _events(trips: Sequence[Trip]) -> list[_Event]:
    return [
        event
        for trip in trips
        for move in trip.moves()
        for event in (
            _Event("departure", move.entry, move.segment, move.actual.enters),
            _Event("arrival", move.exit, move.segment, move.actual.leaves),
        )
    ]


def _unsettled(
    operation: Operation, planned: Trip, told: Sequence[Trip], trips: Sequence[Trip]
) -> Iterator[str]:
    name, now = planned.name, operation.clock.now
    was_dropped = all(map(_is_second_part, told)) and is_before(planned.path.departs[0], now)
    if was_dropped and not all(map(_is_second_part, trips)):
        yield f"{name} did not leave {planned.path.stations[0]} when due, and cannot run after all."
    for was in told:
        if not is_before(was.path.departs[0], now):
            continue
        origin, route = was.path.stations[0], was.path.segments
        trip = next((t for t in trips if _start(t).is_among([_start(was)])), None)
        if trip is None or trip.formed_by != was.formed_by:
            yield f"{name} has left {origin}, and cannot have another set."
        elif is_before(was.path.arrives[-1], now):
            if trip.path.segments != route:
                yield f"{name} has ended at {was.path.stations[-1]}, and cannot run on after all."
        elif _is_cut_off(operation, was):
            continue
        elif _is_second_part(was):
            if trip.path.segments[: len(route)] != route:
                yield f"{name} has started again from {origin}, and must run to its end."
        elif is_before(_leaves_its_route(was), now) and trip.path.segments != route:
            yield f"{name} has left its planned route, and must keep its detour."


def _start(trip: Trip) -> _Event:
    return _Event("departure", trip.path.stations[0], trip.path.segments[0], trip.path.departs[0])


def _is_second_part(trip: Trip) -> bool:
    is_further_on = bool(trip.positions[0]) and None not in trip.positions
    return is_further_on or trip.path.stations[0] != trip.planned.stations[0]


def _leaves_its_route(trip: Trip) -> float:
    """When a trip from the train's origin turns off, which is infinite if it never does."""
    planned = trip.planned.arcs
    off = (k for k, arc in enumerate(trip.path.arcs) if planned[k : k + 1] != [arc])
    return next((trip.path.departs[k] for k in off), inf)


def _is_cut_off(operation: Operation, trip: Trip) -> bool:
    """Whether a closure with no end lies on the rest of its way."""
    return any(
        closure.segment == move.segment or closure.station == move.exit
        for closure, _, until in operation.closures
        if until == inf
        for move in trip.moves()
        if not operation.clock.is_given(move.actual.enters)
    )
