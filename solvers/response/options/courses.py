"""A plan as a course of action: its name, and whether another is much the same."""

from collections import Counter
from collections.abc import Sequence

from solvers.repathing import Plan
from solvers.repathing.plan import Outcome
from solvers.rescheduling.plan import TimedPlan
from solvers.words import counted, listed

MEASURES: dict[Outcome, str] = {
    "diverted": "divert {}",
    "turned": "turn {} short",
    "cancelled": "cancel {}",
    "held": "hold {}",
}
_FEW_TRAINS = 0.25
"""Of those that a plan for a period changes."""


def buses_in(plan: Plan) -> int:
    """How many buses a plan calls."""
    return len({loaded.run.bus for loaded in plan.buses}) if isinstance(plan, TimedPlan) else 0


def action_words(plan: Plan) -> str:
    """Such as "Divert 36 trains and cancel 4", or "Turn 6 trains short, with 10 buses"."""
    steps: list[str] = []
    for outcome, verb in MEASURES.items():
        if count := plan.trains(outcome):
            steps.append(verb.format(f"{count:,}" if steps else counted(count, "train")))
    words = listed(steps).capitalize() or "Run all trains as planned"
    buses = buses_in(plan)
    return f"{words}, with {buses} {'bus' if buses == 1 else 'buses'}" if buses else words


def names(plans: Sequence[Plan]) -> list[str]:
    """Each plan by what it does. Those that would share a name are numbered from the second."""
    has_buses, seen, found = any(map(buses_in, plans)), Counter[str](), []
    for plan in plans:
        name = action_words(plan) + (", without buses" if has_buses and not buses_in(plan) else "")
        seen[name] += 1
        found.append(f"{name} (variant {seen[name]})" if seen[name] > 1 else name)
    return found


def is_same_course(a: Plan, b: Plan) -> bool:
    """Whether two plans take the same kinds of measure; for a period, mostly on the same trains.

    On the clock some trains wait under any plan, and which of them turn is a matter of detail.
    """
    if _kinds(a) != _kinds(b):
        return False
    if isinstance(a, TimedPlan):
        return True
    one, other = _changes(a), _changes(b)
    differing = max((one - other).total(), (other - one).total())
    return differing < _FEW_TRAINS * one.total()


def _kinds(plan: Plan) -> tuple[bool, ...]:
    measures = (bool(plan.trains(outcome)) for outcome in MEASURES if outcome != "held")
    return bool(buses_in(plan)), *measures


def _changes(plan: Plan) -> Counter[tuple[str, Outcome]]:
    changes = Counter[tuple[str, Outcome]]()
    for a in plan.assignments:
        if a.outcome != "planned":
            changes[a.train, a.outcome] += a.count
    return changes
