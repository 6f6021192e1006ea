"""Finding a plan for each aim, and setting them side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from threading import Event
from time import perf_counter

from solvers.railway import Case, Scenario, Train
from solvers.repathing import Plan
from solvers.repathing.plan import LOST, Outcome
from solvers.response.options import telling
from solvers.response.options.biased import biased_plan
from solvers.response.options.judge import Candidate, Judge, leaning
from solvers.response.options.option import AIMS, Aim, Option, Options

_PRICING = ("w_high", "w_low", "expand", "expand_by_cost", "costs")
# So many passengers outweigh any money. With fewer, the sums would outgrow the solver's precision.
_DECISIVE_PASSENGERS = 50
# A plan that is safer by less than this share is no other option.
_NEGLIGIBLE = 0.002
_IN_USE = "The plan in use"
_CUT_SHORT = "The search was cut short, so there may be other options, and regrets may be larger."


def propose(
    case: Case,
    scenario: Scenario | None = None,
    *,
    saved: Mapping[str, Scenario] | None = None,
    time_limit_s: float = 20,
    stop: Event | None = None,
) -> Options:
    """Up to four answers to an incident, and the plans of the scenarios in `saved`, by name.

    All are priced on the costs of `scenario`. The four keep its pins, but for those that were
    `adopted` from an option: that option is then the recommended one.
    """
    started, given = perf_counter(), scenario or Scenario()
    scenario = given.model_copy(update={"pins": tuple(p for p in given.pins if not p.adopted)})
    judge = Judge(case, time_limit_s, stop)
    pool = _candidates(judge, scenario)
    named = [(AIMS[aims[0]], tuple(aims), pool[i]) for i, aims in _winners(case, pool).items()]
    chosen = None
    if given != scenario:
        in_use = judge.measure(given)
        alike = (
            i for i, (_, _, c) in enumerate(named) if _is_alike(c.report.plan, in_use.report.plan)
        )
        chosen = next(alike, len(named))
        named += [(_IN_USE, (), in_use)] * (chosen == len(named))
    for name, other in (saved or {}).items():
        same_costs = other.model_copy(update={field: getattr(given, field) for field in _PRICING})
        named.append((name, (), judge.replayed(judge.plan(other), same_costs)))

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
        )
        for (name, aims, candidate), regret in zip(named, regrets, strict=True)
    ]
    options = [replace(o, sentence=telling.sentence(case, o, options)) for o in options]
    recommended, why = telling.recommendation(case, options, chosen)
    return Options(
        options=tuple(options),
        recommended=recommended,
        why=why,
        differences=telling.differences(options),
        notes=(*telling.notes(case, scenario, options), *[_CUT_SHORT] * judge.budget.is_spent),
        seconds=perf_counter() - started,
    )


def _candidates(judge: Judge, scenario: Scenario) -> list[Candidate]:
    """The plan that each aim leads to, the cheapest first."""
    case = judge.case
    has_figures = any(train.passengers for train in case.trains)

    def for_passengers(train: Train, outcome: Outcome) -> float:
        weight = (train.passengers or 0) / _DECISIVE_PASSENGERS if has_figures else 1
        return weight * ((outcome != "planned") + (outcome in LOST))

    def for_routes(_: Train, outcome: Outcome) -> float:
        return outcome not in ("planned", "held")

    biases = for_passengers, for_routes
    searches = [partial(biased_plan, case, scenario, b, judge.limit_s, judge.stop) for b in biases]
    searches.append(partial(judge.plan, leaning(case, scenario, 1)))
    rivals = (judge.replayed(find(), scenario) for find in searches if not judge.budget.is_spent)
    return [judge.measure(scenario), *rivals]


def _winners(case: Case, pool: Sequence[Candidate]) -> dict[int, list[Aim]]:
    """The aims that each candidate serves best. One that is on offer already wins a tie."""
    has_figures = any(train.passengers for train in case.trains)
    measures: dict[Aim, Callable[[Candidate], float]] = {
        "cheapest": lambda c: c.report.plan.cost,
        "passengers": lambda c: (
            c.figures.passengers + c.figures.stranded if has_figures else c.figures.lost
        ),
        "changes": lambda c: c.figures.rerouted,
        "safest": lambda c: c.figures.worst_cost + c.report.plan.penalty,
    }
    winners: dict[int, list[Aim]] = {}
    # The candidates come in the order of the aims, and an aim that was not sought has no winner.
    for aim, measure in list(measures.items())[: len(pool)]:
        ranks = [(round(measure(c), 2), round(c.report.plan.cost, 2)) for c in pool]
        best = ranks.index(min(ranks))
        slack = _NEGLIGIBLE * abs(pool[best].figures.worst_cost) if aim == "safest" else 0
        as_good = (index for index in winners if ranks[index][0] <= ranks[best][0] + slack)
        winners.setdefault(next(as_good, best), []).append(aim)
    return winners


def _is_alike(a: Plan, b: Plan) -> bool:
    one, other = (
        {(x.train, x.count, x.outcome, x.segments) for x in p.assignments} for p in (a, b)
    )
    return one == other


def _incident(case: Case, scenario: Scenario) -> set[object]:
    return {(c.segment, c.station, c.capacity, c.span) for c in scenario.closures_in(case)}
