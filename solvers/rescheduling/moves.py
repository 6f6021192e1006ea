"""Small changes to a plan, drawn at random. Each returns whether it found something to change."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from solvers.rescheduling.board import Entry
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.dispatcher import Dispatcher
from solvers.rescheduling.duties import Duty
from solvers.rescheduling.first_plan import EXTRA_RANK
from solvers.rescheduling.pieces import Pattern, Trip, gap_of
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.turning import Changes, Turning

T = TypeVar("T")
Move = Callable[[], bool]

_HOLDS_MIN = 1, 2, 3, 4, 6, 8, 12, 18
_NEARBY = 0.55
"""The chance of taking each next-best place or partner."""


class Moves:
    def __init__(
        self,
        dispatcher: Dispatcher,
        choices: Choices,
        pins: Pins,
        turning: Turning,
        *,
        minds_passengers: bool,
    ) -> None:
        self._dispatcher, self._board, self._incident = (
            dispatcher,
            dispatcher.board,
            dispatcher.board.incident,
        )
        self._choices, self._pins, self._turning = choices, pins, turning
        self.random = Random(0)
        self._weights: dict[Move, float] = {
            self.swap_order: 4,
            self.go_alone: 1,
            self.trade_detours: 0.5,
            self.turn_pair: 2,
            self.restore_pair: 1,
            self.move_turn: 1,
            self.exchange: 1.5,
        }
        if minds_passengers:
            self._weights |= {self.hold: 2, self.release: 0.7}

    def draw(self) -> Move:
        return self.random.choices(list(self._weights), list(self._weights.values()))[0]

    def swap_order(self) -> bool:
        """Let a train go before one that it waits for."""
        waiting = [(duty, entry) for duty, entry in self._board.running() if entry.blockers]
        if not waiting:
            return False
        duty, entry = self.random.choice(waiting)
        others = [wait.other.duty for _, wait in sorted(entry.waits.items()) if wait.other]
        others = (
            others
            if others and self.random.random() < 0.7
            else sorted(entry.blockers, key=lambda d: d.number)
        )
        other = self.random.choice(others)
        if other.rank <= EXTRA_RANK + 1 and other.working[0].trip.train in self._incident.extras:
            return False
        if self.random.random() < 0.5 and other.rank < duty.rank:
            self._dispatcher.put_after(other, duty)
        else:
            self._dispatcher.put_before(duty, other)
        return True

    def hold(self) -> bool:
        """Keep a train at a stop for longer, for the passengers who would just miss it."""
        duty, entry = self._any_duty()
        course = self._board.course(duty)
        open_steps = [
            k for k in range(course.position, len(course.steps)) if course.steps[k].may_wait
        ]
        if not open_steps or duty.working[0].trip.train in self._incident.extras:
            return False
        starts = [k for k in course.bounds if k in open_steps] or open_steps[:1]
        k = self.random.choice(starts if self.random.random() < 0.5 else open_steps)
        leaves = round(entry.path.departs[k] + self.random.choice(_HOLDS_MIN))
        self._dispatcher.hold(
            duty, {**entry.holds, k: (0.0 + course.steps[0].not_before, float(leaves))}
        )
        return True

    def release(self) -> bool:
        """Shorten or lift such a hold."""
        held = [(duty, entry) for duty, entry in self._board.running() if entry.holds]
        if not held:
            return False
        duty, entry = self.random.choice(held)
        holds = dict(entry.holds)
        arrives, departs = holds.pop(k := self.random.choice(sorted(holds)))
        if self.random.random() < 0.5:
            holds[k] = arrives, departs + self.random.choice((-3, -2, -1, 1, 2))
        self._dispatcher.hold(duty, holds)
        return True

    def go_alone(self) -> bool:
        """Hold, divert, cancel or turn one train, in a way that needs no other."""
        trip = self.random.choice([*self._incident.hits, *self._pins.given, *self._board.patterns])
        offered = (
            [*self._choices.alone(trip)]
            if trip in self._incident.hits
            else [self._incident.whole(trip)]
        )
        if trip in self._pins.given and (ends := self._choices.ends(trip)):
            offered = [self._pins.patterns.get(trip, self._choices.cut(trip, ends[0])), *offered]
        offered = [pattern for pattern in offered if pattern != self._pattern(trip)]
        return bool(offered) and self._reroute({trip: self._near(offered)})

    def trade_detours(self) -> bool:
        """Give one train the room on a detour that another has."""
        diverted = [
            trip for trip, pattern in self._board.patterns.items() if pattern and pattern[0].detour
        ]
        diverted = [trip for trip in diverted if trip in self._incident.hits]
        if not diverted:
            return False
        trips = self.random.choice(diverted), self.random.choice(list(self._incident.hits))
        offered = {t: [p for p in self._choices.alone(t) if p != self._pattern(t)] for t in trips}
        return all(offered.values()) and self._reroute(
            {t: self._near(own) for t, own in offered.items()}
        )

    def turn_pair(self) -> bool:
        """Turn a train short, and give its set to one that goes back."""
        if not (trip := self._any_whole_trip()) or not (ends := self._choices.ends(trip)):
            return False
        crossings = self._incident.crossings(trip)
        before = (
            self._choices.ends_before(trip, self.random.choice(crossings).position)
            if crossings
            else []
        )
        end = (
            self._near(before)
            if before and self.random.random() < 0.8
            else self.random.choice(ends)
        )
        due = self._incident.run(trip).arrives[end] + self.random.uniform(0, 20)
        partners = [
            entry
            for entry in self._turning.going_back(trip, end)
            if entry[1] not in self._board.patterns
        ]
        if not partners:
            return False
        if not end:
            due = self._incident.run(trip).arrives[-1] * 2 - self._incident.run(trip).departs[0]
            due = self.random.choice((due, float(self._incident.run(trip).arrives[-1])))
        _, other, resumes = self._near(sorted(partners, key=lambda entry: abs(entry[0] - due)))
        swaps = list(self._turning.swaps(trip, end, other, resumes))
        return bool(swaps) and self._reroute(self._near(swaps))

    def restore_pair(self) -> bool:
        """Run two trains whole again."""
        if not (trip := self._any_cut_trip()):
            return False
        mirror = self._gap_stations(trip)[::-1]
        others = [t for t in self._cut_trips() if t != trip and self._gap_stations(t) == mirror]
        others = others or [t for t in self._cut_trips() if t != trip]
        trips = [trip, self._near(self._by_nearness(trip, others))] if others else [trip]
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
        place = self._near(sorted(places, key=lambda k: abs(k - ends)))
        changes = {trip: choices.cut(trip, place, resumes)}
        if others:
            other = self._near(self._by_nearness(trip, others))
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
        other = self._near(self._by_nearness(trip, alike, arc))
        own = self._gap_stations(trip)
        if other not in self._board.patterns:
            taken = self._regapped(other, *own)
            return bool(taken) and self._reroute(taken | {trip: self._incident.whole(trip)})
        theirs = self._gap_stations(other)
        first, second = (theirs[0], own[1]), (own[0], theirs[1])
        if self.random.random() < 0.5:
            first, second = second, first
        changes = self._regapped(trip, *first), self._regapped(other, *second)
        return all(changes) and self._reroute(changes[0] | changes[1])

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
        return self.random.choice(trips) if trips else None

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
            if trips and (pool is pools[-1] or self.random.random() < 0.7):
                return self.random.choice(trips)
        return None

    def _any_duty(self) -> tuple[Duty, Entry]:
        return self.random.choice(self._board.running())

    def _by_nearness(
        self, trip: Trip, others: Sequence[Trip], arc: int | None = None
    ) -> list[Trip]:
        """By when they are due on an arc, or else where they are cut."""

        def due(each: Trip) -> float:
            run = self._incident.run(each)
            return float(run.departs[self._gap(each)[0] if arc is None else run.arcs.index(arc)])

        own = due(trip)
        return sorted(others, key=lambda other: abs(due(other) - own))

    def _near(self, ordered: Sequence[T]) -> T:
        """One of the first few."""
        return next((each for each in ordered if self.random.random() < _NEARBY), ordered[0])
