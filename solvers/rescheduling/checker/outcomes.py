"""What a plan says of each changed train is what its parts do."""

from collections.abc import Iterator
from itertools import pairwise

from solvers.railway.times import clock
from solvers.rescheduling.checker.changes import Change
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip, is_before, is_same_time


def outcome_faults(operation: Operation) -> Iterator[str]:
    normal_at = operation.plan.normal_at
    for change in operation.changes:
        a, name = change.assignment, change.planned.name
        if _is_rightly_named(change):
            yield from _wrong_lateness(change)
        else:
            yield f"{name} is wrongly called {a.outcome}."
        first = (a.parts[0].segments, a.parts[0].calls) if a.parts else ((), ())
        if (a.segments, a.calls) != first:
            yield f"The segments and calls of {name} are not those of its first part."
        yield from _wrong_orders(change)
        moves = (move for trip in change.trips for move in trip.moves())
        last = max((m.actual.leaves for m in moves if not m.leaves_as_planned), default=None)
        if normal_at is not None and last is not None and normal_at < last - SLIP_MIN:
            yield f"{name} is still late after the return to normal at {clock(normal_at)}."


def _is_rightly_named(change: Change) -> bool:
    outcome, planned, trips = change.assignment.outcome, change.planned.path, change.trips
    if not trips:
        return outcome == "cancelled"
    path = trips[0].path
    if len(trips) == 1 and path.arcs == planned.arcs:
        if outcome == "held":
            return is_before(planned.arrives[-1], path.arrives[-1])
        return outcome == "planned" and all(move.is_as_planned for move in trips[0].moves())
    if outcome == "diverted":
        ends = path.stations[0], path.stations[-1]
        return len(trips) == 1 and ends == (planned.stations[0], planned.stations[-1])
    return outcome == "turned" and _are_stretches_in_order(trips)


def _are_stretches_in_order(trips: tuple[Trip, ...]) -> bool:
    reached = 0
    for trip in trips:
        positions = [at for at in trip.positions if at is not None]
        if len(positions) < len(trip.positions) or positions[0] < reached:
            return False
        if any(after != before + 1 for before, after in pairwise(positions)):
            return False
        reached = positions[-1] + 1
    return True


def _wrong_lateness(change: Change) -> Iterator[str]:
    a, name, latest = change.assignment, change.planned.name, 0.0
    for part, trip in zip(a.parts, change.trips, strict=True):
        last = trip.positions[-1]
        due = trip.planned.arrives[-1 if last is None or a.outcome == "diverted" else last + 1]
        late_min = max(0.0, trip.path.arrives[-1] - due)
        latest = max(latest, late_min)
        if not is_same_time(late_min, part.late_min):
            station = trip.path.stations[-1]
            yield f"{name} is {late_min:g} min late at {station}, not {part.late_min:g}."
    if not is_same_time(latest, a.added_min):
        yield f"{name} is {latest:g} min late, not {a.added_min:g}."


def _wrong_orders(change: Change) -> Iterator[str]:
    a, name = change.assignment, change.planned.name
    if a.outcome in ("cancelled", "turned", "diverted") and not a.orders:
        yield f"{name} is {a.outcome}, but has no order."
    stations = {s for trip in (change.planned, *change.trips) for s in trip.path.stations}
    for order in a.orders:
        if order.station not in stations:
            yield f"{name} has an order at {order.station}, which is not on its route."
