"""A holiday plan: the trains that run, whom they carry, and what holds them back."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal

from solvers.results import Result, Summary, attribute_frame

if TYPE_CHECKING:
    from pandas import DataFrame

OtherTrains = Sequence[tuple[str, Sequence[str], int]]
"""Other trains, which use up segment capacity first: origin, segment ids and count."""


@dataclass(frozen=True, slots=True)
class Service:
    """The trains of one type that run from one station to another by one route."""

    origin: str
    destination: str
    type: str
    loaded: int
    empty: int
    segments: tuple[str, ...]
    """Empty where the case has no segments."""
    stops: tuple[str, ...]
    """Where the loaded trains call, in order and with both ends."""
    cost: float
    """Of all these trains together."""


@dataclass(frozen=True, slots=True)
class Pair:
    """How much of one row of the demand is served."""

    origin: str
    destination: str
    passengers: float
    """After the surge."""
    served: float
    seats: float
    """Of a through train, the pair's share of the seats on the fullest leg that it rides."""
    load_factor: float
    """Served over seats, or 0 with no seats."""
    reason: str
    """Why some are unserved. Empty if none is."""


@dataclass(frozen=True, slots=True)
class Limit:
    """A cap on the trains of a pair, on those that start at a station, or on a segment."""

    kind: Literal["pair", "station", "segment"]
    id: str
    """A pair's is its origin and destination, joined by a bar."""
    label: str
    capacity: int
    """What closures and other trains leave."""
    used: int
    is_binding: bool
    """Whether it is full, and in the way of a train for passengers who are left behind."""


@dataclass(frozen=True, slots=True, repr=False)
class Plan(Result):
    """The trains to run."""

    status: Literal["optimal", "feasible"]
    cost: float
    bound: float
    """No plan that serves as many passengers costs less."""
    unserved: float
    seconds: float
    notes: tuple[str, ...]
    trains: tuple[Service, ...]
    pairs: tuple[Pair, ...]
    limits: tuple[Limit, ...]
    timed_out: bool = False
    """Whether the time limit, or `stop`, ended the search."""

    def to_frame(self) -> "DataFrame":
        """A row for each of the `trains`, with the fields of a `Service` as columns."""
        return attribute_frame(self.trains, [field.name for field in fields(Service)])

    def _summary(self) -> Summary:
        loaded, empty = sum(t.loaded for t in self.trains), sum(t.empty for t in self.trains)
        return {
            "status": self.status,
            "cost": self.cost,
            "bound": self.bound,
            "trains": f"{loaded:,} loaded, {empty:,} empty",
            "passengers unserved": self.unserved,
            "seconds": self.seconds,
        }
