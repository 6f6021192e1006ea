"""A plan's trains as the rides that passengers can take."""

from collections.abc import Iterable

import numpy as np

from solvers.railway import Case
from solvers.rescheduling.passengers import Rides, passengers_of, rides_of
from solvers.rescheduling.plan import TimedAssignment
from solvers.track.timetable import planned_runs
from solvers.track.track import track_of


def rides_with(
    case: Case, changed: Iterable[TimedAssignment], day: int = 0
) -> tuple[Rides, list[str]]:
    """All rides of a day, and the train of each. The case must have journeys to follow.

    The changes are given as if that were day 0. A part's two ends count as stops.
    """
    passengers, runs, track = passengers_of(case, day), planned_runs(case), track_of(case)
    assert passengers, "the caller has found that the journeys can be followed"
    own = [a for a in changed if not a.day and a.train in runs]
    is_kept = ~np.isin(passengers.train_of, [passengers.train_number[a.train] for a in own])
    rides, trains = [passengers.rides[is_kept]], np.array(list(runs))[passengers.train_of[is_kept]]
    names: list[str] = trains.tolist()
    for a in own:
        stations = track.stations(runs[a.train].arcs)
        served = {case.stations[stations[k]].id for k in runs[a.train].stops}
        for first, *between, last in (part.calls for part in a.parts):
            calls = [first, *(call for call in between if call.station in served), last]
            numbers = [track.station_number[call.station] for call in calls]
            rides.append(rides_of(numbers, [c.arrives for c in calls], [c.departs for c in calls]))
            names += [a.train] * (len(calls) - 1)
    return np.concatenate(rides), names
