"""Why a train waits, and why it gets no further, in a dispatcher's words."""

from collections.abc import Sequence
from math import inf

import numpy as np

from solvers.insertion.line import TOUCH_MIN, Line, Obstacles
from solvers.insertion.plan import Timing
from solvers.railway import Closure
from solvers.railway.times import clock
from solvers.track.track import Track
from solvers.words import listed

MOST_REASONS = 12


def timings(line: Line, obstacles: Obstacles, steps: Sequence[int]) -> tuple[Timing, ...]:
    """The calls of a train that leaves each station at these steps, each wait with its reason."""
    track, (arrives, departs) = obstacles.diagram.track, line.times(steps)
    calls = []
    for index, station in enumerate(track.stations(line.arcs)[: len(steps)]):
        reason = ""
        if 0 < index < len(steps) - 1 and steps[index] > steps[index - 1]:
            ready = arrives[index] + line.dwell_min[index]
            trains, closures = _in_the_way(
                line, obstacles, index, ready, departs[index] - TOUCH_MIN
            )
            reason = "Waits for the line to reopen" if closures else "Waits for a safer time"
            reason = f"Waits for {listed(trains)}" if trains and not closures else reason
        name = track.case.stations[station].id
        calls.append(Timing(name, float(arrives[index]), float(departs[index]), reason))
    return tuple(calls)


def why_stuck(
    line: Line, obstacles: Obstacles, index: int, reached: Sequence[int]
) -> tuple[str, str]:
    """What stops a train that is at a station at some steps from going on, and what might help."""
    track, times = obstacles.diagram.track, line.departures(index)
    can_wait = index > 0 and line.can_wait[index]
    first, last = times[reached[0]], times[-1 if can_wait else reached[-1]]
    name = track.case.stations[track.stations(line.arcs)[index]].label
    causes, closures = _causes(line, obstacles, index, first, last)
    is_shut = _is_shut(closures, first, last)
    when = f"at {clock(first)}" if first == last else f"from {clock(first)} to {clock(last)}"
    lead = f"It gets as far as {name}, and cannot go on" if index else f"It cannot leave {name}"
    no_loop = f" {name} has no loop to wait in." if index > 0 and not can_wait else ""
    remedy = "Widen the window"
    if obstacles.headway_min is None:
        remedy += ", or set a headway"
    if is_shut:
        has_end = all(closure.span[1] < inf for closure in closures)
        remedy = "Reopen the line, or choose a later window" if has_end else "Reopen the line"
    return f"{lead} {when}: {', and '.join(causes) or 'the window is over'}.{no_loop}", f"{remedy}."


def misses_window(line: Line, obstacles: Obstacles, wanted: Sequence[int]) -> str:
    """What is in the way of a train at the `wanted` steps, when it can get through at others."""
    causes: list[str] = []
    for index in range(len(line.arcs)):
        times = line.departures(index)
        found, _ = _causes(line, obstacles, index, times[wanted[0]], times[wanted[-1]])
        causes += (cause for cause in found if cause not in causes)
    lead = "It can get through, but at no time that brings it in within the window"
    return f"{lead}: {'; '.join(causes[:MOST_REASONS])}." if causes else f"{lead}."


def _causes(
    line: Line, obstacles: Obstacles, index: int, first: float, last: float
) -> tuple[list[str], list[Closure]]:
    """What bars entering a section at some time in a span: in words, and the closures alone."""
    track = obstacles.diagram.track
    here, there = track.stations(line.arcs)[index : index + 2]
    trains, closures = _in_the_way(line, obstacles, index, first, last)
    for station, lag in ((here, 0), (there, line.run_min[index])):
        for closure in obstacles.at_station(station):
            if closure.span[0] <= last + lag and first + lag < closure.span[1]:
                closures.append(closure)
    section = section_name(track, line.arcs[index])
    causes = [
        closure_in_words(track.case.station[c.station].label if c.station else section, c)
        for c in closures
    ]
    if trains and not _is_shut(closures, first, last):
        causes.append(f"{section} is taken by {listed(trains)}")
    return causes, closures


def _is_shut(closures: Sequence[Closure], first: float, last: float) -> bool:
    return any(closure.span[0] <= first and last < closure.span[1] for closure in closures)


def section_name(track: Track, arc: int) -> str:
    return track.case.segment_label(track.case.segments[arc >> 1].id, backwards=arc % 2 == 1)


def _in_the_way(
    line: Line, obstacles: Obstacles, index: int, first: float, last: float
) -> tuple[list[str], list[Closure]]:
    """The trains and closures that bar a section at some time in a span."""
    section = obstacles.section(line, index)
    meets = np.flatnonzero((section.since < last - TOUCH_MIN) & (section.until > first + TOUCH_MIN))
    runs = section.run[meets[np.argsort(section.since[meets])]]
    trains = dict.fromkeys(obstacles.diagram.runs[run].train for run in runs)
    return list(trains), [c for since, until, c in section.closed if since < last and until > first]


def closure_in_words(place: str, closure: Closure) -> str:
    since, until = closure.span
    start = f" from {clock(since)}" if since > -inf else ""
    return f"{place} is closed{start}{f' until {clock(until)}' if until < inf else ''}"
