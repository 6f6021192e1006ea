"""Small changes to when trains run. Each returns a name for what it changed, or None."""

from collections.abc import Hashable
from math import inf

from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.duties import Duty
from solvers.rescheduling.random_choices import RandomChoices

_PATIENCE_MIN = 0, 4, 10, inf
_HOLDS_MIN = 1, 2, 3, 4, 6, 8, 12, 18


class TimeMoves:
    def __init__(self, dispatcher: Dispatcher, rng: RandomChoices) -> None:
        self._dispatcher, self._draft, self._rng = dispatcher, dispatcher.draft, rng

    def swap_order(self) -> Hashable:
        """Let a train go before one that it waits for."""
        waiting = [(duty, entry) for duty, entry in self._draft.running() if entry.blockers]
        if not waiting:
            return None
        duty, entry = self._rng.choice(waiting)
        others = [wait.other.duty for _, wait in sorted(entry.waits.items()) if wait.other]
        if not others or self._rng.happens(0.3):
            others = sorted(entry.blockers, key=lambda blocker: blocker.number)
        other = self._rng.choice(others)
        if self._is_left_alone(other):
            return None
        if other.rank < duty.rank and self._rng.happens(0.5):
            self._dispatcher.put_after(other, duty)
        else:
            self._dispatcher.put_before(duty, other)
        return duty, other

    def change_patience(self) -> Hashable:
        """Make a train readier, or less ready, to give way to those that are on time."""
        waiting = [(duty, entry) for duty, entry in self._draft.running() if entry.waits]
        if not waiting:
            return None
        duty, entry = self._rng.choice(waiting)
        patience_min = self._rng.choice([p for p in _PATIENCE_MIN if p != entry.patience_min])
        self._dispatcher.set_patience(duty, patience_min)
        return duty, patience_min

    def hold(self) -> Hashable:
        """Keep a train at a station for longer, for the passengers who would just miss it."""
        if not (running := self._draft.running()):
            return None
        duty, entry = self._rng.choice(running)
        course = self._draft.course(duty)
        ahead = [k for k in range(course.position, len(course.steps)) if course.steps[k].may_wait]
        if not ahead or self._is_left_alone(duty):
            return None
        starts = [k for k in course.bounds if k in ahead] or ahead[:1]
        k = self._rng.choice(starts if self._rng.happens(0.4) else ahead)
        # A hold stays when the delay under it has gone, so none is put on top of a long one.
        if entry.path.departs[k] - course.steps[k].not_before > _HOLDS_MIN[-1]:
            return None
        leaves = float(
            round(entry.path.departs[k] + self._rng.early(_HOLDS_MIN[self._rng.randrange(5) :]))
        )
        self._dispatcher.hold(duty, {**entry.holds, k: (-inf, leaves)})
        return duty, k // 3, leaves - entry.path.departs[k] > 3

    def release(self) -> Hashable:
        """Lift such a hold, change its length, or move it to the next station."""
        held = [(duty, entry) for duty, entry in self._draft.running() if entry.holds]
        if not held:
            return None
        duty, entry = self._rng.choice(held)
        holds, course = dict(entry.holds), self._draft.course(duty)
        _, departs = holds.pop(k := self._rng.choice(sorted(holds)))
        there = k + self._rng.choice((-2, -1, 1, 2))
        if departs == -inf:
            pass  # It only put off an arrival.
        elif self._rng.happens(0.4):
            holds[k] = -inf, departs + self._rng.choice((-3, -2, -1, 1, 2))
        elif (
            course.position <= there < len(course.steps)
            and k < len(course.steps)
            and self._rng.happens(0.6)
        ):
            shift_min = course.steps[there].not_before - course.steps[k].not_before
            holds[there] = -inf, float(round(departs + shift_min))
        self._dispatcher.hold(duty, holds)
        return duty, *holds.items()

    def _is_left_alone(self, duty: Duty) -> bool:
        """An extra train keeps its path, and nobody holds a train because it will fail."""
        incident, course = self._draft.incident, self._draft.course(duty)
        will_fail = incident.late and any(step.stranded for step in course.steps[course.position :])
        return bool(will_fail) or duty.working[0].trip.train in incident.extras
