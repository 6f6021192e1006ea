"""The advice to passengers, gathered by where they are and whether they make for the stretch."""

from collections import defaultdict
from dataclasses import dataclass

import networkx as nx

from solvers.book.pages import Page, StationAdvice
from solvers.railway import Case


@dataclass(frozen=True, slots=True)
class Zone:
    """Stations at which the same is announced."""

    side: str | None
    """The end of the stretch that they are at or beyond. None inside it, or going away."""
    is_approaching: bool
    """Whether it is for those who travel towards the stretch, and not away from it."""
    bus_stops: tuple[str, ...]
    """Where buses leave on that side, or inside, with the most passengers first."""
    goes_round: bool
    """Whether most do best to take another line."""
    is_terminus: bool
    """Whether the line ends at that end of the stretch."""
    delay_min: float | None
    """The mean, among those who are delayed. None if the case has nobody there."""


def zones(case: Case, page: Page) -> list[Zone]:
    """Those who approach from either side, those inside, and then those who travel away."""
    stretch = page.situation.stretch
    network = nx.Graph((s.start, s.end) for s in case.segments if s.id not in stretch.segments)
    ends = stretch.stations[0], stretch.stations[-1]
    network.add_nodes_from(ends)
    hops, paths = nx.multi_source_dijkstra(network, set(ends))
    side = {station: path[0] for station, path in paths.items()}

    groups: dict[tuple[str | None, bool], list[StationAdvice]] = defaultdict(list)
    if page.situation.loss == "closed":
        # A closure is announced all round it, also where the case has nobody travelling.
        inside = [None] if stretch.stations[1:-1] else []
        groups.update({(place, True): [] for place in (*ends, *inside)})
    for advice in page.advice:
        here, there = advice.station, advice.towards
        is_away = here in side and side.get(there) == side[here] and hops[there] > hops[here]
        groups[None if is_away else side.get(here), not is_away].append(advice)
    boarding: dict[str, float] = defaultdict(float)
    for bus in page.buses:
        boarding[bus.run.origin] += bus.passengers
    stops = sorted(boarding, key=lambda stop: -boarding[stop])
    position = {station: k for k, station in enumerate(stretch.stations)}

    def zone(end: str | None, own: list[StationAdvice], *, is_approaching: bool) -> Zone:
        people = sum(a.passengers for a in own)
        return Zone(
            side=end,
            is_approaching=is_approaching,
            bus_stops=tuple(stop for stop in stops if is_approaching and side.get(stop) == end),
            goes_round=2 * sum(a.passengers for a in own if a.way == "another way") > people,
            is_terminus=end is not None and not network.degree[end],
            delay_min=sum(a.passengers * a.delay_min for a in own) / people if people else None,
        )

    found = (zone(end, own, is_approaching=to) for (end, to), own in groups.items())
    return sorted(found, key=lambda z: (not z.is_approaching, position.get(z.side or "", 0.5)))
