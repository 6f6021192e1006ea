"""The answer to an incident: on the clock where there are times, and for the period where not."""

from contextlib import nullcontext
from threading import Event

from solvers import repathing
from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.railway.bulk import without_cycle_collection
from solvers.repathing import Plan, Report
from solvers.repathing.report import solve_and_explain
from solvers.repathing.solver import DEFAULT_TIME_LIMIT_S
from solvers.rescheduling import checker
from solvers.rescheduling.plan import TimedPlan
from solvers.rescheduling.solver import reschedule
from solvers.track.size import is_national
from solvers.track.state import NetworkState
from solvers.track.timetable import planned_runs

_NATIONAL_SHARE = 0.86
"""Of the time. Freeing the millions of bookings that a search there makes takes the rest."""


def is_on_the_clock(case: Case, scenario: Scenario) -> bool:
    """Tell whether `respond` would give a timed plan.

    Args:
        case: The railway and its trains.
        scenario: Its closures, or else the case's, are looked at.

    Returns:
        Whether a closure has a start or an end, and some train has times to meet it at.
    """
    return NetworkState(case, scenario).is_timed and bool(planned_runs(case))


def respond(
    case: Case,
    scenario: Scenario | None = None,
    *,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
) -> Report:
    """What each train should do, and why.

    On the clock, the report's plan is a `TimedPlan`, in which each train that changes has a
    `TimedAssignment`. Otherwise this is `repathing.solve` and `explain`.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. None is the case's own closures.
        time_limit_s: For the plan and its reasons. There is a sound plan even at 0.
        stop: Set it from another thread to end the search early.

    Returns:
        The best plan found, with each train's reason, the loads, and the change in cost.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    scenario, budget = scenario or Scenario(), Budget(time_limit_s, stop)
    is_large = is_national(case)
    with without_cycle_collection() if is_large else nullcontext():
        if is_on_the_clock(case, scenario):
            return reschedule(case, scenario, budget.share(_NATIONAL_SHARE) if is_large else budget)
        return solve_and_explain(case, scenario, budget)


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Find every way in which a plan breaks the rules, on the clock or for the period.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: The plan of a report from `respond`.

    Returns:
        Each fault in words. A sound plan has none.
    """
    if not is_on_the_clock(case, scenario):
        return repathing.check(case, scenario, plan)
    timed = plan if isinstance(plan, TimedPlan) else TimedPlan(**vars(plan))
    return checker.check(case, scenario, timed)
