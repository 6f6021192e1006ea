"""Following the shapes of hops past the stations on them, to find the links that they run over."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from solvers.files.gtfs.hops import Pair, pair
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.polylines import Floats, Polyline
from solvers.files.gtfs.shapes import ShapedHop

# Two shapes of one line lie this far apart at most, and further where they are drawn coarsely.
_SAME_LINE_KM, _SHARE_OF_EDGE, _MOST_APART_KM = 0.08, 0.05, 0.4
# A station's own position may be that of its building.
_BESIDE_LINE_KM = 0.2
_APPROACH_KM = 0.6
_CLEAR_OF_ENDS_KM = 0.1
_TERMINUS_CLEAR_OF_ENDS_KM = 1


class Traces:
    """The ways of the hops that have shapes, and the lines of the links on them."""

    def __init__(
        self, lines: Mapping[ShapedHop, Polyline], places: Collection[Place], termini: set[Place]
    ) -> None:
        self.ways: dict[ShapedHop, list[Place]] = {}
        self.links: dict[Pair, Polyline] = {}
        """Each from the first of its pair to the second."""
        self._termini = termini
        self._places = sorted((p for p in places if p.point), key=lambda place: place.id)
        self._tree = KDTree(np.reshape([place.point or () for place in self._places], (-1, 3)))
        self._approaches: dict[Place, dict[Place, list[Floats]]] = defaultdict(dict)
        """Where the trains that call at a station stand, and where they are shortly before."""
        for (_, a, b), line in lines.items():
            if b not in self._approaches[a]:
                self._approaches[a][b] = [line.at(0), line.at(_APPROACH_KM)]
                self._approaches[b][a] = [line.at(line.km), line.at(line.km - _APPROACH_KM)]

        drawn: dict[Pair, list[Polyline]] = defaultdict(list)
        # Many shapes share each stretch of line, and it is followed once.
        followed: dict[tuple[Place, Place, float], list[Place]] = {}
        for (shape, start, end), line in lines.items():
            way = self.ways[shape, start, end] = followed.setdefault(
                (start, end, round(line.km, 2)), []
            )
            if way:
                continue
            passed = sorted(self._passed(start, end, line), key=lambda spot: spot[0])
            spots = [(0.0, start), *passed, (line.km, end)]
            way += [place for _, place in spots]
            for (from_km, a), (to_km, b) in pairwise(spots):
                part = line.part(from_km, to_km)
                drawn[pair(a, b)].append(part if pair(a, b) == (a, b) else part.reversed())
        for link, parts in drawn.items():
            self.links[link] = sorted(parts, key=lambda part: part.km)[(len(parts) - 1) // 2]

    def _passed(self, start: Place, end: Place, line: Polyline) -> Iterator[tuple[float, Place]]:
        """The other stations on a hop's line, and how far along it they are."""
        near = self._tree.query_ball_point(line.at(line.km / 2), line.km / 2 + _MOST_APART_KM)
        for place in (self._places[at] for at in sorted(near)):
            if place in (start, end):
                continue
            off_km, along_km = line.project([place.point or ()])
            km = float(along_km[0, off_km.argmin()])
            clear_km = _TERMINUS_CLEAR_OF_ENDS_KM if place in self._termini else _CLEAR_OF_ENDS_KM
            if clear_km < km < line.km - clear_km and self._is_on(place, line):
                yield km, place

    def _is_on(self, place: Place, line: Polyline) -> bool:
        """Whether the station's own trains use the line, and do not just cross it."""
        if approaches := self._approaches.get(place):
            return any(_are_on(line, points, _SAME_LINE_KM) for points in approaches.values())
        return _are_on(line, [np.array(place.point)], _BESIDE_LINE_KM)


def _are_on(line: Polyline, points: list[Floats], within_km: float) -> bool:
    allowed_km = np.minimum(within_km + _SHARE_OF_EDGE * line.edge_km, _MOST_APART_KM)
    return bool((line.project(points).off_km <= allowed_km).any(axis=1).all())
