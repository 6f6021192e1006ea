"""The whole model as an integer programme."""

from itertools import combinations, count
from math import inf

import pulp

from solvers.milp import Budget, solve_pulp
from solvers.yard.allocation import Allocator, Schedule
from solvers.yard.local_search import Found
from solvers.yard.stage import EPSILON_MIN, Order, Stage

_SATISFACTION_STEP = 1e-4
_MINUTES_STEP = 1e-2


def solve_exactly(
    allocator: Allocator, start: Schedule, budget: Budget, found: Found, *, fix_hump: bool = False
) -> bool:
    """Look for schedules better than `start`. Tells whether the last is proven to be the best."""
    stage, best = allocator.stage, start
    try:
        # Handing a model to the solver takes about as long again as building it.
        model = _Model(stage, start.hump if fix_hump else None, budget.share(0.4))
    except TimeoutError:
        return False

    def improve(gain: pulp.LpAffineExpression, known: float, step: float, time: Budget) -> float:
        """Maximise `gain` beyond `known`, and give a bound on it."""
        nonlocal best
        if time.is_spent:
            return inf
        model.problem.setObjective(-gain)
        outcome = solve_pulp(model.problem, time, cutoff=-known - step)
        if outcome.values is not None:
            best = max(best, allocator.schedule(*model.orders()), key=lambda s: s.score)
            found(best)
        return -outcome.bound - 2 * step

    if (worth := stage.changes.satisfaction_worth_min) is not None:
        gain = worth * model.satisfaction + model.saved_min
        return improve(gain, best.score[0], _MINUTES_STEP, budget) <= best.score[0]
    most = improve(model.satisfaction, best.satisfaction, _SATISFACTION_STEP, budget.share(0.6))
    model.problem += model.satisfaction >= best.satisfaction - _SATISFACTION_STEP / 100
    is_proven = most <= best.satisfaction
    return (
        improve(model.saved_min, best.saved_min, _MINUTES_STEP, budget) <= best.saved_min
        and is_proven
    )


