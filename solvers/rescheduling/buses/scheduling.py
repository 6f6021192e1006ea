"""Sharing the buses among the links: each further one goes where the whole service gains most."""

from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from math import ceil, inf
from typing import NamedTuple

from solvers.railway import BusFleet, BusRun, Scenario
from solvers.rescheduling.buses.demand import Boarding, BusDemand
from solvers.rescheduling.buses.improving import BusSearch
from solvers.rescheduling.buses.links import TURN_MIN, Link, LinkLimit, both_ways, links_of
from solvers.rescheduling.buses.shuttles import Schedule, Shuttles, Start
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.passengers import Rides
from solvers.rescheduling.plan import LoadedBus, Riders, bus_hours

_ANOTHER_LINK = 1.5
"""While buses are added, a link is opened only if a bus gains so many times as much there."""
_ONE_BY_ONE = 12
"""Beyond so many, buses are added in growing batches."""
_MARGIN = 1.5
"""What a bus saves must be worth so many times its hire, and no less than its dearest hire."""
_LEAST_SAVED = 2.0
"""Whatever the prices, each minute of a bus must save passengers so many."""


class BusTerms(NamedTuple):
    """The buses at hand, and the prices by which they are judged."""

    fleet: BusFleet
    hour_price: float
    passenger_price: float
    must_save: float
    """The passengers' minutes that each minute of a bus's hire must save."""

    @classmethod
    def of(cls, scenario: Scenario, passenger_price: float) -> "BusTerms":
        rule = scenario.buses.rule
        to_beat = max(_MARGIN * scenario.price(rule), scenario.triangle(rule).high) / 60
        is_a_choice = passenger_price and not scenario.buses.are_called
        must_save = max(_LEAST_SAVED, to_beat / passenger_price if is_a_choice else 0)
        return cls(scenario.buses, scenario.price(rule), passenger_price, must_save)


class BusService(NamedTuple):
    buses: tuple[LoadedBus, ...] = ()
    saved_min: float = 0.0

    def hire(self, terms: BusTerms) -> float:
        return bus_hours(self.buses) * terms.hour_price

    def net_saving(self, terms: BusTerms) -> float:
        return self.saved_min * terms.passenger_price - self.hire(terms)


