"""What a timetable tells of each pair of stations that follow each other in a train's rows."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median, median_low
from typing import NamedTuple

from solvers.files.tables.rows import Row

Pair = tuple[str, str]

USUAL_KMH = 60
_SHORTEST_MIN = 0.5
_UNTIMED_MIN = 5.0


class Hop(NamedTuple):
    """The distance between two stations."""

    km: float
    is_measured: bool
    """Whether it comes from kilometres, and not from running times."""


def pair(a: str, b: str) -> Pair:
    """The two in a fixed order."""
    return (a, b) if a < b else (b, a)


def gather_hops(runs: Sequence[Sequence[Row]]) -> dict[Pair, Hop]:
    """The hops of some trains' rows. One with no kilometres is judged by its running time."""
    distances: dict[Pair, list[float]] = defaultdict(list)
    timed: dict[Pair, list[float]] = defaultdict(list)
    shared: dict[Pair, list[float]] = defaultdict(list)
    for run in runs:
        for a, b in pairwise(row.values for row in run):
            if "km" in a and "km" in b:
                distances[pair(a["station"], b["station"])].append(abs(b["km"] - a["km"]))
        for ends, minutes, is_share in _running_times(run):
            (shared if is_share else timed)[ends].append(max(minutes, _SHORTEST_MIN))
    km = {ends: median_low(each) for ends, each in distances.items()}
    # The lower quartile leaves out both padding and typing errors.
    quick = {ends: sorted(each)[len(each) // 4] for ends, each in (shared | timed).items()}
    paces = [km[ends] / quick[ends] for ends in km if km[ends] and ends in timed]
    pace = median(paces or [USUAL_KMH / 60])
    return {
        ends: Hop(km.get(ends, pace * minutes), is_measured=ends in km)
        for ends, minutes in quick.items()
        if ends[0] != ends[1]
    }


def _running_times(run: Sequence[Row]) -> Iterator[tuple[Pair, float, bool]]:
    """Each hop's minutes, and whether they are only a share of the time between two timed rows."""
    left: float | None = None
    since: list[Pair] = []
    for before, row in pairwise([None, *(row.values for row in run)]):
        if before and row:
            since.append(pair(before["station"], row["station"]))
        if not row or (comes := row.get("arrives", row.get("departs"))) is None:
            continue
        for ends in since:
            minutes = _UNTIMED_MIN if left is None else (comes - left) / len(since)
            yield ends, minutes, left is None or len(since) > 1
        left, since = row.get("departs", comes), []
    for ends in since:
        yield ends, _UNTIMED_MIN, True


def station_sides(patterns: Mapping[tuple[str, ...], int]) -> dict[Pair, int]:
    """On which side of a station each neighbour lies, by the trains that run through it.

    `patterns` counts the trains for each sequence of stations. Two neighbours of a station get the
    same number if they are on one side, and opposite numbers if they are on opposite sides. Any
    other two numbers tell nothing. Where trains disagree, as when some reverse, most decide.
    """
    through: Counter[tuple[str, str, str]] = Counter()
    groups: dict[Pair, int] = {}
    for stations, trains in patterns.items():
        for a, b in pairwise(stations):
            groups.setdefault((a, b), len(groups) + 1)
            groups.setdefault((b, a), len(groups) + 1)
        for a, via, b in zip(stations, stations[1:], stations[2:], strict=False):
            through[via, *pair(a, b)] += trains
    members = {group: [end] for end, group in groups.items()}
    for (via, a, b), _ in through.most_common():
        kept, merged = groups[via, a], groups[via, b]
        if abs(kept) != abs(merged):
            for end in members.pop(abs(merged)):
                groups[end] = -kept if groups[end] == merged else kept
                members[abs(kept)].append(end)
    return groups
