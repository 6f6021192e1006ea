"""From a first sound plan to better ones: prepared plans first, and then small changes.

Every step follows from the one before and never from the clock. So a longer search goes on where
a shorter one stops, and two that run to their end give the same plan.
"""

import os
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property, partial
from math import inf
from time import perf_counter
from typing import NamedTuple

from solvers.milp import Budget
from solvers.railway import InputError, Pin
from solvers.railway import Problem as Fault
from solvers.rescheduling.board import Snapshot
from solvers.rescheduling.bound import least_passenger_min, least_train_cost
from solvers.rescheduling.dispatcher import Dispatcher, TooWideError
from solvers.rescheduling.first_plan import Builder
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.chance import Chance
from solvers.rescheduling.route_moves import RouteMoves
from solvers.rescheduling.time_moves import TimeMoves
from solvers.rescheduling.pathing import NoPathError
from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.scoring import Score
from solvers.rescheduling.turning import Turning

_FAILURES = NoPathError, TooWideError, UnbalancedError
_PATIENCE_MIN = inf, 0.0, 5.0
_ORDER_SHARE = float(os.environ.get("OS", 0.0005))
"""An order must save this share of the added cost to be worth giving."""
_HEAT = float(os.environ.get("HEAT", 0.003))
"""How much worse a plan the search goes on from, as a share of the added cost."""
_MOVES_PER_DUTY = float(os.environ.get("LEN", 10))
_IDLE_ROUNDS = 3
_MOST_PAIRED = 10


class Found(NamedTuple):
    value: float
    score: Score
    snapshot: Snapshot
    patience_min: float


