"""Sharing the buses among the links: each further one goes where the whole service gains most."""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from math import ceil, inf
from typing import NamedTuple

from solvers.railway import BusFleet, BusRun
from solvers.rescheduling.buses.demand import Boarding, BusDemand
from solvers.rescheduling.buses.links import Link, links_of
from solvers.rescheduling.buses.shuttles import TURN_MIN, Leg, Start, saved_min, shuttle
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.passengers import Rides
from solvers.rescheduling.plan import LoadedBus, Riders
from solvers.track.track import Floats

_ANOTHER_LINK = 1.5
"""Every link needs staff and signs, so one is opened only if it gains so many times as much."""
_ONE_BY_ONE = 12
"""Beyond so many, buses are added in growing batches."""


class BusService(NamedTuple):
    buses: tuple[LoadedBus, ...] = ()
    saved_min: float = 0.0


class BusScheduler:
    def __init__(
        self, incident: Incident, rides: Rides, fleet: BusFleet, kept: Sequence[BusRun]
    ) -> None:
        """The `kept` runs stay as they are, and their buses stay on their links."""
        self._incident, self._fleet, self._kept = incident, fleet, kept
        links, self._now = links_of(incident, fleet.speed_kmh), max(0.0, incident.now)
        stops = {end for link in (*links, *map(self._link, kept)) for end in link[:2]}
        self._demand = BusDemand(incident.case, rides, stops, incident.crowd)
        self._waiting = self._left_by(kept)
        self._last = {run.bus: run for run in sorted(kept, key=lambda run: run.departs)}
        ways = {link[:2]: link for link in links}
        self._way_on = {bus: ways.get(self._link(run).back[:2]) for bus, run in self._last.items()}
        """At today's speed. None where the link is no longer needed."""
        self._called = {run.bus: run.called for run in incident.issued_buses}
        """A bus that has been ordered is on its way since then."""
        self._ranking = [(-inf, link) for link in links]
        heapify(self._ranking)

    def runs(self, count: int) -> Iterator[tuple[int, list[BusRun]]]:
        """Growing numbers of buses from 0 to `count`, each with the best runs found for it."""
        starts: list[Start] = []
        best: list[Leg] = []
        at_hand = 0
        yield 0, list(self._kept)
        while at_hand < count:
            batch = range(at_hand + 1, min(count, at_hand + 1 + at_hand // _ONE_BY_ONE) + 1)
            starts, legs = self._with_more(starts, best, batch)
            best, at_hand = max(best, legs, key=saved_min), batch[-1]
            yield at_hand, [*self._kept, *map(self._run, best)]

    def loaded(self, runs: Sequence[BusRun]) -> BusService:
        """Passengers take the first bus that helps, so one's last runs may be left out as empty."""
        pairs = self._boardings(runs)
        needed = {r.bus: r.departs for r, b in pairs if len(b.groups) or r in self._kept}
        pairs = [(run, b) for run, b in pairs if run.departs <= needed.get(run.bus, -inf)]
        buses = tuple(LoadedBus(run, self._riders(boarding)) for run, boarding in pairs)
        return BusService(buses, sum(boarding.saved_min for _, boarding in pairs))

    def _with_more(
        self, starts: list[Start], legs: list[Leg], batch: range
    ) -> tuple[list[Start], list[Leg]]:
        links = (*(start.link for start in starts), *filter(None, self._way_on.values()))
        in_use = sorted({way for link in links for way in (link, link.back)})
        places = {(c.segment, c.station) for c in self._incident.network.closures}
        has_room = len(in_use) < 2 * (1 + len(places))
        ways = [*in_use, *(self._most_needed(legs, batch[-1]) if has_room else ())]
        found = []
        for way in dict.fromkeys(ways):
            more = [
                *starts,
                *(
                    Start(self._ready(bus), bus, own)
                    for bus in batch
                    if (own := self._way_on.get(bus, way))
                ),
            ]
            runs = shuttle(self._demand, more, self._waiting, self._fleet.seats)
            gain = saved_min(runs) - saved_min(legs)
            if way in in_use or gain > 0:
                found.append((gain if way in in_use else gain / _ANOTHER_LINK, more, runs))
        return max(found, key=lambda each: each[0], default=(0, starts, legs))[1:]

    def _most_needed(self, legs: list[Leg], bus: int) -> list[Link]:
        """The way on which one bus would do most for those whom the others leave behind.

        That only falls as buses are added, so a way whose old worth is behind stays behind.
        """
        waiting, fresh = self._left_by([*self._kept, *map(self._run, legs)]), set()
        while self._ranking and self._ranking[0][1] not in fresh:
            fresh.add(way := heappop(self._ranking)[1])
            start = Start(self._ready(bus), bus, way)
            worth = saved_min(shuttle(self._demand, [start], waiting, self._fleet.seats))
            heappush(self._ranking, (-worth, way))
        return [way for _, way in self._ranking[:1]]

    def _ready(self, bus: int) -> float:
        if last := self._last.get(bus):
            return ceil(max(self._now, last.arrives + TURN_MIN))
        return ceil(max(self._now, self._called.get(bus, self._now) + self._fleet.ready_min))

    def _boardings(self, runs: Sequence[BusRun]) -> list[tuple[BusRun, Boarding]]:
        runs = sorted(runs, key=lambda run: (run.departs, run.origin, run.bus))
        timed = ((self._link(run), run.departs) for run in runs)
        return list(zip(runs, self._demand.board_all(timed, self._fleet.seats), strict=True))

    def _left_by(self, runs: Sequence[BusRun]) -> Floats:
        waiting = self._demand.people.copy()
        for _, boarding in self._boardings(runs):
            waiting[boarding.groups] -= boarding.people
        return waiting

    def _riders(self, boarding: Boarding) -> tuple[Riders, ...]:
        groups, stations = self._demand.groups.where(boarding.groups), self._incident.case.stations
        ends = groups.origin, self._demand.passengers.destinations[groups.column]
        columns = (column.tolist() for column in (*ends, groups.sets_out, boarding.people))
        return tuple(
            Riders(stations[origin].id, stations[destination].id, sets_out, people)
            for origin, destination, sets_out, people in zip(*columns, strict=True)
        )

    def _link(self, run: BusRun) -> Link:
        number = self._incident.track.station_number
        return Link(number[run.origin], number[run.destination], round(run.arrives - run.departs))

    def _run(self, leg: Leg) -> BusRun:
        stations = self._incident.case.stations
        return BusRun(
            bus=leg.bus,
            origin=stations[leg.link.origin].id,
            destination=stations[leg.link.destination].id,
            departs=leg.departs,
            arrives=leg.departs + leg.link.minutes,
            called=self._called.get(leg.bus, self._now),
        )
