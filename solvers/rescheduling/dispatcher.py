"""Carrying a decision through: timing the duties that it touches, and their knock-on delays.

Duties are timed by rank. Each takes its earliest path among those of a lower rank, and any other
that it runs into is timed again after it. A train that is under way and cannot get out of the way
is moved ahead of the one that traps it. A whole path is booked at once, so there is no deadlock.
"""

from collections import Counter
from collections.abc import Mapping
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from solvers.milp import Budget
from solvers.rescheduling.draft import DraftPlan, DutyEntry
from solvers.rescheduling.duties import UNRANKED, Duty, Holds, Path, bookings_of, so_far
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pathing import NoPathError, Pathfinder
from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.rules import TOUCH_MIN

RANK_STEP = 1e-3
_GOODS_RANK = 1e5
"""Puts goods trains after all passenger trains."""
_MOST_VISITS = 40
_MOST_RETRIES = 6
"""After so many timings in one go, a duty is timed again only if it must be."""


class WorkLimitError(Exception):
    """The knock-on effects take more work than they were allowed."""


class WaitPolicy(NamedTuple):
    """How long a late train waits for an undisturbed one, rather than go first."""

    patience_min: float
    """For a train that the incident stops."""
    growth_min: float
    """How much longer for each remove from that, so that knock-on delays die out."""


