"""A plan's trains as runs, for diagrams and for fitting extra trains among them."""

from dataclasses import replace

import numpy as np

from solvers.railway import Case
from solvers.repathing import Plan
from solvers.rescheduling.plan import Part, TimedAssignment
from solvers.track.timetable import Run, planned_runs
from solvers.track.track import track_of


def changed_runs(case: Case, plan: Plan) -> list[Run]:
    """The new runs of the timetabled trains that a plan changes, one for each part.

    A cancelled train has one with no arcs.
    """
    planned, changed = planned_runs(case), []
    for a in plan.assignments:
        if isinstance(a, TimedAssignment):
            run = planned[a.train].on_day(a.day)
            changed += [_retimed(case, run, part) for part in a.parts] or [run.up_to(0)]
        elif a.train in planned and not a.segments and a.count == case.train[a.train].count:
            changed.append(planned[a.train].up_to(0))
    return changed


def _retimed(case: Case, run: Run, part: Part) -> Run:
    arcs = track_of(case).arcs(part.calls[0].station, part.segments)
    arrives, departs = np.array([(call.arrives, call.departs) for call in part.calls]).T
    return replace(run, arcs=arcs, arrives=arrives, departs=departs, stops=frozenset())
