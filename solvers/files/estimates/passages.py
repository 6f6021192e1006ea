"""Every train at every station of its route, with times also where it does not call."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.railway import Call, Segment, Train, TrainType

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

NO_SEGMENT = -1
_USUAL_KMH = 100
_LEAST_MIN = 1e-6


class TimetabledTrain(NamedTuple):
    """A train with its type, and its calls from origin to destination."""

    train: Train
    kind: TrainType
    calls: Sequence[Call]
    are_given: Sequence[bool] = ()
    """For each call, whether its times are the feed's own. Empty is all."""


@dataclass(frozen=True, kw_only=True)
class StationPassages:
    """One entry for each train at each station, train by train and in running order."""

    station: Ints
    """The station's position in the stations table."""
    segment: Ints
    """The position of the segment over which the train came, or `NO_SEGMENT` at its origin."""
    arrives: Floats
    departs: Floats
    stops: Mask
    is_given: Mask
    """Whether the times are the timetable's own, and not interpolated."""

    @property
    def is_end(self) -> Mask:
        """Whether the train starts or ends there."""
        starts = self.segment == NO_SEGMENT
        return np.asarray(starts | np.roll(starts, -1))


def passages_of(
    stations: Iterable[str], segments: Sequence[Segment], trains: Iterable[TimetabledTrain]
) -> StationPassages:
    """The time between two calls is shared among the segments by their running times."""
    number = {name: at for at, name in enumerate(stations)}
    lines = {s.id: (at, number[s.start], number[s.end]) for at, s in enumerate(segments)}
    station: list[int] = []
    segment: list[int] = []
    top_kmh: list[float] = []
    calls: list[tuple[float, ...]] = []
    for timetabled in trains:
        at = len(station)
        for here, came in _walk(timetabled.train, number, lines):
            station.append(here)
            segment.append(came)
        top_kmh += [timetabled.kind.speed_kmh or np.inf] * (len(station) - at)
        for call, is_given in zip(
            timetabled.calls, timetabled.are_given or [True] * len(timetabled.calls), strict=True
        ):
            at = station.index(number[call.station], at)
            times = [time for time in (call.arrives, call.departs) if time is not None]
            calls.append((at, times[0], times[-1], call.stops, is_given))

    came_by, columns = np.array(segment), np.array(calls).T
    kmh = np.minimum(np.array([s.speed_kmh or np.inf for s in segments])[came_by], top_kmh)
    km = np.array([s.length_km for s in segments])[came_by]
    along = np.cumsum(60 * km / np.where(np.isinf(kmh), _USUAL_KMH, kmh) + _LEAST_MIN)
    called = columns[0].astype(int)
    arrives, departs = _interpolated(along, called, columns[1], columns[2])
    stops, given = np.zeros((2, len(station)), bool)
    stops[called], given[called] = columns[3:]
    return StationPassages(
        station=np.array(station),
        segment=came_by,
        arrives=arrives,
        departs=departs,
        stops=stops,
        is_given=given,
    )


def _walk(
    train: Train, number: Mapping[str, int], lines: Mapping[str, tuple[int, int, int]]
) -> Iterator[tuple[int, int]]:
    """Each station of a train's route, with the segment that leads there."""
    here = number[train.origin]
    yield here, NO_SEGMENT
    for name in train.route:
        at, start, end = lines[name]
        here = end if here == start else start
        yield here, at


def _interpolated(
    along: Floats, called: Ints, arrives: Floats, departs: Floats
) -> tuple[Floats, Floats]:
    """Arrivals and departures at all entries, from those at the entries that are calls."""
    entries = np.arange(len(along))
    before = np.searchsorted(called, entries, "right") - 1
    after = np.searchsorted(called, entries)
    start, end = along[called[before]], along[called[after]]
    share = (along - start) / np.maximum(end - start, _LEAST_MIN)
    passes = departs[before] + share * (arrives[after] - departs[before])
    is_call = before == after
    return np.where(is_call, arrives[after], passes), np.where(is_call, departs[before], passes)
