"""Trying plans in the draft, keeping the best, and knowing when to stop."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import NamedTuple

from solvers import railway
from solvers.milp import Budget
from solvers.rescheduling.dispatcher import Dispatcher, WaitPolicy, WorkLimitError
from solvers.rescheduling.draft import Snapshot
from solvers.rescheduling.first_plan import FirstPlanBuilder
from solvers.rescheduling.handover import UnbalancedError
from solvers.rescheduling.pathing import NoPathError
from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.scoring import Score

_FAILURES = NoPathError, WorkLimitError, UnbalancedError
_BOTHER_SHARE = 0.0005
"""Each unit of bother must save this share of the added cost to be worth it."""
_USUAL_WORK = 550_000
"""In steps timed: about ten seconds' worth. Every limit from there to `_USUAL_LIMIT_S` therefore
gives the same plan, on the page as on the command line. A longer limit allows more."""
_USUAL_LIMIT_S = 30.0
_RIDES_PER_STEP = 10
"""Following passengers over so many rides takes about as long as timing one step."""


class FeasiblePlan(NamedTuple):
    """A plan that breaks no rule, with its score."""

    value: float
    """What the search makes small."""
    money: float
    """Its added cost, without the cancellations that no rule prices."""
    score: Score
    snapshot: Snapshot
    wait_policy: WaitPolicy


class Trials:
    def __init__(self, problem: ReschedulingProblem, budget: Budget) -> None:
        self._problem, self._draft, self._budget = problem, problem.draft, budget
        self.dispatcher = Dispatcher(problem.draft)
        self.builder = FirstPlanBuilder(problem, self.dispatcher)
        self._most_work = _USUAL_WORK * max(1.0, budget.seconds_left // _USUAL_LIMIT_S)
        self._best: FeasiblePlan | None = None
        self._upkeep, self._first_seconds_left = 0, budget.seconds_left

    @property
    def best(self) -> FeasiblePlan:
        assert self._best, "a first plan is made before any other is tried"
        return self._best

    @property
    def work(self) -> float:
        """How much has been done, measured alike on every machine."""
        scanning = self._problem.scorer.rides_scanned / _RIDES_PER_STEP
        return self.dispatcher.steps_timed + scanning + self._upkeep

    @property
    def is_done(self) -> bool:
        """Whether the time or the work is used up, or no plan can be better."""
        if self._budget.is_spent or self.work >= self._most_work:
            return True
        return self.best.score.cost + self.best.score.surcharge <= self._bound + 1e-6

    @property
    def budget(self) -> Budget:
        return self._budget

    def leave_time_to_report(self) -> None:
        """Call it once, after the first plan."""
        self._budget = self._budget.less_reporting(self._first_seconds_left)

    def go_on(self, budget: Budget, share: float) -> None:
        """Allow a share more of the work, for an aim to which the bound does not apply."""
        self._budget, self._bound = budget, -inf
        self._most_work = self.work + share * self._most_work

    def count(self, work: int) -> None:
        """Add what was done elsewhere for the same search."""
        self._upkeep += work

    @cached_property
    def _bound(self) -> float:
        return self._problem.bound.least_cost(self._problem.pins.own, budget=self._budget)

    def build(
        self,
        patterns: Mapping[Trip, Pattern],
        wait_policy: WaitPolicy,
        budget: Budget | None = None,
        *,
        as_pinned: bool = True,
    ) -> FeasiblePlan | None:
        """The plan that some patterns give, made from the timetable. None if they give none."""
        self.dispatcher.wait_policy = wait_policy
        duties = len(self._best.snapshot.entries if self._best else self._problem.incident.affected)
        most_timings = 10 * duties + 300 if budget or wait_policy.patience_min < inf else inf
        with suppress(*_FAILURES):
            if not len(self._problem.choices.capacity.overfull(patterns)):
                self.builder.build(patterns, budget, most_timings, as_pinned=as_pinned)
                return self._offer()
        return None

    def try_build(
        self, patterns: Mapping[Trip, Pattern], wait_policy: WaitPolicy, *, as_pinned: bool = True
    ) -> FeasiblePlan | None:
        """The same, if there is time."""
        if self.is_done:
            return None
        return self.build(patterns, wait_policy, self._budget, as_pinned=as_pinned)

    def build_from_a_standstill(self, patterns: Mapping[Trip, Pattern]) -> None:
        """The last resort, for trains that trap each other in every order."""
        self.dispatcher.wait_policy = WaitPolicy(inf, 0)
        try:
            self.builder.build(patterns, as_pinned=False, from_a_standstill=True)
        except _FAILURES as error:
            cause = "The trains that are under way cannot all be brought to a station."
            raise railway.InputError(
                [railway.Problem(cause, "Give each closure an end.")]
            ) from error
        self._offer()

    def try_change(
        self, current: FeasiblePlan, change: Callable[[], object], limit: float
    ) -> FeasiblePlan | None:
        """The plan that a change makes of another, if its value is within a limit.

        A change that returns False has found nothing to do.
        """
        # Drawing and undoing a change takes about one step's time for each duty in the plan.
        self._upkeep += len(current.snapshot.entries)
        self._draft.restore(current.snapshot)
        self.dispatcher.forget()
        self.dispatcher.wait_policy = current.wait_policy
        with suppress(*_FAILURES):
            if not self.is_done and change() is not False:
                self.dispatcher.settle(self._budget, len(current.snapshot.entries) + 20)
                return self._offer(limit)
        return None

    def _offer(self, limit: float = inf) -> FeasiblePlan | None:
        """Score the draft plan, and keep it if it is the best. None if over a limit."""
        scorer = self._problem.scorer
        if self._value(score := scorer.without_passengers()) > limit:
            return None
        score = scorer.with_passengers(score)
        snapshot, wait_policy = self._draft.snapshot(), self.dispatcher.wait_policy
        found = FeasiblePlan(self._value(score), self._money(score), score, snapshot, wait_policy)
        if not self._best or found.value < self._best.value - 1e-9:
            self._best = found
        return found if found.value <= limit else None

    def _value(self, score: Score) -> float:
        return score.cost + score.surcharge + _BOTHER_SHARE * score.bother * self._money(score)

    def _money(self, score: Score) -> float:
        penalty = self._problem.trip_costs.last_resort
        return abs(score.cost - penalty * round(score.cost / penalty))
