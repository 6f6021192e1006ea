"""Working out the track from the hops that trains make over it.

Hops are laid shortest first, as in a greedy spanner. One that the track so far explains adds
nothing. Any other adds only the links that it lacks.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from math import dist

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solvers.files.gtfs.hops import Hop, Pair
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run

Way = Sequence[Place]

# Stretch is a way's length over the straight line between its ends.
_DIRECT_STRETCH = 1.3
_WINDING_STRETCH = 2.2
_CORRIDOR_STRETCH = 1.15
# The more a way winds, the closer to the stopping trains' net time a train must be to be on it.
_STRETCHES = (1.0, 1.1, _DIRECT_STRETCH)
_LEAST_TIME_SHARES = (0.65, 0.8, 0.85)
_HIGH_SPEED_KMH = 140
_LONGEST_CHORD_KM = 25
_STOP_LOSS_MIN = 2.0
_STOP_LOSS_SHARE = 0.4
# In bridging a gap, a new km counts as more than a laid one, and each link as a share of the hop.
# The longer a hop, the less likely it is to have a line to itself.
_HOP_KM = (50, 150)
_NEW_KM_WEIGHTS = (1.2, 1.6)
_NEW_LINK_SHARE = 0.08
_MOST_IN_CORRIDOR = 400
_HOPS_PER_REPORT = 100


def lay_track(
    hops: Mapping[Pair, Hop], runs: Iterable[Run], progress: Callable[[float], None]
) -> nx.Graph:
    """A graph of places that joins the ends of every hop. Edges have a straight `km`."""
    layer = _TrackBuilder(hops, runs)
    ordered = sorted(hops, key=lambda ends: (hops[ends].straight_km, ends[0].id, ends[1].id))
    for done, ends in enumerate(ordered):
        if done % _HOPS_PER_REPORT == 0:
            progress(done / (2 * len(ordered)))
        layer.lay(ends, hops[ends])
    # A hop may have been laid before the track that explains it, as round a horseshoe.
    for done, ends in enumerate(reversed(ordered), len(ordered)):
        if done % _HOPS_PER_REPORT == 0:
            progress(done / (2 * len(ordered)))
        if layer.track.has_edge(*ends):
            layer.track.remove_edge(*ends)
            layer.lay(ends, hops[ends])
    return layer.track


class _TrackBuilder:
    def __init__(self, hops: Mapping[Pair, Hop], runs: Iterable[Run]) -> None:
        places = sorted({place for ends in hops for place in ends}, key=lambda place: place.id)
        self.track = nx.Graph()
        self.track.add_nodes_from(places)
        self._placed = [place for place in places if place.point]
        self._points = np.reshape([place.point or () for place in self._placed], (-1, 3))
        self._tree = KDTree(self._points)
        self._beyond: dict[Pair, set[Place]] = defaultdict(set)
        """Where trains from one station to the next go after that, or came from the other way."""
        for calls in {tuple(visit.place for visit in run) for run in runs}:
            for a, b, c in zip(calls, calls[1:], calls[2:], strict=False):
                self._beyond[a, b].add(c)
                self._beyond[c, b].add(a)

    def lay(self, ends: Pair, hop: Hop) -> None:
        way = self._shortest(ends, hop)
        if way and self._explains(way, hop):
            return
        # A bridge beside a direct way that was turned down would only copy that way.
        is_own_line = way and self._km(way) <= _DIRECT_STRETCH * hop.straight_km
        if not is_own_line and len(way := self._bridge(ends, hop)) > 2:
            gaps = [step for step in pairwise(way) if not self.track.has_edge(*step)]
            for a, b in gaps:
                km = _straight_km(a, b)
                self.track.add_edge(a, b, km=km, minutes=hop.quick_min * km / hop.straight_km)
            if self._explains(way, hop):
                return
            self.track.remove_edges_from(gaps)
        self.track.add_edge(*ends, km=hop.straight_km, minutes=hop.quick_min)

    def _shortest(self, ends: Pair, hop: Hop) -> Way:
        longest = _WINDING_STRETCH * hop.straight_km
        try:
            return list(nx.astar_path(self.track, *ends, _straight_km, "km", cutoff=longest))
        except nx.NetworkXNoPath:
            return ()

    def _km(self, way: Way) -> float:
        return float(nx.path_weight(self.track, way, "km"))

    def _explains(self, way: Way, hop: Hop) -> bool:
        """Whether the hop's trains can be taken to run along `way`."""
        if len(way) == 2:
            return True
        if len(way) == 3 and hop.straight_km <= _LONGEST_CHORD_KM and self._would_reverse(*way):
            return False
        times = [self.track[a][b]["minutes"] for a, b in pairwise(way)]
        losses = [min(_STOP_LOSS_MIN, _STOP_LOSS_SHARE * time) for time in times]
        net_min = sum(times) - sum(losses) + min(losses)
        km = self._km(way)
        stretch = km / hop.straight_km if _straight_km(way[0], way[-1]) else 1
        # On ordinary lines a slow stopping train says little about what an express can do.
        if stretch <= _DIRECT_STRETCH and 60 * km / hop.quick_min <= _HIGH_SPEED_KMH:
            return True
        return bool(hop.quick_min >= net_min * np.interp(stretch, _STRETCHES, _LEAST_TIME_SHARES))

    def _would_reverse(self, a: Place, via: Place, b: Place) -> bool:
        """Whether `a` and `b` are two arms of a fork at `via`, which no train joins there."""
        from_a, from_b = self._beyond[a, via], self._beyond[b, via]
        return b not in from_a and bool(from_a & from_b)

    def _bridge(self, ends: Pair, hop: Hop) -> Way:
        """The way along the hop's corridor that makes the most of the track in it."""
        places = self._corridor(ends, hop)
        if len(places) == 2:
            return ends
        points = [place.point or () for place in places]
        weight = np.interp(hop.straight_km, _HOP_KM, _NEW_KM_WEIGHTS)
        cost = weight * cdist(points, points) + _NEW_LINK_SHARE * hop.straight_km
        number = {place: at for at, place in enumerate(places)}
        for a, b, km in self.track.edges(places, data="km"):
            if b in number:
                # SciPy takes a cost near zero for no edge.
                cost[number[a], number[b]] = cost[number[b], number[a]] = max(km, 1e-6)
        _, previous = dijkstra(cost, indices=1, return_predecessors=True)
        way = [ends[0]]
        while way[-1] is not ends[1]:
            way.append(places[previous[number[way[-1]]]])
        return way

    def _corridor(self, ends: Pair, hop: Hop) -> Way:
        """The hop's ends, then the stations within a narrow ellipse around it."""
        start, end = ends[0].point, ends[1].point
        if not (start and end and hop.straight_km > 0.01):
            return ends
        reach = _CORRIDOR_STRETCH * hop.straight_km
        near = self._tree.query_ball_point(np.add(start, end) / 2, reach / 2)
        by_km = sorted((dist(start, p := self._points[at]) + dist(p, end), at) for at in near)
        within = [self._placed[at] for km, at in by_km[:_MOST_IN_CORRIDOR] if km <= reach]
        return [*ends, *(place for place in within if place not in ends)]


def _straight_km(a: Place, b: Place) -> float:
    return a.km_to(b) or 0.0
