"""Buses for a plan of the trains, and the choice among such plans once buses are counted."""

from collections.abc import Iterable, Sequence
from math import inf

from solvers.railway import BusFleet, Scenario
from solvers.rescheduling.assignments import Assigner
from solvers.rescheduling.buses.scheduling import BusScheduler, BusService
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.plan import TimedAssignment, bus_hours
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.rides import rides_with
from solvers.rescheduling.trials import FeasiblePlan


def services(
    incident: Incident, fleet: BusFleet, changed: Iterable[TimedAssignment], count: int
) -> dict[int, BusService]:
    """For numbers of buses from 0 to `count`. Issued runs that have left stay in all of them."""
    scheduler = _scheduler(incident, fleet, changed, incident.now)
    return {at_hand: scheduler.loaded(runs) for at_hand, runs in scheduler.runs(count)}


def _scheduler(
    incident: Incident, fleet: BusFleet, changed: Iterable[TimedAssignment], kept_until: float
) -> BusScheduler:
    kept = [run for run in incident.issued_buses if run.departs < kept_until]
    return BusScheduler(incident, rides_with(incident.case, changed)[0], fleet, kept)


def add_buses(
    problem: ReschedulingProblem, scenario: Scenario, rivals: Sequence[FeasiblePlan]
) -> BusService:
    """Leave in the draft the plan that is best with its own buses. Without rivals, its own."""
    incident, fleet = problem.incident, scenario.buses
    if not ((fleet.count or incident.issued_buses) and problem.trip_costs.passengers):
        return BusService()

    def for_the_draft() -> BusService:
        changed = [a for a, _ in Assigner(problem).changed()]
        stands = problem.issued.stand()
        scheduler = _scheduler(incident, fleet, changed, inf if stands else incident.now)
        *_, (_, runs) = scheduler.runs(0 if stands else fleet.count)
        return scheduler.loaded(runs)

    def weighed(plan: FeasiblePlan) -> tuple[float, FeasiblePlan, BusService]:
        problem.draft.restore(plan.snapshot)
        service = for_the_draft()
        hire = bus_hours(service.buses) * scenario.price(fleet.rule)
        return (
            plan.value + hire - service.saved_min * problem.trip_costs.passenger_price,
            plan,
            service,
        )

    if not rivals:
        return for_the_draft()
    _, plan, service = min(map(weighed, rivals), key=lambda entry: entry[0])
    problem.draft.restore(plan.snapshot)
    return service
