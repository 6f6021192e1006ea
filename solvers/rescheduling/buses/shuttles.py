"""Buses that go to and fro on their links, and share the passengers who wait."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate
from math import inf
from typing import NamedTuple

from solvers.rescheduling.buses.demand import Boarding, BusDemand
from solvers.rescheduling.buses.links import TURN_MIN, Link
from solvers.track.track import Floats

_LONGEST_WAIT_MIN = 30
_KEPT_WITH_ANOTHER_LINK = 0.9
"""Every link needs staff and signs, so a further one must add about a tenth to the gain."""


class Start(NamedTuple):
    """When a bus can leave and which way, and what it is told beyond that."""

    ready: float
    bus: int
    link: Link
    paid_from: float
    """Its hire until then is spent, whatever it does next."""
    departures: tuple[float, ...] = ()
    """Of its first runs. The later ones leave when that seems best."""
    most_runs: float = inf


class Leg(NamedTuple):
    bus: int
    link: Link
    departs: float
    boarding: Boarding

    @property
    def arrives(self) -> float:
        return self.departs + self.link.minutes


class Schedule(NamedTuple):
    starts: tuple[Start, ...] = ()
    legs: tuple[Leg, ...] = ()
    """By departure."""
    gain: float = 0.0
    """The passengers' minutes saved, less those that the buses must save to pay."""

    @property
    def value(self) -> float:
        """What the search makes large."""
        links = {frozenset(leg.link[:2]) for leg in self.legs}
        return self.gain * _KEPT_WITH_ANOTHER_LINK ** max(0, len(links) - 1)

    def legs_of(self, bus: int) -> list[Leg]:
        return [leg for leg in self.legs if leg.bus == bus]


class Shuttles:
    def __init__(self, demand: BusDemand, waiting: Floats, seats: int, must_save: float) -> None:
        """For the people of each group who are `waiting`.

        A bus `must_save` passengers so many minutes for each one of its hire.
        """
        self.demand, self._waiting = demand, waiting
        self._seats, self._must_save = seats, must_save

    def run(self, starts: Iterable[Start]) -> Schedule:
        """Each bus goes to and fro for as long as that pays."""
        given = {start.bus: start for start in starts}
        queue, waiting = [start[:3] for start in given.values()], self._waiting.copy()
        legs: dict[int, list[Leg]] = defaultdict(list)
        heapify(queue)
        while queue:
            ready, bus, link = heappop(queue)
            own, start = legs[bus], given[bus]
            if len(own) >= start.most_runs:
                continue
            if len(own) < len(start.departures):
                if (departs := start.departures[len(own)]) > ready:
                    heappush(queue, (departs, bus, link))
                    continue
                leg = Leg(bus, link, ready, self.demand.board(link, ready, waiting, self._seats))
            else:
                leg = self._next_leg(ready, bus, link, waiting)
                is_idle = not any(each.boarding.saved_min for each in (leg, *own[-1:]))
                if is_idle and ready > max(map(self.demand.last_comes, (link, link.back))):
                    continue
                if is_idle and not own:
                    heappush(queue, (ready + _LONGEST_WAIT_MIN, bus, link))
                    continue
            own.append(leg)
            waiting[leg.boarding.groups] -= leg.boarding.people
            heappush(queue, (leg.arrives + TURN_MIN, bus, link.back))
        paying = (leg for bus, own in legs.items() for leg in self._paying(own, given[bus]))
        return self.counted(given.values(), paying)

    def counted(self, starts: Iterable[Start], legs: Iterable[Leg]) -> Schedule:
        """What some runs come to when passengers take the first one that helps them."""
        legs = sorted(legs, key=lambda leg: (leg.departs, leg.link, leg.bus))
        timed = ((leg.link, leg.departs) for leg in legs)
        boardings = self.demand.board_all(timed, self._seats, self._waiting)
        ends = {leg.bus: leg.arrives for leg in legs}
        used = tuple(start for start in starts if start.bus in ends)
        hired_min = sum(ends[start.bus] - start.paid_from for start in used)
        return Schedule(
            used,
            tuple(Leg(*leg[:3], own) for leg, own in zip(legs, boardings, strict=True)),
            sum(own.saved_min for own in boardings) - self._must_save * hired_min,
        )

    def after(self, schedule: Schedule) -> "Shuttles":
        """For those whom a schedule leaves behind."""
        waiting = self._waiting.copy()
        for leg in schedule.legs:
            waiting[leg.boarding.groups] -= leg.boarding.people
        return Shuttles(self.demand, waiting, self._seats, self._must_save)

    def _next_leg(self, ready: float, bus: int, link: Link, waiting: Floats) -> Leg:
        """Leave when that saves most for each minute that the bus spends."""
        demand, found = self.demand, []
        for departs in (ready, *demand.newcomers(link, ready, ready + _LONGEST_WAIT_MIN)):
            found.append(Leg(bus, link, departs, demand.board(link, departs, waiting, self._seats)))
            if found[-1].boarding.people.sum() > self._seats - 0.5:
                break
        round_trip = 2 * (link.minutes + TURN_MIN)
        return max(found, key=lambda x: x.boarding.saved_min / (x.departs - ready + round_trip))

    def _paying(self, legs: Sequence[Leg], start: Start) -> Sequence[Leg]:
        saved = accumulate(leg.boarding.saved_min for leg in legs)
        spent = (self._must_save * (leg.arrives - start.paid_from) for leg in legs)
        net = [0.0, *(gain - loss for gain, loss in zip(saved, spent, strict=True))]
        return legs[: net.index(max(net))]
