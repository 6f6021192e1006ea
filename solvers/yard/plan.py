"""The result of planning a yard. Times are minutes after midnight."""

from dataclasses import dataclass
from math import nan
from typing import TYPE_CHECKING, Literal

from solvers.fuzzy import Trapezoid
from solvers.results import Result, Summary, frame
from solvers.yard.rules import YardRules

if TYPE_CHECKING:
    from pandas import DataFrame

Method = Literal["best", "exact", "ants", "arrival-order"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Humping:
    train: str
    arrives: float
    """As planned, plus any delay in the scenario."""
    ready: float
    start: float
    end: float


@dataclass(frozen=True, slots=True)
class Cut:
    """Wagons from one arrival, or from the opening stock, for one direction."""

    source: str
    direction: str
    count: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Assembly:
    train: str
    departs: float
    deadline: float
    """When its assembly must have ended."""
    start: float
    end: float
    engine: int
    """From 1."""
    wagons: tuple[Cut, ...]
    sizes: Trapezoid

    @property
    def size(self) -> int:
        return sum(cut.count for cut in self.wagons)

    @property
    def satisfaction(self) -> float:
        return self.sizes.membership(self.size)


@dataclass(frozen=True, slots=True, kw_only=True)
class Unformed:
    train: str
    departs: float
    deadline: float
    sizes: Trapezoid
    reason: str


@dataclass(frozen=True, slots=True)
class Milestone:
    """The best schedule after some seconds of searching."""

    seconds: float
    satisfaction: float
    residence_min: float


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Result):
    """The order of humping, and the wagons and assembly of each departure."""

    method: Method
    status: Literal["optimal", "feasible"]
    """`optimal` only when it is proven that no schedule is better, in any hump order."""
    satisfaction: float
    residence_min: float
    seconds: float
    rules: YardRules
    hump: tuple[Humping, ...]
    """In the order of humping."""
    departures: tuple[Assembly, ...]
    """Those that are formed, in the order of assembly."""
    unformed: tuple[Unformed, ...]
    left: tuple[Cut, ...]
    """The wagons that stay in the yard."""
    baseline: Milestone
    """The best found with the hump in arrival order."""
    progress: tuple[Milestone, ...]
    timed_out: bool = False
    """Whether the time limit, or `stop`, ended the search."""

    def to_frame(self) -> "DataFrame":
        """A row for each departure: those that are formed, in the order of assembly, then the rest.

        The columns are `train`, `departs`, `deadline`, `is_formed`, the `start`, `end` and `engine`
        of its assembly, its `size` and `satisfaction`, and the `reason` why it is not formed.
        """
        formed = [
            (
                t.train,
                t.departs,
                t.deadline,
                True,
                t.start,
                t.end,
                t.engine,
                t.size,
                t.satisfaction,
                "",
            )
            for t in self.departures
        ]
        unformed = [
            (t.train, t.departs, t.deadline, False, nan, nan, None, 0, 0.0, t.reason)
            for t in self.unformed
        ]
        columns = "train", "departs", "deadline", "is_formed", "start", "end", "engine", "size"
        table = frame([*formed, *unformed], [*columns, "satisfaction", "reason"])
        return table.astype({"engine": "Int64"})

    def _summary(self) -> Summary:
        return {
            "status": self.status,
            "method": self.method,
            "departures": f"{len(self.departures):,} formed, {len(self.unformed):,} not formed",
            "satisfaction": self.satisfaction,
            "wagon-minutes": self.residence_min,
            "seconds": self.seconds,
        }
