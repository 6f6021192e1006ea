"""The track of one mode, with its lengths and speeds, and the way of each hop over it."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import ceil

from solvers.files.earth import on_earth
from solvers.files.estimates.speeds import brisk_speed
from solvers.files.gtfs.doubts import find_doubts
from solvers.files.gtfs.hops import Hop, Pair, gather_hops, pair
from solvers.files.gtfs.laying import TrackBuilder
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.polylines import Polyline
from solvers.files.gtfs.routing import Router, Way
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.shapes import ShapedHop, read_shapes
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.termini import find_termini
from solvers.files.gtfs.tracing import Traces
from solvers.files.gtfs.trips import Trip

_DRAWN_WITHIN_KM = 0.03


@dataclass(frozen=True, slots=True, eq=False)
class Leg:
    """The way from one call to the next. All trains that take it share one object."""

    links: tuple[Pair, ...]
    """In order, each from the station where the train enters it."""
    km: float


def infer_networks(
    tables: Tables, runs: Mapping[Trip, Run], progress: Callable[[float], None]
) -> dict[str, "InferredNetwork"]:
    """The track of each mode, from the trips of all days: a rare stop tells where a line runs."""
    lines = read_shapes(tables, runs)
    modes = sorted({trip.kind.mode for trip in runs})

    def report(done: int, share: float) -> None:
        progress((done + share) / len(modes))

    networks = {
        mode: InferredNetwork(
            {trip: run for trip, run in runs.items() if trip.kind.mode == mode},
            lines,
            partial(report, at),
        )
        for at, mode in enumerate(modes)
    }
    rows = [row for network in networks.values() for row in network.rows_with_ignored_km]
    cause = "The shape_dist_traveled since the previous call does not fit the map, and is ignored."
    tables.note_rows("stop_times", rows, cause, "Check it, and the positions of the two stops.")
    return networks


class InferredNetwork:
    """A hop follows its shape, or else takes the shortest way that passes no terminus."""

    def __init__(
        self,
        runs: Mapping[Trip, Run],
        lines: Mapping[ShapedHop, Polyline],
        progress: Callable[[float], None],
    ) -> None:
        hops = gather_hops(runs.values())
        self.rows_with_ignored_km = [
            row for hop in hops.values() if not hop.credible_km for row in hop.stating_rows
        ]
        """The rows of stop_times.txt whose distance is not credible."""
        termini = find_termini(hops, runs.values())
        shaped = _count_shaped_hops(runs, lines)
        places = {place for ends in hops for place in ends}
        traces = Traces({key: lines[key] for key in shaped}, places, termini)
        self._shaped_ways = traces.ways
        self._ways: dict[Pair, Way] = {}
        for key, _ in shaped.most_common():
            way, ends = traces.ways[key], pair(*key[1:])
            self._ways.setdefault(ends, way if way[0] is ends[0] else way[::-1])
            termini.difference_update(way[1:-1])

        builder = TrackBuilder(hops, runs.values(), termini)
        builder.lay_traces(traces)
        unshaped = [ends for ends in hops if ends not in self._ways]
        builder.lay_hops(unshaped, progress)
        self._track = builder.track
        self._router = Router(self._track, "km")
        for _, _, link in self._track.edges(data=True):
            link["km"] = ceil(round(link["km"] * 100, 6)) / 100
        self._legs: dict[ShapedHop | Pair, Leg] = {}
        self._shortest_km: dict[Pair, float] = {}
        self._ways |= {ends: self._route(ends, termini) for ends in unshaped}
        self._way_km = {ends: self._router.length(way) for ends, way in self._ways.items()}
        self._way_km |= {(b, a): km for (a, b), km in self._way_km.items()}

        speeds = self._speeds(hops, shaped)
        self.speed_kmh = {link: brisk_speed(each) for link, each in speeds.items()}
        """For each link that some trip runs over."""
        self._track.remove_edges_from([e for e in self._track.edges if pair(*e) not in speeds])
        trips = {link: sum(count for _, count in each) for link, each in speeds.items()}
        self.doubts = find_doubts(self._track, hops, trips)
        """Why a link may not exist."""

    def length_km(self, link: Pair) -> float:
        """The length of a link."""
        return float(self._track.edges[link]["km"])

    def shape(self, link: Pair) -> str:
        """The bends of a link as well-known text, or a blank if it has none."""
        line = self._track.edges[link].get("line")
        bends = [on_earth(point) for point in line.bends(_DRAWN_WITHIN_KM)] if line else []
        points = ", ".join(f"{lon:.5f} {lat:.5f}" for lat, lon in bends)
        return f"LINESTRING ({points})" if points else ""

    def legs(self, trip: Trip, run: Run) -> list[Leg]:
        """The way of a run from each call to the next."""
        legs = []
        for hop in pairwise([visit.place for visit in run]):
            key = (trip.shape, *hop) if self._shaped_ways else hop
            if (leg := self._legs.get(key)) is None:
                way = self._way(trip, *hop)
                km = self._router.length(way) if self._shaped_ways else self._way_km[hop]
                leg = self._legs[key] = Leg(tuple(pairwise(way)), km)
            legs.append(leg)
        return legs

    def distance_km(self, a: Place, b: Place) -> float:
        """The length of the usual way of a hop."""
        return self._way_km[a, b]

    def shortest_km(self, a: Place, b: Place) -> float:
        """The length of the shortest way that a diversion could take between two stations."""
        if (ends := pair(a, b)) not in self._shortest_km:
            self._shortest_km[ends] = self._router.length(self._router.shortest(ends))
        return self._shortest_km[ends]

    def _way(self, trip: Trip, a: Place, b: Place) -> Way:
        """The stations that a trip meets from one call to its next, with those two."""
        way = self._shaped_ways.get((trip.shape, a, b)) or self._ways.get((a, b))
        return way or self._ways[b, a][::-1]

    def _speeds(
        self, hops: Mapping[Pair, Hop], shaped: Mapping[ShapedHop, int]
    ) -> dict[Pair, list[tuple[float, int]]]:
        """For each link, the speed of each hop over it, and that hop's number of trips."""
        ways = [(self._shaped_ways[key], trips) for key, trips in shaped.items()]
        uses: list[tuple[Way, float, int]]
        uses = [(way, self._router.length(way), trips) for way, trips in ways]
        with_shapes = {pair(a, b) for _, a, b in shaped}
        uses += [
            (way, self._way_km[ends], hops[ends].trips)
            for ends, way in self._ways.items()
            if ends not in with_shapes
        ]
        speeds = defaultdict(list)
        for way, km, trips in uses:
            speed = 60 * km / hops[pair(way[0], way[-1])].minutes, trips
            for a, b in pairwise(way):
                speeds[pair(a, b)].append(speed)
        return speeds

    def _route(self, ends: Pair, termini: set[Place]) -> Way:
        way = self._router.shortest(ends)
        self._shortest_km[ends] = self._router.length(way)
        if self._track.has_edge(*ends):
            return ends
        if termini.isdisjoint(way[1:-1]):
            return way
        return self._router.shortest(ends, termini)


def _count_shaped_hops(
    runs: Mapping[Trip, Run], lines: Mapping[ShapedHop, Polyline]
) -> Counter[ShapedHop]:
    keys = ((t.shape, a.place, b.place) for t, run in runs.items() for a, b in pairwise(run))
    return Counter(key for key in keys if key in lines) if lines else Counter()
