"""Where trains can turn or change tracks, and how far working on one track reaches."""

from collections import defaultdict
from typing import NamedTuple

from solvers.railway import Case, Segment


class Section(NamedTuple):
    """The line between crossovers."""

    segments: frozenset[str]
    inner_stations: frozenset[str]


class Layout:
    """What the tables say of the stations, or leave to be assumed."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._is_turning_given = any(s.can_turn is not None for s in case.stations)
        self._segments_at: dict[str, list[Segment]] = defaultdict(list)
        for segment in case.segments:
            self._segments_at[segment.start].append(segment)
            self._segments_at[segment.end].append(segment)

    def degree(self, station: str) -> int:
        """The number of segments that it joins."""
        return len(self._segments_at[station])

    def can_turn(self, name: str) -> bool:
        station = self._case.station[name]
        return station.depot or bool(station.can_turn if self._is_turning_given else station.loop)

    def section_around(self, name: str) -> Section:
        """A junction that is said to have no crossover draws in all its branches."""
        segments, inner, unseen = {name}, set(), [self._case.segment[name]]
        while unseen:
            segment = unseen.pop()
            for station in (segment.start, segment.end):
                if station not in inner and not self._has_crossover(station):
                    inner.add(station)
                    unseen += self._segments_at[station]
                    segments |= {beyond.id for beyond in self._segments_at[station]}
        return Section(frozenset(segments), frozenset(inner))

    def _has_crossover(self, station: str) -> bool:
        if (given := self._case.station[station].crossover) is not None:
            return given
        return self.can_turn(station) or self.degree(station) != 2
