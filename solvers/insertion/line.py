"""The line that one train is to run along, and the times at which each section is barred to it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.railway import Closure
from solvers.track.timetable import Diagram, Run
from solvers.track.track import Arcs, Floats, Ints, Mask

TOUCH_MIN = 1e-6
"""Times that differ by less are the same: a train may enter as another leaves."""
_LOOK_AROUND_MIN = 6 * 60


@dataclass(frozen=True)
class Line:
    """One train's route, on a grid of (station, step).

    At step 0 the train leaves at `start` and never waits. Running keeps it on its step, and waiting
    moves it to a later one, so running times need no rounding.
    """

    arcs: Arcs
    run_min: Floats
    """For each section."""
    dwell_min: Floats
    """For each station, as is the next."""
    can_wait: Mask
    start: float
    step_min: float
    steps: int

    @cached_property
    def _first_departures(self) -> Floats:
        return np.asarray(np.cumsum([self.start, *(self.run_min + self.dwell_min[1:])]))

    def departures(self, station: int) -> Floats:
        """The time of leaving a station at each step."""
        return np.asarray(self._first_departures[station] + self.step_min * np.arange(self.steps))

    def times(self, steps: Sequence[int]) -> tuple[Floats, Floats]:
        """When a train that leaves each station at these steps arrives and departs."""
        departs = self._first_departures[: len(steps)] + self.step_min * np.array(steps)
        arrives = np.append(departs[:1], departs[:-1] + self.run_min[: len(steps) - 1])
        return np.round(arrives, 9), np.round(departs, 9)


@dataclass(frozen=True)
class Section:
    """The other trains on a section. Each bars entering it after `since` and before `until`."""

    run: Ints
    since: Floats
    until: Floats
    closed: Sequence[tuple[float, float, Closure]]

    def is_free(self, times: Floats) -> Mask:
        begun = np.searchsorted(np.sort(self.since), times - TOUCH_MIN)
        free = begun <= np.searchsorted(np.sort(self.until), times + TOUCH_MIN)
        for since, until, _ in self.closed:
            free &= (times <= since + TOUCH_MIN) | (times >= until - TOUCH_MIN)
        return np.asarray(free)

    def gaps(self, since: float, until: float) -> Iterator[tuple[float, float]]:
        """The free spans within a longer one."""
        near = (self.until > since) & (self.since < until)
        barred = [*zip(self.since[near].tolist(), self.until[near].tolist(), strict=True)]
        for start, end in sorted([*barred, *(bar[:2] for bar in self.closed), (until, until)]):
            if since < min(start, until):
                yield since, min(start, until)
            since = max(since, end)

    def ahead(self, times: Floats) -> tuple[Ints, Floats]:
        """For free times: the run in front (or -1), and the minutes to spare after it."""
        order = np.argsort(self.until)
        last = np.searchsorted(self.until[order], times + TOUCH_MIN) - 1
        slack = times - np.append(self.until[order], -np.inf)[last]
        return np.append(self.run[order], -1)[last], np.maximum(0, slack)

    def behind(self, times: Floats) -> tuple[Ints, Floats]:
        """For free times: the run that follows (or -1), and the minutes to spare before it."""
        order = np.argsort(self.since)
        first = np.searchsorted(self.since[order], times - TOUCH_MIN)
        slack = np.append(self.since[order], np.inf)[first] - times
        return np.append(self.run[order], -1)[first], np.maximum(0, slack)


@dataclass(frozen=True)
class Obstacles:
    """All that a train must keep clear of. With no headway, each section is one block."""

    diagram: Diagram
    closures: Sequence[Closure]
    headway_min: float | None

    def section(self, line: Line, index: int) -> Section:
        """The gaps of the paper's eq. 1, as the times between them."""
        track, arc, run_min = self.diagram.track, line.arcs[index], line.run_min[index]
        segment, times = track.case.segments[arc >> 1], line.departures(index)
        span = times[0] - _LOOK_AROUND_MIN, times[-1] + run_min + _LOOK_AROUND_MIN
        run, their_arc, enters, leaves = self.diagram.passages(arc >> 1, *span)
        since, until = enters - run_min, leaves
        is_same_way = their_arc == arc
        if self.headway_min is not None:
            level = enters, leaves - run_min
            since = np.where(is_same_way, np.minimum(*level) - self.headway_min, since)
            until = np.where(is_same_way, np.maximum(*level) + self.headway_min, until)
        counts = (is_same_way | segment.is_single) & (until - since > 2 * TOUCH_MIN)
        closed = [
            (closure.span[0] - run_min, closure.span[1], closure)
            for closure in self.closures
            if closure.segment == segment.id
        ]
        return Section(run[counts], since[counts], until[counts], closed)

    def are_clear_of(self, run: Run) -> bool:
        """Whether a train that is not in the diagram could keep its times."""
        dwell_min, nowhere = run.departs - run.arrives, np.zeros(len(run.arrives), bool)
        run_min = run.arrives[1:] - run.departs[:-1]
        line = Line(run.arcs, run_min, dwell_min, nowhere, run.departs[0], 1, 1)
        stations = zip(self.diagram.track.stations(run.arcs), run.arrives, run.departs, strict=True)
        return all(
            self.section(line, index).is_free(line.departures(index))[0]
            for index in range(len(run.arcs))
        ) and not any(
            closure.span[0] <= departs and arrives < closure.span[1] - TOUCH_MIN
            for station, arrives, departs in stations
            for closure in self.at_station(station)
        )

    def at_station(self, station: int) -> list[Closure]:
        name = self.diagram.track.case.stations[station].id
        return [closure for closure in self.closures if closure.station == name]
