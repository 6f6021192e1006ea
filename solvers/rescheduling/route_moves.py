"""Small changes to what trains run. Each returns whether it found something to change."""

from collections.abc import Hashable
from contextlib import suppress

from solvers.rescheduling.chance import Chance
from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.gaps import Gap, Gaps
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.turning import Changes, Turning

_LONGEST_CHAIN = 5
_SET_READY_MIN = -20, -5, 0, 0, 10
"""How much later than planned a set is taken to be ready, in looking for a train to take it."""


class RouteMoves:
    def __init__(
        self, problem: Problem, dispatcher: Dispatcher, turning: Turning, chance: Chance
    ) -> None:
        self._board, self._incident = problem.board, problem.incident
        self._choices, self._pins = problem.choices, problem.pins
        self._dispatcher, self._turning, self._chance = dispatcher, turning, chance
        self._gaps = Gaps(problem.board, problem.choices)
        self._weights = {
            self.go_alone: 1,
            self.trade_detours: 1,
            self.turn_pair: 3,
            self.restore_pair: 1.5,
            self.move_turn: 3,
            self.exchange: 3,
            self.improvise: 3,
        }

    def any(self) -> Hashable:
        """Make one or two changes. Returns a name for the patterns that they give, or None."""
        board, chance = self._board, self._chance
        before, astray = board.patterns, board.sets_astray
        wanted = 2 if chance.happens(0.4) else 1
        for _ in range(3 * wanted):
            with suppress(UnbalancedError):
                if chance.weighted(self._weights)():
                    wanted -= 1
            if not wanted:
                break
        # A depot that is left short runs late all day, which takes long to time and seldom pays.
        is_in_vain = board.sets_astray > astray and chance.happens(0.9)
        if is_in_vain or board.patterns == before:
            return None
        return "patterns", frozenset(board.patterns.items())

    def go_alone(self) -> bool:
        """Hold, divert, cancel or turn one train, in a way that needs no other."""
        if not (trips := [*self._incident.hits, *self._board.patterns]):
            return False
        return self._take_other_choices(self._chance.choice(trips))

    def trade_detours(self) -> bool:
        """Give one train the room on a detour that another has."""
        hits = list(self._incident.hits)
        diverted = [trip for trip in hits if is_diverted(self._gaps.pattern(trip))]
        if not diverted:
            return False
        return self._take_other_choices(self._chance.choice(diverted), self._chance.choice(hits))

    def turn_pair(self) -> bool:
        """Turn a train short or cancel it, and give its set to one that goes back."""
        chance = self._chance
        if not (trip := self._any_whole_trip()) or not (places := self._choices.ends(trip)):
            return False
        ends = chance.choice(places)
        if 0 in places and chance.happens(0.25):
            ends = 0
        elif (crossings := self._incident.crossings(trip)) and chance.happens(0.8):
            before = self._choices.ends_before(trip, chance.choice(crossings).position)
            ends = chance.early(before or [ends])
        late_min = chance.choice(_SET_READY_MIN)
        if not (partners := self._turning.partners(trip, ends, late_min, self._board.patterns)):
            return False
        swaps = list(self._turning.swaps(trip, ends, *chance.early(partners)))
        if not ends and chance.happens(0.5):
            swaps.reverse()
        return bool(swaps) and self._reroute(chance.early(swaps))

    def restore_pair(self) -> bool:
        """Run two trains whole again."""
        gaps = self._gaps
        if not (trip := self._any_cut_trip()):
            return False
        others = [other for other in gaps.cut_trips() if other != trip]
        mirrored = [other for other in others if gaps.stations(other) == gaps.stations(trip)[::-1]]
        trips = [trip]
        if others:
            trips.append(self._chance.early(gaps.by_nearness(trip, mirrored or others)))
        return self._reroute({each: self._incident.whole(each) for each in trips})

    def move_turn(self) -> bool:
        """Have a set turn at another station."""
        gaps, choices = self._gaps, self._choices
        if not (trip := self._any_cut_trip()):
            return False
        ends, resumes = gaps.positions(trip)
        if not (places := [k for k in choices.ends(trip) if k != ends and k < resumes]):
            return False
        place = self._chance.early(sorted(places, key=lambda k: abs(k - ends)))
        changes = {trip: choices.cut(trip, place, resumes)}
        station = gaps.stations(trip).ends
        takers = [t for t in gaps.cut_trips() if t != trip and gaps.stations(t).resumes == station]
        if not takers:
            return self._reroute(changes)
        taker = self._chance.early(gaps.by_nearness(trip, takers))
        there = choices.stations(trip)[place] if place else None
        following = gaps.cut_at(taker, Gap(gaps.stations(taker).ends, there))
        return bool(following) and self._reroute(changes | following)

    def exchange(self) -> bool:
        """Have another train of the same direction turn in place of one that does."""
        gaps, incident = self._gaps, self._incident
        if not (trip := self._any_cut_trip()):
            return False
        closed_at = (crossing.position for crossing in incident.crossings(trip))
        arc = incident.run(trip).arcs[next(closed_at, gaps.positions(trip)[0])]
        alike = [
            other
            for other in gaps.touched_trips()
            if other != trip
            and arc in incident.run(other).arcs
            and not is_diverted(gaps.pattern(other))
        ]
        if not alike:
            return False
        other, own = self._chance.early(gaps.by_nearness(trip, alike, arc)), gaps.stations(trip)
        if other not in self._board.patterns:
            taken = gaps.cut_at(other, own)
            return bool(taken) and self._reroute(taken | {trip: incident.whole(trip)})
        theirs = gaps.stations(other)
        crossed = [Gap(theirs.ends, own.resumes), Gap(own.ends, theirs.resumes)]
        self._chance.shuffle(crossed)
        changes = gaps.cut_at(trip, crossed[0]) | gaps.cut_at(other, crossed[1])
        return len(changes) == 2 and self._reroute(changes)

    def improvise(self) -> bool:
        """Cut or restore any one train, and then others until every set has a train."""
        if not (trips := self._gaps.touched_trips()):
            return False
        trip = self._chance.choice(trips)
        changes = {trip: self._any_pattern(trip)}
        # Where sets are not counted, one that is left over is no fault, but could be of use.
        if (
            (ends := changes[trip][:1])
            and not self._incident.stock(trip)
            and self._chance.happens(0.5)
        ):
            changes |= self._rebalanced(self._incident.stations(ends[0])[-1], 1, trip, changes)
        for _ in range(_LONGEST_CHAIN):
            try:
                return self._reroute(changes)
            except UnbalancedError as error:
                if not (more := self._rebalanced(error.station, error.spare_sets, trip, changes)):
                    break
                changes |= more
        return False

    def _rebalanced(self, station: int, spare_sets: int, cause: Trip, changes: Changes) -> Changes:
        """Have one more train start where there is a set to spare, or end where one is lacking."""
        choices, gaps = self._choices, self._gaps
        passing = [(t, k) for t, k in self._turning.passing(station, cause) if t not in changes]
        if not (passing and spare_sets):
            return {}
        trip, here = self._chance.early(passing)
        is_cut = trip in gaps.cut_trips()
        ends, resumes = gaps.positions(trip) if is_cut else (here, here)
        if is_cut and here == (ends if spare_sets > 0 else resumes):
            return {trip: self._any_pattern(trip)}
        if spare_sets < 0:
            resumes = resumes if resumes > here else self._any_resumption(trip, here)
            return {trip: choices.cut(trip, here, resumes)}
        earlier = [ends] if ends < here else choices.ends_before(trip, here - 1)
        return {trip: choices.cut(trip, self._chance.early(earlier), here)} if earlier else {}

    def _take_other_choices(self, *trips: Trip) -> bool:
        changes = {}
        for trip in trips:
            is_hit = trip in self._incident.hits
            choices = self._choices.alone(trip) if is_hit else [self._incident.whole(trip)]
            if not (others := [p for p in choices if p != self._gaps.pattern(trip)]):
                return False
            changes[trip] = self._chance.early(others)
        return self._reroute(changes)

    def _reroute(self, changes: Changes) -> bool:
        """No pin that is kept may be broken, and no detour overfilled."""
        patterns, broken_by = self._board.patterns, self._pins.broken_by
        wanted = {**patterns, **changes}
        if (
            all(self._gaps.pattern(trip) == pattern for trip, pattern in changes.items())
            or len(broken_by(wanted)) > len(broken_by(patterns))
            or len(self._choices.room.overfull(wanted))
        ):
            return False
        self._dispatcher.reroute(changes)
        return True

    def _any_pattern(self, trip: Trip) -> Pattern:
        places = self._choices.ends(trip)
        if not places or (trip in self._board.patterns and self._chance.happens(0.2)):
            return self._incident.whole(trip)
        ends = self._chance.choice(places)
        return self._choices.cut(trip, ends, self._any_resumption(trip, ends))

    def _any_resumption(self, trip: Trip, ends: int) -> int:
        later = [k for k in self._choices.resumptions(trip) if k > ends]
        return later[-1] if self._chance.happens(0.4) else self._chance.early(later)

    def _any_cut_trip(self) -> Trip | None:
        trips = self._gaps.cut_trips()
        return self._chance.choice(trips) if trips else None

    def _any_whole_trip(self) -> Trip | None:
        """Most often one that is hit, and first of all one whose pin is not kept yet."""
        patterns, touched = self._board.patterns, self._gaps.touched_trips()
        for pool in (self._pins.broken_by(patterns), self._incident.hits, touched):
            trips = [trip for trip in pool if trip not in patterns and trip in touched]
            if trips and (pool is touched or self._chance.happens(0.7)):
                return self._chance.choice(trips)
        return None
