"""What a book plans for: each stretch, lost in two ways, at two times of day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Literal

import numpy as np

from solvers.railway import DAY_MIN, Case, Closure, Restriction, Scenario
from solvers.track.sections import section_around
from solvers.track.state import NetworkState
from solvers.track.timetable import planned_runs
from solvers.track.track import Floats, track_of

Loss = Literal["closed", "one_track"]
Period = Literal["peak", "off_peak"]

_STEP_MIN = 30
_HOURS = 24
_KEPT = "w_high", "w_low", "expand", "expand_by_cost", "costs", "buses", "crowd"


@dataclass(frozen=True, slots=True)
class Stretch:
    """The line between two neighbouring turning places, junctions or ends, in running order."""

    stations: tuple[str, ...]
    segments: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Situation:
    """The incident that one page is worked out for. Times are minutes after midnight."""

    stretch: Stretch
    loss: Loss
    period: Period
    start: float
    until: float
    new_turning_place: str | None = None
    """An end of the stretch at which trains are supposed to turn, though today they cannot."""

    def scenario(self, case: Case, base: Scenario | None = None) -> Scenario:
        """This incident alone, with the prices, buses and crowd of `base`."""
        base, segments = without_incident(base or Scenario()), self.stretch.segments
        if self.loss == "closed":
            closed = (Closure(segment=s, start=self.start, until=self.until) for s in segments)
            return base.model_copy(update={"closures": tuple(closed)})
        # One restriction reaches to the nearest crossovers, so each section needs only one.
        every = tuple(
            Restriction(segment=s, tracks=1, start=self.start, until=self.until)
            for s in segments
            if not case.segment[s].is_single
        )
        sections = NetworkState(case, base.model_copy(update={"restrictions": every})).sections
        needed = {section.segments: restriction for restriction, section in sections.items()}
        return base.model_copy(update={"restrictions": tuple(needed.values())})


def without_incident(scenario: Scenario) -> Scenario:
    """Only what holds on any day: the prices, the buses, the crowd and the headway."""
    kept = {name: getattr(scenario, name) for name in _KEPT}
    kept["insertion"] = {"headway_min": scenario.insertion.headway_min}
    return Scenario(closures=(), restrictions=(), late_trains=(), **kept)


def with_turning_place(case: Case, station: str | None) -> Case:
    """The case in which trains can also turn at a station."""
    if station is None:
        return case
    network = NetworkState(case, without_incident(Scenario()))
    stations = [
        place.model_copy(update={"can_turn": place.id == station or network.can_turn(number)})
        for number, place in enumerate(case.stations)
    ]
    return replace(case, stations=stations)


def stretches(case: Case) -> list[Stretch]:
    """Those that a timetabled train uses, in the order in which the longest runs meet them."""
    track, network = track_of(case), NetworkState(case, without_incident(Scenario()))
    turns = [network.can_turn(station) for station in range(len(case.stations))]
    runs = sorted(planned_runs(case).values(), key=lambda run: -len(run.arcs))
    found: list[Stretch] = []
    seen: set[int] = set()
    for arc in (arc for run in runs for arc in run.arcs if arc >> 1 not in seen):
        section = section_around(track, arc >> 1, turns)
        seen |= section.segments
        left = [case.segments[number] for number in sorted(section.segments)]
        stations, segments = [case.stations[section.ends[arc & 1]].id], []
        while left:
            onward = next(s for s in left if stations[-1] in (s.start, s.end))
            left.remove(onward)
            segments.append(onward.id)
            stations.append(onward.end if onward.start == stations[-1] else onward.start)
        found.append(Stretch(tuple(stations), tuple(segments)))
    return found


def peak_hours(case: Case) -> tuple[int, ...]:
    """The hours that are nearer to the busiest than to the middle one of the hours of service."""
    level = _hourly_traffic(case)
    threshold = (median(level[level > 0]) + level.max()) / 2
    return tuple(np.flatnonzero(level > threshold).tolist()) or (int(level.argmax()),)


def situations(case: Case, line: Sequence[Stretch], minutes: float) -> Iterator[Situation]:
    """A stretch has none for a period without trains, nor for one track if it has only one."""
    level, peak = _hourly_traffic(case), peak_hours(case)
    for stretch in line:
        is_single = all(case.segment[name].is_single for name in stretch.segments)
        losses: Sequence[Loss] = ("closed",) if is_single else ("closed", "one_track")
        starts = _starts(_entries(case, stretch), level, peak, minutes)
        for loss in losses:
            for period, start in starts.items():
                yield Situation(stretch, loss, period, start, start + minutes)


def _hourly_traffic(case: Case) -> Floats:
    """The passengers who set out in each hour; without journeys, the trains' departures."""
    level = np.zeros(_HOURS)
    for flow in case.journeys:
        hours = range(
            int(flow.start // 60), max(int(flow.start // 60) + 1, -int(-flow.until // 60))
        )
        for hour in hours:
            level[hour % _HOURS] += flow.passengers / len(hours)
    if not level.any():
        for run in planned_runs(case).values():
            np.add.at(level, (run.departs[:-1] // 60 % _HOURS).astype(int), 1)
    return level


def _entries(case: Case, stretch: Stretch) -> Floats:
    """When each train first enters the stretch."""
    own = {track_of(case).segment_number[name] for name in stretch.segments}
    times = (
        [run.departs[k] for k, arc in enumerate(run.arcs) if arc >> 1 in own][:1]
        for run in planned_runs(case).values()
    )
    return np.array([time for first in times for time in first])


def _starts(
    entries: Floats, level: Floats, peak: Sequence[int], minutes: float
) -> dict[Period, float]:
    """The hardest time in the peak, and a middling one outside it.

    A time is as hard as its trains would wait for the end, each weighted by its hour's traffic.
    """
    in_peak, outside = [], []
    for start in range(0, DAY_MIN, _STEP_MIN):
        since = (entries - start) % DAY_MIN
        due = since < minutes
        hours = (entries[due] // 60 % _HOURS).astype(int)
        weight = float((minutes - since[due]) @ (level[hours] + 1))
        if np.isin(hours, peak).sum() * 2 > len(hours):
            in_peak.append((weight, -start))
        elif len(hours):
            outside.append((bool(np.isin(hours, peak).any()), weight, start))
    starts: dict[Period, float] = {}
    if in_peak:
        starts["peak"] = -max(in_peak)[1]
    if calm := sorted([window for window in outside if not window[0]] or outside):
        # The night's near-empty windows would otherwise pull the middle down.
        weights = np.cumsum([weight for _, weight, _ in calm])
        starts["off_peak"] = calm[int(np.searchsorted(weights, weights[-1] / 2))][2]
    return starts
