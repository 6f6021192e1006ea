"""The pairs of stations that buses might link."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, product
from math import ceil
from typing import NamedTuple

import networkx as nx

from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Trip

TURN_MIN = 3
"""For a bus to set down, turn and take up."""
_MOST_LINKS = 20
_TURNING_PLACES = 2
"""On each side, buses may reach to so many of the nearest."""


class Link(NamedTuple):
    """One way by road, between stations given by number."""

    origin: int
    destination: int
    minutes: int

    @property
    def back(self) -> "Link":
        return Link(self.destination, self.origin, self.minutes)


def links_of(incident: Incident, speed_kmh: float) -> list[Link]:
    """Across each closure and restriction, both ways. The road is as long as the trains' route."""
    uses: Counter[tuple[int, int]] = Counter()
    km: dict[tuple[int, int], float] = {}
    for trip in incident.affected:
        arcs = incident.run(trip).arcs
        stations = incident.track.stations(arcs)
        positions = [crossing.position for crossing in incident.crossings(trip)]
        for first, last in {*zip(positions, positions, strict=True), (positions[0], positions[-1])}:
            before = _stops(incident, trip, range(first, -1, -1))
            for a, b in product(before, _stops(incident, trip, range(last + 1, len(stations)))):
                pair = min(stations[a], stations[b]), max(stations[a], stations[b])
                length = float(incident.track.km[list(arcs[a:b])].sum())
                km[pair] = min(length, km.get(pair, length))
                uses[pair] += pair[0] != pair[1]
    pairs = sorted(+uses, key=lambda pair: (-uses[pair], km[pair], pair))[:_MOST_LINKS]
    links = [Link(*pair, max(1, ceil(round(60 * km[pair] / speed_kmh, 6)))) for pair in pairs]
    return [way for link in links for way in (link, link.back)]


class LinkLimit:
    """How many links a coordinator can run: one for each break in the railway, and one more.

    Closed places that touch are one break. If those links all serve stations inside a break, there
    may be one further link that bridges it, so that through passengers are not left out.
    """

    def __init__(self, incident: Incident) -> None:
        closed, case = nx.Graph(), incident.case
        for closure in incident.network.closures:
            if closure.segment:
                segment = case.segment[closure.segment]
                closed.add_edge(segment.start, segment.end)
            else:
                closed.add_node(closure.station)
        self._most = 1 + int(nx.number_connected_components(closed))
        inside = (station for station, degree in closed.degree if degree > 1)
        self._inside = {incident.track.station_number[station] for station in inside}

    def is_bridge(self, link: Link) -> bool:
        return self._inside.isdisjoint(link[:2])

    def has_room(self, ways: Iterable[Link]) -> bool:
        """Whether any further link could be opened."""
        return len(both_ways(ways)) < 2 * self._most

    def allows(self, ways: Iterable[Link]) -> bool:
        links = {min(way, way.back) for way in ways}
        return len(links) <= self._most + (sum(map(self.is_bridge, links)) == 1)


def both_ways(ways: Iterable[Link]) -> list[Link]:
    return sorted({either for way in ways for either in (way, way.back)})


def _stops(incident: Incident, trip: Trip, outwards: Iterable[int]) -> set[int]:
    """A trip's two nearest stops, since the first may be closed, and its nearest turning places."""
    run, positions = incident.run(trip), list(outwards)
    stations = incident.track.stations(run.arcs)
    stops = (k for k in positions if k in run.stops)
    turning = (k for k in positions if incident.network.can_turn(stations[k]))
    return {*islice(stops, 2), *islice(turning, _TURNING_PLACES)}
