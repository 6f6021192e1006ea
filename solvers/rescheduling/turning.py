"""Pairs of trips that hand each other their sets."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property

from solvers.railway.clock import DAY_MIN
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Trip

Changes = dict[Trip, Pattern]


class Turning:
    """A trip that ends short gives its set to one that leaves there by the way it came in.

    That one must itself end short, or not leave at all. Where it ends, the first may resume with
    its set, and so every depot gets back as many sets as planned.
    """

    def __init__(self, incident: Incident, choices: Choices) -> None:
        self._incident, self._choices = incident, choices
        self.going_back = cache(self._going_back)

    def _going_back(self, trip: Trip, ends: int) -> list[tuple[float, Trip, int]]:
        """The trips that could take over a set where one ends: when each is due out, and where."""
        incident, run = self._incident, self._incident.run(trip)
        arc = run.arcs[max(0, ends - 1)] ^ 1
        moves, found = incident.use.moves.of(arc >> 1), []
        is_ahead = (moves.arc == arc) & (moves.start + trip.day * DAY_MIN >= incident.now)
        for number in dict.fromkeys(moves.run[is_ahead].tolist()):
            other = Trip(incident.use.trains[number], trip.day)
            theirs = incident.run(other)
            is_alike = incident.stock(other) == incident.stock(trip)
            if other != trip and is_alike and (incident.stock(trip) or theirs.type == run.type):
                resumes = theirs.arcs.index(arc) + (not ends)
                found.append((float(theirs.departs[resumes]), other, resumes))
        return sorted(found)

    def swaps(self, trip: Trip, ends: int, other: Trip, resumes: int) -> Iterator[Changes]:
        """The ways to complete a turn, those that lose the least of the route first."""
        choices = self._choices
        own, theirs = choices.stations(trip), choices.stations(other)
        crossings = self._incident.crossings(trip)
        closed = next((c.position for c in crossings if c.position >= ends), ends)
        onward = {own[k]: k for k in choices.resumptions(trip) if k > closed}
        for k in choices.ends_before(other, resumes - 1):
            if theirs[k] in onward or not k:
                again = onward.get(theirs[k])
                yield {trip: choices.cut(trip, ends, again), other: choices.cut(other, k, resumes)}

    def policy(
        self, depths: tuple[int, int], until: float, besides: Mapping[Trip, Pattern]
    ) -> Changes:
        """Turn all trips that are due at a closure before some time, as a prepared plan would.

        `depths` says, for each direction, how many turning places to pass over, counting back from
        the closure. Trips that are too far on by then are held.
        """
        changes = dict(besides)
        for trip, ends in self._turns(depths, until):
            if trip not in changes:
                changes |= next(self._partners(trip, ends, depths, changes), {})
        return changes

    def _turns(self, depths: tuple[int, int], until: float) -> Iterator[tuple[Trip, int]]:
        for trip, hit in self._incident.hits.items():
            is_due = self._incident.run(trip).departs[hit.last_clear] < until
            if is_due and (ends := self._place(trip, hit.last_clear, depths)) is not None:
                yield trip, ends

    def _place(self, trip: Trip, last_clear: int, depths: tuple[int, int]) -> int | None:
        depth = depths[self._incident.run(trip).arcs[last_clear] & 1]
        ends = self._choices.ends_before(trip, last_clear)
        return ends[depth] if depth < len(ends) else 0 if 0 in ends else None

    def _partners(
        self, trip: Trip, ends: int, depths: tuple[int, int], taken: Changes
    ) -> Iterator[Changes]:
        """With each trip that is hit from the other side, the earliest first."""
        hits = self._incident.hits
        for _, other, resumes in self.going_back(trip, ends):
            if other in hits and other not in taken:
                place = self._place(other, hits[other].last_clear, depths)
                for swap in self.swaps(trip, ends, other, resumes) if place is not None else ():
                    if swap[other] == self._choices.cut(other, place or 0, resumes):
                        yield swap

    @cached_property
    def due_at_closure(self) -> list[float]:
        incident = self._incident
        return sorted(
            float(incident.run(t).departs[h.last_clear]) for t, h in incident.hits.items()
        )
