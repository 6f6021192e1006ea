"""Finds candidate plans for a period, and evaluates any plan on the same costs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import product
from threading import Event
from time import perf_counter

import numpy as np

from solvers import repathing
from solvers.milp import Budget
from solvers.railway import Case, Scenario, Train
from solvers.repathing import Plan, Report
from solvers.repathing.grid import PAPER_WEIGHTS
from solvers.repathing.plan import LOST, Outcome
from solvers.rescheduling.plan import TimedPlan
from solvers.rescheduling.scoring import Bias
from solvers.response.knock_on import effects_of
from solvers.response.options.biased import biased_plan, decisions
from solvers.response.options.option import AIMS, Figures
from solvers.response.reopening import with_ends_at
from solvers.response.solver import respond
from solvers.track.track import Floats

_SOLVES = 8
"""One for each aim, and one for each corner of the weight grid."""
# So many passengers outweigh any money. With fewer, the sums would outgrow the solver's precision.
_DECISIVE_PASSENGERS = 50


@dataclass(frozen=True)
class CandidatePlan:
    scenario: Scenario
    report: Report
    figures: Figures
    """Its regret is still 0, since that depends on its rivals."""


def leaning(case: Case, scenario: Scenario, lean: int) -> Scenario:
    """The scenario with every cost and closure at its most (+1) or its least (-1)."""
    weights = {"w_high": float(lean > 0), "w_low": float(lean < 0)}
    return with_ends_at(case, scenario, lean).model_copy(update=weights)


class Evaluator:
    names = AIMS
    noise = 0.0
    """The share by which two searches for the same thing may end apart by chance."""
    plans_for_an_option = 2

    def __init__(self, case: Case, time_limit_s: float, stop: Event | None) -> None:
        self.case, self.stop, self.budget = case, stop, Budget(time_limit_s, stop)
        self._share_s = time_limit_s / _SOLVES
        self._has_loads = any(train.passengers for train in case.trains)
        self.timed_out = False
        self.has_all_ranges = True
        """Whether every plan was also priced for the earliest and the latest reopening."""
        self.plan_s = 0.0
        """What a plan has been seen to take beyond its search, which no limit shortens."""

    @property
    def limit_s(self) -> float:
        """For the next search."""
        return min(self._share_s, self.budget.seconds_left / 3)

    def has_time_for(self, plans: int, budget: Budget | None = None) -> bool:
        """Whether so many more plans can be made. If not, the options count as cut short."""
        has_time = (budget or self.budget).seconds_left > plans * self.plan_s
        self.timed_out |= not has_time
        return has_time

    @contextmanager
    def timing(self, limit_s: float) -> Iterator[None]:
        """Learn `plan_s` from the one plan that is made within this."""
        started = perf_counter()
        yield
        self.plan_s = max(self.plan_s, perf_counter() - started - limit_s)

    def solved(self, scenario: Scenario, report: Report | None = None) -> CandidatePlan:
        """The plan that a scenario gives, whose report may be at hand."""
        if not report:
            with self.timing(limit_s := self.limit_s):
                report = respond(self.case, scenario, time_limit_s=limit_s, stop=self.stop)
            self.timed_out |= report.plan.timed_out
        return self.measured(scenario, report, report, report)

    def searches(self, scenario: Scenario, cheapest: Plan) -> list[Callable[[], CandidatePlan]]:
        """One for each aim after the cheapest, in the order of `AIMS`."""

        def biased(bias: Bias) -> Plan:
            return biased_plan(self.case, scenario, bias, self.limit_s, self.stop)

        finds = [
            partial(biased, self.delays_passengers),
            partial(biased, self.changes_route),
            partial(self._plan, leaning(self.case, scenario, 1)),
        ]
        return [partial(self._replayed, find, scenario) for find in finds]

    def without_buses(self, scenario: Scenario, plan: Plan) -> list[CandidatePlan]:
        """The plan to make if no bus is called, where that is a choice."""
        return []

    def saved(self, scenario: Scenario, same_costs: Scenario) -> CandidatePlan:
        """A saved scenario's plan, on other costs."""
        return self._replayed(partial(self._plan, scenario), same_costs)

    def delays_passengers(self, train: Train, outcome: Outcome) -> float:
        weight = (train.passengers or 0) / _DECISIVE_PASSENGERS if self._has_loads else 1
        return weight * ((outcome != "planned") + (outcome in LOST))

    def changes_route(self, _: Train, outcome: Outcome) -> float:
        return outcome not in ("planned", "held")

    def harm(self, figures: Figures) -> float:
        """To passengers, by the best measure that the case has."""
        if figures.passenger_min is not None:
            return figures.passenger_min
        return figures.passengers + figures.stranded if self._has_loads else figures.lost

    def measured(
        self, scenario: Scenario, report: Report, best: Report, worst: Report
    ) -> CandidatePlan:
        """`best` and `worst` are of the same decisions when things turn out well, and badly."""
        plan = report.plan
        effects, lost = effects_of(self.case, plan), sum(map(plan.trains, LOST))
        figures = Figures(
            cost=report.total.added.value,
            best_cost=min(
                r.total.after.range.low - r.total.before.range.low for r in (report, best)
            ),
            worst_cost=max(
                r.total.after.range.high - r.total.before.range.high for r in (report, worst)
            ),
            regret=0,
            rerouted=plan.trains("diverted") + lost,
            lost=lost,
            delay_min=effects.delay_min,
            passengers=effects.passengers,
            stranded=sum(row.passengers for row in effects.stranded),
            passenger_min=plan.passenger_min if isinstance(plan, TimedPlan) else None,
        )
        return CandidatePlan(scenario, report, figures)

    def regrets(
        self, scenario: Scenario, plans: Sequence[Plan], rivals: Iterable[Plan]
    ) -> list[float]:
        """The most that each plan costs beyond the best known, for any cell of the weight grid."""
        rules, others = self.case.cost_rules, [*self.best_at_corners(scenario), *rivals]
        triangles, cells = list(map(scenario.triangle, rules)), product(PAPER_WEIGHTS, repeat=2)
        prices = np.array([[t.weighted(*cell) for t in triangles] for cell in cells])

        def costs(plan: Plan) -> Floats:
            return np.asarray(prices @ [plan.quantities[rule.id] for rule in rules])

        fewest = min(plan.unpriced_cancellations for plan in others)
        best = np.min([costs(p) for p in others if p.unpriced_cancellations == fewest], axis=0)
        return [max(0.0, float(np.max(costs(plan) - best))) for plan in plans]

    def best_at_corners(self, scenario: Scenario) -> list[Plan]:
        """A plan's cost is linear in the weights and the best cost concave, so regret is greatest
        at a corner of the grid. Only there are the best plans sought."""
        ends = PAPER_WEIGHTS[0], PAPER_WEIGHTS[-1]
        corners = ({"w_high": high, "w_low": low} for high, low in product(ends, ends))
        return [self._plan(scenario.model_copy(update=c)) for c in corners if self.has_time_for(1)]

    def _plan(self, scenario: Scenario) -> Plan:
        return repathing.solve(self.case, scenario, time_limit_s=self.limit_s, stop=self.stop)

    def _replayed(self, find: Callable[[], Plan], scenario: Scenario) -> CandidatePlan:
        pins = decisions(self.case, scenario, find())
        return self.solved(scenario.model_copy(update={"pins": pins, "move_any": False}))
