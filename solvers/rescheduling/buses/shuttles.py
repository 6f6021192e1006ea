"""Buses that go to and fro on their links, and share the passengers who wait."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate
from typing import NamedTuple

from solvers.rescheduling.buses.demand import Boarding, BusDemand
from solvers.rescheduling.buses.links import Link
from solvers.track.track import Floats

TURN_MIN = 3
"""For a bus to set down, turn and take up."""
_LONGEST_WAIT_MIN = 30
_WORTHWHILE = 2.0
"""A bus stays in service only while each minute of that saves passengers so many."""


class Start(NamedTuple):
    """When a bus can leave, and which way."""

    ready: float
    bus: int
    link: Link


class Leg(NamedTuple):
    bus: int
    link: Link
    departs: float
    boarding: Boarding


def shuttle(demand: BusDemand, starts: Iterable[Start], waiting: Floats, seats: int) -> list[Leg]:
    """The runs of some buses, for the people of each group who are `waiting`."""
    queue, waiting = list(starts), waiting.copy()
    since = {start.bus: start.ready for start in queue}
    legs: dict[int, list[Leg]] = defaultdict(list)
    heapify(queue)
    while queue:
        start = heappop(queue)
        leg, own = _next_leg(demand, start, waiting, seats), legs[start.bus]
        ready, bus, link = start
        is_idle = not any(each.boarding.saved_min for each in (leg, *own[-1:]))
        if is_idle and ready > max(map(demand.last_comes, (link, link.back))):
            continue
        if is_idle and not own:
            heappush(queue, Start(ready + _LONGEST_WAIT_MIN, bus, link))
            continue
        own.append(leg)
        waiting[leg.boarding.groups] -= leg.boarding.people
        heappush(queue, Start(leg.departs + link.minutes + TURN_MIN, bus, link.back))
    return [leg for bus, own in legs.items() for leg in _worthwhile(own, since[bus])]


def saved_min(legs: Iterable[Leg]) -> float:
    return sum(leg.boarding.saved_min for leg in legs)


def _next_leg(demand: BusDemand, start: Start, waiting: Floats, seats: int) -> Leg:
    """Leave when that saves most for each minute that the bus spends."""
    (ready, bus, link), found = start, []
    for departs in (ready, *demand.newcomers(link, ready, ready + _LONGEST_WAIT_MIN)):
        found.append(Leg(bus, link, departs, demand.board(link, departs, waiting, seats)))
        if found[-1].boarding.people.sum() > seats - 0.5:
            break
    round_trip = 2 * (link.minutes + TURN_MIN)
    return max(found, key=lambda leg: leg.boarding.saved_min / (leg.departs - ready + round_trip))


def _worthwhile(legs: Sequence[Leg], since: float) -> Sequence[Leg]:
    saved = accumulate(leg.boarding.saved_min for leg in legs)
    spent = (_WORTHWHILE * (leg.departs + leg.link.minutes - since) for leg in legs)
    net = [0.0, *(gain - loss for gain, loss in zip(saved, spent, strict=True))]
    return legs[: net.index(max(net))]
