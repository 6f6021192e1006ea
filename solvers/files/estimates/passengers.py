"""Estimates of the people on each train, and of the journeys that they make."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from solvers.files.estimates.passages import Floats, Ints
from solvers.railway import Call, PassengerFlow, Problem

MOST_ROWS = 40_000
MOST_CALLS_BY_STATIONS = 20_000_000
"""Following journeys takes memory in proportion to the day's stops times the stations served."""

NO_JOURNEYS = Problem(
    "The day has too many stops and stations to estimate journeys, so passengers' minutes are "
    "judged from each train's estimated passengers.",
    "Import fewer hours, or add a journeys table for the stations that matter.",
)

_LONGEST_LOCAL_MIN = 150
_USUAL_LOAD = {"rail": 200, "metro": 150, "tram": 60, "monorail": 60, "road": 25}
_LOAD_BY_HOUR = (
    *(0.3, 0.2, 0.2, 0.2, 0.3, 0.5, 1.0, 1.6, 1.6, 1.1, 0.8, 0.8),
    *(0.8, 0.8, 0.9, 1.1, 1.5, 1.6, 1.3, 0.9, 0.7, 0.6, 0.5, 0.4),
)
_HALVING_RIDE_MIN = 30
_LEAST_RIDE_MIN = 0.5
_SLOTS_MIN = (60, 120, 180)
_LONGEST_WAIT_MIN = 30
_STEP_MIN = 5


class _Rides(NamedTuple):
    """The people who take one train between two of its stops, for all trains and stops."""

    pair: Ints
    departs: Floats
    people: Floats


def is_local(minutes: float) -> bool:
    """Whether a run of that length is one that commuters ride."""
    return minutes <= _LONGEST_LOCAL_MIN


def usual_load(mode: str, departs: float, arrives: float) -> int:
    """The people on a train, by its mode and, unless it goes far, by the time of day."""
    hour = int((departs + arrives) / 2 // 60) % 24
    return round(_USUAL_LOAD[mode] * (_LOAD_BY_HOUR[hour] if is_local(arrives - departs) else 1))


def estimate_journeys(
    calls: Mapping[str, Sequence[Call]], loads: Mapping[str, float]
) -> list[PassengerFlow]:
    """Journeys without a change that put those loads on the trains; none if the day is too large.

    Both arguments are by train id. A train's people are shared among the pairs of its stops by
    gravity: more where more trains stop, and fewer the longer the ride.
    """
    served = Counter(call.station for train in loads for call in calls[train] if call.stops)
    if not loads or served.total() * len(served) > MOST_CALLS_BY_STATIONS:
        return []
    names = sorted(served)
    number = {name: at for at, name in enumerate(names)}
    mass = np.array([served[name] for name in names], dtype=float)
    by_train = [_rides(calls[train], load, number, mass) for train, load in loads.items()]
    rides = _Rides(*map(np.concatenate, zip(*by_train, strict=True)))
    if not len(rides.pair):
        return []
    for slot_min in _SLOTS_MIN:
        pair, start, until, people = _by_slot(rides, slot_min)
        if len(pair) <= MOST_ROWS:
            break
    kept = np.sort(np.argsort(-people, kind="stable")[:MOST_ROWS])
    people = (people * people.sum() / people[kept].sum()).round(1)
    rows = zip(*(column[kept].tolist() for column in (pair, start, until, people)), strict=True)
    return [
        PassengerFlow(
            origin=names[ends // len(names)],
            destination=names[ends % len(names)],
            start=first,
            until=last,
            passengers=count,
        )
        for ends, first, last, count in rows
        if count
    ]


def _rides(calls: Sequence[Call], load: float, number: Mapping[str, int], mass: Floats) -> _Rides:
    stops = [call for call in calls if call.stops]
    station = np.array([number[call.station] for call in stops])
    departs = np.array([call.departs for call in stops], dtype=float)
    arrives = np.array([call.arrives for call in stops], dtype=float)
    on, off = np.triu_indices(len(stops), 1)
    goes_somewhere = station[on] != station[off]
    on, off = on[goes_somewhere], off[goes_somewhere]
    minutes = np.maximum(arrives[off] - departs[on], _LEAST_RIDE_MIN)
    people = mass[station[on]] * mass[station[off]] / (1 + minutes / _HALVING_RIDE_MIN)
    if len(people):
        people *= load * max(arrives[-1] - departs[0], _LEAST_RIDE_MIN) / (people @ minutes)
    return _Rides(station[on] * len(number) + station[off], departs[on], people)


def _by_slot(rides: _Rides, slot_min: int) -> tuple[Ints, Floats, Floats, Floats]:
    """For each pair of stations and slot of the day: the pair, from, until and the people.

    People set out only when a train is soon to come, so a slot is cut short around sparse trains.
    """
    order = np.lexsort((rides.departs, rides.pair))
    pair, departs, people = (column[order] for column in rides)
    slot = departs // slot_min * slot_min
    is_last_of_pair = np.append(np.diff(pair) != 0, True)
    last = np.flatnonzero(is_last_of_pair | np.append(np.diff(slot) != 0, True))
    first = np.append(0, last[:-1] + 1)
    on_the_step = departs // _STEP_MIN * _STEP_MIN
    start = np.maximum(slot[first], on_the_step[first] - _LONGEST_WAIT_MIN)
    following = np.where(is_last_of_pair, np.inf, np.roll(departs, -1))[last]
    is_soon = following - departs[last] <= _LONGEST_WAIT_MIN
    until = np.where(is_soon, slot[last] + slot_min, on_the_step[last] + _STEP_MIN)
    return pair[first], start, until, np.add.reduceat(people, first)
