"""Seeking and measuring plans on the clock."""

from collections.abc import Callable, Sequence
from functools import partial

from solvers.milp import Budget
from solvers.railway import Pin, Scenario
from solvers.repathing import Plan, Report
from solvers.rescheduling.plan import TimedPlan
from solvers.rescheduling.replay import pins_of
from solvers.rescheduling.scoring import Aim
from solvers.rescheduling.solver import reschedule
from solvers.response.options.biased import decisions
from solvers.response.options.judge import Candidate, Judge, leaning

_FIRST_SEARCH_SHARE = 0.6
"""Of the time, for the plan in use if that is not at hand. The others start from its decisions."""
_DECISIVE_PER_PASSENGER_MIN = 1000.0


class TimedJudge(Judge):
    """Each candidate's scenario has pins that give just its plan, with the times."""

    def solved(self, scenario: Scenario, report: Report | None = None) -> Candidate:
        report = report or reschedule(self.case, scenario, self.budget.share(_FIRST_SEARCH_SHARE))
        own = [pin for pin in scenario.pins if not pin.adopted]
        # A train that has been sent on its way is not called back if the closure lasts longer.
        decided = self._with_pins(scenario, [*own, *self._what_runs(report.plan)])
        best, worst = (
            reschedule(self.case, leaning(self.case, decided, lean), Budget(0), refine=False)
            for lean in (-1, 1)
        )
        taken = {pin.train for pin in own}
        exact = (
            p
            for p in decisions(self.case, scenario, report.plan)
            if p.adopted or p.train not in taken
        )
        return self.measured(self._with_pins(scenario, [*own, *exact]), report, best, worst)

    def searches(self, scenario: Scenario, cheapest: Plan) -> list[Callable[[], Candidate]]:
        start = self._what_runs(cheapest)
        is_measured = isinstance(cheapest, TimedPlan) and cheapest.passenger_min is not None
        kindest = (
            Aim(per_passenger_min=_DECISIVE_PER_PASSENGER_MIN)
            if is_measured
            else Aim(self.hits_passengers)
        )

        def seek(aim: Aim) -> Candidate:
            return self.solved(scenario, self._searched(scenario, start, aim))

        def safest() -> Candidate:
            cautious = self._searched(leaning(self.case, scenario, 1), start).plan
            return self._decided_as(cautious, scenario)

        return [partial(seek, kindest), partial(seek, Aim(self.changes_route)), safest]

    def saved(self, scenario: Scenario, same_costs: Scenario) -> Candidate:
        exact = decisions(self.case, scenario, self._searched(scenario).plan)
        adopted = self._with_pins(
            same_costs, [pin.model_copy(update={"adopted": True}) for pin in exact]
        )
        return self.solved(adopted, self._searched(adopted))

    def best_at_corners(self, scenario: Scenario) -> list[Plan]:
        """None are sought: no timed plan is proven, so regret is against the other options."""
        return []

    def _decided_as(self, plan: Plan, scenario: Scenario) -> Candidate:
        """Another end's decisions, for the trains that this end stops, with the best times here."""
        held = reschedule(self.case, scenario, Budget(0), refine=False).plan
        stopped = (
            {a.train for a in held.changed if a.stopped_by}
            if isinstance(held, TimedPlan)
            else set()
        )
        pins = [pin for pin in self._what_runs(plan) if pin.train in stopped]
        report = self._searched(self._with_pins(scenario, [*scenario.pins, *pins]))
        exact = [
            *scenario.pins,
            *(p for p in decisions(self.case, scenario, report.plan) if p.adopted),
        ]
        return self.solved(scenario, self._searched(self._with_pins(scenario, exact)))

    def _searched(
        self, scenario: Scenario, start: Sequence[Pin] = (), aim: Aim | None = None
    ) -> Report:
        budget = Budget(min(self.limit_s, self.budget.seconds_left / 3), self.stop)
        return reschedule(self.case, scenario, budget, aim=aim, start=start)

    def _what_runs(self, plan: Plan) -> tuple[Pin, ...]:
        return pins_of(self.case, plan, with_times=False) if isinstance(plan, TimedPlan) else ()

    def _with_pins(self, scenario: Scenario, pins: Sequence[Pin]) -> Scenario:
        return scenario.model_copy(update={"pins": tuple(pins), "move_any": False})
