"""One incident, with all that the search and the report of it share."""

from solvers.railway import Case, Scenario
from solvers.rescheduling.bound import LowerBound
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.draft import DraftPlan
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.issued_orders import IssuedOrders
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.scoring import Objective, Scorer
from solvers.rescheduling.trip_costs import TripCosts


class ReschedulingProblem:
    def __init__(
        self, case: Case, scenario: Scenario, aim: Objective, *, is_issued: bool = True
    ) -> None:
        """Without `is_issued`, the scenario's issued plan only tells what has happened."""
        self.incident = Incident(case, scenario)
        self.draft, self.trip_costs = DraftPlan(self.incident), TripCosts(self.incident, scenario)
        self.choices = Choices(self.draft, self.trip_costs)
        self.pins = Pins(self.incident, self.choices, scenario.pins)
        self.issued = IssuedOrders(self.draft, scenario, is_binding=is_issued)
        self.scorer = Scorer(self.draft, self.trip_costs, self.pins, self.issued, aim)
        self.bound = LowerBound(
            self.incident, self.choices, self.pins, self.trip_costs, self.scorer
        )
