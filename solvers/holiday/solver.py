"""Planning a holiday's trains: one plan, or the whole trade-off."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from math import ceil, inf
from threading import Event
from time import perf_counter

from solvers.holiday import search
from solvers.holiday.candidates import Candidates
from solvers.holiday.explain import explained_plan, why_no_train
from solvers.holiday.greedy import greedy_allocation
from solvers.holiday.model import TOLERANCE, Model
from solvers.holiday.plan import OtherTrains, Plan
from solvers.milp import Budget
from solvers.railway import Case, Demand, InputError, Problem, Scenario
from solvers.railway.fit import require_fit
from solvers.railway.problems import suggestion

_MOST_NAMED = 6


def solve(
    case: Case,
    scenario: Scenario | None = None,
    *,
    demand: Sequence[Demand] | None = None,
    besides: OtherTrains = (),
    time_limit_s: float = 30,
    stop: Event | None = None,
) -> Plan:
    """Find the cheapest plan that leaves at most the scenario's `max_unserved` behind.

    With no such limit, it leaves as few as possible.

    Args:
        case: The railway, its train types and the demand.
        scenario: The closures, and under `demand` the surge and the rules. None is the case's own
            closures.
        demand: Rows that replace the case's `demand` table.
        besides: Other trains, as origin, segment ids and count, which use up segment capacity
            first. The case's own trains are not counted.
        time_limit_s: How long to search. If the model finds no plan by then, a simple rule does.
        stop: Set it from another thread to end the search early.

    Returns:
        The trains to run, who is served for each pair of stations, and the limits that they meet.

    Raises:
        InputError: There is no demand or no train type with seats, the input does not fit the case,
            or no plan is found that keeps to `max_unserved`.
    """
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    scenario = scenario or Scenario()
    model = Model(candidates := _candidates(case, scenario, demand, besides, budget))
    most = scenario.demand.max_unserved
    if most is None:
        point = search.fewest_unserved(model, budget)
    else:
        point = _leaving_at_most(model, most, budget)
    point = search.tidied(model, point, budget, fill=most is not None)
    return explained_plan(
        candidates, point, tuple(_notes(candidates, scenario)), perf_counter() - started
    )


def trade_off(
    case: Case,
    scenario: Scenario | None = None,
    *,
    demand: Sequence[Demand] | None = None,
    besides: OtherTrains = (),
    points: int = 12,
    time_limit_s: float = 8,
    stop: Event | None = None,
    progress: Callable[[tuple[Plan, ...]], None] | None = None,
) -> tuple[Plan, ...]:
    """Trade cost against unserved passengers. The scenario's `max_unserved` is ignored.

    Args:
        case: The railway, its train types and the demand.
        scenario: As for `solve`.
        demand: As for `solve`.
        besides: As for `solve`.
        points: The most plans to give.
        time_limit_s: For all the plans together.
        stop: Set it from another thread to end the search early.
        progress: Is given the curve so far each time a plan is found.

    Returns:
        Plans of which none is better than another, from the cheapest to the fewest unserved.

    Raises:
        InputError: There is no demand or no train type with seats, the input does not fit the case,
            or `points` is below 2.
    """
    if points < 2:
        raise InputError([Problem("A curve has two ends.", "Ask for at least 2 points.")])
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    scenario = scenario or Scenario()
    candidates = _candidates(case, scenario, demand, besides, budget)
    notes, found, plans = tuple(_notes(candidates, scenario)), [], {}
    curve: tuple[Plan, ...] = ()
    for point in search.curve(Model(candidates), points, budget):
        found.append(point)
        plans[id(point)] = explained_plan(candidates, point, notes, perf_counter() - started)
        curve = tuple(plans[id(kept)] for kept in search.undominated(found))
        if progress:
            progress(curve)
    return curve


def _leaving_at_most(model: Model, most: float, budget: Budget) -> search.ParetoPoint:
    allocation, bound = model.best("cost", budget.share(0.85), unserved=most)
    if allocation is None and bound < inf:
        greedy = greedy_allocation(model.candidates, most)
        allocation = greedy if greedy and greedy.unserved <= most + TOLERANCE else None
    if allocation:
        return search.ParetoPoint(allocation, bound)
    fullest = search.fewest_unserved(model, budget)
    if fullest.allocation.unserved <= most + TOLERANCE:
        return search.ParetoPoint(fullest.allocation, bound)
    if bound < inf:
        raise search.out_of_time()
    plan = explained_plan(model.candidates, fullest, (), 0)
    least, reasons = ceil(plan.unserved), list(dict.fromkeys(_reasons(model.candidates, plan)))
    if more := reasons[_MOST_NAMED:]:
        reasons[_MOST_NAMED:] = [f"Other pairs left short: {len(more)}."]
    cause = (
        f"No plan leaves only {most:,.12g} unserved: the least "
        f"{'possible' if fullest.is_fewest else 'found'} is {least:,}. {' '.join(reasons)}"
    )
    raise InputError([Problem(cause, f"Allow {least:,} unserved, or ease these limits.")])


def _reasons(candidates: Candidates, plan: Plan) -> Iterator[str]:
    for pair in sorted(plan.pairs, key=lambda pair: pair.served - pair.passengers):
        if pair.reason:
            yield f"{candidates.label((pair.origin, pair.destination))}: {pair.reason}"


def _candidates(
    case: Case,
    scenario: Scenario,
    demand: Sequence[Demand] | None,
    besides: OtherTrains,
    budget: Budget,
) -> Candidates:
    require_fit(case, scenario)
    if problems := list(_problems(case, demand, besides)):
        raise InputError(problems)
    rows = case.demand if demand is None else demand
    return Candidates(case, scenario, rows, besides, budget.with_grace())


def _problems(
    case: Case, demand: Sequence[Demand] | None, besides: OtherTrains
) -> Iterator[Problem]:
    if demand is None and not case.demand:
        remedy = "Add a demand table, with the columns origin, destination and passengers."
        yield Problem("The case has no demand to plan trains for.", remedy)
    if not any(kind.seats for kind in case.train_types):
        remedy = "Give the seats of at least one type."
        yield Problem("No train type has seats.", remedy, "train_types", column="seats")
    pairs = Counter((row.origin, row.destination) for row in demand or ())
    for (origin, destination), rows in pairs.items():
        if rows > 1:
            cause = f'The demand has {rows} rows from "{origin}" to "{destination}".'
            yield Problem(cause, "Add them up in one row.")
    stations = [name for ends in pairs for name in ends if case.stations]
    for noun, known, names in (
        ("station", case.station, stations + [origin for origin, _, _ in besides]),
        ("segment", case.segment, [name for _, route, _ in besides for name in route]),
    ):
        for name in dict.fromkeys(name for name in names if name not in known):
            remedy = f"{suggestion(name, known)}Use an id from the {noun}s table."
            yield Problem(f'The case has no {noun} "{name}".', remedy)


def _notes(candidates: Candidates, scenario: Scenario) -> Iterator[str]:
    case = candidates.case
    yield from scenario.closures_only_notes(case)
    if any(closure.is_timed for closure in scenario.closures_in(case)):
        yield "These trains keep clear of closed places at all hours."
    if not case.run_costs:
        priced = "by the cost rules on its route" if case.segments else "at its fixed cost alone"
        yield f"The case gives no prices between stations, so each train is priced {priced}."
    if candidates.changes.through and not case.segments:
        yield "The case has no segments, so trains have no intermediate stops to serve."
    if candidates.is_pruned:
        yield "Only runs with demand, their way back, and runs between near stations were tried."
    for ends, row in candidates.rows.items():
        if row.min_trains and ends not in candidates.minimums:
            reason = why_no_train(candidates, ends)
            yield f"The minimum service {candidates.label(ends)} cannot run. {reason}"
