"""Everything that runs under a plan, on all the days that matter."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from math import ceil, floor, inf, isfinite

from solvers.audit.times import span_of
from solvers.railway import AcceptedTrain, Case, Scenario
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.checker.changes import read_change, read_issued
from solvers.rescheduling.checker.incident_clock import IncidentClock
from solvers.rescheduling.checker.layout import Layout
from solvers.rescheduling.checker.reports import Delay, Failure, delay_of, failure_of, read_reports
from solvers.rescheduling.checker.timetable import timetable_of
from solvers.rescheduling.checker.trips import Move, Path, Trip, is_within
from solvers.rescheduling.plan import TimedAssignment, TimedPlan

_USUAL_HEADWAY_MIN = 3.0


class Operation:
    """A plan laid over the repeating timetable."""

    def __init__(self, case: Case, scenario: Scenario, plan: TimedPlan) -> None:
        self.case, self.scenario, self.plan = case, scenario, plan
        self.timetable = timetable = timetable_of(case)
        self.closures = [(c, *span_of(c)) for c in scenario.closures_in(case)]
        """Each closure, with its start and its end."""
        self.never_reopens = any(until == inf for _, _, until in self.closures)
        self.layout = Layout(case)
        self.restrictions = scenario.restrictions_in(case)
        self.one_track = [
            (self.layout.section_around(r.segment), *r.span)
            for r in self.restrictions
            if r.segment and r.tracks
        ]
        """Each section that is worked on one track, with the start and the end of that."""
        self.reports = list(read_reports(timetable, scenario.late_trains_in(case)))
        self.reported_cancelled = {r.row.train for r in self.reports if r.row.state == "cancelled"}
        self._spans = [(start, until) for _, start, until in self.closures]
        self._spans += [restriction.span for restriction in self.restrictions]
        self._spans += [(report.news, report.news) for report in self.reports]
        self.clock = IncidentClock(scenario, (start for start, _ in self._spans))
        self.headway_min = (
            scenario.headway_in(case) or case.settings.headway_min or _USUAL_HEADWAY_MIN
        )

        own = [
            read_change(a, timetable.trip_on(a.train, a.day))
            for a in plan.assignments
            if isinstance(a, TimedAssignment) and a.train in timetable.trips
        ]
        self._extras = {t.id: _extra_trip(case, t) for t in scenario.insertion.accepted}
        accepted = dict(self._extras)
        extras = [read_change(a, accepted.pop(a.train)) for a in plan.extra_trains]
        self.changes = [*own, *extras]
        self.changed_days = sorted({change.planned.day for change in own})
        self.unplanned = [*(t for change in self.changes for t in change.trips), *accepted.values()]
        """The trips that are not simply the timetable's."""

        changed = {(c.planned.train, c.planned.day): c.trips for c in self.changes}
        self._changed = changed
        self.trips_on: dict[int, list[Trip]] = {day: [] for day in self._days()}
        """Each day's trips, without the extra trains."""
        for day, trips in self.trips_on.items():
            for trip in timetable.trips_on(day):
                trips += changed.get((trip.train, day), (trip,))
        self.trips = [trip for trips in self.trips_on.values() for trip in trips]
        self.trips += [trip for trip in self.unplanned if trip.is_extra]

        self.issued = {
            (t.train, t.day): read_issued(case, t.parts, self.planned_trip(t.train, t.day))
            for t in (scenario.issued.trains if scenario.issued else ())
            if t.train in timetable.trips or t.train in self._extras
        }
        """The trips of each train and day that the issued plan changes."""
        self.delays: list[Delay] = []
        self.failures: list[Failure] = []
        self._place_reports()

    def planned_trip(self, train: str, day: int) -> Trip:
        """A train's run in the timetable, or an extra train's accepted path."""
        if train in self.timetable.trips:
            return self.timetable.trip_on(train, day)
        return self._extras[train]

    def trips_of(self, planned: Trip) -> tuple[Trip, ...]:
        """What the plan makes of a run."""
        return self._changed.get((planned.train, planned.day), (planned,))

    def slowed_min(self, move: Move) -> float:
        """The least time that the speed limits at its entry allow, which is 0 without any."""
        return max(
            (
                60 * self.case.segment[move.segment].length_km / r.speed_kmh
                for r in self.restrictions
                if r.segment == move.segment
                and r.speed_kmh
                and is_within(move.actual.enters, *r.span)
            ),
            default=0.0,
        )

    def failure_on(self, move: Move) -> Failure | None:
        """The failure that keeps a trip standing on that segment, if there is one."""
        return next((failure for failure in self.failures if failure.move == move), None)

    def is_passing(self, one: Move, other: Move) -> bool:
        """Whether one stands failed on a closed track, and the other takes the track left open."""
        return any(
            self.failure_on(standing)
            and not self.case.segment[standing.segment].is_single
            and passing.segment in section.segments
            and is_within(passing.actual.enters, start, until)
            for section, start, until in self.one_track
            for standing, passing in ((one, other), (other, one))
        )

    def moves_on(self, segments: Collection[str]) -> Mapping[str, list[Move]]:
        """All moves on each of some segments."""
        moves = defaultdict(list)
        wanted = set(segments)
        for trip in self.trips if wanted else ():
            if wanted.isdisjoint(trip.path.segments):
                continue
            for index, segment in enumerate(trip.path.segments):
                if segment in wanted:
                    moves[segment].append(trip.move(index))
        return moves

    def _place_reports(self) -> None:
        shut = [
            (closure.segment, start, until)
            for closure, start, until in self.closures
            if closure.segment and not closure.capacity and until < inf
        ]
        for report in self.reports:
            row = report.row
            trips = [trip for trip in self.trips_on.get(row.day, ()) if trip.train == row.train]
            if row.state == "late" and (delay := delay_of(report, trips, self.clock)):
                self.delays.append(delay)
            if row.is_on_the_line and (failure := failure_of(report, trips, self.clock, shut)):
                self.failures.append(failure)

    def _days(self) -> list[int]:
        """Day 0, and those whose trains come near the incident or an unplanned trip."""
        times = [time for span in self._spans for time in span if isfinite(time)]
        for trip in self.unplanned:
            times += trip.path.departs[0], trip.path.arrives[-1]
        margin = self.headway_min + 1
        first = ceil((min(times, default=0) - margin - self.timetable.last) / DAY_MIN)
        last = floor((max(times, default=0) + margin - self.timetable.first) / DAY_MIN)
        if self.clock.start == -inf:
            first = 0
        if any(until == inf for _, until in self._spans):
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
