"""No bus is overfull, in two places, too quick or too soon; and what has been run stays."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx

from solvers.railway import BusRun
from solvers.railway.times import clock
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.trips import SLIP_MIN

_TURN_MIN = 3


def bus_faults(operation: Operation) -> Iterator[str]:
    plan, fleet, issued = operation.plan, operation.scenario.buses, operation.scenario.issued
    ordered = issued.buses if issued else ()
    past = {run for run in ordered if run.departs < plan.now}
    for run in past ^ {bus.run for bus in plan.buses if bus.run.departs < plan.now}:
        yield f"{_name(run)} is in the past, and differs from what was issued."
    lines = nx.MultiGraph()
    if plan.buses:
        lines.add_weighted_edges_from(
            (s.start, s.end, s.length_km) for s in operation.case.segments
        )
    by_bus = defaultdict(list)
    for bus in plan.buses:
        run = bus.run
        by_bus[run.bus].append(run)
        if bus.passengers > fleet.seats + 1e-6:
            yield f"{_name(run)} has {bus.passengers:.1f} passengers in {fleet.seats} seats."
        if run in past:
            continue
        km = nx.shortest_path_length(lines, run.origin, run.destination, "weight")
        if run.arrives - run.departs < 60 * km / fleet.speed_kmh - SLIP_MIN:
            yield f"{_name(run)} is quicker than the road allows."
        if run.bus > fleet.count:
            yield f"{_name(run)} is not at hand."
        called = min([plan.now, *(other.called for other in ordered if other.bus == run.bus)])
        has_come = any(other.bus == run.bus for other in past)
        if run.called < called or not (has_come or run.departs >= run.called + fleet.ready_min):
            yield f"{_name(run)} leaves before it can have come."
    for runs in by_bus.values():
        for before, run in pairwise(sorted(runs, key=lambda each: each.departs)):
            if run.origin != before.destination or run.departs < before.arrives + _TURN_MIN:
                yield f"{_name(run)} would be in two places."


def hours_hired(operation: Operation) -> float:
    """Each bus from its call until its last arrival."""
    spans: dict[int, float] = defaultdict(float)
    for run in (bus.run for bus in operation.plan.buses):
        spans[run.bus] = max(spans[run.bus], run.arrives - run.called)
    return sum(spans.values()) / 60


def _name(run: BusRun) -> str:
    return f"Bus {run.bus} from {run.origin} at {clock(run.departs)}"
