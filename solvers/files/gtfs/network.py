"""The track of one mode, with its lengths and speeds, and the way of each hop over it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from math import ceil

import networkx as nx

from solvers.files.estimates.speeds import brisk_speed
from solvers.files.gtfs.hops import CURVATURE, Pair, gather_hops, pair
from solvers.files.gtfs.laying import Way, lay_track
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run


class InferredNetwork:
    """Every hop takes the shortest way, so that no diversion can serve the same stops for less."""

    def __init__(self, runs: Sequence[Run], progress: Callable[[float], None]) -> None:
        hops = gather_hops(runs)
        self._track = lay_track(hops, runs, progress)
        for a, b, link in self._track.edges(data=True):
            hop = hops.get(pair(a, b))
            km = (hop and hop.shape_km) or CURVATURE * link["km"]
            link["km"] = ceil(km * 100) / 100

        self._ways: dict[Pair, Way] = {}
        self._km: dict[Pair, float] = {}
        speeds = defaultdict(list)
        for (a, b), hop in hops.items():
            km, way = nx.bidirectional_dijkstra(self._track, a, b, "km")
            self._km[a, b], self._ways[a, b] = km, way
            for step in pairwise(way):
                speeds[pair(*step)].append((60 * km / hop.minutes, hop.trips))
        self.speed_kmh = {link: brisk_speed(each) for link, each in speeds.items()}
        """For each link that some trip runs over."""

    def length_km(self, link: Pair) -> float:
        """The length of a link."""
        return float(self._track.edges[link]["km"])

    def links(self, run: Run) -> list[Pair]:
        """The links of a run in order, each from the station where the train enters it."""
        links: list[Pair] = []
        for a, b in pairwise(visit.place for visit in run):
            links += pairwise(self._ways.get((a, b)) or self._ways[b, a][::-1])
        return links

    def distance_km(self, a: Place, b: Place) -> float:
        """The length of the shortest way between two stations of one run."""
        if (ends := pair(a, b)) not in self._km:
            self._km[ends] = nx.bidirectional_dijkstra(self._track, a, b, "km")[0]
        return self._km[ends]
