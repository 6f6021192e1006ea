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


def most_links(incident: Incident) -> int:
    """One for each break in the railway, and one more. Closed places that touch are one break."""
    closed = nx.Graph()
    for closure in incident.network.closures:
        if closure.segment:
            segment = incident.case.segment[closure.segment]
            closed.add_edge(segment.start, segment.end)
        else:
            closed.add_node(closure.station)
    return 1 + int(nx.number_connected_components(closed))


def _stops(incident: Incident, trip: Trip, outwards: Iterable[int]) -> set[int]:
    """A trip's two nearest stops, since the first may be closed, and its nearest turning places."""
    run, positions = incident.run(trip), list(outwards)
    stations = incident.track.stations(run.arcs)
    stops = (k for k in positions if k in run.stops)
    turning = (k for k in positions if incident.network.can_turn(stations[k]))
    return {*islice(stops, 2), *islice(turning, _TURNING_PLACES)}
