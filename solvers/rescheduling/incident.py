"""An incident held against the timetable: which trips it stops, and where."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, floor, inf, isfinite
from typing import NamedTuple

import numpy as np

from solvers.railway import Case, Closure, Scenario
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.pieces import Pattern, Piece, Trip, gap_of, is_diverted
from solvers.rescheduling.planned_use import planned_use_of
from solvers.rescheduling.roster import roster_of
from solvers.rescheduling.rules import TOUCH_MIN
from solvers.track.state import NetworkState
from solvers.track.timetable import Run, accepted_runs, planned_runs
from solvers.track.traffic import Journey


class Crossing(NamedTuple):
    """A trip's planned passage through a closure's place, whether or not that is closed then."""

    position: int
    """The last station before the place."""
    time: float
    """When it leaves that station."""
    slot: int
    closure: Closure
    is_stopped: bool
    """Whether it comes while the closure lasts."""


@dataclass(frozen=True)
class AffectedTrain:
    """A trip that cannot run as planned. Positions count the stations of its route from 0."""

    closures: tuple[Closure, ...]
    """Those that it would meet, the first first."""
    position: int
    """The first station that it has not left when the earliest of them starts."""
    last_clear: int
    """The last station that it can reach as planned."""


class Incident:
    """The facts that stay the same while plans are tried."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.network = case, NetworkState(case, scenario)
        self.track, self.use = self.network.track, planned_use_of(case)
        self.roster = roster_of(case)
        self.now, end = self.network.span
        """Nothing changes before this time."""
        self.extras = {r.train: r for r in accepted_runs(self.track, scenario.insertion.accepted)}
        self._planned = planned_runs(case)
        last_change = max(self.network.last_change, self.use.first_departure)
        self.horizon = last_change + self.use.longest_min + DAY_MIN
        """No train is moved past this time."""
        first_day = ceil((self.now - self.use.last_arrival) / DAY_MIN) if self.now > -inf else 0
        last_day = floor((self.horizon - self.use.first_departure) / DAY_MIN) if end < inf else 0
        self.days = range(min(first_day, 0), last_day + 1)
        """The days of the repeating timetable that the incident can touch."""
        if end == inf:
            self.horizon = max(self.horizon, self.use.last_arrival + DAY_MIN)
        self.run, self.whole = cache(self._run), cache(self._whole)
        self.crossings = cache(self._crossings)
        self.permits: set[tuple[Trip, Closure]] = set()
        """The trips that a closure with some capacity left lets through."""
        self.affected = self._find_affected()

    def _run(self, trip: Trip) -> Run:
        return self.extras.get(trip.train) or self._planned[trip.train].on_day(trip.day)

    def _whole(self, trip: Trip) -> Pattern:
        """The pattern of a trip that runs all of its planned route."""
        return (Piece(trip, 0, self.length(trip)),)

    def length(self, trip: Trip) -> int:
        """The segments of its planned route, and so the position of its destination."""
        return len((self.extras.get(trip.train) or self._planned[trip.train]).arcs)

    def count(self, trip: Trip) -> int:
        """How many trains share the trip's path."""
        return 1 if trip.train in self.extras else self.case.train[trip.train].count

    def stock(self, trip: Trip) -> str:
        """Empty if the trip's sets are not counted."""
        return "" if trip.train in self.extras else self.case.train_type[self.run(trip).type].stock

    def position(self, trip: Trip, time: float | None = None) -> int:
        """The first station that a trip has not left by some time, or else by now."""
        time = self.now if time is None else time
        return int(np.searchsorted(self.run(trip).departs[:-1], time - TOUCH_MIN))

    def stations(self, piece: Piece) -> list[int]:
        arcs = piece.detour or self.run(piece.trip).arcs
        return self.track.stations(arcs[piece.first : piece.last])

    def journey(self, trip: Trip, start: int = 0) -> Journey:
        """The rest of a trip from a position on, as the route search and the tariff see it."""
        run = self.run(trip)
        stations = self.track.stations(run.arcs)
        stops = tuple(stations[i] for i in sorted(run.stops) if start < i < len(run.arcs))
        minutes = (run.arrives[1:] - run.departs[:-1]).tolist()
        ends, timed = (stations[start], stations[-1]), tuple(zip(run.arcs, minutes, strict=True))
        return Journey(run.type, *ends, run.arcs[start:], stops, timed, sum(minutes[start:]))

    def is_cut_for_closure(self, trip: Trip, pattern: Pattern) -> bool:
        """Whether a pattern takes a trip off a place where it would be stopped."""
        if trip not in self.affected or is_diverted(pattern):
            return trip in self.affected
        ends, resumes = gap_of(pattern, self.length(trip))
        return any(ends <= crossing.position < resumes for crossing in self.crossings(trip))

    def barring(self, trip: Trip, closures: Sequence[Closure]) -> tuple[Closure, ...]:
        """Those of some closures that do not let a trip through."""
        return tuple(closure for closure in closures if (trip, closure) not in self.permits)

    def trips_through(self, closure: Closure, since: float, until: float) -> Iterator[Trip]:
        """The trips that are planned to be at a closure's place at some time in a span."""
        slot, arc_count = self.network.slots_of(closure)[0], self.track.arc_count
        uses = (
            self.use.stays.of(slot - arc_count) if closure.station else self.use.moves.of(slot >> 1)
        )
        for day in self.days:
            is_near = (uses.end + day * DAY_MIN >= since) & (uses.start + day * DAY_MIN < until)
            for run in np.unique(uses.run[is_near]).tolist():
                for train in self.roster.working_of(self.use.trains[run]):
                    yield Trip(train, day)

    def trips_under_way(self) -> Iterator[Trip]:
        """Those whose sets are out on the line when the incident starts."""
        for day in self.days:
            for uses in (self.use.moves, self.use.stays):
                now = self.now - day * DAY_MIN
                for run in np.unique(uses.run[(uses.start < now) & (now <= uses.end)]).tolist():
                    yield Trip(self.use.trains[run], day)

    def caught_inside(self, closure: Closure) -> list[str]:
        """The trains that are in a place when it closes, or cannot be stopped before it."""
        since, found = closure.span[0], []
        for trip in self.trips_through(closure, since, closure.span[1]) if isfinite(since) else ():
            run, affected_train = self.run(trip), self.affected.get(trip)
            for k, arc in enumerate(
                run.arcs[: affected_train.last_clear if affected_train else None]
            ):
                if closure.segment:
                    here, leaves = self.network.closures_on(arc), run.arrives[k + 1] - TOUCH_MIN
                else:
                    here = self.network.closures_at(self.track.head.item(arc))
                    leaves = run.departs[k + 1] + TOUCH_MIN
                if closure in here and run.departs[k] < since < leaves:
                    found.append(trip.train)
        return list(dict.fromkeys(found))

    def _crossings(self, trip: Trip) -> list[Crossing]:
        """Those that are still ahead of a trip, in the order of its route."""
        run, network, found = self.run(trip), self.network, []
        stations = self.track.stations(run.arcs)
        for k in range(self.position(trip), len(run.arcs)):
            arc, enters, leaves = run.arcs[k], float(run.departs[k]), float(run.arrives[k + 1])
            ahead = stations[k + 1]
            places = [
                (self.track.slot.item(arc), network.closures_on(arc), enters),
                (self.track.arc_count + ahead, network.closures_at(ahead), leaves),
            ]
            if k == 0:
                origin = self.track.arc_count + stations[0]
                places.insert(0, (origin, network.closures_at(stations[0]), enters))
            for slot, closures, comes in places:
                for closure in closures:
                    since, until = closure.span
                    is_stopped = since - TOUCH_MIN <= enters and comes < until - TOUCH_MIN
                    found.append(Crossing(k, enters, slot, closure, is_stopped))
        return found

    def _find_affected(self) -> dict[Trip, AffectedTrain]:
        stopped: dict[Trip, list[Crossing]] = defaultdict(list)
        extras = [Trip(name, 0) for name in self.extras]
        for closure in dict.fromkeys(self.network.closures):
            trips = dict.fromkeys([*self.trips_through(closure, *closure.span), *extras])
            meeting = [
                (trip, crossing)
                for trip in trips
                for crossing in self.crossings(trip)
                if crossing.closure == closure and crossing.is_stopped
            ]
            for trip, crossing in self._turned_away(closure, meeting):
                stopped[trip].append(crossing)
        affected = {}
        for trip in sorted(stopped, key=lambda trip: min(c.time for c in stopped[trip])):
            crossings = sorted(stopped[trip], key=lambda crossing: crossing.position)
            closures = tuple(dict.fromkeys(crossing.closure for crossing in crossings))
            position = self.position(trip, min(closure.span[0] for closure in closures))
            affected[trip] = AffectedTrain(closures, position, crossings[0].position)
        return affected

    def _turned_away(
        self, closure: Closure, meeting: Sequence[tuple[Trip, Crossing]]
    ) -> Iterator[tuple[Trip, Crossing]]:
        """A closure that leaves some capacity lets the first trains through, by priority."""

        def precedence(entry: tuple[Trip, Crossing]) -> tuple[float, float]:
            priority = self.case.train_type[self.run(entry[0]).type].priority
            return inf if priority is None else priority, entry[1].time

        passed: Counter[int] = Counter()
        for trip, crossing in sorted(meeting, key=precedence):
            wanted = Counter(c.slot for t, c in meeting if t == trip) if closure.capacity else {}
            wanted = {slot: passes * self.count(trip) for slot, passes in wanted.items()}
            if (trip, closure) in self.permits:
                continue
            if wanted and all(passed[slot] + n <= closure.capacity for slot, n in wanted.items()):
                passed.update(wanted)
                self.permits.add((trip, closure))
            else:
                yield trip, crossing
