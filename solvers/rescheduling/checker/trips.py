"""A train's path, and a trip: the train, or one part of it, on one day."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from solvers.railway import TrainType
from solvers.railway.times import DAY_MIN

SLIP_MIN = 0.02
"""What is forgiven, since times may be rounded to the second."""
NOISE_MIN = 1e-6
"""Times that are closer than this are the same time."""
_USUAL_TURN_MIN = 10.0


class Path(NamedTuple):
    """A route, with the arrival and the departure at each of its stations."""

    stations: tuple[str, ...]
    segments: tuple[str, ...]
    arrives: tuple[float, ...]
    departs: tuple[float, ...]

    def days_later(self, days: int) -> "Path":
        if not days:
            return self
        shift = days * DAY_MIN
        arrives = tuple([time + shift for time in self.arrives])
        departs = tuple([time + shift for time in self.departs])
        return Path(self.stations, self.segments, arrives, departs)

    @property
    def arcs(self) -> list[tuple[str, str]]:
        """Each segment, with the station from which it is entered."""
        return list(zip(self.segments, self.stations, strict=False))


class Span(NamedTuple):
    """The time that a train spends on a segment."""

    enters: float
    leaves: float


class Move(NamedTuple):
    """A trip on one segment."""

    trip: "Trip"
    segment: str
    entry: str
    exit: str
    actual: Span
    planned: Span | None
    """None where a diversion leaves the planned route."""

    @property
    def enters_as_planned(self) -> bool:
        return self.planned is not None and is_same_time(self.actual.enters, self.planned.enters)

    @property
    def leaves_as_planned(self) -> bool:
        return self.planned is not None and is_same_time(self.actual.leaves, self.planned.leaves)

    @property
    def is_as_planned(self) -> bool:
        return self.enters_as_planned and self.leaves_as_planned


@dataclass(frozen=True, slots=True, eq=False, kw_only=True)
class Trip:
    """What one set runs as one train: all of it, or a part."""

    train: str
    day: int
    kind: TrainType
    count: int
    path: Path
    planned: Path
    """The whole train's path in the timetable of that day."""
    positions: tuple[int | None, ...]
    """For each segment of the path, its position in the planned one, if it has any."""
    formed_by: str | None = None
    forms: str | None = None
    is_extra: bool = False

    @property
    def name(self) -> str:
        return run_name(self.train, self.day)

    @property
    def turn_min(self) -> float:
        return _USUAL_TURN_MIN if self.kind.turn_min is None else self.kind.turn_min

    def move(self, index: int) -> Move:
        path, at = self.path, self.positions[index]
        actual = Span(path.departs[index], path.arrives[index + 1])
        was = None if at is None else Span(self.planned.departs[at], self.planned.arrives[at + 1])
        entry, exit_ = path.stations[index : index + 2]
        return Move(self, path.segments[index], entry, exit_, actual, was)

    def moves(self) -> Iterator[Move]:
        return map(self.move, range(len(self.positions)))


def run_name(train: str, day: int) -> str:
    return f"{train} of day {day:+}" if day else train


def is_same_time(one: float, other: float) -> bool:
    return abs(one - other) <= SLIP_MIN


def is_before(time: float, limit: float) -> bool:
    return time < limit - NOISE_MIN


def is_within(time: float, start: float, until: float) -> bool:
    return not is_before(time, start) and time < until - SLIP_MIN
