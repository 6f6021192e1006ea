"""Sharing `turnout repath`'s time limit between the plan and the bottlenecks."""

from dashboard.cli.time_limit import time_notes
from solvers.milp import Pacer
from solvers.railway import Case, Scenario
from solvers.repathing import Bottleneck, Report, bottlenecks
from solvers.response import TimedPlan, respond

_MOST_BOTTLENECK_S = 3.0
_BOTTLENECK_SHARE = 0.8
"""Of the time that the plan leaves."""


def solve_in_time(
    case: Case, scenario: Scenario, limit_s: float
) -> tuple[Report, list[Bottleneck], list[str]]:
    """The report and the bottlenecks, with what must be said of the time limit."""
    now = Pacer().now
    started = now()
    report = respond(case, scenario, time_limit_s=limit_s)
    plan, taken_s = report.plan, now() - started
    lacking = ["there may be a better plan"] if plan.timed_out else []
    tight: list[Bottleneck] = []
    if not isinstance(plan, TimedPlan):
        if plan.timed_out or taken_s >= limit_s:
            lacking.append("no bottlenecks were sought")
        else:
            left_s = min(_MOST_BOTTLENECK_S, _BOTTLENECK_SHARE * (limit_s - taken_s))
            tight = bottlenecks(case, scenario, plan, time_limit_s=left_s)
            if left_s < _MOST_BOTTLENECK_S and not all(place.is_exact for place in tight):
                lacking.append("some bottlenecks' savings are not proven")
    told = time_notes(limit_s, bool(lacking), ", and ".join(lacking))
    if taken_s > limit_s + max(0.5, limit_s / 10):
        told.append(f"A sound plan is made whatever the limit, and this one took {taken_s:.1f} s.")
    return report, tight, told
