"""Where every timetabled train is, and when, with times for the stations that it only passes."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from solvers.railway import Call, Case, InputError, Train
from solvers.railway.extra import AcceptedTrain
from solvers.railway.times import DAY_MIN, LATEST_MIN
from solvers.railway.trains import Accuracy
from solvers.track.link_graph import shortest_routes
from solvers.track.overlong import too_slow
from solvers.track.passing_times import KnownTimes, passing_times
from solvers.track.track import CASES_KEPT, Arcs, Floats, Ints, Mask, Track, track_of
from solvers.track.traffic import traffic_of

_FastestWay = Callable[[str, str, str], Arcs]
"""For a type of train, from one station to another."""


@dataclass(frozen=True, eq=False, slots=True)
class Run:
    """A train's times. `arrives` and `departs` have an entry for every station that it passes."""

    train: str
    type: str
    accuracy: Accuracy | None
    arcs: Arcs
    arrives: Floats
    departs: Floats
    stops: frozenset[int] = frozenset()
    """The positions on the route at which it calls."""
    day: int = 0
    """The timetable's day that it belongs to. Times count from the midnight that starts day 0."""

    def on_day(self, day: int) -> "Run":
        shift = (day - self.day) * DAY_MIN
        return replace(self, arrives=self.arrives + shift, departs=self.departs + shift, day=day)

    def up_to(self, position: int) -> "Run":
        """The same train, ending at the station in that position."""
        arrives, departs = self.arrives[: position + 1], self.departs[: position + 1].copy()
        departs[-1] = arrives[-1] if position else departs[-1]
        stops = frozenset(stop for stop in self.stops if stop < position) | {position}
        arcs = self.arcs[:position]
        return replace(self, arcs=arcs, arrives=arrives, departs=departs, stops=stops)


class Passages(NamedTuple):
    """Trains on one segment. `run` is each one's place in `Diagram.runs`."""

    run: Ints
    arc: Ints
    enters: Floats
    leaves: Floats


class Diagram:
    """The timetable by segment. It repeats every day, but a change is to one day only."""

    def __init__(self, case: Case) -> None:
        self.track = track_of(case)
        self.runs = list(planned_runs(case).values())
        self._planned, self._starts = _by_segment(case)
        self._number = {run.train: index for index, run in enumerate(self.runs)}
        self._is_lifted = cache(partial(are_absent, case))
        self._booked: dict[str, list[int]] = defaultdict(list)
        self._added: dict[int, list[tuple[int, int, float, float]]] = defaultdict(list)

    def lift(self, run: Run) -> None:
        """Take a train out of its day."""
        if run.train in self._number:
            self._is_lifted(run.day)[self._number[run.train]] = True
        for index in self._booked.pop(run.train, ()):
            for arc in self.runs[index].arcs:
                self._added[arc >> 1] = [row for row in self._added[arc >> 1] if row[0] != index]

    def book(self, *runs: Run) -> None:
        """Add runs in place of those that their trains have. One with no arcs is cancelled."""
        for run in runs:
            self.lift(run)
        for run in runs:
            self._booked[run.train].append(index := len(self.runs))
            self.runs.append(run)
            for arc, enters, leaves in zip(run.arcs, run.departs, run.arrives[1:], strict=False):
                self._added[arc >> 1].append((index, arc, enters, leaves))

    def passages(self, segment: int, since: float, until: float) -> Passages:
        """The trains, either way, that are on a segment at some time in a span."""
        rows = self._planned[self._starts[segment] : self._starts[segment + 1]]
        parts = [np.reshape(self._added.get(segment, ()), (-1, 4))]
        if len(rows):
            first, last = (since - rows[:, 3].max()) / DAY_MIN, (until - rows[:, 2].min()) / DAY_MIN
            for day in range(int(np.ceil(first)), int(np.floor(last)) + 1):
                kept = rows[~self._is_lifted(day)[rows[:, 0].astype(np.intp)]]
                parts.append(kept + np.array([0, 0, day, day]) * DAY_MIN)
        found = np.concatenate(parts)
        run, arc, enters, leaves = found[(found[:, 3] >= since) & (found[:, 2] <= until)].T
        return Passages(run.astype(np.intp), arc.astype(np.intp), enters, leaves)


