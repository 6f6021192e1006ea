"""The result of shifting flows."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal

from solvers.railway.routes import MOST_DAMPING
from solvers.results import Result, Summary, attribute_frame

if TYPE_CHECKING:
    from pandas import DataFrame

Method = Literal["damping", "exact"]
Outcome = Literal["planned", "diverted", "cancelled"]
Source = Literal["derived", "table", "scenario"]


@dataclass(frozen=True, slots=True)
class Factors:
    """The paper's principles for one flow on one route. Each is 1 where it has no objection."""

    detour: float
    deadline: float
    tonnage: float
    priority: float

    @property
    def damping(self) -> float:
        return min(self.detour * self.deadline * self.tonnage * self.priority, MOST_DAMPING)


@dataclass(frozen=True, slots=True, kw_only=True)
class ParallelRoute:
    """One route of one flow."""

    name: str
    """Its id in the `routes` table; or else "planned", or a number of its own within the flow."""
    key: str
    """What `Scenario.damping` calls it."""
    via: str
    segments: tuple[str, ...]
    length_km: float
    detour_rate: float
    added_min: float
    """Against the planned route, with any time for detaching."""
    max_tonnes: float
    spare: float
    """The trains it has room for before any is moved. This and `max_tonnes` may be infinite."""
    factors: Factors
    damping: float
    source: Source
    """Where the damping comes from. A given one replaces the factors."""
    trains_before: int
    trains: int
    """The flow's trains on it in this plan, those that stay included."""

    @property
    def generalised_km(self) -> float:
        """For one train (eq. 8)."""
        return self.damping * self.length_km


@dataclass(frozen=True, slots=True, kw_only=True)
class Flow:
    """Alike trains with the same planned route, of which some no longer fit."""

    trains: tuple[str, ...]
    """The rows of the `trains` table that have to move."""
    type: str
    origin: str
    destination: str
    moved: int
    cancelled: int
    cause: str
    """Why they no longer fit."""
    routes: tuple[ParallelRoute, ...]
    """The planned one, those named or given a damping, the shortest, and all that are used."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Round:
    """One step of the damping method."""

    flow: int
    """An index into the plan's flows."""
    route: ParallelRoute
    count: int
    waiting: int
    """The trains of all flows that are still to be placed afterwards."""
    filled: tuple[tuple[str, str], ...]
    """The places that are full from now on: "segment" or "station", and the id."""
    full_at: str
    """The first of those in words; empty if the route still has room."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Assignment:
    """What some of the trains of one row of the `trains` table do."""

    train: str
    count: int
    outcome: Outcome
    segments: tuple[str, ...]
    """The route, which is empty if the trains are cancelled."""
    generalised_km: float = 0.0
    """For each train, if it is moved."""
    reason: str = ""


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Result):
    """A parallel route or a cancellation for every train that no longer fits."""

    method: Method
    status: Literal["optimal", "feasible"]
    """`optimal` if it is proven that nothing better exists on the routes found."""
    placed: int
    """How many of the trains that had to move have a route."""
    cancelled: int
    generalised_km: float
    """Of the moved trains."""
    seconds: float
    assignments: tuple[Assignment, ...]
    flows: tuple[Flow, ...]
    rounds: tuple[Round, ...]
    """Empty for the exact method."""
    full: tuple[tuple[str, str], ...]
    """The places that are full in the end: "segment" or "station", and the id."""
    timed_out: bool = False
    """Whether the time limit, or `stop`, cut short the search or the listing of routes."""

    def to_frame(self) -> "DataFrame":
        """A row for each assignment, with its fields as columns. Figures are for each train."""
        return attribute_frame(self.assignments, [field.name for field in fields(Assignment)])

    def _summary(self) -> Summary:
        return {
            "status": self.status,
            "method": self.method,
            "trains placed": self.placed,
            "trains cancelled": self.cancelled,
            "generalised km": self.generalised_km,
            "seconds": self.seconds,
        }


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """Both methods on the same trains. Their flows and routes are listed in the same order."""

    damping: Plan
    exact: Plan

    @property
    def trains_gained(self) -> int:
        """How many more trains the exact model places."""
        return self.exact.placed - self.damping.placed

    @property
    def km_saved(self) -> float:
        """In generalised km. It can be negative where the exact model places more trains."""
        return self.damping.generalised_km - self.exact.generalised_km

    def to_frame(self) -> "DataFrame":
        """A row for each `method`, with its plan's status, main figures and seconds."""
        columns = "method", "status", "placed", "cancelled", "generalised_km", "seconds"
        return attribute_frame((self.damping, self.exact), columns)

    def _summary(self) -> Summary:
        return {
            "status": f"the exact plan is {self.exact.status}",
            "placed by damping": self.damping.placed,
            "placed exactly": self.exact.placed,
            "generalised km saved": self.km_saved,
            "seconds": self.exact.seconds,
        }
