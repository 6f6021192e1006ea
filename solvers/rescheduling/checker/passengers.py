"""The minutes that passengers lose, against their earliest arrivals under the timetable."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache
from itertools import pairwise
from math import isclose

import numpy as np

from solvers.railway import Case
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.checker.connections import Connection, Groups, Times, earliest_arrivals
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.timetable import timetable_of
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip

_GROUP_EVERY_MIN = 5
_CHANGE_MIN = 2
_MOST_LOST_MIN = 180


def passenger_faults(operation: Operation) -> Iterator[str]:
    stated = operation.plan.passenger_min
    if stated is None or not operation.case.journeys:
        return
    saved, faults = _by_bus(operation)
    yield from faults
    lost = passenger_minutes(operation) - saved
    if not isclose(lost, stated, rel_tol=1e-4, abs_tol=0.5):
        yield f"Passengers lose {lost:,.1f} minutes, not {stated:,.1f}."


def passenger_minutes(operation: Operation) -> float:
    """By train alone. Each timetable day is counted on its own."""
    demand, days = _demand_of(operation.case), operation.changed_days
    lost = (demand.minutes_lost(operation.trips_on[day], day) for day in days)
    return operation.scenario.crowd * sum(lost)


def _by_bus(operation: Operation) -> tuple[float, list[str]]:
    """The minutes that the buses' riders save, and what is wrong with their journeys."""
    rows = [(bus.run, riders) for bus in operation.plan.buses for riders in bus.riders]
    if not rows:
        return 0.0, []
    demand, faults, case = _demand_of(operation.case), [], operation.case
    ends = [(r.origin, run.origin, run.destination, r.destination) for run, r in rows]
    home, stop, far_stop, goal = np.array([[demand.number[s] for s in own] for own in ends]).T
    sets_out, departs, arrives, people = np.array(
        [(r.sets_out, run.departs, run.arrives, r.passengers) for run, r in rows]
    ).T
    legs = (home, goal, sets_out), (home, stop, sets_out), (far_stop, goal, arrives + _CHANGE_MIN)
    asked = Groups(*map(np.concatenate, zip(*legs, strict=True)))
    by_train, at_stop, by_bus = demand.arrivals(operation.trips_on[0], asked).reshape(3, -1)
    if (np.where(home == stop, sets_out, at_stop + _CHANGE_MIN) > departs + 2 * SLIP_MIN).any():
        faults.append("Some passengers ride a bus that leaves before they can be there.")
    riding: dict[tuple[int, int, float], float] = defaultdict(float)
    for *group, count in zip(home, goal, sets_out, people, strict=True):
        riding[tuple(group)] += count / operation.scenario.crowd
    if any(count > demand.size_of(*group) + 1e-6 for group, count in riding.items()):
        faults.append("The buses carry more of some journey's passengers than there are.")
    due = demand.arrivals(timetable_of(case).trips_on(0), Groups(*legs[0]))
    without, riding_min = (
        np.clip(times - due, 0, _MOST_LOST_MIN)
        for times in (by_train, np.where(far_stop == goal, arrives, by_bus))
    )
    return float((without - riding_min) @ people), faults


class _Demand:
    """A case's journeys as groups that set out together."""

    def __init__(self, case: Case) -> None:
        self.number = number = {name: index for index, name in enumerate(case.station)}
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
        self._due = cache(lambda day: self.arrivals(timetable_of(case).trips_on(day), self._groups))

    def minutes_lost(self, trips: Iterable[Trip], day: int) -> float:
        served = np.isfinite(due := self._due(day))
        late = self.arrivals(trips, self._groups)[served] - due[served]
        return float((np.clip(late, 0, _MOST_LOST_MIN) * self._sizes[served]).sum())

    def size_of(self, origin: int, destination: int, sets_out: float) -> float:
        return self._by_group.get((origin, destination, sets_out), 0.0)

    @cached_property
    def _by_group(self) -> dict[tuple[int, int, float], float]:
        sizes: dict[tuple[int, int, float], float] = defaultdict(float)
        groups = zip(*(column.tolist() for column in self._groups), strict=True)
        for group, size in zip(groups, self._sizes.tolist(), strict=True):
            sizes[group] += size
        return sizes

    def arrivals(self, trips: Iterable[Trip], groups: Groups) -> Times:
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
                    self.number[path.stations[here]],
                    self.number[path.stations[there]],
                )
                for here, there in pairwise(calls)
            ]
        return earliest_arrivals(connections, groups)


@lru_cache(maxsize=2)
def _demand_of(case: Case) -> _Demand:
    return _Demand(case)
