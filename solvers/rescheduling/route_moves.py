"""Small changes to what trains run. Each returns whether it found something to change."""

from collections.abc import Hashable, Sequence
from contextlib import suppress

from solvers.rescheduling.chance import Chance
from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pieces import Pattern, Trip, gap_of
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.turning import Changes, Turning

_LONGEST_CHAIN = 5


class RouteMoves:
    def __init__(self, problem: Problem, dispatcher: Dispatcher, turning: Turning, chance: Chance) -> None:
        self._board, self._incident, self._choices = problem.board, problem.incident, problem.choices
        self._pins, self._dispatcher, self._turning, self._chance = problem.pins, dispatcher, turning, chance

    def any(self) -> Hashable:
        """Make one or two changes. Returns a name for the patterns that they give, or None."""
        weights = {
            self.go_alone: 1,
            self.trade_detours: 1,
            self.turn_pair: 3,
            self.restore_pair: 1.5,
            self.move_turn: 3,
            self.exchange: 3,
            self.improvise: 3,
        }
        before, wanted = self._board.patterns, 2 if self._chance.happens(0.4) else 1
        astray = self._sets_astray()
        for move in self._chance.choices(list(weights), list(weights.values()), k=3 * wanted):
            with suppress(UnbalancedError):
                if not (wanted := wanted - move()):
                    break
        # A depot that is left short runs late all day, which takes long to time and seldom pays.
        is_in_vain = self._sets_astray() > astray and self._chance.happens(0.9)
        if is_in_vain or self._board.patterns == before:
            return None
        return "patterns", frozenset(self._board.patterns.items())

    def _sets_astray(self) -> int:
        return sum(abs(depot.surplus) for depot in self._board.depots.values())

    def go_alone(self) -> bool:
        """Hold, divert, cancel or turn one train, in a way that needs no other."""
        trip = self._chance.choice([*self._incident.hits, *self._pins.given, *self._board.patterns])
        offered = (
            [*self._choices.alone(trip)]
            if trip in self._incident.hits
            else [self._incident.whole(trip)]
        )
        if trip in self._pins.given and (ends := self._choices.ends(trip)):
            offered = [self._pins.patterns.get(trip, self._choices.cut(trip, ends[0])), *offered]
        offered = [pattern for pattern in offered if pattern != self._pattern(trip)]
        return bool(offered) and self._reroute({trip: self._chance.early(offered)})

    def trade_detours(self) -> bool:
        """Give one train the room on a detour that another has."""
        diverted = [
            trip for trip, pattern in self._board.patterns.items() if pattern and pattern[0].detour
        ]
        diverted = [trip for trip in diverted if trip in self._incident.hits]
        if not diverted:
            return False
        trips = self._chance.choice(diverted), self._chance.choice(list(self._incident.hits))
        offered = {t: [p for p in self._choices.alone(t) if p != self._pattern(t)] for t in trips}
        return all(offered.values()) and self._reroute(
            {t: self._chance.early(own) for t, own in offered.items()}
        )

    def turn_pair(self) -> bool:
        """Turn a train short, and give its set to one that goes back."""
        if not (trip := self._any_whole_trip()) or not (ends := self._choices.ends(trip)):
            return False
        crossings = self._incident.crossings(trip)
        before = (
            self._choices.ends_before(trip, self._chance.choice(crossings).position)
            if crossings
            else []
        )
        end = (
            self._chance.early(before)
            if before and self._chance.happens(0.8)
            else self._chance.choice(ends)
        )
        if 0 in ends and self._chance.happens(0.25):
            end = 0
        late_min = self._chance.choice((-20, -5, 0, 0, 10))
        if not (partners := self._turning.partners(trip, end, late_min, self._board.patterns)):
            return False
        swaps = list(self._turning.swaps(trip, end, *self._chance.early(partners)))
        if not end and self._chance.happens(0.5):
            swaps.reverse()
        return bool(swaps) and self._reroute(self._chance.early(swaps))

    def restore_pair(self) -> bool:
        """Run two trains whole again."""
        if not (trip := self._any_cut_trip()):
            return False
        mirror = self._gap_stations(trip)[::-1]
        others = [t for t in self._cut_trips() if t != trip and self._gap_stations(t) == mirror]
        others = others or [t for t in self._cut_trips() if t != trip]
        trips = [trip, self._chance.early(self._by_nearness(trip, others))] if others else [trip]
        return self._reroute({each: self._incident.whole(each) for each in trips})

    def move_turn(self) -> bool:
        """Have a set turn at another station."""
        if not (trip := self._any_cut_trip()):
            return False
        choices, (ends, resumes) = self._choices, self._gap(trip)
        station = self._gap_stations(trip)[0]
        others = [t for t in self._cut_trips() if t != trip and self._gap_stations(t)[1] == station]
        places = [k for k in choices.ends(trip) if k != ends and k < resumes]
        if not places:
            return False
        place = self._chance.early(sorted(places, key=lambda k: abs(k - ends)))
        changes = {trip: choices.cut(trip, place, resumes)}
        if others:
            other = self._chance.early(self._by_nearness(trip, others))
            there = choices.stations(trip)[place] if place else None
            if not (mirrored := self._regapped(other, self._gap_stations(other)[0], there)):
                return False
            changes |= mirrored
        return self._reroute(changes)

    def exchange(self) -> bool:
        """Have another train of the same direction turn in place of one that does."""
        if not (trip := self._any_cut_trip()):
            return False
        run, ends = self._incident.run(trip), self._gap(trip)[0]
        arc = run.arcs[next((c.position for c in self._incident.crossings(trip)), ends)]
        alike = [
            t for t in self._changed_trips() if t != trip and arc in self._incident.run(t).arcs
        ]
        alike = [t for t in alike if not any(piece.detour for piece in self._pattern(t))]
        if not alike:
            return False
        other = self._chance.early(self._by_nearness(trip, alike, arc))
        own = self._gap_stations(trip)
        if other not in self._board.patterns:
            taken = self._regapped(other, *own)
            return bool(taken) and self._reroute(taken | {trip: self._incident.whole(trip)})
        theirs = self._gap_stations(other)
        first, second = (theirs[0], own[1]), (own[0], theirs[1])
        if self._chance.happens(0.5):
            first, second = second, first
        changes = self._regapped(trip, *first), self._regapped(other, *second)
        return all(changes) and self._reroute(changes[0] | changes[1])

    def improvise(self) -> bool:
        """Cut or restore any one train, and then others until every set has a train."""
        if not (trips := self._changed_trips()):
            return False
        trip = self._chance.choice(trips)
        changes = {trip: self._any_pattern(trip)}
        for _ in range(_LONGEST_CHAIN):
            try:
                return self._reroute(changes)
            except UnbalancedError as error:
                if not (more := self._rebalanced(error.station, error.spare_sets, trip, changes)):
                    break
                changes |= more
        return False

    def _any_pattern(self, trip: Trip) -> Pattern:
        ends = self._choices.ends(trip)
        if not ends or (trip in self._board.patterns and self._chance.happens(0.2)):
            return self._incident.whole(trip)
        end = self._chance.choice(ends)
        return self._choices.cut(trip, end, self._any_resumption(trip, end))

    def _any_resumption(self, trip: Trip, ends: int) -> int:
        later = [k for k in self._choices.resumptions(trip) if k > ends]
        return later[-1] if self._chance.happens(0.4) else self._chance.early(later)

    def _rebalanced(self, station: int, spare_sets: int, cause: Trip, changes: Changes) -> Changes:
        """Have one more train start at a station that has a set to spare, or end at one that lacks one."""
        choices, chance = self._choices, self._chance
        passing = [entry for entry in self._turning.passing(station, cause) if entry[0] not in changes]
        if not (passing and spare_sets):
            return {}
        trip, k = chance.early(passing)
        is_cut = trip in self._cut_trips()
        ends, resumes = self._gap(trip) if is_cut else (k, k)
        if is_cut and k == (ends if spare_sets > 0 else resumes):
            return {trip: self._any_pattern(trip)}
        if spare_sets < 0:
            return {trip: choices.cut(trip, k, resumes if resumes > k else self._any_resumption(trip, k))}
        if ends < k:
            return {trip: choices.cut(trip, ends, k)}
        earlier = choices.ends_before(trip, k - 1)
        return {trip: choices.cut(trip, chance.early(earlier), k)} if earlier else {}

    def _reroute(self, changes: Changes) -> bool:
        patterns = self._board.patterns
        if all(self._pattern(trip) == pattern for trip, pattern in changes.items()):
            return False
        wanted = {**patterns, **changes}
        if len(self._pins.broken_by(wanted)) > len(self._pins.broken_by(patterns)):
            return False
        if len(self._choices.room.overfull(wanted)):
            return False
        self._dispatcher.reroute(changes)
        return True

    def _regapped(self, trip: Trip, end: int | None, start: int | None) -> Changes:
        """A trip cut between two stations. None is its origin, or its destination."""
        choices, stations = self._choices, self._choices.stations(trip)
        ends = [k for k in choices.ends(trip) if stations[k] == end or (end is None and not k)]
        resumes = [
            k
            for k in choices.resumptions(trip)
            if stations[k] == start or (start is None and k == len(stations) - 1)
        ]
        is_possible = ends and resumes and ends[0] < resumes[-1]
        return {trip: choices.cut(trip, ends[0], resumes[-1])} if is_possible else {}

    def _pattern(self, trip: Trip) -> Pattern:
        return self._board.patterns.get(trip, self._incident.whole(trip))

    def _gap(self, trip: Trip) -> tuple[int, int]:
        return gap_of(self._pattern(trip), self._incident.whole(trip)[0].last)

    def _gap_stations(self, trip: Trip) -> tuple[int | None, int | None]:
        (ends, resumes), stations = self._gap(trip), self._choices.stations(trip)
        return stations[ends] if ends else None, stations[resumes] if resumes < len(
            stations
        ) - 1 else None

    def _cut_trips(self) -> list[Trip]:
        patterns = self._board.patterns.items()
        return [trip for trip, pattern in patterns if not (pattern and pattern[0].detour)]

    def _any_cut_trip(self) -> Trip | None:
        trips = self._cut_trips()
        return self._chance.choice(trips) if trips else None

    def _changed_trips(self) -> list[Trip]:
        running = (piece.trip for duty, _ in self._board.running() for piece in duty.working)
        return [
            t
            for t in dict.fromkeys((*self._board.patterns, *running))
            if t.train not in self._incident.extras
        ]

    def _any_whole_trip(self) -> Trip | None:
        """Most often one that is hit, and first of all one whose pin is not kept yet."""
        patterns = self._board.patterns
        pools = self._pins.broken_by(patterns), list(self._incident.hits), self._changed_trips()
        for pool in pools:
            trips = [t for t in pool if t not in patterns and t.train not in self._incident.extras]
            if trips and (pool is pools[-1] or self._chance.happens(0.7)):
                return self._chance.choice(trips)
        return None

    def _by_nearness(
        self, trip: Trip, others: Sequence[Trip], arc: int | None = None
    ) -> list[Trip]:
        """By when they are due on an arc, or else where they are cut."""

        def due(each: Trip) -> float:
            run = self._incident.run(each)
            return float(run.departs[self._gap(each)[0] if arc is None else run.arcs.index(arc)])

        own = due(trip)
        return sorted(others, key=lambda other: abs(due(other) - own))