class Dispatcher:
    def __init__(self, draft: DraftPlan) -> None:
        self.draft, self._incident = draft, draft.incident
        self.wait_policy = WaitPolicy(0, 0)
        self.steps_timed = 0
        self._queue: list[tuple[float, int, Duty]] = []
        self._queued: dict[Duty, float] = {}
        self._visits: Counter[Duty] = Counter()

    def disturb(self, duty: Duty, time: float, cause: DutyEntry | None = None) -> None:
        """Have a duty timed again. If it has no rank yet, it gets one after that of the cause."""
        if duty.rank == UNRANKED and (entry := self.draft.entry(duty)):
            rank, patience_min = self._natural_rank(duty, time), self.wait_policy.patience_min
            if cause:
                rank = max(rank, cause.rank + RANK_STEP)
                patience_min = cause.patience_min + self.wait_policy.growth_min
            self.draft.put(duty, entry._replace(rank=rank, patience_min=patience_min))
        self._enqueue(duty)

    def set_patience(self, duty: Duty, patience_min: float) -> None:
        if entry := self.draft.entry(duty):
            self.draft.put(duty, entry._replace(patience_min=patience_min))
            self._enqueue(duty)

    def _natural_rank(self, duty: Duty, time: float) -> float:
        """When it is due at a closure, which puts a queue in order; or else the time given."""
        crossings = (c for piece in duty.working for c in self._incident.crossings(piece.trip))
        due = next((crossing.time for crossing in crossings), time)
        return due + _GOODS_RANK * duty.is_goods + duty.number * 1e-9

    def _set_rank(self, duty: Duty, rank: float) -> None:
        if entry := self.draft.entry(duty):
            self.draft.put(duty, entry._replace(rank=rank))

    def put_before(self, duty: Duty, other: Duty) -> None:
        """Give a duty its pick of the track before another."""
        if other.rank == UNRANKED:
            self._set_rank(other, duty.rank + RANK_STEP)
            self.set_patience(other, self.wait_policy.patience_min + self.wait_policy.growth_min)
        else:
            self._set_rank(duty, min(duty.rank, other.rank - RANK_STEP))
        self._enqueue(duty)

    def put_after(self, duty: Duty, other: Duty) -> None:
        """The same, but it is the one that had the pick whose rank changes."""
        self._set_rank(duty, max(duty.rank, other.rank + RANK_STEP))
        self._enqueue(other)

    def hold(self, duty: Duty, holds: Holds) -> None:
        """Replace the times before which a duty may not arrive or leave."""
        if entry := self.draft.entry(duty):
            self.draft.put(duty, entry._replace(holds=holds))
            self.disturb(duty, entry.path.arrives[min(holds, default=0)])

    def reroute(self, changes: Mapping[Trip, Pattern]) -> None:
        """Change what some trips run. Raises `UnbalancedError`, with nothing changed."""
        draft, whole = self.draft, self._incident.whole
        for trip, pattern in changes.items():
            if pattern != draft.patterns.get(trip, whole(trip)) and not self._incident.allows(
                trip, pattern
            ):
                raise UnbalancedError(self._incident.stations(whole(trip)[0])[0], 0)
        patterns = {t: p for t, p in {**draft.patterns, **changes}.items() if p != whole(t)}
        wanted = dict.fromkeys(map(draft.duty, draft.handover.workings(patterns)))
        covered = {piece.trip for duty in wanted for piece in duty.working}.union(patterns)
        superseded = dict.fromkeys(draft.planned_duty(trip) for trip in sorted(covered))
        ranks: dict[Trip, float] = {}
        for duty in [*draft.entries, *superseded]:
            if duty in wanted:
                continue
            trip = duty.working[0].trip
            if duty not in superseded and duty is draft.planned_duty(trip):
                wanted[duty] = None
            elif draft.entry(duty):
                ranks[trip] = min(duty.rank, ranks.get(trip, UNRANKED))
                self._wake_followers(duty)
                draft.put(duty, None)
        for duty in wanted:
            if not draft.entry(duty):
                self.introduce(duty, ranks.get(duty.working[0].trip, UNRANKED))
        draft.patterns = patterns

    def introduce(self, duty: Duty, rank: float) -> None:
        """Bring a duty into the plan. It takes up no track until it is timed."""
        path = so_far(self.draft.course(duty))
        self.draft.put(duty, DutyEntry(path, rank, self.wait_policy.patience_min))
        self.disturb(duty, path.departs[0])

    def book(self, duty: Duty, path: Path, rank: float) -> None:
        """Give a duty a path that is known to be clear, from which it will be timed again."""
        path.bookings.extend(bookings_of(duty, self.draft.course(duty), path))
        self.draft.put(duty, DutyEntry(path, rank))
        self._enqueue(duty)

    def settle(self, budget: Budget | None = None, most_timings: float = inf) -> None:
        """Time all that has been disturbed. Raises `NoPathError` or `WorkLimitError`.

        After an error the draft is not sound, until it is restored or settled again.
        """
        self._visits.clear()
        self._mind_the_depots(None)
        while self._queue:
            rank, _, duty = heappop(self._queue)
            if self._queued.get(duty) != rank:
                continue
            del self._queued[duty]
            if (most_timings := most_timings - 1) < 0 or (budget and budget.is_spent):
                raise WorkLimitError
            if entry := self.draft.entry(duty):
                self._time(duty, entry)

    def forget(self) -> None:
        """Drop the work that is waiting, as when the draft has been restored."""
        self._queue.clear()
        self._queued.clear()

    def _time(self, duty: Duty, entry: DutyEntry) -> None:
        draft, incident, course = self.draft, self._incident, self.draft.course(duty)
        self.steps_timed += len(course.steps) - course.first_open + 1
        self._visits[duty] += 1
        finder = Pathfinder(incident, duty, course, entry.patience_min)
        set_ready = draft.set_ready(duty)
        try:
            if self._visits[duty] > _MOST_VISITS:
                raise NoPathError(duty, course.position)
            path = finder.earliest(entry.holds, set_ready)
        except NoPathError as error:
            if error.blocker is None:
                self._enqueue(duty)
                raise
            self.put_before(duty, error.blocker)
            return
        if entry.path.bookings and path.is_like(entry.path):
            path = entry.path
        else:
            path.bookings.extend(bookings_of(duty, course, path))
            self._wake_followers(duty)
        blockers = frozenset(finder.blockers)
        entry = entry._replace(
            path=path, waits=finder.waits, blockers=blockers, set_ready=set_ready
        )
        draft.put(duty, entry)
        for blocker in blockers:
            blocker.followers[duty] = None
        for booking in finder.displaced:
            self.disturb(booking.duty, booking.start, entry)
        self._mind_the_depots(entry)

    def _wake_followers(self, duty: Duty) -> None:
        """Those that waited for a duty may not need to once it has moved."""
        for follower in duty.followers:
            entry = self.draft.entries.get(follower)
            if entry and duty in entry.blockers and self._visits[follower] < _MOST_RETRIES:
                self._enqueue(follower)

    def _mind_the_depots(self, cause: DutyEntry | None) -> None:
        """Time again the trains whose set now comes too late, or sooner than it did."""
        draft = self.draft
        while draft.changed_depots:
            depot, _ = draft.changed_depots.popitem()
            for (due, *_, duty), ready in depot.changes():
                entry = draft.entries.get(duty)
                leaves = entry.path.departs[0] if entry else due
                is_sooner = entry and max(due, ready) < entry.set_ready - TOUCH_MIN
                if ready > leaves + TOUCH_MIN or (is_sooner and self._visits[duty] < _MOST_RETRIES):
                    self.disturb(duty, due, cause)

    def _enqueue(self, duty: Duty) -> None:
        if self._queued.get(duty) != duty.rank:
            self._queued[duty] = duty.rank
            heappush(self._queue, (duty.rank, duty.number, duty))
