"""Estimates of each station's tracks, and of where trains can turn and sets are kept."""

from collections.abc import Sequence

import numpy as np

from solvers.files.estimates.passages import NO_SEGMENT, Ints, StationPassages
from solvers.railway import Segment, Station
from solvers.railway.times import DAY_MIN

_AT_A_HALT, _AT_A_TURNING_PLACE, _AT_A_TERMINUS_OR_JUNCTION = 2, 3, 4
_MOST_TRACKS = 200
_CLEAR_MIN = 1
_ROUNDING_MIN = 0.001
# A stop that is within both of these of a turning place does not become another.
_NEAR_SEGMENTS, _NEAR_KM = 2, 25

_Neighbours = list[list[tuple[int, float]]]
"""For each station, those one segment away, with the km to each."""


def with_tracks(
    stations: Sequence[Station], segments: Sequence[Segment], passages: StationPassages
) -> list[Station]:
    """The stations with `tracks`, `can_turn` and `depot`, such that the timetable can be run."""
    number = {station.id: at for at, station in enumerate(stations)}
    graph: _Neighbours = [[] for _ in stations]
    for segment in segments:
        graph[number[segment.start]].append((number[segment.end], segment.length_km))
        graph[number[segment.end]].append((number[segment.start], segment.length_km))
    degree = np.array(list(map(len, graph)))

    is_depot = np.bincount(passages.station[passages.is_end], minlength=len(stations)) > 0
    is_major = is_depot | (degree > 2)
    served = np.bincount(passages.station[passages.stops], minlength=len(stations))
    turning = _turning_places(graph, set(np.flatnonzero(is_major).tolist()), served)

    tracks = np.full(len(stations), _AT_A_HALT)
    tracks[list(turning)] = _AT_A_TURNING_PLACE
    tracks[is_major] = np.maximum(degree[is_major], _AT_A_TERMINUS_OR_JUNCTION)
    for segment in segments:
        if segment.tracks:
            ends = [number[segment.start], number[segment.end]]
            tracks[ends] = np.maximum(tracks[ends], segment.tracks)
    tracks = np.maximum(tracks, _tracks_needed(passages, degree)).clip(max=_MOST_TRACKS)
    return [
        station.model_copy(
            update={
                "tracks": int(tracks[at]),
                "can_turn": at in turning,
                "depot": bool(is_depot[at]),
            }
        )
        for at, station in enumerate(stations)
    ]


def _turning_places(graph: _Neighbours, sure: set[int], served: Ints) -> set[int]:
    """Those that are sure, and then the most served stops that are not near one."""
    places = set(sure)
    for station in np.argsort(-served, kind="stable")[: np.count_nonzero(served)].tolist():
        if station not in places and places.isdisjoint(_near(graph, station)):
            places.add(station)
    return places


def _near(graph: _Neighbours, station: int) -> set[int]:
    reached = {(station, 0.0)}
    for _ in range(_NEAR_SEGMENTS):
        reached |= {
            (there, km + more)
            for here, km in reached
            for there, more in graph[here]
            if km + more <= _NEAR_KM
        }
    return {there for there, _ in reached}


def _tracks_needed(passages: StationPassages, degree: Ints) -> Ints:
    """The most trains at once; at a through station, one more than the most from one segment."""
    # The timetable repeats daily, so trains past midnight meet those of the next morning.
    start = passages.arrives % DAY_MIN
    end = start + passages.departs - passages.arrives + _CLEAR_MIN - _ROUNDING_MIN
    entries = np.append(np.arange(len(start)), overnight := np.flatnonzero(end > DAY_MIN))
    start, end = (np.append(times, times[overnight] - DAY_MIN) for times in (start, end))
    station, segment = passages.station[entries], passages.segment[entries]

    events = np.argsort(np.append(end, start))
    needed = np.zeros(len(degree), int)
    np.maximum.at(needed, station, _present(station, events))
    alike = _present(segment * len(degree) + station, events) + (degree[station] > 1)
    np.maximum.at(needed, station, np.where(segment == NO_SEGMENT, 0, alike))
    return needed


def _present(group: Ints, events: Ints) -> Ints:
    """For each stay, how many of its group have begun and not ended once it has begun.

    `events` numbers the stays' ends and then their starts, and is in order of time.
    """
    # One key of group and time sorts several times as fast as a stable sort by group.
    keys = np.tile(group, 2)[events] * len(events) + np.arange(len(events))
    order = events[np.sort(keys) % len(events)]
    present = np.empty(len(order), int)
    present[order] = np.cumsum(np.where(order < len(group), -1, 1))
    return present[len(group) :]
