"""A plan with everything that people need to judge it: the one object that views are drawn from."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import inf
from time import perf_counter
from typing import TYPE_CHECKING, Literal, get_args

from solvers.fuzzy import Triangle
from solvers.milp import Budget
from solvers.railway import Case, CostRule, Scenario
from solvers.railway.costs import Kind
from solvers.repathing.model import Model
from solvers.repathing.plan import Assignment, Plan
from solvers.repathing.reasons import Reasons, final_load
from solvers.repathing.solver import solve, solve_model
from solvers.results import Result, Summary, attribute_frame
from solvers.track.landmarks import via
from solvers.track.loads import Load, describe_loads, notable_slots
from solvers.track.size import for_each_train
from solvers.track.track import CASES_KEPT

if TYPE_CHECKING:
    from pandas import DataFrame

Heading = Kind | Literal["buses"]

_BASELINE_TIME_LIMIT_S = 3.0
_BASELINES_KEPT = 4
_SEARCH_SHARE = 0.9
"""Of the time. The rest is for the reasons."""
BRIEF_REASONS = "Time ran out before every train's other choices were explained."
_ROUGH_BASELINE = "The cost with nothing closed is the lowest found in the time, and is not proven."


@dataclass(frozen=True, slots=True)
class Explanation:
    """An assignment in words."""

    assignment: Assignment
    via: str
    """The route, such as "via Bengbu, Nanjing". Empty if it is the planned one or there is none."""
    reason: str
    remark: str = ""
    """The reason without the closure that stops the train, for a list that names that once."""


@dataclass(frozen=True, slots=True)
class Cost:
    """An amount under the weights in use, and the range that the fuzzy costs give it."""

    value: float
    range: Triangle


@dataclass(frozen=True, slots=True)
class CostChange:
    """A cost with nothing closed, under the plan, and the difference."""

    before: Cost
    after: Cost
    added: Cost


@dataclass(frozen=True, kw_only=True, repr=False)
class Report(Result):
    """A plan explained. Its costs are real money, without the plan's `penalty`."""

    plan: Plan
    explanations: tuple[Explanation, ...]
    """One for each of the plan's assignments, in the same order."""
    loads: tuple[Load, ...]
    """The places whose load changes, that are full, or that a closure cuts."""
    total: CostChange
    by_kind: Mapping[Heading, CostChange]

    def to_frame(self) -> "DataFrame":
        """The plan's table, with each assignment's `via` and `reason` in words."""
        return self.plan.to_frame().join(attribute_frame(self.explanations, ["via", "reason"]))

    def _summary(self) -> Summary:
        return {
            "status": self.plan.status,
            "added cost": self.total.added.value,
            **self.plan._summary(),
        }


def explain(case: Case, scenario: Scenario, plan: Plan) -> Report:
    """Give a plan its reasons and loads, and compare its cost with that of no incident.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: A plan from `solve`.

    Returns:
        The plan with an explanation for each assignment, the loads, and the change in cost.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    return _explain(Model(case, scenario), plan, _baseline(case, scenario, Budget(inf)), None)


def solve_and_explain(case: Case, scenario: Scenario, budget: Budget) -> Report:
    """All within one budget. Quicker than the two apart, as the reasons reuse the searches."""
    started, model = perf_counter(), Model(case, scenario)
    baseline = _baseline(case, scenario, budget.share(0.5))
    plan = solve_model(model, budget.share(_SEARCH_SHARE), started)
    return _explain(model, plan, baseline, for_each_train(case, len(model.flows), budget))


def _explain(model: Model, plan: Plan, baseline: Plan, budget: Budget | None) -> Report:
    case, scenario, track = model.case, model.scenario, model.track
    reasons = Reasons(model, plan, budget)

    def way_of(assignment: Assignment) -> str:
        train = case.train[assignment.train]
        if assignment.segments in ((), train.route):
            return ""
        journey = model.traffic.journey(model.traffic.number[train.id])
        return via(track, journey.planned, track.arcs(train.origin, assignment.segments))

    total, by_kind = cost_changes(case, scenario, baseline.quantities, plan.quantities)

    # Trains with no planned route have no planned load, so the baseline supplies it.
    before = model.traffic.planned_load
    if not model.traffic.has_route.all():
        before = final_load(model, baseline)
    loads = model.capacity, before, reasons.load
    notable = describe_loads(track, notable_slots(track, *loads).tolist(), *loads)

    # The reasons come last, since they alone can be cut short.
    explanations = []
    for assignment, way in [(assignment, way_of(assignment)) for assignment in plan.assignments]:
        closed, remark = reasons.why(assignment)
        explanations.append(Explanation(assignment, way, f"{closed} {remark}".strip(), remark))
    if reasons.is_cut_short:
        plan = replace(plan, notes=(*plan.notes, BRIEF_REASONS))
    if baseline.timed_out:
        plan = replace(plan, notes=(*plan.notes, _ROUGH_BASELINE))
    return Report(
        plan=plan, explanations=tuple(explanations), loads=notable, total=total, by_kind=by_kind
    )


def _baseline(case: Case, scenario: Scenario, budget: Budget) -> Plan:
    """The plan with no incident. It is the same from one closure or pin to the next."""
    undisturbed = scenario.model_copy(update={"closures": (), "pins": (), "move_any": False})
    recent = _recent_baselines(case)
    for known, plan in list(recent):
        if known == undisturbed:
            return plan
    left_s = budget.with_grace().seconds_left
    plan = solve(case, undisturbed, time_limit_s=min(left_s, _BASELINE_TIME_LIMIT_S))
    if left_s >= _BASELINE_TIME_LIMIT_S or not plan.timed_out:
        recent.append((undisturbed, plan))
    return plan


@lru_cache(maxsize=CASES_KEPT)
def _recent_baselines(_: Case) -> deque[tuple[Scenario, Plan]]:
    return deque(maxlen=_BASELINES_KEPT)


def cost_changes(
    case: Case,
    scenario: Scenario,
    before: Mapping[str, float],
    after: Mapping[str, float],
    buses: Mapping[CostRule, float] | None = None,
) -> tuple[CostChange, dict[Heading, CostChange]]:
    """The change in all costs and in each kind, between two sets of quantities by rule."""

    def change(rules: Iterable[CostRule], more: Mapping[CostRule, float] | None) -> CostChange:
        old = {rule: before[rule.id] for rule in rules}
        new = {rule: after[rule.id] for rule in old} | dict(more or {})
        added = {rule: new[rule] - old.get(rule, 0) for rule in new}
        return CostChange(*(_cost(scenario, quantities) for quantities in (old, new, added)))

    rules = case.cost_rules
    by_kind = {k: change((r for r in rules if r.kind == k), None) for k in get_args(Kind)}
    return change(rules, buses), by_kind | ({"buses": change((), buses)} if buses else {})


def _cost(scenario: Scenario, quantities: Mapping[CostRule, float]) -> Cost:
    value = low = mode = high = 0.0
    for rule, quantity in quantities.items():
        triangle = scenario.triangle(rule)
        ends = quantity * max(0.0, triangle.low), quantity * triangle.high
        value += quantity * scenario.price(rule)
        low, mode, high = low + min(ends), mode + quantity * triangle.mode, high + max(ends)
    return Cost(value, Triangle(low, mode, high))
