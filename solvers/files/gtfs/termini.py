"""Telling a terminus, which no train can run through, from a station where some trains end."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from math import dist
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from solvers.files.gtfs.hops import Hop, Pair
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.polylines import Floats
from solvers.files.gtfs.runs import Run

# A few trains reverse at a large terminus, and go on.
_LEAST_SHARE_ENDING = 0.8
_OPPOSITE_COSINE = -0.75
# A longer hop says little about the direction in which its trains leave.
_LONGEST_TELLING_KM = 50
_ON_THE_LINE_KM = 0.1
_NEIGHBOURING_KM = 4
_SIDE_BY_SIDE_KM = 1


class _Lines(NamedTuple):
    """The straight lines of some hops."""

    ends: Floats
    km: Floats


def find_termini(hops: Mapping[Pair, Hop], runs: Iterable[Run]) -> set[Place]:
    """The stations where the trains that call end, and nothing shows a line going on."""
    calls: Counter[Place] = Counter()
    ends: Counter[Place] = Counter()
    for run in runs:
        calls.update([visit.place for visit in run])
        ends.update((run[0].place, run[-1].place))
    telling = [
        (a, b)
        for (a, b), hop in hops.items()
        if a.point and b.point and hop.straight_km <= _LONGEST_TELLING_KM
    ]
    neighbours = defaultdict(list)
    for a, b in telling:
        neighbours[a].append(b)
        neighbours[b].append(a)
    long = [(a, b) for a, b in telling if hops[a, b].straight_km > 2 * _NEIGHBOURING_KM]
    lines = _Lines(
        np.reshape([(a.point or (), b.point or ()) for a, b in long], (-1, 2, 3)),
        np.array([hops[each].straight_km for each in long]),
    )
    placed = [place for place in calls if place.point]
    tree = KDTree(np.reshape([place.point or () for place in placed], (-1, 3)))

    def is_on_a_through_line(place: Place) -> bool:
        near = tree.query_ball_point(place.point, _SIDE_BY_SIDE_KM) if place.point else []
        # Beside another station, the line that goes on is taken to be that one's.
        if any(placed[at] is not place and placed[at] not in neighbours[place] for at in near):
            return False
        has_two_sides = _is_served_from_both_sides(place, neighbours[place])
        return has_two_sides or _stands_on_a_line(place, lines)

    ending = [place for place in ends if ends[place] >= _LEAST_SHARE_ENDING * calls[place]]
    return {place for place in ending if not is_on_a_through_line(place)}


def _is_served_from_both_sides(place: Place, neighbours: Iterable[Place]) -> bool:
    here = place.point or ()
    headings = [
        np.subtract(other.point, here) / dist(other.point, here)
        for other in neighbours
        if other.point and other.point != here
    ]
    return any(a @ b < _OPPOSITE_COSINE for a in headings for b in headings)


def _stands_on_a_line(place: Place, lines: _Lines) -> bool:
    """Whether it lies right on the straight line of some hop, and well away from both its ends."""
    if not place.point:
        return False
    a, b = np.linalg.norm(lines.ends - place.point, axis=2).T
    is_between = np.minimum(a, b) > _NEIGHBOURING_KM
    # Going by way of a point that lies h off the line adds about h²(a + b)/2ab.
    is_on = 2 * a * b * (a + b - lines.km) <= _ON_THE_LINE_KM**2 * (a + b)
    return bool((is_between & is_on).any())
