"""Verifies a plan from the tables alone. It shares no code with the solver, on purpose."""

from collections import Counter
from collections.abc import Iterator
from math import isclose

from solvers.audit import faults, overloaded
from solvers.parallel.plan import Plan
from solvers.railway import Case, Scenario


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Find every way in which a plan breaks the rules or misstates its figures.

    It takes derived damping as the plan lists it, and checks given damping against its source.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: A plan by either method.

    Returns:
        Each fault in words. A sound plan has none.
    """
    if found := faults(case, scenario, plan.assignments, may_detach=True):
        return found
    return [
        *_needless_moves(case, scenario, plan),
        *_split_rows(case, scenario, plan),
        *_wrong_figures(case, scenario, plan),
    ]


def _needless_moves(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    """A train moves only if it would not fit beside those that stay."""
    staying = [
        (case.train[a.train], a.segments, a.count)
        for a in plan.assignments
        if a.segments and a.segments == case.train[a.train].route
    ]
    for name in dict.fromkeys(a.train for a in plan.assignments if a.outcome != "planned"):
        train = case.train[name]
        if train.route and not overloaded(case, scenario, [*staying, (train, train.route, 1)]):
            yield f"{name} is moved, though it still fits."


def _split_rows(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    ways = {
        (a.train, a.segments)
        for a in plan.assignments
        if not a.segments or a.segments != case.train[a.train].route
    }
    for name, number in Counter(name for name, _ in ways).items():
        if scenario.whole and number > 1:
            yield f"The moved trains of {name} are split {number} ways."


def _wrong_figures(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    listed = {(name, r.segments): r for f in plan.flows for name in f.trains for r in f.routes}
    typed = {route.id: route.damping for route in case.routes} | dict(scenario.damping)
    placed, total_km = 0, 0.0
    for a in plan.assignments:
        if not a.segments or a.segments == case.train[a.train].route:
            continue
        if (route := listed.get((a.train, a.segments))) is None:
            yield f"{a.train} takes a route that the plan does not list."
            continue
        if not isclose(route.damping, expected := typed.get(route.key) or route.factors.damping):
            yield f"The damping of route {route.name} is {expected}, not {route.damping}."
        placed += a.count
        total_km += a.count * route.damping * sum(case.segment[s].length_km for s in a.segments)
    cancelled = sum(a.count for a in plan.assignments if not a.segments)
    if (placed, cancelled) != (plan.placed, plan.cancelled):
        yield f"The plan places {placed} trains and cancels {cancelled}, but says otherwise."
    if not isclose(total_km, plan.generalised_km, abs_tol=1e-6):
        yield f"The moved trains run {total_km} generalised km, not {plan.generalised_km}."
