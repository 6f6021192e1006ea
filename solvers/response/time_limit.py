"""Telling a search that ran out of time from one that ended by itself."""

from solvers.repathing import Plan

# Part of the time is kept for buses and explanations, so the search ends before the limit.
_NEARLY_ALL = 0.75


def was_cut_short(plan: Plan, time_limit_s: float) -> bool:
    """Whether the search for an incident's plan was ended by its time limit."""
    return plan.status != "optimal" and plan.seconds >= _NEARLY_ALL * time_limit_s