class BusScheduler:
    def __init__(
        self, incident: Incident, rides: Rides, terms: BusTerms, kept: Sequence[BusRun]
    ) -> None:
        """The `kept` runs stay as they are, and their buses stay on their links."""
        self._incident, self._fleet, self._kept = incident, terms.fleet, kept
        links, self._now = links_of(incident, terms.fleet.speed_kmh), max(0.0, incident.now)
        stops = {end for link in (*links, *map(self._link, kept)) for end in link[:2]}
        self._demand = demand = BusDemand(incident.case, rides, stops, incident.crowd)
        self._rides, self._links, self._limit = len(rides), links, LinkLimit(incident)
        waiting = demand.people.copy()
        for _, boarding in self._boardings(kept):
            waiting[boarding.groups] -= boarding.people
        self._shuttles = Shuttles(demand, waiting, terms.fleet.seats, terms.must_save)
        self._last = {run.bus: run for run in sorted(kept, key=lambda run: run.departs)}
        ways = {link[:2]: link for link in links}
        self._way_on = {bus: ways.get(self._link(run).back[:2]) for bus, run in self._last.items()}
        """At today's speed. None where the link is no longer needed."""
        self._called = {run.bus: run.called for run in incident.issued_buses}
        """A bus that has been ordered is on its way since then."""
        bridges = sorted(filter(self._limit.is_bridge, links), key=lambda link: link.minutes)
        self._bridge = both_ways(bridges[:1])
        self._ranking = [(-inf, link) for link in links]
        heapify(self._ranking)

    @property
    def work(self) -> int:
        """How much has been done, measured alike on every machine."""
        return self._rides + self._demand.boardings

    def best(self, count: int) -> Schedule:
        *_, (_, schedule) = self._growing(count)
        return self._improved(schedule, count)

    def best_of_each(self, count: int) -> Iterator[tuple[int, Schedule]]:
        """For growing numbers of buses from 0 to `count`. Small fleets get the local search."""
        best = Schedule()
        for at_hand, grown in self._growing(count):
            found = self._improved(grown, at_hand) if at_hand <= _ONE_BY_ONE else grown
            best = max(best, found, key=lambda each: each.value)
            yield at_hand, best

    def like(self, other: Schedule) -> Schedule:
        """The buses of a schedule for other trains, on the same links at times that suit these."""
        return self._shuttles.run(other.starts)

    def loaded(self, schedule: Schedule) -> BusService:
        """Passengers take the first bus that helps, so one's last runs may be left out as empty."""
        pairs = self._boardings([*self._kept, *self._runs(schedule)])
        needed = {r.bus: r.departs for r, b in pairs if len(b.groups) or r in self._kept}
        pairs = [(run, b) for run, b in pairs if run.departs <= needed.get(run.bus, -inf)]
        buses = tuple(LoadedBus(run, self._riders(boarding)) for run, boarding in pairs)
        return BusService(buses, sum(boarding.saved_min for _, boarding in pairs))

    def _growing(self, count: int) -> Iterator[tuple[int, Schedule]]:
        schedule, at_hand = Schedule(), 0
        yield at_hand, schedule
        while at_hand < count:
            batch = range(at_hand + 1, min(count, at_hand + 1 + at_hand // _ONE_BY_ONE) + 1)
            schedule, at_hand = self._with_more(schedule, batch), batch[-1]
            yield at_hand, schedule

    def _with_more(self, schedule: Schedule, batch: range) -> Schedule:
        links = (*(start.link for start in schedule.starts), *filter(None, self._way_on.values()))
        in_use = both_ways(links)
        has_room = self._limit.has_room(in_use)
        ways = [*in_use, *(self._most_needed(schedule, batch[-1]) if has_room else self._bridge)]
        ways = [way for way in ways if way in in_use or self._limit.allows([*in_use, way])]
        found = [(0.0, schedule)]
        for way in dict.fromkeys(ways):
            more = self._shuttles.run([*schedule.starts, *self._starts(batch, way)])
            gain = more.gain - schedule.gain
            found.append((gain if way in in_use else gain / _ANOTHER_LINK, more))
        return max(found, key=lambda each: each[0])[1]

    def _most_needed(self, schedule: Schedule, bus: int) -> list[Link]:
        """The way on which one bus would do most for those whom the others leave behind.

        That only falls as buses are added, so a way whose old worth is behind stays behind.
        """
        shuttles, fresh = self._shuttles.after(schedule), set()
        while self._ranking and self._ranking[0][1] not in fresh:
            fresh.add(way := heappop(self._ranking)[1])
            heappush(self._ranking, (-shuttles.run([self._start(bus, way)]).gain, way))
        return [way for _, way in self._ranking[:1]]

    def _improved(self, schedule: Schedule, count: int) -> Schedule:
        if not (count and self._links):
            return schedule
        search = BusSearch(self._shuttles, self._links, self._way_on, self._limit)
        return search.improved(schedule, self._starts(range(1, count + 1), self._links[0]))

    def _starts(self, buses: range, way: Link) -> list[Start]:
        """Those that are out already go their own way."""
        return [self._start(bus, own) for bus in buses if (own := self._way_on.get(bus, way))]

    def _start(self, bus: int, way: Link) -> Start:
        if last := self._last.get(bus):
            return Start(ceil(max(self._now, last.arrives + TURN_MIN)), bus, way, last.arrives)
        comes = self._called.get(bus, self._now) + self._fleet.ready_min
        return Start(ceil(max(self._now, comes)), bus, way, self._now)

    def _boardings(self, runs: Sequence[BusRun]) -> list[tuple[BusRun, Boarding]]:
        runs = sorted(runs, key=lambda run: (run.departs, self._link(run), run.bus))
        timed = ((self._link(run), run.departs) for run in runs)
        boardings = self._demand.board_all(timed, self._fleet.seats, self._demand.people)
        return list(zip(runs, boardings, strict=True))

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

    def _runs(self, schedule: Schedule) -> Iterator[BusRun]:
        """The buses that are newly called take the lowest free numbers."""
        stations = self._incident.case.stations
        new = sorted({leg.bus for leg in schedule.legs} - self._called.keys())
        free = (bus for bus in range(1, max(new, default=0) + 1) if bus not in self._called)
        number = dict(zip(new, free, strict=False))
        for leg in schedule.legs:
            yield BusRun(
                bus=number.get(leg.bus, leg.bus),
                origin=stations[leg.link.origin].id,
                destination=stations[leg.link.destination].id,
                departs=leg.departs,
                arrives=leg.arrives,
                called=self._called.get(leg.bus, self._now),
            )
