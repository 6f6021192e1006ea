"""The result of repathing."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal, get_args

from solvers.results import Result, Summary, attribute_frame

if TYPE_CHECKING:
    from pandas import DataFrame

Outcome = Literal["planned", "diverted", "held", "turned", "cancelled"]
"""Trains are held or turned short only on the clock: see `solvers.response`."""
LOST: tuple[Outcome, ...] = ("turned", "cancelled")
"""The outcomes of trains that do not reach their destination."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Assignment:
    """What some of the trains of one row of the `trains` table do. Figures are for each train."""

    train: str
    count: int
    outcome: Outcome
    segments: tuple[str, ...]
    """The route, which is empty if the trains are cancelled."""
    cost: float
    added_km: float = 0.0
    added_min: float = 0.0
    """Running time beyond the planned. It is negative if the new route is faster."""
    missed_stops: tuple[str, ...] = ()
    pinned: bool = False


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Result):
    """A route or a cancellation for every train."""

    status: Literal["optimal", "feasible"]
    """`optimal` only when it is proven that no plan costs less."""
    cost: float
    """For all trains, affected or not."""
    bound: float
    """No plan costs less."""
    seconds: float
    assignments: tuple[Assignment, ...]
    quantities: Mapping[str, float]
    """For each cost rule, by id: how many km, trains, minutes or stops it is charged on."""
    unpriced_cancellations: int = 0
    """Cancelled trains to which no cancel rule applies."""
    penalty: float = 0.0
    """The part of `cost` that is no real money: what makes those cancellations a last resort."""
    notes: tuple[str, ...] = ()
    timed_out: bool = False
    """Whether the time limit, or a stop, ended the search before it was done."""

    @property
    def gap(self) -> float:
        """The most that a better plan could save, as a share of this one's cost."""
        return (self.cost - self.bound) / self.cost if self.cost else 0.0

    def trains(self, outcome: Outcome) -> int:
        """How many trains have that outcome."""
        return sum(a.count for a in self.assignments if a.outcome == outcome)

    def to_frame(self) -> "DataFrame":
        """A row for each assignment, with its fields as columns. Figures are for each train."""
        return attribute_frame(self.assignments, [field.name for field in fields(Assignment)])

    def _summary(self) -> Summary:
        counts = ((self.trains(outcome), outcome) for outcome in get_args(Outcome))
        return {
            "status": self.status,
            "cost": self.cost,
            "of which penalty": self.penalty or None,
            "bound": self.bound,
            "trains": ", ".join(f"{n:,} {outcome}" for n, outcome in counts if n) or "none",
            "seconds": self.seconds,
        }
