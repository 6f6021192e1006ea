"""The earliest path for one duty, among the trains that it must give way to.

Each step gets the earliest times that its segment allows. If the train would then stand where
there is no track for it, its arrival there is put off, and the step before is timed again. Times
only ever get later, and only as far as they must, so a train is held as far forward as it can be.
"""

from collections.abc import Sequence
from math import inf

from solvers.rescheduling.calendars import Booking, Platforms, TrackLimit
from solvers.rescheduling.clashes import clash, let_in_from, passable_from, reopening, share_a_track
from solvers.rescheduling.duties import UNRANKED, Course, Duty, Holds, Path, Step, Wait, so_far
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.rules import CLEAR_MIN, CRAWL_MIN, TOUCH_MIN


class NoPathError(Exception):
    """A duty cannot be run past a step: a closure does not end, or it cannot get out of the way."""

    def __init__(self, duty: Duty, position: int, blocker: Duty | None = None) -> None:
        super().__init__()
        self.duty, self.position, self.blocker = duty, position, blocker


class Pathfinder:
    """One search. A duty gives way to those of a lower rank, and to what is already under way.

    It also gives way to an undisturbed train that comes first, or within `patience_min` after it.
    A goods train always does so for a passenger train, and a passenger train for a goods train
    only if its patience has no end. All others are in `displaced` if the path runs into them.
    """

    def __init__(self, incident: Incident, duty: Duty, course: Course, patience_min: float) -> None:
        self._duty, self._course, self._patience_min = duty, course, patience_min
        self._now, self._horizon = incident.now - TOUCH_MIN, incident.horizon
        self._headway_min = incident.network.headway_min
        self.waits: dict[int, Wait] = {}
        """What last kept the train back at each step."""
        self.blockers: set[Duty] = set()
        """The duties without which it might be earlier."""
        self._on_line: dict[int, Sequence[Booking]] = {}
        self._in_station: dict[int, Sequence[Booking]] = {}

    @property
    def displaced(self) -> list[Booking]:
        found = (*self._on_line.values(), *self._in_station.values())
        return [booking for bookings in found for booking in bookings]

    def earliest(self, holds: Holds, set_ready: float) -> Path:
        """Raises `NoPathError` if there is none."""
        course, steps = self._course, self._course.steps
        last, first_open = len(steps), course.first_open
        free = so_far(course)
        departs, arrives, lanes = free.departs, free.arrives, free.lanes
        arrives[0], earliest_arrival = -inf, [-inf] * (last + 1)
        for k in course.late_steps:
            if (late := steps[k].leaves_late) and k >= course.position and late.until > departs[k]:
                departs[k], self.waits[k] = late.until, Wait("late")
        if course.position < last:
            departs[course.position] = max(departs[course.position], self._now + TOUCH_MIN)
        for k, (arrival, departure) in holds.items():
            earliest_arrival[k] = arrival
            if course.position <= k < last and departure > departs[k]:
                departs[k], self.waits[k] = departure, Wait("passengers")
        if not course.position and set_ready > departs[0] + TOUCH_MIN:
            departs[0], self.waits[0] = set_ready, Wait("no_set")

        if (k := first_open) < course.position:
            let_in, closed = let_in_from(steps[k], departs[k])
            earliest_arrival[k + 1] = max(earliest_arrival[k + 1], let_in, self._now + TOUCH_MIN)
            if closed:
                self.waits[k] = closed
        while k <= last:
            if k == last:
                arrival = leaves = arrives[k]
                platforms, came, free_from = course.terminus_platforms, steps[-1].arc, -inf
            else:
                step, arrival = steps[k], arrives[k]
                leaves = departs[k]
                if arrival + step.dwell_min > leaves + TOUCH_MIN and k >= course.position:
                    leaves = arrival + step.dwell_min
                leaves, arrives[k + 1], lanes[k] = self._run(
                    k, step, leaves, earliest_arrival[k + 1]
                )
                departs[k] = leaves
                if arrives[k + 1] > self._horizon:
                    raise NoPathError(self._duty, k)
                if k < course.position:
                    k += 1
                    continue
                platforms, came, free_from = step.platforms, step.came, -inf
                if not k:
                    arrival = leaves
                elif not step.may_wait and leaves - step.dwell_min > arrival + TOUCH_MIN:
                    free_from = leaves - step.dwell_min
                    self.waits[k - 1] = self.waits.get(k) or Wait("passengers")
            if platforms and free_from == -inf:
                free_from = self._stand(k, platforms, came, arrival, leaves + CLEAR_MIN)
            if free_from == -inf:
                k += 1
            elif not k:
                departs[0] = free_from
            elif k == first_open:
                raise self._trapped(k, self.waits[k - 1].other)
            else:
                earliest_arrival[k] = free_from
                k -= 1
        arrives[0] = departs[0]
        return Path(departs, arrives, lanes)

    def _run(
        self, k: int, step: Step, enters: float, earliest_arrival: float
    ) -> tuple[float, float, int]:
        """The earliest times at which a train can enter and leave a segment, and on which track."""
        if len(step.lanes) == 1:
            lane = step.lanes[0]
            found = self._run_on(k, step, lane, enters, earliest_arrival)
        else:
            trials = {n: self._run_on(k, step, n, enters, earliest_arrival) for n in step.lanes}
            lane = min(trials, key=lambda n: (trials[n][1], trials[n][0], len(trials[n][3])))
            found = trials[lane]
        enters, leaves, wait, self._on_line[k] = found
        if wait:
            self.waits[k] = wait
            if k < self._course.position and enters > self._course.expected[k][0] + TOUCH_MIN:
                raise self._trapped(k, wait.other)
        return enters, leaves, lane

    def _run_on(
        self, k: int, step: Step, lane: int, enters: float, leaves: float
    ) -> tuple[float, float, Wait | None, Sequence[Booking]]:
        duty, headway_min, run_min = self._duty, self._headway_min, step.run_min
        # A train that was between stations when the news came may stand there.
        crawl_min, entered = CRAWL_MIN if k >= self._course.position else inf, enters
        slowest_min, is_slowed = run_min + crawl_min, step.speed_limits or step.stranded
        yields_until = max(enters, leaves - slowest_min) + self._patience_min
        if step.stranded:
            yields_until = enters  # Nobody knows that it will fail, so it lets no train go first.
        wait, earliest_arrival = None, leaves
        while True:
            if is_slowed:
                run_min = step.least_min(enters)
                slowest_min, leaves = (
                    inf if step.stranded else run_min + crawl_min,
                    earliest_arrival,
                )
            if leaves < enters + run_min:
                leaves = enters + run_min
            elif enters < leaves - slowest_min:
                enters = leaves - slowest_min
                if is_slowed and step.least_min(enters) != run_min:
                    continue
            if (step.closed_ahead or step.closed_here or is_slowed) and crawl_min < inf:
                reopens, closed = reopening(step, enters, leaves)
                if closed:
                    enters, wait = reopens, closed
                    if enters == inf:
                        return enters, inf, wait, ()
                    continue
            if leaves > self._horizon:
                return enters, inf, wait, ()
            displaced, since, until = [], enters - headway_min, leaves + headway_min
            for other in step.line.near(since, until):
                if other.end <= since or other.start >= until or other.duty is duty:
                    continue
                is_strict = share_a_track(step, lane, enters, other, self._now)
                if is_strict is False:
                    continue
                if not (
                    after := clash(
                        step, enters, leaves, other, headway_min, is_strict=bool(is_strict)
                    )
                ):
                    continue
                if not self._gives_way(other, enters, yields_until):
                    displaced.append(other)
                    continue
                passable = passable_from(step, enters) if other.can_be_passed else inf
                if crawl_min < inf and passable < max(after[0], after[1] - slowest_min):
                    enters, wait = passable, Wait("follows", other)
                    break
                if crawl_min < inf or other.start > enters - TOUCH_MIN:
                    enters = max(enters, after[0])
                elif other.arc != step.arc or after[1] <= leaves + TOUCH_MIN:
                    continue  # Both are on the line already, as an extra train may have them.
                leaves = max(leaves, after[1])
                earliest_arrival = max(earliest_arrival, after[1])
                wait = Wait("follows" if other.arc == step.arc else "meets", other)
                self.blockers.add(other.duty)
                break
            else:
                return enters, leaves, wait, displaced
            if crawl_min == inf and enters > entered + TOUCH_MIN:
                return enters, inf, wait, ()

    def _gives_way(self, other: Booking, comes: float, yields_until: float) -> bool:
        rank = other.duty.rank
        if rank <= self._duty.rank or other.start < min(self._now, comes - TOUCH_MIN):
            return True
        if other.duty.is_goods != self._duty.is_goods and self._patience_min < inf:
            return rank == UNRANKED and self._duty.is_goods
        return rank == UNRANKED and other.start < yields_until

    def _stand(self, k: int, platforms: Platforms, came: int, since: float, until: float) -> float:
        """From when a train could stay in a station until some time; minus infinity if now."""
        duty, start, end = self._duty, since + TOUCH_MIN, until - TOUCH_MIN
        others = [
            other
            for other in platforms.calendar.near(start, end)
            if other.end > start and other.start < end and other.duty is not duty
        ]
        displaced: list[Booking] = []
        self._in_station[k], free_from = displaced, -inf
        for limit in platforms.limits:
            free_from = max(free_from, self._stand_under(k, limit, others, since, until, displaced))
        others = [other for other in others if other not in displaced] if displaced else others
        if len(others) < platforms.tracks_one_way:
            return free_from
        others.sort(key=lambda other: other.start)
        present: list[Booking] = []
        for newcomer in others:
            moment = newcomer.start + TOUCH_MIN
            present = [other for other in present if other.end > moment]
            present.append(newcomer)
            while len(present) >= platforms.tracks_one_way:
                crowd = [other for other in present if other.arc == came]
                if len(crowd) < platforms.tracks_one_way:
                    if len(present) < platforms.tracks:
                        break
                    crowd = present
                yields_until = since + self._patience_min
                if movable := [b for b in crowd if not self._gives_way(b, inf, yields_until)]:
                    displaced.append(max(movable, key=lambda b: (b.duty.rank, b.start)))
                    present.remove(displaced[-1])
                    continue
                if max(since, moment) < self._now:
                    break  # They are all there already, as an extra train may have them.
                free_from = max(free_from, min(other.end for other in crowd))
                self._kept_out(k, crowd)
                break
        return free_from

    def _stand_under(
        self,
        k: int,
        limit: TrackLimit,
        others: list[Booking],
        since: float,
        until: float,
        displaced: list[Booking],
    ) -> float:
        """The same for a station that has fewer tracks for a time, at each moment that counts."""
        restriction, steps, free_from = limit.restriction, self._course.steps, -inf
        moments = [since, *(other.start for other in others)]
        if restriction.segment:
            moments.append(restriction.span[0])
        is_exempt = steps[min(k, len(steps) - 1)].train in limit.exempt
        for moment in moments:
            if not (
                max(since, self._now) <= moment < until - TOUCH_MIN and restriction.lasts_at(moment)
            ):
                continue
            crowd = [
                b for b in others if b.start <= moment + TOUCH_MIN < b.end and b not in displaced
            ]
            while len(crowd) >= limit.tracks:
                if is_exempt and all(other.train in limit.exempt for other in crowd):
                    break
                yields_until = since + self._patience_min
                if not (movable := [b for b in crowd if not self._gives_way(b, inf, yields_until)]):
                    free_from = max(free_from, min(restriction.span[1], *(b.end for b in crowd)))
                    self._kept_out(k, crowd)
                    break
                displaced.append(max(movable, key=lambda b: (b.duty.rank, b.start)))
                crowd.remove(displaced[-1])
        return free_from

    def _kept_out(self, k: int, crowd: list[Booking]) -> None:
        steps = self._course.steps
        station = steps[k].station if k < len(steps) else self._course.terminus
        self.blockers.update(other.duty for other in crowd)
        self.waits[max(0, k - 1)] = Wait("station_full", crowd[-1], station=station)

    def _trapped(self, k: int, other: Booking | None) -> NoPathError:
        return NoPathError(self._duty, k, other.duty if other else None)


def arrivals_alone(course: Course, now: float) -> list[float]:
    """When a course could reach each of its stations, with no other train in its way."""
    arrives = [-inf]
    for k, (step, (entered, left)) in enumerate(zip(course.steps, course.expected, strict=True)):
        if k < course.position:
            is_past = k < course.first_open
            arrives.append(left if is_past else max(now, entered + step.least_min(entered)))
            continue
        enters = max(step.not_before, arrives[-1] + step.dwell_min, now)
        enters = max(enters, step.leaves_late.until) if step.leaves_late else enters
        while (reopens := reopening(step, enters, enters + step.least_min(enters))[0]) > enters:
            enters = reopens
        arrives.append(enters + step.least_min(enters) if enters < inf else inf)
    return arrives
