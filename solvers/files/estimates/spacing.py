"""What the order of trains on each segment tells of its tracks, and of the headway."""

from collections.abc import Collection, Sequence
from math import floor

import numpy as np

from solvers.files.estimates.passages import NO_SEGMENT, StationPassages
from solvers.railway import Segment

_LEAST_OVERTAKINGS, _LEAST_OVERTAKEN_SHARE = 6, 0.05
_MAIN_LINE_HEADWAY_MIN, _URBAN_HEADWAY_MIN, _LEAST_HEADWAY_MIN = 3.0, 2.0, 1.5
_CLOSEST_SHARE = 0.1
_LEAST_CROSSINGS = 5


class Spacing:
    """Each pair of trains that follow each other over a segment, by times that the feed gives."""

    def __init__(self, passages: StationPassages) -> None:
        is_timed = passages.is_given & np.roll(passages.is_given, 1)
        exits = np.flatnonzero(is_timed & (passages.segment != NO_SEGMENT))
        segment, station = passages.segment[exits], passages.station[exits]
        enters, leaves = passages.departs[exits - 1], passages.arrives[exits]
        order = np.lexsort((enters, station, segment))
        follows = (np.diff(segment[order]) == 0) & (np.diff(station[order]) == 0)
        self._segment, self._towards = segment[order][1:][follows], station[order][1:][follows]
        self._at_entry = np.diff(enters[order])[follows]
        self._at_exit = np.diff(leaves[order])[follows]

    def with_tracks(self, segments: Sequence[Segment]) -> list[Segment]:
        """The segments, with one more track for each direction in which trains often overtake."""
        overtakes = (self._at_entry > 0) & (self._at_exit < 0)
        pairs = np.bincount(self._segment, minlength=len(segments))
        ways, counts = np.unique(
            np.stack([self._segment, self._towards])[:, overtakes], axis=1, return_counts=True
        )
        least = np.maximum(_LEAST_OVERTAKINGS, _LEAST_OVERTAKEN_SHARE * pairs[ways[0]] / 2)
        added = np.bincount(ways[0][counts >= least], minlength=len(segments)).tolist()
        return [
            segment.model_copy(update={"tracks": 2 + more}) if more else segment
            for segment, more in zip(segments, added, strict=True)
        ]

    def headway_min(self, modes: Collection[str]) -> float:
        """The usual headway of such a railway, or less if many trains follow more closely."""
        usual = _MAIN_LINE_HEADWAY_MIN if "rail" in modes else _URBAN_HEADWAY_MIN
        gaps = np.minimum(self._at_entry, self._at_exit)
        if not len(gaps := gaps[gaps > 0]):
            return usual
        closest = floor(2 * round(float(np.quantile(gaps, _CLOSEST_SHARE)), 3)) / 2
        return min(usual, max(closest, _LEAST_HEADWAY_MIN))


def with_single_track(segments: Sequence[Segment], passages: StationPassages) -> list[Segment]:
    """All of them as single track, if opposing trains often cross but only ever at stations."""
    exits = np.flatnonzero(passages.segment != NO_SEGMENT)
    enters, leaves = passages.departs[exits - 1], passages.arrives[exits]
    # Crossing at a station, one train enters a segment while one that came off it still stands.
    stands_until, crossings = passages.departs[exits], 0
    for at in range(len(segments)):
        on = np.flatnonzero(passages.segment[exits] == at)
        towards = passages.station[exits[on]]
        are_opposed = towards[:, None] != towards
        comes, goes = enters[on][:, None], leaves[on][:, None]
        if (are_opposed & (comes < leaves[on]) & (enters[on] < goes)).any():
            return list(segments)
        crossings += (are_opposed & (leaves[on] <= comes) & (comes <= stands_until[on])).sum()
    if crossings < _LEAST_CROSSINGS:
        return list(segments)
    return [segment.model_copy(update={"tracks": 1}) for segment in segments]
