"""The shortest way between two stations of a track that may still be growing."""

from collections.abc import Container, Sequence
from heapq import heappop, heappush
from itertools import pairwise
from math import dist, inf

import networkx as nx

from solvers.files.gtfs.hops import Pair
from solvers.files.gtfs.places import Place

Way = Sequence[Place]


class Router:
    """Searches by A*. A national feed needs so many searches that networkx's are too slow."""

    def __init__(self, track: nx.Graph, measure: str) -> None:
        """Links may come and go, but not stations. None measures less than its straight line."""
        self._links, self._measure = dict(track.adjacency()), measure

    def length(self, way: Way) -> float:
        """The sum of the measure along a way."""
        links, measure = self._links, self._measure
        return float(sum([links[a][b][measure] for a, b in pairwise(way)]))

    def shortest(self, ends: Pair, avoiding: Container[Place] = (), longest: float = inf) -> Way:
        """The shortest way that passes none of some stations, or an empty one."""
        links, measure = self._links, self._measure
        start, end = ends
        goal = end.point
        reached = {start: 0.0}
        previous: dict[Place, Place] = {}
        queue, count = [(0.0, 0, 0.0, start)], 0
        while queue:
            _, _, km, here = heappop(queue)
            if here is end:
                way = [end]
                while way[-1] is not start:
                    way.append(previous[way[-1]])
                return way[::-1]
            if km > reached[here]:
                continue
            for there, link in links[here].items():
                further = km + link[measure]
                if further >= reached.get(there, inf) or (there in avoiding and there is not end):
                    continue
                least = further + dist(there.point, goal) if goal and there.point else further
                if least <= longest:
                    reached[there], previous[there] = further, here
                    count += 1
                    heappush(queue, (least, count, further, there))
        return ()
