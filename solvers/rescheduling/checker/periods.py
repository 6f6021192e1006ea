"""The times at which a plan touches a place. At any other, the place sees only the timetable."""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate


class Periods:
    """Spans of time, which may overlap. Each is widened by a margin at both ends."""

    def __init__(self, spans: Iterable[tuple[float, float]], margin_min: float) -> None:
        widened = sorted((min(span) - margin_min, max(span) + margin_min) for span in spans)
        self._starts = [start for start, _ in widened]
        self._latest_ends = list(accumulate((end for _, end in widened), max))

    def overlap(self, since: float, until: float) -> bool:
        """Whether any of them has a moment between those times, both included."""
        if until < since:
            since, until = until, since
        begun = bisect_right(self._starts, until)
        return begun > 0 and self._latest_ends[begun - 1] >= since
