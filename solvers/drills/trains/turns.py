"""Turning short in a drill: the turns on offer, and those that lack a train going back."""

from collections import Counter
from collections.abc import Mapping
from math import inf

from solvers.railway import Pin
from solvers.railway.scenario import PinnedPart
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.problem import ReschedulingProblem

_PLACES_EACH_SIDE = 2

TurningPlace = tuple[int, str, int]
"""A station, the stock or else the type of train, and a day."""


class Turns:
    """Positions count the stations of a train's route from 0."""

    def __init__(self, problem: ReschedulingProblem) -> None:
        self._incident, self._choices = problem.incident, problem.choices

    def offered(self, trip: Trip) -> list[Pin]:
        """At the turning places nearest to each closure, with and without a part beyond it."""
        stopped = sorted({c.position for c in self._incident.crossings(trip) if c.is_stopped})
        first = self._incident.affected[trip].last_clear
        pins = self._around(trip, first, self._ends(trip))
        for position in (position for position in stopped if position > first):
            pins += self._around(trip, position, self._choices.ends_before(trip, position))
        return list(dict.fromkeys(pins))

    def _around(self, trip: Trip, closed_at: int, nearest_ends: list[int]) -> list[Pin]:
        choices, length = self._choices, self._length(trip)
        ends = nearest_ends[:_PLACES_EACH_SIDE]
        if 0 in choices.ends(trip) and 0 not in ends:
            ends.append(0)
        beyond = [k for k in choices.resumptions(trip) if closed_at < k < length]
        gaps = [(a, b) for a in ends for b in (*beyond[:_PLACES_EACH_SIDE], length)]
        return [
            self._pin(trip, *gap)
            for gap in gaps
            if gap != (0, length)
            and choices.late_alone(choices.cut(trip, *gap)) < inf
            and self._incident.allows(trip, choices.cut(trip, *gap))
        ]

    def with_place(self, trip: Trip, pin: Pin) -> Pin:
        """A turn that names no place is at the last one before the closure, a stop if it can be."""
        stops = self._incident.run(trip).stops
        ends = max(filter(None, self._ends(trip)), key=lambda k: k in stops, default=0)
        if pin.action != "turn" or pin.parts or not ends:
            return pin
        return self._pin(trip, ends, self._length(trip))

    def gap(self, trip: Trip, pin: Pin) -> tuple[int, int]:
        """Where a train that is turned or cancelled ends, and where it resumes."""
        length = self._length(trip)
        ends = next((part.last for part in pin.parts if not part.first), 0)
        resumes = next((part.first for part in pin.parts if part.first), length)
        return min(ends, length), min(resumes, length)

    def words(self, trip: Trip, pin: Pin) -> tuple[str, str]:
        """The names of those two stations. One is empty where there is no such part."""
        ends, resumes = self.gap(trip, pin)
        names = [self._incident.case.stations[s].label for s in self._choices.stations(trip)]
        return names[ends] if ends else "", names[resumes] if resumes < len(names) - 1 else ""

    def sets_left(self, trip: Trip, pin: Pin) -> dict[TurningPlace, int]:
        """The sets that a decision leaves (+1) or takes (-1) away from depots, beyond the plan."""
        if pin.segments or pin.action == "hold":
            return {}
        incident, stations = self._incident, self._choices.stations(trip)
        stock, found = incident.stock(trip), {}
        for position, change in zip(self.gap(trip, pin), (1, -1), strict=True):
            if stock:
                is_free = incident.roster.is_depot((stations[position], stock))
            else:
                is_free = position in (0, len(stations) - 1)
            if not is_free:
                found[stations[position], stock or incident.run(trip).type, trip.day] = change
        return found

    def unpaired(self, decided: Mapping[Trip, Pin]) -> dict[Trip, str]:
        """The decisions that the others do not match, with why. The latest trains go without."""
        left = {trip: self.sets_left(trip, pin) for trip, pin in decided.items()}
        latest_first = [trip for trip in reversed(self._incident.affected) if trip in left]
        found: dict[Trip, str] = {}
        while True:
            surplus: Counter[TurningPlace] = Counter()
            for trip in left.keys() - found.keys():
                surplus.update(left[trip])
            at_fault = [
                (trip, places)
                for trip in latest_first
                if trip not in found and (places := self._astray(trip, left[trip], surplus))
            ]
            if not at_fault:
                return found
            # Taking out a train that is matched at its other end would unmatch one more.
            trip, places = min(at_fault, key=lambda entry: len(left[entry[0]]) - len(entry[1]))
            found[trip] = self._why(places[0], surplus[places[0]])

    def _astray(
        self, trip: Trip, own: Mapping[TurningPlace, int], surplus: Mapping[TurningPlace, int]
    ) -> list[TurningPlace]:
        may_stay = not self._incident.stock(trip) or bool(self._incident.network.lasting)
        return [
            place
            for place, change in own.items()
            if change * surplus[place] > 0 and not (change > 0 and may_stay)
        ]

    def _why(self, place: TurningPlace, surplus: int) -> str:
        name = self._incident.case.stations[place[0]].label
        if surplus > 0:
            return f"No train going back takes its set at {name}."
        return f"No train leaves a set at {name} to go on with."

    def _ends(self, trip: Trip) -> list[int]:
        """The nearest first. Where the line stays closed, a train may have to end where it is."""
        closed_at = self._incident.affected[trip].last_clear
        ends = self._choices.ends_before(trip, closed_at)
        return [closed_at] if not ends and self._incident.network.lasting else ends

    def _length(self, trip: Trip) -> int:
        return len(self._incident.run(trip).arcs)

    def _pin(self, trip: Trip, ends: int, resumes: int) -> Pin:
        pieces = self._choices.cut(trip, ends, resumes)
        parts = tuple(PinnedPart(first=piece.first, last=piece.last) for piece in pieces)
        return Pin(train=trip.train, action="turn", parts=parts)
