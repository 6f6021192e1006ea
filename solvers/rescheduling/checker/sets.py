"""Every train that starts has a set, and every set that ends has somewhere to go."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.timetable import Timetable
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip
from solvers.words import counted


def set_faults(operation: Operation) -> Iterator[str]:
    owned = _sets_needed(operation.timetable, operation.timetable.trips.values())
    for day in operation.changed_days:
        trips = operation.trips_on[day]
        yield from _Turns(operation, trips).faults()
        for (station, stock), needed in _sets_needed(operation.timetable, trips).items():
            if (short := needed - owned.get((station, stock), 0)) > 0:
                yield f"The depot at {station} is short of {counted(short, 'set')} of {stock}."


def _sets_needed(timetable: Timetable, trips: Iterable[Trip]) -> dict[tuple[str, str], int]:
    """The sets of each stock with which each depot must begin the day."""
    events = defaultdict(list)
    for trip in trips:
        if stock := trip.kind.stock:
            events[trip.path.stations[0], stock].append((trip.path.departs[0] + SLIP_MIN, 1))
            events[trip.path.stations[-1], stock].append(
                (trip.path.arrives[-1] + trip.turn_min, -1)
            )
    return {
        place: max(accumulate((taken for _, taken in sorted(changes)), initial=0))
        for place, changes in events.items()
        if timetable.is_depot(*place)
    }


class _Turns:
    """One day's ends and starts away from the depots."""

    def __init__(self, operation: Operation, trips: Sequence[Trip]) -> None:
        self._operation, self._timetable, self._trips = operation, operation.timetable, trips
        self._feeders = handovers(trips)
        self._handed_on = set(self._feeders.values())
        self._is_turning_given = any(s.can_turn is not None for s in operation.case.stations)

    def faults(self) -> Iterator[str]:
        for trip in self._trips:
            if not self._is_pooled(trip, trip.path.stations[0]):
                yield from self._at_start(trip)
            if not self._is_pooled(trip, trip.path.stations[-1]):
                yield from self._at_end(trip)

    def _is_pooled(self, trip: Trip, station: str) -> bool:
        """At a depot, sets are only counted."""
        return bool(trip.kind.stock) and self._timetable.is_depot(station, trip.kind.stock)

    def _can_turn(self, name: str) -> bool:
        station = self._operation.case.station[name]
        return station.depot or bool(station.can_turn if self._is_turning_given else station.loop)

    def _at_start(self, trip: Trip) -> Iterator[str]:
        station = trip.path.stations[0]
        if feeder := self._feeders.get(trip):
            yield from self._handover(feeder, trip, station)
        elif trip.formed_by:
            yield f"{trip.name} takes the set of {trip.formed_by}, which is not left at {station}."
        elif trip.kind.stock or station != trip.planned.stations[0]:
            yield f"{trip.name} starts at {station} with no set."

    def _at_end(self, trip: Trip) -> Iterator[str]:
        station = trip.path.stations[-1]
        if trip in self._handed_on:
            return
        if trip.forms:
            yield f"{trip.name} ends at {station}, but {trip.forms} does not take its set there."
        elif self._operation.never_reopens:
            return
        elif trip.kind.stock:
            yield f"{trip.name} ends at {station}, and its set goes nowhere."
        elif station != trip.planned.stations[-1] and not self._can_turn(station):
            yield f"{trip.name} ends at {station}, where it cannot turn."

    def _handover(self, feeder: Trip, trip: Trip, station: str) -> Iterator[str]:
        if feeder.kind.stock != trip.kind.stock or not (
            trip.kind.stock or feeder.kind == trip.kind
        ):
            yield f"{feeder.name} has the wrong stock to form {trip.name}."
        turn_min = feeder.turn_min
        is_planned = self._timetable.forms.get(feeder.train) == trip.train
        if is_planned and station == trip.planned.stations[0]:
            turn_min = min(turn_min, trip.planned.departs[0] - feeder.planned.arrives[-1])
        elif not self._can_turn(station):
            yield f"{feeder.name} ends at {station}, where it cannot turn."
        if trip.path.departs[0] < feeder.path.arrives[-1] + turn_min - SLIP_MIN:
            yield f"{feeder.name} turns too quickly at {station} to form {trip.name}."
