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
_IMPOSSIBLE_KMH = 450
_USUAL_KM_PER_MIN = 1.0
_KM_PER_UNIT = (1, 0.001, 1.609344, 0.0003048)
_CREDIBLE_BENDS = (0.95, 2.5)
# Below the ratio of a mile to a km, so that only one unit can fit.
_MOST_USUAL_BEND = 1.5


@dataclass(frozen=True, slots=True)
class Hop:
    """The runs between two stations, in either direction."""

    trips: int
    minutes: float
    """The median running time."""
    quick_min: float
    """The lower quartile, which leaves out both padding and typing errors."""
    straight_km: float
    """Judged from the running time if a station has no position."""
    shape_km: float | None


def pair(a: Place, b: Place) -> Pair:
    """The two in a fixed order."""
    return (a, b) if a.id < b.id else (b, a)


def gather_hops(runs: Iterable[Run]) -> dict[Pair, Hop]:
    """The hops of some runs. A station that no train could reach in time loses its position."""
    times: dict[Pair, list[float]] = defaultdict(list)
    spans: dict[Pair, list[float]] = defaultdict(list)
    for run in runs:
        for a, b in pairwise(run):
            ends = pair(a.place, b.place)
            times[ends].append(max(b.arrives - a.departs, _SHORTEST_MIN))
            if a.along is not None and b.along is not None:
                spans[ends].append(b.along - a.along)
    minutes = {ends: median_low(each) for ends, each in times.items()}
    _unplace_strays(minutes)
    straight = {(a, b): km for a, b in times if (km := a.km_to(b)) is not None}
    pace = median([km / minutes[ends] for ends, km in straight.items()] or [_USUAL_KM_PER_MIN])
    shapes = _shape_lengths(spans, straight)
    return {
        ends: Hop(
            trips=len(each),
            minutes=minutes[ends],
            quick_min=sorted(each)[len(each) // 4],
            straight_km=straight.get(ends, pace * minutes[ends]),
            shape_km=shapes.get(ends),
        )
        for ends, each in times.items()
    }


def _unplace_strays(minutes: Mapping[Pair, float]) -> None:
    neighbours: dict[Place, dict[Place, float]] = defaultdict(dict)
    for (a, b), time in minutes.items():
        neighbours[a][b] = neighbours[b][a] = time

    def doubts(place: Place) -> list[bool]:
        return [
            60 * km / (time + _ROUNDING_MIN) > _IMPOSSIBLE_KMH
            for other, time in neighbours[place].items()
            if (km := place.km_to(other)) is not None
        ]

    # A stray makes its neighbours look doubtful too, until it is gone.
    for place in sorted(neighbours, key=lambda p: (doubts(p).count(False), -sum(doubts(p)))):
        if 2 * sum(verdicts := doubts(place)) > len(verdicts):
            place.position = place.point = None


def _shape_lengths(
    spans: Mapping[Pair, Sequence[float]], straight: Mapping[Pair, float]
) -> dict[Pair, float]:
    """The lengths that shape_dist_traveled gives, in whichever unit fits the map, if credible."""
    bends = {
        ends: median(each) / straight[ends] for ends, each in spans.items() if straight.get(ends)
    }
    if not bends:
        return {}
    least, most = _CREDIBLE_BENDS
    usual = median(bends.values())
    unit = next((km for km in _KM_PER_UNIT if least <= usual * km < _MOST_USUAL_BEND), 0)
    return {
        ends: max(bend * unit, 1) * straight[ends]
        for ends, bend in bends.items()
        if least <= bend * unit <= most
    }
