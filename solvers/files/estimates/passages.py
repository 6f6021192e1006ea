"""Every train at every station of its route, with times also where it does not call."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import xor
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
    position = {s.id: at for at, s in enumerate(segments)}
    # The xor of a segment's two ends turns the number of either into that of the other.
    both_ends = [number[s.start] ^ number[s.end] for s in segments]
    station: list[int] = []
    segment: list[int] = []
    top_kmh: list[float] = []
    lengths: list[int] = []
    calls: list[Call] = []
    positions: list[int] = []
    are_given: list[bool] = []
    for train, kind, own_calls, own_given in trains:
        at, route = len(station), list(map(position.__getitem__, train.route))
        station += accumulate(map(both_ends.__getitem__, route), xor, initial=number[train.origin])
        segment += [NO_SEGMENT, *route]
        top_kmh.append(kind.speed_kmh or np.inf)
        lengths.append(len(station) - at)
        calls += own_calls
        positions += [at := station.index(number[call.station], at) for call in own_calls]
        are_given += own_given or [True] * len(own_calls)

    came_by, called = np.fromiter(segment, np.int64), np.array(positions)
    line_kmh = np.array([s.speed_kmh or np.inf for s in segments])
    kmh = np.minimum(line_kmh[came_by], np.repeat(top_kmh, lengths))
    km = np.array([s.length_km for s in segments])[came_by]
    along = np.cumsum(60 * km / np.where(np.isinf(kmh), _USUAL_KMH, kmh) + _LEAST_MIN)
    times = np.array([[call.arrives for call in calls], [call.departs for call in calls]], float)
    arrives, departs = _interpolated(along, called, *np.where(np.isnan(times), times[::-1], times))
    stops, given = np.zeros((2, len(station)), bool)
    stops[called], given[called] = [call.stops for call in calls], are_given
    return StationPassages(
        station=np.fromiter(station, np.int64),
        segment=came_by,
        arrives=arrives,
        departs=departs,
        stops=stops,
        is_given=given,
    )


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
