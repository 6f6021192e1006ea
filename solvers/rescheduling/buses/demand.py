"""The passengers whom a plan's trains make late, and what a bus would save them.

A journey takes at most one bus. Those who wait for one board in the order in which they came, if
it gets them there sooner than the trains would.
"""

from collections.abc import Collection, Iterable
from functools import cache
from typing import NamedTuple

import numpy as np

from solvers.railway import Case
from solvers.rescheduling.buses.links import Link
from solvers.rescheduling.passengers import CHANGE_MIN, Rides, passengers_to
from solvers.rescheduling.rules import LATE_MIN, TOUCH_MIN
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.track import Floats, Ints

_NOBODY = 1e-9


class Boarding(NamedTuple):
    """Who gets on one run."""

    groups: Ints
    people: Floats
    saved_min: float


class BusDemand:
    def __init__(self, case: Case, rides: Rides, stops: Collection[int], crowd: float) -> None:
        self.passengers = passengers = passengers_to(case, frozenset(stops))
        self._network = passengers.network(rides)
        everyone = passengers.travellers
        lost_min = (self._network.arrivals(everyone) - everyone.arrives).clip(0, STRANDED_MIN)
        self.groups = everyone.where(lost_min > LATE_MIN)
        self.people: Floats = self.groups.people * crowd
        self._lost_min = lost_min[lost_min > LATE_MIN]
        self._comes, self._queue = cache(self._comes_to), cache(self._queue_for)
        self._takers = cache(self._takers_of)
        self.boardings = 0
        """How many buses have been filled, as a measure of the work done."""

    def board(self, link: Link, departs: float, waiting: Floats, seats: int) -> Boarding:
        """Fill a bus from those of each group who are still `waiting`, which is left as it is."""
        self.boardings += 1
        groups, saves_min = self._takers(link, departs)
        wanting = waiting[groups]
        people = (seats - (wanting.cumsum() - wanting)).clip(0, wanting)
        boards = people > _NOBODY
        return Boarding(groups[boards], people[boards], float(people @ saves_min))

    def board_all(
        self, runs: Iterable[tuple[Link, float]], seats: int, waiting: Floats
    ) -> list[Boarding]:
        """For runs that are given by departure."""
        waiting, found = waiting.copy(), []
        for link, departs in runs:
            found.append(boarding := self.board(link, departs, waiting, seats))
            waiting[boarding.groups] -= boarding.people
        return found

    def newcomers(self, link: Link, since: float, until: float) -> list[float]:
        """The whole minutes, within a time, by which more passengers have come for a link."""
        comes = self._queue(link)[1]
        within = comes[comes.searchsorted(since) : comes.searchsorted(until)]
        return list(dict.fromkeys(np.ceil(within).tolist()))

    def last_comes(self, link: Link) -> float:
        """When the last passenger who could gain by a link comes to its stop."""
        return float(self._queue(link)[1][-1:].max(initial=-np.inf))

    def _comes_to(self, station: int) -> Floats:
        """When each group can be at a station's bus stop."""
        there = np.full_like(self.groups.column, self.passengers.column[station])
        by_train = self._network.arrivals(self.groups._replace(column=there)) + CHANGE_MIN
        return np.where(self.groups.origin == station, self.groups.sets_out, by_train) - TOUCH_MIN

    def _queue_for(self, link: Link) -> tuple[Ints, Floats]:
        """The groups who would gain by a bus that left as they came, in that order, and when."""
        comes = self._comes(link.origin)
        groups = np.flatnonzero(np.isfinite(comes))
        groups = groups[self._saves_min(link, comes[groups], groups) > LATE_MIN]
        groups = groups[np.argsort(comes[groups], kind="stable")]
        return groups, comes[groups]

    def _takers_of(self, link: Link, departs: float) -> tuple[Ints, Floats]:
        groups, comes = self._queue(link)
        groups = groups[: comes.searchsorted(departs, "right")]
        saves_min = self._saves_min(link, np.full(len(groups), departs), groups)
        return groups[saves_min > LATE_MIN], saves_min[saves_min > LATE_MIN]

    def _saves_min(self, link: Link, departs: Floats, groups: Ints) -> Floats:
        own, set_down = self.groups.where(groups), departs + link.minutes
        onward = own._replace(
            origin=np.full_like(own.origin, link.destination), sets_out=set_down + CHANGE_MIN
        )
        is_there = own.column == self.passengers.column[link.destination]
        arrives = np.where(is_there, set_down, self._network.arrivals(onward))
        return np.asarray(self._lost_min[groups] - (arrives - own.arrives).clip(0, STRANDED_MIN))
