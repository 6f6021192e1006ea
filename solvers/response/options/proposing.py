"""Finding a plan for each aim, and setting them side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from time import perf_counter

from solvers.railway import Case, Scenario
from solvers.repathing import Plan, Report
from solvers.response.options import explain
from solvers.response.options.evaluator import CandidatePlan, Evaluator
from solvers.response.options.option import Aim, Figures, Option, Options
from solvers.response.options.timed_evaluator import TimedEvaluator
from solvers.response.solver import is_on_the_clock

_PRICING = ("w_high", "w_low", "expand", "expand_by_cost", "costs")
# A plan that is safer by less than this share is no other option.
_NEGLIGIBLE = 0.002
_IN_USE = "The plan in use"
_CUT_SHORT = "The search was cut short, so there may be other options, and regrets may be larger."


def propose(
    case: Case,
    scenario: Scenario | None = None,
    *,
    saved: Mapping[str, Scenario] | None = None,
    in_use: Report | None = None,
    time_limit_s: float = 20,
    stop: Event | None = None,
) -> Options:
    """Up to four answers to an incident, among which is always the scenario's own plan.

    All are priced on the costs of `scenario`. The four keep its pins, but for those that were
    `adopted` from an option: that option is then the recommended one.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. None is the case's own closures.
        saved: Other scenarios, by name, whose plans are set beside the four.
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
    searches = evaluator.searches(scenario, pool[0].report.plan)
    pool += [search() for search in searches if not evaluator.budget.is_spent]
    winners = _winners(evaluator, pool)
    named = [(evaluator.names[aims[0]], tuple(aims), pool[i]) for i, aims in winners.items()]
    used = _place_of(evaluator, own, [candidate for _, _, candidate in named])
    if used == len(named):
        named.append((_IN_USE, (), own))
    elif isinstance(evaluator, TimedEvaluator):
        # Plans that are alike may differ in their times, and these are the ones on screen.
        named[used] = *named[used][:2], own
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
    notes = list(explain.notes(case, scenario, options, evaluator.names))
    if evaluator.budget.is_spent:
        notes.append(_CUT_SHORT)
    return Options(
        options=tuple(options),
        recommended=recommended,
        why=why,
        differences=explain.differences(options),
        notes=tuple(notes),
        seconds=perf_counter() - started,
    )


def _evaluator(
    case: Case, scenario: Scenario, time_limit_s: float, stop: Event | None
) -> Evaluator:
    return (TimedEvaluator if is_on_the_clock(case, scenario) else Evaluator)(
        case, time_limit_s, stop
    )


def _winners(evaluator: Evaluator, pool: Sequence[CandidatePlan]) -> dict[int, list[Aim]]:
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

    shares = {"changes": 0.0, "safest": max(_NEGLIGIBLE, evaluator.noise)}
    chosen: dict[Aim, int] = {}
    # The candidates come in the order of the aims, and an aim that was not sought has no winner.
    for aim in list(measures)[: len(pool)]:
        ranks = [(value(aim, i), round(c.report.plan.cost, 2)) for i, c in enumerate(pool)]
        best = ranks.index(min(ranks))
        slack = shares.get(aim, evaluator.noise) * abs(measures[aim](pool[best].figures))
        as_good = (i for i in chosen.values() or [0] if ranks[i][0] <= ranks[best][0] + slack)
        chosen[aim] = next(as_good, best)
    winners: dict[int, list[Aim]] = {}
    for aim, index in chosen.items():
        # No option may bear the name of an aim that another beside it serves better.
        rivals = chosen.values() if evaluator.noise else ()
        winners.setdefault(min([index, *rivals], key=partial(value, aim)), []).append(aim)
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
    return one == other


def _incident(case: Case, scenario: Scenario) -> set[object]:
    closures = ((c.segment, c.station, c.capacity, c.span) for c in scenario.closures_in(case))
    return {*closures, *scenario.restrictions_in(case), *scenario.late_trains_in(case)}
