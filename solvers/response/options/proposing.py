"""Finding a plan for each aim, and measuring all of them alike."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from threading import Event
from time import perf_counter

import numpy as np

from solvers import repathing
from solvers.railway import Case, Scenario, Train
from solvers.repathing import Plan, Report
from solvers.repathing.grid import PAPER_WEIGHTS
from solvers.repathing.plan import Outcome
from solvers.response.knock_on import effects_of
from solvers.response.options import telling
from solvers.response.options.biased import biased_plan, decisions
from solvers.response.options.option import AIMS, Aim, Figures, Option, Options
from solvers.response.reopening import ending_at
from solvers.response.solver import is_on_the_clock, respond
from solvers.track.track import Floats

_PRICING = ("w_high", "w_low", "expand", "expand_by_cost", "costs")
# So many passengers outweigh any money. With fewer, the sums would outgrow the solver's precision.
_DECISIVE_PASSENGERS = 50
_NEGLIGIBLE = 0.002
_LOST: tuple[Outcome, ...] = ("turned", "cancelled")


@dataclass(frozen=True)
class _Candidate:
    scenario: Scenario
    report: Report
    figures: Figures


def propose(
    case: Case,
    scenario: Scenario | None = None,
    *,
    saved: Mapping[str, Scenario] | None = None,
    time_limit_s: float = 20,
    stop: Event | None = None,
) -> Options:
    """Up to four answers to an incident, and the plans of the scenarios in `saved`, by name.

    All are priced on the costs of `scenario`, and the four keep its pins.
    """
    started, scenario = perf_counter(), scenario or Scenario()
    judge = _Judge(case, scenario, time_limit_s / 8, stop)
    has_figures = any(train.passengers for train in case.trains)

    def for_passengers(train: Train, outcome: Outcome) -> float:
        weight = (train.passengers or 0) / _DECISIVE_PASSENGERS if has_figures else 1
        return weight * ((outcome != "planned") + (outcome in _LOST))

    def for_routes(_: Train, outcome: Outcome) -> float:
        return outcome not in ("planned", "held")

    plans = [
        *(
            biased_plan(case, scenario, bias, judge.limit_s, stop)
            for bias in (for_passengers, for_routes)
        ),
        judge.plan(_at_its_worst(case, scenario)),
    ]
    cheapest = judge.measure(scenario)
    pool = [cheapest, *(judge.replayed(plan, scenario) for plan in plans)]
    measures: dict[Aim, Callable[[_Candidate], float]] = {
        "cheapest": lambda c: c.report.plan.cost,
        "passengers": lambda c: (
            c.figures.passengers + c.figures.stranded if has_figures else c.figures.lost
        ),
        "changes": lambda c: c.figures.rerouted,
        "safest": lambda c: c.figures.worst_cost + c.report.plan.penalty,
    }
    aims: dict[int, list[Aim]] = {}
    for aim, measure in measures.items():
        best = min(
            range(len(pool)), key=lambda i: (round(measure(pool[i]), 2), pool[i].report.plan.cost)
        )
        # An option that is on offer already, and as good to all intents, serves this aim too.
        near = measure(pool[best]) + _NEGLIGIBLE * abs(pool[best].figures.worst_cost) * (
            aim == "safest"
        )
        aims.setdefault(next((i for i in aims if measure(pool[i]) <= near), best), []).append(aim)

    named = [(AIMS[own[0]], tuple(own), pool[index]) for index, own in aims.items()]
    for name, other in (saved or {}).items():
        same_costs = other.model_copy(
            update={field: getattr(scenario, field) for field in _PRICING}
        )
        named.append((name, (), judge.replayed(judge.plan(other), same_costs)))
    regrets = judge.regrets([candidate for _, _, candidate in named], pool)
    options = [
        Option(
            name=name,
            aims=own,
            scenario=c.scenario,
            report=c.report,
            figures=replace(c.figures, regret=regret),
            sentence="",
        )
        for (name, own, c), regret in zip(named, regrets, strict=True)
    ]
    options = [replace(o, sentence=telling.sentence(case, o, options)) for o in options]
    recommended, why = telling.recommendation(case, options)
    return Options(
        options=tuple(options),
        recommended=recommended,
        why=why,
        differences=telling.differences(options),
        notes=tuple(telling.notes(case, scenario, options)),
        seconds=perf_counter() - started,
    )


def _at_its_worst(case: Case, scenario: Scenario) -> Scenario:
    closures = tuple(ending_at(closure, 1) for closure in scenario.closures_in(case))
    return scenario.model_copy(update={"closures": closures, "w_high": 1.0, "w_low": 0.0})


class _Judge:
    """Solves and measures on behalf of one question."""

    def __init__(self, case: Case, scenario: Scenario, limit_s: float, stop: Event | None) -> None:
        self._case, self._scenario, self.limit_s, self._stop = case, scenario, limit_s, stop

    def _respond(self, scenario: Scenario) -> Report:
        return respond(self._case, scenario, time_limit_s=self.limit_s, stop=self._stop)

    def plan(self, scenario: Scenario) -> Plan:
        if is_on_the_clock(self._case, scenario):
            return self._respond(scenario).plan
        return repathing.solve(self._case, scenario, time_limit_s=self.limit_s, stop=self._stop)

    def replayed(self, plan: Plan, scenario: Scenario) -> _Candidate:
        """A plan's decisions under another scenario, less any that cannot stand there."""
        asked = self._repeating(plan, scenario)
        if is_on_the_clock(self._case, scenario):
            asked = self._repeating(self.plan(asked), scenario)
        return self.measure(asked)

    def _repeating(self, plan: Plan, scenario: Scenario) -> Scenario:
        """A scenario with a plan's decisions, for the trains that have one to make there."""
        pins = decisions(self._case, scenario, plan)
        if is_on_the_clock(self._case, scenario):
            involved = {pin.train for pin in decisions(self._case, scenario, self.plan(scenario))}
            pins = tuple(pin for pin in pins if pin.train in involved)
        return scenario.model_copy(update={"pins": pins, "move_any": False})

    def measure(self, scenario: Scenario) -> _Candidate:
        case, report = self._case, self._respond(scenario)
        plan, effects = report.plan, effects_of(case, report.plan)
        worst = (
            self._respond(_at_its_worst(case, self._repeating(plan, scenario)))
            if is_on_the_clock(case, scenario)
            else report
        )
        lost = sum(plan.trains(outcome) for outcome in _LOST)
        figures = Figures(
            cost=report.total.added.value,
            worst_cost=worst.total.after.range.high - worst.total.before.range.high,
            regret=0,
            rerouted=plan.trains("diverted") + lost,
            lost=lost,
            delay_min=effects.delay_min,
            passengers=effects.passengers,
            stranded=sum(row.passengers for row in effects.stranded),
        )
        return _Candidate(scenario, report, figures)

    def regrets(
        self, candidates: Sequence[_Candidate], rivals: Iterable[_Candidate]
    ) -> list[float]:
        """A plan's cost is linear in the weights and the best cost concave, so regret is greatest
        at a corner of the grid. Only there are the best plans sought."""
        rules, scenario, ends = (
            self._case.cost_rules,
            self._scenario,
            (PAPER_WEIGHTS[0], PAPER_WEIGHTS[-1]),
        )
        corners = (
            scenario.model_copy(update={"w_high": h, "w_low": low})
            for h, low in product(ends, ends)
        )
        others = [*map(self.plan, corners), *(rival.report.plan for rival in rivals)]
        triangles = list(map(scenario.triangle, rules))
        prices = np.array(
            [[t.weighted(*cell) for t in triangles] for cell in product(PAPER_WEIGHTS, repeat=2)]
        )

        def costs(plan: Plan) -> Floats:
            return np.asarray(prices @ [plan.quantities[rule.id] for rule in rules])

        fewest = min(plan.unpriced_cancellations for plan in others)
        best = np.min(
            [costs(plan) for plan in others if plan.unpriced_cancellations == fewest], axis=0
        )
        return [max(0.0, float(np.max(costs(c.report.plan) - best))) for c in candidates]
