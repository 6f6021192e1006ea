"""What a train runs, apart from when: all of its route, another route, some of it, or none."""

from typing import NamedTuple

from solvers.repathing.plan import Outcome
from solvers.track.track import Arcs


class Trip(NamedTuple):
    """A train on one day of the repeating timetable."""

    train: str
    day: int


class Piece(NamedTuple):
    """A stretch of a trip. Positions count the stations of its route from 0."""

    trip: Trip
    first: int
    last: int
    detour: Arcs = ()
    """The whole route, if it is not the planned one."""


Pattern = tuple[Piece, ...]
"""The pieces of one trip that run. A cancelled trip has none."""

Working = tuple[Piece, ...]
"""The pieces that one set runs in turn, from leaving a depot to entering the next."""


def cut(trip: Trip, length: int, ends: int, resumes: int) -> Pattern:
    """A trip that runs up to one position and again from a later one. Either part may be empty."""
    parts = Piece(trip, 0, ends), Piece(trip, resumes, length)
    return tuple(piece for piece in parts if piece.first < piece.last)


def gap_of(pattern: Pattern, length: int) -> tuple[int, int]:
    """The positions between which a trip that is cut or cancelled does not run."""
    ends = pattern[0].last if pattern and not pattern[0].first else 0
    return ends, pattern[-1].first if pattern and pattern[-1].first else length


def is_diverted(pattern: Pattern) -> bool:
    return bool(pattern and pattern[0].detour)


def outcome_of(pattern: Pattern, length: int) -> Outcome:
    """What a pattern is called, on a route of `length` segments, if the train is not on time."""
    if not pattern:
        return "cancelled"
    if pattern[0].detour:
        return "diverted"
    return "held" if (pattern[0].first, pattern[0].last) == (0, length) else "turned"
