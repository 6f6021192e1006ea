"""Checks a holiday plan against the tables alone. It shares no code with the solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import inf, isclose

from solvers import audit
from solvers.holiday.plan import OtherTrains, Plan, Service
from solvers.railway import Case, Demand, Scenario, Train

_SLACK = 0.01


def check(
    case: Case,
    scenario: Scenario | None,
    plan: Plan,
    *,
    demand: Sequence[Demand] | None = None,
    besides: OtherTrains = (),
) -> list[str]:
    """Find every way in which a plan breaks the rules or misstates its figures.

    Args:
        case: The railway, its train types and the demand.
        scenario: The one that the plan was made for.
        plan: A plan from `solve` or `trade_off`.
        demand: What the solver was given as `demand`.
        besides: What the solver was given as `besides`.

    Returns:
        Each fault in words. A sound plan has none.
    """
    scenario = scenario or Scenario()
    rows = case.demand if demand is None else demand
    faults = [
        f"{train.origin} to {train.destination} by {train.type} {fault}."
        for train in plan.trains
        if (fault := _service_fault(case, scenario, train))
    ]
    return faults or [
        *_bad_counts(case, scenario, plan, rows),
        *_overloads(case, scenario, plan, besides),
        *_bad_passengers(case, scenario, plan, rows),
        *_bad_costs(case, scenario, plan),
    ]


def _as_train(service: Service) -> Train:
    return Train(id="?", type=service.type, origin=service.origin, destination=service.destination)


def _closed(case: Case, scenario: Scenario) -> set[str | None]:
    return {closure.station for closure in scenario.closures_in(case) if closure.capacity == 0}


def _service_fault(case: Case, scenario: Scenario, service: Service) -> str | None:
    if service.type not in case.train_type or not case.train_type[service.type].seats:
        return "is of no type with seats"
    if any(count < 0 or count % 1 for count in (service.loaded, service.empty)):
        return "is not a whole number of trains"
    passed, train = [service.origin], _as_train(service)
    for name in service.segments:
        segment = case.segment.get(name)
        if segment is None or (onward := segment.exit_from(passed[-1])) is None:
            return f"cannot enter {name} from {passed[-1]}"
        if not audit.fits(case, train, segment, may_detach=False):
            return f"may not use {name}"
        passed.append(onward)
    if not case.segments:
        passed.append(service.destination)
    if passed[-1] != service.destination:
        return f"ends at {passed[-1]}"
    if closed := _closed(case, scenario).intersection(passed):
        return f"passes {closed.pop()}, which is closed"
    between = iter(passed[1:-1] if scenario.demand.through else ())
    ends = (*service.stops[:1], *service.stops[-1:])
    if ends != (passed[0], passed[-1]) or not all(s in between for s in service.stops[1:-1]):
        return "has stops that it cannot make"
    return None


def _bad_counts(
    case: Case, scenario: Scenario, plan: Plan, rows: Sequence[Demand]
) -> Iterator[str]:
    running: Counter[tuple[str, str]] = Counter()
    surplus: Counter[tuple[str, str]] = Counter()
    for train in plan.trains:
        running[train.origin, train.destination] += (count := train.loaded + train.empty)
        surplus[train.type, train.origin] -= count
        surplus[train.type, train.destination] += count
    for row in rows:
        count, name = running[row.origin, row.destination], f"{row.origin} to {row.destination}"
        if row.max_trains is not None and count > row.max_trains:
            yield f"{name} has {count} trains, above its maximum of {row.max_trains}."
        if count < row.min_trains and _can_run(case, scenario, row):
            yield f"{name} has {count} trains, below its minimum of {row.min_trains}."
    empty = {(train.origin, train.destination) for train in plan.trains if train.empty}
    for a, b in sorted(empty):
        if a < b and (b, a) in empty:
            yield f"Empty trains run both ways between {a} and {b}."
    for (kind, station), count in surplus.items():
        if count and scenario.demand.return_sets:
            yield f"The sets of {kind} at {station} change by {count:+}, though all must return."


def _can_run(case: Case, scenario: Scenario, row: Demand) -> bool:
    """Whether some type with seats has a price and an open route for the pair."""
    import networkx as nx

    ends, closed = {row.origin, row.destination}, _closed(case, scenario)
    priced = {cost.train_type for cost in case.run_costs if {cost.start, cost.end} == ends}
    for kind in case.train_types:
        if not kind.seats or ends & closed or (case.run_costs and kind.id not in priced):
            continue
        train = Train(id="?", type=kind.id, origin=row.origin, destination=row.destination)
        graph = nx.DiGraph(
            (entry, onward)
            for segment in case.segments
            if audit.fits(case, train, segment, may_detach=False)
            and audit.capacity(case, scenario, ("segment", segment.id, ""))
            for entry in {segment.start, segment.end} - closed
            if (onward := segment.exit_from(entry))
        )
        graph.add_nodes_from(ends)
        if not case.segments or nx.has_path(graph, row.origin, row.destination):
            return True
    return False


def _overloads(case: Case, scenario: Scenario, plan: Plan, besides: OtherTrains) -> Iterator[str]:
    def on_segments(runs: OtherTrains) -> Counter[audit.Place]:
        load: Counter[audit.Place] = Counter()
        for origin, route, count in runs:
            for name, entry in zip(route, case.stations_along(origin, route), strict=False):
                load["segment", name, "" if case.segment[name].is_single else entry] += count
        return load

    runs = [(train.origin, train.segments, train.loaded + train.empty) for train in plan.trains]
    load, taken = on_segments(runs), on_segments(besides)
    for origin, _, count in runs if case.stations else ():
        load["station", origin, ""] += count
    for place, count in load.items():
        if count > (room := max(0, audit.capacity(case, scenario, place) - taken[place])):
            yield f"The {place[0]} {place[1]} has room for {room} trains, not {count}."


def _bad_passengers(
    case: Case, scenario: Scenario, plan: Plan, rows: Sequence[Demand]
) -> Iterator[str]:
    due = {(row.origin, row.destination): row.passengers * scenario.demand.surge for row in rows}
    served = {(pair.origin, pair.destination): pair.served for pair in plan.pairs}
    if served.keys() != due.keys():
        yield "The plan's pairs are not those of the demand."
        return
    for pair in plan.pairs:
        name, count = f"{pair.origin} to {pair.destination}", due[pair.origin, pair.destination]
        if abs(pair.passengers - count) > _SLACK or not 0 <= pair.served <= count + _SLACK:
            yield f"{name} has {count:g} passengers, not {pair.served:g} of {pair.passengers:g}."
        if abs(pair.load_factor * pair.seats - pair.served) > _SLACK or pair.load_factor > 1:
            yield f"{name} has a wrong load factor."
    if abs((left := sum(due.values()) - sum(served.values())) - plan.unserved) > _SLACK:
        yield f"The plan leaves {left:g} unserved, not {plan.unserved:g}."
    if (standing := sum(served.values()) - _most_seated(case, plan, served)) > _SLACK:
        yield f"{standing:g} of the passengers called served have no seat."
    most = scenario.demand.max_unserved
    if most is not None and left > most + _SLACK:
        yield f"The plan leaves {left:g} unserved, but only {most:g} may be."


def _most_seated(case: Case, plan: Plan, served: dict[tuple[str, str], float]) -> float:
    """How many of those called served can be given a seat on one train all the way."""
    from scipy import optimize, sparse

    room: dict[object, float] = {ends: max(0, count) for ends, count in served.items()}
    users, rides = defaultdict(list), 0
    for number, train in enumerate(plan.trains):
        for (first, a), (last, b) in combinations(enumerate(train.stops), 2):
            if (a, b) in served:
                legs = [(number, leg) for leg in range(first, last)]
                room |= dict.fromkeys(legs, train.loaded * (case.train_type[train.type].seats or 0))
                for limit in ((a, b), *legs):
                    users[limit].append(rides)
                rides += 1
    if not rides:
        return 0.0
    matrix = sparse.lil_array((len(users), rides))
    for row, columns in enumerate(users.values()):
        matrix[row, columns] = 1
    return -float(optimize.linprog([-1] * rides, matrix, [room[limit] for limit in users]).fun)


def _bad_costs(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    costs = [_cost(case, scenario, train) for train in plan.trains]
    for train, cost in zip(plan.trains, costs, strict=True):
        if not isclose(cost, train.cost, abs_tol=_SLACK):
            yield f"{train.origin} to {train.destination} costs {cost:.2f}, not {train.cost:.2f}."
    if not isclose(sum(costs), plan.cost, abs_tol=_SLACK):
        yield f"The plan costs {sum(costs):.2f}, not {plan.cost:.2f}."
    if plan.bound > plan.cost or (plan.status == "optimal" and plan.bound < plan.cost - _SLACK):
        yield f"A bound of {plan.bound:.2f} does not fit a plan that is called {plan.status}."


def _cost(case: Case, scenario: Scenario, train: Service) -> float:
    """The cost of a service, which is infinite where the run_costs table leaves it out."""
    count, ends = train.loaded + train.empty, {train.origin, train.destination}
    fixed = count * case.train_type[train.type].fixed_cost
    for row in case.run_costs:
        if row.train_type == train.type and {row.start, row.end} == ends:
            empty = row.loaded_cost if row.empty_cost is None else row.empty_cost
            return fixed + train.loaded * row.loaded_cost + train.empty * empty
    if case.run_costs:
        return inf
    return fixed + count * sum(
        scenario.price(rule) * (segment.length_km if rule.per == "km" else 1)
        for segment in map(case.segment.__getitem__, train.segments)
        for rule in case.cost_rules
        if rule.follows_track and rule.charges(train.type) and rule.matches(segment)
    )
