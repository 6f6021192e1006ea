"""One incident, with all that the search and the report of it share."""

from solvers.railway import Case, Scenario
from solvers.rescheduling.board import Board
from solvers.rescheduling.bound import Bound
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.pricing import Pricing
from solvers.rescheduling.scoring import Aim, Scorer


class Problem:
    def __init__(self, case: Case, scenario: Scenario, aim: Aim) -> None:
        self.incident = Incident(case, scenario)
        self.board, self.pricing = Board(self.incident), Pricing(self.incident, scenario)
        self.choices = Choices(self.board, self.pricing)
        self.pins = Pins(self.incident, self.choices, scenario.pins)
        self.scorer = Scorer(self.board, self.pricing, self.pins, aim)
        self.bound = Bound(self.incident, self.choices, self.pins, self.pricing, self.scorer)
