"""Measuring any plan on the same costs, and when things turn out well or badly."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from threading import Event

import numpy as np

from solvers import repathing
from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.repathing import Plan, Report
from solvers.repathing.grid import PAPER_WEIGHTS
from solvers.repathing.plan import LOST
from solvers.response.clock.report import on_the_clock
from solvers.response.knock_on import effects_of
from solvers.response.options.biased import decisions
from solvers.response.options.option import Figures
from solvers.response.reopening import ending_at
from solvers.response.solver import is_on_the_clock, respond
from solvers.track.track import Floats

_SOLVES = 8
"""One for each aim, and one for each corner of the weight grid."""


@dataclass(frozen=True)
class Candidate:
    scenario: Scenario
    report: Report
    figures: Figures
    """Its regret is still 0, since that depends on its rivals."""


def leaning(case: Case, scenario: Scenario, lean: int) -> Scenario:
    """The scenario with every cost and closure at its most (+1) or its least (-1)."""
    closures = tuple(ending_at(closure, lean) for closure in scenario.closures_in(case))
    weights = {"w_high": float(lean > 0), "w_low": float(lean < 0)}
    return scenario.model_copy(update={"closures": closures, **weights})


class Judge:
    def __init__(self, case: Case, time_limit_s: float, stop: Event | None) -> None:
        self.case, self.stop, self.budget = case, stop, Budget(time_limit_s, stop)
        self.limit_s = time_limit_s / _SOLVES
        self._reports: dict[str, Report] = {}

    def plan(self, scenario: Scenario) -> Plan:
        if is_on_the_clock(self.case, scenario):
            return self._report(scenario).plan
        return repathing.solve(self.case, scenario, time_limit_s=self.limit_s, stop=self.stop)

    def replayed(self, plan: Plan, scenario: Scenario) -> Candidate:
        """A plan's decisions under another scenario, less any that cannot stand there."""
        asked = self.repeating(plan, scenario)
        if is_on_the_clock(self.case, scenario):
            asked = self.repeating(self.plan(asked), scenario)
        return self.measure(asked)

    def repeating(self, plan: Plan, scenario: Scenario) -> Scenario:
        """A scenario with a plan's decisions, for the trains that have one to make there."""
        pins = decisions(self.case, scenario, plan)
        if is_on_the_clock(self.case, scenario):
            open_to_choice = {p.train for p in decisions(self.case, scenario, self.plan(scenario))}
            open_to_choice -= {pin.train for pin in scenario.pins}
            pins = (*scenario.pins, *(pin for pin in pins if pin.train in open_to_choice))
        return scenario.model_copy(update={"pins": pins, "move_any": False})

    def measure(self, scenario: Scenario) -> Candidate:
        report = best = worst = self._report(scenario)
        plan, cost = report.plan, report.total.added.value
        if is_on_the_clock(self.case, scenario):
            # A train that has been sent on its way is not called back if the closure lasts longer.
            decided = self.repeating(plan, scenario)
            outlooks = (leaning(self.case, decided, lean) for lean in (-1, 1))
            best, worst = (
                on_the_clock(self.case, outlook, self.limit_s, self.stop, pins_fit=True)
                for outlook in outlooks
            )
        effects, lost = effects_of(self.case, plan), sum(map(plan.trains, LOST))
        figures = Figures(
            cost=cost,
            best_cost=best.total.after.range.low - best.total.before.range.low,
            worst_cost=worst.total.after.range.high - worst.total.before.range.high,
            regret=0,
            rerouted=plan.trains("diverted") + lost,
            lost=lost,
            delay_min=effects.delay_min,
            passengers=effects.passengers,
            stranded=sum(row.passengers for row in effects.stranded),
        )
        return Candidate(scenario, report, figures)

    def regrets(
        self, scenario: Scenario, plans: Sequence[Plan], rivals: Iterable[Plan]
    ) -> list[float]:
        """A plan's cost is linear in the weights and the best cost concave, so regret is greatest
        at a corner of the grid. Only there are the best plans sought."""
        rules, ends = self.case.cost_rules, (PAPER_WEIGHTS[0], PAPER_WEIGHTS[-1])
        corners = ({"w_high": high, "w_low": low} for high, low in product(ends, ends))
        asked = (scenario.model_copy(update=c) for c in corners if not self.budget.is_spent)
        others = [*map(self.plan, asked), *rivals]
        triangles, cells = list(map(scenario.triangle, rules)), product(PAPER_WEIGHTS, repeat=2)
        prices = np.array([[t.weighted(*cell) for t in triangles] for cell in cells])

        def costs(plan: Plan) -> Floats:
            return np.asarray(prices @ [plan.quantities[rule.id] for rule in rules])

        fewest = min(plan.unpriced_cancellations for plan in others)
        best = np.min([costs(p) for p in others if p.unpriced_cancellations == fewest], axis=0)
        return [max(0.0, float(np.max(costs(plan) - best))) for plan in plans]

    def _report(self, scenario: Scenario) -> Report:
        if (key := scenario.model_dump_json()) not in self._reports:
            report = respond(self.case, scenario, time_limit_s=self.limit_s, stop=self.stop)
            self._reports[key] = report
        return self._reports[key]