class Search:
    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._board, self._budget = problem, problem.board, budget
        self._dispatcher = Dispatcher(problem.board)
        self._builder = Builder(self._dispatcher, problem.choices, problem.pins)
        self._turning = Turning(problem.incident, problem.choices)
        self._chance = Chance(int(os.environ.get("SEED", 0)))
        times = TimeMoves(self._dispatcher, self._chance)
        routes = RouteMoves(problem, self._dispatcher, self._turning, self._chance)
        self._moves: dict[Callable[[], Hashable], float] = {times.swap_order: 4, routes.any: float(os.environ.get("RW",10))}
        self._tries: Counter[Hashable] = Counter()
        """How often each move is tried."""
        if problem.scorer.minds_passengers:
            self._moves |= {times.hold: 3, times.release: 1}
        self._found: list[Found] = []
        """Each plan that was the best when it was found."""
        self.holding: Score | None = None
        """Of the best plan found in which all trains run, on their own routes."""
        self.log = []

        self.stats = Counter()

    def run(self, start: Sequence[Pin], *, refine: bool) -> None:
        """Leave the best plan found on the board."""
        problem, builder = self._problem, self._builder
        held = self._first_plans()
        if problem.pins.give_a_whole_plan and (adopted := self._build(builder.pinned(), inf)):
            self._found.append(adopted)
        else:
            if problem.pins.given:
                self._build(builder.cheapest_alone(), self._best.patience_min)
            for patterns in self._prepared(start):
                if not self._is_done:
                    self._build(patterns, self._best.patience_min, self._budget)
            if refine:
                self._try_policies()
                self._pair_up(held)
                self._anneal()
        if not held.snapshot.patterns:
            self._board.restore(held.snapshot)
            self.holding = held.score._replace(passenger_min=problem.scorer.passenger_min())
        self._board.restore(self._best.snapshot)

    def least_cost(self, pins_kept: set[Trip]) -> float:
        """No plan that keeps some pins adds less to the timetable's cost."""
        problem = self._problem
        return (
            least_train_cost(problem.incident, problem.choices, problem.pins, pins_kept)
            + self._least_passenger_cost
        )

    @cached_property
    def _least_passenger_cost(self) -> float:
        incident, pricing = self._problem.incident, self._problem.pricing
        if not (pricing.passengers and pricing.passenger_price):
            return 0.0
        return pricing.passenger_price * sum(
            least_passenger_min(
                incident, pricing.passengers, self._problem.scorer.meter(day).travellers, day
            )
            for day in {trip.day for trip in incident.hits}
        )

    @cached_property
    def _bound(self) -> float:
        return self.least_cost(set(self._problem.pins.given))

    @property
    def _best(self) -> Found:
        return self._found[-1]

    @property
    def _is_done(self) -> bool:
        score = self._best.score
        return score.cost + score.surcharge <= self._bound + 1e-6 or self._budget.is_spent

    def _first_plans(self) -> Found:
        """Hold the trains, with late ones more or less ready to give way to those on time."""
        patterns = self._builder.least_change()
        for patience_min in _PATIENCE_MIN:
            if not (self._found and self._is_done):
                self._build(
                    patterns, patience_min, self._budget if self._found else None, as_pinned=False
                )
        if not self._found:
            self._dispatcher.patience_min = 0.0
            try:
                self._builder.build(patterns, as_pinned=False, from_a_standstill=True)
            except _FAILURES as error:
                cause = "The trains that are under way cannot all be brought to a station."
                raise InputError([Fault(cause, "Give each closure an end.")]) from error
            self._offer()
            self.log.append(("standstill", 0))
        return self._best

    def _prepared(self, start: Sequence[Pin]) -> Iterator[Mapping[Trip, Pattern]]:
        problem = self._problem
        if start:
            yield Pins(problem.incident, problem.choices, start).patterns | self._builder.pinned()
        if not problem.pins.given and not self._is_done:
            yield self._builder.cheapest_alone()

    def _build(
        self,
        patterns: Mapping[Trip, Pattern],
        patience_min: float,
        budget: Budget | None = None,
        *,
        as_pinned: bool = True,
    ) -> Found | None:
        self._dispatcher.patience_min = patience_min
        most_timings = 10 * len(self._best.snapshot.entries) + 100 if self._found else 20_000
        found = None
        with suppress(*_FAILURES):
            if not len(self._problem.choices.room.overfull(patterns)):
                self._builder.build(patterns, budget, most_timings, as_pinned=as_pinned)
                found = self._offer()
        self.log.append(
            (
                patience_min,
                len(patterns),
                found and found.score,
                found and len(found.snapshot.entries),
                self._dispatcher.timings,
                perf_counter(),
            )
        )
        return found

    def _offer(self, limit: float = inf) -> Found | None:
        """Score the plan on the board, and keep it if it is the best. None if it is over a limit."""
        scorer = self._problem.scorer
        if self._value(score := scorer.without_passengers()) > limit:
            return None
        score = scorer.with_passengers(score)
        found = Found(
            self._value(score), score, self._board.snapshot(), self._dispatcher.patience_min
        )
        if not self._found or found.value < self._best.value - 1e-9:
            self._found = [found]
        return found if found.value <= limit else None

    def _value(self, score: Score) -> float:
        return score.cost + score.surcharge + _ORDER_SHARE * score.orders * self._money(score)

    def _money(self, score: Score) -> float:
        """The added cost, without the cancellations that no rule prices."""
        return max(0.0, score.cost) % self._problem.pricing.last_resort

    def _try_policies(self) -> None:
        """Climb over where each side turns, and over how many trains do."""
        times, besides = self._turning.due_at_closure, self._builder.pinned()
        patience_min = self._best.patience_min

        @cache
        def value_of(patterns: frozenset[tuple[Trip, Pattern]]) -> float:
            found = self._build(dict(sorted(patterns)), patience_min, self._budget)
            return found.value if found else inf

        def value(policy: tuple[int, int, int]) -> float:
            here, there, trains = policy
            if min(here, there) < 0 or not 0 < trains <= len(times) or self._is_done:
                return inf
            patterns = self._turning.policy((here, there), times[trains - 1] + 1e-6, besides)
            return value_of(frozenset(patterns.items())) if patterns != besides else inf

        policy = min(((a, b, len(times)) for a in range(2) for b in range(2)), key=value)
        step = max(1, len(times) // 5)
        while step:
            a, b, n = policy
            near = (
                (a, b, n - step),
                (a, b, n + step),
                (a + 1, b, n),
                (a, b + 1, n),
                (a - 1, b, n),
                (a, b - 1, n),
            )
            if better := next((other for other in near if value(other) < value(policy)), None):
                policy = better
            else:
                step //= 2

    def _pair_up(self, current: Found) -> None:
        """From holding all trains, turn or cancel the pair that gains most, until none gains."""
        if len(self._problem.incident.hits) > _MOST_PAIRED:
            return
        while not self._is_done:
            trials = []
            for changes in self._turning.simplest_pairs(current.snapshot.patterns):
                if found := self._step(current, partial(self._reroute, changes), current.value - 1e-6):
                    trials.append(found)
            if not trials:
                return
            current = min(trials, key=lambda found: found.value)
            self.log.append(("pair", current.score, len(trials), perf_counter()))

    def _reroute(self, changes: Mapping[Trip, Pattern]) -> bool:
        self._dispatcher.reroute(changes)
        return True

    def _anneal(self) -> None:
        """Rounds of cooling from the best plan, until some in a row find no better."""
        idle_rounds = 0
        while idle_rounds < _IDLE_ROUNDS and not self._is_done:
            current = before = self._best
            self._board.restore(current.snapshot)
            moves = round(_MOVES_PER_DUTY * len(self._board.running()) * (1 + idle_rounds)) + 100
            for done in range(moves):
                if self._is_done:
                    return
                heat = _HEAT * 3**idle_rounds * self._money(before.score) * (1 - done / moves) ** 2
                limit = current.value + heat * self._chance.expovariate(1)
                if found := self._step(current, self._any_move, limit):
                    if found.value != current.value:
                        del self._tries[self._last_move]
                    current = found
            is_idle = self._best.value > before.value - _ORDER_SHARE * self._money(before.score)
            idle_rounds = idle_rounds + 1 if is_idle else 0
            self.log.append(
                ("round", moves, self._best.score, self._dispatcher.timings, perf_counter())
            )

    def _step(self, current: Found, move: Callable[[], bool], limit: float) -> Found | None:
        """The plan that a move makes of another, unless there is none within a limit."""
        self._board.restore(current.snapshot)
        self._dispatcher.forget()
        self._dispatcher.patience_min = current.patience_min
        with suppress(*_FAILURES):
            if move() and not self._is_done:
                self.stats['x', "try"] += 1
                self._dispatcher.settle(self._budget, len(current.snapshot.entries) + 20)
                return self._offer(limit)
        return None

    def _any_move(self) -> bool:
        """One that has been tried in vain is ever less likely to be carried through again."""
        (move,) = self._chance.choices(list(self._moves), list(self._moves.values()))
        self._last_move = name = move()
        if not name or not self._chance.happens(float(os.environ.get("TB",0.4)) ** self._tries[name]):
            return False
        self._tries[name] += 1
        return True
