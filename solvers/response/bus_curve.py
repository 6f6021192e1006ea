"""How many buses to order."""

from dataclasses import dataclass

from solvers.railway import Case, Scenario
from solvers.rescheduling.buses.scheduling import BusTerms
from solvers.rescheduling.buses.service import services
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.plan import TimedPlan
from solvers.rescheduling.trip_costs import TripCosts


@dataclass(frozen=True, slots=True)
class BusPoint:
    """What a plan comes to with some number of buses at hand."""

    buses: int
    passenger_min: float
    hire: float
    """What the buses cost."""
    net_saving: float
    """The worth of the minutes saved, less the hire."""


def bus_curve(case: Case, scenario: Scenario, plan: TimedPlan, most: int) -> list[BusPoint]:
    """Give a plan's trains more and more buses.

    Args:
        case: The railway, with its journeys.
        scenario: The one that the plan was made for. Its buses give the seats, speed and cost.
        plan: The plan of a report from `respond`. Its trains stay as they are.
        most: The largest number of buses to try.

    Returns:
        A point for each number up to 12, and in growing steps from there to `most`. There is
        none if the plan follows no passengers.
    """
    if plan.passenger_min is None:
        return []
    incident = Incident(case, scenario)
    terms = BusTerms.of(scenario, TripCosts(incident, scenario).passenger_price)
    by_rail_min = plan.passenger_min + plan.bus_saving_min
    return [
        BusPoint(count, by_rail_min - each.saved_min, each.hire(terms), each.net_saving(terms))
        for count, each in services(incident, terms, plan.changed, most).items()
    ]
