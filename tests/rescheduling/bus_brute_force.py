"""Every schedule of one or two buses on a tiny line, counted without the solver's code."""

from functools import cache
from itertools import combinations_with_replacement, product
from math import ceil, inf
from random import Random
from typing import NamedTuple

from solvers.railway import BusFleet, Closure, CostRule, PassengerFlow, Scenario
from tests.rescheduling.hand_built import railway

LINE = "ABCD"
WAYS = [*product("AB", "CD"), *product("CD", "AB")]
CHANGE_MIN, TURN_MIN, MOST_LOST_MIN, CLOSES = 2, 3, 180, 95
HIRE = 1
"""Of a bus for a minute. A passenger's minute costs as much."""
MUST_SAVE = 2
"""The dearest hire, which is more than half as much again as the usual one."""


class Outcome(NamedTuple):
    saved_min: float
    hired_min: float
    links: int

    @property
    def value(self):
        """The scheduler's aim."""
        return (self.saved_min - MUST_SAVE * self.hired_min) * 0.9 ** max(0, self.links - 1)


def tiny(seed):
    """Made up: BC closes, and two to four groups want to cross it on the one train each way."""
    rng = Random(seed)
    back = rng.randrange(100, 125, 5)
    trains = {
        "1": "A100 B110 C120 D130",
        "2": " ".join(f"{station}{back + 10 * k}" for k, station in enumerate("DCBA")),
        "3": f"C{(shuttle := rng.randrange(135, 160, 5))} D{shuttle + 10}",
    }
    flows = [
        PassengerFlow(origin=a, destination=b, start=100, until=105, passengers=rng.randint(5, 90))
        for a, b in rng.sample(WAYS, rng.randint(2, 4))
    ]
    costs = [
        CostRule(id="people", kind="social", per="passenger_minute", mode=1),
        CostRule(id="cancel", kind="cancel", per="train", mode=100_000),
    ]
    fleet = BusFleet(
        count=rng.randint(1, 2),
        seats=rng.choice((30, 50)),
        speed_kmh=rng.choice((30, 40, 60)),
        ready_min=rng.randint(0, 30),
        per_hour=(30, 60 * HIRE, 60 * MUST_SAVE),
    )
    until = rng.randrange(150, 220, 10)
    closures = [Closure(segment=name, start=CLOSES, until=until) for name in ("BC", "BE")]
    case = railway(trains, costs=costs, journeys=flows)
    return case, Scenario(closures=closures, buses=fleet)


def outcome_of(plan):
    ends = {bus.run.bus: bus.run.arrives for bus in plan.buses}
    links = {frozenset((bus.run.origin, bus.run.destination)) for bus in plan.buses}
    return Outcome(plan.bus_saving_min, sum(end - CLOSES for end in ends.values()), len(links))


def all_outcomes(case, fleet, plan):
    """For a plan's trains. A bus keeps to one link, and leaves when it can or as a group comes."""
    changed = {a.train: [part.calls for part in a.parts] for a in plan.changed}
    parts = [p for train, calls in case.calls.items() for p in changed.get(train, [calls])]
    groups = sorted(case.journeys, key=lambda j: j.origin)
    due = {j: _arrival(case.calls.values(), j.origin, j.start, j.destination) for j in groups}

    def lost(group, arrives):
        return min(max(arrives - due[group], 0), MOST_LOST_MIN)

    def comes(group, stop):
        if stop == group.origin:
            return group.start
        return _arrival(parts, group.origin, group.start, stop) + CHANGE_MIN

    def minutes(a, b):
        return ceil(600 * abs(LINE.index(a) - LINE.index(b)) / fleet.speed_kmh)

    @cache
    def queue(departs, a, b):
        """Those who are there and would gain, in the order in which they came, with their gain."""
        found, there = [], departs + minutes(a, b)
        for group in sorted(groups, key=lambda group: comes(group, a)):
            goal = group.destination
            by_bus = there if b == goal else _arrival(parts, b, there + CHANGE_MIN, goal)
            by_rail = _arrival(parts, group.origin, group.start, goal)
            gain = lost(group, by_rail) - lost(group, by_bus)
            if comes(group, a) <= departs and gain > 0:
                found.append((groups.index(group), gain))
        return found

    def duties(ready, a, b, empty_runs=0):
        times = {ready, *(ceil(t) for group in groups if ready < (t := comes(group, a)) < inf)}
        for departs in sorted(times):
            if is_wanted := bool(queue(departs, a, b)):
                yield ((departs, a, b),)
            if is_wanted or not empty_runs:
                for rest in duties(departs + minutes(a, b) + TURN_MIN, b, a, not is_wanted):
                    yield (departs, a, b), *rest

    each = [(), *(duty for way in WAYS for duty in duties(CLOSES + fleet.ready_min, *way))]
    for buses in combinations_with_replacement(each, fleet.count):
        waiting, saved_min = [group.passengers for group in groups], 0
        for run in sorted(run for duty in buses for run in duty):
            seats = fleet.seats
            for group, gain in queue(*run):
                people = min(seats, waiting[group])
                seats, waiting[group] = seats - people, waiting[group] - people
                saved_min += people * gain
        last_runs = [duty[-1] for duty in buses if duty]
        hired_min = sum(departs + minutes(a, b) - CLOSES for departs, a, b in last_runs)
        yield Outcome(saved_min, hired_min, len({frozenset(run[1:]) for run in last_runs}))


def _arrival(parts, origin, time, destination):
    """The earliest, by riding every train that can be caught until nothing is gained."""
    ready, arrives = {origin: time}, {}
    for _ in LINE:
        for calls in parts:
            is_aboard = False
            for call in calls:
                if is_aboard and call.arrives < arrives.get(call.station, inf):
                    arrives[call.station] = call.arrives
                    ready[call.station] = min(
                        ready.get(call.station, inf), call.arrives + CHANGE_MIN
                    )
                is_aboard |= ready.get(call.station, inf) <= call.departs
    return arrives.get(destination, inf)