@lru_cache(maxsize=CASES_KEPT)
def planned_runs(case: Case) -> Mapping[str, Run]:
    """The runs of the trains that have a time, by id."""
    track, calls = track_of(case), case.calls
    fastest = cache(partial(_fastest_way, track))
    routed = [
        (train, arcs)
        for train, planned in zip(case.trains, traffic_of(case).planned, strict=True)
        if train.count and _has_times(calls.get(train.id, ()))
        if (arcs := planned or _route_through(train, calls[train.id], fastest))
    ]
    placed = [_placed(track, train, arcs, calls[train.id]) for train, arcs in routed]
    times = passing_times(
        [known for known, _ in placed],
        [track.minutes(train.type).take(arcs) for train, arcs in routed],
    )
    found = {
        train.id: Run(train.id, train.type, train.accuracy, arcs, arrives, departs, stops)
        for (train, arcs), (_, stops), (arrives, departs) in zip(routed, placed, times, strict=True)
    }
    for run in found.values():
        # Beyond its given times a train runs at line speed, for however long that takes.
        if not run.arrives[-1] - run.departs[0] <= LATEST_MIN:
            raise InputError([too_slow(track, f"Train {run.train}", run.type, run.arcs)])
    return found


@lru_cache(maxsize=8 * CASES_KEPT)
def absent_on(case: Case, day: int) -> frozenset[str]:
    """The trains that do not run on a day of the repeating timetable."""
    return frozenset(train.id for train in case.trains if not train.runs_on(day))


def are_absent(case: Case, day: int) -> Mask:
    """The same, for each of the planned runs."""
    absent = absent_on(case, day)
    return np.array([train in absent for train in planned_runs(case)], dtype=bool)


def busy_hour(case: Case) -> float:
    """The half hour in which the middle one of the day's departures falls."""
    departures = [call.departs for call in case.timetable if call.departs is not None]
    return float(np.median(departures or [8 * 60]) % DAY_MIN // 30 * 30)


def accepted_runs(track: Track, trains: Iterable[AcceptedTrain]) -> list[Run]:
    return [
        Run(t.id, t.type, t.accuracy, track.arcs(t.origin, t.segments), *np.array(t.times).T)
        for t in trains
    ]


@lru_cache(maxsize=CASES_KEPT)
def _by_segment(case: Case) -> tuple[Floats, Ints]:
    """A row for each passage, as in `Passages`; and where each segment's rows start."""
    parts = [
        np.column_stack([np.full(len(r.arcs), index), r.arcs, r.departs[:-1], r.arrives[1:]])
        for index, r in enumerate(planned_runs(case).values())
    ]
    rows = np.concatenate([np.zeros((0, 4)), *parts])
    rows = rows[np.argsort(rows[:, 1], kind="stable")]
    return rows, np.searchsorted(rows[:, 1], 2 * np.arange(len(case.segments) + 1))


def _has_times(calls: Sequence[Call]) -> bool:
    return any(call.arrives is not None or call.departs is not None for call in calls)


def _placed(
    track: Track, train: Train, arcs: Arcs, calls: Sequence[Call]
) -> tuple[KnownTimes, frozenset[int]]:
    """A train's calls by their positions on its route: those with times, and the stops."""
    find, number, at = track.stations(arcs).index, track.station_number, 0
    # A round trip ends where it began.
    last = calls[-1] if len(calls) > 1 and calls[-1].station == train.destination else None
    known: dict[int, tuple[float, float]] = {}
    stops = [0, len(arcs)]
    for call in calls:
        at = len(arcs) if call is last else find(number[call.station], at)
        arrives, departs = call.arrives, call.departs
        if arrives is None:
            arrives = departs
        if arrives is not None:
            known[at] = (
                known[at][0] if at in known else arrives,
                arrives if departs is None else departs,
            )
        if call.stops:
            stops.append(at)
    return known, frozenset(stops)


def _route_through(train: Train, calls: Sequence[Call], fastest: _FastestWay) -> Arcs:
    """For a train with times but no route: the fastest way from each call to the next."""
    places = train.origin, *(call.station for call in calls), train.destination
    ways = [fastest(train.type, here, there) for here, there in pairwise(places) if here != there]
    return tuple(chain.from_iterable(ways)) if all(ways) else ()


def _fastest_way(track: Track, train_type: str, here: str, there: str) -> Arcs:
    minutes = np.where(track.allowed(train_type), track.minutes(train_type), np.inf)
    return route_via(track, [track.station_number[here], track.station_number[there]], minutes)


def route_via(track: Track, stations: Sequence[int], length: Floats) -> Arcs:
    """The shortest route through some stations in order. It is empty if there is none."""
    arcs: Arcs = ()
    for here, there in pairwise(stations):
        found = shortest_routes(track, here, there, length, 1)
        if here != there and not found:
            return ()
        arcs += found[0] if found else ()
    return arcs
