"""A holiday plan: the trains that run, whom they carry, and what holds them back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Besides = Sequence[tuple[str, Sequence[str], int]]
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
    """How one row of the demand fares."""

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


@dataclass(frozen=True, slots=True)
class Plan:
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
