"""Finding a plan for each aim, and setting them side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from threading import Event
from time import perf_counter

from solvers.railway import Case, Scenario
from solvers.repathing import Plan, Report
from solvers.rescheduling.plan import TimedPlan
from solvers.response.options import telling
from solvers.response.options.judge import Candidate, Judge
from solvers.response.options.option import AIMS, Aim, Option, Options
from solvers.response.options.timed_judge import TimedJudge
from solvers.response.solver import is_on_the_clock

_PRICING = ("w_high", "w_low", "expand", "expand_by_cost", "costs")
# A plan that is safer by less than this share is no other option.
_NEGLIGIBLE = 0.002
# Two searches on the clock end so far apart by chance.
_NEGLIGIBLE_ON_THE_CLOCK = 0.02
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

    Raises:
        InputError: A scenario names something that the case does not have.
    """
    started, given = perf_counter(), scenario or Scenario()
    scenario = given.model_copy(update={"pins": tuple(p for p in given.pins if not p.adopted)})
    judge = _judge(case, scenario, time_limit_s, stop)
    own = judge.solved(given, in_use)
    pool = [own if given == scenario else judge.solved(scenario)]
    searches = judge.searches(scenario, pool[0].report.plan)
    pool += [search() for search in searches if not judge.budget.is_spent]
    named = [(AIMS[aims[0]], tuple(aims), pool[i]) for i, aims in _winners(judge, pool).items()]
    alike = (i for i, (_, _, c) in enumerate(named) if _is_alike(c.report.plan, own.report.plan))
    if (used := next(alike, len(named))) == len(named):
        named.append((_IN_USE, (), own))
    elif isinstance(own.report.plan, TimedPlan):
        named[used] = *named[used][:2], own
    for name, other in (saved or {}).items():
        same_costs = other.model_copy(update={field: getattr(given, field) for field in _PRICING})
        named.append((name, (), _judge(case, other, time_limit_s, stop).saved(other, same_costs)))

    plans = [candidate.report.plan for _, _, candidate in named]
    regrets = judge.regrets(scenario, plans, (candidate.report.plan for candidate in pool))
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
    options = [replace(o, sentence=telling.sentence(case, o, options)) for o in options]
    recommended, why = telling.recommendation(case, options, None if given == scenario else used)
    return Options(
        options=tuple(options),
        recommended=recommended,
        why=why,
        differences=telling.differences(options),
        notes=(*telling.notes(case, scenario, options), *[_CUT_SHORT] * judge.budget.is_spent),
        seconds=perf_counter() - started,
    )


def _judge(case: Case, scenario: Scenario, time_limit_s: float, stop: Event | None) -> Judge:
    return (TimedJudge if is_on_the_clock(case, scenario) else Judge)(case, time_limit_s, stop)


def _winners(judge: Judge, pool: Sequence[Candidate]) -> dict[int, list[Aim]]:
    """The aims that each candidate serves best. One that is on offer already wins a tie."""
    measures: dict[Aim, Callable[[Candidate], float]] = {
        "cheapest": lambda c: c.figures.cost + c.report.plan.penalty,
        "passengers": lambda c: judge.harm(c.figures),
        "changes": lambda c: c.figures.rerouted,
        "safest": lambda c: c.figures.worst_cost + c.report.plan.penalty,
    }
    is_timed = isinstance(judge, TimedJudge)
    winners: dict[int, list[Aim]] = {}
    # The candidates come in the order of the aims, and an aim that was not sought has no winner.
    for aim, measure in list(measures.items())[: len(pool)]:
        ranks = [(round(measure(c), 2), round(c.report.plan.cost, 2)) for c in pool]
        best = ranks.index(min(ranks))
        slack = _NEGLIGIBLE * abs(pool[best].figures.worst_cost) if aim == "safest" else 0
        if is_timed and aim != "changes":
            slack = _NEGLIGIBLE_ON_THE_CLOCK * abs(
                ranks[best][0] - pool[best].report.plan.penalty * (aim != "passengers")
            )
        as_good = (index for index in winners or [0] if ranks[index][0] <= ranks[best][0] + slack)
        winners.setdefault(next(as_good, best), []).append(aim)
    return winners


def _is_alike(a: Plan, b: Plan) -> bool:
    one, other = (set(map(telling.what_runs, plan.assignments)) for plan in (a, b))
    return one == other


def _incident(case: Case, scenario: Scenario) -> set[object]:
    return {(c.segment, c.station, c.capacity, c.span) for c in scenario.closures_in(case)}
