"""Finding a plan for each aim, and setting them side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from time import perf_counter

from solvers.railway import Case, Scenario
from solvers.repathing import Plan, Report
from solvers.response.options import courses, explain
from solvers.response.options.evaluator import CandidatePlan, Evaluator
from solvers.response.options.option import Aim, Figures, Option, Options
from solvers.response.options.timed_evaluator import TimedEvaluator
from solvers.response.solver import is_on_the_clock

_PRICING = ("w_high", "w_low", "expand", "expand_by_cost", "costs")
# A plan whose worst case is cheaper by less than this share is no other option.
_NEGLIGIBLE = 0.002
# Nor is one that takes the same course of action, and serves its aim better by less than this.
_SLIGHT: dict[Aim, float] = {"cheapest": 0.05, "passengers": 0.05, "changes": 0.25, "safest": 0.15}
_CUT_SHORT = "The search was cut short, so there may be other options, or better ones."
_NO_RANGE = "Time ran out, so a best or worst case may leave out an earlier or later reopening."


def propose(
    case: Case,
    scenario: Scenario | None = None,
    *,
    saved: Mapping[str, Scenario] | None = None,
    in_use: Report | None = None,
    time_limit_s: float = 20,
    stop: Event | None = None,
) -> Options:
    """Different courses of action for an incident, among which is always the scenario's own plan.

    One is sought for each of four aims, and one without buses if the plan has any. All are priced
    on the costs of `scenario`. They keep its pins, but for those that were `adopted` from an
    option: that option is then the recommended one.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. None is the case's own closures.
        saved: Other scenarios, by name, whose plans are set beside those.
        in_use: What `respond` gave for the scenario, so that just that plan is compared.
        time_limit_s: For all the searches together.
        stop: Set it from another thread to end them early.

    Returns:
        The options with their figures, the cheapest first, and which one is recommended.

    Raises:
        InputError: A scenario names something that the case does not have.
    """
    started, given = perf_counter(), scenario or Scenario()
    scenario = given.model_copy(update={"pins": tuple(p for p in given.pins if not p.adopted)})
    evaluator = _evaluator(case, scenario, time_limit_s, stop)
    own = evaluator.solved(given, in_use)
    pool = [own if given == scenario else evaluator.solved(scenario)]
    by_rail = evaluator.without_buses(scenario, pool[0].report.plan)
    searches = evaluator.searches(scenario, pool[0].report.plan)
    for search in searches:
        if not evaluator.has_time_for(evaluator.plans_for_an_option):
            break
        pool.append(search())
    winners = _winners(evaluator, [*pool, *by_rail], sought=len(pool))
    pool += by_rail
    offered = [(tuple(aims), pool[i]) for i, aims in winners.items()]
    if all(courses.buses_in(candidate.report.plan) for _, candidate in offered):
        offered += [((), candidate) for candidate in by_rail]
    used = _place_of(evaluator, own, [candidate for _, candidate in offered])
    if used == len(offered):
        offered.append(((), own))
    elif isinstance(evaluator, TimedEvaluator):
        # Plans that are alike may differ in their times, and these are the ones on screen.
        offered[used] = offered[used][0], own
    names = courses.names([candidate.report.plan for _, candidate in offered])
    named = [(name, *entry) for name, entry in zip(names, offered, strict=True)]
    for name, other in (saved or {}).items():
        same_costs = other.model_copy(update={field: getattr(given, field) for field in _PRICING})
        named.append(
            (name, (), _evaluator(case, other, time_limit_s, stop).saved(other, same_costs))
        )

    plans = [candidate.report.plan for _, _, candidate in named]
    regrets = evaluator.regrets(scenario, plans, (candidate.report.plan for candidate in pool))
    options = [
        Option(
            name=name,
            aims=aims,
            purpose=explain.purpose(aims, evaluator.names),
            scenario=candidate.scenario,
            report=candidate.report,
            figures=replace(candidate.figures, regret=regret),
            is_comparable=_incident(case, candidate.scenario) == _incident(case, scenario),
            is_in_use=index == used,
        )
        for index, ((name, aims, candidate), regret) in enumerate(zip(named, regrets, strict=True))
    ]
    options = [replace(o, sentence=explain.sentence(case, o, options)) for o in options]
    recommended, why = explain.recommendation(case, options, None if given == scenario else used)
    notes = list(explain.notes(case, scenario, options))
    if not evaluator.has_all_ranges:
        notes.append(_NO_RANGE)
    if len(pool) - len(by_rail) <= len(searches) or evaluator.budget.is_spent:
        notes.append(_CUT_SHORT)
    return Options(
        options=tuple(options),
        recommended=recommended,
        why=why,
        differences=explain.differences(options),
        notes=tuple(notes),
        seconds=perf_counter() - started,
        timed_out=evaluator.timed_out,
    )


def _evaluator(
    case: Case, scenario: Scenario, time_limit_s: float, stop: Event | None
) -> Evaluator:
    return (TimedEvaluator if is_on_the_clock(case, scenario) else Evaluator)(
        case, time_limit_s, stop
    )


def _winners(
    evaluator: Evaluator, pool: Sequence[CandidatePlan], *, sought: int
) -> dict[int, list[Aim]]:
    """The aims that each candidate serves best. One that is on offer already wins a near tie."""
    measures: dict[Aim, Callable[[Figures], float]] = {
        "cheapest": lambda figures: figures.cost,
        "passengers": evaluator.harm,
        "changes": lambda figures: figures.rerouted,
        "safest": lambda figures: figures.worst_cost,
    }

    def value(aim: Aim, index: int) -> float:
        penalty = pool[index].report.plan.penalty if aim in ("cheapest", "safest") else 0
        return round(measures[aim](pool[index].figures) + penalty, 2)

    def is_as_good(aim: Aim, index: int, best: int) -> bool:
        share = shares.get(aim, evaluator.noise)
        if courses.is_same_course(pool[index].report.plan, pool[best].report.plan):
            share = _SLIGHT[aim]
        slack = share * abs(measures[aim](pool[best].figures))
        return value(aim, index) <= value(aim, best) + slack

    shares = {"changes": 0.0, "safest": max(_NEGLIGIBLE, evaluator.noise)}
    chosen: dict[Aim, int] = {}
    # The candidates come in the order of the aims, and an aim that was not sought has no winner.
    for aim in list(measures)[:sought]:
        ranks = [(value(aim, i), round(c.report.plan.cost, 2)) for i, c in enumerate(pool)]
        best = ranks.index(min(ranks))
        as_good = (i for i in chosen.values() or [0] if is_as_good(aim, i, best))
        chosen[aim] = next(as_good, best)
    winners: dict[int, list[Aim]] = {}
    for aim, index in chosen.items():
        # No option may bear the name of an aim that another beside it serves better.
        winners.setdefault(min([index, *chosen.values()], key=partial(value, aim)), []).append(aim)
    return winners


def _place_of(evaluator: Evaluator, own: CandidatePlan, proposals: Sequence[CandidatePlan]) -> int:
    """Which proposal the plan in use is. If it is none of them, its place is after the last."""

    gaps = {
        index: abs(other.figures.cost - own.figures.cost)
        for index, other in enumerate(proposals)
        if _is_alike(other.report.plan, own.report.plan)
    }
    near = [i for i, gap in gaps.items() if gap <= evaluator.noise * abs(own.figures.cost) + 0.5]
    return min(near, key=gaps.__getitem__, default=len(proposals))


def _is_alike(a: Plan, b: Plan) -> bool:
    one, other = (set(map(explain.what_runs, plan.assignments)) for plan in (a, b))
    return one == other and courses.buses_in(a) == courses.buses_in(b)


def _incident(case: Case, scenario: Scenario) -> set[object]:
    closures = ((c.segment, c.station, c.capacity, c.span) for c in scenario.closures_in(case))
    return {*closures, *scenario.restrictions_in(case), *scenario.late_trains_in(case)}
