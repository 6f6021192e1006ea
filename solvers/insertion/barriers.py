"""Everything that bars a way between an extra train's stations."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from solvers.insertion.explain import closure_in_words, section_name
from solvers.insertion.request import running_minutes, waypoints
from solvers.railway import Closure, ExtraTrain
from solvers.track.timetable import route_via
from solvers.track.track import Mask, Track

_MOST_WAYS = 12


def barriers(
    track: Track, train: ExtraTrain, closures: Sequence[Closure], stuck_at: Collection[int] = ()
) -> list[str]:
    """What bars each way, in words, from the fastest way on.

    `closures` are those that last throughout. At the arcs `stuck_at`, a search has already said
    why the train gets no further.
    """
    stations = waypoints(track, train)
    minutes = np.where(_worth_naming(track), running_minutes(track, train.type), np.inf)
    found: list[str] = []
    for _ in range(_MOST_WAYS):
        way = route_via(track, stations, minutes)
        bars = {arc: list(_bars(track, train, closures, arc)) for arc in way}
        if not (barred := [arc for arc in way if bars[arc] or arc in stuck_at]):
            break
        found += (words for arc in barred for words in bars[arc])
        minutes[barred] = np.inf
    return list(dict.fromkeys(found))


def _worth_naming(track: Track) -> Mask:
    """Every arc, but the wrong way along a line beside which another runs the right way."""
    ends = track.tail * len(track.case.stations) + track.head
    return track.runnable | ~np.isin(ends, ends[track.runnable])


def _bars(track: Track, train: ExtraTrain, closures: Sequence[Closure], arc: int) -> Iterator[str]:
    case, name = track.case, section_name(track, arc)
    segment = case.segments[arc >> 1]
    yield from (closure_in_words(name, c) for c in closures if c.segment == segment.id)
    yield from (f"{name} {why}" for why in case.train_type[train.type].bars(segment))
    if not track.runnable[arc]:
        yield f"{name} is one-way in the other direction"
    if segment.capacity == 0:
        yield f"{name} has a capacity of 0"
    for station in (case.stations[track.tail[arc]], case.stations[track.head[arc]]):
        yield from (closure_in_words(station.label, c) for c in closures if c.station == station.id)
        if station.capacity == 0:
            yield f"{station.label} has a capacity of 0"
