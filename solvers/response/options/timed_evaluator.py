"""Finds and evaluates candidate plans on the clock."""

from collections.abc import Callable, Sequence
from functools import partial

from solvers.milp import Budget
from solvers.railway import Pin, Scenario
from solvers.repathing import Plan, Report
from solvers.rescheduling.plan import TimedPlan
from solvers.rescheduling.replay import pins_of
from solvers.rescheduling.scoring import Objective
from solvers.rescheduling.solver import reschedule
from solvers.response.options.biased import decisions
from solvers.response.options.courses import buses_in
from solvers.response.options.evaluator import CandidatePlan, Evaluator, leaning
from solvers.response.options.option import AIMS_ON_THE_CLOCK

_FIRST_SEARCH_SHARE = 0.6
"""Of the time, for a scenario's own plan. The other searches start from its decisions."""
_DECISIVE_PER_PASSENGER_MIN = 1000.0


class TimedEvaluator(Evaluator):
    """Each candidate's scenario has the user's pins, and adopted ones that give just its plan."""

    names = AIMS_ON_THE_CLOCK
    noise = 0.02
    plans_for_an_option = 6
    """At most: three to find it, one to adopt it, and one each for its best and worst case."""

    def solved(self, scenario: Scenario, report: Report | None = None) -> CandidatePlan:
        report = report or self._own_plan(scenario)
        # A train that has been sent on its way is not called back if the closure lasts longer.
        decided = _with_pins(scenario, self._what_runs(report.plan))
        worst, best = (self._at_end(decided, lean) or report for lean in (1, -1))
        return self.measured(self._adopting(scenario, report.plan), report, best, worst)

    def searches(self, scenario: Scenario, cheapest: Plan) -> list[Callable[[], CandidatePlan]]:
        start, kindest = self._what_runs(cheapest), Objective(self.delays_passengers)
        if isinstance(cheapest, TimedPlan) and cheapest.passenger_min is not None:
            kindest = Objective(per_passenger_min=_DECISIVE_PER_PASSENGER_MIN)

        def seek(aim: Objective) -> CandidatePlan:
            return self._as_adopted(scenario, self._searched(scenario, start, aim))

        safest = partial(self._safest, scenario, start)
        return [partial(seek, kindest), partial(seek, Objective(self.changes_route)), safest]

    def without_buses(self, scenario: Scenario, plan: Plan) -> list[CandidatePlan]:
        if not buses_in(plan) or (scenario.issued and scenario.issued.buses):
            return []
        if not self.has_time_for(self.plans_for_an_option, self.budget.with_grace()):
            return []
        alone = scenario.model_copy(
            update={"buses": scenario.buses.model_copy(update={"count": 0})}
        )
        return [self._as_adopted(alone, self._searched(alone, self._what_runs(plan)))]

    def saved(self, scenario: Scenario, same_costs: Scenario) -> CandidatePlan:
        return self._as_adopted(same_costs, self._own_plan(scenario).plan)

    def best_at_corners(self, scenario: Scenario) -> list[Plan]:
        """None are sought: timed plans are seldom proven, so regret is against the options."""
        return []

    def _safest(self, scenario: Scenario, start: Sequence[Pin]) -> CandidatePlan:
        """The decisions for the latest reopening, with the best times for the likeliest.

        Only the trains that the likeliest end stops keep them.
        """
        cautious = self._searched(leaning(self.case, scenario, 1), start)
        held = self._at_once(scenario).plan
        changed = held.changed if isinstance(held, TimedPlan) else ()
        stopped = {a.train for a in changed if a.stopped_by}
        pins = [pin for pin in self._what_runs(cautious) if pin.train in stopped]
        return self._as_adopted(scenario, self._searched(_with_pins(scenario, pins), start))

    def _as_adopted(self, scenario: Scenario, plan: Plan) -> CandidatePlan:
        """A plan as its pins give it again, which is what the user gets on taking it."""
        adopted = self._adopting(scenario, plan)
        return self.solved(adopted, self._at_once(adopted))

    def _adopting(self, scenario: Scenario, plan: Plan) -> Scenario:
        own = {pin.train for pin in scenario.pins if not pin.adopted}
        # A timed pin says more exactly how the user's own is kept. Any other would only repeat it.
        exact = [
            pin.model_copy(update={"adopted": True})
            for pin in decisions(self.case, scenario, plan)
            if pin.day is not None or pin.train not in own
        ]
        return _with_pins(scenario, exact)

    def _own_plan(self, scenario: Scenario) -> Report:
        """A plan with no search comes first, which shows how much time there is for one."""
        first = self._at_once(scenario)
        if not self.has_time_for(2):
            return first
        report = reschedule(self.case, scenario, self.budget.share(_FIRST_SEARCH_SHARE))
        self.timed_out |= report.plan.timed_out
        return report

    def _searched(
        self, scenario: Scenario, start: Sequence[Pin], aim: Objective | None = None
    ) -> Plan:
        spare_s = self.budget.seconds_left - self.plans_for_an_option * self.plan_s
        with self.timing(limit_s := max(0, min(self.limit_s, spare_s / 2))):
            budget = Budget(limit_s, self.stop)
            plan = reschedule(self.case, scenario, budget, aim=aim, start=start).plan
        self.timed_out |= plan.timed_out
        return plan

    def _at_end(self, decided: Scenario, lean: int) -> Report | None:
        """The decisions if all turns out badly (+1) or well (-1), unless there is no time."""
        # With so many pins, it takes about as long as two plans.
        if self.has_time_for(2, self.budget.with_grace()):
            return self._at_once(leaning(self.case, decided, lean))
        self.has_all_ranges = False
        return None

    def _at_once(self, scenario: Scenario) -> Report:
        with self.timing(0):
            return reschedule(self.case, scenario, Budget(0), refine=False)

    def _what_runs(self, plan: Plan) -> tuple[Pin, ...]:
        return pins_of(self.case, plan, with_times=False) if isinstance(plan, TimedPlan) else ()


def _with_pins(scenario: Scenario, pins: Sequence[Pin]) -> Scenario:
    """The scenario with the user's own pins, and these in place of any adopted ones."""
    own = (pin for pin in scenario.pins if not pin.adopted)
    return scenario.model_copy(update={"pins": (*own, *pins), "move_any": False})
