"""What one trip can do, and what that would cost if it had the railway to itself."""

from collections.abc import Sequence
from functools import cache
from math import inf

import numpy as np

from solvers.rescheduling.detours import Detours
from solvers.rescheduling.draft import DraftPlan
from solvers.rescheduling.pathing import arrivals_alone
from solvers.rescheduling.pieces import Pattern, Trip, cut
from solvers.rescheduling.spare_capacity import SpareCapacity
from solvers.rescheduling.trip_costs import TripCosts
from solvers.track.track import Floats


class Choices:
    def __init__(self, draft: DraftPlan, trip_costs: TripCosts) -> None:
        self._draft, self._incident, self._trip_costs = draft, draft.incident, trip_costs
        self.capacity, self._detours = (
            SpareCapacity(draft.incident),
            Detours(draft.incident, trip_costs),
        )
        self.ends, self.resumptions = cache(self._ends), cache(self._resumptions)
        self.alone, self.cost_alone = cache(self._alone), cache(self._cost_alone)
        self.stations = cache(lambda trip: self._incident.stations(self._incident.whole(trip)[0]))

    def cut(self, trip: Trip, ends: int, resumes: int | None = None) -> Pattern:
        length = self._incident.length(trip)
        return cut(trip, length, ends, length if resumes is None else resumes)

    def _ends(self, trip: Trip) -> list[int]:
        """The positions at which a trip can end short. At 0, it does not leave at all."""
        if (ended := self._incident.past.settled_end(trip)) is not None:
            return [ended]
        affected_train, stations = self._incident.affected.get(trip), self.stations(trip)
        position = affected_train.position if affected_train else self._incident.position(trip)
        can_turn = self._incident.network.can_turn
        return [k for k in range(position, len(stations) - 1) if not k or can_turn(stations[k])]

    def ends_if_need_be(self, trip: Trip) -> Sequence[int]:
        """The same, but anywhere while some line stays closed, since sets may then be stabled."""
        if self._incident.network.lasting and self._incident.past.settled_end(trip) is None:
            return range(self._incident.position(trip), self._incident.length(trip))
        return self.ends(trip)

    def _resumptions(self, trip: Trip) -> list[int]:
        """The positions from which a second part can run. At the last, there is none."""
        incident, stations = self._incident, self.stations(trip)
        if (resumed := incident.past.settled_resumption(trip)) is not None:
            return [resumed]
        first = (
            len(stations)
            if trip.train in incident.extras
            else min(self.ends(trip), default=len(stations))
        )
        places = range(max(1, first), len(stations) - 1)
        return [*(k for k in places if incident.network.can_turn(stations[k])), len(stations) - 1]

    def ends_before(self, trip: Trip, position: int) -> list[int]:
        """The nearest first."""
        return [k for k in reversed(self.ends(trip)) if k <= position]

    def _needs_no_partner(self, trip: Trip, ends: int) -> bool:
        """Whether a trip can end somewhere without another train to take its set."""
        stock, incident = self._incident.stock(trip), self._incident
        is_depot = incident.roster.is_depot((self.stations(trip)[ends], stock))
        return not stock or is_depot or bool(incident.network.lasting)

    def _alone(self, trip: Trip) -> list[Pattern]:
        """What an affected trip can do without another train's help, the cheapest first."""
        found = [self._incident.whole(trip), *self._detours.of(trip)]
        for crossing in self._incident.crossings(trip):
            ends = [
                k
                for k in self.ends_before(trip, crossing.position)
                if self._needs_no_partner(trip, k)
            ]
            stops = [k for k in ends if k in self._incident.run(trip).stops]
            found += [self.cut(trip, k) for k in (*ends[:1], *stops[:1])]
        if 0 in self.ends(trip):
            found.append(())
        allowed = (pattern for pattern in found if self._incident.allows(trip, pattern))
        costs = {pattern: self.cost_alone(trip, pattern) for pattern in allowed}
        return sorted((p for p, cost in costs.items() if cost < inf), key=costs.__getitem__)

    def add_detours(self, trip: Trip, room: Floats) -> None:
        """From now on, what a trip can do alone includes the routes that keep to some room."""
        known = self.alone(trip)
        new = [
            pattern
            for pattern in self._detours.of(trip, room)
            if pattern not in known and self._incident.allows(trip, pattern)
        ]
        known += [pattern for pattern in new if self.cost_alone(trip, pattern) < inf]
        known.sort(key=lambda pattern: self.cost_alone(trip, pattern))

    def late_alone(self, pattern: Pattern) -> float:
        """The minutes by which its parts would be late. They are infinite if one never arrives."""
        courses = (self._draft.course(self._draft.duty((piece,))) for piece in pattern)
        return sum(
            max(0.0, arrivals_alone(course, self._incident.now)[-1] - course.due[0])
            for course in courses
        )

    def _cost_alone(self, trip: Trip, pattern: Pattern) -> float:
        if (late_min := self.late_alone(pattern)) == inf:
            return inf
        return self._trip_costs.added_cost(
            trip, pattern
        ) + late_min * self._trip_costs.minute_price(trip)

    def least_cost_in_parts(self, trip: Trip) -> float:
        """No way to cut a trip adds less than this."""
        incident, trip_costs, whole = self._incident, self._trip_costs, self._incident.whole(trip)
        length, affected_train = incident.length(trip), incident.affected.get(trip)
        can_end = self.ends_if_need_be(trip)
        gaps = [
            (a, b) for a in can_end for b in self.resumptions(trip) if a < b and (a or b < length)
        ]
        if not gaps:
            return inf
        ends, resumes = np.array(gaps).T
        course = self._draft.course(self._draft.duty(whole))
        late_min = np.maximum(
            0, np.subtract(arrivals_alone(course, incident.now), incident.run(trip).arrives)
        )
        if trip in incident.late or trip in incident.past.trips:
            affected_train = None  # A second part need not share the first one's lateness.
        late_min = late_min[ends] + np.where(
            resumes <= (affected_train.last_clear if affected_train else -1), late_min[-1], 0
        )
        arrives = late_min < inf
        added = (
            trip_costs.cutting(trip, ends, resumes) - trip_costs.planned(trip)
        ) @ trip_costs.prices
        costs = (
            incident.count(trip) * added[arrives]
            + trip_costs.minute_price(trip) * late_min[arrives]
        )
        return float(costs.min(initial=inf))
