"""From a first sound plan to better ones: prepared plans first, and then small changes.

Every step follows from the one before and never from the clock. So a longer search goes on where
a shorter one stops, and two that run to their end give the same plan.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import islice, product, takewhile
from math import inf

from solvers.milp import Budget
from solvers.railway import Pin
from solvers.rescheduling.dispatcher import WaitPolicy
from solvers.rescheduling.exhaustive import all_patterns
from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.random_choices import RandomChoices
from solvers.rescheduling.route_moves import RouteMoves
from solvers.rescheduling.scoring import Score
from solvers.rescheduling.time_moves import TimeMoves
from solvers.rescheduling.trials import FeasiblePlan, Trials
from solvers.rescheduling.turning import Turning
from solvers.rescheduling.withdrawals import withdrawals
from solvers.track.size import is_national

_WAIT_POLICIES = WaitPolicy(0, 5), WaitPolicy(inf, 0), WaitPolicy(5, 10)
_MOST_PAIRED = 10
"""With more affected trains, there are too many pairs to try one by one."""
_MOST_WAYS_TO_KEEP = 8
_FURTHEST_PLACE = 3
_HEAT = 0.003
"""How much worse a plan the annealing goes on from at first, as a share of the added cost."""
_WORTHWHILE = 0.0005
"""A round that saves a smaller share of the added cost is idle."""
_IDLE_ROUNDS = 3
_MOVES_PER_DUTY = 10
_LEAST_MOVES = 100
_SECOND_TRY = 0.4
"""The chance that a move which once brought no gain is tried again."""


class Search:
    def __init__(self, problem: ReschedulingProblem, budget: Budget) -> None:
        self._problem, self._draft = problem, problem.draft
        self.trials = trials = Trials(problem, budget)
        self._builder, self._turning = trials.builder, Turning(problem.incident, problem.choices)
        self._rng = RandomChoices(0)
        times = TimeMoves(trials.dispatcher, self._rng)
        self._routes = RouteMoves(problem, trials.dispatcher, self._turning, self._rng)
        self._moves: dict[Callable[[], Hashable], float] = {
            self._routes.any: 10,
            times.swap_order: 4,
            times.change_patience: 1.5,
        }
        """How often each kind of move is tried."""
        if problem.scorer.minds_passengers:
            self._moves |= {times.hold: 3, times.release: 1}
        self.is_open = False
        """Whether the run has searched for its plan, so that another may take its place."""
        self._by_places: dict[tuple[int, int], FeasiblePlan] = {}
        self._tries: Counter[Hashable] = Counter()
        self._last_move: Hashable = None

    def run(self, start: Sequence[Pin], *, refine: bool) -> Score | None:
        """Leave the best plan found in the draft.

        Returns:
            The score of simply holding the trains, unless some line does not reopen.
        """
        problem, trials, builder = self._problem, self.trials, self._builder
        builder.keeps_issued_times = problem.issued.is_binding
        plain = self._hold_all()
        self._draft.restore(plain.snapshot)
        if problem.issued.stand():
            return None
        if problem.issued.is_binding:
            builder.keeps_issued_times = False
            trials.try_build(plain.snapshot.patterns, plain.wait_policy, as_pinned=False)
            builder.keeps_issued_times = trials.best is plain
        held = trials.best
        adopted = problem.pins.give_a_whole_plan and trials.build(
            builder.pinned(), held.wait_policy
        )
        if not adopted:
            if problem.pins.given:
                self._keep_pins(held.wait_policy, builder.cheapest_alone())
            for patterns in self._prepared(start):
                trials.try_build(patterns, held.wait_policy)
            if refine:
                self._try_policies(held.wait_policy)
                self._pair_up(trials.best if problem.pins.given else held)
                self._sweep()
                self._anneal()
                self._try_all(held.wait_policy)
                self.is_open = True
        self._draft.restore(plain.snapshot)
        holding = plain.score._replace(passenger_min=problem.scorer.passenger_min())
        self._draft.restore((adopted or trials.best).snapshot)
        return None if plain.snapshot.patterns or problem.issued.is_binding else holding

    def turned_elsewhere(self) -> list[FeasiblePlan]:
        """Simple plans that turn the trains at each pair of places, or nowhere; the best first."""
        times, besides = self._turning.due_at_closure, self._builder.pinned()
        policies = product(range(_FURTHEST_PLACE), range(_FURTHEST_PLACE), times[-1:])
        patterns = [besides, *(self._turning.policy((a, b), t, besides) for a, b, t in policies)]
        known = [plan.snapshot.patterns for plan in self._by_places.values()]
        found = list(self._by_places.values())
        for each in patterns:
            if each not in known:
                known.append(each)
                if plan := self.trials.try_build(each, self.trials.best.wait_policy):
                    found.append(plan)
        return sorted(found, key=lambda plan: plan.value)

    def rerouted(self, plan: FeasiblePlan, limit: float) -> FeasiblePlan | None:
        """What one random change of routes makes of a plan, if its value is within a limit."""
        return self.trials.try_change(plan, lambda: bool(self._routes.any()), limit)

    def only_hold(self) -> None:
        """Leave in the draft what happens if nobody decides anything."""
        plain, pins = self._hold_all(), self._problem.pins
        patterns = dict(plain.snapshot.patterns)
        if pins.given:
            self._keep_pins(plain.wait_policy, patterns | self._builder.pinned())
        self._draft.restore((self.trials.best if pins.given else plain).snapshot)

    def _hold_all(self) -> FeasiblePlan:
        """The cheaper of two wait policies. There is always one, whatever the time."""
        trials, patterns = self.trials, self._builder.least_change()
        found: list[FeasiblePlan] = []
        # Going ahead of punctual trains spreads delays across a country, which takes long to time.
        is_patient_first = is_national(self._problem.incident.case)
        for wait_policy in _WAIT_POLICIES[1::-1] if is_patient_first else _WAIT_POLICIES[:2]:
            build = trials.try_build if found else trials.build
            if plan := build(patterns, wait_policy, as_pinned=False):
                found.append(plan)
                if len(found) == 1:
                    trials.leave_time_to_report()
        if not found:
            trials.build_from_a_standstill(patterns)
        return min(found or [trials.best], key=lambda plan: plan.score.cost)

    def _keep_pins(self, wait_policy: WaitPolicy, patterns: dict[Trip, Pattern]) -> None:
        """Do as the user decided, whatever the time. A turn may first need a train to go back."""
        trials, pins = self.trials, self._problem.pins
        if not trials.build(patterns, wait_policy):
            trials.build(patterns, WaitPolicy(inf, 0))
        for trip in pins.given:
            patterns = dict(trials.best.snapshot.patterns)
            if trip in pins.broken_by(patterns):
                ways = self._turning.ways_to_keep(trip, pins, patterns)
                for changes in islice(ways, _MOST_WAYS_TO_KEEP):
                    if trials.build(patterns | changes, wait_policy):
                        break

    def _prepared(self, start: Sequence[Pin]) -> Iterator[Mapping[Trip, Pattern]]:
        problem = self._problem
        if start:
            yield Pins(problem.incident, problem.choices, start).patterns | self._builder.pinned()
        if problem.issued.is_binding:
            fewer = withdrawals(
                problem.incident, self._draft.handover, self._builder.pinned(), problem.pins.given
            )
            yield from takewhile(lambda _: not self.trials.is_done, fewer)
        if not (problem.pins.given or self.trials.is_done):
            patterns = self._builder.cheapest_alone(self.trials.budget)
            if any(pattern != problem.incident.whole(trip) for trip, pattern in patterns.items()):
                yield patterns

    def _try_policies(self, wait_policy: WaitPolicy) -> None:
        """Climb over where each side turns, and over how many trains do."""
        times, besides = self._turning.due_at_closure, self._builder.pinned()

        @cache
        def plan_of(patterns: frozenset[tuple[Trip, Pattern]]) -> FeasiblePlan | None:
            return self.trials.try_build(dict(sorted(patterns)), wait_policy)

        @cache
        def value(policy: tuple[int, int, int]) -> float:
            here, there, trains = policy
            if min(here, there) < 0 or not 0 < trains <= len(times) or self.trials.is_done:
                return inf
            patterns = self._turning.policy((here, there), times[trains - 1], besides)
            if patterns == besides or not (found := plan_of(frozenset(patterns.items()))):
                return inf
            if found.value <= self._by_places.get((here, there), found).value:
                self._by_places[here, there] = found
            return found.value

        policy = min(((a, b, len(times)) for a in range(2) for b in range(2)), key=value)
        step = max(1, len(times) // 5)
        while step:
            a, b, n = policy
            near = [(a, b, n - step), (a, b, n + step)]
            near += [(a + 1, b, n), (a, b + 1, n), (a - 1, b, n), (a, b - 1, n)]
            if better := next((other for other in near if value(other) < value(policy)), None):
                policy = better
            else:
                step //= 2

    def _pair_up(self, current: FeasiblePlan) -> None:
        """Turn or cancel the pair of trains that gains most, until none gains."""
        reroute = self.trials.dispatcher.reroute
        while len(self._problem.incident.affected) <= _MOST_PAIRED and not self.trials.is_done:
            tried = (
                self.trials.try_change(current, partial(reroute, changes), current.value - 1e-6)
                for changes in self._turning.simplest_pairs(current.snapshot.patterns)
            )
            if not (better := [found for found in tried if found]):
                return
            current = min(better, key=lambda found: found.value)

    def _sweep(self) -> None:
        """Go once over the best plan: with each wait policy, and each train still held."""
        trials = self.trials
        for wait_policy in _WAIT_POLICIES:
            if wait_policy != trials.best.wait_policy:
                trials.try_build(trials.best.snapshot.patterns, wait_policy)
        for changes in self._turning.simplest_pairs(trials.best.snapshot.patterns):
            if changes.keys().isdisjoint(trials.best.snapshot.patterns):
                change = partial(trials.dispatcher.reroute, changes)
                trials.try_change(trials.best, change, trials.best.value)

    def _try_all(self, wait_policy: WaitPolicy) -> None:
        """Where few trains run, try every way to cut them, each in the best order found for it."""
        trials = self.trials
        for patterns in all_patterns(self._problem, lambda: trials.best.value):
            if trials.is_done:
                return
            found = trials.try_build(patterns, wait_policy)
            while found:
                found = self._in_better_order(found)

    def _in_better_order(self, current: FeasiblePlan) -> FeasiblePlan | None:
        dispatcher, entries = self.trials.dispatcher, current.snapshot.entries
        swaps = (
            swap
            for duty, entry in entries.items()
            for other in sorted(entry.blockers if entry else (), key=lambda each: each.number)
            for swap in (
                partial(dispatcher.put_before, duty, other),
                partial(dispatcher.put_after, other, duty),
            )
            if other.working[0].trip.train not in self._problem.incident.extras
        )
        tried = (self.trials.try_change(current, swap, current.value - 1e-6) for swap in swaps)
        return next(filter(None, tried), None)

    def _anneal(self) -> None:
        """Rounds of cooling from the best plan, each longer and hotter after an idle one."""
        trials, idle_rounds = self.trials, 0
        while idle_rounds < _IDLE_ROUNDS and not trials.is_done:
            current = before = trials.best
            duties = sum(entry is not None for entry in current.snapshot.entries.values())
            moves = _LEAST_MOVES + _MOVES_PER_DUTY * duties * (1 + idle_rounds)
            for done in range(moves):
                if trials.is_done:
                    return
                heat = _HEAT * 3**idle_rounds * before.money * (1 - done / moves) ** 2
                limit = current.value + heat * self._rng.expovariate(1)
                if found := trials.try_change(current, self._any_move, limit):
                    if found.value != current.value:
                        del self._tries[self._last_move]
                    current = found
            is_idle = trials.best.value >= before.value - _WORTHWHILE * before.money
            idle_rounds = idle_rounds + 1 if is_idle else 0

    def _any_move(self) -> bool:
        self._last_move = name = self._rng.weighted(self._moves)()
        if not name or not self._rng.happens(_SECOND_TRY ** self._tries[name]):
            return False
        self._tries[name] += 1
        return True
