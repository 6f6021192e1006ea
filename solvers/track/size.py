"""When a case or an incident is so large that the time limit must bind every part of the work."""

from math import inf

from solvers.milp import Budget
from solvers.railway import Case

_MOST_REGIONAL_CALLS = 50_000
_FEW_TRAINS = 100


def is_national(case: Case) -> bool:
    """Whether a timetable is so large that work on all of it takes seconds."""
    return len(case.timetable) > _MOST_REGIONAL_CALLS


def for_each_train(case: Case, affected: int, budget: Budget) -> Budget:
    """The budget for work that every affected train should get, such as its reasons.

    A few trains take a moment, so they always get it, and alike on every machine.
    """
    return budget.with_grace() if is_national(case) or affected > _FEW_TRAINS else Budget(inf)
