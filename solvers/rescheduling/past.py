"""What the trains have done until now, which no plan can change, and what they have been told."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping
from itertools import takewhile
from typing import NamedTuple

from solvers.railway import InputError, IssuedPlan, Problem
from solvers.railway.log import IssuedOrder, IssuedPart, IssuedTrain
from solvers.rescheduling.pieces import Pattern, Piece, Trip, gap_of, is_diverted
from solvers.rescheduling.rules import TOUCH_MIN
from solvers.track.timetable import Run
from solvers.track.track import Arcs, Track


class PieceTimes(NamedTuple):
    """A piece as issued, or as timetabled if nothing was issued for its trip."""

    piece: Piece
    arrives: list[float]
    departs: list[float]
    """From each of its stations but the last."""
    left: int
    """How many of those it has left by now."""


class Past:
    def __init__(
        self, track: Track, run: Callable[[Trip], Run], issued: IssuedPlan | None, now: float
    ) -> None:
        """Raises `InputError` if the issued plan does not fit the timetable."""
        self._track, self._run, self._now = track, run, now - TOUCH_MIN
        trains = {Trip(t.train, t.day): t for t in issued.trains} if issued else {}
        self.trips = {trip: self._read(trip, train) for trip, train in trains.items()}
        """The pieces of each trip that the issued plan changes."""
        self.orders: Mapping[Trip, tuple[IssuedOrder, ...]] = {
            trip: train.orders for trip, train in trains.items()
        }
        self.patterns: dict[Trip, Pattern] = {
            trip: pattern
            for trip, own in self.trips.items()
            if (pattern := tuple(t.piece for t in own)) != (self._whole(trip),)
        }
        """Of the trips that were told to run another route, or less of their own."""
        self.givers = {
            (trip, times.piece.first): part.formed_by
            for trip, train in trains.items()
            for times, part in zip(self.trips[trip], train.parts, strict=True)
            if part.formed_by
        }
        """The train whose set a trip was to take, by the position at which it starts."""
        self.past_givers = {
            start: giver
            for start, giver in self.givers.items()
            if (times := self.times(*start)) and times.left
        }
        """The same, for the trips that have left with it."""

    def times(self, trip: Trip, first: int = 0) -> PieceTimes | None:
        """Of the trip's piece that starts at a position, if one was to."""
        return next((times for times in self._pieces(trip) if times.piece.first == first), None)

    def position(self, trip: Trip, time: float) -> int:
        """The first station of its planned route that an issued trip has not left by some time."""
        if not (times := self.times(trip)):
            return 0
        left = bisect_left(times.departs, time - TOUCH_MIN)
        return (
            min(left, shared_length(times.piece.detour, self._run(trip).arcs))
            if times.piece.detour
            else left
        )

    def passed(self, trip: Trip, position: int) -> tuple[float, float] | None:
        """When a trip left a station of its planned route, if it has, and reaches the next."""
        arcs = self._run(trip).arcs
        for times in self._pieces(trip):
            piece, k = times.piece, position - times.piece.first
            if (
                0 <= k < times.left
                and (piece.detour or arcs)[: position + 1] == arcs[: position + 1]
            ):
                return times.departs[k], times.arrives[k + 1]
        return None

    def settled_end(self, trip: Trip) -> int | None:
        """The position at which a trip has ended short: 0 if it did not leave when it was due."""
        if (pattern := self.patterns.get(trip)) is None or is_diverted(pattern):
            return None
        times = self.times(trip)
        ended = times.arrives[-1] if times else self._run(trip).departs[0]
        return (times.piece.last if times else 0) if ended < self._now else None

    def has_arrived(self, piece: Piece) -> bool:
        times = self.times(piece.trip, piece.first)
        return times is not None and times.piece == piece and times.arrives[-1] < self._now

    def settled_resumption(self, trip: Trip) -> int | None:
        """The position from which a second part has started."""
        return next(
            (t.piece.first for t in self.trips.get(trip, ()) if t.piece.first and t.left), None
        )

    def allows(self, trip: Trip, pattern: Pattern) -> bool:
        """Whether a pattern keeps all that a trip has done."""
        arcs, first = self._run(trip).arcs, self.times(trip)
        ends, resumes = gap_of(pattern, len(arcs))
        if first and first.left:
            route = (pattern[0].detour or arcs)[:ends] if pattern else ()
            if route[: first.left] != (first.piece.detour or arcs)[: first.left]:
                return False
            if first.piece.detour and first.left > shared_length(first.piece.detour, arcs):
                return pattern == (first.piece,)
        ended, resumed = self.settled_end(trip), self.settled_resumption(trip)
        if ended is None and resumed is None:
            return True
        return not is_diverted(pattern) and ended in (None, ends) and resumed in (None, resumes)

    def whereabouts(self, trip: Trip) -> tuple[int | None, int | None]:
        """The segment or else the station that a trip is in now. Neither, if it is not running."""
        for times in self._pieces(trip):
            if times.left:
                arc = (times.piece.detour or self._run(trip).arcs)[
                    times.piece.first + times.left - 1
                ]
                if times.arrives[times.left] >= self._now:
                    return arc >> 1, None
                if times.left < len(times.departs):
                    return None, int(self._track.head[arc])
        return None, None

    def moves(self, trip: Trip) -> Iterator[tuple[int, float, bool]]:
        """Each arc that a trip has entered, when, and whether it started there."""
        for times in self._pieces(trip):
            arcs = (times.piece.detour or self._run(trip).arcs)[times.piece.first :]
            for k, enters in enumerate(times.departs[: times.left]):
                yield arcs[k], enters, not k

    def _pieces(self, trip: Trip) -> list[PieceTimes]:
        if trip in self.trips:
            return self.trips[trip]
        run = self._run(trip)
        return [self._timed(self._whole(trip), run.arrives.tolist(), run.departs.tolist())]

    def _whole(self, trip: Trip) -> Piece:
        return Piece(trip, 0, len(self._run(trip).arcs))

    def _timed(self, piece: Piece, arrives: list[float], departs: list[float]) -> PieceTimes:
        return PieceTimes(piece, arrives, departs[:-1], bisect_left(departs[:-1], self._now))

    def _read(self, trip: Trip, train: IssuedTrain) -> list[PieceTimes]:
        found: list[PieceTimes] = []
        for part in train.parts:
            piece = self._piece(trip, part, found[-1].piece if found else None)
            moments = [time for times in part.times for time in times]
            if not piece or len(part.times) != len(part.segments) + 1 or moments != sorted(moments):
                cause = (
                    f'The issued plan has a route or times for "{trip.train}" that it cannot run.'
                )
                raise InputError([Problem(cause, "Use a plan that was made for this case.")])
            found.append(self._timed(piece, moments[::2], moments[1::2]))
        return found

    def _piece(self, trip: Trip, part: IssuedPart, before: Piece | None) -> Piece | None:
        track, planned = self._track, self._run(trip).arcs
        arcs = track.arcs(part.origin, part.segments)
        if not before and arcs == planned[: len(arcs)]:
            return Piece(trip, 0, len(arcs))
        first = len(planned) - len(arcs)
        if arcs == planned[first:] and first > (before.last if before else 0):
            return Piece(trip, first, len(planned))
        ends = [(track.tail[route[0]], track.head[route[-1]]) for route in (arcs, planned)]
        return Piece(trip, 0, len(arcs), arcs) if not before and ends[0] == ends[1] else None


def shared_length(route: Arcs, other: Arcs) -> int:
    """For how many segments two routes start alike."""
    return len(list(takewhile(lambda pair: pair[0] == pair[1], zip(route, other, strict=False))))
