"""The stretch over which both directions share a track when one segment has only one."""

from typing import NamedTuple

import numpy as np

from solvers.track.track import Track


class Section(NamedTuple):
    """Segments and stations are numbered as in `Track`."""

    segments: frozenset[int]
    inner_stations: frozenset[int]
    ends: tuple[int, int]
    """The stations at which trains change tracks."""


def section_around(track: Track, segment: int, has_crossover: list[bool]) -> Section:
    """It also ends where the line does not simply go on, as at a junction or a terminus."""
    segments, inner, ends = {segment}, set(), []
    for arc in (2 * segment + 1, 2 * segment):
        while not has_crossover[station := int(track.head[arc])]:
            onward = [a for a in np.flatnonzero(track.tail == station).tolist() if a != arc ^ 1]
            if len(onward) != 1 or onward[0] >> 1 in segments:
                break
            inner.add(station)
            segments.add((arc := onward[0]) >> 1)
        ends.append(station)
    return Section(frozenset(segments), frozenset(inner), (ends[0], ends[1]))
