"""The plan's cost is the sum of its parts, and its bound is honest."""

from collections.abc import Iterator
from math import fsum, isclose

from solvers.rescheduling.checker.buses import hours_hired
from solvers.rescheduling.checker.changes import Change
from solvers.rescheduling.checker.operation import Operation


def cost_faults(operation: Operation) -> Iterator[str]:
    plan, rules = operation.plan, operation.case.cost_rules
    prices = [operation.scenario.price(rule) for rule in rules if rule.per == "passenger_minute"]
    total = fsum(a.count * a.cost for a in plan.assignments)
    total += (plan.passenger_min or 0.0) * sum(prices)
    total += hours_hired(operation) * operation.scenario.price(operation.scenario.buses.rule)
    if not _is_same_cost(total, plan.cost):
        yield f"The plan costs {total:,.2f}, not {plan.cost:,.2f}."
    if (plan.bound > plan.cost or plan.status == "optimal") and not _is_same_cost(
        plan.bound, plan.cost
    ):
        yield f"The plan is called {plan.status} at {plan.cost}, with a bound of {plan.bound}."
    if prices and plan.passenger_min is None:
        return
    for change in operation.changes:
        a = change.assignment
        if a.outcome in ("held", "diverted") and not change.planned.is_extra:
            cost = _running_cost(operation, change)
            if not _is_same_cost(cost, a.cost):
                yield f"{change.planned.name} costs {cost:,.2f}, not {a.cost:,.2f}."


def _is_same_cost(one: float, other: float) -> bool:
    return isclose(one, other, rel_tol=1e-9, abs_tol=1e-3)


def _running_cost(operation: Operation, change: Change) -> float:
    a, case, cost = change.assignment, operation.case, 0.0
    segments = [case.segment[name] for trip in change.trips for name in trip.path.segments]
    for rule in case.cost_rules:
        if rule.kind != "cancel" and rule.charges(change.planned.kind.id):
            used = [segment.length_km for segment in segments if rule.matches(segment)]
            amounts = {
                "km": sum(used),
                "train": len(used),
                "minute": a.added_min,
                "stop": len(a.missed_stops),
                "passenger_minute": 0,
            }
            cost += amounts[rule.per] * operation.scenario.price(rule)
    return cost
