"""Evaluates a trainee's decisions, over a whole period or on the clock.

Neither lets the solver decide for a train that is asked.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from solvers.drills.marking import SOLVING_S
from solvers.railway import Case, Pin, Scenario
from solvers.repathing.plan import Outcome
from solvers.track.landmarks import via
from solvers.track.tariff import tariff_of
from solvers.track.track import Arcs, Floats, Ints, Mask, track_of
from solvers.track.traffic import Journey, traffic_of

_MOST_NAMED = 6


@dataclass(frozen=True)
class DecisionResult:
    """The result of one decision. Amounts are for each of its trains."""

    pin: Pin
    count: int
    outcome: Outcome
    segments: tuple[str, ...]
    cost: float = 0.0
    penalty: float = 0.0
    """The part of the cost that is no money: a cancellation that no rule prices."""
    late_min: float = 0.0
    fault: str = ""
    way: str = ""
    """Where it is turned, such as "at Harwick, to resume at Brackenford"."""
    remark: str = ""
    partners: tuple[str, ...] = ()
    """The trains that it gives a set to, or takes one from."""


@dataclass(frozen=True)
class Evaluation:
    """The joint result of some decisions. Only the first field applies without a clock."""

    decision_results: Sequence[DecisionResult]
    knock_on_cost: float = 0.0
    """What is added beyond these trains' own costs: for other trains, and for passengers."""
    passenger_min: float | None = None
    knock_on: str = ""
    """The same in words."""
    timings: tuple[Pin, ...] = ()
    """The exact times that were given with the decisions."""


class DrillRules(ABC):
    asked: dict[str, int]
    """The trains that need a decision, and how many each stands for."""
    free: Floats
    """What each slot has left for them."""
    prices: Floats
    can_split = False
    """Whether the trains of one row may be treated differently."""
    search_s = SOLVING_S
    """How long Turnout may search for its own plan."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.scenario, self.track = case, scenario, track_of(case)
        self._traffic = traffic_of(case)

    def journey(self, train: str) -> Journey:
        return self._traffic.journey(self._traffic.number[train])

    def arcs(self, train: str, segments: Sequence[str]) -> Arcs:
        return self.track.arcs(self.case.train[train].origin, segments)

    def planned(self, train: str) -> Arcs:
        return self.journey(train).planned

    def planned_cost(self, train: str) -> float:
        along = tariff_of(self.case).along(self.case.train[train].type, self.planned(train))
        return float(along @ self.prices) if self.planned(train) else 0.0

    def behind(self, train: str) -> Arcs:
        """The part of its route that a train has run already."""
        return ()

    def slots(self, train: str, arcs: Arcs) -> Ints:
        """What a route takes of `free`."""
        return self.track.slots(arcs)

    def segments_run(self, pin: Pin) -> tuple[str, ...]:
        """The segments that a decision has its train run over."""
        return pin.segments

    def way(self, train: str, arcs: Arcs) -> str:
        """A short diversion is named by all its stations, which tells near ones apart."""
        planned = self.planned(train)
        first, last = _shared(arcs, planned), _shared(arcs[::-1], planned[::-1])
        passed = self.track.stations(arcs)[max(1, first) : len(arcs) + 1 - max(1, last)]
        if not 0 < len(passed) <= _MOST_NAMED:
            return via(self.track, planned, arcs)
        return f"via {', '.join(self.case.stations[station].label for station in passed)}"

    @abstractmethod
    def usable(self, train: str) -> Mask:
        """The open arcs that a train may be sent over."""

    @abstractmethod
    def actions(self, train: str) -> list[tuple[Pin, str, str]]:
        """What it can do other than take a new route, each with a name and a remark."""

    @abstractmethod
    def situation(self, train: str) -> str:
        """Where it is, if that matters."""

    @abstractmethod
    def evaluate(self, pins: Sequence[Pin], timings: Sequence[Pin] = ()) -> Evaluation:
        """`timings` are as in `Decisions`."""

    @abstractmethod
    def violations(self, evaluation: Evaluation) -> list[str]:
        """What the solver's own checker finds in a finished plan."""


def _shared(one: Arcs, other: Arcs) -> int:
    """How many arcs two routes begin with in common."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((index for index, (a, b) in pairs if a != b), min(len(one), len(other)))
