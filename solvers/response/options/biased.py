"""Solving a period for an aim other than cost, and any plan as a list of decisions."""

from collections import defaultdict
from dataclasses import replace
from threading import Event
from time import perf_counter

import numpy as np

from solvers.milp import Budget
from solvers.railway import Case, Pin, Scenario
from solvers.repathing import Assignment, Plan
from solvers.repathing.model import Flow, Model
from solvers.repathing.search import Search
from solvers.repathing.solver import make_plan
from solvers.rescheduling.plan import TimedAssignment, TimedPlan
from solvers.rescheduling.replay import pins_of
from solvers.rescheduling.scoring import Bias
from solvers.track.master import RouteColumn
from solvers.track.track import Floats
from solvers.track.traffic import Journey


def biased_plan(
    case: Case, scenario: Scenario, bias: Bias, time_limit_s: float, stop: Event | None
) -> Plan:
    """Only the plan's decisions mean anything: its costs include the surcharges."""
    model = _BiasedModel(case, scenario, bias)
    prices = np.append(model.prices()[:-1], 1.0)
    return make_plan(
        model, Search(model).run(prices, Budget(time_limit_s, stop)), prices, perf_counter()
    )


class _BiasedModel(Model):
    """The last quantity, which counts unpriced cancellations, holds surcharges in money here."""

    def __init__(self, case: Case, scenario: Scenario, bias: Bias) -> None:
        super().__init__(case, scenario)
        prices = self.prices()
        at_stake = 1 + sum(flow.count * flow.cancelled.cost(prices) for flow in self.flows)
        alike: dict[tuple[Journey, float, float], list[tuple[int, int]]] = defaultdict(list)
        for flow in self.flows:
            for row, count in flow.rows:
                diverting, cancelling = (
                    bias(case.trains[row], o) for o in ("diverted", "cancelled")
                )
                alike[flow.journey, at_stake * diverting, at_stake * cancelling].append(
                    (row, count)
                )

        def charged(option: RouteColumn, amount: float) -> RouteColumn:
            quantities: Floats = option.quantities.copy()
            quantities[-1] = quantities[-1] * prices[-1] + amount
            return replace(option, quantities=quantities)

        # Routes that the search finds carry no surcharge, so the planned one gets a rebate.
        self.flows = [
            Flow(
                journey,
                tuple(rows),
                count=sum(count for _, count in rows),
                cancelled=charged(self.route(journey, ()), cancelling - diverting),
                planned=charged(self.route(journey, journey.planned), -diverting)
                if journey.planned
                else None,
            )
            for (journey, diverting, cancelling), rows in alike.items()
        ]


def decisions(case: Case, scenario: Scenario, plan: Plan) -> tuple[Pin, ...]:
    """Pins that give a plan again under a scenario, whatever the costs there."""
    if isinstance(plan, TimedPlan):
        untimed = (a for a in plan.assignments if not isinstance(a, TimedAssignment))
        moved = (_pin(a) for a in untimed if a.outcome != "planned")
        return (*pins_of(case, plan, with_times=True), *moved)
    model = Model(case, scenario.model_copy(update={"pins": (), "move_any": False}))
    free = {case.trains[row].id for flow in model.flows for row, _ in flow.rows}
    free |= {a.train for a in plan.assignments if a.outcome != "planned"}
    return tuple(_pin(a) for a in plan.assignments if a.train in free)


def _pin(a: Assignment) -> Pin:
    return Pin(train=a.train, segments=a.segments, count=a.count)
