"""What a train does on the clock."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solvers.insertion import Timing
from solvers.railway import Case, Train
from solvers.repathing import Assignment, Plan
from solvers.repathing.plan import Outcome
from solvers.track.timetable import Run
from solvers.track.track import track_of

Bias = Callable[[Train, Outcome], float]
"""A surcharge on what a train does, as a multiple of all the money at stake."""


@dataclass(frozen=True, slots=True)
class BreakEven:
    """When something other than holding a train becomes the cheaper."""

    outcome: Outcome
    reopening: float
    """If the line stays closed past this time. It is the closure's start if that is always so."""
    is_rough: bool
    """Whether the train would queue, so that its wait does not follow the reopening evenly."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TimedAssignment(Assignment):
    """A train that a timed closure changes. `added_min` is how late it arrives."""

    calls: tuple[Timing, ...]
    """Every station from its origin on. There are none if it is cancelled."""
    retimed_from: int
    """The position among the calls up to which it runs as planned."""
    break_even: BreakEven | None = None
    no_slot: tuple[Outcome, ...] = ()
    """What would have been cheaper, but found no slot in the timetable."""


def run_of(case: Case, assignment: TimedAssignment) -> Run | None:
    train = case.train[assignment.train]
    if not assignment.segments:
        return None
    times = np.array([(call.arrives, call.departs) for call in assignment.calls]).T
    arcs = track_of(case).arcs(train.origin, assignment.segments)
    return Run(train.id, train.type, train.accuracy, arcs, times[0], times[1])


def changed_runs(case: Case, plan: Plan) -> dict[str, Run | None]:
    """The new times of the trains that a plan changes, and None for those that it cancels."""
    return {
        a.train: run_of(case, a) if isinstance(a, TimedAssignment) else None
        for a in plan.assignments
        if isinstance(a, TimedAssignment)
        or (a.outcome == "cancelled" and case.train[a.train].count == a.count)
    }
