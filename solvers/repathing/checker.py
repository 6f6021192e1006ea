"""Verifies a plan from the tables alone. It shares no code with the solver, on purpose."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from math import inf, isclose
from statistics import fmean

import networkx as nx

from solvers.railway import Case, Scenario, Segment, Train
from solvers.repathing.plan import Assignment, Plan

# A station, or a segment with the station it is entered from (none on single track).
Place = tuple[str, str, str]


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Every way in which a plan breaks the rules or misstates its cost. A sound plan has none."""
    if faults := [*_miscounts(case, plan), *_bad_routes(case, plan)]:
        return faults
    return [
        *_overloads(case, scenario, plan),
        *_needless_moves(case, scenario, plan),
        *_ignored_pins(scenario, plan),
        *_wrong_costs(case, scenario, plan),
    ]


def places(case: Case, train: Train, route: Sequence[str]) -> Counter[Place]:
    """How often a train on a route passes each place."""
    stations = _stations(case, train, route) if route else []
    passes = Counter(("station", station, "") for station in stations)
    for name, entry in zip(route, stations, strict=False):
        passes["segment", name, "" if case.segment[name].single_track else entry] += 1
    return passes


def capacity(case: Case, scenario: Scenario, place: Place) -> float:
    """The trains that a place takes under the scenario's closures."""
    kind, name, _ = place
    usual = (case.station if kind == "station" else case.segment)[name].capacity
    left = [c.capacity for c in scenario.closures_in(case) if getattr(c, kind) == name]
    return min([inf if usual is None else usual, *left])


def train_cost(case: Case, scenario: Scenario, train: Train, route: Sequence[str]) -> float | None:
    """What one train pays on a route. None if it is cancelled and no rule prices that."""
    rules = [
        rule
        for rule in case.cost_rules
        if (rule.kind == "cancel") == (not route)
        and (not rule.train_type or train.type in rule.train_type)
    ]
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
            quantity = len(stops) - (_served(stops, _stations(case, train, route)) if route else 0)
        elif planned_min is None:
            quantity = 0
        else:
            quantity = max(0, _run_min(case, train, route) - planned_min) if route else planned_min
        cost += quantity * scenario.price(rule)
    return cost


def _miscounts(case: Case, plan: Plan) -> Iterator[str]:
    placed: Counter[str] = Counter()
    for assignment in plan.assignments:
        placed[assignment.train] += assignment.count
        if assignment.count < 1:
            yield f"{assignment.train} has an assignment of {assignment.count} trains."
    for name in sorted({*placed, *case.train}):
        runs = case.train[name].count if name in case.train else 0
        if placed[name] != runs:
            yield f"{name} stands for {runs} trains, but the plan has {placed[name]}."


def _bad_routes(case: Case, plan: Plan) -> Iterator[str]:
    for assignment in plan.assignments:
        train = case.train.get(assignment.train)
        if train and (fault := _route_fault(case, train, assignment)):
            yield f"{train.id} {fault}."


def _route_fault(case: Case, train: Train, assignment: Assignment) -> str | None:
    route, outcome = assignment.segments, assignment.outcome
    if (outcome == "cancelled") == bool(route):
        return f"is called {outcome}, but has {len(route)} segments"
    if not route:
        return None
    if train.route and (outcome == "planned") != (route == train.route):
        return f"is wrongly called {outcome}"
    here = train.origin
    for name in route:
        segment = case.segment.get(name)
        if segment is None or here not in (segment.start, segment.end):
            return f"cannot reach {name} from {here}"
        if segment.one_way and here != segment.start:
            return f"runs the wrong way on {name}"
        if route != train.route and not _fits(case, train, segment):
            return f"may not use {name}"
        here = segment.end if here == segment.start else segment.start
    return None if here == train.destination else f"ends at {here}"


def _fits(case: Case, train: Train, segment: Segment) -> bool:
    kind = case.train_type[train.type]
    return (
        (segment.electrified or not kind.electric)
        and (not kind.rail_types or segment.rail_type in ("", *kind.rail_types))
        and (kind.tonnes or 0) <= (segment.max_tonnes or inf)
        and (kind.length_m or 0) <= (segment.max_length_m or inf)
    )


def _overloaded(
    case: Case, scenario: Scenario, runs: Sequence[tuple[Train, Sequence[str], int]]
) -> dict[Place, int]:
    load: Counter[Place] = Counter()
    for train, route, count in runs:
        for place, passes in places(case, train, route).items():
            load[place] += passes * count
    return {place: n for place, n in load.items() if n > capacity(case, scenario, place)}


def _overloads(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    runs = [(case.train[a.train], a.segments, a.count) for a in plan.assignments]
    for place, load in _overloaded(case, scenario, runs).items():
        kind, name, _ = place
        yield f"The {kind} {name} takes {capacity(case, scenario, place)} trains, not {load}."


def _needless_moves(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    if scenario.move_any:
        return

    def hit(runs: Sequence[tuple[Train, Sequence[str], int]]) -> set[str]:
        over = _overloaded(case, scenario, runs).keys()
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


def _stations(case: Case, train: Train, route: Sequence[str]) -> list[str]:
    stations = [train.origin]
    for segment in map(case.segment.__getitem__, route):
        stations.append(segment.end if stations[-1] == segment.start else segment.start)
    return stations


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
        stations, at = _stations(case, train, train.route), [0]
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
        for name, entry in zip(route, _stations(case, train, route), strict=False)
    )


def _planned_min(case: Case, train: Train) -> float | None:
    if train.route:
        return _run_min(case, train, train.route)
    times, calls = _times(case, train), case.calls.get(train.id, ())
    ends = [calls[index].station for index, _, _ in times[:1] + times[1:][-1:]]
    if ends != [train.origin, train.destination]:
        return None
    return sum(arrives - leaves for (_, _, leaves), (_, arrives, _) in pairwise(times))
