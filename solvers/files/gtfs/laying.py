"""Working out the track from the hops that trains make over it.

The links that shapes show come first. The other hops are laid shortest first, as in a greedy
spanner. One that the track so far explains adds nothing. Any other adds only the links it lacks.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from math import dist

import networkx as nx
import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solvers.files.gtfs.hops import CURVATURE, Hop, Pair, pair
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.polylines import Floats
from solvers.files.gtfs.routing import Router, Way
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.tracing import Traces

# Stretch is a way's length over the straight line between its ends.
_DIRECT_STRETCH = 1.3
_WINDING_STRETCH = 2.2
_CORRIDOR_STRETCH = 1.15
# The more a way winds, the closer to the stopping trains' net time a train must be to be on it.
_STRETCHES = (1.0, 1.1, _DIRECT_STRETCH)
_LEAST_TIME_SHARES = (0.65, 0.8, 0.85)
# The most that an express averages on an ordinary line, and on one that is straight.
_ORDINARY_KMH, _STRAIGHT_LINE_KMH = 140, 200
_STRAIGHT_STRETCH, _FAIRLY_STRAIGHT_STRETCH = 1.01, 1.05
_SHORTEST_FAST_LINE_KM = 40
_MUCH_QUICKER = 0.7
_SPEED_MARGIN = 1.15
# The shares by which a distance that the feed states may differ from another, and still agree.
_STATED_OFF_WAY, _STATED_OFF_SHAPE = 0.04, 0.15
_LONGEST_CHORD_KM = 25
_STOP_LOSS_MIN = 2.0
_STOP_LOSS_SHARE = 0.4
# In bridging a gap, a new km counts as more than a laid one, and each link as a share of the hop.
# The longer a hop, the less likely it is to have a line to itself.
_HOP_KM = (50, 150)
_NEW_KM_WEIGHTS = (1.2, 1.6)
_NEW_LINK_SHARE = 0.08
_SIDE_BY_SIDE_KM, _SIDEWAYS_COSINE = 1, 0.6
_MOST_IN_CORRIDOR = 400
_HOPS_PER_REPORT = 100


class TrackBuilder:
    """Lays a graph of places that joins the ends of every hop.

    A link has its length `km`, its `straight_km`, its `minutes`, and a `line` if a shape shows it.
    """

    def __init__(self, hops: Mapping[Pair, Hop], runs: Iterable[Run], termini: set[Place]) -> None:
        places = sorted({place for ends in hops for place in ends}, key=lambda place: place.id)
        self.track = nx.Graph()
        self.track.add_nodes_from(places)
        self._straight, self._along = Router(self.track, "straight_km"), Router(self.track, "km")
        self._hops, self._termini = hops, termini
        self._placed = [place for place in places if place.point and place not in termini]
        self._points = np.reshape([place.point or () for place in self._placed], (-1, 3))
        self._tree = KDTree(self._points)
        self._beyond: dict[Pair, set[Place]] = defaultdict(set)
        """Where trains from one station to the next go after that, or came from the other way."""
        triples: set[tuple[Place, Place, Place]] = set()
        for calls in ([visit.place for visit in run] for run in runs):
            triples.update(zip(calls, calls[1:], calls[2:], strict=False))
        for a, b, c in triples:
            self._beyond[a, b].add(c)
            self._beyond[c, b].add(a)

    def lay_traces(self, traces: Traces) -> None:
        """Add the links that shapes show."""
        for (_, start, end), way in traces.ways.items():
            links = [pair(*step) for step in pairwise(way)]
            pace = self._hops[pair(start, end)].quick_min / sum(traces.links[k].km for k in links)
            for link in links:
                line, hop = traces.links[link], self._hops.get(link)
                straight_km = _straight_km(*link)
                km = max(line.km, straight_km)
                # A shape cuts corners, so the feed's own figure is better unless it is far out.
                if hop and hop.credible_km and abs(hop.credible_km / km - 1) <= _STATED_OFF_SHAPE:
                    km = hop.credible_km
                minutes = hop.quick_min if hop else pace * line.km
                self.track.add_edge(
                    *link, km=km, straight_km=straight_km, minutes=minutes, line=line
                )

    def lay_hops(self, pairs: Iterable[Pair], progress: Callable[[float], None]) -> None:
        """Add what those hops need beyond the track so far."""
        ordered = sorted(pairs, key=lambda p: (self._hops[p].straight_km, p[0].id, p[1].id))
        for done, ends in enumerate(ordered):
            if done % _HOPS_PER_REPORT == 0:
                progress(done / (2 * len(ordered)))
            self._lay(ends)
        # A hop may have been laid before the track that explains it, as round a horseshoe.
        for done, ends in enumerate(reversed(ordered), len(ordered)):
            if done % _HOPS_PER_REPORT == 0:
                progress(done / (2 * len(ordered)))
            if self._may_be_needless(ends):
                self.track.remove_edge(*ends)
                self._lay(ends)

    def _may_be_needless(self, ends: Pair) -> bool:
        return self.track.has_edge(*ends) and "line" not in self.track.edges[ends]

    def _lay(self, ends: Pair) -> None:
        hop = self._hops[ends]
        way = self._straight.shortest(ends, self._termini, _WINDING_STRETCH * hop.straight_km)
        if way and self._explains(way, hop):
            return
        # A bridge beside a direct way that was turned down would only copy that way.
        is_own_line = way and self._straight.length(way) <= _DIRECT_STRETCH * hop.straight_km
        if not is_own_line and len(way := self._bridge(ends, hop)) > 2:
            gaps = [step for step in pairwise(way) if not self.track.has_edge(*step)]
            if self._joins_two_lines(ends, gaps):
                self._add_link(ends, hop.straight_km, hop.quick_min)
                return
            for a, b in gaps:
                km = _straight_km(a, b)
                self._add_link(pair(a, b), km, hop.quick_min * km / hop.straight_km)
            if self._explains(way, hop):
                return
            self.track.remove_edges_from(gaps)
        self._add_link(ends, hop.straight_km, hop.quick_min)

    def _add_link(self, ends: Pair, straight_km: float, minutes: float) -> None:
        hop = self._hops.get(ends)
        km = (hop and hop.credible_km) or CURVATURE * straight_km
        self.track.add_edge(*ends, km=km, straight_km=straight_km, minutes=minutes)

    def _explains(self, way: Way, hop: Hop) -> bool:
        """Whether the hop's trains can be taken to run along `way`."""
        if len(way) == 2:
            return True
        if len(way) == 3 and hop.straight_km <= _LONGEST_CHORD_KM and self._would_reverse(*way):
            return False
        if hop.has_dummy_time:
            return True
        if hop.straight_km <= _LONGEST_CHORD_KM and self._would_double_back(way, hop):
            return False
        stated_km = hop.credible_km
        if stated_km and abs(self._along.length(way) / stated_km - 1) <= _STATED_OFF_WAY:
            return True
        km = self._straight.length(way)
        stretch = km / hop.straight_km if _straight_km(way[0], way[-1]) else 1
        if stretch <= _DIRECT_STRETCH and not self._needs_a_faster_line(way, hop, km, stretch):
            return True
        times = [self.track.get_edge_data(a, b)["minutes"] for a, b in pairwise(way)]
        losses = [min(_STOP_LOSS_MIN, _STOP_LOSS_SHARE * time) for time in times]
        net_min = sum(times) - sum(losses) + min(losses)
        return bool(hop.quick_min >= net_min * np.interp(stretch, _STRETCHES, _LEAST_TIME_SHARES))

    def _needs_a_faster_line(self, way: Way, hop: Hop, km: float, stretch: float) -> bool:
        """On an ordinary line, a slow stopping train says little about what an express can do."""
        kmh = 60 * km / hop.quick_min
        if kmh <= _ORDINARY_KMH:
            return False
        if stretch > _FAIRLY_STRAIGHT_STRETCH or kmh > _STRAIGHT_LINE_KMH:
            return True
        if stretch <= _STRAIGHT_STRETCH or km < _SHORTEST_FAST_LINE_KM:
            return False
        return kmh > _SPEED_MARGIN * self._kmh_among_slow_trains(way[0], way[-1])

    def _kmh_among_slow_trains(self, a: Place, b: Place) -> float:
        """The most that trains make just before or after a hop, on a link that slow ones share."""
        onward = [pair(b, c) for c in self._beyond[a, b]] + [pair(a, c) for c in self._beyond[b, a]]
        speeds = [
            60 * hop.straight_km / hop.quick_min
            for hop in (self._hops[ends] for ends in onward)
            if hop.quick_min <= _MUCH_QUICKER * hop.slow_min
        ]
        return max(speeds, default=0)

    def _would_reverse(self, a: Place, via: Place, b: Place) -> bool:
        """Whether `a` and `b` are two arms of a fork at `via`, which no train joins there."""
        from_a, from_b = self._beyond[a, via], self._beyond[b, via]
        return b not in from_a and bool(from_a & from_b)

    def _would_double_back(self, way: Way, hop: Hop) -> bool:
        """Whether a roundabout way leads through the station that its trains have just left."""
        if self._straight.length(way) <= _DIRECT_STRETCH * hop.straight_km:
            return False
        return way[1] in self._beyond[way[-1], way[0]] or way[-2] in self._beyond[way[0], way[-1]]

    def _joins_two_lines(self, ends: Pair, gaps: Iterable[Pair]) -> bool:
        """Whether a local hop would need a link across its course, as from bank to bank."""
        if not 0 < (km := _straight_km(*ends)) <= _LONGEST_CHORD_KM:
            return False
        heading = np.subtract(ends[1].point or (), ends[0].point or ()) / km
        for a, b in gaps:
            step = np.subtract(b.point or (), a.point or ())
            if _straight_km(a, b) > max(_SIDE_BY_SIDE_KM, (step @ heading) / _SIDEWAYS_COSINE):
                return pair(a, b) not in self._hops
        return False

    def _bridge(self, ends: Pair, hop: Hop) -> Way:
        """The way along the hop's corridor that makes the most of the track in it."""
        places = self._corridor(ends, hop)
        if len(places) == 2:
            return ends
        points = [place.point or () for place in places]
        weight = np.interp(hop.straight_km, _HOP_KM, _NEW_KM_WEIGHTS)
        cost = weight * cdist(points, points) + _NEW_LINK_SHARE * hop.straight_km
        number = {place: at for at, place in enumerate(places)}
        for a, b, km in self.track.edges(places, data="straight_km"):
            if b in number:
                # SciPy takes a cost near zero for no edge.
                cost[number[a], number[b]] = cost[number[b], number[a]] = max(km, 1e-6)
        _, previous = dijkstra(_complete_graph(cost), indices=1, return_predecessors=True)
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
        middle = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
        ball = self._tree.query_ball_point(middle, reach / 2)
        if all(self._placed[at] in ends for at in ball):
            return ends
        near = np.array(ball)
        km = cdist((start, end), self._points[near]).sum(axis=0)
        order = np.lexsort((near, km))[:_MOST_IN_CORRIDOR]
        within = [self._placed[at] for at in near[order[km[order] <= reach]].tolist()]
        return [*ends, *(place for place in within if place not in ends)]


def _complete_graph(cost: Floats) -> csr_array:
    """SciPy takes longer to convert a dense matrix than to search it."""
    count = len(cost)
    entries = np.arange(count**2 + 1, dtype=np.int32)
    return csr_array(
        (cost.ravel(), entries[:-1] % count, entries[::count].copy()), shape=cost.shape
    )


def _straight_km(a: Place, b: Place) -> float:
    return dist(a.point, b.point) if a.point and b.point else 0.0
