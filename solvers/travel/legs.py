"""Passengers followed through one day: each wait, and the train or bus that ends it."""

from collections.abc import Sequence
from functools import lru_cache
from math import inf
from typing import NamedTuple

import numpy as np

from solvers.railway import Case
from solvers.rescheduling.passengers import (
    ARRIVES,
    CHANGE_MIN,
    DEPARTS,
    FROM,
    TO,
    Passengers,
)
from solvers.rescheduling.plan import LoadedBus
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.track import Floats, Ints, Mask, track_of
from solvers.travel.router import TOLERANCE_MIN, Router

NOTHING, BUS = -1, -2
"""In place of a leg's first ride."""


class Groups(NamedTuple):
    """People who travel together."""

    origin: Ints
    destination: Ints
    sets_out: Floats
    people: Floats
    due: Floats
    """When they arrive under the timetable."""


class Legs(NamedTuple):
    """Waits, each with the travel that follows it. A group's legs are in order."""

    group: Ints
    station: Ints
    since: Floats
    departs: Floats
    """With no way on, this is when the group gives up."""
    to: Ints
    arrives: Floats
    first: Ints
    last: Ints
    """The rides that it begins and ends with."""

    def where(self, chosen: Mask | Ints) -> "Legs":
        return Legs(*(column[chosen] for column in self))  # type: ignore[arg-type]


class Day(NamedTuple):
    """One day's travel, in that day's own times."""

    router: Router
    groups: Groups
    legs: Legs
    lost_min: Floats
    """For each group."""


@lru_cache(maxsize=2)
def usual_day(case: Case, passengers: Passengers) -> Day:
    """The case's own journeys under its timetable."""
    own, goals = passengers.travellers, passengers.destinations
    groups = Groups(
        own.origin, goals[own.column], own.sets_out, own.people, own.arrives.astype(float)
    )
    router = Router(passengers.rides, passengers.train_of, goals, len(case.stations))
    everyone = np.arange(len(groups.origin))
    legs = _by_rail(router, everyone, groups.origin, groups.sets_out, groups.destination)
    return _day(router, groups, legs)


def planned_day(
    case: Case, usual: Day, router: Router, buses: Sequence[LoadedBus], crowd: float, now: float
) -> Day:
    """The same journeys, `crowd` times over, on other rides and on some buses."""
    own = usual.groups._replace(people=usual.groups.people * crowd)
    groups, bus_of = _split_for_buses(case, own, buses)
    everyone = np.arange(len(own.origin))
    boarded = _boarded_before(now, usual, router)
    legs = _by_rail(router, everyone, own.origin, own.sets_out, own.destination, boarded)
    if len(bus_of):
        number = track_of(case).station_number
        runs = [buses[index].run for index in bus_of]
        start, end = np.array([(number[r.origin], number[r.destination]) for r in runs]).T
        departs, arrives = np.array([(r.departs, r.arrives) for r in runs]).T
        riders = np.arange(len(everyone), len(groups.origin))
        before = _by_rail(router, riders, groups.origin[riders], groups.sets_out[riders], start)
        reached = groups.sets_out.copy()
        for each in before:
            reached[each.group] = each.arrives
        bus = np.full(len(riders), BUS)
        legs += [*before, Legs(riders, start, reached[riders], departs, end, arrives, bus, bus)]
        legs += _by_rail(router, riders, end, arrives, groups.destination[riders], is_change=True)
    return _day(router, groups, legs)


def _boarded_before(now: float, usual: Day, router: Router) -> Ints:
    """By leg and group, the ride of the usual train if that was due to leave by now, or else -1."""
    group = usual.legs.group
    nth = np.arange(len(group)) - group.searchsorted(group)
    is_past = (usual.legs.departs < now) & (usual.legs.first >= 0)
    past = usual.legs.where(is_past)
    boarded = np.full((nth.max(initial=0) + 1, len(usual.groups.origin)), -1)
    trains = usual.router.train_of[past.first]
    boarded[nth[is_past], past.group] = router.ride_of(trains, past.station)
    return boarded


def _by_rail(
    router: Router,
    group: Ints,
    station: Ints,
    since: Floats,
    goal: Ints,
    boarded: Ints | None = None,
    *,
    is_change: bool = False,
) -> list[Legs]:
    """The first legs of some groups, then the second, and so on.

    Those who have `boarded` a ride keep to it, unless another would get them there sooner.
    """
    found: list[Legs] = []
    # The row of -1 is for those with no way on.
    rides = np.vstack([router.rides, np.full(router.rides.shape[1], inf)])
    while (goes := station != goal).any():
        group, station, since, goal = group[goes], station[goes], since[goes], goal[goes]
        ready = since + (CHANGE_MIN if is_change else 0)
        first = router.first_ride(station, ready, goal)
        if boarded is not None and len(found) < len(boarded):
            own = boarded[len(found), group]
            is_caught = (rides[own, FROM] == station) & (
                rides[own, DEPARTS] >= ready - TOLERANCE_MIN
            )
            is_as_good = router.arrival(own, goal) == router.arrival(first, goal)
            first = np.where(is_caught & is_as_good & (first >= 0), own, first)
        has_way = first >= 0
        last = np.full(len(first), NOTHING)
        last[has_way] = router.last_ride(first[has_way], goal[has_way])
        departs = np.where(has_way, rides[first, DEPARTS], since + STRANDED_MIN)
        to = np.where(has_way, rides[last, TO], goal).astype(np.intp)
        found.append(Legs(group, station, since, departs, to, rides[last, ARRIVES], first, last))
        station, since, is_change = to, rides[last, ARRIVES], True
    return found


def _split_for_buses(case: Case, groups: Groups, buses: Sequence[LoadedBus]) -> tuple[Groups, Ints]:
    """The groups, with the buses' riders as further ones at the end; and those riders' buses."""
    number, people = track_of(case).station_number, groups.people.copy()
    source, aboard, bus_of = [], [], []
    for index, bus in enumerate(buses):
        for riders in bus.riders:
            near = slice(*groups.sets_out.searchsorted(riders.sets_out + np.array([-1e-3, 1e-3])))
            is_theirs = groups.origin[near] == number[riders.origin]
            is_theirs &= groups.destination[near] == number[riders.destination]
            # Rows of journeys that overlap give several groups which are all alike.
            if len(alike := near.start + np.flatnonzero(is_theirs)):
                shares = groups.people[alike] / groups.people[alike].sum()
                people[alike] -= riders.passengers * shares
                source.append(alike[0])
                aboard.append(riders.passengers)
                bus_of.append(index)
    rows = np.append(np.arange(len(people)), source).astype(np.intp)
    split = Groups(*(column[rows] for column in groups))  # type: ignore[arg-type]
    people[people < 1e-9] = 0
    return split._replace(people=np.append(people, aboard)), np.array(bus_of, dtype=np.intp)


def _day(router: Router, groups: Groups, found: Sequence[Legs]) -> Day:
    whole, real = np.zeros(0, dtype=np.intp), np.zeros(0)
    none = Legs(whole, whole, real, real, whole, real, whole, whole)
    legs = Legs(*map(np.concatenate, zip(none, *found, strict=True)))
    legs = legs.where(np.argsort(legs.group, kind="stable"))
    arrives, is_last = groups.due.copy(), np.diff(legs.group, append=-1) != 0
    # The timetable's arrivals are held in single precision.
    arrives[legs.group[is_last]] = legs.arrives[is_last].astype(np.float32)
    return Day(router, groups, legs, (arrives - groups.due).clip(0, STRANDED_MIN).round(3))
