"""Every train's times under a timed plan, and its state along the way."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor, inf
from typing import Literal

import numpy as np

from dashboard.workspaces.repath.standing import Stand, stands
from solvers.railway import DAY_MIN, Case, Scenario
from solvers.response import Part, TimedAssignment, TimedPlan
from solvers.track import Floats, Run, accepted_runs, planned_runs, track_of

State = Literal["planned", "late", "diverted", "turned", "failed"]
_LATE_FROM_MIN = 1.0


@dataclass(frozen=True, slots=True)
class Journey:
    """A train, or the part of one that runs. It is seen from its first arrival to its last time."""

    train: str
    stations: Sequence[int]
    arrives: Floats
    departs: Floats
    states: Sequence[tuple[float, State]] = ()
    """From when each holds. Before the first, the train runs as planned."""
    stands: Sequence[Stand] = ()
    is_changed: bool = False


def journeys(
    case: Case, scenario: Scenario, plan: TimedPlan, span: tuple[float, float]
) -> list[Journey]:
    """Those that touch a span of time, of whichever day. Cancelled trains have none."""
    track = track_of(case)
    accepted = accepted_runs(track, scenario.insertion.accepted)
    planned = {**planned_runs(case), **{run.train: run for run in accepted}}
    changed = {(a.train, a.day) for a in plan.changed}
    names = {train for train, _ in changed}
    found = [
        _changed(case, a, part, planned[a.train].on_day(a.day), names)
        for a in plan.changed
        for part in a.parts
    ]
    found += [
        Journey(run.train, track.stations(run.arcs), run.arrives, run.departs)
        for run in (*accepted, *_timetabled(case, span))
        if (run.train, run.day) not in changed
    ]
    return [j for j in found if j.arrives[0] <= span[1] and j.departs[-1] >= span[0]]


def _timetabled(case: Case, span: tuple[float, float]) -> Iterator[Run]:
    for run in planned_runs(case).values():
        first, last = (span[0] - run.departs[-1]) / DAY_MIN, (span[1] - run.arrives[0]) / DAY_MIN
        days = filter(case.train[run.train].runs_on, range(ceil(first), floor(last) + 1))
        yield from map(run.on_day, days)


def _changed(
    case: Case, a: TimedAssignment, part: Part, planned: Run, changed: set[str]
) -> Journey:
    track = track_of(case)
    stations = [track.station_number[call.station] for call in part.calls]
    arrives, departs = np.array([(call.arrives, call.departs) for call in part.calls]).T
    due = _due(stations, track.stations(planned.arcs), planned)
    # A set is seen while it waits: as the train that brought it, or else as the one that is due.
    is_brought = part.formed_by in changed
    arrives[0] = departs[0] if is_brought else min(departs[0], due[0][1])
    ends = (o for o in a.orders if o.action == "end" and o.station == part.calls[-1].station)
    departs[-1] = max([arrives[-1], *(order.until for order in ends if order.until)])

    standing = stands(case, a, part, planned)
    usual: State = "planned"
    if a.outcome in ("turned", "diverted"):
        usual = a.outcome
    states = [(-inf, usual)] if usual != "planned" else _lateness(arrives, departs, due)
    for stand in (stand for stand in standing if stand.has_failed):
        after: State = "late" if usual == "planned" else usual
        states = [entry for entry in states if not stand.since <= entry[0] <= stand.until]
        states += [(stand.since, "failed"), (stand.until, after)]
    return Journey(a.train, stations, arrives, departs, sorted(states), standing, is_changed=True)


def _due(stations: Sequence[int], route: Sequence[int], run: Run) -> list[tuple[float, float]]:
    """The planned arrival and departure at each station. Off its route, a train is never due."""
    due, at = [], 0
    for station in stations:
        if station in route[at:]:
            at = route.index(station, at)
            due.append((float(run.arrives[at]), float(run.departs[at])))
        else:
            due.append((inf, inf))
    return due


def _lateness(
    arrives: Floats, departs: Floats, due: Sequence[tuple[float, float]]
) -> list[tuple[float, State]]:
    """A train is late from when it is overdue, until it next keeps a time."""
    times = np.column_stack([arrives, departs]).ravel().tolist()[1:-1]
    states: list[tuple[float, State]] = []
    is_late = False
    for time, planned in zip(times, np.ravel(due).tolist()[1:-1], strict=True):
        if is_late != (time - planned >= _LATE_FROM_MIN):
            is_late = not is_late
            states.append((planned + _LATE_FROM_MIN, "late") if is_late else (time, "planned"))
    return states
