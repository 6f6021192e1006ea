"""Verifies a plan from the tables alone. It shares no code with the solver, on purpose."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from math import isclose
from statistics import fmean

import networkx as nx

from solvers.audit import faults, overloaded, places, stations_of
from solvers.railway import Case, Scenario, Train
from solvers.repathing.plan import Plan

_STRANDED_MIN = 180
_SHARE_AT_A_STOP = 0.25


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Find every way in which a plan breaks the rules or misstates its figures.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: A plan from `solve`, or from anywhere else.

    Returns:
        Each fault in words. A sound plan has none.
    """
    if found := faults(case, scenario, plan.assignments):
        return found
    return [
        *_needless_moves(case, scenario, plan),
        *_ignored_pins(scenario, plan),
        *_wrong_costs(case, scenario, plan),
    ]


def train_cost(case: Case, scenario: Scenario, train: Train, route: Sequence[str]) -> float | None:
    """What one train pays on a route. None if it is cancelled and no rule prices that."""
    paid = [r for r in case.cost_rules if not r.train_type or train.type in r.train_type]
    rules = [r for r in paid if r.per != "passenger_minute" and (r.kind == "cancel") == (not route)]
    if not route and not rules:
        return None
    stops, planned_min = _stops(case, train), _planned_min(case, train)
    cost = 0.0
    for rule in rules:
        charged = [
            segment
            for segment in map(case.segment.__getitem__, route)
            if (not rule.segment or segment.id in rule.segment)
            and (not rule.rail_type or segment.rail_type in rule.rail_type)
        ]
        quantity: float
        if rule.per == "train":
            quantity = len(charged) if route else 1
        elif rule.per == "km":
            quantity = sum(s.length_km for s in charged) if route else _distance_km(case, train)
        elif rule.per == "stop":
            quantity = len(stops) - (
                _served(stops, stations_of(case, train, route)) if route else 0
            )
        elif planned_min is None:
            quantity = 0
        else:
            quantity = max(0, _run_min(case, train, route) - planned_min) if route else planned_min
        cost += quantity * scenario.price(rule)
    for rule in paid:
        if rule.per == "passenger_minute" and rule.kind != "cancel":
            cost += _load(case, train.type) * _lost_min(case, train, route) * scenario.price(rule)
    return cost


def _lost_min(case: Case, train: Train, route: Sequence[str]) -> float:
    """The passengers' minutes that are charged for each person on board."""
    stops, planned_min = _stops(case, train), _planned_min(case, train)
    if not route:
        return _STRANDED_MIN * (1 + _SHARE_AT_A_STOP * len(stops)) + (planned_min or 0)
    missed = len(stops) - _served(stops, stations_of(case, train, route))
    late_min = 0 if planned_min is None else max(0, _run_min(case, train, route) - planned_min)
    return _STRANDED_MIN * _SHARE_AT_A_STOP * missed + late_min


@lru_cache(maxsize=32)
def _load(case: Case, train_type: str) -> float:
    """The people on board one train of a type."""
    running = [train for train in case.trains if train.count]
    if known := [t for t in running if t.type == train_type and t.passengers is not None]:
        return fmean([t.passengers or 0 for t in known], [t.count for t in known])
    carriers = {t.id for t in case.train_types if t.seats}
    carriers |= {t.type for t in running if t.passengers}
    if not case.journeys or (carriers and train_type not in carriers):
        return 0
    graph = nx.MultiGraph()
    graph.add_nodes_from(case.station)
    graph.add_edges_from((s.start, s.end, {"km": s.length_km}) for s in case.segments)
    km_from = cache(
        lambda origin: nx.single_source_dijkstra_path_length(graph, origin, weight="km")
    )
    train_km = sum(
        t.count * (_distance_km(case, t) if t.route else km_from(t.origin).get(t.destination, 0))
        for t in running
        if not carriers or t.type in carriers
    )
    passenger_km = sum(
        j.passengers * km_from(j.origin).get(j.destination, 0) for j in case.journeys
    )
    return float(passenger_km / train_km) if train_km else 0


