"""Pairs of trips that hand each other their sets."""

from collections.abc import Container, Iterator, Mapping
from functools import cache, cached_property

from solvers.railway.times import DAY_MIN
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.pins import Pins

Changes = dict[Trip, Pattern]

_MOST_GOING_BACK = 80
_MOST_PASSING = 12
_MOST_PARTNERS = 4
_LATE_WEIGHT = 1.5
"""A partner that would have to wait for the set is this much worse than one the set waits for."""


class Turning:
    """A trip that ends short gives its set to one that leaves there by the way it came in.

    That one must itself end short, or not leave at all. Where it ends, the first may resume with
    its set, and so every depot gets back as many sets as planned.
    """

    def __init__(self, incident: Incident, choices: Choices) -> None:
        self._incident, self._choices = incident, choices
        self.going_back, self.passing = cache(self._going_back), cache(self._passing)

    def _going_back(self, trip: Trip, ends: int) -> list[tuple[float, Trip, int]]:
        """The trips that could take over a set where one ends: when each is due out, and where."""
        incident, run = self._incident, self._incident.run(trip)
        arc = run.arcs[max(0, ends - 1)] ^ 1
        moves, found = incident.use.moves.of(arc >> 1), []
        is_ahead = (moves.arc == arc) & (moves.start + trip.day * DAY_MIN >= incident.start)
        apart_min = abs(moves.start[is_ahead] + trip.day * DAY_MIN - run.arrives[ends])
        nearest = apart_min.argsort(kind="stable")[:_MOST_GOING_BACK]
        for number in dict.fromkeys(moves.run[is_ahead][nearest].tolist()):
            other = Trip(incident.use.trains[number], trip.day)
            theirs = incident.run(other)
            if other != trip and incident.is_timetabled(other) and self._shares_sets(trip, other):
                resumes = theirs.arcs.index(arc) + (not ends)
                found.append((float(theirs.departs[resumes]), other, resumes))
        return sorted(found)

    def _passing(self, station: int, trip: Trip) -> list[tuple[Trip, int]]:
        """The trips that could end or resume at a station with a trip's stock, each with the
        station's position on its route. Those due there closest to that trip come first."""
        incident, stays = self._incident, self._incident.use.stays.of(station)
        stations, run = self._choices.stations(trip), incident.run(trip)
        time = run.arrives[stations.index(station)] if station in stations else incident.now
        apart_min = abs(stays.start + trip.day * DAY_MIN - time)
        found = []
        for number in dict.fromkeys(
            stays.run[apart_min.argsort(kind="stable")[:_MOST_PASSING]].tolist()
        ):
            other = Trip(incident.use.trains[number], trip.day)
            if incident.is_timetabled(other) and self._shares_sets(trip, other):
                stations = self._choices.stations(other)
                found += [
                    (other, k) for k in self._choices.ends(other) if k and stations[k] == station
                ]
        return found

    def _shares_sets(self, trip: Trip, other: Trip) -> bool:
        incident = self._incident
        if stock := incident.stock(trip):
            return incident.stock(other) == stock
        return incident.run(other).type == incident.run(trip).type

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

    def partners(
        self, trip: Trip, ends: int, late_min: float, taken: Container[Trip]
    ) -> list[tuple[Trip, int]]:
        """Those of the trips going back that are free, with where each would resume.

        The nearest in time to when the set is ready come first. For a trip that does not leave at
        all, that is when its set would have been ready at the far end.
        """
        incident, run = self._incident, self._incident.run(trip)
        if trip.train in incident.extras:
            return []
        ready = late_min + incident.roster.turn_min(trip.train) + run.arrives[ends or -1]
        found = [entry for entry in self.going_back(trip, ends) if entry[1] not in taken]

        def apart_min(entry: tuple[float, Trip, int]) -> float:
            due = entry[0] if ends else float(incident.run(entry[1]).departs[0])
            return float(due - ready if due >= ready else _LATE_WEIGHT * (ready - due))

        return [(other, resumes) for _, other, resumes in sorted(found, key=apart_min)]

    def simplest_pairs(self, taken: Container[Trip]) -> Iterator[Changes]:
        """For each affected trip: turning it at the last place, or not running it at all."""
        for trip, affected_train in self._incident.affected.items():
            if trip in taken:
                continue
            before = self._choices.ends_before(trip, affected_train.last_clear)
            for ends in dict.fromkeys([*before[:1], *(k for k in before if not k)]):
                for other, resumes in self.partners(trip, ends, 0, taken)[:2]:
                    swaps = list(self.swaps(trip, ends, other, resumes))
                    yield from swaps[:1] if ends else swaps[-1:]

    def ways_to_keep(self, trip: Trip, pins: Pins, taken: Container[Trip]) -> Iterator[Changes]:
        """Turns that do what a trip's pin asks, the plainest first."""
        crossings = self._incident.crossings(trip)
        last_clear = crossings[0].position if crossings else self._incident.length(trip)
        for ends in self._choices.ends_before(trip, last_clear):
            alone = {trip: self._choices.cut(trip, ends)}
            partners = self.partners(trip, ends, 0, taken)[:_MOST_PARTNERS]
            swaps = (swap for partner in partners for swap in self.swaps(trip, ends, *partner))
            for changes in (*swaps, alone):
                if all(pins.allows(*change) for change in changes.items()):
                    yield changes

    def policy(
        self, depths: tuple[int, int], until: float, besides: Mapping[Trip, Pattern]
    ) -> Changes:
        """Turn all trips that are due at a closure by some time, as a prepared plan would.

        `depths` says, for each direction, how many turning places to pass over, counting back from
        the closure. Trips that are too far on by then are held.
        """
        changes = dict(besides)
        for trip, ends in self._turns(depths, until):
            if trip not in changes and trip.train not in self._incident.extras:
                changes |= next(self._partners(trip, ends, depths, changes), {})
        return changes

    def _turns(self, depths: tuple[int, int], until: float) -> Iterator[tuple[Trip, int]]:
        for trip, affected_train in self._incident.affected.items():
            is_due = self._incident.run(trip).departs[affected_train.last_clear] <= until
            if (
                is_due
                and (ends := self._place(trip, affected_train.last_clear, depths)) is not None
            ):
                yield trip, ends

    def _place(self, trip: Trip, last_clear: int, depths: tuple[int, int]) -> int | None:
        depth = depths[self._incident.run(trip).arcs[last_clear] & 1]
        ends = self._choices.ends_before(trip, last_clear)
        return ends[depth] if depth < len(ends) else 0 if 0 in ends else None

    def _partners(
        self, trip: Trip, ends: int, depths: tuple[int, int], taken: Changes
    ) -> Iterator[Changes]:
        """With each affected trip from the other side, the earliest first."""
        affected = self._incident.affected
        for _, other, resumes in self.going_back(trip, ends):
            if other in affected and other not in taken:
                place = self._place(other, affected[other].last_clear, depths)
                for swap in self.swaps(trip, ends, other, resumes) if place is not None else ():
                    if swap[other] == self._choices.cut(other, place or 0, resumes):
                        yield swap

    @cached_property
    def due_at_closure(self) -> list[float]:
        incident = self._incident
        return sorted(
            float(incident.run(t).departs[h.last_clear]) for t, h in incident.affected.items()
        )
