"""Everything that runs under a plan, on all the days that matter."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from math import ceil, floor, inf, isfinite

from solvers.audit.times import span_of
from solvers.railway import AcceptedTrain, Case, Scenario
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.checker.changes import read_change
from solvers.rescheduling.checker.timetable import timetable_of
from solvers.rescheduling.checker.trips import Move, Path, Trip
from solvers.rescheduling.plan import TimedAssignment, TimedPlan

_USUAL_HEADWAY_MIN = 3.0


class Operation:
    """A plan laid over the repeating timetable."""

    def __init__(self, case: Case, scenario: Scenario, plan: TimedPlan) -> None:
        self.case, self.scenario, self.plan = case, scenario, plan
        self.timetable = timetable = timetable_of(case)
        self.closures = [(c, *span_of(c)) for c in scenario.closures_in(case)]
        """Each closure, with its start and its end."""
        self.now = min((start for _, start, _ in self.closures), default=-inf)
        self.never_reopens = any(until == inf for _, _, until in self.closures)
        self.headway_min = (
            scenario.headway_in(case) or case.settings.headway_min or _USUAL_HEADWAY_MIN
        )

        own = [
            read_change(a, timetable.trip_on(a.train, a.day))
            for a in plan.assignments
            if isinstance(a, TimedAssignment) and a.train in timetable.trips
        ]
        accepted = {train.id: _extra_trip(case, train) for train in scenario.insertion.accepted}
        extras = [read_change(a, accepted.pop(a.train)) for a in plan.extra_trains]
        self.changes = [*own, *extras]
        self.changed_days = sorted({change.planned.day for change in own})
        self.unplanned = [*(t for change in self.changes for t in change.trips), *accepted.values()]
        """The trips that are not simply the timetable's."""

        changed = {(change.planned.train, change.planned.day): change.trips for change in own}
        self.trips_on: dict[int, list[Trip]] = {day: [] for day in self._days()}
        """Each day's trips, without the extra trains."""
        for day, trips in self.trips_on.items():
            for train in timetable.trips:
                if (train, day) in changed:
                    trips += changed[train, day]
                else:
                    trips.append(timetable.trip_on(train, day))
        self.trips = [trip for trips in self.trips_on.values() for trip in trips]
        self.trips += [trip for trip in self.unplanned if trip.is_extra]

    def moves_on(self, segments: Collection[str]) -> Mapping[str, list[Move]]:
        """All moves on each of some segments."""
        moves = defaultdict(list)
        for trip in self.trips:
            for index, segment in enumerate(trip.path.segments):
                if segment in segments:
                    moves[segment].append(trip.move(index))
        return moves

    def _days(self) -> list[int]:
        """Day 0, and those whose trains come near a closure or an unplanned trip."""
        times = [time for _, *span in self.closures for time in span if isfinite(time)]
        for trip in self.unplanned:
            times += trip.path.departs[0], trip.path.arrives[-1]
        margin = self.headway_min + 1
        first = ceil((min(times, default=0) - margin - self.timetable.last) / DAY_MIN)
        last = floor((max(times, default=0) + margin - self.timetable.first) / DAY_MIN)
        if self.now == -inf:
            first = 0
        if self.never_reopens:
            last = 0
        return sorted({0, *range(first, last + 1), *self.changed_days})


def _extra_trip(case: Case, train: AcceptedTrain) -> Trip:
    arrives, departs = zip(*train.times, strict=True)
    path = Path(case.stations_along(train.origin, train.segments), train.segments, arrives, departs)
    return Trip(
        train=train.id,
        day=0,
        kind=case.train_type[train.type],
        count=1,
        path=path,
        planned=path,
        positions=tuple(range(len(train.segments))),
        is_extra=True,
    )
