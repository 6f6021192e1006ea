"""The track of one mode, with its lengths and speeds, and the way of each hop over it."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from math import ceil

import networkx as nx

from solvers.files.estimates.speeds import brisk_speed
from solvers.files.gtfs.hops import CURVATURE, Pair, gather_hops, pair
from solvers.files.gtfs.laying import Way, lay_track
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip
from solvers.files.problem_log import quoted
from solvers.words import counted


def infer_networks(
    tables: Tables,
    runs: Mapping[Trip, Run],
    ever_runs: Callable[[str], bool],
    progress: Callable[[float], None],
) -> dict[str, "InferredNetwork"]:
    """The track of each mode, from the trips of all days: a rare stop tells where a line runs."""
    services = set(filter(ever_runs, {trip.service for trip in runs}))
    cause = "The trip runs on no day, so it is not used to work out the track."
    idle = [trip.row for trip in runs if trip.service not in services]
    tables.note_rows("trips", idle, cause, "Check its service_id in the calendar.")
    runs = {trip: run for trip, run in runs.items() if trip.service in services}
    modes = sorted({trip.kind.mode for trip in runs})

    def report(done: int, share: float) -> None:
        progress((done + share) / len(modes))

    networks = {
        mode: InferredNetwork(
            [run for trip, run in runs.items() if trip.kind.mode == mode], partial(report, at)
        )
        for at, mode in enumerate(modes)
    }
    places = {visit.place for run in runs.values() for visit in run}
    if lost := sorted((place for place in places if not place.position), key=lambda p: p.row):
        cause = (
            f"There is no credible position for {counted(len(lost), 'station')}, such as "
            f"{quoted(lost[0].name or lost[0].id)}. Lengths there are judged from running times."
        )
        tables.note_rows("stops", [p.row for p in lost], cause, "Check stop_lat and stop_lon.")
    return networks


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