class _Model:
    """Times count from the stage's start, which keeps the big numbers small."""

    def __init__(self, stage: Stage, hump: Order | None, budget: Budget) -> None:
        """Raises `TimeoutError` if the model cannot be built within the budget."""
        self._budget = budget
        self.problem, self._stage, self._hump = pulp.LpProblem("yard"), stage, hump
        self._names, rules = count(), stage.rules
        self._latest = {
            j: max(0.0, latest - rules.start)
            for j, latest in enumerate(stage.latest)
            if latest >= rules.start - EPSILON_MIN and stage.sizes[j].most
        }
        self._formed = {j: self._binary() for j in self._latest}
        self._starts = {j: self._variable(0, latest) for j, latest in self._latest.items()}
        self._ends = self._time_the_hump()
        self._share_the_engines()
        self._size_the_trains(self._move_the_wagons(self._connect()))

    def orders(self) -> tuple[Order, Order]:
        hump = self._hump or sorted(
            range(len(self._ends)), key=lambda i: self._ends[i].varValue or 0
        )
        formed = [j for j, is_formed in self._formed.items() if is_formed.varValue > 0.5]
        return tuple(hump), tuple(sorted(formed, key=lambda j: self._starts[j].varValue or 0))

    def _variable(self, least: float, most: float, kind: str = "Continuous") -> pulp.LpVariable:
        if self._budget.is_spent:
            raise TimeoutError
        return self.problem.add_variable(f"v{next(self._names)}", least, most, kind)

    def _binary(self) -> pulp.LpVariable:
        return self._variable(0, 1, "Integer")

    def _time_the_hump(self) -> list[pulp.LpVariable]:
        """One train at a time, once it is ready, and not while the hump is closed."""
        stage, zero, minutes = self._stage, self._stage.rules.start, self._stage.rules.hump.allowed
        if self._hump is not None:
            ends = dict(zip(self._hump, stage.hump_ends(self._hump), strict=True))
            return [self._variable(ends[i] - zero, ends[i] - zero) for i in sorted(ends)]
        last = max([zero, *stage.ready, *(reopens for _, reopens in stage.rules.hump_closed)])
        horizon = last - zero + minutes * len(stage.ready)
        times = [self._variable(stage.hump_start(r) + minutes - zero, horizon) for r in stage.ready]
        for a, b in combinations(times, 2):
            is_first = self._binary()
            self.problem += a + minutes <= b + (horizon + minutes - b.lowBound) * (1 - is_first)
            self.problem += b + minutes <= a + (horizon + minutes - a.lowBound) * is_first
        for closes, reopens in stage.rules.hump_closed:
            for end in times if reopens > zero else ():
                is_before = self._binary()
                self.problem += end <= closes - zero + (horizon + abs(closes - zero)) * (
                    1 - is_before
                )
                self.problem += end >= (reopens - zero + minutes) * (1 - is_before)
        return times

    def _share_the_engines(self) -> None:
        """Trains that are formed by the same engine do not overlap."""
        minutes, engines = self._stage.rules.assembly.allowed, self._stage.rules.engines
        works_on = {j: [formed] for j, formed in self._formed.items()}
        if engines > 1:
            works_on = {j: [self._binary() for _ in range(engines)] for j in self._formed}
            for j, formed in self._formed.items():
                self.problem += pulp.lpSum(works_on[j]) == formed
        for a, b in combinations(self._formed, 2):
            before = {(a, b): self._binary(), (b, a): self._binary()}
            for (first, second), holds in before.items():
                slack = (self._latest[first] + minutes) * (1 - holds)
                self.problem += self._starts[first] + minutes <= self._starts[second] + slack
            for one, other in zip(works_on[a], works_on[b], strict=True):
                self.problem += pulp.lpSum(before.values()) >= one + other - 1

    def _connect(self) -> dict[tuple[int, int], pulp.LpVariable]:
        """An arrival feeds a departure only if it is humped before that is assembled."""
        stage, feeds = self._stage, {}
        for i, end in enumerate(self._ends):
            for j, latest in self._latest.items():
                if end.lowBound <= latest + EPSILON_MIN and stage.brought[i, stage.takes[j]].any():
                    feeds[i, j] = self._binary()
                    self.problem += end <= self._starts[j] + end.upBound * (1 - feeds[i, j])
        if self._hump is None:
            self._count_what_the_hump_can_do(feeds)
        return feeds

    def _count_what_the_hump_can_do(self, feeds: dict[tuple[int, int], pulp.LpVariable]) -> None:
        """Implied by the rest, but it gives the search its bounds.

        Between one train's being ready and a deadline, only so many trains can be humped.
        """
        stage = self._stage
        done_by: dict[int, pulp.LpVariable] = {}
        for j, latest in self._latest.items():
            for i in [
                i for i, end in enumerate(self._ends) if end.lowBound <= latest + EPSILON_MIN
            ]:
                earlier, done_by[i] = done_by.get(i), self._variable(0, 1)
                for implying in (earlier, feeds.get((i, j))):
                    if implying is not None:
                        self.problem += done_by[i] >= implying
            for first in done_by:
                later = [done for i, done in done_by.items() if i >= first]
                ends = stage.hump_ends((first,) * len(later))
                room = sum(end <= stage.latest[j] + EPSILON_MIN for end in ends)
                if room < len(later):
                    self.problem += pulp.lpSum(later) <= room

    def _move_the_wagons(
        self, feeds: dict[tuple[int, int], pulp.LpVariable]
    ) -> dict[int, pulp.LpAffineExpression]:
        """No wagon leaves twice. Gives each departure's size."""
        stage, sizes = self._stage, {j: pulp.LpAffineExpression() for j in self._formed}
        for i, wagons in enumerate([stage.opening.tolist(), *stage.brought.tolist()], -1):
            for direction, supply in enumerate(wagons):
                takers = [
                    j for j in sizes if direction in stage.takes[j] and (i < 0 or (i, j) in feeds)
                ]
                moved = {j: self._variable(0, supply) for j in takers if supply}
                for j, flow in moved.items():
                    sizes[j] += flow
                    if i >= 0:
                        self.problem += flow <= supply * feeds[i, j]
                if len(moved) > 1:
                    self.problem += pulp.lpSum(moved.values()) <= supply
        return sizes

    def _size_the_trains(self, sizes: dict[int, pulp.LpAffineExpression]) -> None:
        """A train has min to max wagons or none, and its satisfaction lies under the trapezoid."""
        stage = self._stage
        self.satisfaction, self.saved_min = pulp.LpAffineExpression(), pulp.LpAffineExpression()
        for j, wagons in sizes.items():
            shape, formed, happy = stage.sizes[j], self._formed[j], self._variable(0, 1)
            size = self._variable(0, shape.most, "Integer")
            self.problem += size == wagons
            self.problem += size >= stage.fewest(j) * formed
            self.problem += happy <= formed
            self.problem += (shape.low - shape.least) * happy <= size - shape.least * formed
            self.problem += (shape.most - shape.high) * happy <= shape.most * formed - size
            self.satisfaction += happy
            self.saved_min += stage.saves[j] * size
