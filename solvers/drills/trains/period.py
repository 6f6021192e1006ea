"""Decisions where closures last the whole period."""

from collections.abc import Sequence

from solvers.drills.trains.rules import DecisionResult, DrillRules, Evaluation
from solvers.railway import Case, Pin, Scenario
from solvers.repathing import Assignment, Plan
from solvers.repathing.model import Model
from solvers.repathing.plan import Outcome
from solvers.response import check
from solvers.track.track import Mask


class PeriodRules(DrillRules):
    can_split = True

    def __init__(self, case: Case, scenario: Scenario) -> None:
        super().__init__(case, scenario)
        self._model = model = Model(case, scenario)
        rows = sorted(row for flow in model.flows for row in flow.rows)
        self.asked = {case.trains[row].id: count for row, count in rows}
        self.free, self.prices = model.spare, model.prices()
        self._open = self.track.passable(model.capacity > 0)

    def usable(self, train: str) -> Mask:
        return self._open & self.track.allowed(self.case.train[train].type)

    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        return [(Pin(train=train), "Cancel", "It does not run at all.")]

    def situation(self, train: str) -> str:
        return ""

    def evaluate(self, pins: Sequence[Pin], timings: Sequence[Pin] = ()) -> Evaluation:
        return Evaluation(list(map(self._decision_result, pins)))

    def _decision_result(self, pin: Pin) -> DecisionResult:
        journey, arcs = self.journey(pin.train), self.arcs(pin.train, pin.segments)
        route, count = self._model.route(journey, arcs), pin.count or self.asked[pin.train]
        cost, penalty = route.cost(self.prices), float(route.quantities[-1] * self.prices[-1])
        if not arcs:
            fault = "Trains are held or turned only on the clock." if pin.action else ""
            return DecisionResult(pin, count, "cancelled", (), cost, penalty, fault=fault)
        faults = [
            f"{self.track.label(s)} is closed." for s in route.slots if not self._model.capacity[s]
        ]
        kind = self.case.train_type[journey.type]
        faults += [
            f"{self.case.segment_label(name)} {why}."
            for name in pin.segments
            if arcs != journey.planned and (why := kind.barred_from(self.case.segment[name]))
        ]
        minutes = float(journey.minutes(self.track)[list(arcs)].sum())
        late_min = minutes - (journey.planned_min or minutes)
        outcome: Outcome = "planned" if arcs == journey.planned else "diverted"
        return DecisionResult(
            pin, count, outcome, pin.segments, cost, 0, late_min, "".join(faults[:1])
        )

    def violations(self, evaluation: Evaluation) -> list[str]:
        decision_results = evaluation.decision_results
        costs = (self._model.tariff.planned @ self.prices).tolist()
        runs = [
            Assignment(train=t.id, count=t.count, outcome="planned", segments=t.route, cost=cost)
            for t, cost in zip(self.case.trains, costs, strict=True)
            if t.count and t.id not in self.asked
        ] + [
            Assignment(
                train=f.pin.train,
                count=f.count,
                outcome=f.outcome,
                segments=f.segments,
                cost=f.cost,
            )
            for f in decision_results
        ]
        plan = Plan(
            status="feasible",
            cost=sum(run.count * run.cost for run in runs),
            penalty=sum(result.count * result.penalty for result in decision_results),
            bound=0,
            seconds=0,
            assignments=tuple(runs),
            quantities={},
        )
        return check(self.case, self.scenario, plan)
