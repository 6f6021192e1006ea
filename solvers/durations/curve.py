"""A distribution of durations, as a life table on steps that grow with the time passed."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from math import exp, expm1, log, log1p

EDGES_MIN = (0, *sorted({round(2 ** (step / 4)) for step in range(61)}))
"""Where the steps meet: whole minutes, four to each doubling, up to about 23 days."""

PRIOR_RECORDS = 10
"""In each step, the broader curve counts as this many incidents that are still going on."""

TAIL_INDEX = 1.5
"""Where records run out, the share still going on falls with the time to this power."""

_LOG_EDGES = tuple(map(log1p, EDGES_MIN))


@dataclass(frozen=True)
class Curve:
    """How likely an incident is to end in each step, if it has lasted until then."""

    hazards: tuple[float, ...]
    """For each step, minus the logarithm of the share that outlasts it. All are above 0."""

    def duration(self, share: float, passed_min: float = 0) -> float:
        """The whole duration within which that share of those still going on will have ended."""
        so_far = _along(log1p(passed_min), _LOG_EDGES, self._totals, TAIL_INDEX)
        return expm1(_along(so_far - log(1 - share), self._totals, _LOG_EDGES, 1 / TAIL_INDEX))

    def updated(self, minutes: Sequence[float]) -> "Curve":
        """The curve of some durations, which leans on this one wherever few of them are left."""
        ended = Counter(max(bisect_left(EDGES_MIN, duration) - 1, 0) for duration in minutes)
        going, hazards = len(minutes), []
        for step, prior in enumerate(self.hazards):
            outlasting = going - ended[step] + PRIOR_RECORDS * exp(-prior)
            hazards.append(log((going + PRIOR_RECORDS) / outlasting))
            going -= ended[step]
        return Curve(tuple(hazards))

    @cached_property
    def _totals(self) -> tuple[float, ...]:
        return tuple(accumulate(self.hazards, initial=0.0))


POWER_LAW = Curve(tuple(TAIL_INDEX * (b - a) for a, b in pairwise(_LOG_EDGES)))
"""What is assumed where there are no records at all."""


def _along(x: float, xs: Sequence[float], ys: Sequence[float], last_slope: float) -> float:
    """The height of a rising line through some points, which goes straight on after the last."""
    at = bisect_right(xs, x) - 1
    is_last = at == len(xs) - 1
    slope = last_slope if is_last else (ys[at + 1] - ys[at]) / (xs[at + 1] - xs[at])
    return ys[at] + slope * (x - xs[at])
