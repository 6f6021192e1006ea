"""What becomes of a plan if the closures last until their latest end."""

from dataclasses import dataclass
from threading import Event

from solvers.fuzzy import Triangle
from solvers.railway import Case, Scenario
from solvers.repathing import Report
from solvers.rescheduling.plan import TimedPlan
from solvers.response.reopening import end_of, with_ends_at
from solvers.response.solver import respond
from solvers.response.unfolding.issue import issue
from solvers.response.unfolding.sheet import SheetLine, order_sheet


@dataclass(frozen=True)
class LateEnd:
    """The plan is issued now, and the end turns out to be the latest."""

    until: float
    """That end."""
    found_out_at: float
    """The likeliest end, at which the control room would see that the line stays closed."""
    too_late: Report
    """The plan from then on."""
    in_time: Report
    """The plan if it were known now."""
    first_decision: SheetLine | None
    """The first further turn, cancellation or diversion that this calls for."""


def uncertain_end(case: Case, scenario: Scenario, now: float) -> Triangle | None:
    """The first end that is still to come, and that could come later than is likeliest."""
    ends = (end for closure in scenario.closures_in(case) if (end := end_of(closure)))
    return min((e for e in ends if now <= e.mode < e.high), key=lambda end: end.mode, default=None)


def late_end(
    case: Case,
    scenario: Scenario,
    plan: TimedPlan,
    *,
    time_limit_s: float = 4,
    stop: Event | None = None,
) -> LateEnd | None:
    """Work out what a late end would cost, and by when one must know of it to do better.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: The plan of a report from `respond`.
        time_limit_s: For the two plans together.
        stop: Set it from another thread to end the search early.

    Returns:
        The two plans; or None if no closure that is still in force could end later.
    """
    if not (end := uncertain_end(case, scenario, plan.now)):
        return None
    later = with_ends_at(case, issue(case, scenario, plan), 1)
    in_time, too_late = (
        respond(case, asked, time_limit_s=time_limit_s / 2, stop=stop)
        for asked in (later, later.model_copy(update={"now": end.mode}))
    )
    assert isinstance(in_time.plan, TimedPlan)
    decisions = [
        line
        for line in order_sheet(case, later, in_time.plan)
        if line.status == "new"
        and not line.is_issued
        and line.order.action in ("end", "cancel", "divert")
    ]
    first = min(decisions, key=lambda line: line.decide_by or line.order.time, default=None)
    return LateEnd(end.high, end.mode, too_late, in_time, first)
