"""Every train that starts has a set, and every set that ends has somewhere to go."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate
from math import inf

from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.timetable import Timetable
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip
from solvers.words import counted


def set_faults(operation: Operation) -> Iterator[str]:
    timetable = operation.timetable
    late: dict[Trip, float] = {}
    for trip, call, until in operation.delays:
        if call == len(trip.positions):
            late[trip] = max(until, late.get(trip, until))
    for day in sorted({*operation.changed_days, *(trip.day for trip in late)}):
        trips = operation.trips_on[day]
        yield from _Turns(operation, trips).faults()
        owned = _sets_needed(timetable, timetable.trips_on(day), {}, -inf)
        needs = _sets_needed(timetable, trips, late, operation.clock.open_from)
        for (station, stock), needed in needs.items():
            if (short := needed - owned.get((station, stock), 0)) > 0:
                yield f"The depot at {station} is short of {counted(short, 'set')} of {stock}."


def _sets_needed(
    timetable: Timetable, trips: Iterable[Trip], late: Mapping[Trip, float], since: float
) -> dict[tuple[str, str], int]:
    """The sets of each stock with which each depot must begin the day, for the trains from `since`.

    `late` has the trips whose sets are not ready before some time.
    """
    events = defaultdict(list)
    for trip in trips:
        if stock := trip.kind.stock:
            ready = max(trip.path.arrives[-1] + trip.turn_min, late.get(trip, -inf))
            events[trip.path.stations[0], stock].append((trip.path.departs[0] + SLIP_MIN, 1))
            events[trip.path.stations[-1], stock].append((ready, -1))
    return {
        place: _most_out(sorted(changes), since)
        for place, changes in events.items()
        if timetable.is_depot(*place)
    }


def _most_out(changes: Sequence[tuple[float, int]], since: float) -> int:
    totals = zip(changes, accumulate(taken for _, taken in changes), strict=True)
    return max([0, *(out for (time, taken), out in totals if taken > 0 and time >= since)])


class _Turns:
    """One day's ends and starts away from the depots."""

    def __init__(self, operation: Operation, trips: Sequence[Trip]) -> None:
        self._operation, self._timetable, self._trips = operation, operation.timetable, trips
        self._feeders = handovers(trips)
        self._handed_on = set(self._feeders.values())
        self._can_turn = operation.layout.can_turn

    def faults(self) -> Iterator[str]:
        for trip in self._trips:
            if not self._is_pooled(trip, trip.path.stations[0]):
                yield from self._at_start(trip)
            if not self._is_pooled(trip, trip.path.stations[-1]):
                yield from self._at_end(trip)

    def _is_pooled(self, trip: Trip, station: str) -> bool:
        """At a depot, sets are only counted."""
        return bool(trip.kind.stock) and self._timetable.is_depot(station, trip.kind.stock)

    def _is_out_of_place(self, trip: Trip) -> bool:
        return bool(trip.kind.stock) or trip.path.stations[-1] != trip.planned.stations[-1]

    def _was_stabled(self, trip: Trip) -> bool:
        """Whether the issued plan has it end there, and gives its set to no train."""
        operation, station = self._operation, trip.path.stations[-1]
        if not operation.scenario.issued:
            return False
        told = operation.issued.get((trip.train, trip.day), (self._timetable.trips[trip.train],))
        takers = (
            taker
            for name, planned in self._timetable.trips.items()
            for taker in operation.issued.get((name, trip.day), (planned,))
        )
        return any(was.path.stations[-1] == station for was in told) and not any(
            (taker.formed_by, taker.path.stations[0]) == (trip.train, station) for taker in takers
        )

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
        elif self._operation.never_reopens or (
            self._is_out_of_place(trip) and self._was_stabled(trip)
        ):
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
