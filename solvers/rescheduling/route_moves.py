"""Small changes to what trains run. Each returns whether it found something to change."""

from collections.abc import Hashable
from contextlib import suppress

from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.gaps import Gap, Gaps
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.random_choices import RandomChoices
from solvers.rescheduling.turning import Changes, Turning

_LONGEST_CHAIN = 5
_SET_READY_MIN = -20, -5, 0, 0, 10
"""How much later than planned a set is taken to be ready, in looking for a train to take it."""


class RouteMoves:
    def __init__(
        self,
        problem: ReschedulingProblem,
        dispatcher: Dispatcher,
        turning: Turning,
        rng: RandomChoices,
    ) -> None:
        self._draft, self._incident = problem.draft, problem.incident
        self._choices, self._pins = problem.choices, problem.pins
        self._dispatcher, self._turning, self._rng = dispatcher, turning, rng
        self._gaps = Gaps(problem.draft, problem.choices)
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
        draft, rng = self._draft, self._rng
        before, astray = draft.patterns, draft.sets_astray
        wanted = 2 if rng.happens(0.4) else 1
        for _ in range(3 * wanted):
            with suppress(UnbalancedError):
                if rng.weighted(self._weights)():
                    wanted -= 1
            if not wanted:
                break
        # A depot that is left short runs late all day, which takes long to time and seldom pays.
        is_in_vain = draft.sets_astray > astray and rng.happens(0.9)
        if is_in_vain or draft.patterns == before:
            return None
        return "patterns", frozenset(draft.patterns.items())

    def go_alone(self) -> bool:
        """Hold, divert, cancel or turn one train, in a way that needs no other."""
        if not (trips := [*self._incident.affected, *self._draft.patterns]):
            return False
        return self._take_other_choices(self._rng.choice(trips))

    def trade_detours(self) -> bool:
        """Give one train the room on a detour that another has."""
        affected = list(self._incident.affected)
        diverted = [trip for trip in affected if is_diverted(self._gaps.pattern(trip))]
        if not diverted:
            return False
        return self._take_other_choices(self._rng.choice(diverted), self._rng.choice(affected))

    def turn_pair(self) -> bool:
        """Turn a train short or cancel it, and give its set to one that goes back."""
        rng = self._rng
        if not (trip := self._any_whole_trip()) or not (places := self._choices.ends(trip)):
            return False
        ends = rng.choice(places)
        if 0 in places and rng.happens(0.25):
            ends = 0
        elif (crossings := self._incident.crossings(trip)) and rng.happens(0.8):
            before = self._choices.ends_before(trip, rng.choice(crossings).position)
            ends = rng.early(before or [ends])
        late_min = rng.choice(_SET_READY_MIN)
        if not (partners := self._turning.partners(trip, ends, late_min, self._draft.patterns)):
            return False
        swaps = list(self._turning.swaps(trip, ends, *rng.early(partners)))
        if not ends and rng.happens(0.5):
            swaps.reverse()
        return bool(swaps) and self._reroute(rng.early(swaps))

    def restore_pair(self) -> bool:
        """Run two trains whole again."""
        gaps = self._gaps
        if not (trip := self._any_cut_trip()):
            return False
        others = [other for other in gaps.cut_trips() if other != trip]
        mirrored = [other for other in others if gaps.stations(other) == gaps.stations(trip)[::-1]]
        trips = [trip]
        if others:
            trips.append(self._rng.early(gaps.by_nearness(trip, mirrored or others)))
        return self._reroute({each: self._incident.whole(each) for each in trips})

    def move_turn(self) -> bool:
        """Have a set turn at another station."""
        gaps, choices = self._gaps, self._choices
        if not (trip := self._any_cut_trip()):
            return False
        ends, resumes = gaps.positions(trip)
        if not (places := [k for k in choices.ends(trip) if k != ends and k < resumes]):
            return False
        place = self._rng.early(sorted(places, key=lambda k: abs(k - ends)))
        changes = {trip: choices.cut(trip, place, resumes)}
        station = gaps.stations(trip).ends
        takers = [t for t in gaps.cut_trips() if t != trip and gaps.stations(t).resumes == station]
        if not takers:
            return self._reroute(changes)
        taker = self._rng.early(gaps.by_nearness(trip, takers))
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
        other, own = self._rng.early(gaps.by_nearness(trip, alike, arc)), gaps.stations(trip)
        if other not in self._draft.patterns:
            taken = gaps.cut_at(other, own)
            return bool(taken) and self._reroute(taken | {trip: incident.whole(trip)})
        theirs = gaps.stations(other)
        crossed = [Gap(theirs.ends, own.resumes), Gap(own.ends, theirs.resumes)]
        self._rng.shuffle(crossed)
        changes = gaps.cut_at(trip, crossed[0]) | gaps.cut_at(other, crossed[1])
        return len(changes) == 2 and self._reroute(changes)

    def improvise(self) -> bool:
        """Cut or restore any one train, and then others until every set has a train."""
        if not (trips := self._gaps.touched_trips()):
            return False
        trip = self._rng.choice(trips)
        changes = {trip: self._any_pattern(trip)}
        # Where sets are not counted, one that is left over is no fault, but could be of use.
        if (
            (ends := changes[trip][:1])
            and not self._incident.stock(trip)
            and self._rng.happens(0.5)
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
        trip, here = self._rng.early(passing)
        is_cut = trip in gaps.cut_trips()
        ends, resumes = gaps.positions(trip) if is_cut else (here, here)
        if is_cut and here == (ends if spare_sets > 0 else resumes):
            return {trip: self._any_pattern(trip)}
        if spare_sets < 0:
            resumes = resumes if resumes > here else self._any_resumption(trip, here)
            return {trip: choices.cut(trip, here, resumes)}
        earlier = [ends] if ends < here else choices.ends_before(trip, here - 1)
        return {trip: choices.cut(trip, self._rng.early(earlier), here)} if earlier else {}

    def _take_other_choices(self, *trips: Trip) -> bool:
        changes = {}
        for trip in trips:
            is_affected = trip in self._incident.affected
            choices = self._choices.alone(trip) if is_affected else [self._incident.whole(trip)]
            if not (others := [p for p in choices if p != self._gaps.pattern(trip)]):
                return False
            changes[trip] = self._rng.early(others)
        return self._reroute(changes)

    def _reroute(self, changes: Changes) -> bool:
        """No pin that is kept may be broken, and no detour overfilled."""
        patterns, broken_by = self._draft.patterns, self._pins.broken_by
        wanted = {**patterns, **changes}
        if (
            all(self._gaps.pattern(trip) == pattern for trip, pattern in changes.items())
            or len(broken_by(wanted)) > len(broken_by(patterns))
            or len(self._choices.capacity.overfull(wanted))
        ):
            return False
        self._dispatcher.reroute(changes)
        return True

    def _any_pattern(self, trip: Trip) -> Pattern:
        places = self._choices.ends(trip)
        if not places or (trip in self._draft.patterns and self._rng.happens(0.2)):
            return self._incident.whole(trip)
        ends = self._rng.choice(places)
        return self._choices.cut(trip, ends, self._any_resumption(trip, ends))

    def _any_resumption(self, trip: Trip, ends: int) -> int:
        """Past where a second part has started there is none, and the change will be refused."""
        later = [k for k in self._choices.resumptions(trip) if k > ends]
        later = later or [self._incident.length(trip)]
        return later[-1] if self._rng.happens(0.4) else self._rng.early(later)

    def _any_cut_trip(self) -> Trip | None:
        trips = self._gaps.cut_trips()
        return self._rng.choice(trips) if trips else None

    def _any_whole_trip(self) -> Trip | None:
        """Most often an affected trip, and first of all one whose pin is not kept yet."""
        patterns, touched = self._draft.patterns, self._gaps.touched_trips()
        for pool in (self._pins.broken_by(patterns), self._incident.affected, touched):
            trips = [trip for trip in pool if trip not in patterns and trip in touched]
            if trips and (pool is touched or self._rng.happens(0.7)):
                return self._rng.choice(trips)
        return None
