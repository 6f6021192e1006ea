"""What the trips tell of each pair of stations that a train runs between without a call."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median, median_low

from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run

Pair = tuple[Place, Place]

CURVATURE = 1.1
"""Track is about this much longer than the straight line."""

_SHORTEST_MIN = 0.5
_ROUNDING_MIN = 2
_FASTEST_KMH = 350
_USUAL_KM_PER_MIN = 1.0
_KM_PER_UNIT = (1, 0.001, 1.609344, 0.0003048)
_LEAST_BEND, _MOST_BEND = 0.95, 2.5
# Rounding may put one hop below the straight line, but hardly a whole railway.
_LEAST_USUAL_BEND = 0.99


@dataclass(frozen=True, slots=True)
class Hop:
    """The runs between two stations, in either direction."""

    trips: int
    minutes: float
    """The median running time."""
    quick_min: float
    """The lower quartile, which leaves out both padding and typing errors."""
    slow_min: float
    """The upper quartile."""
    straight_km: float
    """Judged from the stated distance or the running time where positions do not tell."""
    stated_km: float | None
    """What shape_dist_traveled gives, credible or not."""
    stating_rows: Sequence[int]
    """The rows of stop_times.txt at which a trip ends the hop and states its distance."""

    @property
    def credible_km(self) -> float | None:
        """The stated distance, if it fits the map."""
        least, most = _LEAST_BEND * self.straight_km, _MOST_BEND * self.straight_km
        if self.stated_km and least <= self.stated_km <= most:
            return max(round(self.stated_km, 2), self.straight_km)
        return None

    @property
    def has_dummy_time(self) -> bool:
        """Whether no train could be that quick, so that the time shows nothing."""
        return self.least_kmh(self.straight_km) > _FASTEST_KMH

    def least_kmh(self, km: float) -> float:
        """The speed that its trains need for that distance, however their times were rounded."""
        return 60 * km / (self.minutes + _ROUNDING_MIN)


def pair(a: Place, b: Place) -> Pair:
    """The two in a fixed order."""
    return (a, b) if a.id < b.id else (b, a)


def gather_hops(runs: Iterable[Run]) -> dict[Pair, Hop]:
    """The hops of some runs."""
    times: dict[Pair, list[float]] = defaultdict(list)
    spans: dict[Pair, list[float]] = defaultdict(list)
    rows: dict[Pair, list[int]] = defaultdict(list)
    for run in runs:
        for a, b in pairwise(run):
            ends = pair(a.place, b.place)
            times[ends].append(b.arrives - a.departs)
            if a.along is not None and b.along is not None:
                spans[ends].append(b.along - a.along)
                rows[ends].append(b.row)
    straight = {(a, b): km for a, b in times if (km := a.km_to(b))}
    stated = _in_km({ends: median(each) for ends, each in spans.items()}, straight)
    minutes = {ends: max(median_low(each), _SHORTEST_MIN) for ends, each in times.items()}
    pace = median([km / minutes[ends] for ends, km in straight.items()] or [_USUAL_KM_PER_MIN])
    hops = {}
    for ends, each in times.items():
        each.sort()
        judged_km = stated[ends] / CURVATURE if ends in stated else pace * minutes[ends]
        hops[ends] = Hop(
            trips=len(each),
            minutes=minutes[ends],
            quick_min=max(each[len(each) // 4], _SHORTEST_MIN),
            slow_min=max(each[3 * len(each) // 4], _SHORTEST_MIN),
            straight_km=straight.get(ends, judged_km),
            stated_km=stated.get(ends),
            stating_rows=rows.get(ends, ()),
        )
    return hops


def _in_km(spans: Mapping[Pair, float], straight: Mapping[Pair, float]) -> dict[Pair, float]:
    """The distances that shape_dist_traveled gives, in the first unit that fits the map."""
    bends = [span / straight[ends] for ends, span in spans.items() if straight.get(ends)]
    usual = median(bends or [0])
    for least in (_LEAST_USUAL_BEND, _LEAST_BEND):
        for unit in _KM_PER_UNIT:
            if least <= usual * unit <= _MOST_BEND:
                return {ends: span * unit for ends, span in spans.items() if span > 0}
    return {}
