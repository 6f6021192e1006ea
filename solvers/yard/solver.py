"""From a case and a scenario to a yard plan, by one of four methods."""

from collections.abc import Callable
from dataclasses import replace
from random import Random
from threading import Event
from time import perf_counter
from typing import get_args

from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.yard.allocation import Allocator, Schedule
from solvers.yard.ants import Colony, run_colony
from solvers.yard.exact import solve_exactly
from solvers.yard.explain import WorkOrder
from solvers.yard.local_search import anneal, settle_assembly
from solvers.yard.plan import Method, Milestone, Plan
from solvers.yard.stage import Stage

DEFAULT_TIME_LIMIT_S = 10.0

# Past this many trains in and out, the integer programme proves nothing in an ordinary time limit.
_MOST_TRAINS_TO_PROVE = 44
_FIRST_STEPS_PER_TRAIN = 60


def solve(
    case: Case,
    scenario: Scenario | None = None,
    *,
    method: Method = "best",
    seed: int = 0,
    colony: Colony | None = None,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
    progress: Callable[[Milestone], None] = lambda milestone: None,
) -> Plan:
    """Plan the hump, the assembly and the wagons of one stage.

    Every method starts from arrival order, so none ends worse.

    Args:
        case: The yard's arrivals, departures and settings.
        scenario: Its `yard` holds the disruptions and changed settings. None changes nothing.
        method: "exact", "ants", "arrival-order", or "best" for all of them together.
        seed: For the random choices of the search.
        colony: The ants' parameters. None is the usual ones.
        time_limit_s: How long to search for a better plan.
        stop: Set it from another thread to end the search early.
        progress: Called with each better schedule.

    Returns:
        The best plan found, with arrival order's figures as its `baseline`.

    Raises:
        InputError: The scenario does not fit the case.
        ValueError: There is no such method.
    """
    if method not in get_args(Method):
        raise ValueError(f'There is no method "{method}". Use one of {get_args(Method)}.')
    budget = Budget(time_limit_s, stop)
    search = _Search(Stage(case, scenario or Scenario()), Random(seed), progress)
    is_proven = not search.stage.departures
    if not is_proven:
        search.in_arrival_order(budget, proving_share=1 if method == "arrival-order" else 0.25)
    baseline = search.milestones[-1]
    if not is_proven and method == "ants":
        search.with_ants(colony or Colony(), budget)
    elif not is_proven and method == "exact":
        is_proven = search.exactly(budget)
    elif not is_proven and method == "best":
        is_proven = search.by_all_means(colony or Colony(), budget)

    order, last = WorkOrder(search.stage, search.best), search.milestone()
    return Plan(
        method=method,
        status="optimal" if is_proven else "feasible",
        satisfaction=last.satisfaction,
        residence_min=last.residence_min,
        seconds=last.seconds,
        rules=search.stage.rules,
        hump=order.hump,
        departures=order.departures,
        unformed=order.unformed,
        left=order.left,
        baseline=baseline,
        progress=tuple(search.milestones),
        # The exact method gives up early on a model that it has no time to build.
        timed_out=not is_proven and (method == "exact" or budget.is_spent),
    )


class _Search:
    """Keeps the best schedule that any step has found."""

    def __init__(self, stage: Stage, rng: Random, progress: Callable[[Milestone], None]) -> None:
        self._started, self._rng, self._progress = perf_counter(), rng, progress
        self.stage, self._allocator = stage, Allocator(stage)
        self._trains = len(stage.arrivals) + len(stage.departures)
        in_turn = tuple(range(len(stage.arrivals))), tuple(range(len(stage.departures)))
        self.best = self._allocator.schedule(*in_turn)
        self.milestones = [self.milestone()]
        progress(self.milestones[0])

    def milestone(self) -> Milestone:
        residence_min = self.stage.residence_if_none_leave - self.best.saved_min
        return Milestone(perf_counter() - self._started, self.best.satisfaction, residence_min)

    def _found(self, schedule: Schedule) -> None:
        if schedule.score > self.best.score:
            self.best = schedule
            self.milestones.append(self.milestone())
            self._progress(self.milestones[-1])

    def in_arrival_order(self, budget: Budget, proving_share: float) -> None:
        self._found(settle_assembly(self._allocator, self.best, budget))
        if self._trains <= _MOST_TRAINS_TO_PROVE and not budget.is_spent:
            time = budget.share(proving_share)
            solve_exactly(self._allocator, self.best, time, self._found, fix_hump=True)

    def with_ants(self, colony: Colony, budget: Budget) -> None:
        run_colony(self._allocator, self.best, colony, self._rng, budget, self._found)

    def exactly(self, budget: Budget) -> bool:
        return not budget.is_spent and solve_exactly(
            self._allocator, self.best, budget, self._found
        )

    def by_all_means(self, colony: Colony, budget: Budget) -> bool:
        """A few rounds of ants; then longer and longer annealing, with an attempt at a proof."""
        self.with_ants(replace(colony, iterations=min(colony.iterations, 5)), budget.share(0.1))
        steps, rounds = _FIRST_STEPS_PER_TRAIN * self._trains, 0
        while not budget.is_spent:
            anneal(self._allocator, self.best, steps, self._rng, budget, self._found)
            rounds, steps = rounds + 1, min(2 * steps, 400 * self._trains)
            if (
                rounds % 4 == 2
                and self._trains <= _MOST_TRAINS_TO_PROVE
                and self.exactly(budget.share(0.6))
            ):
                return True
        return False
