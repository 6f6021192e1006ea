"""The minutes that passengers lose, against their earliest arrivals under the timetable."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise
from math import isclose

import numpy as np

from solvers.railway import Case
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.checker.connections import Connection, Groups, Times, earliest_arrivals
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.timetable import timetable_of
from solvers.rescheduling.checker.trips import Trip

_GROUP_EVERY_MIN = 5
_MOST_LOST_MIN = 180


def passenger_faults(operation: Operation) -> Iterator[str]:
    stated = operation.plan.passenger_min
    if stated is None or not operation.case.journeys:
        return
    lost = passenger_minutes(operation)
    if not isclose(lost, stated, rel_tol=1e-4, abs_tol=0.5):
        yield f"Passengers lose {lost:,.1f} minutes, not {stated:,.1f}."


def passenger_minutes(operation: Operation) -> float:
    """Each timetable day is counted on its own."""
    demand = _demand_of(operation.case)
    return sum(demand.minutes_lost(operation.trips_on[day]) for day in operation.changed_days)


class _Demand:
    """A case's journeys as groups that set out together."""

    def __init__(self, case: Case) -> None:
        self._number = number = {name: index for index, name in enumerate(case.station)}
        self._stops = defaultdict(set)
        for call in case.timetable:
            if call.stops:
                self._stops[call.train].add(call.station)
        origin, destination, start, until, passengers = np.array(
            [
                (number[j.origin], number[j.destination], j.start, j.until, j.passengers)
                for j in case.journeys
            ]
        ).T
        counts = np.ceil((until - start) / _GROUP_EVERY_MIN).astype(int)
        row = np.repeat(np.arange(len(counts)), counts)
        turn = np.arange(len(row)) - (np.cumsum(counts) - counts)[row]
        self._groups = Groups(
            origin[row].astype(int),
            destination[row].astype(int),
            start[row] + turn * _GROUP_EVERY_MIN,
        )
        self._sizes = (passengers / counts)[row]
        self._due = self._arrivals(timetable_of(case).trips.values())

    def minutes_lost(self, trips: Iterable[Trip]) -> float:
        served = np.isfinite(self._due)
        late = self._arrivals(trips)[served] - self._due[served]
        return float((np.clip(late, 0, _MOST_LOST_MIN) * self._sizes[served]).sum())

    def _arrivals(self, trips: Iterable[Trip]) -> Times:
        connections = []
        for number, trip in enumerate(trips):
            path, stops, midnight = trip.path, self._stops[trip.train], trip.day * DAY_MIN
            last = len(path.segments)
            calls = [0, *(k for k in range(1, last) if path.stations[k] in stops), last]
            connections += [
                Connection(
                    path.departs[here] - midnight,
                    path.arrives[there] - midnight,
                    number,
                    self._number[path.stations[here]],
                    self._number[path.stations[there]],
                )
                for here, there in pairwise(calls)
            ]
        return earliest_arrivals(connections, self._groups)


@lru_cache(maxsize=2)
def _demand_of(case: Case) -> _Demand:
    return _Demand(case)
