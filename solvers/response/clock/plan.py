"""What a train does on the clock."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solvers.insertion import Timing
from solvers.railway import Case, Train
from solvers.repathing import Assignment, Plan
from solvers.repathing.plan import Outcome
from solvers.track.timetable import Run, planned_runs
from solvers.track.track import Arcs, track_of

Bias = Callable[[Train, Outcome], float]
"""A surcharge on what a train does, as a multiple of all the money at stake."""


@dataclass(frozen=True, slots=True)
class BreakEven:
    """When something other than holding a train becomes the cheaper."""

    outcome: Outcome
    reopening: float
    """If the line stays closed past this time."""
    is_rough: bool
    """Whether the train would queue, so that its wait does not follow the reopening evenly."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TimedAssignment(Assignment):
    """A train that a timed closure changes. `added_min` is how late it arrives."""

    calls: tuple[Timing, ...]
    """Every station from its origin on. There are none if it is cancelled."""
    retimed_from: int
    """The position among the calls up to which it runs as planned."""
    waits_at: int = 0
    """If it is held, the position among the calls at which it loses most."""
    day: int = 0
    """-1 for a train of the day before, whose times then start below 0; 1 for the next day's."""
    break_even: BreakEven | None = None
    no_slot: tuple[Outcome, ...] = ()
    """What would have been cheaper, but found no slot in the timetable."""


def changed_runs(case: Case, plan: Plan) -> dict[str, Run]:
    """The new runs of the timetabled trains that a plan changes. A cancelled one has no arcs."""
    planned, changed = planned_runs(case), {}
    for a in plan.assignments:
        if isinstance(a, TimedAssignment):
            arcs = track_of(case).arcs(case.train[a.train].origin, a.segments)
            changed[a.train] = retimed(planned[a.train].on_day(a.day), arcs, a.calls)
        elif a.train in planned and not a.segments and a.count == case.train[a.train].count:
            changed[a.train] = planned[a.train].up_to(0)
    return changed


def retimed(run: Run, arcs: Arcs, calls: Sequence[Timing]) -> Run:
    if not arcs:
        return run.up_to(0)
    arrives, departs = np.array([(call.arrives, call.departs) for call in calls]).T
    return replace(run, arcs=arcs, arrives=arrives, departs=departs, stops=frozenset())
