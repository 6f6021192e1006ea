"""Naming a route by a few of its stations."""

from collections import Counter
from functools import lru_cache

import numpy as np

from solvers.track.track import CASES_KEPT, Arcs, Floats, Track

_MOST_LANDMARKS = 3


@lru_cache(maxsize=CASES_KEPT)
def prominence(track: Track) -> Floats:
    """How well known each station is likely to be, judged by its trains and its lines."""
    case, number = track.case, track.station_number
    score = np.bincount(track.tail, minlength=len(case.stations)).astype(float)
    for train in case.trains:
        for end in (train.origin, train.destination):
            score[number[end]] += train.count
    for station, stops in Counter(call.station for call in case.timetable if call.stops).items():
        score[number[station]] += stops / 4
    # Registers give sidings and crossovers codes for names, which tell nobody where they are.
    return np.where(["_" in station.label for station in track.case.stations], 0, score)


def via(track: Track, planned: Arcs, arcs: Arcs) -> str:
    """Words such as "via Bengbu, Nanjing", naming stations where a route leaves the planned one."""
    case, usual = track.case, set(track.stations(planned))
    between = track.stations(arcs)[1:-1]
    new = between if arcs == planned else [s for s in between if s not in usual]
    if new:
        score, parts = prominence(track), np.array_split(new, min(len(new), _MOST_LANDMARKS))
        names = (case.stations[part[np.argmax(score[part])]].label for part in parts)
        return f"via {', '.join(dict.fromkeys(names))}"
    arc = next((arc for arc in arcs if arc not in planned), arcs[0])
    return f"via {case.segment_label(case.segments[arc >> 1].id, backwards=arc % 2 == 1)}"
