"""From an incident with times to the same report that repathing gives."""

from collections.abc import Iterator, Sequence
from math import inf
from time import perf_counter

import numpy as np

from solvers.milp import Budget
from solvers.railway import Case, InputError, IssuedPlan, Pin, Problem, Scenario
from solvers.railway.fit import require_fit
from solvers.repathing import Assignment, Plan, Report
from solvers.repathing.report import BRIEF_REASONS, Explanation, cost_changes, solve_and_explain
from solvers.repathing.search import tolerance
from solvers.rescheduling import notes
from solvers.rescheduling.assignments import Assigner
from solvers.rescheduling.buses.service import add_buses
from solvers.rescheduling.explain import explanation
from solvers.rescheduling.issuing import issued_trains
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.plan import Holding, TimedAssignment, TimedPlan, bus_hours
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.scoring import Objective
from solvers.rescheduling.search import Search
from solvers.track.size import for_each_train
from solvers.track.timetable import absent_on, planned_runs
from solvers.track.track import Floats
from solvers.track.traffic import traffic_of

Priced = tuple[Explanation, Floats, Floats]
"""What some trains do, with the quantities of one of them as planned and now."""

_SHARE_WITH_BUSES = 0.85
"""Of the time, for the trains."""
_NO_ROOM = "no other train can take or give its set, or the line has no room for it"


