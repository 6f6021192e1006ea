"""An incident held against the timetable: which trips it stops, and where."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil, floor, inf, isfinite
from typing import NamedTuple

import numpy as np

from solvers.railway import Case, Closure, Restriction, Scenario
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.late_trains import Lateness, lateness_of, still_ahead
from solvers.rescheduling.past import Past, shared_length
from solvers.rescheduling.pieces import Pattern, Piece, Trip, gap_of, is_diverted
from solvers.rescheduling.planned_use import planned_use_of
from solvers.rescheduling.roster import roster_of
from solvers.rescheduling.rules import TOUCH_MIN
from solvers.track.sections import Section
from solvers.track.state import NetworkState
from solvers.track.timetable import Run, absent_on, accepted_runs, planned_runs
from solvers.track.traffic import Journey


class Crossing(NamedTuple):
    """A trip's planned passage through a closure's place, whether or not that is closed then."""

    position: int
    """The last station before the place."""
    time: float
    """When it leaves that station."""
    slot: int
    closure: Closure | Restriction
    is_stopped: bool
    """Whether it comes while the closure lasts."""


@dataclass(frozen=True)
class AffectedTrain:
    """A trip that cannot run as planned. Positions count the stations of its route from 0."""

    closures: tuple[Closure | Restriction, ...]
    """Those that it would meet, with the restrictions of segments, the first first."""
    position: int
    """The first station that it has not left when the earliest of them is known."""
    last_clear: int
    """The last station that it can reach as planned."""


class Incident:
    """The facts that stay the same while plans are tried."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.network = case, NetworkState(case, scenario)
        self.track, self.use = self.network.track, planned_use_of(case)
        self.roster, self.crowd = roster_of(case), scenario.crowd
        self.issued_buses = scenario.issued.buses if scenario.issued else ()
        self.extras = {r.train: r for r in accepted_runs(self.track, scenario.insertion.accepted)}
        self._planned = planned_runs(case)
        self.run, self.whole = cache(self._run), cache(self._whole)
        reports = [
            lateness_of(self.network, report, self.run(Trip(report.train, report.day)))
            for report in scenario.late_trains_in(case)
        ]
        spans = [closure.span for closure in self.network.closures]
        spans += [restriction.span for restriction in self.network.restrictions]
        spans += [(late.known_at, late.until) for late in reports]
        self.span = (
            min((s[0] for s in spans), default=inf),
            max((s[1] for s in spans), default=-inf),
        )
        """From the first trouble to the end of the last. Either may be infinite."""
        issued, clock = scenario.issued, scenario.clock
        self._has_clock = clock is not None
        self.now = self.span[0] if clock is None else clock
        """Nothing changes before this time."""
        self.past = Past(self.track, self.run, issued, self.now)
        self.start = min([self.now, *(float(self.run(t).departs[0]) for t in self.past.trips)])
        """Until this time, all trains kept the timetable."""
        self.cancelled = [late.trip for late in reports if late.report.state == "cancelled"]
        self.late: dict[Trip, list[Lateness]] = {}
        """What is still to come of the lateness that has been reported."""
        for late in reports:
            ahead = still_ahead(late, self.run, self.past, self.now)
            if ahead and late.report.state != "cancelled":
                self.late.setdefault(late.trip, []).append(ahead)
        ends = (late.until for own in self.late.values() for late in own)
        times = (self.now, *ends, *(time for span in spans for time in span))
        self.last_change = max(filter(isfinite, times), default=0.0)
        """The last time at which any trouble starts or ends, or else now."""
        self.horizon, self.days = self._reach()
        """No train is moved past the horizon, or on other days of the repeating timetable."""
        self.crossings = cache(self._crossings)
        self.permits: set[tuple[Trip, Closure]] = set()
        """The trips that a closure with some capacity left lets through."""
        self.affected = self._find_affected()

    def _reach(self) -> tuple[float, range]:
        use = self.use
        horizon = max(self.last_change, use.first_departure) + use.longest_min + DAY_MIN
        first = (
            ceil((self.start - use.last_arrival) / DAY_MIN)
            if min(self.span[0], self.start) > -inf
            else 0
        )
        if self.span[1] == inf:
            return max(horizon, use.last_arrival + DAY_MIN), range(min(first, 0), 1)
        return horizon, range(min(first, 0), floor((horizon - use.first_departure) / DAY_MIN) + 1)

    def _run(self, trip: Trip) -> Run:
        return self.extras.get(trip.train) or self._planned[trip.train].on_day(trip.day)

    def is_timetabled(self, trip: Trip) -> bool:
        """Whether its train runs on its day."""
        return trip.train not in absent_on(self.case, trip.day)

    def timetabled(self, trains: Iterable[str], day: int) -> list[Trip]:
        """The trips of those of some trains that run on a day."""
        absent = absent_on(self.case, day)
        return [Trip(train, day) for train in trains if train not in absent]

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
        if trip in self.past.trips:
            return self.past.position(trip, time)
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

    def is_goods(self, trip: Trip) -> bool:
        """Whether the case says that a train carries nobody."""
        return trip.train in self.case.train and self.case.train[trip.train].passengers == 0

    def is_cut_for_closure(self, trip: Trip, pattern: Pattern) -> bool:
        """Whether a pattern takes a trip off a place where it would be stopped."""
        if trip not in self.affected or is_diverted(pattern):
            return trip in self.affected
        ends, resumes = gap_of(pattern, self.length(trip))
        return any(ends <= crossing.position < resumes for crossing in self.crossings(trip))

    def allows(self, trip: Trip, pattern: Pattern) -> bool:
        """Whether a pattern keeps what a trip has done, and takes it as far as its own trouble."""
        if self._has_clock and not self.past.allows(trip, pattern):
            return False
        may_lack_a_set = self.network.lasting and self.stock(trip)
        if trip not in self.late or may_lack_a_set or pattern == self.past.patterns.get(trip):
            return True
        arcs = self.run(trip).arcs
        reach = gap_of(pattern, len(arcs))[0]
        if is_diverted(pattern):
            reach = shared_length(pattern[0].detour, arcs)
        closed = (
            c.position
            for c in self.crossings(trip)
            if c.is_stopped and isinstance(c.closure, Closure)
        )
        first_closed = next(closed, inf)
        return all(
            reach >= needed or first_closed < needed
            for needed in (late.position + late.report.is_on_the_line for late in self.late[trip])
        )

    def restricted_trips(self) -> Iterator[Trip]:
        """Those that are planned to be at a restricted place while that lasts."""
        for restriction in self.network.restrictions:
            since, until = restriction.span
            for slot in self.network.slots_under(restriction):
                yield from self._trips_in(slot, max(since, self.now), until)

    def trains_inside(self, section: Section) -> frozenset[str]:
        """Those that are between a section's crossovers now."""
        places = {t: self.past.whereabouts(t) for t in (*self.trips_under_way(), *self.past.trips)}
        return frozenset(
            trip.train
            for trip, (segment, station) in places.items()
            if segment in section.segments or station in section.inner_stations
        )

    def barring(self, trip: Trip, closures: Sequence[Closure]) -> tuple[Closure, ...]:
        """Those of some closures that do not let a trip through."""
        return tuple(closure for closure in closures if (trip, closure) not in self.permits)

    def trips_through(self, closure: Closure, since: float, until: float) -> Iterator[Trip]:
        """The trips that are planned to be at a closure's place at some time in a span."""
        return self._trips_in(self.network.slots_of(closure)[0], since, until)

    def _trips_in(self, slot: int, since: float, until: float) -> Iterator[Trip]:
        station = slot - self.track.arc_count
        uses = self.use.stays.of(station) if station >= 0 else self.use.moves.of(slot >> 1)
        for day in self.days:
            is_near = (uses.end + day * DAY_MIN >= since) & (uses.start + day * DAY_MIN < until)
            for run in np.unique(uses.run[is_near]).tolist():
                yield from self.timetabled(self.roster.working_of(self.use.trains[run]), day)

    def trips_under_way(self) -> Iterator[Trip]:
        """Those whose sets are out on the line now, by the timetable."""
        for day in self.days:
            for uses in (self.use.moves, self.use.stays):
                now = self.now - day * DAY_MIN
                runs = np.unique(uses.run[(uses.start < now) & (now <= uses.end)]).tolist()
                yield from self.timetabled((self.use.trains[run] for run in runs), day)

    def passed(self, closure: Closure) -> Counter[int]:
        """The trains that have gone through each of its slots, from its start until now."""
        (since, until), track = closure.span, self.track
        slots, passed = self.network.slots_of(closure), Counter[int]()
        trips = (
            (*self.trips_through(closure, since, self.now), *self.past.trips)
            if since < self.now
            else ()
        )
        for trip in dict.fromkeys(trips):
            for arc, enters, is_first in self.past.moves(trip):
                stations = (track.head[arc], track.tail[arc]) if is_first else (track.head[arc],)
                for slot in (track.slot[arc], *(track.arc_count + s for s in stations)):
                    if slot in slots and since - TOUCH_MIN <= enters < until - TOUCH_MIN:
                        passed[int(slot)] += self.count(trip)
        return passed

    def caught_inside(self, closure: Closure) -> list[str]:
        """The trains that are in a place when it closes, or cannot be stopped before it."""
        since, found = closure.span[0], []
        trips = self.trips_through(closure, *closure.span) if self.now <= since > -inf else ()
        for trip in (trip for trip in trips if trip not in self.late):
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
        position, late_min = self.position(trip), 0.0
        if trip not in self.past.patterns:
            late_min = max(0.0, self.now - float(run.departs[position]))
        for k in range(position, len(run.arcs)):
            for late in self.late.get(trip, ()):
                if late.position + late.report.is_on_the_line == k:
                    due = run.arrives[k] if late.report.is_on_the_line else run.departs[k]
                    late_min = max(late_min, late.until - float(due))
            arc, enters, leaves = run.arcs[k], float(run.departs[k]), float(run.arrives[k + 1])
            ahead = stations[k + 1]
            places: list[tuple[int, Sequence[Closure | Restriction], float]] = [
                (self.track.slot.item(arc), network.closures_on(arc), enters),
                (self.track.slot.item(arc), network.restrictions_on(arc), enters),
                (self.track.arc_count + ahead, network.closures_at(ahead), leaves),
            ]
            if k == 0:
                origin = self.track.arc_count + stations[0]
                places.insert(0, (origin, network.closures_at(stations[0]), enters))
            for slot, closures, comes in places:
                for closure in closures:
                    since, until = closure.span
                    is_stopped = (
                        since - TOUCH_MIN <= enters + late_min
                        and comes + late_min < until - TOUCH_MIN
                    )
                    found.append(Crossing(k, enters, slot, closure, is_stopped))
        return found

    def _find_affected(self) -> dict[Trip, AffectedTrain]:
        stopped: dict[Trip, list[Crossing]] = defaultdict(list)
        unplanned = [*(Trip(name, 0) for name in self.extras), *self.past.trips, *self.late]
        for closure in dict.fromkeys(self.network.closures):
            trips = dict.fromkeys([*self.trips_through(closure, *closure.span), *unplanned])
            meeting = [
                (trip, crossing)
                for trip in trips
                for crossing in self.crossings(trip)
                if crossing.closure == closure and crossing.is_stopped
            ]
            for trip, crossing in self._turned_away(closure, meeting):
                stopped[trip].append(crossing)
        for trip in dict.fromkeys([*self.restricted_trips(), *unplanned]):
            for crossing in self.crossings(trip):
                if crossing.is_stopped and isinstance(crossing.closure, Restriction):
                    stopped[trip].append(crossing)
        affected = {}
        for trip in sorted(stopped, key=lambda trip: min(c.time for c in stopped[trip])):
            crossings = sorted(stopped[trip], key=lambda crossing: crossing.position)
            closures = tuple(dict.fromkeys(crossing.closure for crossing in crossings))
            position = self.position(trip, min(map(self._known_at, closures)))
            affected[trip] = AffectedTrain(closures, position, crossings[0].position)
        return affected

    def _known_at(self, fact: Closure | Restriction) -> float:
        """Without a clock, nobody knows of a closure before it starts."""
        return self.now if self._has_clock or isinstance(fact, Restriction) else fact.span[0]

    def _turned_away(
        self, closure: Closure, meeting: Sequence[tuple[Trip, Crossing]]
    ) -> Iterator[tuple[Trip, Crossing]]:
        """A closure that leaves some capacity lets the first trains through, by priority."""

        def precedence(entry: tuple[Trip, Crossing]) -> tuple[float, float]:
            priority = self.case.train_type[self.run(entry[0]).type].priority
            return inf if priority is None else priority, entry[1].time

        passed = self.passed(closure) if closure.capacity else Counter[int]()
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
