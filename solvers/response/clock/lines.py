"""The rest of a late train's route, laid out for the search for new times."""

from itertools import pairwise
from math import ceil

import numpy as np

from solvers.insertion.line import Line
from solvers.railway import Closure
from solvers.response.clock.impact import Hit, Impact
from solvers.track.track import Arcs

REVERSAL_MIN = 10.0
"""What a diverted train loses where it must change direction."""
MOST_WAITING_MIN = 6 * 60
"""How long after the last reopening, or its planned time, a train still looks for a slot."""


def line_for(impact: Impact, hit: Hit, arcs: Arcs, start: int) -> Line:
    """From the position `start` on, the train keeps its dwell and leaves no stop early."""
    track, run = impact.track, hit.run
    planned, stations = track.stations(run.arcs), track.stations(arcs[start:])
    can_wait = np.array([impact.case.stations[station].loop for station in stations])
    dwell_min, not_before = np.zeros((2, len(stations)))
    due = [stop for stop in sorted(run.stops) if start < stop < len(run.arcs)]
    for index, station in enumerate(stations[1:-1], 1):
        if (stop := next((stop for stop in due if planned[stop] == station), None)) is not None:
            dwell_min[index] = run.departs[stop] - run.arrives[stop]
            not_before[index] = run.departs[stop] * can_wait[index]
            due = due[due.index(stop) + 1 :]
    turns = np.append(np.isin(arcs[start:], added_reversals(arcs, run.arcs)), False)
    dwell_min = np.maximum(dwell_min, REVERSAL_MIN * turns)
    leaves, dwell_min[0] = float(max(run.departs[start], run.arrives[start] + dwell_min[0])), 0
    run_min = hit.journey(track, 0).minutes(track)[list(arcs[start:])]
    steps = ceil(max(0, impact.last_reopening - leaves) + MOST_WAITING_MIN)
    return Line(arcs[start:], run_min, dwell_min, can_wait, not_before, leaves, 1.0, steps)


def arrival_alone(impact: Impact, line: Line) -> tuple[float, Closure | None]:
    """When a train would arrive with only the closures in its way, and the last that stops it."""
    case, closures = impact.case, sorted(impact.shut, key=lambda closure: closure.span)
    stations, time = [case.stations[s].id for s in impact.track.stations(line.arcs)], line.start
    last = None
    for index, (arc, run_min) in enumerate(zip(line.arcs, line.run_min, strict=True)):
        time = max(time + line.dwell_min[index], line.not_before[index])
        leads = {stations[index]: 0, stations[index + 1]: run_min}
        for closure in closures:
            since, until = closure.span
            if closure.segment == case.segments[arc >> 1].id and since - run_min < time < until:
                time, last = until, closure
            elif closure.station in leads and since <= time + leads[closure.station] < until:
                time, last = until - leads[closure.station], closure
        time += run_min
    return float(time), last


def added_reversals(arcs: Arcs, planned: Arcs) -> list[int]:
    """The arcs on which a train goes back the way it came, and was not planned to."""
    return sorted(_reversals(arcs) - _reversals(planned))


def _reversals(arcs: Arcs) -> set[int]:
    return {arc for before, arc in pairwise(arcs) if arc == before ^ 1}