def _needless_moves(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    if scenario.move_any:
        return

    def hit(runs: Sequence[tuple[Train, Sequence[str], int]]) -> set[str]:
        over = overloaded(case, scenario, runs).keys()
        return {t.id for t in case.trains if not t.route or over & places(case, t, t.route).keys()}

    affected = hit([(train, train.route, train.count) for train in case.trains])
    held = [
        (case.train[a.train], a) for a in plan.assignments if a.pinned or a.train not in affected
    ]
    affected |= hit([(t, a.segments if a.pinned else t.route, a.count) for t, a in held])
    for a in plan.assignments:
        if a.outcome != "planned" and not a.pinned and a.train not in affected:
            yield f"{a.train} is {a.outcome}, though nothing affects it."


def _ignored_pins(scenario: Scenario, plan: Plan) -> Iterator[str]:
    asked = {(pin.train, pin.segments) for pin in scenario.pins}
    held = {(a.train, a.segments) for a in plan.assignments if a.pinned}
    for train, _ in sorted(held - asked):
        yield f"{train} is called pinned, but has no such pin."
    for train, _ in sorted(asked - held):
        if not any(train in note for note in plan.notes):
            yield f"The pin on {train} is ignored without a note."


def _wrong_costs(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    total = plan.penalty
    for a in plan.assignments:
        cost = train_cost(case, scenario, case.train[a.train], a.segments)
        if cost is not None and not isclose(cost, a.cost, abs_tol=1e-4):
            yield f"{a.train} costs {cost}, not {a.cost}."
        total += a.count * (cost or 0)
    if not isclose(total, plan.cost, rel_tol=1e-11, abs_tol=1e-3):
        yield f"The plan costs {total}, not {plan.cost}."
    if plan.bound > plan.cost or (plan.status == "optimal" and plan.bound < plan.cost):
        yield f"The plan is called {plan.status} at {plan.cost}, with a bound of {plan.bound}."


def _stops(case: Case, train: Train) -> tuple[str, ...]:
    calls = case.calls.get(train.id, ())
    first = 1 if calls and calls[0].station == train.origin else 0
    last = -1 if calls and calls[-1].station == train.destination else None
    return tuple(call.station for call in calls[first:last] if call.stops)


def _served(stops: Sequence[str], stations: Sequence[str]) -> int:
    visits = [station for station in stations if station in stops]

    @cache
    def most(stop: int, visit: int) -> int:
        if stop == len(stops) or visit == len(visits):
            return 0
        if stops[stop] == visits[visit]:
            return 1 + most(stop + 1, visit)
        return max(most(stop + 1, visit), most(stop, visit + 1))

    return most(0, 0)


def _distance_km(case: Case, train: Train) -> float:
    if train.route:
        return sum(case.segment[name].length_km for name in train.route)
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(case.station)
    for s in case.segments:
        graph.add_edges_from([(s.start, s.end), (s.end, s.start)][: 2 - s.one_way], km=s.length_km)
    distances = nx.single_source_dijkstra_path_length(graph, train.origin, weight="km")
    return float(distances.get(train.destination, 0))


def _nominal_min(case: Case, train: Train, name: str) -> float:
    segment = case.segment[name]
    speeds = [v for v in (segment.speed_kmh, case.train_type[train.type].speed_kmh) if v]
    return 60 * segment.length_km / min(speeds, default=100)


def _times(case: Case, train: Train) -> list[tuple[int, float, float]]:
    """For each call with a time: its index among the calls, its first time and its last."""
    calls = enumerate(case.calls.get(train.id, ()))
    times = [(i, [t for t in (c.arrives, c.departs) if t is not None]) for i, c in calls]
    return [(i, known[0], known[-1]) for i, known in times if known]


def _run_min(case: Case, train: Train, route: Sequence[str]) -> float:
    timetabled = defaultdict(list)
    if train.route and (calls := case.calls.get(train.id)):
        stations, at = stations_of(case, train, train.route), [0]
        for call in calls:
            at.append(stations.index(call.station, at[-1]))
        if calls[-1].station == train.destination:
            at[-1] = len(train.route)
        for (a, _, leaves), (b, arrives, _) in pairwise(_times(case, train)):
            leg = {
                i: _nominal_min(case, train, train.route[i]) for i in range(at[a + 1], at[b + 1])
            }
            for i, nominal in leg.items():
                share = nominal / sum(leg.values()) if any(leg.values()) else 1 / len(leg)
                timetabled[train.route[i], stations[i]].append(share * (arrives - leaves))
    return sum(
        fmean(timetabled.get((name, entry)) or [_nominal_min(case, train, name)])
        for name, entry in zip(route, stations_of(case, train, route), strict=False)
    )


def _planned_min(case: Case, train: Train) -> float | None:
    if train.route:
        return _run_min(case, train, train.route)
    times, calls = _times(case, train), case.calls.get(train.id, ())
    ends = [calls[index].station for index, _, _ in times[:1] + times[1:][-1:]]
    if ends != [train.origin, train.destination]:
        return None
    return sum(arrives - leaves for (_, _, leaves), (_, arrives, _) in pairwise(times))
