"""From a case and a scenario to a plan."""

from collections import defaultdict
from collections.abc import Iterator
from threading import Event
from time import perf_counter

import numpy as np

from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.repathing.model import Model
from solvers.repathing.plan import Assignment, Outcome, Plan
from solvers.repathing.search import Search, Solution, tolerance
from solvers.track.doubts import doubt_notes
from solvers.track.master import Choice, RouteColumn
from solvers.track.track import Floats

DEFAULT_TIME_LIMIT_S = 30.0


def solve(
    case: Case,
    scenario: Scenario | None = None,
    *,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
) -> Plan:
    """Find the cheapest way to run or cancel the trains that the closures affect.

    Every closure is taken to last the whole period.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. None is the case's own closures.
        time_limit_s: How long to search for a better plan.
        stop: Set it from another thread to end the search early.

    Returns:
        The best plan found, with a bound on what any plan could cost.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    return solve_model(Model(case, scenario or Scenario()), budget, started)


def solve_model(model: Model, budget: Budget, started: float) -> Plan:
    prices = model.prices()
    return make_plan(model, Search(model).run(prices, budget), prices, started)


def make_plan(model: Model, solution: Solution, prices: Floats, started: float) -> Plan:
    """Put the movable trains' solution together with the trains that stay or are pinned."""
    trains = model.case.trains
    planned_costs = (model.tariff.planned @ prices).tolist()
    by_row = defaultdict(list)
    for row in np.flatnonzero(model.staying).tolist():
        by_row[row].append(
            Assignment(
                train=trains[row].id,
                count=int(model.staying[row]),
                outcome="planned",
                segments=trains[row].route,
                cost=planned_costs[row],
            )
        )
    for row, count, route in model.pinned:
        by_row[row].append(_assign(model, row, count, route, prices, pinned=True))
    for row, count, route in _share_out(model, solution.choice, prices):
        by_row[row].append(_assign(model, row, count, route, prices, pinned=False))

    quantities = model.settled + solution.quantities
    cost = float(quantities @ prices)
    assignments = tuple(a for row in sorted(by_row) for a in by_row[row])
    diverted = ((a.train, a.segments) for a in assignments if a.outcome == "diverted")
    return Plan(
        status="optimal" if solution.is_proven else "feasible",
        cost=cost,
        bound=cost if solution.is_proven else cost - (solution.cost - solution.bound),
        assignments=assignments,
        quantities={r.id: q for r, q in zip(model.tariff.rules, quantities.tolist(), strict=False)},
        unpriced_cancellations=round(quantities[-1]),
        penalty=float(quantities[-1] * prices[-1]),
        notes=(*doubt_notes(model.case, diverted), *model.notes),
        timed_out=solution.timed_out,
        seconds=perf_counter() - started,
    )


def _share_out(
    model: Model, choice: Choice, prices: Floats
) -> Iterator[tuple[int, int, RouteColumn]]:
    """Hand each flow's routes to its rows: the planned route, then the cheapest, to the fullest."""

    def preference(entry: tuple[int, RouteColumn]) -> tuple[bool, bool, float]:
        index, route = entry
        is_planned = route.arcs == model.flows[index].journey.planned
        return not route.arcs, not is_planned, route.cost(prices)

    def emptiness(entry: tuple[int, int]) -> float:
        return -(model.case.trains[entry[0]].passengers or 0)

    waiting = [dict(sorted(flow.rows, key=emptiness)) for flow in model.flows]
    for index, route in sorted(choice, key=preference):
        places = choice[index, route]
        for row, trains in waiting[index].items():
            if taken := min(places, trains):
                yield row, taken, route
                waiting[index][row] -= taken
                places -= taken


def _assign(
    model: Model, row: int, count: int, route: RouteColumn, prices: Floats, *, pinned: bool
) -> Assignment:
    track, journey = model.track, model.traffic.journey(row)
    cost = route.cost(prices)
    outcome: Outcome = "cancelled"
    added_km = added_min = 0.0
    missed: tuple[int, ...] = ()
    if route.arcs:
        usual = journey.planned
        if not usual:
            # A train with no planned route is measured against its best on the whole network.
            best = model.cheapest(journey, prices, track.allowed(journey.type)) or route
            usual = route.arcs if cost <= best.cost(prices) + tolerance(cost) else best.arcs
        outcome = "planned" if route.arcs == usual else "diverted"
        new, old, minutes = np.array(route.arcs), np.array(usual), journey.minutes(track)
        added_km = float(track.km[new].sum() - track.km[old].sum())
        planned_min = minutes[old].sum() if journey.planned_min is None else journey.planned_min
        added_min = float(minutes[new].sum() - planned_min)
        if journey.stops:
            missed = journey.missed_stops(track.stations(route.arcs))
    return Assignment(
        train=model.case.trains[row].id,
        count=count,
        outcome=outcome,
        segments=track.segment_ids(route.arcs),
        cost=cost,
        added_km=added_km,
        added_min=added_min,
        missed_stops=tuple(model.case.stations[stop].id for stop in missed),
        pinned=pinned,
    )
