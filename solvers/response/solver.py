"""The answer to an incident: on the clock where there are times, and for the period where not."""

from threading import Event

from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.repathing import Report
from solvers.repathing.report import solve_and_explain
from solvers.repathing.solver import DEFAULT_TIME_LIMIT_S
from solvers.response.clock.report import on_the_clock
from solvers.track.timetable import planned_runs


def is_on_the_clock(case: Case, scenario: Scenario) -> bool:
    """Whether a closure has a start or an end, and some train has times to meet it at."""
    is_timed = any(closure.is_timed for closure in scenario.closures_in(case))
    return is_timed and bool(planned_runs(case))


def respond(
    case: Case,
    scenario: Scenario | None = None,
    *,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
) -> Report:
    """What each train should do, and why.

    On the clock, each train that changes has a `TimedAssignment`. Otherwise this is
    `repathing.solve` and `explain`. Raises `InputError` if the scenario does not fit the case.
    """
    scenario = scenario or Scenario()
    if is_on_the_clock(case, scenario):
        return on_the_clock(case, scenario, time_limit_s, stop)
    return solve_and_explain(case, scenario, Budget(time_limit_s, stop))
