"""Verifies a plan on the clock from the tables alone. It shares no code with the solver."""

from solvers.railway import Case, Scenario
from solvers.railway.bulk import without_cycle_collection
from solvers.rescheduling.checker.buses import bus_faults
from solvers.rescheduling.checker.closures import closure_faults
from solvers.rescheduling.checker.costs import cost_faults
from solvers.rescheduling.checker.late_trains import late_train_faults
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.outcomes import outcome_faults
from solvers.rescheduling.checker.passengers import passenger_faults
from solvers.rescheduling.checker.past import past_faults
from solvers.rescheduling.checker.pins import cancellation_faults, pin_faults
from solvers.rescheduling.checker.restrictions import restriction_faults
from solvers.rescheduling.checker.running import running_faults
from solvers.rescheduling.checker.sets import set_faults
from solvers.rescheduling.checker.spacing import spacing_faults
from solvers.rescheduling.checker.station_tracks import station_track_faults
from solvers.rescheduling.checker.structure import structure_faults
from solvers.rescheduling.plan import TimedPlan

__all__ = ["check"]


@without_cycle_collection()
def check(case: Case, scenario: Scenario, plan: TimedPlan) -> list[str]:
    """Find every way in which a timed plan cannot be run, or misstates its figures.

    Args:
        case: The railway and its timetable, which repeats daily.
        scenario: The incident and its clock, with the prices, pins and accepted extra trains.
        plan: The plan to verify. It covers the whole day, the past included.

    Returns:
        One sentence for each fault, so none for a sound plan. If trains are missing or their
        parts do not connect, only that is reported.
    """
    if found := list(structure_faults(case, scenario, plan)):
        return found
    operation = Operation(case, scenario, plan)
    rules = (
        past_faults,
        running_faults,
        closure_faults,
        restriction_faults,
        late_train_faults,
        spacing_faults,
        station_track_faults,
        set_faults,
        outcome_faults,
        pin_faults,
        cancellation_faults,
        bus_faults,
        passenger_faults,
        cost_faults,
    )
    return list(dict.fromkeys(fault for rule in rules for fault in rule(operation)))