def reschedule(
    case: Case,
    scenario: Scenario,
    budget: Budget,
    *,
    aim: Objective | None = None,
    start: Sequence[Pin] = (),
    refine: bool = True,
) -> Report:
    """Plan a timed incident. The report's plan is a `TimedPlan`.

    Args:
        case: The railway, of whose trains some must have times.
        scenario: The closures, prices and pins.
        budget: The time to search for. A first sound plan is made even if there is none.
        aim: What to minimise in addition to the cost. The plan's figures never include it.
        start: Another plan's decisions to try, as from `pins_of`. They bind nothing.
        refine: Whether to search beyond the first plans. Without that, the answer comes at once.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    started = perf_counter()
    require_fit(case, scenario)
    problem = _problem(case, scenario, aim or Objective())
    untimed, their_plan = _untimed(problem, scenario, budget.share(0.5))
    search = Search(problem, budget.share(_SHARE_WITH_BUSES) if scenario.buses.count else budget)
    held = search.run(start, refine=refine)
    timed_out = search.trials.budget.is_spent or bool(their_plan and their_plan.timed_out)
    buses, bus_saving_min = add_buses(problem, scenario, search, budget)
    hours = {scenario.buses.rule: bus_hours(buses)} if buses else {}
    hire = sum(scenario.price(rule) * count for rule, count in hours.items())

    timed_out |= budget.is_spent
    last_moment = for_each_train(case, len(problem.incident.affected), budget)
    assigner, trip_costs = Assigner(problem, last_moment), problem.trip_costs
    changed = list(assigner.changed())
    own = [(a, quantities) for a, quantities in changed if a.train in case.train]
    priced = [
        *((explanation(case, a), trip_costs.planned(Trip(a.train, a.day)), now) for a, now in own),
        *_unchanged(
            problem, {a.train for a, _ in own}, {trip.train for trip in assigner.pins_kept}
        ),
        *untimed,
    ]
    priced.sort(key=lambda entry: traffic_of(case).number[entry[0].assignment.train])
    counts = np.array([explained.assignment.count for explained, _, _ in priced])
    before, after = (counts @ np.array([entry[side] for entry in priced]) for side in (1, 2))
    passenger_min = problem.scorer.passenger_min()
    if passenger_min is not None:
        passenger_min = max(0.0, passenger_min - bus_saving_min)
    after += (passenger_min or 0) * trip_costs.a_passenger_minute
    cost = float(after @ trip_costs.prices) + hire

    added = float((after - before) @ trip_costs.prices) - _added(untimed, trip_costs.prices)
    added += hire
    least = problem.bound.least_cost(assigner.pins_kept, scenario.buses, budget=last_moment)
    gap = max(0.0, added - least)
    gap += their_plan.cost - their_plan.bound if their_plan else 0.0
    is_proven = gap <= tolerance(cost) + 1e-6 * (passenger_min or 0)
    set_aside = {**problem.pins.unfit} | {
        trip.train: f"it has already left, and {_NO_ROOM}"
        if problem.incident.position(trip)
        else _NO_ROOM
        for trip in problem.pins.broken_by(problem.draft.patterns)
    }
    everyone = [a for a, _ in changed]

    def by_rule(quantities: Floats) -> dict[str, float]:
        return {rule.id: q for rule, q in zip(case.cost_rules, quantities.tolist(), strict=False)}

    plan = TimedPlan(
        status="optimal" if is_proven else "feasible",
        cost=cost,
        bound=cost if is_proven else cost - gap,
        assignments=tuple(explained.assignment for explained, _, _ in priced),
        quantities=by_rule(after),
        unpriced_cancellations=round(after[-1]),
        penalty=float(after[-1] * trip_costs.prices[-1]),
        notes=(
            *notes.set_aside(problem, set_aside),
            *(their_plan.notes if their_plan else ()),
            *notes.notes(problem, scenario, everyone),
            *notes.idle_buses(problem, scenario, buses),
            *([BRIEF_REASONS] if assigner.is_cut_short else []),
        ),
        timed_out=timed_out and not is_proven,
        now=problem.incident.now,
        passenger_min=passenger_min,
        buses=buses,
        bus_saving_min=bus_saving_min,
        normal_at=_normal_at(problem, everyone),
        misplaced_sets=notes.misplaced_sets(problem),
        holding=Holding(cost - added + held.cost, held.passenger_min) if held else None,
        extra_trains=tuple(a for a in everyone if a.train not in case.train),
        uncounted=tuple(notes.uncounted(problem, everyone)),
        set_aside=set_aside,
        seconds=perf_counter() - started,
    )
    total, by_kind = cost_changes(case, scenario, by_rule(before), plan.quantities, hours)
    return Report(
        plan=plan,
        explanations=tuple(explained for explained, _, _ in priced),
        loads=problem.choices.capacity.loads(problem.draft.patterns),
        total=total,
        by_kind=by_kind,
    )


def _problem(case: Case, scenario: Scenario, aim: Objective) -> ReschedulingProblem:
    """If time has passed and nothing was issued, the trains have simply been held until now."""
    _require_known(case, scenario)
    problem = ReschedulingProblem(case, scenario, aim)
    if scenario.issued or problem.incident.now <= problem.incident.span[0]:
        return problem
    unattended = ReschedulingProblem(
        case, scenario.model_copy(update={"now": None, "pins": ()}), aim
    )
    Search(unattended, Budget(0)).only_hold()
    so_far = issued_trains(case, (a for a, _ in Assigner(unattended, Budget(0)).changed()))
    happened = IssuedPlan(time=problem.incident.now, trains=so_far)
    return ReschedulingProblem(
        case, scenario.model_copy(update={"issued": happened}), aim, is_issued=False
    )


def _require_known(case: Case, scenario: Scenario) -> None:
    timed = {*planned_runs(case), *(train.id for train in scenario.insertion.accepted)}
    issued = scenario.issued.trains if scenario.issued else ()
    for what, trains in (
        ("is given as late", scenario.late_trains_in(case)),
        ("is in the issued plan", issued),
    ):
        if unknown := [row.train for row in trains if row.train not in timed]:
            cause = f'Train "{unknown[0]}" {what}, but the timetable has no times for it.'
            raise InputError([Problem(cause, "Use a train of this case's timetable.")])
        for row in trains:
            if row.train in absent_on(case, row.day):
                cause = f'Train "{row.train}" {what} on day {row.day}, when it does not run.'
                raise InputError([Problem(cause, "Give one of its day_offsets as the day.")])
    for run in scenario.issued.buses if scenario.issued else ():
        if not case.station.keys() >= {run.origin, run.destination}:
            cause = f"The issued plan sends bus {run.bus} to a station that the case does not have."
            raise InputError([Problem(cause, "Use a plan that was made for this case.")])


def _added(priced: Sequence[Priced], prices: Floats) -> float:
    return sum(
        explained.assignment.count * float((now - was) @ prices) for explained, was, now in priced
    )


def _normal_at(problem: ReschedulingProblem, changed: Sequence[TimedAssignment]) -> float | None:
    """When the line is open, and the last changed train has arrived or would have if it ran."""
    incident = problem.incident
    if incident.span[1] == inf and incident.affected:
        return None
    due = (float(incident.run(Trip(a.train, a.day)).arrives[-1]) for a in changed)
    arrivals = (part.calls[-1].arrives for a in changed for part in a.parts)
    return (
        max([incident.span[1] if incident.span[1] < inf else -inf, *due, *arrivals])
        if changed
        else None
    )


def _unchanged(
    problem: ReschedulingProblem, changed: set[str], pinned: set[str]
) -> Iterator[Priced]:
    case, tariff, prices = (
        problem.incident.case,
        problem.trip_costs.tariff,
        problem.trip_costs.prices,
    )
    runs = planned_runs(case)
    for train, planned in zip(case.trains, tariff.planned, strict=True):
        if (run := runs.get(train.id)) and train.id not in changed:
            quantities = planned if train.route else tariff.along(run.type, run.arcs)
            same = Assignment(
                train=train.id,
                count=train.count,
                outcome="planned",
                segments=train.route or tariff.track.segment_ids(run.arcs),
                cost=float(quantities @ prices),
                pinned=train.id in pinned,
            )
            yield Explanation(same, "", ""), quantities, quantities


def _untimed(
    problem: ReschedulingProblem, scenario: Scenario, budget: Budget
) -> tuple[list[Priced], Plan | None]:
    """Trains with no times meet only the closures with none, and are repathed as usual."""
    case, tariff = problem.incident.case, problem.trip_costs.tariff
    runs, traffic = planned_runs(case), traffic_of(case)
    if all(train.id in runs or not train.count for train in case.trains):
        return [], None
    pins = tuple(pin for pin in scenario.pins if pin.train not in runs)
    closures = problem.incident.network.all_day
    scenario = scenario.model_copy(update={"closures": closures, "pins": pins, "move_any": False})
    report = solve_and_explain(case, scenario, budget)
    priced = []
    for explained in report.explanations:
        train, row = (
            case.train[explained.assignment.train],
            traffic.number[explained.assignment.train],
        )
        if train.id not in runs:
            journey = traffic.journey(row)
            arcs = tariff.track.arcs(train.origin, explained.assignment.segments)
            now = tariff.running(journey, arcs) if arcs else tariff.cancelling(journey)
            priced.append((explained, tariff.planned[row] if train.route or not arcs else now, now))
    return priced, report.plan
